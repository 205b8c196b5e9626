package views

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

func (p parser) node(start source.Span, f form, parts ...*expr) *expr {
	return &expr{form: f, parts: parts, span: p.Since(start)}
}

func (p parser) expr() *expr {
	steps := []*expr{p.statement()}
	for p.Accept(";") {
		steps = append(steps, p.statement())
	}
	if len(steps) == 1 {
		return steps[0]
	}
	return p.node(steps[0].span, sequence, steps...)
}

func (p parser) statement() *expr {
	defer p.Deepen()()
	switch start := p.Token.Span; {
	case p.Accept("let"):
		b := p.binding()
		p.Expect("in")
		e := p.node(start, local, p.expr())
		e.binding = b
		return e
	case p.Accept("fun"):
		if !p.At("(") {
			panic(p.Unexpected("a parameter with its type"))
		}
		b := &binding{params: p.params(), span: start}
		p.Expect("->")
		b.body = p.expr()
		return &expr{form: function, binding: b, span: p.Since(start)}
	case p.Accept("if"):
		condition := p.expr()
		p.Expect("then")
		then := p.statement()
		p.Expect("else")
		return p.node(start, conditional, condition, then, p.statement())
	}
	levels := [][]string{{"||"}, {"&&"}, {"=", "<>", "<", ">", "<=", ">="}, {"^"}, {"+", "-"}, {"*", "/", "mod"}}
	e := dialect.Infix(p.Parser, levels, p.application, func(operator token, left, right *expr) *expr {
		return &expr{form: operation, token: operator, parts: []*expr{left, right}, span: left.span.To(right.span)}
	})
	if e.form == selection && e.view.Text != "" && p.Last.Kind == dialect.Name && p.Accept("<-") {
		p.override(e)
	}
	return e
}

// override turns a selection into the replacement of its method.
func (p parser) override(e *expr) {
	p.expectAll("(", "fun")
	e.form, e.binding = override, &binding{}
	annotated := p.Accept("(")
	if e.binding.name = p.Expect(dialect.Name); annotated {
		p.Expect(":")
		e.kind = &typeExpr{token: p.Expect(dialect.TypeVariable)}
		p.Expect(")")
	}
	p.Expect("->")
	e.binding.body = p.expr()
	p.Expect(")")
	e.span = p.Since(e.span)
}

func (p parser) atAtom() bool {
	return p.At(dialect.Number, dialect.String, dialect.Name, dialect.Capitalised, "true", "false", "new", "(")
}

func (p parser) application() *expr {
	defer p.Deepen()()
	if start := p.Token.Span; p.At("-") && p.Following().Kind == dialect.Number {
		p.Take()
		number := p.Take()
		number.Value = -number.Value
		return &expr{token: number, span: p.Since(start)}
	}
	parts := []*expr{p.post()}
	for p.atAtom() {
		p.Deepen()
		parts = append(parts, p.post())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return p.node(parts[0].span, application, parts...)
}

func (p parser) post() *expr {
	defer p.Deepen()()
	start, e := p.Token.Span, p.atom()
	for p.Accept(".") {
		p.Deepen()
		e = &expr{form: selection, parts: []*expr{e}}
		if p.Accept("[") {
			e.view = p.path()
			p.Expect("]")
		}
		e.token = p.Expect(dialect.Name)
		e.span = p.Since(start)
	}
	return e
}

func (p parser) atom() *expr {
	start, e := p.Token.Span, &expr{token: p.Token}
	switch {
	case p.Accept(dialect.Number, dialect.String, "true", "false"):
	case p.At(dialect.Name, dialect.Capitalised):
		e.token = p.path()
	case p.Accept("new"):
		e.form, e.token = creation, p.path()
	case !p.Accept("("):
		panic(p.Unexpected("an expression"))
	case p.Accept(")"):
		e.token = token{Kind: ")", Span: start}
	default:
		inner := p.expr()
		if !p.Accept(":") {
			p.Expect(")")
			return inner
		}
		e.form, e.parts, e.kind = annotation, []*expr{inner}, p.kind()
		p.Expect(")")
	}
	e.span = p.Since(start)
	return e
}
