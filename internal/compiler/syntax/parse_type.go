package syntax

import "github.com/omlvm/omlvm/internal/compiler/source"

func (p *parser) startsType() bool {
	switch p.tok.kind {
	case tLower, tUpper, tQuote, tUnderscore, tLParen, tLess, tHash, tLBracket, tLAtLeast, tLAtMost, tLRow, tLSum,
		tOptLabel, tQuestion, tLExtension, tQuotedExtension:
		return true
	}
	return false
}

// typ parses a type with its attributes.
func (p *parser) typ() Type {
	t := p.aliasType()
	p.postfixAttributes(t)
	return t
}

// aliasType parses a type, and leaves any attributes to what encloses it.
func (p *parser) aliasType() Type {
	outer, start := p.descend(), p.pos()
	t := p.arrowType()
	for p.accept(tAs) {
		p.link()
		t = finish(p, start, &TypeAlias{Type: t, Name: p.typeVarName()})
	}
	p.ascend(outer)
	return t
}

// arrowLabel parses the "l:" or "?l:" before a parameter's type, if it is there.
func (p *parser) arrowLabel() Label {
	var label Label
	switch {
	case p.at(tOptLabel):
		return Label{Kind: Optional, Name: p.takeLabel()}
	case p.accept(tQuestion):
		label.Kind = Optional
	case p.at(tLower) && p.peek(1) == tColon:
		label.Kind = Labelled
	default:
		return label
	}
	label.Name = p.lowerName("a label").Text
	p.expect(tColon)
	return label
}

func (p *parser) arrowType() Type {
	start := p.pos()
	label, param := p.arrowLabel(), p.tupleType()
	if label.Kind == Positional && !p.at(tArrow) {
		return param
	}
	p.expect(tArrow)
	outer := p.descend()
	defer p.ascend(outer)
	return finish(p, start, &TypeArrow{Label: label, Param: param, Result: p.arrowType()})
}

func (p *parser) tupleType() Type {
	start := p.pos()
	first := p.appliedType()
	if !p.accept(tStar) {
		return first
	}
	return finish(p, start, &TypeTuple{Elems: append([]Type{first}, separated(p, tStar, p.appliedType)...)})
}

// appliedType parses a type that needs no parentheses, such as "int list array".
func (p *parser) appliedType() Type {
	outer, start := p.descend(), p.pos()
	var t Type
	switch {
	case p.at(tUpper) && (p.peek(1) == tDot || p.peek(1) == tLParen):
		t = p.qualifiedType()
	case p.at(tLower) || p.at(tUpper) || p.at(tHash):
		t = p.typeConstructor(start, nil)
	default:
		t = p.primaryType()
	}
	for p.at(tLower) || p.at(tUpper) || p.at(tHash) {
		p.link()
		t = p.typeConstructor(start, []Type{t})
	}
	p.ascend(outer)
	return t
}

func (p *parser) typeConstructor(start int32, args []Type) Type {
	if p.accept(tHash) {
		return finish(p, start, &TypeClass{Name: p.typePath(), Args: args})
	}
	return finish(p, start, &TypeConstr{Name: p.typePath(), Args: args})
}

// qualifiedType parses M.t, or a local open such as M.(t) or M.[ `A of t ].
func (p *parser) qualifiedType() Type {
	start := p.pos()
	module := p.functorPath()
	p.expect(tDot)
	switch p.tok.kind {
	case tLParen, tLess, tLBracket, tLAtLeast, tLAtMost, tLExtension, tQuotedExtension:
		p.need53(module.Span.To(p.spanOf(p.tok)), "a module opened in a type")
		return finish(p, start, &TypeOpen{Module: module, Type: p.delimitedType()})
	}
	return finish(p, start, &TypeConstr{Name: qualify(module, p.lowerName("a type name"))})
}

// delimitedType parses a type in brackets, which (a, b) t is not.
func (p *parser) delimitedType() Type {
	if !p.at(tLParen) || p.peek(1) == tModule {
		return p.primaryType()
	}
	p.nest()
	defer p.unnest()
	opening := p.take()
	t := p.typ()
	p.close(tRParen, opening)
	return t
}

func (p *parser) typeVar() *TypeVar {
	name := p.typeVarName()
	return &TypeVar{Node: Node{Span: name.Span}, Name: name.Text}
}

func (p *parser) primaryType() Type {
	switch p.tok.kind {
	case tQuote:
		return p.typeVar()
	case tUnderscore:
		return &TypeAny{Node: Node{Span: p.spanOf(p.take())}}
	case tLExtension, tQuotedExtension:
		return p.extension()
	}
	p.nest()
	defer p.unnest()
	switch p.tok.kind {
	case tLParen:
		return p.parenthesisedType()
	case tLess:
		return p.objectType()
	case tLBracket, tLAtLeast, tLAtMost:
		return p.variantType()
	case tLRow:
		return p.rowRecordType()
	case tLSum:
		return p.sumType()
	}
	panic(p.expected("a type"))
}

func (p *parser) parenthesisedType() Type {
	opening := p.take()
	if p.at(tModule) {
		head := p.keyword()
		t := p.packageType()
		p.close(tRParen, opening)
		head.token = opening
		if decorate(p, head, t); head.extension != "" {
			return head.extend(t, Payload{Type: t})
		}
		return t
	}
	args := separated(p, tComma, p.typ)
	p.close(tRParen, opening)
	if len(args) == 1 {
		return args[0]
	}
	return p.typeConstructor(opening.start, args)
}

// polyTypeAt reports whether "'a 'b." starts n tokens ahead.
func (p *parser) polyTypeAt(n int) bool {
	if n == 0 && !p.at(tQuote) || n > 0 && p.peek(n) != tQuote {
		return false
	}
	for n += 2; p.peek(n) == tQuote; {
		n += 2
	}
	return p.peek(n) == tDot
}

// quantifiedVars parses "'a 'b.".
func (p *parser) quantifiedVars() []Name {
	var vars []Name
	for p.at(tQuote) {
		vars = append(vars, p.typeVarName())
	}
	p.expect(tDot)
	return vars
}

// polyType parses an optional quantifier and a body.
func (p *parser) polyType(body func() Type) Type {
	if !p.polyTypeAt(0) {
		return body()
	}
	start := p.pos()
	return finish(p, start, &TypePoly{Vars: p.quantifiedVars(), Body: body()})
}

func (p *parser) objectType() Type {
	opening, t := p.take(), &TypeObject{}
	for !p.at(tGreater) {
		if t.Open = p.accept(tDotDot); t.Open {
			break
		}
		start, field := p.pos(), &ObjectField{}
		if p.at(tLower) && p.peek(1) == tColon {
			field.Name = p.takeName()
			p.advance()
			field.Type = p.polyType(p.aliasType)
			p.postfixAttributes(field)
		} else {
			field.Type = p.appliedType()
		}
		if t.Fields = append(t.Fields, finish(p, start, field)); !p.accept(tSemi) {
			break
		}
		p.postfixAttributes(field)
	}
	p.close(tGreater, opening)
	return finish(p, opening.start, t)
}

func (p *parser) variantType() Type {
	opening, t := p.take(), &TypeVariant{}
	switch opening.kind {
	case tLAtLeast:
		t.Bound = AtLeast
	case tLAtMost:
		t.Bound = AtMost
	}
	leadingBar := p.accept(tBar)
	if t.Bound != AtLeast || leadingBar || !p.at(tRBracket) {
		t.Fields = separated(p, tBar, p.variantField)
	}
	if t.Bound == Exactly && !leadingBar && len(t.Fields) == 1 && t.Fields[0].Inherit != nil {
		panic(p.expected(`"|"`))
	}
	if t.Bound == AtMost && p.accept(tGreater) {
		for len(t.Present) == 0 || p.at(tBackquote) {
			t.Present = append(t.Present, p.tagName())
		}
	}
	p.close(tRBracket, opening)
	return finish(p, opening.start, t)
}

func (p *parser) variantField() *VariantField {
	start := p.pos()
	if !p.at(tBackquote) {
		return finish(p, start, &VariantField{Inherit: p.typ()})
	}
	field := &VariantField{Tag: p.tagName(), Constant: true}
	if p.accept(tOf) {
		field.Constant, field.Args = p.accept(tAmp), separated(p, tAmp, p.aliasType)
	}
	p.postfixAttributes(field)
	return finish(p, start, field)
}

// packageType parses the module type of a first-class module.
func (p *parser) packageType() *TypePackage {
	written := p.moduleType()
	t, base := &TypePackage{Node: *written.Base()}, written
	if with, ok := written.(*ModuleTypeWith); ok {
		base = with.Type
		for _, c := range with.Constraints {
			if c.Type == nil || c.Substitute || c.Type.Private || c.Type.Params != nil || c.Type.Constraints != nil {
				panic(source.Errorf(c.Span, `A package type allows only constraints of the form "type t = ...".`))
			}
			t.Constraints = append(t.Constraints, PackageConstraint{Name: c.Name, Type: c.Type.Manifest})
		}
	}
	path, ok := base.(*ModuleTypePath)
	if !ok {
		panic(source.Errorf(base.Pos(), "A package type must be the name of a module type.").
			WithHint(`Give it a name with "module type S = ...".`))
	}
	t.Name = path.Name
	return t
}
