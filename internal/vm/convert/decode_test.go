package convert

import (
	"reflect"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

func TestForgedVariantsAndMapsAreErrors(t *testing.T) {
	c, types := converterOf(t, "(int, int) result", "[ `A | `B of int ]", "(int * int) list", "(int, int) Hashtbl.t", "colour")
	result, tags, pairs, table, colour := types[0], types[1], types[2], types[3], types[4]
	m, one := c.Machine, heap.Int(1)
	block := func(fields ...heap.Value) heap.Value { return m.NewBlockOf(0, fields...) }
	hash := heap.Int(hashOfTag("B"))
	for i, row := range []struct {
		typ     *Type
		goValue any
		forge   func() heap.Value
	}{
		{colour, "", func() heap.Value { return one }},
		{colour, "", func() heap.Value { return block(one) }},
		{result, variant{}, func() heap.Value { return m.NewBlockOf(2, one) }},
		{result, variant{}, func() heap.Value { return block(one, one) }},
		{result, 0, func() heap.Value { return one }},
		{tags, variant{}, func() heap.Value { return hash }},
		{tags, variant{}, func() heap.Value { return block(hash) }},
		{tags, variant{}, func() heap.Value { return block(one, one) }},
		{tags, variant{}, func() heap.Value { return block(hash&^1, one) }},
		{pairs, map[int]int{}, func() heap.Value { return block(one, heap.Unit) }},
		{pairs, map[int]int{}, func() heap.Value { return block(block(one, one)) }},
		{table, map[int]int{}, func() heap.Value { return block(one, block(heap.Unit)) }},
		{table, map[int]int{}, func() heap.Value { return block(one, m.NewString("ab"), one, one) }},
		{table, map[int]int{}, func() heap.Value { return block(one, block(block(one, one)), one, one) }},
	} {
		goType := reflect.TypeOf(row.goValue)
		codec, err := c.CodecOfCall(goType, row.typ)
		if err != nil {
			t.Fatal(err)
		}
		stop := m.Protect(func() { err = c.Decode(codec, row.forge(), reflect.New(goType).Elem()) })
		if stop != nil || err == nil || !strings.Contains(err.Error(), "a value that is not of type") {
			t.Errorf("forgery %d: %v, %v", i, err, stop)
		}
	}
}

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
