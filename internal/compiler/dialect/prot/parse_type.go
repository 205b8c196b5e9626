package prot

import "github.com/omlvm/omlvm/internal/compiler/dialect"

// This file parses the types of a coercion, which are written as in OCaml.

// type ::= arrow {"as" tvar}
func (p *parser) typeExpr() *typeExpr {
	defer p.Deepen()()
	start := p.Token.Span
	t := p.arrowType()
	for p.Accept("as") {
		p.Deepen()
		name := p.Expect(dialect.TypeVariable)
		t = p.arrowFrom(&typeExpr{node: p.since(start), shape: aliasShape, name: name, parts: []*typeExpr{t}})
	}
	return t
}

// arrow ::= tatom ["->" arrow]
func (p *parser) arrowType() *typeExpr {
	defer p.Deepen()()
	return p.arrowFrom(p.typeAtom())
}

// arrowFrom returns param, or the function type that starts with it.
func (p *parser) arrowFrom(param *typeExpr) *typeExpr {
	if !p.Accept("->") {
		return param
	}
	result := p.arrowType()
	return &typeExpr{node: p.since(param.at), shape: arrowShape, parts: []*typeExpr{param, result}}
}

// tatom ::= lid | tvar | "(" type ")" | "<" {lid ":" type ";"} [lid ":" type | ".."] ">"
func (p *parser) typeAtom() *typeExpr {
	start := p.Token.Span
	switch {
	case p.Accept(dialect.Name):
		return &typeExpr{node: node{start}, shape: baseShape, name: p.Last}
	case p.Accept(dialect.TypeVariable):
		return &typeExpr{node: node{start}, shape: variableShape, name: p.Last}
	case p.Accept("("):
		t := p.typeExpr()
		p.Expect(")")
		return t
	case p.Accept("<"):
		t := p.objectType()
		t.node = p.since(start)
		return t
	}
	panic(p.Unexpected("a type"))
}

func (p *parser) objectType() *typeExpr {
	t := &typeExpr{shape: objectShape}
	for !p.At(">") {
		if p.Accept("..") {
			t.isOpen = true
			break
		}
		t.labels = append(t.labels, p.Expect(dialect.Name))
		p.Expect(":")
		t.parts = append(t.parts, p.typeExpr())
		if !p.Accept(";") {
			break
		}
	}
	p.Expect(">")
	return t
}
