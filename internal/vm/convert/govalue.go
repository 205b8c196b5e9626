package convert

// This file keeps the Go values that a program holds: those under an abstract type, those that
// are objects, and funcs.
//
// A Go value stays in a table here, and the heap has only the block that owns its entry. The
// program gets that block inside an object, or inside a closure for a func:
//
//	| class | identity | owner |        | instance | owner |
//
// An abstract value is an object with no methods. So, like any object, it is compared and hashed
// by its identity, and Marshal refuses it. Equal Go values share an identity.
//
// Nothing in the heap is trusted. Only the entry says what type the value was given under, and
// which methods may be called.

import (
	"reflect"
	"strconv"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A goValue is an entry of the table.
type goValue struct {
	value   reflect.Value // of the Go type that was matched, which may be an interface
	mlType  *Type
	methods []Callable // a func is its own only method
	// identity is nil for a value that Go cannot compare.
	identity *sharedIdentity
}

// A sharedIdentity is the identity in ML of the entries that hold equal Go values.
type sharedIdentity struct {
	word    heap.Value
	entries int
}

// goValues is the table, and the heap's keeper for TagGoValue.
type goValues struct {
	entries    []goValue // by the heap's number
	identities map[any]*sharedIdentity
	classes    map[string]*dispatch.Class // by the labels and arities of their methods
}

// ScanOwned implements heap.Keeper. A Go value holds ML values only through handles.
func (*goValues) ScanOwned(*heap.Collection, int32) {}

// ReleaseOwned implements heap.Keeper.
func (g *goValues) ReleaseOwned(number int32) bool {
	entry := &g.entries[number]
	if entry.identity != nil {
		entry.identity.entries--
		if entry.identity.entries == 0 {
			delete(g.identities, entry.value.Interface())
		}
	}
	*entry = goValue{}
	return true
}

// table returns the table, which a machine has only once it needs one.
func (c *Converter) table() *goValues {
	if c.goValues == nil {
		c.goValues = &goValues{identities: map[any]*sharedIdentity{}, classes: map[string]*dispatch.Class{}}
		c.Machine.SetKeeper(code.TagGoValue, c.goValues)
	}
	return c.goValues
}

// ReleaseGoValues lets go of all of them, for a machine that has been closed.
func (c *Converter) ReleaseGoValues() {
	if c.goValues != nil {
		*c.goValues = goValues{}
	}
}

// entryBytes is roughly what an entry and its identity take in Go's heap.
const entryBytes = 160

// own enters x in the table, and returns the block that owns it, and its identity. It may collect.
func (c *Converter) own(x reflect.Value, t *Type, methods []Callable) (owner, identity heap.Value) {
	g, value := c.table(), x.Interface()
	// x may be a place that the host goes on to change.
	copied := reflect.ValueOf(value)
	canShare := copied.Comparable() && copied.Equal(copied) // a NaN could never be found again
	weight := entryBytes + unweighedBytes(methods)
	if !canShare || g.identities[value] == nil {
		weight += directBytes(copied)
	}
	owner, number := c.Machine.NewOwner(code.TagGoValue, weight)
	if missing := int(number) + 1 - len(g.entries); missing > 0 {
		g.entries = append(g.entries, make([]goValue, missing)...)
	}
	entry := &g.entries[number]
	*entry = goValue{value: copied.Convert(x.Type()), mlType: t, methods: methods}
	if !canShare {
		return owner, c.Machine.NewIdentity()
	}
	entry.identity = g.identities[value]
	if entry.identity == nil {
		entry.identity = &sharedIdentity{word: c.Machine.NewIdentity()}
		g.identities[value] = entry.identity
	}
	entry.identity.entries++
	return owner, entry.identity.word
}

// unweighedBytes estimates the codecs of some methods, the first time that an entry has them.
// A polymorphic function matches its types again at each call, so each entry may have its own.
func unweighedBytes(methods []Callable) (bytes int) {
	const callableBytes = 1024
	for i := range methods {
		if !methods[i].isWeighed {
			methods[i].isWeighed = true
			bytes += callableBytes
		}
	}
	return bytes
}

// directBytes returns the size of a value and of what it points to, with no further pointer followed.
func directBytes(x reflect.Value) int {
	size := int(x.Type().Size())
	switch x.Kind() {
	case reflect.Pointer:
		return size + int(x.Type().Elem().Size())
	case reflect.Slice:
		return size + x.Cap()*int(x.Type().Elem().Size())
	case reflect.String:
		return size + x.Len()
	default:
		return size
	}
}

// ownerField is where an object that stands for a Go value has its owner.
const ownerField = code.FirstVariable

// wrap makes the object that stands for x. It may collect.
func (c *Converter) wrap(codec *Codec, x reflect.Value, t *Type, methods []Callable) (heap.Value, error) {
	if isNil(x) {
		return heap.Unit, codec.mismatch("the value is nil")
	}
	class, err := c.classOf(methods)
	if err != nil {
		return heap.Unit, err
	}
	owner, identity := c.own(x, t, methods)
	return c.Machine.NewBlockOf(code.TagObject, class.Word(), identity, owner), nil
}

// isNil reports whether x is a nil pointer, func or interface, or an interface that holds one.
func isNil(x reflect.Value) bool {
	switch x.Kind() {
	case reflect.Pointer, reflect.Func:
		return x.IsNil()
	case reflect.Interface:
		return x.IsNil() || isNil(x.Elem())
	default:
		return false
	}
}

// classOf returns the class whose methods forward to those of an entry.
func (c *Converter) classOf(methods []Callable) (*dispatch.Class, error) {
	var few [64]byte
	key := few[:0]
	for i := range methods {
		key = append(key, methods[i].name...)
		key = append(key, ' ')
		key = strconv.AppendInt(key, int64(methods[i].Signature.Arity), 10)
		key = append(key, ' ')
	}
	classes, tables := c.table().classes, &c.Machine.Tables
	if class := classes[string(key)]; class != nil {
		return class, nil
	}
	forwarded := make([]dispatch.Method, len(methods))
	for i, method := range methods {
		instance, err := c.forward(i, &method)
		if err != nil {
			return nil, err
		}
		forwarded[i] = dispatch.Method{Name: method.name, Label: c.label(method.name), Instance: instance}
	}
	classes[string(key)] = tables.ForeignClass("<Go>", forwarded)
	return classes[string(key)], nil
}

// entryOf returns the entry that v owns, itself or as an object, or nil.
func (c *Converter) entryOf(v heap.Value) *goValue {
	m := c.Machine
	if c.hasFields(v, code.TagObject, ownerField+1) {
		v = m.Field(v, ownerField)
	}
	number, ok := m.OwnedBy(code.TagGoValue, v)
	if !ok {
		return nil
	}
	return &c.goValues.entries[number]
}

// goValueAt returns the Go value that v stands for, if it was given to the program under the
// abstract type t, or as an object with all of t's methods.
func (c *Converter) goValueAt(v heap.Value, t *Type) (value reflect.Value, ok bool) {
	entry := c.entryOf(v)
	if entry == nil || !servesAs(entry.mlType, t) {
		return value, false
	}
	return reflect.ValueOf(entry.value.Interface()), true
}

func servesAs(given, wanted *Type) bool {
	switch {
	case given.kind != wanted.kind:
		return false
	case given.kind != code.ObjectType:
		return given.name == wanted.name
	}
	for _, method := range wanted.labels {
		if given.Method(method) == nil {
			return false
		}
	}
	return true
}

// unwrap stores in to the Go value that v stands for.
func (c *Converter) unwrap(codec *Codec, v heap.Value, to reflect.Value) error {
	value, ok := c.goValueAt(v, codec.mlType)
	switch {
	case !ok && codec.mlType.kind == code.ObjectType && c.entryOf(v) == nil:
		return codec.mismatch("the object was made in ML, so only a *vm.Value can hold it")
	case !ok:
		return illTyped(codec.mlType)
	case !value.Type().AssignableTo(codec.goType):
		return codec.mismatch("it holds a " + value.Type().String())
	}
	to.Set(value)
	return nil
}
