package syntax

// sharedItem is an item of both structures and signatures.
type sharedItem interface {
	StructureItem
	SignatureItem
}

// typeItem parses type declarations or a type extension, after "type".
func (p *parser) typeItem(head keyword, inSignature bool) sharedItem {
	item := &ItemType{NonRec: p.accept(tNonrec)}
	params, name := p.typeParams(), p.typePath()
	if !item.NonRec && (p.at(tPlusEqual) || !name.IsSimple()) {
		p.expect(tPlusEqual)
		extension := &ItemTypeExtension{Name: name, Params: params, Private: p.accept(tPrivate)}
		p.accept(tBar)
		extension.Constructors = separated(p, tBar, func() *ConstructorDecl { return p.constructorDecl(!inSignature) })
		return finishItem(p, head, extension)
	}
	if !name.IsSimple() || p.at(tPlusEqual) {
		panic(p.syntaxError(`"nonrec" applies only to the declaration of a new type`))
	}
	item.Substitute = inSignature && !item.NonRec && p.at(tAssign)
	first := &TypeDecl{Params: params, Name: Name{Text: name.Name, Span: name.Span}}
	item.Decls = group(p, head, func() *TypeDecl {
		decl := first
		if first = nil; decl == nil {
			decl = &TypeDecl{Params: p.typeParams(), Name: p.lowerName("a type name")}
		}
		if item.Substitute && !p.accept(tAssign) {
			panic(p.expected(`":="`))
		}
		if item.Substitute || p.accept(tEqual) {
			p.typeDefinition(decl)
		}
		decl.Constraints = p.typeConstraints()
		return decl
	})
	return finish(p, head.start, item)
}

func (p *parser) typeParams() []TypeParam {
	switch {
	case p.at(tLower) || p.at(tUpper):
		return nil
	case p.at(tLParen):
		return p.typeParamList(tRParen)
	}
	return []TypeParam{p.typeParam()}
}

func (p *parser) typeParamList(closing kind) []TypeParam {
	opening := p.take()
	params := separated(p, tComma, p.typeParam)
	p.close(closing, opening)
	return params
}

func (p *parser) typeParam() TypeParam {
	marks := ""
	for p.tok.kind.isOperator() && len(marks) < 2 {
		switch marks += p.textOf(p.tok); marks {
		case "+", "-", "!", "+!", "-!", "!+", "!-":
			p.advance()
		default:
			panic(p.expected("a type parameter"))
		}
	}
	var param TypeParam
	for _, mark := range marks {
		param.Covariant = param.Covariant || mark == '+'
		param.Contravariant = param.Contravariant || mark == '-'
		param.Injective = param.Injective || mark == '!'
	}
	switch p.tok.kind {
	case tUnderscore:
		param.Name = p.takeName()
	case tQuote:
		param.Name = p.typeVarName()
	default:
		panic(p.expected("a type name or a type parameter"))
	}
	return param
}

// typeDefinition parses what follows the "=" of a declaration.
func (p *parser) typeDefinition(decl *TypeDecl) {
	if decl.Private = p.accept(tPrivate); !p.atRepresentation() {
		if decl.Manifest = p.typ(); decl.Private || !p.accept(tEqual) {
			return
		}
		decl.Private = p.accept(tPrivate)
	}
	switch {
	case p.accept(tDotDot):
		decl.Kind = ExtensibleKind
	case p.at(tLBrace):
		decl.Kind, decl.Fields = RecordKind, p.fieldDecls()
	default:
		decl.Kind = VariantKind
		if !p.accept(tBar) || p.at(tUpper) || p.atRepresentation() {
			decl.Constructors = separated(p, tBar, func() *ConstructorDecl { return p.constructorDecl(false) })
		}
	}
}

// atRepresentation tells constructors, fields and ".." from a type expression.
func (p *parser) atRepresentation() bool {
	switch p.tok.kind {
	case tBar, tLBrace, tDotDot, tTrue, tFalse:
		return true
	case tUpper:
		return p.peek(1) != tDot && p.peek(1) != tLParen
	case tLParen:
		return p.peek(1) == tRParen || p.peek(1) == tCons
	case tLBracket:
		return p.peek(1) == tRBracket
	}
	return false
}

func (p *parser) typeConstraints() []*TypeEquation {
	var constraints []*TypeEquation
	for p.at(tConstraint) {
		start := p.take().start
		constraints = append(constraints, finish(p, start, p.typeEquation()))
	}
	return constraints
}

func (p *parser) typeEquation() *TypeEquation {
	left := p.typ()
	p.expect(tEqual)
	return &TypeEquation{Left: left, Right: p.typ()}
}

func (p *parser) constructorDecl(mayRebind bool) *ConstructorDecl {
	start, decl := p.pos(), &ConstructorDecl{Name: p.constructorName()}
	switch {
	case mayRebind && p.accept(tEqual):
		decl.Rebind = p.constructorPath()
	case p.accept(tOf):
		p.constructorArgs(decl)
	case p.accept(tColon):
		if p.polyTypeAt(0) {
			p.need53(p.spanOf(p.tok), "a quantifier in the type of a constructor")
			decl.Vars = p.quantifiedVars()
		}
		if p.constructorArgs(decl); len(decl.Args) == 1 && !p.at(tArrow) {
			decl.Args, decl.Result = nil, decl.Args[0]
			break
		}
		p.expect(tArrow)
		decl.Result = p.appliedType()
	}
	if p.at(tArrow) {
		panic(p.stray().WithHint("A function type in a constructor needs parentheses."))
	}
	p.postfixAttributes(decl)
	return finish(p, start, decl)
}

func (p *parser) constructorArgs(decl *ConstructorDecl) {
	if p.at(tLBrace) {
		decl.Fields = p.fieldDecls()
	} else {
		decl.Args = separated(p, tStar, p.appliedType)
	}
}

func (p *parser) fieldDecls() []*FieldDecl {
	opening := p.take()
	var fields []*FieldDecl
	for len(fields) == 0 || !p.at(tRBrace) {
		start := p.pos()
		field := &FieldDecl{Mutable: p.accept(tMutable), Name: p.lowerName("a field name")}
		p.expect(tColon)
		field.Type = p.polyType(p.aliasType)
		p.postfixAttributes(field)
		if fields = append(fields, finish(p, start, field)); !p.accept(tSemi) {
			break
		}
		p.postfixAttributes(field)
	}
	p.close(tRBrace, opening)
	return fields
}

// valueItem parses the rest of "val x : t" or of "external x : t = ...".
func (p *parser) valueItem(head keyword) *ItemValue {
	item := &ItemValue{Name: p.valueName()}
	p.expect(tColon)
	if p.polyTypeAt(0) {
		p.need53(p.spanOf(p.tok), "a quantifier in the declaration of a value")
	}
	item.Type = p.polyType(p.typ)
	if head.kind == tExternal {
		p.expect(tEqual)
		if !p.at(tString) {
			panic(p.expected("the name of a primitive, as a string"))
		}
		for p.at(tString) {
			item.Primitive = append(item.Primitive, p.constant().Text)
		}
	}
	return finishItem(p, head, item)
}
