package weave

import (
	"reflect"
	"sort"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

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
			const nodeSteps = 10
			r.file.Budget.Spend(nodeSteps)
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
	if last.File != first.File || last.End <= first.Start { // as in "x = ...", which defines the user's name by generated code
		return last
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
	return p.origin.File.Span(int(at), int(min(at+1, p.origin.End)))
}
