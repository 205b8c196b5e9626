package prot

import (
	"cmp"
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// This file lowers prototypes and classes to class initialisers (section 4.2).
//
// A layer becomes a code.Class whose parents are the prototypes that it is made from. The
// machine joins the methods of an heir and of a parent by name, but only those that the
// heir lists, and takes over only the definitions that the parent's type shows. So hiding is
// not listing a method, forgetting needs nothing more, and the two operands of a ++ a get
// hidden methods of their own. A copy is a stub that sends to the original definition,
// which therefore keeps its own view of self.
//
// At run time a prototype is a pair: the shape of its class, and a function that takes a
// binding of that shape and a new object, and stores there what the methods capture.
// Only new builds a table.
const (
	shapeField = iota
	fillField
)

// A class is a layer on its way to being an ir.Class.
type class struct {
	*ir.Class
	methods map[string]int32 // indices in Methods, by label
	// overrides has the indices in Variables of the labels that may be updated: see lower_self.go.
	overrides map[string]int32
}

// newClass lists the members of a layer and links them to its parents, but defines no method.
func (l *lowerer) newClass(name string, from *layer) *class {
	c := &class{
		Class:   &ir.Class{Name: name, Symbol: l.Symbol("class")},
		methods: map[string]int32{}, overrides: map[string]int32{},
	}
	l.Inferred.Methods[c.Symbol] = from.methodNotes(l.env)
	for _, label := range from.labels() {
		c.methods[label] = c.addMethod(label, nil)
		if l.updated[label] {
			c.overrides[label] = int32(len(c.Variables))
			c.Variables = append(c.Variables, code.ClassVariable{Name: label})
		}
	}
	for _, p := range from.parents {
		c.Parents = append(c.Parents, c.link(from, p))
	}
	return c
}

func (c *class) addMethod(name string, body *ir.Lambda) (index int32) {
	c.Methods = append(c.Methods, ir.Method{Name: name, Body: body})
	return int32(len(c.Methods) - 1)
}

// link says what a layer keeps of one of its parents.
func (c *class) link(from *layer, p parent) (link code.Parent) {
	for _, label := range p.labels() {
		switch {
		case !from.has(label):
			continue
		case p.defined[label]:
			link.Concrete = append(link.Concrete, c.methods[label])
		default:
			link.Virtual = append(link.Virtual, c.methods[label])
		}
		if variable, isUpdated := c.overrides[label]; isUpdated {
			link.Variables = append(link.Variables, variable)
		}
	}
	return link
}

// superSend runs the definition that a parent gives to a label.
func (c *class) superSend(parent int, label string, self *ir.Var) ir.Expr {
	c.Supers = append(c.Supers, code.Super{Parent: int32(parent), Method: c.methods[label]})
	return &ir.Op{Op: code.SuperSend, A: int32(len(c.Supers) - 1), Args: []ir.Expr{self}}
}

// setStub defines a method by glue.
func (c *class) setStub(label string, body func(self *ir.Var) ir.Expr) {
	self := &ir.Var{}
	c.Methods[c.methods[label]].Body = glue(c.methodName(label), body(self), self)
}

func (c *class) methodName(label string) string { return cmp.Or(c.Name, "(object)") + "#" + label }

// defineMethods gives a class the definitions that it does not simply inherit.
func (l *lowerer) defineMethods(c *class, from *layer) {
	// A method of the layer that has been copied is compiled once, under a name that no heir can override.
	originals := map[*method]int32{}
	for _, label := range sorted(from.origins) {
		o := from.origins[label]
		_, isKept := originals[o.own]
		if o.own != nil && o.isCopy && !isKept {
			name := fmt.Sprintf("%s/%d", o.own.label.Text, len(originals))
			originals[o.own] = c.addMethod(name, l.method(c, o.own))
		}
	}
	for _, label := range sorted(from.origins) {
		o := from.origins[label]
		original, isKept := originals[o.own]
		switch {
		case isKept:
			c.setStub(label, func(self *ir.Var) ir.Expr { return selfSend(original, self) })
		case o.own != nil:
			c.Methods[c.methods[label]].Body = l.method(c, o.own)
		case o.isCopy:
			c.setStub(label, func(self *ir.Var) ir.Expr { return c.superSend(o.parent, o.label, self) })
		}
	}
}

func (l *lowerer) prototype(from *layer) ir.Expr {
	operands := make([]ir.Expr, len(from.parents))
	for i, p := range from.parents {
		operands[i] = l.expr(p.value)
	}
	c := l.newClass(l.title, from)
	l.defineMethods(c, from)
	return dialect.LeftToRight(func(parents ...ir.Expr) ir.Expr {
		return ir.Allocate(0, c.shape(parents), c.filler(parents))
	}, operands...)
}

func (c *class) shape(parents []ir.Expr) ir.Expr {
	shape := &ir.Shape{Class: c.Class}
	for _, p := range parents {
		shape.Parents = append(shape.Parents, ir.Field(p, shapeField))
	}
	return shape
}

// filler makes the second half of a prototype.
func (c *class) filler(parents []ir.Expr) *ir.Lambda {
	binding, self := &ir.Var{}, &ir.Var{}
	var steps []ir.Expr
	for i, p := range parents {
		steps = append(steps, fillParent(p, i, binding, self))
	}
	hasMethods := false
	c.Bodies(func(*ir.Lambda) { hasMethods = true })
	if hasMethods {
		steps = append(steps, c.runBound(binding, &ir.Capture{Class: c.Class, Self: self}))
	}
	return glue("new "+c.Name, ir.Sequence(append(steps, self)...), binding, self)
}

func fillParent(parent ir.Expr, index int, binding, self ir.Expr) ir.Expr {
	parentBinding := &ir.Op{Op: code.ParentBinding, A: int32(index), Args: []ir.Expr{binding}}
	return ir.Call(ir.Field(parent, fillField), parentBinding, self)
}

// runBound evaluates body for a binding of the class.
func (c *class) runBound(binding, body ir.Expr) ir.Expr {
	return ir.Call(&ir.Bind{Class: c.Class, Binding: binding, Function: glue("new "+c.Name, body, &ir.Var{})}, ir.UnitValue)
}

// creation puts a last class over a prototype, which gives the public methods their labels.
func (l *lowerer) creation(e *creation) ir.Expr {
	prototype := l.expr(e.template)
	c := l.newClass(cmp.Or(headName(e.template), l.title), e.layer)
	for _, label := range sorted(e.layer.public) {
		c.Methods[c.methods[label]].Public = true
		if l.updated[label] {
			c.setStub(label, func(self *ir.Var) ir.Expr {
				return c.unlessOverridden(label, []ir.Expr{self}, c.superSend(0, label, self))
			})
		}
	}
	return ir.Share(prototype, func(prototype ir.Expr) ir.Expr {
		return ir.Share(ir.Do(code.Table, c.shape([]ir.Expr{prototype})), func(root ir.Expr) ir.Expr {
			self := &ir.Var{}
			filled := ir.Sequence(&ir.Capture{Class: c.Class, Self: self}, fillParent(prototype, 0, root, self))
			return c.runBound(root, &ir.Let{Var: self, Value: ir.Do(code.NewObject), Body: filled})
		})
	})
}

// headName returns the variable that e is or applies, after which its instances are named, or "".
func headName(e expr) string {
	switch e := e.(type) {
	case *variable:
		return e.name.Text
	case *application:
		return headName(e.function)
	}
	return ""
}
