package views

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const fixedTokens = `let rec in fun if then else true false new mod module sig struct end val class object inherit
	method abstract view protected public Obj ( ) [ ] ;; ; : . , | -> <- || && = <> < > <= >= ^ + - * / \ { }`

type parser struct {
	*dialect.Parser
	// values are those in scope, and unbinders end their scopes, the innermost last.
	values       dialect.Names[bool]
	unbinders    []func()
	captured     map[string]bool
	existentials int // around the type being parsed
}

// parse returns the items of a file, and the names that follow "with" in it, without their modules.
func parse(file *source.File) (items []item, captured map[string]bool) {
	p := &parser{
		Parser: dialect.NewParser(file, dialect.Lexicon{Fixed: fixedTokens, ML: true}),
		values: dialect.Names[bool]{}, captured: map[string]bool{},
	}
	for ; !p.At(dialect.End); p.Accept(";;") {
		if p.Accept("module") {
			items = append(items, p.module())
		} else {
			items = append(items, p.definition())
		}
	}
	return items, p.captured
}

func (p *parser) expectAll(kinds ...string) {
	for _, kind := range kinds {
		p.Expect(kind)
	}
}

func (p *parser) definition() item {
	switch {
	case p.Accept("let"):
		return p.binding()
	case p.Accept("class"):
		return p.class()
	case p.Accept("view"):
		return p.viewDeclaration()
	}
	panic(p.Unexpected(`"let", "class" or "view"`))
}

// class parses what follows "class" in a definition.
func (p *parser) class() *classDecl {
	defer p.scope()()
	d := p.classHead()
	d.params = p.params()
	if p.Accept(":") {
		d.kind = p.classType()
	}
	p.Expect("=")
	d.body = p.classBody()
	return d
}

func (p *parser) module() *moduleDecl {
	defer p.scope()()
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

// binding parses what follows "let", and adds the name to the present scope.
func (p *parser) binding() *binding {
	b := &binding{span: p.Token.Span}
	endScope := p.scope()
	if p.Accept("(") {
		p.Expect(")")
	} else {
		b.recursive = p.Accept("rec")
		b.name = p.Expect(dialect.Name)
		if b.recursive {
			p.bind(b.name)
		}
		b.params = p.params()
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
	endScope()
	p.bind(b.name)
	return b
}

func (p *parser) typed() typed {
	name := p.Expect(dialect.Name)
	p.Expect(":")
	return typed{name, p.kind()}
}

// params adds the parameters to the present scope.
func (p *parser) params() []typed {
	defer p.Deepen()()
	var params []typed
	for ; p.Accept("("); p.Expect(")") {
		p.Deepen()
		param := p.typed()
		p.bind(param.name)
		params = append(params, param)
	}
	return params
}

func (p *parser) path() token {
	if !p.At(dialect.Capitalised) {
		return p.Expect(dialect.Name)
	}
	module := p.Take()
	p.Expect(".")
	name := p.Expect(dialect.Name)
	return token{Kind: dialect.Name, Text: module.Text + "." + name.Text, Span: p.Since(module.Span)}
}

func (p *parser) paths() []token {
	paths := []token{p.path()}
	for p.Accept(",") {
		paths = append(paths, p.path())
	}
	return paths
}

func (p *parser) classHead() *classDecl {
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

func (p *parser) classBody() *classBody {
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
	p.bind(b.self)
	for !p.Accept("end") {
		if p.Accept("abstract") {
			b.members = append(b.members, member{typed: p.typed(), abstract: true})
			continue
		}
		p.Expect("method")
		b.members = append(b.members, p.method())
	}
	return b
}

func (p *parser) method() member {
	defer p.scope()()
	m := member{typed: typed{name: p.Expect(dialect.Name)}, params: p.params()}
	p.Expect(":")
	m.kind = p.kind()
	p.Expect("=")
	m.body = p.expr()
	return m
}

func (p *parser) classType() *classBody {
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
