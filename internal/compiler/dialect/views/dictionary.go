package views

// This file lowers the operations on objects that are built from prototypes.
//
// Two such objects may give one view different dictionaries, and one "+" may allocate many
// methods in one object, so no label can be chosen at compile time. Each of these objects
// instead carries its methods and dictionaries in its one variable, as a value of the
// library's Omlvm_views. They all have the same class, in which the public label of a name
// holds a stub that looks the name up. So a public send is the same on every object.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// DictionariesVariable names the one variable of an object that is built from a prototype.
const DictionariesVariable = "<dictionaries>"

// prototypeClass is the class of a file's prototypes.
type prototypeClass struct {
	layout  *ir.Class
	numbers map[string]int // of each name, which is the index of its stub
	wrap    ir.Expr        // makes an object of its dictionaries
	empty   ir.Expr        // the object []
}

// prototypes returns that class, which is defined when it is first needed.
func (t *translator) prototypes() *prototypeClass {
	if t.prototypeClass != nil {
		return t.prototypeClass
	}
	layout := &ir.Class{Name: "prototype", Symbol: t.Symbol("class")}
	layout.Variables = []code.ClassVariable{{Name: DictionariesVariable}}
	dictionaries := &ir.Var{}
	object := &ir.Object{Class: layout, Values: []ir.Expr{dictionaries}}
	wrap := t.defineGlobal("<prototype>", glue("<prototype>", object, dictionaries))
	empty := t.defineGlobal("<empty>", ir.Call(wrap, t.support("empty")))
	t.prototypeClass = &prototypeClass{layout: layout, numbers: map[string]int{}, wrap: wrap, empty: empty}
	return t.prototypeClass
}

// support returns a value of the library's unit for prototypes.
func (t *translator) support(name string) ir.Expr { return t.Library("Omlvm_views", name) }

func (t *translator) freshView() ir.Expr { return ir.Call(t.support("fresh_view"), ir.UnitValue) }

// nameNumber returns what stands for a method's name in dictionaries, and sees that the name has a stub.
func (t *translator) nameNumber(name string) ir.Expr {
	class := t.prototypes()
	number, isKnown := class.numbers[name]
	if !isKnown {
		number = len(class.numbers)
		class.numbers[name] = number
		self := &ir.Var{}
		stub := glue("prototype#"+name, t.invoke(self, "find", ir.Int(number)), self)
		class.layout.Methods = append(class.layout.Methods, ir.Method{Name: name, Public: true, Body: stub})
	}
	return ir.Int(number)
}

func objectField(object ir.Expr, index int32) ir.Expr {
	return &ir.Op{Op: code.MutableField, A: index, Args: []ir.Expr{object}}
}

// consult applies a function of the library to the dictionaries of an object, and to operands
// that have no effects.
func (t *translator) consult(object ir.Expr, function string, operands []ir.Expr) ir.Expr {
	return ir.Call(t.support(function), append([]ir.Expr{objectField(object, code.FirstVariable)}, operands...)...)
}

// derive makes the object whose dictionaries such a function returns.
func (t *translator) derive(object ir.Expr, function string, operands ...ir.Expr) ir.Expr {
	return ir.Call(t.prototypes().wrap, t.consult(object, function, operands))
}

// invoke runs the method that such a function returns.
func (t *translator) invoke(object ir.Expr, function string, operands ...ir.Expr) ir.Expr {
	return ir.Share(object, func(self ir.Expr) ir.Expr { return ir.Call(t.consult(self, function, operands), self) })
}

// byOrigin lowers an operation through a view, given how to do it on an instance of a class and
// on an object that is built from a prototype. Only where the view can be had by both does the
// program test which it has.
func (t *translator) byOrigin(v *view, object ir.Expr, onInstance, onPrototype func(object ir.Expr) ir.Expr) ir.Expr {
	switch {
	case v.identity == nil:
		return onInstance(object)
	case !v.ofClass:
		return onPrototype(object)
	}
	return ir.Share(object, func(o ir.Expr) ir.Expr {
		const classField = 0
		prototypeClass := objectField(t.prototypes().empty, classField)
		isPrototype := ir.Test(code.IntOperands, code.Equal, objectField(o, classField), prototypeClass)
		return &ir.If{Condition: isPrototype, Then: onPrototype(o), Else: onInstance(o)}
	})
}

// sendThrough lowers o.[v]m.
func (t *translator) sendThrough(v *view, object ir.Expr, m method) ir.Expr {
	return t.byOrigin(v, object,
		func(o ir.Expr) ir.Expr { return dialect.Send(m.label, o) },
		func(o ir.Expr) ir.Expr { return t.invoke(o, "find_through", v.identity, t.nameNumber(m.name)) })
}

// updateThrough lowers o.[v]m <- body.
func (t *translator) updateThrough(v *view, object ir.Expr, m method, body *ir.Lambda) ir.Expr {
	return dialect.LeftToRight(func(atoms ...ir.Expr) ir.Expr {
		closure := atoms[1]
		return t.byOrigin(v, atoms[0],
			func(o ir.Expr) ir.Expr { return updateLabel(o, m.label, closure) },
			func(o ir.Expr) ir.Expr {
				return t.derive(o, "define_through", v.identity, t.nameNumber(m.name), closure)
			})
	}, object, body)
}

func updateLabel(object ir.Expr, label string, closure ir.Expr) ir.Expr {
	return &ir.Labelled{Op: code.UpdateMethod, Label: label, Args: []ir.Expr{object, closure}}
}

// showThrough lowers o as v.
func (t *translator) showThrough(v *view, object ir.Expr) ir.Expr {
	return t.byOrigin(v, object,
		func(o ir.Expr) ir.Expr { return ir.Call(t.stubInstaller(v.methods), o) },
		func(o ir.Expr) ir.Expr { return t.derive(o, "replace", v.identity) })
}

// StubName is the name of the functions that "as" puts under the public labels of an instance.
const StubName = "<stub>"

// stubInstaller returns the function that gives an instance a new stub for each name of an interface.
func (t *translator) stubInstaller(shown *methods) ir.Expr {
	if installer := t.installers[shown]; installer != nil {
		return installer
	}
	instance := &ir.Var{}
	updated := ir.Expr(instance)
	for _, m := range shown.list {
		self := &ir.Var{}
		stub := glue(StubName, dialect.Send(m.label, self), self)
		updated = ir.Share(updated, func(o ir.Expr) ir.Expr { return updateLabel(o, m.name, stub) })
	}
	t.installers[shown] = t.defineGlobal("<as>", glue("<as>", updated, instance))
	return t.installers[shown]
}
