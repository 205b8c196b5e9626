// Package weave serves the front ends whose files hold pieces of OCaml: .mll and .mly. A Reader
// finds the pieces, and a Template joins them to generated code and parses the whole.
//
// Every span in a Template's result, or in its error, lies in the user's file. So later phases
// need not know that any code was generated.
package weave

import (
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
	t.pieces = append(t.pieces, piece{start: int32(t.text.Len()), origin: origin, copied: copied})
	t.text.WriteString(text)
}

// Printf adds generated code, all of which is attributed to origin.
func (t *Template) Printf(origin source.Span, format string, args ...any) {
	t.add(origin, fmt.Sprintf(format, args...), false)
}

// Copy adds the user's own text.
func (t *Template) Copy(origin source.Span) { t.add(origin, origin.Text(), true) }

// Expr adds the code of an action. Its braces become parentheses.
func (t *Template) Expr(action Code) {
	text := []byte(action.Span.Text())
	text[0], text[len(text)-1] = '(', ')'
	for _, dollar := range action.Dollars {
		text[dollar.Start-action.Span.Start] = '_'
	}
	t.add(action.Span, string(text), true)
}

// Items adds the code of a header or a trailer.
func (t *Template) Items(code source.Span) {
	t.Printf(t.file.Span(int(code.Start), int(code.Start)), " ;; ")
	t.Copy(code)
	t.Printf(t.file.Span(int(code.End), int(code.End)), "\n;; ")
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
	tree, err := parser(woven)
	r := relocation{Template: t, woven: woven, seen: map[any]bool{}}
	if err != nil {
		r.visit(reflect.ValueOf(err))
		panic(err)
	}
	r.visit(reflect.ValueOf(tree))
	return tree
}

// A relocation moves spans from the woven text to the user's file. It finds them by reflection,
// so that it misses none when the syntax tree gains a node.
type relocation struct {
	*Template
	woven *source.File
	seen  map[any]bool // pointers, since the parser shares subtrees
}

func (r *relocation) visit(v reflect.Value) {
	switch v.Kind() {
	case reflect.Interface:
		r.visit(v.Elem())
	case reflect.Pointer:
		if !v.IsNil() && !r.seen[v.Interface()] {
			r.seen[v.Interface()] = true
			r.visit(v.Elem())
		}
	case reflect.Slice:
		for i := range v.Len() {
			r.visit(v.Index(i))
		}
	case reflect.Struct:
		r.visitStruct(v)
	}
}

func (r *relocation) visitStruct(v reflect.Value) {
	if span, isSpan := v.Addr().Interface().(*source.Span); isSpan {
		if span.File == r.woven {
			*span = r.original(*span)
		}
		return
	}
	for i := range v.NumField() {
		if v.Field(i).CanSet() {
			r.visit(v.Field(i))
		}
	}
}

// original returns the place in the user's file of a span of the woven text.
func (t *Template) original(span source.Span) source.Span {
	first := t.originOfByte(span.Start)
	if span.End == span.Start {
		first.End = first.Start
		return first
	}
	last := t.originOfByte(span.End - 1)
	if last.End <= first.Start { // the pieces were put in another order
		return first
	}
	first.End = last.End
	return first
}

func (t *Template) originOfByte(offset int32) source.Span {
	after := sort.Search(len(t.pieces), func(i int) bool { return t.pieces[i].start > offset })
	p := t.pieces[after-1]
	if !p.copied {
		return p.origin
	}
	at := p.origin.Start + offset - p.start
	return t.file.Span(int(at), int(min(at+1, p.origin.End)))
}
