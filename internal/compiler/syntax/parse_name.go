package syntax

import "strings"

func simpleName(name Name) *LongName { return &LongName{Name: name.Text, Span: name.Span} }

// qualify makes qualifier.name; the qualifier may be nil.
func qualify(qualifier *LongName, name Name) *LongName {
	if qualifier == nil {
		return simpleName(name)
	}
	return &LongName{Qualifier: qualifier, Name: name.Text, Span: qualifier.Span.To(name.Span)}
}

func (p *parser) takeName() Name {
	t := p.take()
	return Name{Text: p.nameOf(p.textOf(t)), Span: p.spanOf(t)}
}

func (p *parser) lowerName(what string) Name {
	if !p.at(tLower) {
		d := p.expected(what)
		if p.at(tUpper) {
			d.AddHint("This name must start with a lower-case letter.")
		}
		panic(d)
	}
	return p.takeName()
}

func (p *parser) upperName(what string) Name {
	if !p.at(tUpper) {
		d := p.expected(what)
		if p.at(tLower) {
			d.AddHint("This name must start with a capital letter.")
		}
		panic(d)
	}
	return p.takeName()
}

func (p *parser) anyName(what string) Name {
	if !p.at(tLower) && !p.at(tUpper) {
		panic(p.expected(what))
	}
	return p.takeName()
}

// moduleName parses a module's name or "_".
func (p *parser) moduleName() Name {
	if p.at(tUnderscore) {
		return p.takeName()
	}
	return p.upperName("a module name")
}

// markedName parses a quote or a backquote and the name after it.
func (p *parser) markedName(mark kind, what string) Name {
	start := p.expect(mark).start
	return Name{Text: p.anyName(what).Text, Span: p.from(start)}
}

func (p *parser) typeVarName() Name { return p.markedName(tQuote, "the name of a type variable") }

func (p *parser) tagName() Name { return p.markedName(tBackquote, "the name of a variant tag") }

// takeLabel consumes ~name: or ?name: and returns the name.
func (p *parser) takeLabel() string {
	text := p.textOf(p.take())
	return p.nameOf(text[1 : len(text)-1])
}

// atOperatorName reports whether an operator in parentheses starts here.
func (p *parser) atOperatorName() bool {
	return p.at(tLParen) && (p.peek(1) == tDotOp || p.peek(1).isOperator() && p.peek(2) == tRParen)
}

func (p *parser) atValueName() bool { return p.at(tLower) || p.atOperatorName() }

// valueName parses x or (op).
func (p *parser) valueName() Name {
	if !p.atOperatorName() {
		return p.lowerName("a name")
	}
	opening := p.take()
	operator := p.take()
	text := p.textOf(operator)
	if operator.kind == tDotOp {
		bracket := p.tok
		closing := p.indexClosing()
		p.advance()
		several := p.accept(tSemi)
		if several {
			p.expect(tDotDot)
		}
		p.close(closing, bracket)
		text = indexOperator(text+p.textOf(bracket), several, closing)
		if p.accept(tLeftArrow) {
			text += "<-"
		}
	}
	p.close(tRParen, opening)
	return Name{Text: text, Span: p.from(opening.start)}
}

// indexClosing returns the bracket that will close the current one.
func (p *parser) indexClosing() kind {
	switch p.tok.kind {
	case tLParen:
		return tRParen
	case tLBracket:
		return tRBracket
	case tLBrace:
		return tRBrace
	}
	panic(p.expected(`"(", "[" or "{" after the indexing operator`))
}

func indexOperator(opening string, several bool, closing kind) string {
	if several {
		opening += ";.."
	}
	return opening + closing.spelling()
}

// IsOperator reports whether a value of this name is written in parentheses.
func IsOperator(name string) bool {
	return strings.ContainsAny(name, operatorChars+"#") || wordKind(name, false).isOperator()
}

// symbolicConstructor parses (), [], (::), true or false, if one is here.
func (p *parser) symbolicConstructor() (Name, bool) {
	start, text, length := p.pos(), "", 2
	switch {
	case p.at(tTrue) || p.at(tFalse):
		return p.takeName(), true
	case p.at(tLParen) && p.peek(1) == tRParen:
		text = "()"
	case p.at(tLBracket) && p.peek(1) == tRBracket:
		text = "[]"
	case p.atConsName():
		text, length = "::", 3
	default:
		return Name{}, false
	}
	for range length {
		p.advance()
	}
	return Name{Text: text, Span: p.from(start)}, true
}

func (p *parser) atConsName() bool {
	return p.at(tLParen) && p.peek(1) == tCons && p.peek(2) == tRParen
}

func (p *parser) constructorName() Name {
	if name, ok := p.symbolicConstructor(); ok {
		return name
	}
	return p.upperName("a constructor")
}

func (p *parser) constructorPath() *LongName {
	if !p.at(tUpper) {
		return simpleName(p.constructorName())
	}
	path := p.modulePath()
	if p.accept(tDot) {
		return qualify(path, p.constructorName())
	}
	return path
}

// modulePath parses A.B.C, and stops before a dot that no capital follows.
func (p *parser) modulePath() *LongName { return p.path(false) }

// functorPath is modulePath with applications, as in F(A).B.
func (p *parser) functorPath() *LongName { return p.path(true) }

func (p *parser) path(applications bool) *LongName {
	path := simpleName(p.upperName("a module name"))
	for length := 1; length <= MaxNesting; length++ {
		switch {
		case p.at(tDot) && p.peek(1) == tUpper:
			p.advance()
			path = qualify(path, p.takeName())
		case applications && p.at(tLParen):
			p.nest()
			opening := p.take()
			arg := p.functorPath()
			p.close(tRParen, opening)
			p.unnest()
			path = &LongName{Qualifier: path, Arg: arg, Span: p.from(path.Span.Start)}
		default:
			return path
		}
	}
	panic(p.tooDeep())
}

// lowerPath parses x or M.x, for a field or a class.
func (p *parser) lowerPath(what string) *LongName { return p.qualified(false, what) }

// typePath parses t, M.t or F(M).t.
func (p *parser) typePath() *LongName { return p.qualified(true, "a type name") }

func (p *parser) qualified(applications bool, what string) *LongName {
	if !p.at(tUpper) || p.peek(1) != tDot && p.peek(1) != tLParen {
		return simpleName(p.lowerName(what))
	}
	qualifier := p.path(applications)
	p.expect(tDot)
	return qualify(qualifier, p.lowerName(what))
}

// moduleTypePath parses a path whose last name may have either case.
func (p *parser) moduleTypePath() *LongName {
	if !p.at(tUpper) {
		return simpleName(p.lowerName("a module type"))
	}
	path := p.functorPath()
	if path.Arg != nil || p.at(tDot) {
		p.expect(tDot)
		return qualify(path, p.lowerName("a module type"))
	}
	return path
}
