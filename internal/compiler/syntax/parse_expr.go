package syntax

import "github.com/omlvm/omlvm/internal/compiler/source"

// precedence orders the infix operators of expressions, loosest first.
type precedence uint8

const (
	precNone precedence = iota
	precAssign
	precTuple
	precOr
	precAnd
	precCompare
	precConcat
	precAttribute
	precCons
	precAdd
	precMultiply
	precPower
	precPrefix
)

func infixPrecedence(k kind) (prec precedence, rightAssociative bool) {
	switch k {
	case tAssign:
		return precAssign, true
	case tComma:
		return precTuple, false
	case tOr, tBarBar:
		return precOr, true
	case tAmp, tAmpAmp:
		return precAnd, true
	case tEqual, tLess, tGreater, tCompareOp:
		return precCompare, false
	case tConcatOp:
		return precConcat, true
	case tLAttr:
		return precAttribute, false
	case tCons:
		return precCons, true
	case tPlus, tPlusDot, tPlusEqual, tMinus, tMinusDot, tAddOp:
		return precAdd, false
	case tStar, tPercent, tMulOp:
		return precMultiply, false
	case tPowerOp:
		return precPower, true
	}
	return precNone, false
}

func (p *parser) startsExpr() bool {
	switch p.tok.kind {
	case tLet, tLetOp, tFun, tFunction, tMatch, tTry, tIf, tWhile, tFor, tAssert, tLazy,
		tMinus, tMinusDot, tPlus, tPlusDot:
		return true
	}
	return p.startsSimpleExpr()
}

// sequence parses e1; e2; ... with an optional final ";".
func (p *parser) sequence() Expr {
	start := p.pos()
	first := p.expr()
	if !p.at(tSemi) {
		return first
	}
	exprs := []Expr{first}
	for p.at(tSemi) {
		semi := p.take()
		if p.at(tPercent) {
			head, outer := p.suffixes(semi), p.descend()
			exprs = append(exprs, p.finishExpr(head, p.sequence()))
			p.ascend(outer)
		} else if next := p.afterSemicolon(); next != nil {
			exprs = append(exprs, next)
		} else {
			break
		}
	}
	if len(exprs) == 1 {
		return first
	}
	return &ExprSequence{Node: Node{Span: p.file.Span(int(start), int(exprs[len(exprs)-1].Pos().End))}, Exprs: exprs}
}

// afterSemicolon parses the next expression of a sequence, or returns nil if it has ended.
func (p *parser) afterSemicolon() Expr {
	if p.objective && p.at(tClass) && p.peek(1) != tType {
		outer := p.descend()
		defer p.ascend(outer)
		item := p.classItem(p.keyword())
		if p.at(tIn) {
			return p.letClass(item)
		}
		p.deferClass(item)
		return nil
	}
	if !p.startsExpr() {
		return nil
	}
	return p.expr()
}

// expr parses an expression without ";".
func (p *parser) expr() Expr { return p.infix(precAssign) }

// infix parses an expression whose operators bind at least as tightly as least.
func (p *parser) infix(least precedence) Expr {
	outer, start := p.descend(), p.pos()
	left := p.operand()
	for {
		prec, rightAssociative := infixPrecedence(p.tok.kind)
		if prec < least {
			p.ascend(outer)
			return left
		}
		switch {
		case prec == precAttribute:
			p.postfixAttributes(left)
		case prec == precTuple:
			elems := []Expr{left}
			for p.accept(tComma) {
				elems = append(elems, p.infix(precTuple+1))
			}
			left = &ExprTuple{Node: p.node(start), Elems: elems}
		case rightAssociative:
			left = p.binary(start, left, prec)
		default:
			p.link()
			left = p.binary(start, left, prec+1)
		}
	}
}

// binary parses an operator and its right operand.
func (p *parser) binary(start int32, left Expr, least precedence) Expr {
	operator := p.takeName()
	right := p.infix(least)
	if operator.Text == "::" {
		pair := &ExprTuple{Node: p.node(start), Elems: []Expr{left, right}}
		return &ExprConstruct{Node: pair.Node, Name: simpleName(operator), Arg: pair}
	}
	return p.call(start, simpleName(operator), left, right)
}

func identExpr(name *LongName) *ExprIdent { return &ExprIdent{Node: Node{Span: name.Span}, Name: name} }

func (p *parser) call(start int32, function *LongName, values ...Expr) Expr {
	args := make([]Argument, len(values))
	for i, value := range values {
		args[i].Value = value
	}
	return &ExprApply{Node: p.node(start), Func: identExpr(function), Args: args}
}

// operand parses what infix operators join. The forms that start with a
// keyword and have no closing one take all that they can to their right.
func (p *parser) operand() Expr {
	switch p.tok.kind {
	case tLet:
		return p.letExpr()
	case tLetOp:
		return p.letOp()
	case tFun:
		return p.funExpr()
	case tFunction:
		head := p.keyword()
		return p.finishExpr(head, &ExprFunction{Keyword: p.spanOf(head.token), Cases: p.cases()})
	case tMatch, tTry:
		return p.matchOrTry()
	case tIf:
		return p.ifExpr()
	case tWhile:
		head := p.keyword()
		return p.finishExpr(head, &ExprWhile{Cond: p.sequence(), Body: p.loopBody()})
	case tFor:
		return p.forExpr()
	case tAssert:
		head := p.keyword()
		return p.finishExpr(head, &ExprAssert{Keyword: p.spanOf(head.token), Cond: p.simpleExpr()})
	case tLazy:
		head := p.keyword()
		return p.finishExpr(head, &ExprLazy{Body: p.simpleExpr()})
	case tObject:
		if !p.is53() {
			return p.objectStandingAlone()
		}
	case tMinus, tMinusDot, tPlus, tPlusDot:
		return p.signed()
	case tClass:
		if p.objective {
			return p.letClass(p.classItem(p.keyword()))
		}
	}
	return p.rowExtensions(p.application())
}

const bareObject = "an object without parentheses in this place"

// objectStandingAlone parses an object of 4.13, which is neither an argument nor sent a message.
func (p *parser) objectStandingAlone() Expr {
	e := p.objectExpr()
	if p.at(tHash) {
		p.need53(e.Pos(), bareObject)
	}
	return e
}

func (p *parser) objectExpr() Expr {
	head := p.keyword()
	return p.finishExpr(head, &ExprObject{Body: p.objectBody(head.token)})
}

// signed parses a unary plus or minus, and folds it into a literal.
func (p *parser) signed() Expr {
	start, sign := p.pos(), p.takeName()
	operand := p.infix(precPrefix)
	literal, ok := operand.(*ExprConstant)
	if ok && (literal.Value.Kind == FloatConstant || literal.Value.Kind < FloatConstant && len(sign.Text) == 1) {
		if sign.Text[0] == '-' {
			literal.Value = literal.Value.negated()
		}
		return finish(p, start, literal)
	}
	sign.Text = "~" + sign.Text
	return p.call(start, simpleName(sign), operand)
}

func (p *parser) application() Expr {
	start, parenthesised := p.pos(), p.at(tBegin) || p.at(tLParen) && p.peek(1) != tRParen && !p.atConsName()
	head := p.postfixed(true)
	if !p.startsArgument() {
		return head
	}
	if !parenthesised && p.startsSimpleExpr() {
		switch constructor := head.(type) {
		case *ExprConstruct:
			constructor.Arg = p.constructorArgument()
			return finish(p, start, head)
		case *ExprVariant:
			constructor.Arg = p.constructorArgument()
			return finish(p, start, head)
		}
	}
	return finish(p, start, &ExprApply{Func: head, Args: p.arguments()})
}

func (p *parser) constructorArgument() Expr {
	arg := p.simpleExpr()
	if p.startsArgument() {
		panic(p.syntaxError("a constructor takes one argument, and this is a second").
			WithHint("Write C (a, b) for several values, or C (f x) for the result of a call."))
	}
	return arg
}

func (p *parser) startsArgument() bool {
	return p.startsSimpleExpr() || p.at(tLabel) || p.at(tOptLabel) || p.at(tTilde) || p.at(tQuestion)
}

func (p *parser) arguments() []Argument {
	var args []Argument
	for p.startsArgument() {
		var arg Argument
		switch arg.Label.Kind = labelKind(p.tok.kind); p.tok.kind {
		case tLabel, tOptLabel:
			arg.Label.Name = p.takeLabel()
			arg.Value = p.simpleExpr()
		case tTilde, tQuestion:
			p.advance()
			arg.Label.Name, arg.Value = p.punnedArgument(arg.Label.Kind)
		default:
			arg.Value = p.simpleExpr()
		}
		args = append(args, arg)
	}
	return args
}

// punnedArgument parses the x of ~x or ?x, or the (x : t) of ~(x : t).
func (p *parser) punnedArgument(kind LabelKind) (label string, value Expr) {
	if kind != Labelled || !p.at(tLParen) {
		name := p.lowerName("a label")
		return name.Text, identExpr(simpleName(name))
	}
	opening := p.take()
	name := p.lowerName("a label")
	if !p.at(tColon) && !p.at(tCoerce) {
		panic(p.expected(`":"`))
	}
	annotation := p.annotation()
	p.close(tRParen, opening)
	span := p.from(opening.start)
	p.need53(span, "an argument written ~(x : t)")
	return name.Text, annotation.apply(span, identExpr(simpleName(name)))
}

func labelKind(k kind) LabelKind {
	switch k {
	case tLabel, tTilde:
		return Labelled
	case tOptLabel, tQuestion:
		return Optional
	}
	return Positional
}

func (p *parser) matchOrTry() Expr {
	head := p.keyword()
	subject := p.sequence()
	p.close(tWith, head.token)
	if head.kind == tTry {
		return p.finishExpr(head, &ExprTry{Body: subject, Cases: p.cases()})
	}
	return p.finishExpr(head, &ExprMatch{Subject: subject, Cases: p.cases()})
}

func (p *parser) cases() []*Case {
	p.accept(tBar)
	return separated(p, tBar, func() *Case {
		c := &Case{Pattern: p.pattern()}
		if p.accept(tWhen) {
			c.Guard = p.sequence()
		}
		if p.expect(tArrow); c.Guard == nil && p.at(tDot) {
			c.Body = &ExprUnreachable{Node: Node{Span: p.spanOf(p.take())}}
		} else {
			c.Body = p.sequence()
		}
		return c
	})
}

func (p *parser) ifExpr() Expr {
	head := p.keyword()
	e := &ExprIf{Cond: p.sequence()}
	p.close(tThen, head.token)
	if e.Then = p.expr(); p.accept(tElse) {
		e.Else = p.expr()
	}
	return p.finishExpr(head, e)
}

func (p *parser) forExpr() Expr {
	head := p.keyword()
	e := &ExprFor{Index: p.pattern()}
	p.expect(tEqual)
	e.From = p.sequence()
	if e.Down = p.accept(tDownto); !e.Down && !p.accept(tTo) {
		panic(p.expected(`"to" or "downto"`))
	}
	e.Limit, e.Body = p.sequence(), p.loopBody()
	return p.finishExpr(head, e)
}

func (p *parser) loopBody() Expr {
	opening := p.expect(tDo)
	body := p.sequence()
	p.close(tDone, opening)
	return body
}

// annotation is ": t", ":> u", both, or neither.
type annotation struct {
	typ, coercion Type
}

func (p *parser) annotation() (a annotation) {
	if p.accept(tColon) {
		a.typ = p.typ()
	}
	if p.accept(tCoerce) {
		a.coercion = p.typ()
	}
	return a
}

func (a annotation) apply(span source.Span, e Expr) Expr {
	switch {
	case a.coercion != nil:
		return &ExprCoerce{Node: Node{Span: span}, Expr: e, From: a.typ, To: a.coercion}
	case a.typ != nil:
		return &ExprConstraint{Node: Node{Span: span}, Expr: e, Type: a.typ}
	}
	return e
}
