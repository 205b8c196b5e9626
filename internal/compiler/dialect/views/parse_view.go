package views

// This file parses the base calculus of section 5.2.
//
// Its words "with", "as", "pack" and "open" are not reserved: each is a name wherever a value
// of that name is in scope. So the parser follows the scopes of values.

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// scope starts a scope of values, which the result ends.
func (p *parser) scope() (end func()) {
	outer := len(p.unbinders)
	return func() {
		for len(p.unbinders) > outer {
			last := len(p.unbinders) - 1
			p.unbinders[last]()
			p.unbinders = p.unbinders[:last]
		}
	}
}

// bind adds a value to the present scope.
func (p *parser) bind(name token) {
	p.unbinders = append(p.unbinders, p.values.Bind(name.Text, true))
}

// atWord reports whether the next token is a word of the base calculus, and not a value of that name.
func (p *parser) atWord(word string) bool {
	return p.At(dialect.Name) && p.Token.Text == word && !p.values[word]
}

// viewDeclaration parses what follows "view".
func (p *parser) viewDeclaration() *viewDecl {
	name := p.Expect(dialect.Name)
	p.Expect("=")
	return &viewDecl{name: name, kind: p.kind()}
}

// localDeclaration parses the scope of a view or a class.
func (p *parser) localDeclaration(start source.Span, declaration item) *expr {
	p.Expect("in")
	e := p.node(start, localDeclaration, p.expr())
	e.declaration = declaration
	return e
}

// pack ::= "pack" post "hiding" path {"," path} ":" type
func (p *parser) pack() *expr {
	start := p.Take().Span
	e := &expr{form: packing, parts: []*expr{p.post()}}
	if !p.At(dialect.Name) || p.Token.Text != "hiding" {
		panic(p.Unexpected(`"hiding"`))
	}
	p.Take()
	e.hidden = p.paths()
	p.Expect(":")
	e.kind = p.kind()
	e.span = p.Since(start)
	return e
}

// open ::= "open" lid "," lid "=" expr "in" expr
func (p *parser) open() *expr {
	defer p.scope()()
	start := p.Take().Span
	e := &expr{form: opening, view: p.Expect(dialect.Name)}
	p.Expect(",")
	e.token = p.Expect(dialect.Name)
	p.Expect("=")
	opened := p.expr()
	p.Expect("in")
	p.bind(e.token)
	e.parts = []*expr{opened, p.expr()}
	e.span = p.Since(start)
	return e
}

// extension ::= "+" "{" ["(" tvar ")"] lid ":" type "}"
func (p *parser) extension() *expr {
	p.expectAll("+", "{")
	e := &expr{form: extension}
	if p.Accept("(") {
		e.selfType = p.Expect(dialect.TypeVariable)
		p.Expect(")")
	}
	added := p.typed()
	e.token = added.name
	e.kind = added.kind
	p.Expect("}")
	return e
}

// restriction ::= "\" "{" lid "}"
func (p *parser) restriction() *expr {
	p.expectAll(`\`, "{")
	e := &expr{form: restriction, token: p.Expect(dialect.Name)}
	p.Expect("}")
	return e
}

// capture ::= "with" path
func (p *parser) capture() *expr {
	p.Take()
	view := p.path()
	p.captured[view.Text[strings.IndexByte(view.Text, '.')+1:]] = true
	return &expr{form: capture, view: view}
}
