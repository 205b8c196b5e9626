// Package weave serves the front ends whose files hold pieces of OCaml: .mll and .mly. A Reader
// finds the pieces, and a Template joins them to generated code and parses the whole.
//
// Every span in a Template's result, or in its error, lies in the user's file. So later phases
// need not know that any code was generated.
package weave

import (
	"errors"
	"fmt"
	"reflect"
	"sort"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// A Template is OCaml text, each part of which has a place in the user's file.
type Template struct {
	file   *source.File
	text   strings.Builder
	pieces []piece
	blocks []block
}

// A block is an action, a header or a trailer.
type block struct {
	start int32 // in the text
	// parseAlone parses the block's code with nothing after it, and panics if that fails.
	parseAlone func()
}

// A piece is the text from start up to the next piece.
type piece struct {
	start  int32
	origin source.Span
	copied bool // its bytes correspond one to one to those of origin
}

// NewTemplate starts the translation of a file.
func NewTemplate(file *source.File) *Template { return &Template{file: file} }

func (t *Template) add(origin source.Span, text string, copied bool) {
	const pieceSteps = 8
	t.file.Budget.SpendAt(origin, pieceSteps)
	t.file.Budget.SpendOnText(len(text))
	t.pieces = append(t.pieces, piece{start: int32(t.text.Len()), origin: origin, copied: copied})
	t.text.WriteString(text)
}

// Printf adds generated code, which has an empty span at the start of origin.
func (t *Template) Printf(origin source.Span, format string, args ...any) {
	t.add(origin.Generated(), fmt.Sprintf(format, args...), false)
}

// Name adds a name that the user can refer to, though only origin stands for it in the file.
func (t *Template) Name(origin source.Span, name string) { t.add(origin, name, false) }

// Copy adds the user's own text.
func (t *Template) Copy(origin source.Span) { t.add(origin, origin.Text(), true) }

// Type adds the user's text in parentheses.
func (t *Template) Type(text source.Span) {
	t.Printf(text, "( ")
	t.Copy(text)
	t.Printf(text, " )")
}

// A Replacement is a part of an action, such as $1, and the variable that stands for it.
type Replacement struct {
	Span source.Span
	Name string
}

// Expr adds the code of an action, with some replacements in order. Its braces become parentheses.
func (t *Template) Expr(action Code, replacements ...Replacement) {
	t.addBlock(func() {
		alone := NewTemplate(action.Span.File)
		alone.copyReplacing(action.Inside(), replacements)
		alone.Implementation() // which may be one expression, or empty
	})
	file := action.Span.File
	start, end := int(action.Span.Start), int(action.Span.End)
	t.add(file.Span(start, start+1), "(", true)
	t.copyReplacing(action.Inside(), replacements)
	t.add(file.Span(end-1, end), ")", true)
}

func (t *Template) copyReplacing(text source.Span, replacements []Replacement) {
	for _, r := range replacements {
		t.Copy(text.File.Span(int(text.Start), int(r.Span.Start)))
		t.Name(r.Span, " "+r.Name+" ")
		text.Start = r.Span.End
	}
	t.Copy(text)
}

// Items adds the code of a header or a trailer.
func (t *Template) Items(code source.Span) {
	t.Printf(code, " ;; ")
	t.addBlock(func() {
		alone := NewTemplate(t.file)
		alone.Copy(code)
		alone.Implementation()
	})
	t.Copy(code)
	t.Printf(code.File.Span(int(code.End), int(code.End)), "\n;; ")
}

func (t *Template) addBlock(parseAlone func()) {
	t.blocks = append(t.blocks, block{start: int32(t.text.Len()), parseAlone: parseAlone})
}

// Implementation parses the text as a structure.
func (t *Template) Implementation() []syntax.StructureItem {
	return parse(t, syntax.ParseImplementation)
}

// Interface parses the text as a signature.
func (t *Template) Interface() []syntax.SignatureItem { return parse(t, syntax.ParseInterface) }

// parse panics with a *source.Diagnostic.
func parse[T any](t *Template, parser func(*source.File) (T, error)) T {
	woven := source.NewFile(t.file.Name, t.text.String())
	woven.Latin1, woven.Edition = t.file.Latin1, t.file.Edition
	woven.Budget = t.file.Budget
	woven.Budget.GrantGenerated(woven) // a short grammar may stand for much code
	tree, err := parser(woven)
	r := relocation{Template: t, woven: woven, seen: map[any]bool{}}
	if d, failed := errors.AsType[*source.Diagnostic](err); failed {
		if woven.Budget.HasStopped() {
			d.Span = t.file.Span(0, 0)
			panic(d)
		}
		if unfinished := t.unfinishedBlock(d.Span.Start); unfinished != nil {
			panic(unfinished)
		}
		r.visit(reflect.ValueOf(d))
		panic(d)
	}
	t.file.Budget.SpendAt(t.file.Span(0, 0), 0) // the place was in woven
	r.visit(reflect.ValueOf(tree))
	return tree
}

// unfinishedBlock returns the error of the last block before a syntax error, if its code stops
// short, as in { f (x }. The parser has then stumbled on generated text, which the user cannot see.
func (t *Template) unfinishedBlock(errorAt int32) *source.Diagnostic {
	after := sort.Search(len(t.blocks), func(i int) bool { return t.blocks[i].start > errorAt })
	if after == 0 {
		return nil
	}
	var err error
	func() {
		defer source.Recover(&err)
		t.blocks[after-1].parseAlone()
	}()
	if d, failed := errors.AsType[*source.Diagnostic](err); failed && d.Incomplete {
		return d
	}
	return nil
}
