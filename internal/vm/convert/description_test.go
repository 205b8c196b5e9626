package convert

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// damage changes one thing in a copy of an interface.
func damage(random *rand.Rand, in *code.Interface) {
	anyType := func() int32 { return random.Int32N(int32(len(in.Types))) }
	redirected := func(indices []int32) []int32 {
		indices = slices.Clone(indices)
		if len(indices) > 0 {
			indices[random.IntN(len(indices))] = anyType()
		}
		return indices
	}
	t := &in.Types[anyType()]
	record := &in.Records[random.IntN(len(in.Records))]
	declared := &in.Variants[random.IntN(len(in.Variants))]
	declared.Constructors = slices.Clone(declared.Constructors)
	k := &declared.Constructors[random.IntN(len(declared.Constructors))]
	[]func(){
		func() { t.Args = redirected(t.Args) },
		func() { t.Kind = code.TypeKind(random.IntN(int(code.TableType) + 1)) },
		func() { t.Name = in.Types[anyType()].Name },
		func() { t.Open = !t.Open },
		func() { record.Fields = redirected(record.Fields) },
		func() { record.Params = redirected(record.Params) },
		func() { record.Flat = !record.Flat },
		func() { record.Unboxed = !record.Unboxed },
		func() { declared.Params = redirected(declared.Params) },
		func() { declared.Unboxed = !declared.Unboxed },
		func() { k.Args = redirected(k.Args) },
		func() { k.Name = "Leaf" },
	}[random.IntN(12)]()
}

// Whatever passes the verifier may be refused, but must not make the converter panic or hang.
func TestDamagedDescriptionsAreSafe(t *testing.T) {
	written := []string{
		"int tree", "(point, label) result", "metres array", "(string, colour box) Hashtbl.t", "(int * float) list",
		"[< `A | `B of 'a option ] as 'a", "[> `A of exn ] lazy_t",
	}
	type choice struct {
		Leaf, A     bool
		Node, Named *any
	}
	goValues := []any{
		"Leaf", 1, time.Monday, time.Time{}, choice{Leaf: true}, map[int]any{1: 1.0}, map[string]any{"text": "", "x": 1}, []any{1.0, "A"},
		variant{"Node", []any{"Leaf", 1}}, variant{"Metres", []any{1.0}}, variant{"B", []any{nil}}, struct{ X, Y, Text, Contents any }{},
	}
	p := *compiled(t, written...)
	whole := *p.Interface
	first, _ := converterOf(t)
	m, verified := first.Machine, 0
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		in := whole
		in.Types, in.Records, in.Variants = slices.Clone(in.Types), slices.Clone(in.Records), slices.Clone(in.Variants)
		for range 1 + random.IntN(4) {
			damage(random, &in)
		}
		p.Interface = &in
		if code.Verify(&p, nil) != nil {
			continue
		}
		verified++
		c := newConverter(&in)
		c.Machine = m
		for i := range int32(len(in.Types)) {
			if stop := m.Protect(func() { exercise(c, c.Type(i), goValues) }); stop != nil {
				t.Fatalf("seed %d, type %v: %v", seed, c.Type(i), stop)
			}
		}
	}
	if verified < 50 {
		t.Errorf("only %d descriptions have passed the verifier", verified)
	}
}

func exercise(c *Converter, t *Type, goValues []any) {
	t.Signature()
	c.accepts(t.Instance(), t.RigidInstance())
	for i, x := range goValues {
		instance := t.Instance()
		v, err := c.EncodeAny(x, instance)
		if err != nil {
			v = c.Machine.NewBlock(code.Tag(i%2), 1+i%3)
		}
		for _, v := range []heap.Value{v, heap.Unit} {
			c.Print(v, instance)
			if codec, err := c.CodecOfCall(reflect.TypeOf(x), instance); err == nil {
				_ = c.Decode(codec, v, reflect.New(reflect.TypeOf(x)).Elem())
			}
		}
	}
}
