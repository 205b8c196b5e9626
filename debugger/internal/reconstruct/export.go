package reconstruct

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file exports types: it puts meanings in the place of unknowns.
//
// A declaration may depend on an unknown too, as "type tree = Leaf | Node of Key.t" does in
// a functor. Two applications of that functor can be on the stack at once, so each activation
// gets its own copy of the declaration, under a new path that prints like the old. An unknown
// with no meaning is replaced as well, by a new variable or a new abstract type.

// export returns what a type means in an activation, which is nil for the top level.
func (s *Solver) export(a *activation, t *types.Type) *types.Type {
	if len(s.unknownsOf(t)) == 0 {
		return t
	}
	return s.exporter(a)(t)
}

// exporter returns a function that exports types. It keeps the variables that are listed.
func (s *Solver) exporter(a *activation, kept ...*types.Type) func(*types.Type) *types.Type {
	var export func(*types.Type) *types.Type
	export = s.ctx.Rewriter(func(t *types.Type) *types.Type {
		if outside := s.outside(t); outside != t {
			return export(outside)
		}
		if name, isNamed := t.Desc().(*types.Constr); isNamed {
			return s.exportNamed(a, name, export)
		}
		u, isUnknown := s.unknownAt(t)
		if !isUnknown || slices.ContainsFunc(kept, func(v *types.Type) bool { return v.Repr() == t }) {
			return nil
		}
		if meaning := s.solve(a, u); meaning != nil || !t.IsVar() {
			return meaning
		}
		return s.standInFor(a, t)
	})
	return export
}

// standInFor returns the exported form of a variable that has no meaning. A row variable is
// just copied with its row, and so is any that is quantified inside the activation.
func (s *Solver) standInFor(a *activation, variable *types.Type) *types.Type {
	if a == nil || !a.function.sees(unknown{variable: variable}) {
		return nil
	}
	standIns := s.memoOf(a).standIns
	if standIns[variable] == nil {
		standIns[variable] = types.NewGeneric(&types.Var{Name: variable.Desc().(*types.Var).Name})
	}
	return standIns[variable]
}

// exportNamed returns the exported form of a named type, or nil if only its arguments change.
func (s *Solver) exportNamed(a *activation, name *types.Constr, export func(*types.Type) *types.Type) *types.Type {
	if len(s.unknownsBehind(name.Path)) == 0 {
		return nil
	}
	if other := s.otherName(name); other != nil {
		return export(other) // string says more than the key of "type key = Ord.t"
	}
	if len(name.Args) == 0 && s.isUnknownPath(name.Path) && s.hiddenBy(a, name.Path) == nil {
		if meaning := s.solve(a, unknown{path: name.Path}); meaning != nil {
			return s.plainest(meaning)
		}
	}
	args := make([]*types.Type, len(name.Args))
	for i, arg := range name.Args {
		args[i] = export(arg)
	}
	return types.NewGeneric(&types.Constr{Path: s.exportPath(a, name.Path), Args: args})
}

// otherName returns the type that a name is only another name for, or nil.
func (s *Solver) otherName(name *types.Constr) *types.Type {
	decl := s.env.FindType(name.Path)
	if decl == nil || decl.Manifest == nil || decl.Private || len(name.Args) > 0 {
		return nil
	}
	if other, isNamed := decl.Manifest.Desc().(*types.Constr); isNamed && len(other.Args) == 0 {
		return decl.Manifest
	}
	return nil
}

// plainest returns a type under the last of its other names: suit says more than Suits.key.
func (s *Solver) plainest(t *types.Type) *types.Type {
	if name, isNamed := t.Desc().(*types.Constr); isNamed && s.otherName(name) != nil {
		return s.plainest(s.otherName(name))
	}
	return t
}

// exportPath returns a path whose declaration means, anywhere, what that of another does in an activation.
func (s *Solver) exportPath(a *activation, path *types.Path) *types.Path {
	if len(s.unknownsBehind(path)) == 0 {
		return path
	}
	paths := s.memoOf(a).paths
	if paths[path] != nil {
		return paths[path]
	}
	// The copy has its path before its contents, which may name it.
	decl := s.env.FindType(path)
	copied := &types.TypeDecl{Params: decl.Params, Kind: decl.Kind, Variance: decl.Variance, Span: decl.Span}
	exported := s.ctx.Declare(path, copied)
	paths[path] = exported
	s.pathUnknowns[exported] = nil
	if !s.isUnknownPath(path) {
		*copied = *decl.Map(s.exporter(a, decl.Params...))
		return exported
	}
	s.hidden[exported] = nil
	if hidden := s.hiddenBy(a, path); hidden != nil {
		s.hidden[exported] = s.exportPath(hidden.in, hidden.path)
	} else if meaning := s.solve(a, unknown{path: path}); meaning != nil {
		copied.Manifest = withArguments(meaning, decl.Params)
	}
	return exported
}

// withArguments applies the meaning of a type that has parameters.
func withArguments(meaning *types.Type, args []*types.Type) *types.Type {
	if len(args) == 0 {
		return meaning
	}
	return types.NewGeneric(&types.Constr{Path: meaning.Desc().(*types.Constr).Path, Args: args})
}

// isOpen reports whether an exported type only stands for an unknown that has no meaning.
func (s *Solver) isOpen(t *types.Type) bool {
	switch d := t.Desc().(type) {
	case *types.Var, *types.Univar:
		return true
	case *types.Constr:
		hidden, isExported := s.hidden[d.Path]
		isStandIn := isExported && s.ctx.Original(d.Path) != d.Path
		return isStandIn && hidden == nil && s.env.FindType(d.Path).Manifest == nil
	default:
		return false
	}
}

// Specialise returns what the type of a member of a class, or of a function's parameter or
// capture, means for one value. The source gives such values the type general, and this one is
// known to have the type actual. That is not trusted in a program that casts. The run is not used.
func (s *Solver) Specialise(env *types.Env, member, general, actual *types.Type) (special *types.Type) {
	if member == nil {
		return nil
	}
	if general == nil || actual == nil || s.sites.ProgramCasts() {
		// Printing one value may bind the variables, which must not affect the next.
		return s.ctx.Rewriter(func(*types.Type) *types.Type { return nil })(member)
	}
	s.ctx.Reach(env)
	unknowns := s.unknownsOf(member)
	if len(unknowns) == 0 {
		return member
	}
	value := &activation{
		function:     &function{variables: map[unknown]bool{}},
		instantiates: &instantiation{general, placed{nil, actual}},
	}
	for _, u := range unknowns {
		// A variable that only the member has may be one that its own type quantifies.
		value.function.variables[u] = s.mentions(general, u)
	}
	defer delete(s.memos, value)
	s.ctx.Untrailed(func() { special = s.export(value, member) })
	return special
}

// Apart returns a type with its unknowns replaced by new ones, which no frame can give a meaning.
func (s *Solver) Apart(t *types.Type) (apart *types.Type) {
	s.ctx.Untrailed(func() { apart = s.export(nil, t) })
	return apart
}
