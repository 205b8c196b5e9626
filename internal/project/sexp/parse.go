package sexp

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

const (
	blanks   = " \t\n\r\f"
	atomEnds = blanks + `()";`
)

// ReadFile reads the values in a file. An error is a *source.Diagnostic.
func ReadFile(path string) ([]Value, error) {
	file, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(file)
}

// Parse reads the values in a text. An error is a *source.Diagnostic.
func Parse(file *source.File) (values []Value, err error) {
	defer source.Recover(&err)
	p := &parser{file: file}
	all := p.sequence(0)
	if p.rest() != "" {
		panic(p.errorAt(p.offset, "This parenthesis closes nothing."))
	}
	return all, nil
}

type parser struct {
	file   *source.File
	offset int
}

func (p *parser) rest() string { return p.file.Text[p.offset:] }

// accept moves past prefix, if it comes next.
func (p *parser) accept(prefix string) bool {
	found := strings.HasPrefix(p.rest(), prefix)
	if found {
		p.offset += len(prefix)
	}
	return found
}

// skip moves past any of the characters in set.
func (p *parser) skip(set string) {
	p.offset = len(p.file.Text) - len(strings.TrimLeft(p.rest(), set))
}

func (p *parser) errorAt(offset int, message string) *source.Diagnostic {
	return source.Errorf(p.file.Span(offset, offset+1), "%s", message)
}

func (p *parser) skipBlanksAndComments() {
	p.skip(blanks)
	for p.accept(";") {
		comment, _, _ := strings.Cut(p.rest(), "\n")
		p.offset += len(comment)
		p.skip(blanks)
	}
}

// sequence reads values up to a closing parenthesis or the end of the text.
func (p *parser) sequence(depth int) []Value {
	var values []Value
	for {
		p.skipBlanksAndComments()
		if p.rest() == "" || p.rest()[0] == ')' {
			return values
		}
		start := p.offset
		var value Value
		switch p.rest()[0] {
		case '(':
			value = p.list(depth + 1)
		case '"':
			value = p.quoted()
		default:
			value = p.atom()
		}
		value.Span = p.file.Span(start, p.offset)
		const valueSteps, bytesPerStep = 24, 4
		p.file.Budget.SpendAt(value.Span, valueSteps+len(value.Text)/bytesPerStep)
		values = append(values, value)
	}
}

func (p *parser) list(depth int) Value {
	start := p.offset
	if depth > MaxDepth {
		panic(source.Errorf(p.file.Span(start, start+1), "Lists nest deeper than the limit of %d.", MaxDepth))
	}
	p.offset++
	items := p.sequence(depth)
	if p.rest() == "" {
		panic(p.errorAt(start, "This parenthesis is never closed."))
	}
	p.offset++
	return Value{Kind: List, Items: items}
}

func (p *parser) atom() Value {
	var t text
	for p.rest() != "" && strings.IndexByte(atomEnds, p.rest()[0]) < 0 {
		p.characterOrVariable(&t)
	}
	return t.value(Atom)
}
