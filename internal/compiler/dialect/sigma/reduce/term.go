package reduce

// This file defines terms, substitution and printing.

import (
	"bufio"
	"slices"
	"strconv"
)

// A Term is immutable, so that terms can share their parts.
type Term struct {
	form    form
	text    string // a variable, a label or an operator
	number  int64  // of an integer; of a boolean, 0 or 1
	parts   []*Term
	methods []Method
	// size counts its parts as if none were shared, up to MaxSize+1.
	size int
}

type form uint8

const (
	variable form = iota
	integer
	boolean
	object      // methods
	invocation  // text: the label; the object
	update      // the object; methods: the new one
	conditional // the condition and the branches
	operation   // text: the operator; the operands
)

// A Method is a component of an object. It is a field if it has no Self.
type Method struct {
	Label, Self string
	Body        *Term
}

// sized returns t with its size worked out.
func sized(t Term) *Term {
	t.size = 1
	for _, part := range t.parts {
		t.size = min(t.size+part.size, MaxSize+1)
	}
	for _, m := range t.methods {
		t.size = min(t.size+m.Body.size, MaxSize+1)
	}
	return &t
}

// Variable makes x.
func Variable(name string) *Term { return sized(Term{form: variable, text: name}) }

// Integer makes an integer, which wraps at 63 bits.
func Integer(n int64) *Term { return sized(Term{form: integer, number: n << 1 >> 1}) }

// Boolean makes true or false.
func Boolean(truth bool) *Term {
	if truth {
		return sized(Term{form: boolean, number: 1})
	}
	return sized(Term{form: boolean})
}

// Object makes [l = ς(x) b, ...].
func Object(methods ...Method) *Term { return sized(Term{form: object, methods: methods}) }

// Invoke makes a.l.
func Invoke(a *Term, label string) *Term {
	return sized(Term{form: invocation, text: label, parts: []*Term{a}})
}

// Update makes a.l ⇐ ς(x) b.
func Update(a *Term, m Method) *Term {
	return sized(Term{form: update, parts: []*Term{a}, methods: []Method{m}})
}

// If makes a conditional.
func If(condition, then, otherwise *Term) *Term {
	return sized(Term{form: conditional, parts: []*Term{condition, then, otherwise}})
}

// Operate applies one of + - * / % == and <.
func Operate(operator string, left, right *Term) *Term {
	return sized(Term{form: operation, text: operator, parts: []*Term{left, right}})
}

func (t *Term) isValue() bool { return t.form == integer || t.form == boolean || t.form == object }

// substitute returns t with a closed term in place of a variable. No binder can capture anything in it.
func (t *Term) substitute(name string, closed *Term) *Term {
	if t.form == variable && t.text == name {
		return closed
	}
	result := *t
	result.parts = slices.Clone(t.parts)
	for i, part := range t.parts {
		result.parts[i] = part.substitute(name, closed)
	}
	result.methods = slices.Clone(t.methods)
	for i, m := range t.methods {
		if m.Self != name {
			result.methods[i].Body = m.Body.substitute(name, closed)
		}
	}
	return sized(result)
}

// A printer writes terms in the syntax of .sigma files. Its writer keeps the first error for Flush.
type printer struct{ *bufio.Writer }

func (p printer) words(words ...string) {
	for _, word := range words {
		_, _ = p.WriteString(word)
	}
}

func (p printer) term(t *Term) {
	switch t.form {
	case variable:
		p.words(t.text)
	case integer:
		p.words(strconv.FormatInt(t.number, 10))
	case boolean:
		p.words(strconv.FormatBool(t.number != 0))
	case object:
		p.words("[")
		for i, m := range t.methods {
			if i > 0 {
				p.words(", ")
			}
			p.method(m, " = ", " = ")
		}
		p.words("]")
	case invocation:
		p.operand(t.parts[0])
		p.words(".", t.text)
	case update:
		p.operand(t.parts[0])
		p.words(".")
		p.method(t.methods[0], " ⇐ ", " := ")
	case conditional:
		for i, keyword := range []string{"if ", " then ", " else "} {
			p.words(keyword)
			p.term(t.parts[i])
		}
	case operation:
		p.operand(t.parts[0])
		p.words(" ", t.text, " ")
		p.operand(t.parts[1])
	}
}

func (p printer) method(m Method, methodSign, fieldSign string) {
	if m.Self == "" {
		p.words(m.Label, fieldSign)
	} else {
		p.words(m.Label, methodSign, "ς(", m.Self, ") ")
	}
	p.term(m.Body)
}

// operand writes an operand, or what is on the left of a dot.
func (p printer) operand(t *Term) {
	if t.form != update && t.form != operation && t.form != conditional {
		p.term(t)
		return
	}
	p.words("(")
	p.term(t)
	p.words(")")
}
