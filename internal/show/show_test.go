package show

import (
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// rootless serves a heap too little used to be collected.
type rootless struct{}

func (rootless) ScanRoots(*heap.Collection) {}
func (rootless) Collecting()                {}
func (rootless) Collected(bool)             {}

// Well-typed values are tested through the toplevel. These are the others.
func TestValuesWithoutTheirType(t *testing.T) {
	var h heap.Heap
	if err := h.Open(heap.Config{Client: rootless{}}); err != nil {
		t.Fatal(err)
	}
	defer h.Close()
	ctx := types.NewCtx()
	one, text := heap.Int(1), h.NewString("a\x1b\u202e")
	loop := h.NewBlockOf(3, one, one)
	h.SetField(loop, 1, loop)
	object := h.NewBlockOf(code.TagObject, one, one)
	for _, test := range []struct {
		Value
		hidden, revealed string
	}{
		{Value{Word: text}, "<abstr>", `"a\027\226\128\174"`},
		{Value{Word: h.NewFloat(2), Type: ctx.NewVar()}, "<poly>", "2."},
		{Value{Word: one, Type: ctx.Builtin(types.String)}, "<abstr>", "1"},
		{Value{Word: h.NewBlockOf(0, one, one), Type: ctx.Builtin(types.List, ctx.Builtin(types.Int))}, "(::) (1, <abstr>)", "(::) (1, 1)"},
		{Value{Word: h.NewBlockOf(0, one, h.NewBlockOf(0, one, heap.Unit))}, "<abstr>", "[1; 1]"},
		{Value{Word: h.NewWide(code.TagInt64, -4), Type: ctx.Builtin(types.Exn)}, "<abstr>", "-4L"},
		{Value{Word: loop}, "<abstr>", "<tag 3> (1, <cycle>)"},
		{Value{Word: object}, "<abstr>", "<point @3 x = true; self = <cycle>>"},
	} {
		p := New(&h.State, ctx.InitialEnv())
		if got := p.Line(test.Value); got != test.hidden {
			t.Errorf("got %s, want %s", got, test.hidden)
		}
		p.Reveal, p.Object = true, func(v Value) (Object, bool) {
			x := Part{Label: "x", Value: Value{Word: one, Type: ctx.Builtin(types.Bool)}}
			return Object{Class: "point", Identity: 3, Variables: []Part{x, {Label: "self", Value: v}}}, true
		}
		if got := p.Line(test.Value); got != test.revealed {
			t.Errorf("revealed: got %s, want %s", got, test.revealed)
		}
	}
}
