package sigma

import (
	"cmp"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const fixedTokens = "ς`ζ`sigma λ`\\`lambda ⇐`<= •`@ →`-> ≜ let type if then else true false Int Bool " +
	"( ) [ ] , ; . : := = == < + - * / %"

func lexicon() dialect.Lexicon { return dialect.Lexicon{Fixed: fixedTokens} }

type token = dialect.Token

// A phrase is a term, which is a definition if it has a name.
type phrase struct {
	name token
	term *term
}

// A term is identified by its form, and has the parts that the form lists.
type term struct {
	form    form
	token   token
	parts   []*term
	methods []method
	span    source.Span
}

type form uint8

const (
	leaf        form = iota // token: a name, a number or a boolean
	object                  // methods
	function                // methods: one, whose binder is the parameter
	invocation              // token: the label; the object
	update                  // the object; methods: the new one
	application             // the function and the argument
	conditional             // the condition and the branches
	operation               // token: the operator; the operands
)

// A method is a field if it has no binder.
type method struct {
	label, binder token
	annotation    *kind
	body          *term
}

func (m method) isField() bool { return m.binder.Text == "" }

// The parser resolves types as it goes, since they only name earlier abbreviations.
type parser struct {
	*dialect.Parser
	kinds         *kinds
	abbreviations dialect.Names[*kind]
	binders
}

// binders are the first binders of some text with a type and without one. Either may have no text.
type binders struct{ annotated, bare token }

func (b binders) with(others binders) binders {
	return binders{cmp.Or(b.annotated, others.annotated), cmp.Or(b.bare, others.bare)}
}

// areTyped reports whether the binders of a text have types. It refuses a mixture.
func (b binders) areTyped(text string) bool {
	if b.annotated.Text != "" && b.bare.Text != "" {
		panic(source.Errorf(b.bare.Span, "The binder %s needs a type, because another in %s has one.", b.bare.Text, text).
			WithNote(b.annotated.Span, "This binder has a type."))
	}
	return b.annotated.Text != ""
}

// parse returns the phrases of a file and its binders, and adds its abbreviations to those given.
func parse(file *source.File, k *kinds, abbreviations dialect.Names[*kind]) (phrases []phrase, first binders) {
	p := &parser{Parser: dialect.NewParser(file, lexicon()), kinds: k, abbreviations: abbreviations}
	for ; !p.At(dialect.End); p.Expect(";") {
		var name token
		switch {
		case p.Accept("type"):
			if name = p.Expect(dialect.Name); !p.Accept("≜") {
				p.Expect("=")
			}
			p.abbreviations[name.Text] = p.kind()
			continue
		case p.Accept("let"):
			name = p.Expect(dialect.Name)
			p.Expect("=")
		case p.At(dialect.Name) && p.Following().Kind == "≜":
			name = p.Take()
			p.Take()
		}
		phrases = append(phrases, phrase{name, p.term()})
	}
	return phrases, p.binders
}

func (p *parser) node(start source.Span, f form, t token, parts ...*term) *term {
	return &term{form: f, token: t, parts: parts, span: p.Since(start)}
}

func (p *parser) withMethods(start source.Span, f form, parts []*term, methods ...method) *term {
	return &term{form: f, parts: parts, methods: methods, span: p.Since(start)}
}

func (p *parser) term() *term {
	defer p.Deepen()()
	start := p.Token.Span
	switch {
	case p.Accept("λ"):
		m := p.binder(p.At("("))
		p.Accept(".")
		m.body = p.term()
		return p.withMethods(start, function, nil, m)
	case p.Accept("if"):
		condition := p.term()
		p.Expect("then")
		then := p.term()
		p.Expect("else")
		return p.node(start, conditional, token{}, condition, then, p.term())
	}
	left := p.sum()
	switch updatable := left.form == invocation && p.Last.Kind == dialect.Name; {
	case updatable && p.Accept("⇐"):
		return p.withMethods(start, update, left.parts, p.method(left.token))
	case updatable && p.Accept(":="):
		return p.withMethods(start, update, left.parts, method{label: left.token, body: p.term()})
	case p.Accept("==", "<"):
		operator := p.Last
		return p.node(start, operation, operator, left, p.sum())
	}
	return left
}

func (p *parser) binder(parenthesised bool) (m method) {
	if parenthesised {
		p.Expect("(")
	}
	m.binder = p.Expect(dialect.Name)
	first := &p.bare
	if parenthesised {
		if p.Accept(":") {
			m.annotation, first = p.kind(), &p.annotated
		}
		p.Expect(")")
	}
	if first.Text == "" {
		*first = m.binder
	}
	return m
}

func (p *parser) method(label token) method {
	p.Expect("ς")
	m := p.binder(true)
	m.label, m.body = label, p.term()
	return m
}

func (p *parser) sum() *term {
	return dialect.Infix(p.Parser, [][]string{{"+", "-"}, {"*", "/", "%"}, {"•"}}, p.post, func(operator token, left, right *term) *term {
		if operator.Kind == "•" {
			return p.node(left.span, application, operator, left, right)
		}
		return p.node(left.span, operation, operator, left, right)
	})
}

func (p *parser) post() *term {
	defer p.Deepen()()
	start, t := p.Token.Span, p.atom()
	for p.At(".", "(") {
		if p.Deepen(); p.Accept(".") {
			t = p.node(start, invocation, p.Expect(dialect.Name), t)
		} else {
			t = p.node(start, application, token{}, t, p.atom())
		}
	}
	return t
}

func (p *parser) atom() *term {
	switch start := p.Token; {
	case p.Accept(dialect.Name, dialect.Number, "true", "false"):
		return p.node(start.Span, leaf, start)
	case p.Accept("("):
		t := p.term()
		p.Expect(")")
		return t
	case p.Accept("["):
		var methods []method
		p.labelled("=", func(label token) {
			if p.At("ς") {
				methods = append(methods, p.method(label))
			} else {
				methods = append(methods, method{label: label, body: p.term()})
			}
		})
		return p.withMethods(start.Span, object, nil, methods...)
	}
	panic(p.Unexpected("a term"))
}

// labelled parses the components of an object or of its type, and the closing bracket.
func (p *parser) labelled(separator string, component func(label token)) {
	seen := map[string]bool{}
	p.List(",", "]", func() {
		label := p.Expect(dialect.Name)
		if seen[label.Text] {
			panic(source.Errorf(label.Span, "The label %s is given twice.", label.Text))
		}
		seen[label.Text] = true
		p.Expect(separator)
		component(label)
	})
}

func (p *parser) kind() (k *kind) {
	defer p.Deepen()()
	switch start := p.Token; {
	case p.Accept("Int"):
		k = p.kinds.integer
	case p.Accept("Bool"):
		k = p.kinds.boolean
	case p.Accept(dialect.Name):
		k = p.abbreviations.Find(start, "type")
	case p.Accept("("):
		k = p.kind()
		p.Expect(")")
	case p.Accept("["):
		components := map[string]*kind{}
		p.labelled(":", func(label token) { components[label.Text] = p.kind() })
		k = p.kinds.object(p.Since(start.Span), components)
	default:
		panic(p.Unexpected("a type"))
	}
	if arrow := p.Token.Span; p.Accept("→") {
		return p.kinds.arrow(arrow, k, p.kind())
	}
	return k
}
