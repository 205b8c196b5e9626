package dispatch

// This file makes up the functions and classes through which a program calls Go's values.

import "github.com/omlvm/omlvm/internal/code"

// A Forwarder describes a function that hands its arguments to a primitive. That gets Method,
// and a block of the arguments, last first, followed by the receiver.
type Forwarder struct {
	Primitive int32
	Method    int32
	Arguments int32
	// IsClosure says that the receiver is what the closure captures. Otherwise it is self.
	IsClosure bool
}

// Forward returns the instance that f describes.
func (t *Tables) Forward(f Forwarder) *Instance {
	if instance := t.forwarders[f]; instance != nil {
		return instance
	}
	t.spend(instanceBytes * int(1+f.Arguments))
	var body []code.Instr
	arity, captures := f.Arguments+1, 0
	if f.IsClosure {
		arity, captures = f.Arguments, 1
		body = append(body, code.Instr{Op: code.Captured})
	}
	for slot := arity - 1; slot >= 0; slot-- {
		body = append(body, code.Instr{Op: code.Local, A: slot})
	}
	body = append(body,
		code.Instr{Op: code.Block, A: f.Arguments + 1}, code.Instr{Op: code.Int, A: f.Method},
		code.Instr{Op: code.Primitive, A: f.Primitive}, code.Instr{Op: code.Return})
	if t.forwarders == nil {
		t.forwarders = map[Forwarder]*Instance{}
	}
	t.forwarders[f] = t.newInstance(madeUpIn(t.Program, "<Go>", int(arity), captures, body), code.None, nil)
	return t.forwarders[f]
}

// ForeignClass makes a class with the given public methods and one hidden variable.
func (t *Tables) ForeignClass(name string, methods []Method) *Class {
	t.spend(instanceBytes * (2 + len(methods)))
	c := &Class{Name: name, Size: code.FirstVariable, Methods: methods}
	t.addVariable(c, Variable{ClassVariable: code.ClassVariable{Name: "<Go>", Anonymous: true}})
	t.install(c)
	return c
}
