package convert

// This file converts a Go map as an association list or as a table of Hashtbl. Bindings go
// to ML in the order of their keys, so that a run does not depend on Go's order of iteration.

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// The parts of a map's codec, which are also the first fields of a pair and of a table's link.
const (
	keyPart = iota
	valuePart
)

func matchMap(c *Converter, codec *Codec, depth int) (form custom, err error) {
	t, goType := codec.mlType, codec.goType
	var pair []*Type
	switch {
	case goType.Kind() != reflect.Map:
		return nil, nil
	case t.kind == code.TableType:
		form, pair = tableForm{}, t.args
	case t.kind == code.ListType:
		form, pair = associationForm{}, c.asTuple(t.args[0], 2)
	}
	if len(pair) != 2 {
		return nil, nil
	}
	if !isOrdered(goType.Key()) {
		return nil, codec.mismatch("a key must be a number, a string, a boolean or a struct of those")
	}
	key, err := c.match(goType.Key(), pair[keyPart], depth)
	if err != nil {
		return nil, inPart(err, "the keys", depth)
	}
	value, err := c.match(goType.Elem(), pair[valuePart], depth)
	if err != nil {
		return nil, inPart(err, "the values", depth)
	}
	codec.parts = []*Codec{key, value}
	return form, nil
}

// asTuple returns the parts of a tuple type, or nil. A variable becomes a tuple of n parts.
func (c *Converter) asTuple(t *Type, n int) []*Type {
	if t.Kind() == code.TypeVariable {
		c.bind(t.resolved(), withVariables(code.TupleType, "", n))
	}
	if t.Kind() != code.TupleType {
		return nil
	}
	return t.resolved().args
}

func isOrdered(t reflect.Type) bool {
	kind := t.Kind()
	if kind != reflect.Struct {
		return isInteger(kind) || isFloat(kind) || kind == reflect.String || kind == reflect.Bool
	}
	for field := range t.Fields() {
		if !isOrdered(field.Type) {
			return false
		}
	}
	return true
}

// compareKeys orders two values of a type for which isOrdered holds.
func compareKeys(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.Kind() == reflect.String:
		return cmp.Compare(a.String(), b.String())
	case a.Kind() == reflect.Bool:
		return cmp.Compare(heap.Bool(a.Bool()), heap.Bool(b.Bool()))
	}
	for i := range a.NumField() {
		if order := compareKeys(a.Field(i), b.Field(i)); order != 0 {
			return order
		}
	}
	return 0
}

type binding struct{ key, value reflect.Value }

// sortedBindings costs a step for each binding. The number of comparisons varies from run to
// run, so they only look at the context.
func (c *Converter) sortedBindings(x reflect.Value) []binding {
	const comparisonsPerCheck = 1 << 12
	var bindings []binding
	for key, value := range x.Seq2() {
		c.Machine.Charge(1)
		bindings = append(bindings, binding{key, value})
	}
	comparisons := 0
	slices.SortFunc(bindings, func(a, b binding) int {
		comparisons++
		if comparisons%comparisonsPerCheck == 0 {
			c.Machine.CheckCancelled()
		}
		return compareKeys(a.key, b.key)
	})
	return bindings
}

// encodeBinding returns a key and its value, which the next allocation may move.
func (c *Converter) encodeBinding(codec *Codec, b binding, depth int) (key, value heap.Value, err error) {
	m := c.Machine
	m.Charge(1)
	key, err = c.encode(codec.parts[keyPart], b.key, depth)
	if err != nil {
		return heap.Unit, heap.Unit, inKey(err, b.key, depth)
	}
	held := m.Hold(key)
	defer m.Release(held)
	value, err = c.encode(codec.parts[valuePart], b.value, depth)
	if err != nil {
		return heap.Unit, heap.Unit, inKey(err, b.key, depth)
	}
	return m.Held(held), value, nil
}

// decodeBinding adds the first two fields of a block to a map. As in List.assoc and
// Hashtbl.find, an earlier binding of the key hides it.
func (c *Converter) decodeBinding(codec *Codec, block heap.Value, to reflect.Value, depth int) error {
	keyType, valueType := codec.goType.Key(), codec.goType.Elem()
	if err := c.spend(overhead + int(keyType.Size()+valueType.Size())); err != nil {
		return err
	}
	key := reflect.New(keyType).Elem()
	if err := c.decode(codec.parts[keyPart], c.Machine.Field(block, keyPart), key, depth); err != nil {
		return inPart(err, "a key", depth)
	}
	if to.MapIndex(key).IsValid() {
		return nil
	}
	value := reflect.New(valueType).Elem()
	if err := c.decode(codec.parts[valuePart], c.Machine.Field(block, valuePart), value, depth); err != nil {
		return inKey(err, key, depth)
	}
	to.SetMapIndex(key, value)
	return nil
}

func inKey(err error, key reflect.Value, depth int) error {
	if key.Kind() == reflect.String {
		return inPart(err, fmt.Sprintf("key %.40q", key.String()), depth)
	}
	return inPart(err, fmt.Sprintf("key %.40s", fmt.Sprint(key)), depth)
}

// associationForm is a map for a list of pairs.
type associationForm struct{}

func (associationForm) encode(c *Converter, codec *Codec, x reflect.Value, depth int) (heap.Value, error) {
	m := c.Machine
	list := m.Hold(heap.Unit)
	defer m.Release(list)
	for _, b := range slices.Backward(c.sortedBindings(x)) {
		key, value, err := c.encodeBinding(codec, b, depth)
		if err != nil {
			return heap.Unit, err
		}
		pair := m.NewBlockOf(0, key, value)
		m.SetHeld(list, m.NewBlockOf(0, pair, m.Held(list)))
	}
	return m.Held(list), nil
}

func (associationForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	m := c.Machine
	to.Set(reflect.MakeMap(codec.goType))
	for ; !v.IsInt(); v = m.Field(v, 1) {
		if !c.hasFields(v, 0, 2) || !c.hasFields(m.Field(v, 0), 0, 2) {
			return illTyped(codec.mlType)
		}
		if err := c.decodeBinding(codec, m.Field(v, 0), to, depth); err != nil {
			return err
		}
	}
	return nil
}

// tableForm is a map for a Hashtbl.t. It makes the table that adding the bindings in order
// to Hashtbl.create 1 would.
type tableForm struct{}

// What the library's hashtbl.ml defines. A table is {count; chains; seed; first_width},
// and a link of a chain is {key; value; next}.
const (
	tableFields, chainsField = 4, 1
	linkFields, nextField    = 3, 2
	firstWidth               = 16
	bindingsPerChain         = 2 // on average, at most
	// The arguments with which Hashtbl.hash calls its primitive.
	hashMeaningful = 10
	hashTotal      = 100
	hashSeed       = 0
)

func (tableForm) encode(c *Converter, codec *Codec, x reflect.Value, depth int) (heap.Value, error) {
	m, bindings := c.Machine, c.sortedBindings(x)
	width := firstWidth
	for len(bindings) > bindingsPerChain*width {
		width *= 2
	}
	chains := m.Hold(m.NewBlock(0, width))
	defer m.Release(chains)
	for _, b := range bindings {
		key, value, err := c.encodeBinding(codec, b, depth)
		if err != nil {
			return heap.Unit, err
		}
		i := int(m.Hash(hashMeaningful, hashTotal, hashSeed, key).Int()) & (width - 1)
		link := m.NewBlockOf(0, key, value, m.Field(m.Held(chains), i))
		m.SetField(m.Held(chains), i, link)
	}
	return m.NewBlockOf(0, heap.Int(int64(len(bindings))), m.Held(chains), heap.Int(hashSeed), heap.Int(firstWidth)), nil
}

func (tableForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	m := c.Machine
	if !c.hasFields(v, 0, tableFields) || !m.Is(m.Field(v, chainsField), 0) {
		return illTyped(codec.mlType)
	}
	chains := m.Fields(m.Field(v, chainsField))
	if err := c.spend(len(chains) * heap.WordSize); err != nil {
		return err
	}
	to.Set(reflect.MakeMap(codec.goType))
	for _, link := range chains {
		for ; !link.IsInt(); link = m.Field(link, nextField) {
			if !c.hasFields(link, 0, linkFields) {
				return illTyped(codec.mlType)
			}
			if err := c.decodeBinding(codec, link, to, depth); err != nil {
				return err
			}
		}
	}
	return nil
}
