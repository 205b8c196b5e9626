package convert

import (
	"reflect"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

func TestForgedValuesAreErrors(t *testing.T) {
	type forgery func(*machine.Machine) heap.Value
	integer := func(*machine.Machine) heap.Value { return heap.Int(1) }
	text := func(m *machine.Machine) heap.Value { return m.NewString("ab") }
	flat := func(m *machine.Machine) heap.Value { return m.NewFloats(2) }
	int32Box := func(m *machine.Machine) heap.Value { return m.NewWide(code.TagInt32, 1) }
	block := func(n int) forgery { return func(m *machine.Machine) heap.Value { return m.NewBlock(0, n) } }
	for _, row := range []struct {
		typ       string
		goValue   any
		forgeries []forgery
	}{
		{"int", 0, []forgery{text}},
		{"int64", 0, []forgery{integer, int32Box}},
		{"float", 0.0, []forgery{integer, int32Box}},
		{"string", "", []forgery{integer, block(1)}},
		{"int option", new(0), []forgery{text, block(0), block(2)}},
		{"int list", []int{}, []forgery{text, block(1), block(3)}},
		{"int array", []int{}, []forgery{integer, text, flat}},
		{"int * int", []int{}, []forgery{integer, text, flat, block(1), block(3)}},
		{"point", map[string]float64{}, []forgery{block(2)}},
	} {
		c, types := converterOf(t, row.typ)
		for _, goType := range []reflect.Type{reflect.TypeOf(row.goValue), reflect.TypeFor[any]()} {
			codec, err := c.Codec(goType, types[0])
			if err != nil {
				t.Fatal(err)
			}
			for i, forge := range row.forgeries {
				stop := c.Machine.Protect(func() { err = c.Decode(codec, forge(c.Machine), reflect.New(goType).Elem()) })
				if stop != nil || err == nil || !strings.Contains(err.Error(), "a value that is not of type") {
					t.Errorf("forgery %d of %s, as %v: %v, %v", i, row.typ, goType, err, stop)
				}
			}
		}
	}
}
