package weave

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// A Reader is a cursor in a file. Between calls it rests on something that is not a blank or a
// comment. Its methods panic with a *source.Diagnostic.
type Reader struct {
	File      *source.File
	Offset    int
	previous  int  // where the last thing consumed ends
	cComments bool // whether /* */ and // are comments too
}

// NewReader starts to read a file.
func NewReader(file *source.File, cComments bool) *Reader {
	r := &Reader{File: file, cComments: cComments}
	r.Take(0)
	return r
}

// NewReaderAt starts to read OCaml text at an offset.
func NewReaderAt(file *source.File, offset int) *Reader {
	r := &Reader{File: file, Offset: offset}
	r.Take(offset)
	return r
}

// Take consumes the text up to end, and returns its span.
func (r *Reader) Take(end int) source.Span {
	span := r.File.Span(r.Offset, end)
	r.Offset, r.previous = end, end
	for next := r.blankEnd(); next > r.Offset; next = r.blankEnd() {
		r.Offset = next
	}
	return span
}

// blankEnd returns the end of the blank, comment or line directive at the cursor, if one is there.
func (r *Reader) blankEnd() int {
	switch {
	case r.AtAny(" \t\n\r\f"):
		return r.Offset + 1
	case r.At("(*"):
		return syntax.CommentEnd(r.File, r.Offset)
	case r.cComments && r.At("/*"):
		length := strings.Index(r.rest()[len("/*"):], "*/")
		if length < 0 {
			panic(r.Unclosed("/*"))
		}
		return r.Offset + length + len("/**/")
	case r.cComments && r.At("//"), r.atLineDirective():
		line, _, _ := strings.Cut(r.rest(), "\n")
		return r.Offset + len(line)
	}
	return r.Offset
}

func (r *Reader) atLineDirective() bool {
	startsLine := r.Offset == 0 || r.File.Text[r.Offset-1] == '\n'
	if !startsLine || !r.At("#") {
		return false
	}
	number := strings.TrimLeft(r.rest()[1:], " \t")
	return number != "" && isDigit(number[0])
}

func (r *Reader) rest() string { return r.File.Text[r.Offset:] }

// From covers the text from start to the end of the last thing consumed.
func (r *Reader) From(start int) source.Span { return r.File.Span(start, max(start, r.previous)) }

// AtEnd reports whether nothing is left.
func (r *Reader) AtEnd() bool { return r.rest() == "" }

// At reports whether the file goes on with some text.
func (r *Reader) At(text string) bool { return strings.HasPrefix(r.rest(), text) }

// AtAny reports whether the next byte is one of a set.
func (r *Reader) AtAny(set string) bool {
	return !r.AtEnd() && strings.IndexByte(set, r.rest()[0]) >= 0
}

// Accept consumes some punctuation, if it comes next.
func (r *Reader) Accept(text string) bool {
	if !r.At(text) {
		return false
	}
	r.Take(r.Offset + len(text))
	return true
}

// Expect consumes some punctuation, which must come next.
func (r *Reader) Expect(text string) {
	if !r.Accept(text) {
		panic(r.Expected(fmt.Sprintf("%q", text)))
	}
}

// Word returns the name that comes next, or "". It consumes nothing.
func (r *Reader) Word() string {
	if r.AtEnd() || !isLetter(r.rest()[0]) {
		return ""
	}
	return r.File.Text[r.Offset:syntax.AtomEnd(r.File, r.Offset)]
}

// AcceptWord consumes a keyword, if it comes next.
func (r *Reader) AcceptWord(word string) bool { return r.Word() == word && r.Accept(word) }

// Expected describes a syntax error at the cursor.
func (r *Reader) Expected(what string) *source.Diagnostic {
	if r.AtEnd() {
		return source.Errorf(r.From(r.previous), "Syntax error: expected %s, found the end of the file.", what)
	}
	_, size := utf8.DecodeRuneInString(r.rest())
	found := r.File.Span(r.Offset, r.Offset+max(size, len(r.Word())))
	return source.Errorf(found, "Syntax error: expected %s, found %.40q.", what, found.Text())
}

// Unclosed describes an opening at the cursor that lasts to the end of the file.
func (r *Reader) Unclosed(opening string) *source.Diagnostic {
	return source.Errorf(r.File.Span(r.Offset, r.Offset+len(opening)), "This %q is never closed.", opening)
}

// Code is OCaml text in braces.
type Code struct {
	Span    source.Span   // with the braces
	Dollars []source.Span // each "$" with the number or the name that follows it
}

// IsNumbered reports whether one of Code.Dollars is $1, $2 or the like.
func IsNumbered(dollar source.Span) bool { return isDigit(dollar.Text()[1]) }

// Inside returns the text between the braces.
func (c Code) Inside() source.Span { return c.Span.File.Span(int(c.Span.Start)+1, int(c.Span.End)-1) }

// Code consumes OCaml text in braces.
func (r *Reader) Code() Code {
	if !r.At("{") {
		panic(r.Expected("an action in braces"))
	}
	var code Code
	text, depth := r.File.Text, 1
	at := r.Offset + 1
	for depth > 0 {
		if at >= len(text) {
			panic(r.Unclosed("{"))
		}
		end := syntax.AtomEnd(r.File, at)
		switch text[at:end] {
		case "{":
			depth++
		case "}":
			depth--
		case "$":
			for end < len(text) && isDigit(text[end]) {
				end++
			}
			if end == at+1 && end < len(text) && isLetter(text[end]) {
				end = syntax.AtomEnd(r.File, end)
			}
			if end > at+1 {
				code.Dollars = append(code.Dollars, r.File.Span(at, end))
			}
		}
		at = end
	}
	code.Span = r.Take(at)
	return code
}

// CodeBetween consumes OCaml text between two delimiters, and returns it without them.
func (r *Reader) CodeBetween(opening, closing string) source.Span {
	start := r.Offset + len(opening)
	for at := start; at < len(r.File.Text); at = syntax.AtomEnd(r.File, at) {
		if strings.HasPrefix(r.File.Text[at:], closing) {
			r.Take(at + len(closing))
			return r.File.Span(start, at)
		}
	}
	panic(r.Unclosed(opening))
}

// AngleType parses <type>, and returns the type. In it, "->", "[<" and "[>" are not brackets.
func (r *Reader) AngleType() source.Span {
	if !r.At("<") {
		panic(r.Expected(`a type in "<" and ">"`))
	}
	text, start := r.File.Text, r.Offset+1
	angles, squares := 1, 0
	for at := start; at < len(text); at++ {
		switch c := text[at]; {
		case c == '[':
			squares++
		case c == ']':
			squares--
		case c == '<' && squares == 0:
			angles++
		case c == '>' && squares == 0 && text[at-1] != '-':
			angles--
		}
		if angles == 0 {
			r.Take(at + 1)
			return r.File.Span(start, at)
		}
	}
	panic(r.Unclosed("<"))
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' }
