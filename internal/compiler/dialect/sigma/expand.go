package sigma

// This file turns a file's terms into those of the primitive calculus, for package reduce.

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/dialect/sigma/reduce"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// An Expanded term is closed, and has no definition, function, application or type left in it.
type Expanded struct {
	Term *reduce.Term
	Span source.Span
}

// Expand returns the terms of a file. It refuses the files that Translate refuses.
func Expand(file *source.File) (terms []Expanded, err error) {
	defer source.Recover(&err)
	phrases, _, _ := parseAndCheck(file)
	names := expander{}
	for _, p := range phrases {
		expanded := names.term(p.term)
		if p.name.Text == "" {
			terms = append(terms, Expanded{expanded, p.term.span})
		} else {
			names[p.name.Text] = expanded
		}
	}
	return terms, nil
}

// An expander holds what each name in scope expands to.
type expander dialect.Names[*reduce.Term]

func (x expander) term(t *term) *reduce.Term {
	parts := make([]*reduce.Term, len(t.parts))
	for i, part := range t.parts {
		parts[i] = x.term(part)
	}
	switch t.form {
	case leaf:
		return x.leaf(t.token)
	case object:
		methods := make([]reduce.Method, len(t.methods))
		for i, m := range t.methods {
			methods[i] = x.method(m)
		}
		return reduce.Object(methods...)
	case function:
		return x.function(t.methods[0])
	case invocation:
		return reduce.Invoke(parts[0], t.token.Text)
	case update:
		return reduce.Update(parts[0], x.method(t.methods[0]))
	case application:
		return reduce.Invoke(reduce.Update(parts[0], reduce.Method{Label: argLabel, Body: parts[1]}), valLabel)
	case conditional:
		return reduce.If(parts[0], parts[1], parts[2])
	}
	return reduce.Operate(t.token.Kind, parts[0], parts[1])
}

func (x expander) leaf(word token) *reduce.Term {
	switch word.Kind {
	case dialect.Number:
		return reduce.Integer(word.Value)
	case dialect.Name:
		return dialect.Names[*reduce.Term](x).Find(word, "name")
	}
	return reduce.Boolean(word.Kind == "true")
}

// under expands a body in which a binder stands for a term.
func (x expander) under(binder string, meaning *reduce.Term, body *term) *reduce.Term {
	defer dialect.Names[*reduce.Term](x).Bind(binder, meaning)()
	return x.term(body)
}

func (x expander) method(m method) reduce.Method {
	self := m.binder.Text
	return reduce.Method{Label: m.label.Text, Self: self, Body: x.under(self, reduce.Variable(self), m.body)}
}

// function is [arg = ς(x) x.arg, val = ς(x) body], with x.arg for the parameter x.
func (x expander) function(m method) *reduce.Term {
	self := m.binder.Text
	argument := reduce.Invoke(reduce.Variable(self), argLabel)
	return reduce.Object(
		reduce.Method{Label: argLabel, Self: self, Body: argument},
		reduce.Method{Label: valLabel, Self: self, Body: x.under(self, argument, m.body)})
}
