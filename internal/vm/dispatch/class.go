package dispatch

import (
	"fmt"
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Class is a finished table, and the layout of its objects.
type Class struct {
	Number int32
	Name   string // "" for an immediate object
	Size   int    // the fields of an object, its class and identity included
	Root   *Binding
	// Bindings are Root and then its ancestors, each before its own parents.
	Bindings []*Binding
	// Variables has an element for each field from FirstVariable.
	Variables []Variable
	// Methods has the root's methods, and then those that inheritance hid.
	Methods []Method

	public  []entry          // in order of label
	updated map[int32]int32  // by label, the field that holds an updated method's closure
	updates map[int32]*Class // by label, the class of a copy with that method updated
}

// A Variable describes a field of an object.
type Variable struct {
	code.ClassVariable
	// Owner is the most derived binding that names the variable, and Index its place
	// in that binding's class. Owner is nil for the closure of an updated method.
	Owner *Binding
	Index int32
}

// A Method describes a method of a class.
type Method struct {
	Name  string
	Label int32 // None unless the method is public
	// Instance is its final definition, whose function is named "class#method".
	Instance *Instance
	// Owner is the most derived binding that names the method; nil if it was updated.
	Owner *Binding
}

// A Binding is one application of a class body in the building of a table.
type Binding struct {
	Number  int32
	Class   *code.Class
	Table   *Class
	Slots   []int32     // the field of each of Class.Variables
	Methods []*Instance // the final definition of each of Class.Methods
	Supers  []*Instance // the target of each of Class.Supers
	Parents []*Binding

	instances map[*code.Function]*Instance
}

// Word returns field 0 of the class's objects.
func (c *Class) Word() heap.Value { return heap.Int(int64(c.Number)) }

// Find returns the number of the instance for a public method, if the class has it.
func (c *Class) Find(label int32) (uint32, bool) {
	i, found := slices.BinarySearchFunc(c.public, label, func(e entry, label int32) int { return int(e.label - label) })
	if !found {
		return 0, false
	}
	return c.public[i].target, true
}

// Binding returns binding n, or nil.
func (t *Tables) Binding(n int64) *Binding {
	if uint64(n) >= uint64(len(t.bindings)) {
		return nil
	}
	return t.bindings[n]
}

// Table returns the table of shape n, building it the first time, or nil if there
// is no such shape.
func (t *Tables) Table(n int64) *Class {
	if uint64(n) >= uint64(len(t.shapes)) {
		return nil
	}
	s := t.shapes[n]
	if s.table == nil {
		c := &Class{Name: s.class.Name, Size: code.FirstVariable}
		c.Root = t.apply(c, s, nil, nil)
		t.settle(c.Root, s, nil, nil)
		t.install(c)
		s.table = c
	}
	return s.table
}

// apply adds a shape to the class being built, as the parent of heir through l
// unless it is the root. In the result, Methods holds the definitions as the shape
// leaves them, with nil for a virtual method.
func (t *Tables) apply(c *Class, s *shape, heir *Binding, l *link) *Binding {
	body := s.class
	t.spend(2*instanceBytes + 8*(len(body.Variables)+len(body.Methods)+len(body.Supers)))
	b := &Binding{Number: int32(len(t.bindings)), Class: body, Table: c}
	t.bindings, c.Bindings = append(t.bindings, b), append(c.Bindings, b)

	b.Slots = make([]int32, len(body.Variables))
	for i, v := range body.Variables {
		if l != nil && l.variables[i] != code.None {
			b.Slots[i] = heir.Slots[l.variables[i]]
		} else {
			b.Slots[i] = t.addVariable(c, Variable{v, b, int32(i)})
		}
	}

	b.Methods = make([]*Instance, len(body.Methods))
	given := make([][]*Instance, len(s.parents))
	for i := range s.parents {
		given[i] = t.inherit(b, &s.parents[i])
	}
	for _, super := range body.Supers {
		b.Supers = append(b.Supers, t.orUndefined(given[super.Parent][super.Method]))
	}
	for i, m := range body.Methods {
		if m.Function != code.None {
			b.Methods[i] = t.InstanceFor(m.Function, b)
		}
	}
	return b
}

// inherit applies a parent of b and takes over its definitions. If b has super
// sends, it returns those definitions, indexed as b's methods are.
func (t *Tables) inherit(b *Binding, l *link) (given []*Instance) {
	parent := t.apply(b.Table, l.parent, b, l)
	b.Parents = append(b.Parents, parent)
	if len(b.Class.Supers) > 0 {
		t.spend(8 * len(b.Methods))
		given = make([]*Instance, len(b.Methods))
	}
	for i, definition := range parent.Methods {
		if definition != nil && l.concrete[i] {
			b.Methods[l.methods[i]] = definition
			if given != nil {
				given[l.methods[i]] = definition
			}
		}
	}
	return given
}

// settle makes the definitions of b and its ancestors final: a method that an
// heir sees is the heir's, and one that is hidden stays as it was left.
func (t *Tables) settle(b *Binding, s *shape, heir *Binding, l *link) {
	for i, m := range b.Class.Methods {
		if l != nil && l.methods[i] != code.None {
			b.Methods[i] = heir.Methods[l.methods[i]]
			continue
		}
		if l != nil {
			m.Label = code.None
		}
		t.spend(instanceBytes / 2)
		b.Methods[i] = t.orUndefined(b.Methods[i])
		b.Table.Methods = append(b.Table.Methods, Method{m.Name, m.Label, b.Methods[i], b})
	}
	for i, parent := range b.Parents {
		t.settle(parent, s.parents[i].parent, b, &s.parents[i])
	}
}

func (t *Tables) orUndefined(definition *Instance) *Instance {
	if definition == nil {
		return t.instances[0]
	}
	return definition
}

func (t *Tables) addVariable(c *Class, v Variable) int32 {
	if c.Size >= code.MaxFields {
		panic(fmt.Errorf("%w: an object has more than %d variables", ErrTooLarge, code.MaxFields-code.FirstVariable))
	}
	t.spend(instanceBytes / 2)
	c.Variables = append(c.Variables, v)
	c.Size++
	return int32(c.Size - 1)
}

// Update returns the class for a copy of an object of class c in which a public
// method is replaced or added, and the field that is to hold the method's closure.
// The class is c itself if that method has been replaced before.
func (t *Tables) Update(c *Class, label int32) (*Class, int32) {
	if field, done := c.updated[label]; done {
		return c, field
	}
	if derived := c.updates[label]; derived != nil {
		return derived, derived.updated[label]
	}
	t.spend(instanceBytes * (2 + len(c.Variables) + len(c.Methods)))
	name := t.Program.Labels[label]
	derived := &Class{
		Name: c.Name, Size: c.Size, Root: c.Root, Bindings: c.Bindings,
		Variables: slices.Clone(c.Variables), Methods: slices.Clone(c.Methods),
	}
	field := t.addVariable(derived, Variable{ClassVariable: code.ClassVariable{Name: name, Anonymous: true}})
	derived.updated = map[int32]int32{label: field}
	maps.Copy(derived.updated, c.updated)

	method := Method{Name: name, Label: label, Instance: t.updater(field)}
	if i := slices.IndexFunc(c.Methods, func(m Method) bool { return m.Label == label }); i >= 0 {
		derived.Methods[i] = method
	} else {
		derived.Methods = append(derived.Methods, method)
	}
	t.install(derived)
	if c.updates == nil {
		c.updates = map[int32]*Class{}
	}
	c.updates[label] = derived
	return derived, field
}
