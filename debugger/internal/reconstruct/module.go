package reconstruct

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file evaluates modules as far as their types go. That tells what an abstract type hides,
// and what a functor's parameter is. To evaluate F(A) is to imagine an activation of F whose
// argument is A, so the types of F's body are exported from it as from any other.

// A moduleName is a path with the activation in which it has its meaning.
type moduleName struct {
	in   *activation
	path *types.Path
}

// A module is a structure or a functor, with the activation that made it. It is empty if not known.
type module struct {
	in        *activation
	structure *typed.Structure
	function  *function
}

// An application is that of a functor to the module at a path.
type application struct {
	functor  module
	argument *types.Path
}

// member returns the identifier that a structure gives one of its components, or nil.
func (m module) member(ns types.Namespace, name string) *types.Ident {
	if m.structure == nil {
		return nil
	}
	for _, item := range slices.Backward(m.structure.Signature.Items) {
		if item.Ident.Name == name && item.Decl.Namespace() == ns {
			return item.Ident
		}
	}
	return nil
}

// Reveal returns the type that a signature hides behind an abstract one, or nil. It does not use the run.
func (s *Solver) Reveal(abstract *types.Constr) *types.Type {
	hidden, isKnown := s.hidden[abstract.Path]
	if !isKnown {
		s.ctx.Untrailed(func() {
			if name := s.hiddenBy(nil, abstract.Path); name != nil {
				hidden = s.exportPath(name.in, name.path)
			}
		})
		s.hidden[abstract.Path] = hidden
	}
	if hidden == nil {
		return nil
	}
	return types.NewGeneric(&types.Constr{Path: hidden, Args: abstract.Args})
}

// hiddenBy returns the definition behind an abstract type of a module, or nil. That of a
// parameter's type is not looked for, since a call may tell it sooner.
func (s *Solver) hiddenBy(a *activation, abstract *types.Path) *moduleName {
	decl := s.env.FindType(abstract)
	if decl == nil || decl.Kind != types.AbstractType || abstract.Parent == nil || s.isParameter(abstract.Head()) {
		return nil
	}
	return s.typeIn(s.moduleAt(a, abstract.Parent), abstract.Name)
}

// typeIn returns the definition of a type of a structure, or nil.
func (s *Solver) typeIn(m module, name string) *moduleName {
	id := m.member(types.Types, name)
	if id == nil {
		return nil
	}
	decl := s.env.FindType(id.Path())
	if decl != nil && decl.Kind == types.AbstractType && decl.Manifest == nil {
		if included := s.includedIn(m, types.Types, name); included.structure != nil {
			return s.typeIn(included, name)
		}
	}
	return &moduleName{m.in, id.Path()}
}

// includedIn returns the module that a structure includes a component from.
func (s *Solver) includedIn(m module, ns types.Namespace, name string) module {
	for _, item := range slices.Backward(m.structure.Items) {
		include, isInclude := item.Desc.(*typed.Include)
		if !isInclude || include.Module == nil {
			continue
		}
		sig, isSignature := item.Env.Resolve(include.Module.Type).(*types.Signature)
		offers := func(offered types.Item) bool { return offered.Ident.Name == name && offered.Decl.Namespace() == ns }
		if isSignature && slices.ContainsFunc(sig.Items, offers) {
			return s.evaluate(m.in, include.Module)
		}
	}
	return module{}
}

// moduleAt evaluates the module at a path.
func (s *Solver) moduleAt(a *activation, path *types.Path) module {
	if !s.descend() { // recursive modules may stand for one another
		return module{}
	}
	defer s.ascend()
	path = s.env.NormalizeModule(path)
	switch {
	case path.Arg != nil:
		return s.apply(s.moduleAt(a, path.Parent), moduleName{a, path.Arg})
	case path.Parent != nil:
		return s.submodule(s.moduleAt(a, path.Parent), path.Name)
	case path.Ident.Unit:
		return s.structure(nil, s.inspector.Structure(path.Ident.Name))
	case s.unnamed[path.Ident] != nil:
		return s.evaluate(a, s.unnamed[path.Ident])
	case s.isParameter(path.Ident):
		argument := s.argumentNamed(a, path.Ident)
		if argument == nil {
			return module{}
		}
		return s.moduleAt(argument.in, argument.path)
	}
	site := s.sites.Module(path.Ident)
	if site.IsStatic {
		a = nil
	}
	return s.evaluate(a, site.Module)
}

func (s *Solver) submodule(outer module, name string) module {
	id := outer.member(types.Modules, name)
	if id == nil {
		return module{}
	}
	inner := s.moduleAt(outer.in, id.Path())
	if inner == (module{}) && s.sites.Module(id).Module == nil {
		return s.submodule(s.includedIn(outer, types.Modules, name), name)
	}
	return inner
}

func (s *Solver) structure(a *activation, body *typed.Structure) module {
	if body == nil {
		return module{}
	}
	s.ctx.Reach(body.Env)
	return module{in: a, structure: body}
}

// evaluate evaluates a module expression, which may be nil.
func (s *Solver) evaluate(a *activation, m *typed.ModuleExpr) module {
	if m == nil {
		return module{}
	}
	s.ctx.Reach(m.Env)
	switch d := m.Desc.(type) {
	case *typed.Structure:
		return s.structure(a, d)
	case *typed.ModulePath:
		return s.moduleAt(a, d.Path)
	case *typed.Constrained:
		return s.evaluate(a, d.Module)
	case *typed.Functor:
		return module{in: a, function: s.functionOf(s.sites.Trace.Of(s.sites.Functor(d)))}
	case *typed.FunctorApply:
		return s.apply(s.evaluate(a, d.Functor), moduleName{a, s.nameOf(d.Arg)})
	default:
		return s.unpacked(a, s.sites.Unpacked(d.(*typed.Unpack)))
	}
}

// unpacked evaluates a first-class module, if it has come as an argument from a (module ...).
func (s *Solver) unpacked(a *activation, value ir.Expr) module {
	from, n := s.parameterBehind(a, value)
	if from == nil || !s.descend() {
		return module{}
	}
	defer s.ascend()
	e := s.entryOf(from, passesOn(n))
	arg, e := s.argumentFor(e, n)
	if e == nil {
		return module{}
	}
	if arg.source != nil {
		if pack, isPack := arg.source.Desc.(*typed.Pack); isPack {
			return s.evaluate(e.caller, pack.Module)
		}
	}
	return s.unpacked(e.caller, arg.code)
}

func (s *Solver) apply(functor module, argument moduleName) module {
	if functor.function == nil {
		return module{}
	}
	applied := s.memoOf(argument.in).applied
	key := application{functor, argument.path}
	if applied[key] == nil {
		applied[key] = &activation{function: functor.function, argument: &argument, maker: known[*activation]{functor.in, true}}
	}
	return s.evaluate(applied[key], functor.function.site.Functor.Body)
}

// nameOf returns a path for a functor's argument, which it makes up if there is none.
func (s *Solver) nameOf(argument *typed.ModuleExpr) *types.Path {
	s.ctx.Reach(argument.Env)
	if name, isNamed := argument.Desc.(*typed.ModulePath); isNamed {
		return name.Path
	}
	if s.arguments[argument] == nil {
		id := s.ctx.NewIdent("Argument", argument.Span)
		s.ctx.Reach(argument.Env.Add(id, &types.Module{Type: argument.Type}))
		s.arguments[argument] = id.Path()
		s.unnamed[id] = argument
	}
	return s.arguments[argument]
}

// argumentNamed returns what the parameter of an enclosing functor is in an activation, or nil.
func (s *Solver) argumentNamed(a *activation, param *types.Ident) *moduleName {
	for ; a != nil && a.function != nil; a = s.makerOf(a) {
		if a.function.hasParameter(param) {
			return s.argumentOf(a)
		}
	}
	return nil
}

func (f *function) hasParameter(id *types.Ident) bool {
	return f.site != nil && f.site.Functor != nil && f.site.Functor.Param == id
}

// argumentOf returns the argument of a functor's activation, or nil.
func (s *Solver) argumentOf(a *activation) *moduleName {
	for a.argument == nil {
		e := s.entryOf(a, keepsNothing)
		switch {
		case e == nil || !e.isOwnClosure:
			return nil
		case e.call.site != nil && e.call.site.Application != nil:
			return &moduleName{e.caller, s.nameOf(e.call.site.Application.Arg)}
		case e.caller.function.site != nil:
			return nil
		}
		a = e.caller // the glue of a coercion, which passes its own argument on
	}
	return a.argument
}

// fromFunctorArgument finds a type of a functor's parameter, in an activation of that functor.
func (s *Solver) fromFunctorArgument(a *activation, u unknown) *types.Type {
	if u.path == nil || u.path.HasApplication() || !a.function.hasParameter(u.path.Head()) {
		return nil
	}
	argument := s.argumentOf(a)
	if argument == nil {
		return nil
	}
	subst := s.ctx.NewSubst()
	subst.AddModule(u.path.Head().Path(), argument.path)
	path := subst.Path(types.Types, u.path)
	decl := s.env.FindType(path)
	switch {
	case decl == nil:
		return nil
	case len(decl.Params) > 0:
		return types.NewGeneric(&types.Constr{Path: s.exportPath(argument.in, path)})
	case decl.Manifest != nil && decl.Kind == types.AbstractType:
		return s.export(argument.in, decl.Manifest) // int says more than Int.t
	default:
		return s.export(argument.in, types.NewGeneric(&types.Constr{Path: path}))
	}
}
