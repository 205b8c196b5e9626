package syntax

func (p *parser) classTypeItem(head keyword) *ItemClassType {
	return finish(p, head.start, &ItemClassType{Decls: p.classTypeDecls(head, tEqual, p.classBodyType)})
}

func (p *parser) classTypeDecls(head keyword, separator kind, typ func() ClassType) []*ClassTypeDecl {
	return group(p, head, func() *ClassTypeDecl {
		decl := &ClassTypeDecl{ClassHead: p.classHead()}
		p.expect(separator)
		decl.Type = typ()
		return decl
	})
}

// classType parses the type of a class, parameters included.
func (p *parser) classType() ClassType {
	if !p.startsType() || p.at(tLBracket) && !p.atVariantType() {
		return p.classBodyType()
	}
	outer, start := p.descend(), p.pos()
	defer p.ascend(outer)
	label, param := p.arrowLabel(), p.tupleType()
	if label.Kind == Positional && !p.at(tArrow) {
		if extension, ok := param.(*Extension); ok {
			p.postfixAttributes(extension)
			return extension
		}
		if name, ok := param.(*TypeConstr); ok && name.Args == nil {
			path := &ClassTypePath{Node: name.Node, Name: name.Name}
			p.postfixAttributes(path)
			return path
		}
	}
	p.expect(tArrow)
	return finish(p, start, &ClassTypeArrow{Label: label, Param: param, Result: p.classType()})
}

// atVariantType tells a variant type from the type arguments of a class, at a
// "[": only the first has a tag or a "|" outside inner brackets.
func (p *parser) atVariantType() bool {
	for n, depth := 1, 1; depth > 0; n++ {
		switch p.peek(n) {
		case tLBracket, tLSum, tLAtLeast, tLAtMost, tLAttr, tLExtension:
			depth++
		case tRBracket:
			depth--
		case tBar, tBackquote:
			if depth == 1 {
				return true
			}
		case tEOF:
			return false
		}
	}
	return false
}

// classBodyType parses a class type without parameters.
func (p *parser) classBodyType() ClassType {
	p.nest()
	defer p.unnest()
	var t ClassType
	switch start := p.pos(); {
	case p.at(tObject) || p.at(tSig) && p.objective:
		t = p.classSignature()
	case p.at(tLet) && p.peek(1) == tOpen:
		t = finish(p, start, &ClassTypeOpen{Open: p.classOpen(), Body: p.classBodyType()})
	case p.at(tLExtension) || p.at(tQuotedExtension):
		t = p.extension()
	default:
		t = finish(p, start, &ClassTypePath{Args: p.classArgs(), Name: p.qualified(true, "a class type")})
	}
	p.postfixAttributes(t)
	return t
}

func (p *parser) classSignature() ClassType {
	head := p.plainKeyword()
	t := &ClassSignature{Sig: head.kind == tSig, Self: &TypeAny{Node: Node{Span: p.spanOf(head.token)}}}
	if t.Virtual = t.Sig && p.acceptVirtualHead(); p.at(tLParen) {
		t.Self = p.selfType()
	}
	for spec := p.spec(t.Sig); spec != nil; spec = p.spec(t.Sig) {
		if t.Specs = append(t.Specs, spec); t.Sig {
			p.accept(tSemi)
		}
	}
	p.close(tEnd, head.token)
	return decorate(p, head, t)
}

func (p *parser) selfType() Type {
	opening := p.take()
	t := p.typ()
	p.close(tRParen, opening)
	return t
}

// spec returns nil if no spec starts here. inSig allows those of .oml.
func (p *parser) spec(inSig bool) Spec {
	switch k := p.tok.kind; {
	case k == tLFloatingAttr:
		return p.floatingAttribute()
	case k == tLItemExtension || k == tQuotedItemExtension:
		return p.itemExtension()
	case k == tConstraint:
		return finishItem(p, p.plainKeyword(), p.typeEquation())
	case k == tInherit:
		return finishItem(p, p.plainKeyword(), &SpecInherit{Type: p.classBodyType()})
	case k == tVal || k == tField && inSig:
		head, spec := p.plainKeyword(), &SpecVariable{}
		spec.Mutable, spec.Virtual = p.modifiers(tMutable, false)
		spec.Name = p.lowerName("the name of an instance variable")
		p.expect(tColon)
		spec.Type = p.typ()
		return finishItem(p, head, spec)
	case k == tMethod || k == tVirtual && inSig:
		head, spec := p.plainKeyword(), &SpecMethod{}
		spec.Private, spec.Virtual = p.modifiers(tPrivate, false)
		spec.Virtual = spec.Virtual || k == tVirtual
		spec.Name, spec.Type = p.lowerName("a method name"), p.methodType()
		return finishItem(p, head, spec)
	}
	return nil
}
