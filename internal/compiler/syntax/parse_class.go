package syntax

func (p *parser) classHead() ClassHead {
	head := ClassHead{Virtual: p.accept(tVirtual)}
	switch {
	case p.at(tLBracket):
		head.Params = p.typeParamList(tRBracket)
	case p.objective && !p.at(tLower):
		head.Params = p.typeParams()
	}
	head.Name = p.lowerName("a class name")
	return head
}

func (p *parser) classItem(head keyword) *ItemClass {
	return finish(p, head.start, &ItemClass{Decls: group(p, head, func() *ClassDecl {
		return &ClassDecl{ClassHead: p.classHead(), Expr: p.classFunction(p.classDefinition)}
	})})
}

// classDefinition parses "[: type] = class", after any parameters.
func (p *parser) classDefinition() ClassExpr {
	start := p.pos()
	if !p.accept(tColon) {
		p.expect(tEqual)
		return p.classExpr()
	}
	typ := p.classType()
	p.expect(tEqual)
	return finish(p, start, &ClassConstraint{Type: typ, Class: p.classExpr()})
}

// classFunction parses any parameters, then body, and nests them as functions.
func (p *parser) classFunction(body func() ClassExpr) ClassExpr {
	if !p.startsParam() {
		return body()
	}
	outer, start := p.descend(), p.pos()
	defer p.ascend(outer)
	return finish(p, start, &ClassFun{Param: p.param(), Body: p.classFunction(body)})
}

func (p *parser) classExpr() ClassExpr {
	outer, start := p.descend(), p.pos()
	defer p.ascend(outer)
	switch {
	case p.at(tFun):
		head := p.plainKeyword()
		if !p.startsParam() {
			panic(p.expected("a parameter"))
		}
		return decorate(p, head, p.classFunction(func() ClassExpr {
			p.expect(tArrow)
			return p.classExpr()
		}))
	case p.at(tLet) && p.peek(1) == tOpen:
		return finish(p, start, &ClassOpen{Open: p.classOpen(), Body: p.classExpr()})
	case p.at(tLet):
		head := p.plainKeyword()
		item := p.letItem(head)
		p.close(tIn, head.token)
		return finish(p, start, &ClassLet{Rec: item.Rec, Bindings: item.Bindings, Body: p.classExpr()})
	}
	class := p.simpleClass()
	if p.startsArgument() {
		class = finish(p, start, &ClassApply{Class: class, Args: p.arguments()})
	}
	p.postfixAttributes(class)
	return class
}

// classOpen parses "let open M in".
func (p *parser) classOpen() *ItemOpen {
	let := p.take()
	p.advance()
	override, attrs := p.accept(tBang), p.attributes(tLAttr, nil)
	open := openOf(p.modulePath())
	open.Override, open.Attrs = override, attrs
	p.close(tIn, let)
	return open
}

func (p *parser) simpleClass() ClassExpr {
	start := p.pos()
	switch {
	case p.at(tObject):
		head := p.plainKeyword()
		return decorate(p, head, p.objectBody(head.token))
	case p.at(tStruct) && p.objective:
		return p.structBody()
	case p.at(tLExtension) || p.at(tQuotedExtension):
		return p.extension()
	case p.at(tLParen):
		p.nest()
		defer p.unnest()
		opening := p.take()
		class := p.classExpr()
		if p.accept(tColon) {
			class = &ClassConstraint{Class: class, Type: p.classType()}
		}
		p.close(tRParen, opening)
		return finish(p, start, class)
	}
	return finish(p, start, &ClassPath{Args: p.classArgs(), Name: p.lowerPath("a class")})
}

// classArgs parses [t, u], if it is there.
func (p *parser) classArgs() []Type {
	if !p.at(tLBracket) {
		return nil
	}
	opening := p.take()
	args := separated(p, tComma, p.typ)
	p.close(tRBracket, opening)
	return args
}

// objectBody parses the rest of object ... end.
func (p *parser) objectBody(opening token) *ClassBody {
	defer p.nestObject()()
	body := &ClassBody{Self: &PatAny{Node: Node{Span: p.spanOf(opening)}}}
	if start := p.pos(); p.at(tLParen) {
		body.Self = finish(p, start, p.parenthesisedPattern())
	}
	for member := p.member(); member != nil; member = p.member() {
		body.Members = append(body.Members, member)
	}
	p.close(tEnd, opening)
	return finish(p, opening.start, body)
}

// member returns nil if no member starts here.
func (p *parser) member() Member {
	switch p.tok.kind {
	case tLFloatingAttr:
		return p.floatingAttribute()
	case tLItemExtension, tQuotedItemExtension:
		return p.itemExtension()
	case tConstraint:
		return finishItem(p, p.plainKeyword(), p.typeEquation())
	case tInitializer:
		return finishItem(p, p.plainKeyword(), &MemberInitializer{Body: p.sequence()})
	case tInherit:
		head, override := p.memberKeyword()
		member := &MemberInherit{Override: override, Class: p.classExpr()}
		if p.accept(tAs) {
			member.As = p.lowerName("a name for the ancestor")
		}
		return finishItem(p, head, member)
	case tVal:
		return p.variableMember()
	case tMethod:
		return p.methodMember()
	}
	return nil
}

func (p *parser) memberKeyword() (head keyword, override bool) {
	head.token, override = p.take(), p.accept(tBang)
	head.attrs = p.attributes(tLAttr, nil)
	return head, override
}

// modifiers parses "virtual" and one other keyword, in either order.
func (p *parser) modifiers(other kind, override bool) (present, virtual bool) {
	if present = p.accept(other); override && p.at(tVirtual) {
		panic(p.syntaxError("a virtual member cannot override"))
	}
	virtual = p.accept(tVirtual)
	return present || p.accept(other), virtual
}

func (p *parser) variableMember() Member {
	head, override := p.memberKeyword()
	member := &MemberVariable{Override: override}
	member.Mutable, member.Virtual = p.modifiers(tMutable, override)
	if member.Name = p.lowerName("the name of an instance variable"); member.Virtual {
		p.expect(tColon)
		member.Type = p.typ()
	} else {
		member.Init = p.definition()
	}
	return finishItem(p, head, member)
}

func (p *parser) methodMember() Member {
	head, override := p.memberKeyword()
	member := &MemberMethod{Override: override}
	member.Private, member.Virtual = p.modifiers(tPrivate, override)
	switch member.Name = p.lowerName("a method name"); {
	case member.Virtual:
		member.Type = p.methodType()
	case p.accept(tColon):
		member.Type, member.Body = p.polymorphicDefinition(p.equalsExpr)
	default:
		member.Body = p.functionBody(p.definition)
	}
	return finishItem(p, head, member)
}

func (p *parser) methodType() Type {
	p.expect(tColon)
	return p.polyType(p.typ)
}
