package syntax

import "github.com/omlvm/omlvm/internal/compiler/source"

// This file parses the forms that only the .oml dialect has.

// acceptVirtualHead consumes a "virtual" that qualifies the class, not a member.
func (p *parser) acceptVirtualHead() bool {
	return p.at(tVirtual) && p.peek(1) != tLower && p.accept(tVirtual)
}

// structBody parses a class written struct ... end.
func (p *parser) structBody() *ClassBody {
	defer p.nestObject()()
	opening := p.take()
	body := &ClassBody{Struct: true, Virtual: p.acceptVirtualHead()}
	body.Self = varPattern(Name{Text: "self", Span: p.spanOf(opening)})
	if start := p.pos(); p.at(tLParen) {
		body.Self = finish(p, start, &PatConstraint{Pattern: body.Self, Type: p.selfType()})
	}
	for member := p.structMember(); member != nil; member = p.structMember() {
		body.Members = append(body.Members, member)
		p.accept(tSemi)
	}
	p.close(tEnd, opening)
	return finish(p, opening.start, body)
}

func (p *parser) structMember() Member {
	switch p.tok.kind {
	case tField:
		return p.variableMember()
	case tVirtual:
		return finishItem(p, p.plainKeyword(), &MemberMethod{Virtual: true, Name: p.lowerName("a method name"), Type: p.methodType()})
	case tLocal:
		local := p.take()
		binding := finish(p, local.start, p.binding(false))
		p.close(tIn, local)
		return &MemberLocal{Node: binding.Node, Binding: binding}
	}
	return p.member()
}

// objectiveNew parses what follows "new", or returns nil if that is a class name.
func (p *parser) objectiveNew() Expr {
	switch {
	case p.at(tStruct):
		return &ExprObject{Body: p.structBody()}
	case p.at(tLParen) && p.peek(1) == tModule:
		opening := p.take()
		p.advance()
		e := &ExprNewModule{Module: p.moduleExpr()}
		p.close(tRParen, opening)
		return e
	case p.at(tLParen):
		return &ExprNewClass{Class: p.simpleClass()}
	case p.at(tUpper):
		path := p.modulePath()
		if p.accept(tDot) {
			return &ExprNew{Class: qualify(path, p.lowerName("a class name"))}
		}
		return &ExprNewModule{Module: &ModulePath{Node: Node{Span: path.Span}, Name: path}}
	}
	return nil
}

// letClass makes an expression of a class definition that "in" follows.
func (p *parser) letClass(item *ItemClass) Expr {
	p.expect(tIn)
	return finish(p, item.Span.Start, &ExprLetClass{Classes: item.Decls, Body: p.sequence()})
}

// deferClass puts back a class definition that was read ahead, as one token
// that ends every expression and that only resumeClass consumes.
func (p *parser) deferClass(item *ItemClass) {
	p.pendingClass = item
	p.ahead = append([]token{p.tok}, p.ahead...)
	p.tok = token{kind: tClass, start: item.Span.Start, end: item.Span.End}
}

func (p *parser) resumeClass() *ItemClass {
	item := p.pendingClass
	if item != nil {
		p.pendingClass = nil
		p.advance()
	}
	return item
}

// moduleMethod parses the rest of a method of a module.
func (p *parser) moduleMethod(head keyword) *ItemMethod {
	item := &ItemMethod{Self: Name{Text: "self", Span: p.spanOf(head.token)}}
	receiver := func() {
		opening := p.expect(tLParen)
		item.Self = p.lowerName("a name for the receiver")
		p.close(tRParen, opening)
	}
	if p.at(tLParen) {
		receiver()
	}
	item.Name = p.lowerName("a method name")
	item.Body = p.functionBody(func() Expr {
		annotation := p.annotation()
		if p.expect(tEqual); p.accept(tSigma) {
			receiver()
		}
		body := p.sequence()
		return annotation.apply(body.Pos(), body)
	})
	return item
}

// rowExtensions parses any @{...} and @!{...} after a record.
func (p *parser) rowExtensions(record Expr) Expr {
	for p.at(tLExtend) || p.at(tLStrictExtend) {
		p.link()
		p.nest()
		if p.peek(1) == tRBrace {
			p.advance()
			panic(p.expected("a field"))
		}
		strict := p.at(tLStrictExtend)
		record = finish(p, record.Pos().Start, &ExprRowExtend{Record: record, Strict: strict, Fields: p.rowFields(tRBrace)})
		p.unnest()
	}
	return record
}

// rowFields parses the fields of an extensible record, from its opening bracket.
func (p *parser) rowFields(closing kind) []NamedExpr {
	seen := map[string]bool{}
	return listUntil(p, closing, p.take(), func() NamedExpr {
		name := p.lowerName("a label")
		if seen[name.Text] {
			panic(source.Errorf(name.Span, "The label %s is given twice in this record.", name.Text))
		}
		seen[name.Text] = true
		p.expect(tEqual)
		return NamedExpr{Name: name, Value: p.expr()}
	})
}

func (p *parser) rowRecordType() Type {
	opening := p.take()
	t := p.row(tRRow, func() Name { return p.lowerName("a label") })
	p.close(tRRow, opening)
	return finish(p, opening.start, t)
}

// row parses the row of an extensible record or an open sum, up to a closing token.
func (p *parser) row(closing kind, label func() Name) *TypeRowRecord {
	t := &TypeRowRecord{}
	for !p.at(closing) {
		if p.at(tQuote) {
			t.Rest = p.typeVar()
			break
		}
		t.Fields = append(t.Fields, p.rowFieldType(label()))
		if !p.accept(tSemi) {
			break
		}
	}
	return t
}

func (p *parser) rowFieldType(label Name) *RowField {
	field := &RowField{Label: label}
	p.expect(tColon)
	switch p.textOf(p.tok) {
	case "'":
		field.Var = p.typeVar()
	case "Abs":
		p.advance()
	case "Pre":
		p.advance()
		field.Present = p.appliedType()
	default:
		panic(p.expected(`"Pre", "Abs" or a type variable`))
	}
	return finish(p, field.Label.Span.Start, field)
}
