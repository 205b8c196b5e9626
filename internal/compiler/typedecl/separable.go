package typedecl

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Arrays of floats are flat, and an array learns from its first element whether
// it is one. So each type must be separable: all its values are floats, or none.
// Only an unboxed existential can break this. The analysis is that of Colin,
// Lepigre and Scherer, "Unboxing Mutually Recursive Type Definitions in OCaml".

// A demand is what must hold of a type for a type built from it to be separable.
type demand uint8

const (
	anyType         demand = iota
	separable              // the type itself is
	deeplySeparable        // it and all its parts are
)

// checkSeparable refuses an unboxed type that could mix floats with other values.
func checkSeparable(env *types.Env, group []Member) {
	for _, m := range group {
		if !m.Decl.Unboxed {
			continue
		}
		s := separation{env: env, demands: map[*types.Path][]demand{}, grew: true}
		for s.grew {
			s.grew = false
			s.visited = map[*types.Path]bool{}
			_, existential := s.analyse(m.Decl)
			if existential {
				panic(source.Errorf(m.Span, "This type cannot be unboxed: through an existential type, it might hold both floats and other values.").
					WithHint("Remove [@@unboxed]."))
			}
		}
	}
}

// A separation finds the least demands that declarations make of their parameters.
type separation struct {
	env     *types.Env
	demands map[*types.Path][]demand
	visited map[*types.Path]bool // in this round
	grew    bool                 // a demand has grown in this round
}

// ofName returns what the type at p is so far known to demand of each parameter.
func (s *separation) ofName(p *types.Path, arity int) []demand {
	if s.demands[p] == nil {
		s.demands[p] = make([]demand, arity)
	}
	known := s.demands[p]
	if d := s.env.FindType(p); d != nil && !s.visited[p] && p.Builtin() == 0 {
		s.visited[p] = true
		found, _ := s.analyse(d)
		for i := range found {
			if found[i] > known[i] {
				known[i] = found[i]
				s.grew = true
			}
		}
	}
	return known
}

// analyse returns what d demands of each parameter, and whether it also demands
// something of a variable that is in no parameter.
func (s *separation) analyse(d *types.TypeDecl) (demands []demand, existential bool) {
	demands = make([]demand, len(d.Params))
	params, body := d.Params, d.Manifest
	switch {
	case d.Unboxed:
		params, body = wrapped(d)
	case IsAbstract(d) && d.Immediacy != types.Immediate:
		for i := range demands {
			demands[i] = deeplySeparable
		}
		return demands, false
	case d.Kind != types.AbstractType || body == nil:
		return demands, false
	}
	needs := map[*types.Type]demand{}
	s.require(needs, body, separable)
	for i, param := range params {
		for _, v := range s.env.Ctx().FreeVariables(param) {
			demands[i] = max(demands[i], needs[v])
			if !param.IsVar() && needs[v] != anyType {
				demands[i] = deeplySeparable
			}
			delete(needs, v)
		}
	}
	for t := range needs {
		existential = existential || t.IsVar()
	}
	return demands, existential
}

// require records in needs what follows from making that demand of t.
func (s *separation) require(needs map[*types.Type]demand, t *types.Type, wanted demand) {
	t = t.Repr()
	if needs[t] >= wanted {
		return
	}
	s.env.Ctx().Descend(types.VisitSteps)
	defer s.env.Ctx().Ascend()
	needs[t] = wanted
	switch d := t.Desc().(type) {
	case *types.Poly:
		s.require(needs, d.Body, wanted)
	case *types.Constr:
		for i, inner := range s.ofName(d.Path, len(d.Args)) {
			if wanted == deeplySeparable {
				inner = wanted
			}
			s.require(needs, d.Args[i], inner)
		}
	default:
		if wanted == deeplySeparable {
			s.env.Ctx().EachChild(t, func(part *types.Type) { s.require(needs, part, wanted) })
		}
	}
}
