package syntax

import "strings"

// attributeName parses words, keywords included, joined by dots.
func (p *parser) attributeName() string {
	return strings.Join(separated(p, tDot, func() string {
		if p.tok.kind.isKeyword() {
			return p.takeName().Text
		}
		return p.anyName("the name of an attribute or an extension").Text
	}), ".")
}

// bracketed parses an attribute or an extension, from its opening bracket.
func (p *parser) bracketed() *Attribute {
	p.nest()
	defer p.unnest()
	opening := p.take()
	attr := &Attribute{Name: p.attributeName()}
	switch payload := &attr.Payload; {
	case p.accept(tColon):
		if p.startsType() {
			payload.Type = p.typ()
		} else {
			payload.Signature = p.signature()
		}
	case p.accept(tQuestion):
		if payload.Pattern = p.pattern(); p.accept(tWhen) {
			payload.Guard = p.sequence()
		}
	default:
		payload.Structure = p.structure()
	}
	p.close(tRBracket, opening)
	attr.Span = p.from(opening.start)
	return attr
}

// attributes parses those that open with the given bracket, and adds them to attrs.
func (p *parser) attributes(bracket kind, attrs []*Attribute) []*Attribute {
	for p.at(bracket) {
		attrs = append(attrs, p.bracketed())
	}
	return attrs
}

// postfixAttributes adds any [@attributes] to a node.
func (p *parser) postfixAttributes(node Any) {
	if p.at(tLAttr) {
		node.Base().Attrs = p.attributes(tLAttr, node.Base().Attrs)
	}
}

// finishItem ends an item or a member: it gives it the attributes of its
// keyword, those that follow it, and its span.
func finishItem[T Any](p *parser, head keyword, item T) T {
	item.Base().Attrs = p.attributes(tLItemAttr, head.attrs)
	return finish(p, head.start, item)
}

func (p *parser) floatingAttribute() *FloatingAttribute {
	attr := p.bracketed()
	return &FloatingAttribute{Node: Node{Span: attr.Span}, Attribute: attr}
}

func (p *parser) extension() *Extension {
	if p.at(tLExtension) || p.at(tLItemExtension) {
		attr := p.bracketed()
		return &Extension{Node: Node{Span: attr.Span}, Name: attr.Name, Payload: attr.Payload}
	}
	t := p.take()
	opening, _ := p.quotedOpening(int(t.start))
	text := &ExprConstant{Node: p.node(t.start), Value: p.literals[t.literal]}
	return &Extension{Node: text.Node, Name: opening.extension, Payload: exprPayload(text)}
}

func (p *parser) itemExtension() *Extension {
	head := keyword{token: p.tok}
	return finishItem(p, head, p.extension())
}

func exprPayload(e Expr) Payload {
	return Payload{Structure: []StructureItem{&ItemEval{Node: Node{Span: e.Pos()}, Expr: e}}}
}

// keyword is a keyword with what may follow it, as in let%name[@attribute].
type keyword struct {
	token
	extension string
	attrs     []*Attribute
}

// keyword consumes the current token and its suffixes.
func (p *parser) keyword() keyword { return p.suffixes(p.take()) }

func (p *parser) suffixes(t token) keyword {
	head := keyword{token: t}
	if p.accept(tPercent) {
		head.extension = p.attributeName()
	}
	head.attrs = p.attributes(tLAttr, nil)
	return head
}

// plainKeyword is keyword where no extension may follow.
func (p *parser) plainKeyword() keyword {
	return keyword{token: p.take(), attrs: p.attributes(tLAttr, nil)}
}

// decorate gives a node the attributes of its keyword, and its span.
func decorate[T Any](p *parser, head keyword, node T) T {
	if head.attrs != nil {
		node.Base().Attrs = append(head.attrs, node.Base().Attrs...)
	}
	return finish(p, head.start, node)
}

func (head keyword) extend(node Any, payload Payload) *Extension {
	return &Extension{Node: Node{Span: node.Pos()}, Name: head.extension, Payload: payload}
}

// finishExpr ends an expression that starts with a keyword.
func (p *parser) finishExpr(head keyword, e Expr) Expr {
	if decorate(p, head, e); head.extension != "" {
		return head.extend(e, exprPayload(e))
	}
	return e
}

// finishPattern ends a pattern that starts with a keyword.
func (p *parser) finishPattern(head keyword, pattern Pattern) Pattern {
	if decorate(p, head, pattern); head.extension != "" {
		return head.extend(pattern, Payload{Pattern: pattern})
	}
	return pattern
}

// group parses declarations joined by "and". The keyword of the first is already read.
func group[T Any](p *parser, head keyword, declaration func() T) []T {
	list := []T{finishItem(p, head, declaration())}
	for p.at(tAnd) {
		head = p.plainKeyword()
		list = append(list, finishItem(p, head, declaration()))
	}
	return list
}
