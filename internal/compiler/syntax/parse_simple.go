package syntax

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

func (p *parser) startsSimpleExpr() bool {
	switch p.tok.kind {
	case tLower, tUpper, tInt, tFloat, tChar, tString, tTrue, tFalse, tBackquote, tLParen, tLBracket, tLArray,
		tLBrace, tLOverride, tLRow, tLSum, tBegin, tNew, tObject, tBang, tPrefixOp, tLExtension, tQuotedExtension:
		return true
	}
	return false
}

// simpleExpr parses what can be an argument.
func (p *parser) simpleExpr() Expr { return p.postfixed(false) }

// postfixed parses a primary expression with the selections and sends after
// it and, if assignable, a final "<- value".
func (p *parser) postfixed(assignable bool) Expr {
	outer, start := p.descend(), p.pos()
	defer p.ascend(outer)
	if assignable && p.at(tLower) && p.peek(1) == tLeftArrow {
		name := p.takeName()
		p.advance()
		return finish(p, start, &ExprSetVariable{Name: name, Value: p.expr()})
	}
	for e := p.selections(start, p.primary(), assignable); ; e = p.selections(start, e, assignable) {
		switch p.tok.kind {
		case tHash:
			p.advance()
			e = finish(p, start, &ExprSend{Object: e, Method: p.lowerName("a method name")})
		case tHashOp:
			operator := simpleName(p.takeName())
			e = p.call(start, operator, e, p.selections(p.pos(), p.primary(), false))
		default:
			return e
		}
		p.link()
	}
}

// selections parses fields and indices.
func (p *parser) selections(start int32, e Expr, assignable bool) Expr {
	for p.at(tDot) || p.at(tDotOp) {
		p.link()
		e = p.selection(start, e, assignable)
	}
	return e
}

func (p *parser) selection(start int32, e Expr, assignable bool) Expr {
	if p.objective && p.textOf(p.tok) == ".:" && p.peek(1) == tLower {
		p.advance()
		return finish(p, start, &ExprRowField{Record: e, Label: p.takeName()})
	}
	var module *LongName
	if p.accept(tDot) {
		if p.at(tLParen) || p.at(tLBracket) || p.at(tLBrace) {
			return p.builtinIndex(start, e, assignable)
		}
		if p.at(tUpper) {
			module = p.modulePath()
		}
		if module == nil || !p.at(tDotOp) {
			if module != nil {
				p.expect(tDot)
			}
			field := qualify(module, p.lowerName("a field name"))
			if assignable && p.accept(tLeftArrow) {
				return finish(p, start, &ExprSetField{Record: e, Field: field, Value: p.expr()})
			}
			return &ExprField{Node: p.node(start), Record: e, Field: field}
		}
	}
	return p.userIndex(start, e, module, assignable)
}

// builtinIndex parses the rest of a.(i), s.[i] or b.{i, j}.
func (p *parser) builtinIndex(start int32, e Expr, assignable bool) Expr {
	p.nest()
	closing, opening := p.indexClosing(), p.take()
	index := p.sequence()
	p.close(closing, opening)
	p.unnest()
	path, args := []string{"Array", "get"}, []Expr{e, index}
	switch closing {
	case tRBracket:
		path[0] = "String"
	case tRBrace:
		path = []string{"Bigarray", "Array1", "get"}
		if tuple, ok := index.(*ExprTuple); ok && len(tuple.Elems) <= 3 {
			path[1], args = fmt.Sprint("Array", len(tuple.Elems)), append(args[:1], tuple.Elems...)
		} else if ok {
			path[1], args[1] = "Genarray", &ExprArray{Node: tuple.Node, Elems: tuple.Elems}
		}
	}
	span := p.from(start)
	if assignable && p.accept(tLeftArrow) {
		path[len(path)-1], args = "set", append(args, p.expr())
	}
	var function *LongName
	for _, name := range path {
		function = qualify(function, Name{Text: name, Span: span})
	}
	return p.call(start, function, args...)
}

// userIndex parses the rest of a.%(i) or a.M.%(i; j).
func (p *parser) userIndex(start int32, e Expr, module *LongName, assignable bool) Expr {
	p.nest()
	operator := p.takeName()
	closing, opening := p.indexClosing(), p.take()
	if p.at(closing) {
		panic(p.expected("an index"))
	}
	indices := listUntil(p, closing, opening, p.expr)
	p.unnest()
	operator.Text = indexOperator(operator.Text+p.textOf(opening), len(indices) > 1, closing)
	args := []Expr{e, indices[0]}
	if len(indices) > 1 {
		args[1] = &ExprArray{Node: p.node(opening.start), Elems: indices}
	}
	if assignable && p.accept(tLeftArrow) {
		operator.Text, args = operator.Text+"<-", append(args, p.expr())
	}
	return p.call(start, qualify(module, operator), args...)
}

func (p *parser) constant() Constant {
	index := p.take().literal
	return p.literals[index]
}

func (p *parser) primary() Expr {
	start := p.pos()
	switch p.tok.kind {
	case tLower:
		return identExpr(simpleName(p.takeName()))
	case tUpper:
		return p.qualifiedExpr()
	case tInt, tFloat, tChar, tString:
		return finish(p, start, &ExprConstant{Value: p.constant()})
	case tBackquote:
		return finish(p, start, &ExprVariant{Tag: p.tagName().Text})
	case tLExtension, tQuotedExtension:
		return p.extension()
	case tObject:
		p.need53(p.spanOf(p.tok), bareObject)
		return p.objectExpr()
	}
	if name, ok := p.symbolicConstructor(); ok {
		return &ExprConstruct{Node: p.node(start), Name: simpleName(name)}
	}
	if p.atOperatorName() {
		return identExpr(simpleName(p.valueName()))
	}
	p.nest()
	defer p.unnest()
	return finish(p, start, p.enclosed())
}

// enclosed parses the primary expressions that hold others. The caller sets the span.
func (p *parser) enclosed() Expr {
	switch p.tok.kind {
	case tBang, tPrefixOp:
		return p.call(p.pos(), simpleName(p.takeName()), p.primary())
	case tLParen:
		return p.parenthesised()
	case tBegin:
		return p.block()
	case tLBracket:
		return &ExprList{Elems: listUntil(p, tRBracket, p.take(), p.expr)}
	case tLArray:
		return &ExprArray{Elems: listUntil(p, tRArray, p.take(), p.expr)}
	case tLBrace:
		return p.record()
	case tLOverride:
		return &ExprOverride{Fields: listUntil(p, tROverride, p.take(), p.overriddenVariable)}
	case tLRow:
		return &ExprRowRecord{Fields: p.rowFields(tRRow)}
	case tLSum:
		return p.sumExpr()
	case tNew:
		return p.newExpr()
	}
	panic(p.expected("an expression"))
}

// qualifiedExpr parses a constructor, M.x, or a local open such as M.(e).
func (p *parser) qualifiedExpr() Expr {
	start, path := p.pos(), p.modulePath()
	switch {
	case !p.accept(tDot):
		return &ExprConstruct{Node: p.node(start), Name: path}
	case p.atValueName():
		return identExpr(qualify(path, p.valueName()))
	case p.atConsName():
		return finish(p, start, &ExprConstruct{Name: qualify(path, p.constructorName())})
	case p.at(tLParen), p.at(tLBracket), p.at(tLArray), p.at(tLBrace), p.at(tLOverride):
		return finish(p, start, &ExprOpen{Open: openOf(path), Body: p.primary()})
	}
	panic(p.expected("a name after the dot"))
}

func openOf(path *LongName) *ItemOpen {
	node := Node{Span: path.Span}
	return &ItemOpen{Node: node, Module: &ModulePath{Node: node, Name: path}}
}

func (p *parser) parenthesised() Expr {
	opening := p.take()
	if p.at(tModule) {
		head := p.keyword()
		e := Expr(&ExprPack{Module: p.moduleExpr()})
		if p.accept(tColon) {
			e = &ExprConstraint{Expr: finish(p, opening.start, e), Type: p.packageType()}
		}
		p.close(tRParen, opening)
		return p.finishExpr(head, e)
	}
	e := p.sequence()
	annotation := p.annotation()
	p.close(tRParen, opening)
	return annotation.apply(source.Span{}, e)
}

func (p *parser) block() Expr {
	head := p.keyword()
	if p.accept(tEnd) {
		return p.finishExpr(head, &ExprConstruct{Name: &LongName{Name: "()", Span: p.from(head.start)}})
	}
	e := p.sequence()
	p.close(tEnd, head.token)
	if assertion, ok := e.(*ExprAssert); ok {
		assertion.Keyword = p.spanOf(head.token) // OCaml reports its failure at the "begin"
	}
	return p.finishExpr(head, e)
}

func (p *parser) record() Expr {
	opening, e := p.take(), &ExprRecord{}
	if !p.atRecordField() {
		if p.at(tRBrace) {
			panic(p.expected("a field"))
		}
		e.From = p.simpleExpr()
		p.expect(tWith)
	}
	if p.at(tRBrace) {
		panic(p.expected("a field"))
	}
	e.Fields = listUntil(p, tRBrace, opening, p.recordField)
	return e
}

// atRecordField tells a first field from the expression before "with".
func (p *parser) atRecordField() bool {
	k, n := p.tok.kind, 0
	for k == tUpper && p.peek(n+1) == tDot {
		n += 2
		k = p.peek(n)
	}
	if k != tLower {
		return false
	}
	after := p.peek(n + 1)
	return after == tEqual || after == tSemi || after == tRBrace || after == tColon || after == tCoerce
}

func (p *parser) recordField() FieldExpr {
	field := p.lowerPath("a field name")
	annotation := p.annotation()
	var value Expr
	if p.accept(tEqual) {
		value = p.expr()
	} else {
		value = identExpr(&LongName{Name: field.Name, Span: field.Span})
	}
	return FieldExpr{Field: field, Value: annotation.apply(p.from(field.Span.Start), value)}
}

func (p *parser) overriddenVariable() NamedExpr {
	name := p.lowerName("an instance variable")
	if p.accept(tEqual) {
		return NamedExpr{Name: name, Value: p.expr()}
	}
	return NamedExpr{Name: name, Value: identExpr(simpleName(name))}
}

func (p *parser) newExpr() Expr {
	head := p.keyword()
	if p.objective {
		if e := p.objectiveNew(); e != nil {
			return p.finishExpr(head, e)
		}
	}
	return p.finishExpr(head, &ExprNew{Class: p.lowerPath("a class name")})
}
