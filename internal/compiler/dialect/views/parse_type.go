package views

// This file parses types.

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// maxExistentials bounds how deeply "exists" is nested, since comparing two types renames each.
const maxExistentials = 100

func (p *parser) kind() (t *typeExpr) {
	defer p.Deepen()()
	// A class may be called exists and a module Proto, so the token after the word decides.
	switch {
	case p.At(dialect.Name) && p.Token.Text == "exists" && p.Following().Kind == dialect.Name:
		return p.existentialType()
	case p.At(dialect.Capitalised) && p.Token.Text == "Proto" && p.Following().Kind == "(":
		p.Take()
		t = p.objectType(prototypeType)
	case p.Accept(dialect.TypeVariable):
		t = &typeExpr{token: p.Last}
	case p.At(dialect.Name, dialect.Capitalised):
		t = &typeExpr{token: p.path()}
	case p.Accept("("):
		t = p.kind()
		p.Expect(")")
	case p.Accept("Obj"):
		t = p.objectType(objectType)
	default:
		panic(p.Unexpected("a type"))
	}
	if p.Accept("->") {
		arrow := p.Last
		return &typeExpr{form: arrowType, token: arrow, param: t, result: p.kind()}
	}
	return t
}

func (p *parser) existentialType() *typeExpr {
	keyword := p.Take()
	if p.existentials == maxExistentials {
		panic(source.Errorf(keyword.Span, "This is nested too deeply: the limit is %d levels of exists.", maxExistentials))
	}
	t := &typeExpr{form: existentialType, token: p.Take()}
	p.Expect(".")
	p.existentials++
	t.result = p.kind()
	p.existentials--
	return t
}

// objectType parses what follows Obj or Proto.
func (p *parser) objectType(form typeForm) *typeExpr {
	p.Expect("(")
	t := &typeExpr{form: form, token: p.Expect(dialect.TypeVariable)}
	p.expectAll(")", "[")
	for more := p.At(dialect.Name, "abstract"); more; more = p.Accept(";") {
		isAbstract := form == prototypeType && p.Accept("abstract")
		t.methods = append(t.methods, member{typed: p.typed(), abstract: isAbstract})
	}
	if p.Accept("|") {
		t.views = p.paths()
	}
	p.Expect("]")
	return t
}
