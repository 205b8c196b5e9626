package machine_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// extended returns p with one more global, string and some primitives of arity 1.
func extended(p *code.Program, text string, names ...string) *code.Program {
	extension := *p
	extension.Globals = append(slices.Clone(p.Globals), "")
	extension.Constants = append(slices.Clone(p.Constants), code.Constant{Kind: code.ConstString, Text: text})
	extension.Primitives = slices.Clone(p.Primitives)
	for _, name := range names {
		extension.Primitives = append(extension.Primitives, code.PrimitiveRef{Name: name, Arity: 1})
	}
	return &extension
}

func TestLoaderChecksPrimitives(t *testing.T) {
	for ref, want := range map[code.PrimitiveRef]string{
		{Name: "absent", Arity: 1}: `needs the external function "absent"`,
		{Name: "first", Arity: 0}:  `gives 0 arguments to the external function "first", which takes 1`,
		{Name: "first", Arity: 2}:  `gives 2 arguments`,
	} {
		p := empty()
		p.Primitives = []code.PrimitiveRef{ref}
		if _, err := machine.New(p, machine.Config{NewEngine: interp.New, Primitives: primitives}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestConstantsCountAgainstTheHeapLimit(t *testing.T) {
	const limit = 1 << 20
	p := extended(extended(empty(), strings.Repeat("a", limit/2)), strings.Repeat("b", limit/2))
	_, err := machine.New(p, machine.Config{NewEngine: interp.New, Limits: machine.Limits{Heap: limit}})
	stop, _ := err.(*machine.Stop)
	stopsWith(t, stop, machine.HeapLimit, "the heap limit is reached")
}

func TestADroppedExtensionLeavesNothing(t *testing.T) {
	const limit = 1 << 20
	base := extended(empty(), "base")
	for name, drop := range map[string]func(*machine.Machine) bool{
		"an absent primitive": func(m *machine.Machine) bool { return m.Extend(extended(base, "lost", "first", "absent")) != nil },
		"a huge constant": func(m *machine.Machine) bool {
			return m.Extend(extended(extended(base, "lost"), strings.Repeat("x", 2*limit), "first")) != nil
		},
		"an earlier snapshot": func(m *machine.Machine) bool {
			defer m.Restore(m.Snapshot(nil))
			return m.Extend(extended(base, "lost", "first")) == nil
		},
	} {
		m := open(t, base, machine.Limits{Heap: limit})
		if !drop(m) || m.Program != base || len(m.Globals) != 1 {
			t.Fatalf("%s: the extension stays", name)
		}
		if err := m.Extend(extended(base, "kept", "second")); err != nil {
			t.Fatal(err)
		}
		m.NewString("garbage")
		m.CollectMajor() // the constants of an extension may move
		if text := m.String(m.Constants[1]); text != "kept" || m.CallPrimitive(0, nil) != heap.Int(2) {
			t.Errorf("%s: the next extension has the constant %q and primitive %d", name, text, m.CallPrimitive(0, nil).Int())
		}
	}
}
