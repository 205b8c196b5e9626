package syntax

// This file parses the open sums of .oml: [: C e :], with its pattern and its type.

// closeSum consumes ":]". That is not one token, since OCaml has [@attribute:].
func (p *parser) closeSum(opening token) {
	if !p.at(tColon) || p.peek(1) != tRBracket {
		panic(p.expected(`":]"`).WithNote(p.spanOf(opening), `This "[:" has no matching ":]".`))
	}
	p.advance()
	p.advance()
}

func (p *parser) sumConstructor() Name {
	if !p.at(tUpper) {
		panic(p.expected("a constructor"))
	}
	return p.takeName()
}

func (p *parser) sumExpr() Expr {
	opening := p.take()
	e := &ExprSum{Constructor: p.sumConstructor()}
	if !p.startsSimpleExpr() {
		panic(p.expected("the argument of the constructor"))
	}
	e.Arg = p.simpleExpr()
	p.closeSum(opening)
	return e
}

func (p *parser) sumPattern() Pattern {
	opening := p.take()
	pattern := &PatSum{Constructor: p.sumConstructor()}
	if !p.at(tLower) && !p.at(tUnderscore) {
		panic(p.expected(`a variable or "_"`))
	}
	pattern.Arg = p.simplePattern()
	p.closeSum(opening)
	return pattern
}

func (p *parser) sumType() Type {
	opening := p.take()
	t := p.row(tColon, p.sumConstructor)
	t.IsSum = true
	p.closeSum(opening)
	return finish(p, opening.start, t)
}
