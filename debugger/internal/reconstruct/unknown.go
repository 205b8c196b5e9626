package reconstruct

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file says which parts of a type depend on the activation.

// An unknown is a type variable or an abstract type whose meaning differs between activations.
// The row variable of an object or a variant stands for that whole type.
type unknown struct {
	variable *types.Type
	path     *types.Path
}

// outside returns t or, if that is a locally abstract type, what it is outside its scope.
// The checker leaves both in the types of one function.
func (s *Solver) outside(t *types.Type) *types.Type {
	if name, isNamed := t.Desc().(*types.Constr); isNamed && name.Path.Ident != nil {
		if decl := s.env.FindType(name.Path); decl != nil && decl.Outside != nil {
			return s.outside(decl.Outside)
		}
	}
	return t.Repr()
}

// unknownAt returns the unknown that a type is as a whole, if it is one.
func (s *Solver) unknownAt(t *types.Type) (unknown, bool) {
	t = s.outside(t)
	if name, isNamed := t.Desc().(*types.Constr); isNamed {
		return unknown{path: name.Path}, s.isUnknownPath(name.Path)
	}
	variable := types.Proxy(t)
	return unknown{variable: variable}, variable.IsVar()
}

// isUnknownPath reports whether a type is abstract, and is an existential or comes from a
// functor's parameter or from a module that is made anew in each activation.
func (s *Solver) isUnknownPath(path *types.Path) bool {
	if isGlobal(path) {
		return false
	}
	decl := s.env.FindType(path)
	if decl == nil || decl.Kind != types.AbstractType || decl.Manifest != nil {
		return false
	}
	return decl.Local || path.Mentions(func(id *types.Ident) bool {
		site := s.sites.Module(id)
		isLocalModule := site.Module != nil && !site.IsStatic
		return isLocalModule || s.isParameter(id) || s.unnamed[id] != nil
	})
}

// isGlobal reports whether a path is predefined, or leads only through compilation units.
func isGlobal(path *types.Path) bool {
	return !path.Mentions(func(id *types.Ident) bool { return !id.Unit && id.Builtin == 0 })
}

func (s *Solver) isParameter(id *types.Ident) bool {
	if id.Unit || s.sites.Module(id).Module != nil { // the checker takes a recursive module for one
		return false
	}
	module := s.env.FindModule(id.Path())
	return module != nil && module.Parameter
}

// unknownsOf lists the unknowns of some types, any of which may be nil. Those in the
// declarations that the types name count too.
func (s *Solver) unknownsOf(ts ...*types.Type) []unknown {
	var found []unknown
	add := func(u unknown) {
		if !slices.Contains(found, u) {
			found = append(found, u)
		}
	}
	ts = slices.DeleteFunc(slices.Clone(ts), func(t *types.Type) bool { return t == nil })
	for _, v := range s.ctx.FreeVariables(ts...) {
		add(unknown{variable: v})
	}
	eachPath(s.ctx, ts, func(path *types.Path) {
		for _, u := range s.unknownsBehind(path) {
			add(u)
		}
	})
	return found
}

func eachPath(ctx *types.Ctx, ts []*types.Type, visit func(*types.Path)) {
	ctx.Walk(func(t *types.Type) bool {
		if name, isNamed := t.Desc().(*types.Constr); isNamed {
			visit(name.Path)
		}
		return true
	}, ts...)
}

// unknownsBehind lists the unknowns that a type's declaration depends on, through any others.
func (s *Solver) unknownsBehind(root *types.Path) []unknown {
	found, isKnown := s.pathUnknowns[root]
	if isKnown {
		return found
	}
	seen := map[*types.Path]bool{}
	var visit func(path *types.Path)
	visit = func(path *types.Path) {
		if seen[path] || isGlobal(path) {
			return
		}
		seen[path] = true
		switch decl := s.env.FindType(path); {
		case decl == nil:
		case decl.Outside != nil:
			found = append(found, s.unknownsOf(decl.Outside)...)
		case s.isUnknownPath(path):
			found = append(found, unknown{path: path})
		default:
			types.EachInDecl(decl, func(t *types.Type) { eachPath(s.ctx, []*types.Type{t}, visit) })
		}
	}
	visit(root)
	s.pathUnknowns[root] = found
	return found
}

func (s *Solver) mentions(t *types.Type, u unknown) bool {
	return slices.Contains(s.unknownsOf(t), u)
}

// openIn lists the unknowns of some types that can have a meaning in an activation.
func (s *Solver) openIn(a *activation, ts ...*types.Type) []unknown {
	return slices.DeleteFunc(s.unknownsOf(ts...), func(u unknown) bool { return !a.function.sees(u) })
}
