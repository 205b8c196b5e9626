package syntax

func (p *parser) moduleExpr() ModuleExpr {
	outer, start := p.descend(), p.pos()
	defer p.ascend(outer)
	p.nest()
	defer p.unnest()
	for m := p.primaryModule(); ; p.link() {
		if p.postfixAttributes(m); !p.at(tLParen) {
			return m
		}
		m = finish(p, start, &ModuleApply{Functor: m, Arg: p.functorArgument()})
	}
}

func (p *parser) functorArgument() ModuleExpr {
	if p.peek(1) != tRParen {
		return p.parenthesisedModule()
	}
	start := p.take().start
	p.advance()
	return &ModuleStruct{Node: p.node(start), Unit: true}
}

func (p *parser) primaryModule() ModuleExpr {
	switch p.tok.kind {
	case tUpper:
		path := p.modulePath()
		return &ModulePath{Node: Node{Span: path.Span}, Name: path}
	case tStruct:
		head := p.plainKeyword()
		m := &ModuleStruct{Items: p.structure()}
		p.close(tEnd, head.token)
		return decorate(p, head, m)
	case tFunctor:
		head := p.functorKeyword()
		return decorate(p, head, p.functor(func() ModuleExpr {
			p.expect(tArrow)
			return p.moduleExpr()
		}))
	case tLParen:
		return p.parenthesisedModule()
	case tLExtension, tQuotedExtension:
		return p.extension()
	case tLBracket:
		if p.objective {
			opening := p.take()
			name := p.typeVarName()
			p.close(tRBracket, opening)
			return finish(p, opening.start, &ModuleScopedVar{Var: name, Body: p.moduleExpr()})
		}
	}
	panic(p.expected("a module"))
}

func (p *parser) functorKeyword() keyword {
	head := p.plainKeyword()
	if !p.at(tLParen) {
		panic(p.expected("a parameter in parentheses"))
	}
	return head
}

func (p *parser) parenthesisedModule() ModuleExpr {
	opening := p.take()
	var m ModuleExpr
	if p.at(tVal) {
		head := p.plainKeyword()
		start, value := p.pos(), p.expr()
		var packages annotation
		if p.accept(tColon) {
			packages.typ = p.packageType()
		}
		if p.accept(tCoerce) {
			packages.coercion = p.packageType()
		}
		m = decorate(p, head, &ModuleUnpack{Expr: packages.apply(p.from(start), value)})
	} else if m = p.moduleExpr(); p.accept(tColon) {
		m = &ModuleConstraint{Module: m, Type: p.moduleType()}
	}
	p.close(tRParen, opening)
	return finish(p, opening.start, m)
}

func (p *parser) functorParam() (param FunctorParam) {
	opening := p.take()
	if !p.at(tRParen) {
		param.Name = p.moduleName()
		p.expect(tColon)
		param.Type = p.moduleType()
	}
	p.close(tRParen, opening)
	return param
}

// functor parses any parameters, then body, and nests them as functors.
func (p *parser) functor(body func() ModuleExpr) ModuleExpr {
	if !p.at(tLParen) {
		return body()
	}
	p.nest()
	defer p.unnest()
	start := p.pos()
	return finish(p, start, &ModuleFunctor{Param: p.functorParam(), Body: p.functor(body)})
}

// moduleBinding parses "params [: type] = module", after a module's name.
func (p *parser) moduleBinding() ModuleExpr {
	return p.functor(func() ModuleExpr {
		start := p.pos()
		if !p.accept(tColon) {
			p.expect(tEqual)
			return p.moduleExpr()
		}
		typ := p.moduleType()
		p.expect(tEqual)
		return finish(p, start, &ModuleConstraint{Type: typ, Module: p.moduleExpr()})
	})
}

// functorType parses any parameters, the separator and a module type.
func (p *parser) functorType(separator kind) ModuleType {
	if !p.at(tLParen) {
		p.expect(separator)
		return p.moduleType()
	}
	p.nest()
	defer p.unnest()
	start := p.pos()
	return finish(p, start, &ModuleTypeFunctor{Param: p.functorParam(), Result: p.functorType(separator)})
}

func (p *parser) moduleType() ModuleType {
	outer, start := p.descend(), p.pos()
	defer p.ascend(outer)
	p.nest()
	defer p.unnest()
	t := p.primaryModuleType()
	for p.postfixAttributes(t); p.at(tWith); p.postfixAttributes(t) {
		p.link()
		with := &ModuleTypeWith{Type: t}
		for len(with.Constraints) == 0 || p.at(tAnd) && (p.peek(1) == tType || p.peek(1) == tModule) {
			p.advance()
			with.Constraints = append(with.Constraints, p.withConstraint())
		}
		t = finish(p, start, with)
	}
	if p.accept(tArrow) {
		param := FunctorParam{Name: Name{Text: "_", Span: t.Pos()}, Type: t}
		return finish(p, start, &ModuleTypeFunctor{Param: param, Result: p.moduleType()})
	}
	return t
}

func (p *parser) primaryModuleType() ModuleType {
	start := p.pos()
	switch p.tok.kind {
	case tSig:
		head, t := p.plainKeyword(), &ModuleTypeSig{}
		if p.objective && p.at(tLParen) {
			t.Self = p.selfType()
		}
		t.Items = p.signature()
		p.close(tEnd, head.token)
		return decorate(p, head, t)
	case tFunctor:
		head := p.functorKeyword()
		return decorate(p, head, p.functorType(tArrow))
	case tModule:
		p.advance()
		p.expect(tType)
		p.expect(tOf)
		attrs := p.attributes(tLAttr, nil)
		return finish(p, start, &ModuleTypeOf{Node: Node{Attrs: attrs}, Module: p.moduleExpr()})
	case tLParen:
		if p.atFunctorParam() {
			p.need53(p.spanOf(p.tok), `a functor's type without the keyword "functor"`)
			return p.functorType(tArrow)
		}
		opening := p.take()
		t := p.moduleType()
		p.close(tRParen, opening)
		return t
	case tLExtension, tQuotedExtension:
		return p.extension()
	case tQuote:
		if p.objective {
			return finish(p, start, &ModuleTypeForall{Vars: p.quantifiedVars(), Body: p.moduleType()})
		}
	}
	return finish(p, start, &ModuleTypePath{Name: p.moduleTypePath()})
}

// atFunctorParam tells "()" and "(X : ..." from a module type in parentheses.
func (p *parser) atFunctorParam() bool {
	next := p.peek(1)
	return next == tRParen || (next == tUpper || next == tUnderscore) && p.peek(2) == tColon
}

func (p *parser) withConstraint() *WithConstraint {
	start, c := p.pos(), &WithConstraint{}
	binder := func() {
		if c.Substitute = p.accept(tAssign); !c.Substitute {
			p.expect(tEqual)
		}
	}
	switch {
	case p.accept(tType):
		decl := &TypeDecl{Params: p.typeParams()}
		c.Name = p.lowerPath("a type name")
		binder()
		decl.Name = Name{Text: c.Name.Name, Span: c.Name.Span}
		decl.Private, decl.Manifest = !c.Substitute && p.accept(tPrivate), p.aliasType()
		decl.Constraints = p.typeConstraints()
		c.Type = finish(p, start, decl)
	case !p.accept(tModule):
		panic(p.expected(`"type" or "module"`))
	case p.accept(tType):
		c.Name = p.moduleTypePath()
		binder()
		c.ModuleType = p.moduleType()
	default:
		c.Name = p.modulePath()
		binder()
		c.Module = p.functorPath()
	}
	return finish(p, start, c)
}
