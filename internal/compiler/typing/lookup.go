package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/lacking"
	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file resolves names to paths and declarations, and words the error for an
// unbound name. Constructors and fields, which depend on types, are in expr_member.go.

// lookup resolves a name of any namespace but constructors and fields.
func (c *Checker) lookup(env *types.Env, ns types.Namespace, name *syntax.LongName) (*types.Path, types.Decl) {
	path, decl := c.lookupOptional(env, ns, name)
	if decl == nil {
		panic(c.unbound(env, ns, name))
	}
	return path, decl
}

// lookupOptional is lookup with nils for an unbound name. Its qualifier must be bound.
func (c *Checker) lookupOptional(env *types.Env, ns types.Namespace, name *syntax.LongName) (*types.Path, types.Decl) {
	switch {
	case name.Arg != nil:
		path := c.lookupApplication(env, name)
		return path, env.FindModule(path)
	case name.Qualifier != nil:
		return env.LookupIn(c.lookupQualifier(env, ns, name), ns, name.Name)
	}
	path, decl := env.Lookup(ns, name.Name)
	if decl != nil && ns == types.Modules && c.undefinedModules[path] {
		c.fail(name.Span, "The recursive module %s cannot be used here: its type is not known yet.", name)
	}
	return path, decl
}

func (c *Checker) lookupModule(env *types.Env, name *syntax.LongName) (*types.Path, *types.Module) {
	path, decl := c.lookup(env, types.Modules, name)
	return path, decl.(*types.Module)
}

func (c *Checker) lookupType(env *types.Env, name *syntax.LongName) (*types.Path, *types.TypeDecl) {
	path, decl := c.lookup(env, types.Types, name)
	return path, decl.(*types.TypeDecl)
}

// lookupStructure resolves the name of a module that must have components.
func (c *Checker) lookupStructure(env *types.Env, name *syntax.LongName) *types.Path {
	path, decl := c.lookupModule(env, name)
	if !env.IsStructure(path) {
		c.fail(name.Span, "The module %s has no components: it is %s.", name, modtype.Describe(env, decl.Type))
	}
	return path
}

// lookupQualifier resolves the module in which a dotted name is to be found.
//
// Pervasives lacks some of Stdlib, so that opening it hides nothing. A dotted name hides
// nothing either, and released programs may have written Pervasives.List, so there the rest
// of Stdlib is reached too.
func (c *Checker) lookupQualifier(env *types.Env, ns types.Namespace, name *syntax.LongName) *types.Path {
	module := c.lookupStructure(env, name.Qualifier)
	isPervasives := env.NormalizeModule(module) == c.ctx.UnitIdent(stdlib.Pervasives).Path()
	if isPervasives && !slices.Contains(env.NamesIn(module, ns), name.Name) {
		return c.ctx.UnitIdent("Stdlib").Path()
	}
	return module
}

// lookupApplication resolves and checks F(X) in a path.
func (c *Checker) lookupApplication(env *types.Env, name *syntax.LongName) *types.Path {
	path, decl := c.lookupModule(env, name.Qualifier)
	functor, ok := env.Resolve(decl.Type).(*types.Functor)
	if !ok || functor.ParamType == nil {
		c.fail(name.Span, "The module %s cannot be applied in a path: it is %s.",
			name.Qualifier, modtype.Describe(env, decl.Type))
	}
	arg, _ := c.lookupModule(env, name.Arg)
	if failure := modtype.CheckApplication(env, path.Apply(arg)); failure != nil {
		panic(failure.Report(name.Span, "The functor application "+name.String()+" is ill-typed."))
	}
	c.checkRecursiveTypes(env, name.Span, env.FindModule(path.Apply(arg)).Type)
	return path.Apply(arg)
}

// unbound returns the error for a name that is not in scope.
func (c *Checker) unbound(env *types.Env, ns types.Namespace, name *syntax.LongName) *source.Diagnostic {
	noun := modtype.Noun(ns)
	if ns == types.Types {
		noun = "type constructor"
	}
	d := source.Errorf(name.Span, "Unbound %s %s", noun, name)
	d.Unbound = name.String()
	if !name.IsSimple() {
		return d.Suggest(name.Name, env.NamesIn(c.lookupStructure(env, name.Qualifier), ns))
	}
	if ns == types.Values && name.Name == "self" {
		return d.WithHint("An object gets that name only if it starts with: object (self)")
	}
	if other, ok := confusedWith(ns); ok {
		if _, decl := env.Lookup(other, name.Name); decl != nil {
			return d.WithHint("%s is a %s, and a %s is needed here.", name, modtype.Noun(other), noun)
		}
	}
	return d.Suggest(name.Name, env.Names(ns))
}

// confusedWith returns the namespace whose names are often written in place of ns's.
func confusedWith(ns types.Namespace) (types.Namespace, bool) {
	switch ns {
	case types.Modules:
		return types.ModuleTypes, true
	case types.ModuleTypes:
		return types.Modules, true
	case types.Classes:
		return types.ClassTypes, true
	}
	return ns, false
}

// unsupported returns the error for an extension node, which nothing expands.
func (c *Checker) unsupported(e *syntax.Extension) *source.Diagnostic {
	if text, ok := e.Payload.Text(); ok && (e.Name == "error" || e.Name == "ocaml.error") {
		return source.Errorf(e.Span, "%s", text)
	}
	d := source.Errorf(e.Span, "Uninterpreted extension '%s'.", e.Name)
	if preprocessor := lacking.PreprocessorOf(e.Name); preprocessor != "" {
		return d.WithHint("It is for the preprocessor %s, and omlvm runs none.", preprocessor)
	}
	return d.WithHint("omlvm runs no preprocessor, so nothing expands it.")
}
