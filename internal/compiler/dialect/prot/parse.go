package prot

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file parses programs, and the expressions that are not about prototypes.

const fixedTokens = `let rec in fun if then else true false mod new object end abstract method public inherit rename as
	( ) [ ] { } ;; ; : :> . .. , # @ \ ++ -> || && = <> < > <= >= ^ + - * / <-` + "`⇐"

type parser struct {
	*dialect.Parser
	levels        [][]string
	methodNesting int
}

// program ::= {"let" binding [";;"]}
func parse(file *source.File) (program []*binding) {
	p := &parser{
		Parser: dialect.NewParser(file, dialect.Lexicon{Fixed: fixedTokens, ML: true}),
		levels: dialect.OperatorLevels("++"),
	}
	for !p.At(dialect.End) {
		p.Expect("let")
		program = append(program, p.binding())
		p.Accept(";;")
	}
	return program
}

// since makes the node of what has been read from start.
func (p *parser) since(start source.Span) node { return node{p.Since(start)} }

// binding ::= "(" ")" "=" expr | ["rec"] lid {lid} "=" expr
func (p *parser) binding() *binding {
	start := p.Token.Span
	b := &binding{}
	var params []*binder
	if p.Accept("(") {
		p.Expect(")")
		b.binder = &binder{name: token{Kind: dialect.UnitLiteral, Span: p.Since(start)}}
	} else {
		b.recursive = p.Accept("rec")
		b.binder = p.binder()
		params = p.params()
	}
	p.Expect("=")
	b.value = p.abstracted(start, params, p.expr())
	b.node = p.since(start)
	return b
}

func (p *parser) binder() *binder { return &binder{name: p.Expect(dialect.Name)} }

func (p *parser) params() (params []*binder) {
	defer p.Deepen()()
	for p.At(dialect.Name) {
		p.Deepen()
		params = append(params, p.binder())
	}
	return params
}

// abstracted makes a function of a body that has just been read, if there are parameters.
func (p *parser) abstracted(start source.Span, params []*binder, body expr) expr {
	if len(params) == 0 {
		return body
	}
	return &function{node: p.since(start), params: params, body: body}
}

// expr ::= stmt [";" expr]
func (p *parser) expr() expr {
	start := p.Token.Span
	steps := []expr{p.statement()}
	for p.Accept(";") {
		steps = append(steps, p.statement())
	}
	if len(steps) == 1 {
		return steps[0]
	}
	return &sequence{p.since(start), steps}
}

// stmt ::= "let" binding "in" stmt | "fun" lid {lid} "->" stmt | "if" expr "then" stmt "else" stmt
// | post "." lid "<-" method | infix
func (p *parser) statement() expr {
	defer p.Deepen()()
	start := p.Token.Span
	switch {
	case p.Accept("let"):
		b := p.binding()
		p.Expect("in")
		body := p.statement()
		return &local{p.since(start), b, body}
	case p.Accept("fun"):
		if !p.At(dialect.Name) {
			panic(p.Unexpected("a parameter"))
		}
		params := p.params()
		p.Expect("->")
		return p.abstracted(start, params, p.statement())
	case p.Accept("if"):
		return p.conditional(start)
	}
	e := dialect.Infix(p.Parser, p.levels, p.application, join)
	send, isSend := e.(*internalSend)
	endsWithLabel := isSend && p.Last.Kind == dialect.Name // and not with a parenthesis
	if endsWithLabel && p.Accept("<-") {
		m := p.method(send.label)
		return &update{node: p.since(start), target: send.receiver, method: m}
	}
	return e
}

func (p *parser) conditional(start source.Span) expr {
	e := &conditional{condition: p.expr()}
	p.Expect("then")
	e.then = p.statement()
	p.Expect("else")
	e.otherwise = p.statement()
	e.node = p.since(start)
	return e
}

func join(operator token, left, right expr) expr {
	whole := node{left.span().To(right.span())}
	if operator.Kind == "++" {
		return &composition{node: whole, steps: []step{inherit(left), inherit(right)}}
	}
	return &operation{node: whole, operator: operator.Kind, left: left, right: right}
}

// app ::= post {post} | "new" [labels] app
func (p *parser) application() expr {
	defer p.Deepen()()
	start := p.Token.Span
	number, isNegative := p.NegativeNumber()
	if isNegative {
		return &literal{node{number.Span}, number}
	}
	if p.Accept("new") {
		return p.creation(start)
	}
	head := p.post()
	var args []expr
	for p.At(dialect.Name, dialect.Number, dialect.String, "true", "false", "(", "[", "object") {
		p.Deepen()
		args = append(args, p.post())
	}
	if len(args) == 0 {
		return head
	}
	return &application{p.since(start), head, args}
}

// post ::= atom {"#" lid | "." lid | an operation on a prototype}
func (p *parser) post() expr {
	defer p.Deepen()()
	start := p.Token.Span
	e := p.atom()
	for {
		switch {
		case p.Accept("#"):
			label := p.Expect(dialect.Name)
			e = &publicSend{p.since(start), e, label}
		case p.Accept("."):
			label := p.Expect(dialect.Name)
			e = &internalSend{node: p.since(start), receiver: e, label: label}
		case p.atPrototypeOperator():
			e = p.prototypeOperation(start, e)
		default:
			return e
		}
		p.Deepen()
	}
}

func (p *parser) atom() expr {
	start := p.Token.Span
	switch {
	case p.Accept(dialect.Number, dialect.String, "true", "false"):
		return &literal{node{start}, p.Last}
	case p.Accept(dialect.Name):
		return &variable{node: node{start}, name: p.Last}
	case p.Accept("["):
		return p.prototype(start)
	case p.Accept("object"):
		return p.class(start)
	case p.Accept("("):
		return p.parenthesised(start)
	}
	panic(p.Unexpected("an expression"))
}

// parenthesised parses the rest of "(" ")" or of "(" expr [":" type ":>" type] ")".
func (p *parser) parenthesised(start source.Span) expr {
	if p.Accept(")") {
		return &literal{p.since(start), p.Last}
	}
	inner := p.expr()
	if !p.Accept(":") {
		p.Expect(")")
		return inner
	}
	e := &coercion{value: inner, from: p.typeExpr()}
	p.Expect(":>")
	e.to = p.typeExpr()
	p.Expect(")")
	e.node = p.since(start)
	return e
}
