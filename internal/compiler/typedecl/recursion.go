package typedecl

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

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
		types.Walk(func(t *types.Type) bool {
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
	state   map[any]searchState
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
	s.state[vertex] = inProgress
	if below() {
		delete(s.state, vertex)
		return true
	}
	s.state[vertex] = acyclic
	return false
}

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
		types.EachChild(t, func(child *types.Type) { found = found || s.throughType(child) })
		return found
	})
}

func (s *cycleSearch) throughApplication(t *types.Type, d *types.Constr) bool {
	inArgs := slices.ContainsFunc(d.Args, s.throughType)
	if s.inGroup(d.Path) {
		return inArgs || s.throughName(d.Path)
	}
	if !inArgs {
		return false
	}
	// An older abbreviation may guard its argument, or ignore it.
	expansion := s.env.ExpandPrivateOnce(t)
	return expansion == nil || s.throughType(expansion)
}

// head returns the first node of t that is no abbreviation, or nil if there is
// none. With recursive types, any other node guards a cycle.
func (s *cycleSearch) head(t *types.Type) (head *types.Type) {
	use, ok := t.Desc().(*types.Constr)
	if !ok {
		return t.Repr()
	}
	d := s.env.FindType(use.Path)
	if d == nil || d.Manifest == nil {
		head = t.Repr()
	} else if head = s.headOfName(use.Path, d); head == nil || s.state[t.Repr()] == inProgress {
		return nil
	}
	if last, ok := head.Desc().(*types.Constr); ok {
		// An abstract type may stand for one of its arguments.
		if !s.env.IsContractive(last.Path) && s.visit(t.Repr(), func() bool { return slices.ContainsFunc(use.Args, s.throughType) }) {
			return nil
		}
		return head
	}
	if i := slices.IndexFunc(d.Params, func(p *types.Type) bool { return p.Repr() == head }); i >= 0 {
		s.state[t.Repr()] = inProgress
		head = s.head(use.Args[i])
		delete(s.state, t.Repr())
	}
	return head
}

func (s *cycleSearch) headOfName(p *types.Path, d *types.TypeDecl) *types.Type {
	if _, started := s.heads[p]; !started {
		s.heads[p] = nil
		s.heads[p] = s.head(d.Manifest)
	}
	return s.heads[p]
}

// CheckRegular refuses an abbreviation that recurs with other arguments than
// its parameters, since its expansion would be an infinite tree.
func CheckRegular(env *types.Env, group []Member, inGroup func(*types.Path) bool) {
	inGroup = recurring(env, inGroup)
	for _, m := range group {
		if m.Decl.Manifest == nil || len(m.Decl.Params) == 0 || !inGroup(m.Path) {
			continue
		}
		instance := env.Ctx().Instantiator(true)
		r := regularity{env: env, inGroup: inGroup, member: m, expanded: map[*types.Path][][]*types.Type{}, open: map[*types.Path]bool{}}
		for _, param := range m.Decl.Params {
			r.params = append(r.params, instance(param))
		}
		r.check(instance(m.Decl.Manifest))
		for _, constraint := range r.params {
			r.check(constraint)
		}
	}
}

// recurring narrows inGroup to the abbreviations whose expansion never ends.
func recurring(env *types.Env, inGroup func(*types.Path) bool) func(*types.Path) bool {
	known := map[*types.Path]bool{}
	var recurs func(*types.Path) bool
	recurs = func(p *types.Path) bool {
		if answer, ok := known[p]; ok || !inGroup(p) {
			return answer
		}
		known[p] = true // the answer if p is met again below itself
		found := false
		if d := env.FindType(p); d != nil && d.Manifest != nil {
			eachUse(func(used *types.Path) { found = found || recurs(used) }, append(slices.Clip(d.Params), d.Manifest)...)
		}
		known[p] = found
		return found
	}
	return recurs
}

// A regularity looks for the uses of one abbreviation in its own expansion.
type regularity struct {
	env      *types.Env
	inGroup  func(*types.Path) bool
	member   Member
	params   []*types.Type
	expanded map[*types.Path][][]*types.Type // the arguments that each other name was followed with
	open     map[*types.Path]bool            // the names being followed
}

func (r *regularity) check(body *types.Type) {
	types.Walk(func(t *types.Type) bool {
		use, ok := t.Desc().(*types.Constr)
		switch {
		case !ok || !r.inGroup(use.Path):
		case use.Path != r.member.Path:
			r.follow(use)
		case r.peelsParameter(use.Args) || r.env.Equal(r.params, use.Args, false) != nil:
			p := printer.New(r.env)
			panic(source.Errorf(r.member.Span, "This recursive type is not regular.\nIt is defined as %s but used as %s; the arguments must be the same.",
				p.Type(r.env.Ctx().NewConstr(use.Path, r.params...)), p.Type(t)))
		}
		return true
	}, body)
}

// peelsParameter reports whether a variable is passed for a parameter that is itself
// recursive. Comparing the two would expand it without end.
func (r *regularity) peelsParameter(args []*types.Type) bool {
	for i, param := range r.params {
		if use, ok := param.Desc().(*types.Constr); ok && r.inGroup(use.Path) && args[i].IsVar() {
			return true
		}
	}
	return false
}

func (r *regularity) follow(use *types.Constr) {
	d := r.env.FindType(use.Path)
	sameArgs := func(args []*types.Type) bool {
		return slices.EqualFunc(args, use.Args, func(a, b *types.Type) bool { return a.Repr() == b.Repr() })
	}
	if d == nil || d.Manifest == nil || r.open[use.Path] || slices.ContainsFunc(r.expanded[use.Path], sameArgs) {
		return
	}
	r.expanded[use.Path] = append(r.expanded[use.Path], use.Args)
	body, m := r.env.Apply(d.Params, d.Manifest, use.Args)
	if m != nil {
		panic(printer.New(r.env).Mismatch(r.member.Span, m, "The constraints of "+use.Path.String()+" are not satisfied. The type", "should be an instance of"))
	}
	r.open[use.Path] = true
	r.check(body)
	delete(r.open, use.Path)
}
