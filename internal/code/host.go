package code

import "fmt"

// This file has the parts of an Interface that let Go's own things into a program.

// CallGo is the primitive through which a program calls the Go funcs and methods that it is
// given. No instruction of a file names it: a machine makes up the functions that do.
const (
	CallGo      = "go_call"
	CallGoArity = 2
)

// Declarations are what the host's interface declares besides functions, and the exceptions
// of the exported units.
type Declarations struct {
	// Constants are the host's values that the program uses and that are not written as
	// functions. Each is the result of the primitive ImportPrefix+Name, which takes unit.
	Constants  []Export
	Exceptions []DeclaredException
	// AbstractTypes name the host's types that have no definition.
	AbstractTypes []string
	// ObjectTypes are the host's class types and other closed object types, as indices in Types.
	// Those with fewer methods come first.
	ObjectTypes []int32
}

// A DeclaredException is an exception whose arguments have known types.
type DeclaredException struct {
	Name   string  // with its unit, as in "Host.Refused"
	Global int32   // holds its constructor
	Args   []int32 // indices in Types
}

func (c *codec) declarations(d *Declarations) {
	records(c, "constants", &d.Constants, func(e *Export) {
		c.text("name", &e.Name)
		number(c, "type", &e.Type)
	})
	records(c, "exceptions", &d.Exceptions, func(e *DeclaredException) {
		c.text("name", &e.Name)
		number(c, "global", &e.Global)
		c.numbers("args", &e.Args)
	})
	c.texts("abstract_types", &d.AbstractTypes)
	c.numbers("object_types", &d.ObjectTypes)
}

func (p *Program) verifyDeclarations(in *Interface) error {
	for _, constant := range in.Constants {
		if !within(constant.Type, in.Types) {
			return fmt.Errorf("the interface gives %q no type", constant.Name)
		}
	}
	for _, e := range in.Exceptions {
		if !within(e.Global, p.Globals) || !allWithin(e.Args, in.Types) {
			return fmt.Errorf("the exception %q of the interface is malformed", e.Name)
		}
	}
	for _, index := range in.ObjectTypes {
		if !within(index, in.Types) || !in.Types[index].IsClosedObject() {
			return fmt.Errorf("type %d of the interface is not a closed object type", index)
		}
	}
	return nil
}

// IsClosedObject reports whether t is an object type with no variable for other methods.
func (t *Type) IsClosedObject() bool { return t.Kind == ObjectType && len(t.Args) == len(t.Labels) }
