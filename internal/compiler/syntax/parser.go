package syntax

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

const (
	// MaxNesting is how deep brackets, modules and classes may nest.
	MaxNesting = 10_000
	// MaxObjectNesting is how deep objects may nest. Typing them takes time quadratic in it.
	MaxObjectNesting = 500
	// MaxChain is how long a chain of let...in, else if, infix operators or the like may be.
	MaxChain = 100_000

	// maxHeight bounds the tree. The slack is for what encloses a chain.
	maxHeight = MaxChain + MaxNesting
)

// parser is a recursive-descent parser, with precedence climbing for infix
// operators. It panics with a *source.Diagnostic at the first error.
type parser struct {
	lexer
	tok     token   // the current token
	ahead   []token // tokens after it that are already scanned
	prevEnd int32   // where the token before it ends

	nesting int // open brackets
	objects int // open object bodies
	depth   int // of the node being parsed
	height  int // greatest depth reached inside the node being parsed

	// pendingClass is a class definition that was read after a ";" and turned
	// out to be the next item, not the start of "class ... in".
	pendingClass *ItemClass
}

func newParser(file *source.File, offset int) *parser {
	return &parser{lexer: lexer{file: file, text: file.Text, offset: offset, objective: IsObjective(file)}}
}

func (p *parser) advance() {
	p.prevEnd = p.tok.end
	if len(p.ahead) == 0 {
		p.tok = p.scan()
		return
	}
	p.tok, p.ahead = p.ahead[0], p.ahead[1:]
}

// peek returns the kind of the nth token after the current one. It does not
// look past a ";;", which may end the text that the toplevel has so far.
func (p *parser) peek(n int) kind {
	for len(p.ahead) < n {
		last := p.tok
		if len(p.ahead) > 0 {
			last = p.ahead[len(p.ahead)-1]
		}
		if last.kind == tSemiSemi || last.kind == tEOF {
			return tEOF
		}
		p.ahead = append(p.ahead, p.scan())
	}
	return p.ahead[n-1].kind
}

// pos returns where the current token starts. It is a call, not a field read,
// so that Go orders it before the calls to its right.
func (p *parser) pos() int32 { return p.tok.start }

func (p *parser) at(k kind) bool { return p.tok.kind == k }

func (p *parser) accept(k kind) bool {
	if p.tok.kind != k {
		return false
	}
	p.advance()
	return true
}

// take consumes the current token and returns it.
func (p *parser) take() token {
	t := p.tok
	p.advance()
	return t
}

func (p *parser) expect(k kind) token {
	if p.tok.kind != k {
		panic(p.expected(fmt.Sprintf("%q", k.spelling())))
	}
	return p.take()
}

// close consumes the token that pairs with opening.
func (p *parser) close(k kind, opening token) {
	if !p.accept(k) {
		panic(p.expected(fmt.Sprintf("%q", k.spelling())).
			WithNote(p.spanOf(opening), "This %q has no matching %q.", p.textOf(opening), k.spelling()))
	}
}

func (p *parser) textOf(t token) string { return p.text[t.start:t.end] }

func (p *parser) spanOf(t token) source.Span {
	return source.Span{File: p.file, Start: t.start, End: t.end}
}

// from covers the text from start to the end of the last token consumed.
func (p *parser) from(start int32) source.Span {
	return source.Span{File: p.file, Start: start, End: max(start, p.prevEnd)}
}

func (p *parser) node(start int32) Node { return Node{Span: p.from(start)} }

// finish gives a node, whose fields are all parsed, its span.
func finish[T Any](p *parser, start int32, node T) T {
	node.Base().Span = p.from(start)
	return node
}

// syntaxError reports a fault at the current token.
func (p *parser) syntaxError(format string, args ...any) *source.Diagnostic {
	span := p.spanOf(p.tok)
	if p.at(tEOF) && p.prevEnd > 0 {
		span.Start, span.End = p.prevEnd, p.prevEnd
	}
	d := source.Errorf(span, "Syntax error: "+format+".", args...)
	if d.Incomplete = p.at(tEOF); p.at(tQuote) {
		d.AddHint(`Single quotes hold one byte, as in 'a'. A string is written "abc".`)
	}
	if p.at(tEffect) {
		d.AddHint(`"effect" is a keyword in OCaml 5.3. As a name it is written \#effect.`)
	}
	return d
}

func (p *parser) expected(what string) *source.Diagnostic {
	return p.syntaxError("expected %s, found %s", what, p.describeToken())
}

// stray reports a token that nothing can go on with.
func (p *parser) stray() *source.Diagnostic {
	d := p.syntaxError("%s is not expected here", p.describeToken())
	switch {
	case p.at(tElse):
		d.AddHint(`A ";" ends an "if". Put a branch of several statements in begin ... end.`)
	case p.at(tIn):
		d.AddHint(`At top level, "let ... in" is an expression, so it needs ";;" or "let () =" before it.`)
	case p.startsExpr():
		d.AddHint(`An expression at top level needs ";;" or "let () =" before it.`)
	}
	return d
}

func (p *parser) describeToken() string {
	switch k := p.tok.kind; {
	case k == tEOF:
		return "the end of the input"
	case k == tString:
		return "a string"
	case k.isKeyword():
		return `the keyword "` + p.textOf(p.tok) + `"`
	}
	return `"` + abridge(p.textOf(p.tok)) + `"`
}

// descend starts a node. Its result is for the ascend that ends the node.
func (p *parser) descend() (outerHeight int) {
	outerHeight, p.height = p.height, p.depth
	p.depth++
	p.link()
	return outerHeight
}

func (p *parser) ascend(outerHeight int) {
	p.depth--
	p.height = max(p.height, outerHeight)
}

// link records that all of the current node so far becomes a child, as the
// left operand of an operator does.
func (p *parser) link() {
	if p.height++; p.height > maxHeight {
		panic(source.Errorf(p.spanOf(p.tok), "This chain is too long: the limit is %d operators, parameters and nested constructs.", MaxChain))
	}
}

func (p *parser) nest() {
	if p.nesting++; p.nesting > MaxNesting {
		panic(p.tooDeep())
	}
}

func (p *parser) unnest() { p.nesting-- }

func (p *parser) nestObject() (unnest func()) {
	if p.objects++; p.objects > MaxObjectNesting {
		panic(source.Errorf(p.spanOf(p.tok), "Objects are nested too deeply: the limit is %d levels.", MaxObjectNesting))
	}
	return func() { p.objects-- }
}

func (p *parser) tooDeep() *source.Diagnostic {
	return source.Errorf(p.spanOf(p.tok), "This is nested too deeply: the limit is %d levels.", MaxNesting)
}

// separated parses one element or more, with a separator between them.
func separated[T any](p *parser, separator kind, element func() T) []T {
	list := []T{element()}
	for p.accept(separator) {
		list = append(list, element())
	}
	return list
}

// listUntil parses elements separated by ";", which may also follow the last,
// and the token that closes opening.
func listUntil[T any](p *parser, closing kind, opening token, element func() T) []T {
	var list []T
	for !p.at(closing) {
		if list = append(list, element()); !p.accept(tSemi) {
			break
		}
	}
	p.close(closing, opening)
	return list
}
