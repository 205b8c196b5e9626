package syntax

// patternLevel orders the operators of patterns, loosest first.
type patternLevel uint8

const (
	patternAlias patternLevel = iota
	patternOr
	patternTuple
	patternAttribute
	patternCons
	patternApplied
)

func (p *parser) pattern() Pattern { return p.patternFrom(patternAlias) }

// patternFrom parses a pattern whose operators bind at least as tightly as least.
func (p *parser) patternFrom(least patternLevel) Pattern {
	outer := p.descend()
	defer p.ascend(outer)
	start := p.pos()
	return p.patternOperators(start, p.appliedPattern(), least)
}

func (p *parser) patternOperators(start int32, left Pattern, least patternLevel) Pattern {
	for {
		switch {
		case p.at(tAs) && least <= patternAlias:
			p.link()
			p.advance()
			left = finish(p, start, &PatAlias{Pattern: left, Name: p.valueName()})
		case p.at(tBar) && least <= patternOr:
			p.link()
			p.advance()
			left = finish(p, start, &PatOr{Left: left, Right: p.patternFrom(patternTuple)})
		case p.at(tComma) && least <= patternTuple:
			elems := []Pattern{left}
			for p.accept(tComma) {
				elems = append(elems, p.patternFrom(patternAttribute))
			}
			left = &PatTuple{Node: p.node(start), Elems: elems}
		case p.at(tLAttr) && least <= patternAttribute:
			p.postfixAttributes(left)
		case p.at(tCons) && least <= patternCons:
			cons := simpleName(p.takeName())
			pair := finish(p, start, &PatTuple{Elems: []Pattern{left, p.patternFrom(patternCons)}})
			left = &PatConstruct{Node: pair.Node, Name: cons, Arg: pair}
		default:
			return left
		}
	}
}

// appliedPattern parses a simple pattern, or a constructor or keyword with its argument.
func (p *parser) appliedPattern() Pattern {
	switch p.tok.kind {
	case tLazy:
		head := p.keyword()
		return p.finishPattern(head, &PatLazy{Pattern: p.simplePattern()})
	case tEffect:
		return p.effectPattern()
	case tException:
		head := p.keyword()
		return p.finishPattern(head, &PatException{Pattern: p.patternFrom(patternApplied)})
	}
	start, parenthesised := p.pos(), p.at(tLParen) && p.peek(1) != tRParen && !p.atConsName()
	head := p.simplePattern()
	if parenthesised || !p.startsSimplePattern() && !p.at(tLazy) && !p.at(tException) {
		return head
	}
	switch constructor := head.(type) {
	case *PatConstruct:
		if p.atTypeBinder() {
			constructor.Existentials, constructor.Arg = p.typeBinder(), p.simplePattern()
		} else {
			constructor.Arg = p.patternFrom(patternApplied)
		}
	case *PatVariant:
		constructor.Arg = p.patternFrom(patternApplied)
	}
	return finish(p, start, head)
}

func (p *parser) startsSimplePattern() bool {
	switch p.tok.kind {
	case tLower, tUpper, tUnderscore, tInt, tFloat, tChar, tString, tMinus, tPlus, tTrue, tFalse, tBackquote,
		tHash, tLParen, tLBracket, tLArray, tLSum, tLBrace, tLExtension, tQuotedExtension:
		return true
	}
	return false
}

func (p *parser) simplePattern() Pattern {
	start := p.pos()
	switch p.tok.kind {
	case tLower:
		return varPattern(p.takeName())
	case tUnderscore:
		return &PatAny{Node: Node{Span: p.spanOf(p.take())}}
	case tUpper:
		return p.qualifiedPattern()
	case tInt, tFloat, tChar, tString, tMinus, tPlus:
		value := p.signedConstant()
		if p.accept(tDotDot) {
			return finish(p, start, &PatRange{Low: value, High: p.signedConstant()})
		}
		return &PatConstant{Node: p.node(start), Value: value}
	case tBackquote:
		return finish(p, start, &PatVariant{Tag: p.tagName().Text})
	case tHash:
		p.advance()
		return finish(p, start, &PatType{Name: p.typePath()})
	case tLExtension, tQuotedExtension:
		return p.extension()
	}
	if name, ok := p.symbolicConstructor(); ok {
		return &PatConstruct{Node: p.node(start), Name: simpleName(name)}
	}
	if p.atOperatorName() {
		return varPattern(p.valueName())
	}
	p.nest()
	defer p.unnest()
	return finish(p, start, p.enclosedPattern())
}

func (p *parser) signedConstant() Constant {
	negative := p.accept(tMinus)
	signed := negative || p.accept(tPlus)
	if !p.at(tInt) && !p.at(tFloat) && (signed || !p.at(tChar) && !p.at(tString)) {
		panic(p.expected("a constant"))
	}
	if negative {
		return p.constant().negated()
	}
	return p.constant()
}

// qualifiedPattern parses a constructor or a local open.
func (p *parser) qualifiedPattern() Pattern {
	start, path := p.pos(), p.modulePath()
	switch {
	case !p.accept(tDot):
		return &PatConstruct{Node: p.node(start), Name: path}
	case p.atConsName():
		return finish(p, start, &PatConstruct{Name: qualify(path, p.constructorName())})
	case p.at(tLParen), p.at(tLBracket), p.at(tLArray), p.at(tLBrace):
		return finish(p, start, &PatOpen{Module: path, Pattern: p.simplePattern()})
	}
	panic(p.expected("a constructor after the dot"))
}

// enclosedPattern parses a pattern in brackets. The caller sets the span.
func (p *parser) enclosedPattern() Pattern {
	switch p.tok.kind {
	case tLBracket:
		return &PatList{Elems: listUntil(p, tRBracket, p.take(), p.pattern)}
	case tLArray:
		return &PatArray{Elems: listUntil(p, tRArray, p.take(), p.pattern)}
	case tLBrace:
		return p.recordPattern()
	case tLSum:
		return p.sumPattern()
	case tLParen:
		return p.parenthesisedPattern()
	}
	panic(p.expected("a pattern"))
}

func (p *parser) parenthesisedPattern() Pattern {
	opening := p.take()
	if p.at(tModule) {
		head := p.keyword()
		pattern := Pattern(finish(p, opening.start, &PatUnpack{Name: p.moduleName()}))
		if p.accept(tColon) {
			pattern = &PatConstraint{Pattern: pattern, Type: p.packageType()}
		}
		p.close(tRParen, opening)
		return p.finishPattern(head, pattern)
	}
	pattern := p.pattern()
	if p.accept(tColon) {
		pattern = &PatConstraint{Pattern: pattern, Type: p.typ()}
	}
	p.close(tRParen, opening)
	return pattern
}

func (p *parser) recordPattern() Pattern {
	opening, record := p.take(), &PatRecord{}
	for {
		record.Fields = append(record.Fields, p.fieldPattern())
		if !p.accept(tSemi) || p.at(tRBrace) {
			break
		}
		if record.Open = p.accept(tUnderscore); record.Open {
			p.accept(tSemi)
			break
		}
	}
	p.close(tRBrace, opening)
	return record
}

func (p *parser) fieldPattern() FieldPattern {
	field := p.lowerPath("a field name")
	var typ Type
	if p.accept(tColon) {
		typ = p.typ()
	}
	pattern := Pattern(varPattern(Name{Text: field.Name, Span: field.Span}))
	if p.accept(tEqual) {
		pattern = p.pattern()
	}
	if typ != nil {
		pattern = &PatConstraint{Node: p.node(field.Span.Start), Pattern: pattern, Type: typ}
	}
	return FieldPattern{Field: field, Pattern: pattern}
}
