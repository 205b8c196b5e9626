package views

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

func (p *parser) node(start source.Span, f form, parts ...*expr) *expr {
	return &expr{form: f, parts: parts, span: p.Since(start)}
}

func (p *parser) expr() *expr {
	steps := []*expr{p.statement()}
	for p.Accept(";") {
		steps = append(steps, p.statement())
	}
	if len(steps) == 1 {
		return steps[0]
	}
	return p.node(steps[0].span, sequence, steps...)
}

func (p *parser) statement() *expr {
	defer p.Deepen()()
	defer p.scope()()
	switch start := p.Token.Span; {
	case p.Accept("view"):
		return p.localDeclaration(start, p.viewDeclaration())
	case p.Accept("class"):
		return p.localDeclaration(start, p.class())
	case p.atWord("pack"):
		return p.pack()
	case p.atWord("open"):
		return p.open()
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
	e := dialect.Infix(p.Parser, dialect.OperatorLevels(), p.application, func(operator token, left, right *expr) *expr {
		return &expr{form: operation, token: operator, parts: []*expr{left, right}, span: left.span.To(right.span)}
	})
	isRedefinable := (e.form == selection || e.form == viewSelection) && p.Last.Kind == dialect.Name
	if isRedefinable && p.Accept("<-") {
		p.redefinition(e)
	}
	return e
}

// redefinition turns a selection into the replacement of its method.
func (p *parser) redefinition(e *expr) {
	if e.form == viewSelection {
		e.form = viewRedefinition
	} else {
		e.form = redefinition
	}
	p.expectAll("(", "fun")
	annotated := p.Accept("(")
	e.binding = &binding{name: p.Expect(dialect.Name)}
	if annotated {
		p.Expect(":")
		e.selfType = p.Expect(dialect.TypeVariable)
		p.Expect(")")
	}
	p.bind(e.binding.name)
	p.Expect("->")
	e.binding.body = p.expr()
	p.Expect(")")
	e.span = p.Since(e.span)
}

func (p *parser) atAtom() bool {
	return p.At(dialect.Number, dialect.String, dialect.Name, dialect.Capitalised, "true", "false", "new", "(", "[")
}

func (p *parser) application() *expr {
	defer p.Deepen()()
	number, isNegative := p.NegativeNumber()
	if isNegative {
		return &expr{token: number, span: number.Span}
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

func (p *parser) post() *expr {
	defer p.Deepen()()
	start, e := p.Token.Span, p.atom()
	for suffixed := p.suffix(); suffixed != nil; suffixed = p.suffix() {
		p.Deepen()
		suffixed.parts = []*expr{e}
		suffixed.span = p.Since(start)
		e = suffixed
	}
	return e
}

// suffix parses a postfix operation but for its operand, or returns nil if none comes next.
func (p *parser) suffix() *expr {
	switch {
	case p.Accept("."):
		e := &expr{form: selection}
		if p.Accept("[") {
			e.form = viewSelection
			e.view = p.path()
			p.Expect("]")
		}
		e.token = p.Expect(dialect.Name)
		return e
	case p.At("+") && p.Following().Kind == "{":
		return p.extension()
	case p.At(`\`):
		return p.restriction()
	case p.atWord("with"):
		return p.capture()
	case p.atWord("as"):
		p.Take()
		return &expr{form: replacement, view: p.path()}
	}
	return nil
}

func (p *parser) atom() *expr {
	start, e := p.Token.Span, &expr{token: p.Token}
	switch {
	case p.Accept(dialect.Number, dialect.String, "true", "false"):
	case p.At(dialect.Name, dialect.Capitalised):
		e.token = p.path()
	case p.Accept("new"):
		e.form, e.token = creation, p.path()
	case p.Accept("["):
		p.Expect("]")
		e.form = emptyPrototype
	case !p.Accept("("):
		panic(p.Unexpected("an expression"))
	case p.Accept(")"):
		e.token = token{Kind: dialect.UnitLiteral, Span: start}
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
