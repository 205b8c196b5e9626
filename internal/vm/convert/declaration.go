package convert

// This file gives the fields of a record type and the cases of a variant type, with the
// type's arguments in place of its parameters.

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A constructor is one case of a variant type, or one tag of a polymorphic one.
type constructor struct {
	name string
	// number is the value of a constant constructor, the tag of another's block, or the
	// hash of a polymorphic tag.
	number int64
	args   []*Type
	// payload is nil, the only argument, or an inline tuple or record of them all.
	payload *Type
}

// cases are the constructors of one type.
type cases struct {
	all    []*constructor
	byName map[string]*constructor
	// constants and blocks find a constructor by its number.
	constants, blocks map[int64]*constructor
}

func (all *cases) add(k *constructor) {
	all.all = append(all.all, k)
	all.byName[k.name] = k
	if k.payload == nil {
		all.constants[k.number] = k
	} else {
		all.blocks[k.number] = k
	}
}

// isPrivate reports whether Go may not make values of t.
func (t *Type) isPrivate() bool {
	if t.record != nil {
		return t.record.Private
	}
	return t.variant != nil && t.variant.Private
}

func errPrivate(t *Type) error {
	return fmt.Errorf("the ML type %v is private, so Go cannot make its values", t)
}

// isSpecialRecord reports whether t is a record that stays a handle in an interface value.
func (t *Type) isSpecialRecord() bool {
	return t.record != nil && !t.inline && (t.record.Private || t.record.Unboxed)
}

// isUnboxed reports whether t is stored as its only field or argument.
func (t *Type) isUnboxed() bool {
	if t.record != nil {
		return t.record.Unboxed
	}
	return t.variant != nil && t.variant.Unboxed
}

// productTag returns the tag of the block of a tuple or a record.
func (t *Type) productTag() code.Tag {
	if t.record != nil && t.record.Flat {
		return code.TagFloats
	}
	return t.blockTag
}

// isStoredAsFloat reports whether t is float, or an unboxed type around it.
func (c *Converter) isStoredAsFloat(t *Type) bool {
	const deepest = 100
	for range deepest {
		t = t.resolved()
		switch {
		case t.isOvergrown() || !t.isUnboxed():
			return t.kind == code.FloatType
		case t.record != nil:
			t = c.fields(t)[0]
		default:
			t = c.cases(t).all[0].payload
		}
	}
	return false
}

// fields returns the types of the fields of a record type.
func (c *Converter) fields(t *Type) []*Type {
	if t.fieldTypes != nil {
		return t.fieldTypes
	}
	if same := t.representative(); same != t {
		t.fieldTypes = c.fields(same)
	} else {
		t.fieldTypes = c.substitute(t, t.record.Params, t.record.Fields)[0]
	}
	return t.fieldTypes
}

// cases returns the constructors of a variant type or a polymorphic one, as far as it is known.
func (c *Converter) cases(t *Type) *cases {
	t = t.resolved()
	if t.cases != nil {
		return t.cases
	}
	if t.kind == code.TagsType {
		t.cases = t.tagCases()
	} else if same := t.representative(); same != t {
		t.cases = c.cases(same)
	} else {
		t.cases = c.declaredCases(t)
	}
	return t.cases
}

func newCases() *cases {
	return &cases{byName: map[string]*constructor{}, constants: map[int64]*constructor{}, blocks: map[int64]*constructor{}}
}

func (c *Converter) declaredCases(t *Type) *cases {
	var declared [][]int32
	for _, k := range t.variant.Constructors {
		declared = append(declared, k.Args)
	}
	all := newCases()
	for i, args := range c.substitute(t, t.variant.Params, declared...) {
		name, labels := t.variant.Constructors[i].Name, t.variant.Constructors[i].Labels
		k := &constructor{name: name, args: args, number: int64(len(all.blocks))}
		switch {
		case len(args) == 0:
			k.number = int64(len(all.constants))
		case len(labels) > 0:
			record := &code.Record{Labels: labels, Unboxed: t.variant.Unboxed}
			k.payload = &Type{kind: code.RecordType, name: t.name + "." + name, record: record, fieldTypes: args}
			k.payload.inline, k.payload.blockTag = true, code.Tag(k.number)
		case len(args) > 1:
			k.payload = &Type{kind: code.TupleType, args: args, inline: true, blockTag: code.Tag(k.number)}
		default:
			k.payload = args[0]
		}
		all.add(k)
	}
	return all
}

func (t *Type) tagCases() *cases {
	all := newCases()
	for i, name := range t.labels {
		k := &constructor{name: name, number: hashOfTag(name)}
		if t.row.tags[i]&code.TagHasArgument != 0 {
			k.args, k.payload = t.args[i:i+1], t.args[i]
		}
		all.add(k)
	}
	return all
}

// constructorOf returns the constructor that made v, or nil if v is not of type t.
func (c *Converter) constructorOf(t *Type, v heap.Value) *constructor {
	m, all := c.Machine, c.cases(t)
	switch {
	case t.isUnboxed():
		return all.all[0]
	case v.IsInt():
		return all.constants[v.Int()]
	case t.variant != nil:
		k := all.blocks[int64(m.Tag(v))]
		if k != nil && m.Length(v) == len(k.args) {
			return k
		}
	case c.hasFields(v, 0, 2) && m.Field(v, 0).IsInt():
		return all.blocks[m.Field(v, 0).Int()]
	}
	return nil
}

// argument returns argument i of a value of type t whose constructor is known to have it.
func (c *Converter) argument(t *Type, v heap.Value, i int) heap.Value {
	switch {
	case t.variant == nil:
		return c.Machine.Field(v, 1) // after the hash of the tag
	case t.variant.Unboxed:
		return v
	}
	return c.Machine.Field(v, i)
}
