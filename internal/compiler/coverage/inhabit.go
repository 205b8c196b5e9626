package coverage

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file decides whether an example can be typed.
//
// The example is typed as a pattern against a copy of the subject's type, so that its
// GADT constructors add equations, and a contradiction rules it out. A wildcard may be
// ruled out too, if no constructor of its type fits; so it is replaced by the heads of
// its type, to a small depth. Alternatives are tried in turn, with backtracking.
//
//	type _ kind = Int : int kind | Bool : bool kind
//	function (None : string kind option) -> ()  (* Some _ is neither Some Int nor Some Bool *)
//
// An example that the search cannot rule out within its budget counts as typed.

// splitFuel bounds how far a wildcard is replaced by the heads of its type, in
// search of a contradiction. A type with one head costs 1; a choice costs it all.
const splitFuel = 5

// typingCost is the share of the budget that one attempt at unification takes.
const typingCost = 20

// A goal is a list of shapes that must all have their types.
type goal struct {
	shape *shape
	t     *types.Type
	fuel  int
	next  *goal
}

// A search looks for a way to type an example, and backtracks over alternatives.
type search struct {
	*Match
	ctx    *types.Ctx
	chosen map[*shape]*shape // the alternative taken in each or-pattern
}

// inhabitant prints an instance of example that has the subject's type, if there is one.
func (m *Match) inhabitant(example *shape, fuel int) (string, bool) {
	s := search{m, m.env.Ctx(), map[*shape]*shape{}}
	mayBeIllTyped := m.refines || fuel > 0 || example.mentionsGADT()
	if mayBeIllTyped {
		defer s.ctx.Rollback(s.ctx.Snapshot())
		s.ctx.Enter()
		// Even the variables are copied, since a contradiction must hold whatever they become.
		m.env.Ctx().Walk(func(t *types.Type) bool {
			s.ctx.SetLevel(t, types.Generic)
			return true
		}, m.subject)
		solved := s.solve(m.env, &goal{shape: example, t: s.ctx.Instance(m.subject), fuel: fuel})
		if !solved {
			return "", false
		}
	}
	return describe(example, s.chosen), true
}

func (s *shape) mentionsGADT() bool {
	return s.kind == constructorKind && s.constructor.Generalized || slices.ContainsFunc(s.args, (*shape).mentionsGADT)
}

// solve reports whether all the shapes of g can have their types together.
func (s *search) solve(env *types.Env, g *goal) bool {
	for g != nil {
		s.spend(typingCost)
		if s.gaveUp() {
			return true
		}
		current := *g
		if current.shape.kind == anyKind {
			current.shape, current.fuel = headsOf(env, g.t, g.fuel)
		}
		switch current.shape.kind {
		case anyKind:
			g = g.next
			continue
		case orKind:
			return s.choose(env, current)
		}
		whole, parts := s.typeOfHead(env, current.shape, g.t)
		if whole == nil {
			return false
		}
		refined, mismatch := env.UnifyPattern(whole, g.t, s.ctx.Level, true)
		if mismatch != nil {
			return false
		}
		env = refined
		g = g.next
		args := current.shape.args
		if current.shape.kind == variantKind {
			args = slices.Repeat(args, len(parts)) // the argument has every type of a conjunction
		}
		for i, arg := range slices.Backward(args) {
			g = &goal{arg, parts[i], current.fuel, g}
		}
	}
	return true
}

// choose is solve for a goal that starts with an or-pattern.
func (s *search) choose(env *types.Env, g goal) bool {
	or := g.shape
	for _, alternative := range or.args {
		snapshot := s.ctx.Snapshot()
		g.shape = alternative
		s.chosen[or] = alternative
		solved := s.solve(env, &g)
		s.ctx.Rollback(snapshot)
		if solved {
			return true
		}
	}
	return false
}

// headsOf returns what a wildcard of type t stands for, if that may reveal a
// contradiction, and the fuel that is left.
func headsOf(env *types.Env, t *types.Type, fuel int) (*shape, int) {
	if fuel <= 0 {
		return &shape{}, 0
	}
	switch d := env.Expand(t).Desc().(type) {
	case *types.Tuple:
		return &shape{kind: tupleKind, args: wildcards(len(d.Elems))}, fuel - 1
	case *types.Constr:
		if fields := env.FieldsOf(d.Path); len(fields) > 0 {
			return &shape{kind: recordKind, fields: fields, args: wildcards(len(fields))}, fuel - 1
		}
		if decl := env.FindType(d.Path); decl == nil || decl.Kind != types.VariantType {
			break
		}
		constructors := env.ConstructorsOf(d.Path)
		if len(constructors) == 1 {
			return constructed(constructors[0]), fuel - 1
		}
		or := &shape{kind: orKind}
		for _, k := range constructors {
			if !k.Generalized {
				return &shape{}, 0 // an ordinary constructor fits any instance of its type
			}
			or.args = append(or.args, constructed(k))
		}
		return or, 0
	}
	return &shape{}, 0
}

// typeOfHead returns a fresh type for the head of a shape, and those of its
// arguments. It returns nil for a tag that expected excludes.
func (s *search) typeOfHead(env *types.Env, head *shape, expected *types.Type) (whole *types.Type, parts []*types.Type) {
	ctx := s.ctx
	for range head.args {
		parts = append(parts, ctx.NewVar())
	}
	switch head.kind {
	case constantKind:
		return ctx.Builtin(typed.ConstantType(head.constant)), nil
	case tupleKind:
		return ctx.NewTuple(parts...), parts
	case lazyKind:
		return ctx.Builtin(types.Lazy, parts...), parts
	case arrayKind:
		elem := ctx.NewVar()
		return ctx.Builtin(types.Array, elem), slices.Repeat([]*types.Type{elem}, len(parts))
	case constructorKind:
		parts, whole, _ = ctx.InstanceConstructor(head.constructor)
		return whole, parts
	case recordKind:
		instance := ctx.Instantiator(false)
		whole = instance(head.fields[0].Record)
		for i, f := range head.fields {
			parts[i] = instance(f.Type)
		}
		for i, part := range parts {
			_, parts[i] = ctx.InstancePoly(part, false)
		}
		return whole, parts
	}
	if v, ok := env.Expand(expected).Desc().(*types.Variant); ok {
		if excludes(v.Row(), head.tag) {
			return nil, nil
		}
		state := v.Row().Tag(head.tag)
		if state != nil && len(state.Args) > 0 && len(parts) == 1 {
			parts = state.Args
		}
	}
	return expected, parts
}
