package typedecl

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks that abbreviations are well founded.
//
//	type t = t list           (* refused, unless recursive types are allowed *)
//	type t = [ `A of t ]      (* the variant guards the cycle *)
//	type t = u and u = t      (* always refused *)
//
// Normally the check is a depth-first search for a cycle with no guard. With
// recursive types any node but an abbreviation is a guard, so it is enough that
// expanding the head of each type ends.

// CheckFounded refuses abbreviations that reach themselves without passing
// through an object or a variant. The recursive ones are those whose path
// satisfies inGroup; all others are known to be well founded.
func CheckFounded(env *types.Env, group []Member, inGroup func(*types.Path) bool) {
	s := cycleSearch{env: env, inGroup: inGroup, state: map[any]searchState{}, heads: map[*types.Path]*types.Type{}}
	for _, m := range group {
		if s.throughName(m.Path) {
			panic(source.Errorf(m.Span, "The type abbreviation %s is cyclic.", m.Path))
		}
	}
	for _, m := range group {
		env.Ctx().Walk(func(t *types.Type) bool {
			if s.throughType(t) {
				panic(source.Errorf(m.Span, "The definition of %s contains a cycle: %s", m.Path, printer.New(env).Type(t)))
			}
			return true
		}, contents(m.Decl)...)
	}
}

// A cycleSearch is a depth-first search over nodes and abbreviations, along the
// edges that no object or variant guards.
type cycleSearch struct {
	env     *types.Env
	inGroup func(*types.Path) bool
	state   map[any]searchState         // of each *types.Type and *types.Path
	heads   map[*types.Path]*types.Type // with recursive types: what each abbreviation starts with
}

type searchState uint8

const (
	unvisited searchState = iota
	inProgress
	acyclic
)

// visit reports whether a cycle passes through vertex or below it.
func (s *cycleSearch) visit(vertex any, below func() bool) bool {
	if state := s.state[vertex]; state != unvisited {
		return state == inProgress
	}
	s.env.Ctx().Descend(2 * types.VisitSteps)
	defer s.env.Ctx().Ascend()
	s.state[vertex] = inProgress
	if below() {
		delete(s.state, vertex)
		return true
	}
	s.state[vertex] = acyclic
	return false
}

// throughName reports whether a cycle is reached from the abbreviation at p.
func (s *cycleSearch) throughName(p *types.Path) bool {
	d := s.env.FindType(p)
	switch {
	case d == nil || d.Manifest == nil:
		return false
	case s.env.Ctx().RecTypes:
		return s.headOfName(p, d) == nil
	}
	return s.visit(p, func() bool { return s.throughType(d.Manifest) || slices.ContainsFunc(d.Params, s.throughType) })
}

// throughType reports whether a cycle is reached from t.
func (s *cycleSearch) throughType(t *types.Type) bool {
	if s.env.Ctx().RecTypes {
		return s.head(t) == nil
	}
	return s.visit(t.Repr(), func() bool {
		switch d := t.Desc().(type) {
		case *types.Object, *types.Variant:
			return false
		case *types.Constr:
			return s.throughApplication(t, d)
		}
		found := false
		s.env.Ctx().EachChild(t, func(child *types.Type) { found = found || s.throughType(child) })
		return found
	})
}

func (s *cycleSearch) throughApplication(t *types.Type, d *types.Constr) bool {
	inArgs := slices.ContainsFunc(d.Args, s.throughType)
	if s.inGroup(d.Path) {
		return inArgs || s.throughName(d.Path)
	}
	decl := s.env.FindType(d.Path)
	if !inArgs && (decl == nil || !IsConstrained(decl.Params)) {
		return false
	}
	// An older abbreviation may guard its argument, or ignore it. With a constraint it may
	// also take a guard off: given 'a t = 'b constraint 'a = < x : 'b >, < x : u > t is u.
	ctx := s.env.Ctx()
	defer ctx.Rollback(ctx.Snapshot()) // solving a constraint may bind a parameter of the group
	expansion := s.env.ExpandPrivateOnce(t)
	if expansion == nil {
		return inArgs
	}
	return s.throughType(expansion)
}

// head returns the first node of t that is no abbreviation, or nil if there is
// none. With recursive types, any other node guards a cycle.
func (s *cycleSearch) head(t *types.Type) (head *types.Type) {
	s.env.Ctx().Descend(types.VisitSteps)
	defer s.env.Ctx().Ascend()
	use, ok := t.Desc().(*types.Constr)
	if !ok {
		return t.Repr()
	}
	d := s.env.FindType(use.Path)
	if d == nil || d.Manifest == nil {
		head = t.Repr()
	} else {
		head = s.headOfName(use.Path, d)
		if head == nil || s.state[t.Repr()] == inProgress {
			return nil
		}
	}
	if last, ok := head.Desc().(*types.Constr); ok {
		if s.env.IsContractive(last.Path) {
			return head
		}
		// An abstract type may stand for one of its arguments.
		cyclic := s.visit(t.Repr(), func() bool { return slices.ContainsFunc(use.Args, s.throughType) })
		if cyclic {
			return nil
		}
		return head
	}
	if i := slices.IndexFunc(d.Params, func(p *types.Type) bool { return p.Repr() == head }); i >= 0 {
		// The abbreviation is one of its parameters, so the head is that argument's.
		s.state[t.Repr()] = inProgress
		head = s.head(use.Args[i])
		delete(s.state, t.Repr())
	}
	return head
}

func (s *cycleSearch) headOfName(p *types.Path, d *types.TypeDecl) *types.Type {
	if _, started := s.heads[p]; !started {
		s.heads[p] = nil // the answer if p is met again below itself
		s.heads[p] = s.head(d.Manifest)
	}
	return s.heads[p]
}
