package syntax

// structure parses items up to the first token that starts none.
func (p *parser) structure() []StructureItem {
	items := p.structureRun(nil)
	for p.accept(tSemiSemi) {
		items = p.structureRun(items)
	}
	return items
}

// structureRun parses the items between two ";;". Only the first may be an expression.
func (p *parser) structureRun(items []StructureItem) []StructureItem {
	for first := true; ; first = false {
		item := p.structureItem(first)
		if item == nil {
			return items
		}
		items = append(items, item)
		p.endItem()
	}
}

// endItem passes the ";" that may follow an item in .oml, as in chapter 6 of Vouillon's thesis.
func (p *parser) endItem() {
	if p.objective {
		p.accept(tSemi)
	}
}

func (p *parser) evalItem(e Expr) StructureItem {
	return &ItemEval{Node: Node{Span: e.Pos(), Attrs: p.attributes(tLItemAttr, nil)}, Expr: e}
}

// structureItem returns nil if no item starts here.
func (p *parser) structureItem(mayBeExpr bool) StructureItem {
	if item := p.resumeClass(); item != nil {
		return item
	}
	local := p.at(tLet) && (p.peek(1) == tOpen || p.peek(1) == tModule || p.peek(1) == tException)
	if local || !p.at(tLet) && p.startsExpr() {
		if !mayBeExpr {
			return nil
		}
		return p.evalItem(p.sequence())
	}
	switch p.tok.kind {
	case tLFloatingAttr:
		return p.floatingAttribute()
	case tLItemExtension, tQuotedItemExtension:
		return p.itemExtension()
	case tLet, tExternal, tType, tException, tModule, tOpen, tInclude, tClass:
	case tVal, tInherit, tMethod:
		if !p.objective {
			return nil
		}
	default:
		return nil
	}
	head, second := p.itemKeyword()
	item := p.definitionItem(head, second)
	if mayBeExpr && p.at(tIn) {
		if let, ok := item.(*ItemLet); ok && head.kind == tLet {
			return p.evalItem(p.letIn(head, let))
		}
		if class, ok := item.(*ItemClass); ok && p.objective {
			return p.evalItem(p.letClass(class))
		}
	}
	if head.extension != "" {
		return head.extend(item, Payload{Structure: []StructureItem{item}})
	}
	return item
}

// itemKeyword reads the keyword of an item. Its second result tells "module
// type", "class type" and "open!" from "module", "class" and "open".
func (p *parser) itemKeyword() (head keyword, second bool) {
	t := p.take()
	second = (t.kind == tModule || t.kind == tClass) && p.accept(tType) || t.kind == tOpen && p.accept(tBang)
	return p.suffixes(t), second
}

func (p *parser) definitionItem(head keyword, second bool) StructureItem {
	switch head.kind {
	case tLet, tVal:
		return p.letItem(head)
	case tExternal:
		return p.valueItem(head)
	case tType:
		return p.typeItem(head, false)
	case tException:
		return finishItem(p, head, &ItemException{Constructor: p.constructorDecl(true)})
	case tOpen:
		return finishItem(p, head, &ItemOpen{Override: second, Module: p.moduleExpr()})
	case tInclude, tInherit:
		return finishItem(p, head, &ItemInclude{Module: p.moduleExpr()})
	case tMethod:
		return finishItem(p, head, p.moduleMethod(head))
	case tClass:
		if second {
			return p.classTypeItem(head)
		}
		return p.classItem(head)
	}
	if second {
		return p.moduleTypeItem(head, false)
	}
	binding := func() *ItemModule { return &ItemModule{Name: p.moduleName(), Module: p.moduleBinding()} }
	if p.accept(tRec) {
		return finish(p, head.start, &ItemRecModules{Modules: group(p, head, binding)})
	}
	return finishItem(p, head, binding())
}

func (p *parser) moduleTypeItem(head keyword, inSignature bool) *ItemModuleType {
	item := &ItemModuleType{Name: p.anyName("the name of a module type")}
	if item.Substitute = inSignature && p.accept(tAssign); item.Substitute || p.accept(tEqual) {
		item.Type = p.moduleType()
	}
	return finishItem(p, head, item)
}

// signature parses items up to the first token that starts none.
func (p *parser) signature() []SignatureItem {
	var items []SignatureItem
	for {
		switch p.tok.kind {
		case tSemiSemi:
			p.advance()
		case tLFloatingAttr:
			items = append(items, p.floatingAttribute())
		case tLItemExtension, tQuotedItemExtension:
			items = append(items, p.itemExtension())
		case tVal, tExternal, tType, tException, tModule, tOpen, tInclude, tClass, tMethod:
			if p.at(tMethod) && !p.objective {
				return items
			}
			head, second := p.itemKeyword()
			item := p.specificationItem(head, second)
			if head.extension != "" {
				item = head.extend(item, Payload{Signature: []SignatureItem{item}})
			}
			items = append(items, item)
			p.endItem()
		default:
			return items
		}
	}
}

func (p *parser) specificationItem(head keyword, second bool) SignatureItem {
	switch head.kind {
	case tVal, tExternal:
		return p.valueItem(head)
	case tType:
		return p.typeItem(head, true)
	case tException:
		return finishItem(p, head, &ItemException{Constructor: p.constructorDecl(false)})
	case tOpen:
		open := openOf(p.functorPath())
		open.Override = second
		return finishItem(p, head, open)
	case tInclude:
		return finishItem(p, head, &SigInclude{Type: p.moduleType()})
	case tMethod:
		return finishItem(p, head, &SigMethod{Name: p.lowerName("a method name")})
	case tClass:
		if second {
			return p.classTypeItem(head)
		}
		return finish(p, head.start, &SigClass{Decls: p.classTypeDecls(head, tColon, p.classType)})
	}
	if second {
		return p.moduleTypeItem(head, true)
	}
	return p.moduleSpecification(head)
}

func (p *parser) moduleSpecification(head keyword) SignatureItem {
	if p.accept(tRec) {
		return finish(p, head.start, &SigRecModules{Modules: group(p, head, func() *SigModule {
			name := p.moduleName()
			p.expect(tColon)
			return &SigModule{Name: name, Type: p.moduleType()}
		})})
	}
	name := p.moduleName()
	switch {
	case p.accept(tAssign):
		return finishItem(p, head, &SigModuleSubst{Name: name, Target: p.functorPath()})
	case p.accept(tEqual):
		path := p.modulePath()
		return finishItem(p, head, &SigModule{Name: name, Type: &ModuleTypeAlias{Node: Node{Span: path.Span}, Name: path}})
	}
	return finishItem(p, head, &SigModule{Name: name, Type: p.functorType(tColon)})
}
