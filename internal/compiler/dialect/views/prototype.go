package views

// This file checks the operations on prototypes, by figure 5.3.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// maxPrototypeSize bounds the methods and views of a prototype, which each operation copies.
const maxPrototypeSize = 2_000

// newPrototype returns a prototype's type if it is within the limits.
func newPrototype(m methods, views []*view, span source.Span) prototype {
	if len(m.list)+len(views) > maxPrototypeSize {
		panic(source.Errorf(span, "This prototype is too large: the limit is %d methods and views.", maxPrototypeSize))
	}
	return small(prototype{newObject(m, views)}, span)
}

// emptyPrototype is the rule Proto, for [].
func (t *translator) emptyPrototype(e *expr) value {
	return value{code: t.prototypes().empty, kind: newPrototype(methods{self: &variable{}}, nil, e.span)}
}

// prototypeOperand translates the first part of e, which must be a prototype so that e can do what it does.
func (t *translator) prototypeOperand(e *expr, what string) (value, prototype) {
	operand := t.expr(e.parts[0])
	p, ok := operand.kind.(prototype)
	if !ok {
		panic(source.Errorf(e.parts[0].span, "This expression has type %s,\nbut only a prototype can %s.", t.show(operand.kind), what))
	}
	t.build(len(p.list) + len(p.views)) // its caller makes another
	return operand, p
}

// position returns the index of a method that an operation names.
func (p prototype) position(t typer, name token) int {
	i := p.index(name.Text)
	if i < 0 {
		panic(source.Errorf(name.Span, "The type %s has no method %s.", t.show(p), name.Text))
	}
	return i
}

// extension is the rule Extension.
func (t *translator) extension(e *expr) value {
	name := e.token.Text
	operand, p := t.prototypeOperand(e, "be given the method "+name)
	if p.index(name) >= 0 {
		panic(source.Errorf(e.token.Span, "The method %s exists already, so it cannot be added.", name).
			WithHint(`Hide it first, with \ {%s}.`, name))
	}
	defer t.variables.Bind(e.selfType.Text, p.self)()
	list := append(slices.Clip(p.list), method{name: name, kind: t.kindOf(e.kind), abstract: true})
	result := newPrototype(methods{p.self, list}, p.views, e.span)
	return value{code: t.derive(operand.code, "extend", t.nameNumber(name)), kind: result}
}

// restriction is the rule Restriction.
func (t *translator) restriction(e *expr) value {
	name := e.token.Text
	operand, p := t.prototypeOperand(e, "hide the method "+name)
	i := p.position(t.typer, e.token)
	if p.list[i].abstract {
		panic(source.Errorf(e.token.Span, "The method %s is abstract, so it cannot be hidden.", name))
	}
	list := slices.Delete(slices.Clone(p.list), i, i+1)
	result := newPrototype(methods{p.self, list}, p.views, e.span)
	return value{code: t.derive(operand.code, "restrict", t.nameNumber(name)), kind: result}
}

// redefinition is the rule Redéfinition.
func (t *translator) redefinition(e *expr) value {
	name := e.token.Text
	operand, p := t.prototypeOperand(e, "redefine the method "+name+" without a view")
	i := p.position(t.typer, e.token)
	body := t.newBody(e, p.views, p.self, p.list[i])
	list := slices.Clone(p.list)
	list[i].abstract = false
	result := newPrototype(methods{p.self, list}, p.views, e.span)
	return value{code: t.derive(operand.code, "define", t.nameNumber(name), body), kind: result}
}

// capture is the rule Vue-Capture.
func (t *translator) capture(e *expr) value {
	name := e.view.Text
	operand, p := t.prototypeOperand(e, "capture the view "+name)
	v := t.views.Find(e.view, "view")
	if v.methods == nil {
		panic(source.Errorf(e.view.Span, "The view %s is abstract here, so it cannot be captured.", name))
	}
	if v.standsForMore {
		panic(source.Errorf(e.view.Span, "The view %s cannot be captured:\n"+
			"the code of its class or module relies on methods or views that it hides.", name))
	}
	if reason := t.differs(p.methods, *v.methods); reason != "" {
		found, wanted, note := t.showBoth(p, newObject(*v.methods, nil))
		const message = "The prototype has type %s\nbut the view %s has the interface %s.\n%s%s"
		panic(source.Errorf(e.view.Span, message, found, name, wanted, reason, note))
	}
	v.isCaptured = true
	result := newPrototype(p.methods, append(slices.Clip(p.views), v), e.span)
	return value{code: t.derive(operand.code, "capture", v.identity), kind: result}
}

// differs says in which method two interfaces differ, or "".
func (t typer) differs(a, b methods) string {
	name := t.lacks(a, b)
	if name == "" {
		name = t.lacks(b, a)
	}
	if name == "" {
		return ""
	}
	return "They differ in the method " + name + "."
}

// objectOperand translates the first part of e. If that is a prototype, it becomes an object (Sub-Proto).
func (t *translator) objectOperand(e *expr) value {
	operand := t.expr(e.parts[0])
	p, ok := operand.kind.(prototype)
	if !ok {
		return operand
	}
	if reason := p.unfinished(); reason != "" {
		panic(source.Errorf(e.parts[0].span, "This prototype has type %s.\n%s", t.show(p), reason))
	}
	operand.kind = p.object
	return operand
}
