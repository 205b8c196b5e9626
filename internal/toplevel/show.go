package toplevel

import (
	"fmt"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A scope is where the last part of a long name is looked up.
type scope struct {
	*types.Env
	module *types.Path // nil for the names in scope
}

func (in scope) find(ns types.Namespace, name string) (*types.Path, types.Decl) {
	if ns == types.Constructors {
		return in.findConstructor(name)
	}
	if in.module == nil {
		return in.Lookup(ns, name)
	}
	return in.LookupIn(in.module, ns, name)
}

// findConstructor returns an extension, or the type that declares a constructor.
func (in scope) findConstructor(name string) (*types.Path, types.Decl) {
	all := in.LookupConstructors(name)
	if in.module != nil {
		all = in.LookupConstructorsIn(in.module, name)
	}
	switch {
	case len(all) == 0:
		return nil, nil
	case all[0].Kind == types.ExtensionConstructor:
		return all[0].Path, in.Find(types.Constructors, all[0].Path)
	}
	return all[0].TypePath(), in.Find(types.Types, all[0].TypePath())
}

// scopeOf returns where the last part of a name is looked up. If that is nowhere, it says so.
func (s *Session) scopeOf(name *syntax.LongName) (in scope, found bool) {
	in.Env = s.compiler.Env()
	if name.Qualifier == nil {
		return in, true
	}
	in.module = in.LookupModule(strings.Split(name.Qualifier.String(), "."))
	if in.module == nil {
		s.report(source.Errorf(name.Qualifier.Span, "Unbound module %v", name.Qualifier))
	}
	return in, in.module != nil
}

// show prints the declarations of a name in some namespaces.
func (s *Session) show(name *syntax.LongName, namespaces []types.Namespace) {
	in, hasScope := s.scopeOf(name)
	if !hasScope {
		return
	}
	found := false
	// A class brings a class type and a type of its name, which would say nothing more.
	if _, class := in.find(types.Classes, name.Name); class != nil && len(namespaces) > 1 {
		namespaces = []types.Namespace{types.Values, types.Classes}
	}
	for _, ns := range namespaces {
		if path, decl := in.find(ns, name.Name); decl != nil {
			s.showDecl(in.Env, path, decl, syntax.IsObjective(name.Span.File))
			found = true
		}
	}
	if !found {
		s.report(source.Errorf(name.Span, "Nothing of that kind is called %v.", name))
	}
}

// showDecl prints a declaration. After an alias comes the module that it stands for.
func (s *Session) showDecl(env *types.Env, path *types.Path, decl types.Decl, objective bool) {
	item := types.Item{Ident: path.Ident, Decl: decl}
	if item.Ident == nil {
		item.Ident = env.Ctx().NewIdent(path.Last(), source.Span{})
	}
	if ns := decl.Namespace(); ns != types.Modules && ns != types.Constructors {
		item.Rec = types.RecFirst
	}
	items := []types.Item{item}
	if module, ok := decl.(*types.Module); ok {
		if _, isAlias := module.Type.(*types.Alias); isAlias {
			items = append(items, types.Item{Ident: item.Ident, Decl: env.FindModule(env.NormalizeModule(path))})
		}
	}
	for _, item := range items {
		p := s.typePrinter(env)
		p.Objective = objective
		s.printDoc(p.Entries([]types.Item{item})[0].Doc)
	}
}

// A namedValue is a value that a directive names.
type namedValue struct {
	name  string // as it was written
	path  *types.Path
	decl  *types.Value
	place slot
}

// lookUpValue finds the value of a name. If there is none, it says so.
func (s *Session) lookUpValue(name *syntax.LongName) (v namedValue, found bool) {
	in, found := s.scopeOf(name)
	if !found {
		return v, false
	}
	path, decl := in.find(types.Values, name.Name)
	if decl == nil {
		s.print(fmt.Sprintf("Unbound value %v.\n", name))
		return v, false
	}
	at := syntax.Node{Span: name.Span}
	phrase := s.evaluate(name.Span.File, &syntax.ItemEval{Node: at, Expr: &syntax.ExprIdent{Node: at, Name: name}})
	if phrase == nil {
		return v, false
	}
	return namedValue{name.String(), path, decl.(*types.Value), slot{global: phrase.Results}}, true
}
