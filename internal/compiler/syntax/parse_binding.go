package syntax

import "strings"

func (p *parser) letExpr() Expr {
	if next := p.peek(1); next != tOpen && next != tModule && next != tException {
		head := p.keyword()
		return p.letIn(head, p.letItem(head))
	}
	let := p.take()
	switch p.tok.kind {
	case tOpen:
		open := &ItemOpen{Node: Node{Span: p.spanOf(p.take())}, Override: p.accept(tBang)}
		head := p.suffixes(let)
		open.Module = p.moduleExpr()
		return p.finishExpr(head, &ExprOpen{Open: finish(p, open.Span.Start, open), Body: p.in(let)})
	case tModule:
		p.advance()
		head := p.suffixes(let)
		return p.finishExpr(head, &ExprLetModule{Name: p.moduleName(), Module: p.moduleBinding(), Body: p.in(let)})
	}
	p.advance()
	head := p.suffixes(let)
	return p.finishExpr(head, &ExprLetException{Constructor: p.constructorDecl(false), Body: p.in(let)})
}

// in parses the body of a let.
func (p *parser) in(let token) Expr {
	p.close(tIn, let)
	return p.sequence()
}

// letItem parses the bindings after a "let".
func (p *parser) letItem(head keyword) *ItemLet {
	if p.at(tNonrec) {
		panic(p.syntaxError(`"nonrec" applies only to types`))
	}
	item := &ItemLet{Rec: p.accept(tRec)}
	item.Bindings = group(p, head, func() *Binding { return p.binding(head.extension != "") })
	return finish(p, head.start, item)
}

// letIn makes an expression of bindings that "in" follows.
func (p *parser) letIn(head keyword, item *ItemLet) Expr {
	head.attrs = nil // they went to the first binding
	return p.finishExpr(head, &ExprLet{Rec: item.Rec, Bindings: item.Bindings, Body: p.in(head.token)})
}

func (p *parser) letOp() Expr {
	let, e := p.tok, &ExprLetOp{}
	for len(e.Bindings) == 0 || p.at(tAndOp) {
		p.link()
		start, operator := p.pos(), p.takeName()
		b := p.binding(true)
		e.Bindings = append(e.Bindings, &OpBinding{Node: p.node(start), Op: operator, Pattern: b.Pattern, Expr: b.Expr})
	}
	e.Body = p.in(let)
	return finish(p, let.start, e)
}

func varPattern(name Name) *PatVar { return &PatVar{Node: Node{Span: name.Span}, Name: name.Text} }

// binding parses one binding. With puns, "x" alone means "x = x".
func (p *parser) binding(puns bool) *Binding {
	start := p.pos()
	if !p.atValueName() {
		return p.patternBinding(start, p.pattern())
	}
	name := p.valueName()
	pattern := varPattern(name)
	switch p.tok.kind {
	case tAs, tBar, tComma, tCons, tLAttr:
		outer := p.descend()
		defer p.ascend(outer)
		return p.patternBinding(start, p.patternOperators(start, pattern, patternAlias))
	case tColon, tCoerce:
		return p.annotatedBinding(pattern)
	}
	if puns && !p.at(tEqual) && !p.startsParam() {
		return &Binding{Pattern: pattern, Expr: identExpr(simpleName(name))}
	}
	return &Binding{Pattern: pattern, Expr: p.functionBody(p.definition)}
}

func (p *parser) patternBinding(start int32, pattern Pattern) *Binding {
	if p.accept(tColon) {
		pattern = finish(p, start, &PatConstraint{Pattern: pattern, Type: p.typ()})
	}
	return &Binding{Pattern: pattern, Expr: p.equalsExpr()}
}

func (p *parser) equalsExpr() Expr {
	p.expect(tEqual)
	return p.sequence()
}

// annotatedBinding parses the rest of "x : t = e" and its variants.
func (p *parser) annotatedBinding(name *PatVar) *Binding {
	var typ Type
	var value Expr
	if p.at(tColon) && (p.peek(1) == tType || p.polyTypeAt(1)) {
		p.advance()
		typ, value = p.polymorphicDefinition(p.equalsExpr)
	} else {
		annotation := p.annotation()
		if typ = annotation.coercion; typ == nil {
			typ = annotation.typ
		}
		value = p.equalsExpr()
		value = annotation.apply(value.Pos(), value)
	}
	return &Binding{Pattern: &PatConstraint{Node: Node{Span: name.Span.To(typ.Pos())}, Pattern: name, Type: typ}, Expr: value}
}

// polymorphicDefinition parses "'a. t = e" or "type a. t = e", after the colon.
func (p *parser) polymorphicDefinition(definition func() Expr) (Type, Expr) {
	start := p.pos()
	if !p.accept(tType) {
		return p.polyType(p.typ), definition()
	}
	names := p.typeNames()
	p.expect(tDot)
	typ := p.typ()
	scheme := &TypePoly{Node: p.node(start), Vars: names, Body: quantify(names, typ)}
	value := definition()
	return scheme, abstractOver(names, &ExprConstraint{Node: Node{Span: value.Pos()}, Expr: value, Type: typ})
}

// typeNames parses the names after "type" in a binder.
func (p *parser) typeNames() []Name {
	names := []Name{p.lowerName("a type name")}
	for p.at(tLower) {
		if names = append(names, p.takeName()); len(names) > MaxNesting {
			panic(p.tooDeep())
		}
	}
	return names
}

func abstractOver(names []Name, body Expr) Expr {
	for i := len(names) - 1; i >= 0; i-- {
		body = &ExprNewType{Node: Node{Span: names[i].Span.To(body.Pos())}, Name: names[i], Body: body}
	}
	return body
}

// definition parses "[: t] = e", after any parameters.
func (p *parser) definition() Expr {
	annotation := p.annotation()
	value := p.equalsExpr()
	return annotation.apply(value.Pos(), value)
}

// functionBody parses any parameters, then rest, and nests them as functions.
func (p *parser) functionBody(rest func() Expr) Expr {
	e, _ := p.parametersThen(rest)
	return e
}

// parametersThen is functionBody, and also reports whether it met a parameter or a bare "function".
func (p *parser) parametersThen(rest func() Expr) (e Expr, takesArgument bool) {
	if !p.startsParam() {
		e = rest()
		return e, isBareFunction(e)
	}
	outer, start := p.descend(), p.pos()
	defer p.ascend(outer)
	if p.atTypeBinder() {
		names := p.typeBinder()
		body, takesArgument := p.parametersThen(rest)
		for range names {
			p.link()
		}
		return finish(p, start, abstractOver(names, body)), takesArgument
	}
	f := &ExprFun{Param: p.param()}
	f.Body, f.Continues = p.parametersThen(rest)
	return finish(p, start, f), true
}

// isBareFunction reports whether the body of a function is "function cases" with nothing around it.
func isBareFunction(body Expr) bool {
	if !strings.HasPrefix(body.Pos().Text(), "function") {
		return false
	}
	// An annotation before the "=" or the "->" has the span of what it annotates.
	switch annotated := body.(type) {
	case *ExprConstraint:
		body = annotated.Expr
	case *ExprCoerce:
		body = annotated.Expr
	}
	_, isFunction := body.(*ExprFunction)
	return isFunction
}

func (p *parser) atTypeBinder() bool { return p.at(tLParen) && p.peek(1) == tType }

// typeBinder parses (type a b).
func (p *parser) typeBinder() []Name {
	opening := p.take()
	p.advance()
	names := p.typeNames()
	p.close(tRParen, opening)
	return names
}

func (p *parser) funExpr() Expr {
	head := p.keyword()
	if !p.startsParam() {
		panic(p.expected("a parameter"))
	}
	return p.finishExpr(head, p.functionBody(func() Expr {
		var result annotation
		if p.accept(tColon) {
			result.typ = p.appliedType()
		}
		p.expect(tArrow)
		body := p.sequence()
		return result.apply(body.Pos(), body)
	}))
}

func (p *parser) startsParam() bool {
	return labelKind(p.tok.kind) != Positional || p.startsSimplePattern()
}

func (p *parser) param() Param {
	start := p.pos()
	param := Param{Label: Label{Kind: labelKind(p.tok.kind)}}
	switch p.tok.kind {
	case tLabel:
		param.Label.Name, param.Pattern = p.takeLabel(), p.simplePattern()
	case tOptLabel:
		if param.Label.Name = p.takeLabel(); p.at(tLParen) {
			p.parenthesisedParam(&param, p.take(), p.pattern())
		} else if p.at(tLower) || p.at(tUnderscore) {
			param.Pattern = p.simplePattern()
		} else {
			panic(p.expected("a variable, or a pattern in parentheses"))
		}
	case tTilde, tQuestion:
		p.advance()
		opening := p.tok
		enclosed := p.accept(tLParen)
		name := p.lowerName("a label")
		if param.Label.Name, param.Pattern = name.Text, varPattern(name); enclosed {
			p.parenthesisedParam(&param, opening, param.Pattern)
		}
	default:
		param.Pattern = p.simplePattern()
	}
	param.Span = p.from(start)
	return param
}

// parenthesisedParam parses "[: t] [= default])" after a labelled pattern.
func (p *parser) parenthesisedParam(param *Param, opening token, pattern Pattern) {
	if param.Pattern = pattern; p.accept(tColon) {
		param.Pattern = finish(p, pattern.Pos().Start, &PatConstraint{Pattern: pattern, Type: p.typ()})
	}
	if param.Label.Kind == Optional && p.accept(tEqual) {
		param.Default = p.sequence()
	}
	p.close(tRParen, opening)
}
