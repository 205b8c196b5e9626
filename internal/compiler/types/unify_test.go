package types

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A maker builds random types over three variables.
type maker struct {
	*rand.Rand
	env  *Env
	vars []*Type
	// stream is 'a stream = < a : 'a; b : 'a stream >.
	stream *Path
}

func newMaker(seed uint64) *maker {
	c := NewCtx()
	id, param := c.NewIdent("stream", source.Span{}), NewGeneric(&Var{})
	tail := NewGeneric(&Constr{id.Path(), []*Type{param}})
	row := NewGeneric(&Fields{[]Field{{Name: "a", Type: param}, {Name: "b", Type: tail}}, NewGeneric(&Nil{})})
	decl := &TypeDecl{Params: []*Type{param}, Manifest: NewGeneric(&Object{Row: row}), Variance: []Variance{Covariant}}
	c.Enter()
	return &maker{rand.New(rand.NewPCG(seed, 0)), c.InitialEnv().Add(id, decl), []*Type{c.NewVar(), c.NewVar(), c.NewVar()}, id.Path()}
}

func (m *maker) make(depth int) *Type {
	c := m.env.ctx
	if depth == 0 || m.IntN(4) == 0 {
		if m.IntN(4) == 0 {
			return c.Builtin(Int)
		}
		return m.vars[m.IntN(len(m.vars))]
	}
	switch m.IntN(6) {
	case 0:
		return c.NewArrow(Label{}, m.make(depth-1), m.make(depth-1))
	case 1:
		return c.NewConstr(m.stream, m.make(depth-1))
	case 2:
		v := &Variant{Closed: m.IntN(2) == 0}
		for _, name := range m.names() {
			state := PresentTag(m.make(depth - 1))
			if v.Closed && m.IntN(2) == 0 {
				state.Kind = TagPossible
			}
			v.Tags = append(v.Tags, Tag{name, state})
		}
		return c.NewVariant(v)
	}
	var fields []Field
	for _, name := range m.names() {
		fields = append(fields, Field{Name: name, Type: m.make(depth - 1)})
	}
	if m.IntN(3) == 0 {
		return c.NewObject(fields, nil)
	}
	return c.NewObject(fields, c.NewVar())
}

func (m *maker) names() []string {
	return [][]string{{"a"}, {"b"}, {"a", "b"}, {"a", "c"}}[m.IntN(4)]
}

// pair returns a type that holds two random ones, and those.
func (m *maker) pair() (both, a, b *Type) {
	a, b = m.make(3), m.make(3)
	return m.env.ctx.NewTuple(a, b), a, b
}

func (m *maker) scheme(t *Type) *Type {
	m.env.ctx.Leave()
	m.env.ctx.Generalize(t)
	m.env.ctx.Enter()
	return t
}

func TestUnification(t *testing.T) {
	const seeds = 3000
	unified := 0
	for seed := range uint64(seeds) {
		m := newMaker(seed)
		env, c := m.env, m.env.ctx
		original, _, _ := m.pair()
		m.scheme(original)
		instance := func() (both, a, b *Type) {
			both = c.Instance(original)
			return both, both.Desc().(*Tuple).Elems[0], both.Desc().(*Tuple).Elems[1]
		}

		both, a, b := instance()
		snapshot := c.Snapshot()
		backwards := env.Unify(b, a)
		c.Rollback(snapshot)
		if env.Equal([]*Type{both}, []*Type{original}, true) != nil {
			t.Fatalf("seed %d: a rollback left a change behind", seed)
		}
		forwards := env.Unify(a, b)
		if (forwards == nil) != (backwards == nil) {
			t.Fatalf("seed %d: the result depends on the order", seed)
		}
		if forwards != nil {
			continue
		}
		unified++
		if env.Equal([]*Type{a}, []*Type{b}, false) != nil {
			t.Fatalf("seed %d: unified types differ", seed)
		}
		if finish, failure := env.Subtype(a, b); failure != nil || finish() != nil {
			t.Fatalf("seed %d: a type is not its own subtype", seed)
		}
		if _, a, b = instance(); !env.Compatible(a, b) {
			t.Fatalf("seed %d: types that unify are incompatible", seed)
		}
	}
	if unified < seeds/10 || unified > seeds*9/10 {
		t.Errorf("%d of %d pairs unified, so one outcome is barely tested", unified, seeds)
	}
}

func TestSchemeIsMoreGeneralThanItsInstances(t *testing.T) {
	for seed := range uint64(1000) {
		m := newMaker(seed)
		env, c := m.env, m.env.ctx
		general := m.scheme(c.NewTuple(m.vars[0], m.make(3)))
		specific := c.Instance(general)
		c.Link(specific.Desc().(*Tuple).Elems[0], c.Builtin(Bool))
		m.scheme(specific)
		if env.MoreGeneral(general, specific, false) != nil || env.MoreGeneral(specific, general, false) == nil {
			t.Fatalf("seed %d: wrong order of generality", seed)
		}
	}
}

func TestCyclesNeedRecTypes(t *testing.T) {
	for _, recTypes := range []bool{false, true} {
		c := NewCtx()
		c.RecTypes = recTypes
		v, w := c.NewVar(), c.NewVar()
		m := c.InitialEnv().Unify(v, c.Builtin(List, v))
		if (m == nil) != recTypes || m != nil && m.Reason != Cycle {
			t.Fatalf("RecTypes %v: 'a = 'a list gives %v", recTypes, m)
		}
		if recTypes && (c.InitialEnv().Unify(w, c.Builtin(List, c.Builtin(List, w))) != nil || c.InitialEnv().Unify(v, w) != nil) {
			t.Error("two unfoldings of one cycle do not unify")
		}
	}
}

func TestTypeThatDoublesIsRefused(t *testing.T) {
	c := NewCtx()
	scheme := NewGeneric(&Var{})
	defer func() {
		if _, ok := recover().(TooLarge); !ok {
			t.Error("a type of 2^40 nodes was built")
		}
	}()
	for range 40 {
		scheme = NewGeneric(&Tuple{[]*Type{c.instanceAt(Generic, scheme), c.instanceAt(Generic, scheme)}})
	}
}

// Scopes branch at random, and each must keep what it saw when it was made.
func TestEnvironmentsArePersistent(t *testing.T) {
	type scope struct {
		env   *Env
		outer *scope
		id    *Ident
	}
	c, r := NewCtx(), rand.New(rand.NewPCG(1, 2))
	name := func() string { return fmt.Sprint("x", r.IntN(300)) }
	scopes := []*scope{{env: c.InitialEnv()}}
	for range 3000 {
		outer, id := scopes[max(0, len(scopes)-1-r.IntN(4))], c.NewIdent(name(), source.Span{})
		scopes = append(scopes, &scope{outer.env.Add(id, &Value{}), outer, id})
	}
	for _, s := range scopes {
		wanted := name()
		var innermost *Path
		for above := s; above.id != nil; above = above.outer {
			if above.id.Name != wanted {
				continue
			}
			if s.env.FindValue(above.id.Path()) == nil {
				t.Fatalf("a shadowed %s is lost", wanted)
			}
			if innermost == nil {
				innermost = above.id.Path()
			}
		}
		if got, _ := s.env.Lookup(Values, wanted); got != innermost {
			t.Fatalf("%s is not its innermost binding", wanted)
		}
	}
}
