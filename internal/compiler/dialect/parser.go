package dialect

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// A Parser is a stream of tokens, with two of lookahead.
type Parser struct {
	// Token is the next token, and Last the one before it.
	Token, Last Token
	scanner     *scanner
	following   *Token
	brackets    int
	height      int
}

// NewParser returns a parser at the first token of a file.
func NewParser(file *source.File, lexicon Lexicon) *Parser {
	p := &Parser{scanner: newScanner(file, lexicon)}
	p.Token = p.scanner.scan()
	return p
}

// Following returns the token after the next.
func (p *Parser) Following() Token {
	if p.following == nil {
		p.following = new(p.scanner.scan())
	}
	return *p.following
}

// Take consumes the next token.
func (p *Parser) Take() Token {
	switch p.Token.Kind {
	case "(", "[", "{":
		if p.brackets++; p.brackets > syntax.MaxNesting {
			panic(source.Errorf(p.Token.Span, "This is nested too deeply: the limit is %d levels.", syntax.MaxNesting))
		}
	case ")", "]", "}":
		p.brackets--
	}
	next := p.Following()
	p.Last, p.Token, p.following = p.Token, next, nil
	return p.Last
}

// At reports whether the next token is of one of the kinds.
func (p *Parser) At(kinds ...string) bool { return slices.Contains(kinds, p.Token.Kind) }

// Accept consumes the next token if it is of one of the kinds.
func (p *Parser) Accept(kinds ...string) bool {
	found := p.At(kinds...)
	if found {
		p.Take()
	}
	return found
}

// Expect consumes the next token, which must be of a kind.
func (p *Parser) Expect(kind string) Token {
	if !p.At(kind) {
		if !strings.Contains(kind, " ") {
			kind = `"` + kind + `"`
		}
		panic(p.Unexpected(kind))
	}
	return p.Take()
}

// Unexpected is the error for a next token that is not what is wanted.
func (p *Parser) Unexpected(wanted string) *source.Diagnostic {
	return source.Errorf(p.Token.Span, "Syntax error: %s is expected here.", wanted)
}

// Since returns the span from start to the last token consumed.
func (p *Parser) Since(start source.Span) source.Span { return start.To(p.Last.Span) }

// Deepen counts a level of the tree, until the result is called. That undoes later
// calls too, so a loop that builds a chain need defer only its first.
func (p *Parser) Deepen() (restore func()) {
	outer := p.height
	if p.height++; p.height > syntax.MaxChain+syntax.MaxNesting {
		panic(source.Errorf(p.Token.Span, "This chain of operators or nested constructs is too long: the limit is %d.", syntax.MaxChain))
	}
	return func() { p.height = outer }
}

// List parses items between separators, up to and including closer.
func (p *Parser) List(separator, closer string, item func()) {
	for more := !p.At(closer); more; more = p.Accept(separator) {
		item()
	}
	p.Expect(closer)
}

// Infix parses operands joined by left-associative operators, whose levels are listed
// loosest first.
func Infix[E any](p *Parser, levels [][]string, operand func() E, join func(operator Token, left, right E) E) E {
	if len(levels) == 0 {
		return operand()
	}
	left, height := Infix(p, levels[1:], operand, join), p.height
	for p.At(levels[0]...) {
		p.Deepen()
		operator := p.Take()
		left = join(operator, left, Infix(p, levels[1:], operand, join))
	}
	p.height = height
	return left
}
