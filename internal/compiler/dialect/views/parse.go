package views

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const fixedTokens = `let rec in fun if then else true false new mod module sig struct end val class object inherit
	method abstract view protected public Obj ( ) [ ] ;; ; : . , | -> <- || && = <> < > <= >= ^ + - * /`

type parser struct{ *dialect.Parser }

func parse(file *source.File) []item {
	p := parser{dialect.NewParser(file, dialect.Lexicon{Fixed: fixedTokens, ML: true})}
	var items []item
	for ; !p.At(dialect.End); p.Accept(";;") {
		if p.Accept("module") {
			items = append(items, p.module())
		} else {
			items = append(items, p.definition())
		}
	}
	return items
}

func (p parser) expectAll(kinds ...string) {
	for _, kind := range kinds {
		p.Expect(kind)
	}
}

func (p parser) definition() item {
	switch {
	case p.Accept("let"):
		return p.binding()
	case !p.Accept("class"):
		panic(p.Unexpected(`"let" or "class"`))
	}
	d := p.classHead()
	if d.params = p.params(); p.Accept(":") {
		d.kind = p.classType()
	}
	p.Expect("=")
	d.body = p.classBody()
	return d
}

func (p parser) module() *moduleDecl {
	m := &moduleDecl{name: p.Expect(dialect.Capitalised)}
	for p.expectAll(":", "sig"); !p.Accept("end"); {
		if p.Accept("val") {
			m.specs = append(m.specs, p.typed())
			continue
		}
		p.Expect("class")
		spec := p.classHead()
		p.Expect(":")
		spec.kind = p.classType()
		m.specs = append(m.specs, spec)
	}
	for p.expectAll("=", "struct"); !p.Accept("end"); {
		m.items = append(m.items, p.definition())
	}
	return m
}

func (p parser) binding() *binding {
	b := &binding{span: p.Token.Span}
	if p.Accept("(") {
		p.Expect(")")
	} else {
		b.recursive = p.Accept("rec")
		b.name, b.params = p.Expect(dialect.Name), p.params()
		if p.Accept(":") {
			b.result = p.kind()
		}
		if b.recursive && (len(b.params) == 0 || b.result == nil) {
			panic(source.Errorf(b.name.Span, "The recursive function %s needs a parameter and the type of its result.", b.name.Text))
		}
	}
	p.Expect("=")
	b.body = p.expr()
	b.span = p.Since(b.span)
	return b
}

func (p parser) typed() typed {
	name := p.Expect(dialect.Name)
	p.Expect(":")
	return typed{name, p.kind()}
}

func (p parser) params() []typed {
	defer p.Deepen()()
	var params []typed
	for ; p.Accept("("); p.Expect(")") {
		p.Deepen()
		params = append(params, p.typed())
	}
	return params
}

func (p parser) path() token {
	if !p.At(dialect.Capitalised) {
		return p.Expect(dialect.Name)
	}
	module := p.Take()
	p.Expect(".")
	name := p.Expect(dialect.Name)
	return token{Kind: dialect.Name, Text: module.Text + "." + name.Text, Span: p.Since(module.Span)}
}

func (p parser) classHead() *classDecl {
	d := &classDecl{name: p.Expect(dialect.Name)}
	if p.Accept("[") {
		if p.Accept("protected") {
			d.visibility = protected
		} else if p.Accept("public") {
			d.visibility = public
		}
		d.view = p.Expect(dialect.Name)
		p.Expect("]")
	}
	return d
}

func (p parser) classBody() *classBody {
	b := &classBody{span: p.Expect("object").Span}
	if p.Accept("(") {
		b.self = p.Expect(dialect.Name)
		p.Expect(":")
		b.selfType = p.Expect(dialect.TypeVariable)
		p.Expect(")")
	}
	if p.Accept("inherit") {
		for b.parent = p.path(); p.atAtom(); {
			b.args = append(b.args, p.post())
		}
	}
	for !p.Accept("end") {
		if p.Accept("abstract") {
			b.members = append(b.members, member{typed: p.typed(), abstract: true})
			continue
		}
		p.Expect("method")
		m := member{typed: typed{name: p.Expect(dialect.Name)}, params: p.params()}
		p.Expect(":")
		m.kind = p.kind()
		p.Expect("=")
		m.body = p.expr()
		b.members = append(b.members, m)
	}
	return b
}

func (p parser) classType() *classBody {
	b := &classBody{span: p.Expect("object").Span}
	if p.Accept("(") {
		b.selfType = p.Expect(dialect.TypeVariable)
		p.Expect(")")
	}
	if p.Accept("inherit") {
		b.parent = p.path()
	}
	for !p.Accept("end") {
		if p.Accept("view") {
			b.views = append(b.views, p.path())
			continue
		}
		abstract := p.Accept("abstract")
		if !abstract {
			p.Expect("method")
		}
		b.members = append(b.members, member{typed: p.typed(), abstract: abstract})
	}
	return b
}

func (p parser) kind() (t *typeExpr) {
	defer p.Deepen()()
	switch {
	case p.Accept(dialect.TypeVariable):
		t = &typeExpr{token: p.Last}
	case p.At(dialect.Name, dialect.Capitalised):
		t = &typeExpr{token: p.path()}
	case p.Accept("("):
		t = p.kind()
		p.Expect(")")
	case p.Accept("Obj"):
		t = p.objectType()
	default:
		panic(p.Unexpected("a type"))
	}
	if p.Accept("->") {
		arrow := p.Last
		return &typeExpr{token: arrow, param: t, result: p.kind()}
	}
	return t
}

func (p parser) objectType() *typeExpr {
	p.Expect("(")
	t := &typeExpr{isObject: true, token: p.Expect(dialect.TypeVariable)}
	p.expectAll(")", "[")
	for more := p.At(dialect.Name); more; more = p.Accept(";") {
		t.methods = append(t.methods, p.typed())
	}
	for more := p.Accept("|"); more; more = p.Accept(",") {
		t.views = append(t.views, p.path())
	}
	p.Expect("]")
	return t
}
