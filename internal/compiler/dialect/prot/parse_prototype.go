package prot

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// This file parses prototypes, classes and the operations on them, each into a composition.

func inherit(parent expr) step { return step{action: inheriting, parent: parent} }

// labels ::= "{" [lid {"," lid}] "}"
func (p *parser) labels() (labels []token) {
	p.Expect("{")
	p.List(",", "}", func() { labels = append(labels, p.Expect(dialect.Name)) })
	return labels
}

// creation parses the rest of "new" [labels] app.
func (p *parser) creation(start source.Span) expr {
	e := &creation{hasLabels: p.At("{")}
	if e.hasLabels {
		e.labels = p.labels()
	}
	e.template = p.application()
	e.node = p.since(start)
	return e
}

// atPrototypeOperator tells "+" and "/" from those of arithmetic by the brace after them.
func (p *parser) atPrototypeOperator() bool {
	return p.At(`\`, "@") || p.At("+", "/") && p.Following().Kind == "{"
}

// prototypeOperation parses "+" labels | "\" labels | "/" labels | "@" "(" lid "=" lid ")".
func (p *parser) prototypeOperation(start source.Span, operand expr) expr {
	e := &composition{steps: []step{inherit(operand)}}
	forEachLabel := func(a action) {
		for _, label := range p.labels() {
			e.steps = append(e.steps, step{action: a, label: label})
		}
	}
	switch p.Take().Kind {
	case "+":
		forEachLabel(adding)
	case `\`:
		e.form = eitherForm
		forEachLabel(hiding)
	case "/":
		e.form = eitherForm
		forEachLabel(forgetting)
	case "@":
		p.Expect("(")
		target := p.Expect(dialect.Name)
		p.Expect("=")
		e.steps = append(e.steps, step{action: copying, label: target, source: p.Expect(dialect.Name)})
		p.Expect(")")
	}
	e.node = p.since(start)
	return e
}

// method ::= "ς" "(" lid ")" stmt
//
// Nothing else can stand where a method does, so ς is not reserved, and may end a Greek name.
func (p *parser) method(label token) *method {
	defer p.nestMethod()()
	if !p.At(dialect.Name) || p.Token.Text != "ς" {
		panic(p.Unexpected(`"ς"`))
	}
	start := p.Take().Span
	self := p.selfBinder()
	body := p.statement()
	return &method{node: p.since(start), label: label, self: self, body: body}
}

func (p *parser) selfBinder() *binder {
	p.Expect("(")
	self := p.binder()
	p.Expect(")")
	return self
}

// nestMethod counts a method, until the result is called.
func (p *parser) nestMethod() (leave func()) {
	p.methodNesting++
	if p.methodNesting > syntax.MaxObjectNesting {
		panic(source.Errorf(p.Token.Span, "These methods are nested too deeply: the limit is %d levels.", syntax.MaxObjectNesting))
	}
	return func() { p.methodNesting-- }
}

// prototype parses the rest of "[" [comp {";" comp}] "]". All its labels are added
// before any is defined, so that each method sees them all.
func (p *parser) prototype(start source.Span) expr {
	var additions, definitions []step
	p.List(";", "]", func() {
		label := p.Expect(dialect.Name)
		additions = append(additions, step{action: adding, label: label})
		if p.Accept("=") {
			definitions = append(definitions, step{action: defining, label: label, method: p.method(label)})
		}
	})
	return &composition{node: p.since(start), steps: append(additions, definitions...)}
}

// class parses the rest of "object" "(" lid ")" {member} "end".
func (p *parser) class(start source.Span) expr {
	defer p.nestMethod()()
	self := p.selfBinder()
	e := &composition{form: classForm}
	for !p.Accept("end") {
		e.steps = append(e.steps, p.member(self.name))
	}
	e.node = p.since(start)
	return e
}

// member ::= "abstract" lid | "method" lid {lid} "=" expr | "public" lid | "inherit" expr | "rename" lid "as" lid
func (p *parser) member(self token) step {
	start := p.Token.Span
	switch {
	case p.Accept("abstract"):
		return step{action: adding, label: p.Expect(dialect.Name)}
	case p.Accept("public"):
		return step{action: publishing, label: p.Expect(dialect.Name)}
	case p.Accept("inherit"):
		return inherit(p.expr())
	case p.Accept("rename"):
		original := p.Expect(dialect.Name)
		p.Expect("as")
		return step{action: copying, label: p.Expect(dialect.Name), source: original}
	case p.Accept("method"):
		label := p.Expect(dialect.Name)
		params := p.params()
		p.Expect("=")
		body := p.abstracted(label.Span, params, p.expr())
		m := &method{node: p.since(start), label: label, self: &binder{name: self}, body: body}
		return step{action: introducing, label: label, method: m}
	}
	panic(p.Unexpected(`a member or "end"`))
}
