package vier

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const fixedTokens = `class extends field method Int Null if then else this null true false new return
	readInt readChar printInt printChar { } ( ) ; : , . = || && == != < > <= >= + - * / % !`

type token = dialect.Token

type classDecl struct {
	name, parent token // the parent's text is empty if it is not written
	members      []member
}

type member struct {
	isMethod bool
	typed    // its name, and the field's or the result's type
	params   []typed
	body     *expr
}

type typed struct{ name, kind token }

// An expr is identified by its form, and has the parts that the form lists.
type expr struct {
	form  form
	token token
	parts []*expr
	span  source.Span
}

type form uint8

const (
	leaf        form = iota // token: a name, a number or a keyword
	creation                // token: the class
	selection               // token: the field; the object
	assignment              // token: the field; the object and the value
	call                    // token: the method; the object and the arguments
	conditional             // the condition and the branches
	unary                   // token: the operator, printInt or printChar; the operand
	binary                  // token: the operator; the operands
	block                   // the statements, and the result
)

type parser struct{ *dialect.Parser }

func parse(file *source.File) (classes []classDecl, main *expr) {
	p := parser{dialect.NewParser(file, dialect.Lexicon{Fixed: fixedTokens, LineComments: true})}
	for p.Accept("class") {
		c := classDecl{name: p.Expect(dialect.Name)}
		if p.Accept("extends") {
			c.parent = p.Expect(dialect.Name)
		}
		for p.Expect("{"); !p.Accept("}"); p.Expect(";") {
			c.members = append(c.members, p.member())
		}
		classes = append(classes, c)
	}
	main = p.expr()
	p.Expect(dialect.End)
	return classes, main
}

func (p parser) member() member {
	if !p.Accept("field", "method") {
		panic(p.Unexpected(`"field", "method" or "}"`))
	}
	m := member{isMethod: p.Last.Kind == "method"}
	if m.name = p.Expect(dialect.Name); m.isMethod {
		p.Expect("(")
		p.List(",", ")", func() { m.params = append(m.params, typed{p.Expect(dialect.Name), p.annotation()}) })
	}
	m.kind = p.annotation()
	p.Expect("=")
	m.body = p.expr()
	return m
}

func (p parser) annotation() token {
	if p.Expect(":"); !p.Accept("Int", "Null", dialect.Name) {
		panic(p.Unexpected("a type"))
	}
	return p.Last
}

func (p parser) node(start source.Span, f form, t token, parts ...*expr) *expr {
	return &expr{f, t, parts, p.Since(start)}
}

func (p parser) expr() *expr {
	defer p.Deepen()()
	start := p.Token.Span
	if p.Accept("if") {
		condition := p.expr()
		p.Expect("then")
		then := p.expr()
		p.Expect("else")
		return p.node(start, conditional, token{}, condition, then, p.expr())
	}
	e := dialect.Infix(p.Parser, [][]string{{"||"}, {"&&"}}, p.comparison, joinBinary)
	if e.form == selection && p.Last.Kind == dialect.Name && p.Accept("=") {
		return p.node(start, assignment, e.token, e.parts[0], p.expr())
	}
	return e
}

func joinBinary(operator token, left, right *expr) *expr {
	return &expr{binary, operator, []*expr{left, right}, left.span.To(right.span)}
}

func (p parser) comparison() *expr {
	left := p.sum()
	if p.Accept("==", "!=", "<", ">", "<=", ">=") {
		operator := p.Last
		return joinBinary(operator, left, p.sum())
	}
	return left
}

func (p parser) sum() *expr {
	return dialect.Infix(p.Parser, [][]string{{"+", "-"}, {"*", "/", "%"}}, p.unary, joinBinary)
}

func (p parser) unary() *expr {
	defer p.Deepen()()
	start := p.Token
	if p.Accept("-", "!") {
		return p.node(start.Span, unary, start, p.unary())
	}
	e := p.atom()
	for p.Accept(".") {
		p.Deepen()
		name, f, parts := p.Expect(dialect.Name), selection, []*expr{e}
		if p.Accept("(") {
			f = call
			p.List(",", ")", func() { parts = append(parts, p.expr()) })
		}
		e = p.node(start.Span, f, name, parts...)
	}
	return e
}

func (p parser) atom() *expr {
	switch start := p.Token; {
	case p.Accept(dialect.Name, dialect.Number, "this", "null", "true", "false", "readInt", "readChar"):
		return p.node(start.Span, leaf, start)
	case p.Accept("new"):
		return p.node(start.Span, creation, p.Expect(dialect.Name))
	case p.Accept("printInt", "printChar"):
		return p.node(start.Span, unary, start, p.parenthesised())
	case p.At("("):
		return p.parenthesised()
	case p.Accept("{"):
		return p.node(start.Span, block, start, p.statements()...)
	}
	panic(p.Unexpected("an expression"))
}

func (p parser) parenthesised() *expr {
	p.Expect("(")
	e := p.expr()
	p.Expect(")")
	return e
}

func (p parser) statements() []*expr {
	var parts []*expr
	for ; !p.At("return", "}"); p.Expect(";") {
		parts = append(parts, p.expr())
	}
	result := &expr{token: token{Kind: "null"}, span: p.Token.Span}
	if p.Accept("return") {
		result = p.expr()
		p.Accept(";")
	}
	p.Expect("}")
	return append(parts, result)
}
