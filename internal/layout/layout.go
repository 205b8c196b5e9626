// Package layout breaks text into lines with boxes and optional breaks, after
// Oppen, "Prettyprinting". Its margins and its kinds of box are those that
// OCaml's toplevel shows, so that types and values wrap at the same places.
//
// Rendering takes time linear in the document and its output.
package layout

import (
	"fmt"
	"strings"
)

// A Doc is nil, a string without newlines, a fmt.Stringer that is asked for its
// text at rendering, a []Doc, or the result of one of this package's functions.
type Doc = any

// Widths of a line.
const (
	Width     = 78 // the usual one
	Unlimited = 1 << 30
)

// minRoom is how close to the margin a box may open or a line be indented.
const minRoom = 10

type boxKind uint8

const (
	flat boxKind = iota
	structural
	packed
	consistent
	vertical
)

type box struct {
	kind   boxKind
	indent int
	parts  []Doc
}

type breakHint struct{ spaces, offset int8 }

// Break is some spaces, or a new line indented by offset more than its box.
func Break(spaces, offset int8) Doc { return breakHint{spaces, offset} }

// Space is a space or a new line.
func Space() Doc { return breakHint{spaces: 1} }

// Box breaks where the next part does not fit, and also where that moves the
// text back left after a part that was itself broken.
func Box(indent int, parts ...Doc) Doc { return &box{structural, indent, parts} }

// Fill breaks only where the next part does not fit.
func Fill(indent int, parts ...Doc) Doc { return &box{packed, indent, parts} }

// Group breaks everywhere, unless it all fits on the line.
func Group(indent int, parts ...Doc) Doc { return &box{consistent, indent, parts} }

// Lines breaks everywhere.
func Lines(parts ...Doc) Doc { return &box{vertical, 0, parts} }

// Join puts a separator between docs.
func Join(docs []Doc, separator ...Doc) Doc {
	joined, between := make([]Doc, 0, 2*len(docs)), Doc(separator)
	for i, d := range docs {
		if i > 0 {
			joined = append(joined, between)
		}
		joined = append(joined, d)
	}
	return joined
}

// Map makes a doc of each element, in order.
func Map[T any](elements []T, f func(T) Doc) []Doc {
	docs := make([]Doc, len(elements))
	for i, element := range elements {
		docs[i] = f(element)
	}
	return docs
}

// If is d when the condition holds, and nothing otherwise.
func If(condition bool, d ...Doc) Doc {
	if condition {
		return d
	}
	return nil
}

// Render lays a document out in lines of the given width.
func Render(d Doc, width int) string { return RenderCounting(d, width, func() {}) }

// RenderCounting is Render, and calls count as it measures each piece of d and as it writes it.
func RenderCounting(d Doc, width int, count func()) string {
	m := measurer{count: count}
	m.add(Box(0, d))
	w := writer{width: width, fresh: true}
	for _, t := range m.tokens {
		count()
		w.write(t)
	}
	return w.out.String()
}

type tokenKind uint8

const (
	textToken tokenKind = iota
	breakToken
	openToken
	closeToken
)

// token is a step of a flattened document. The size of a box is its length on
// one line; that of a break reaches to the next break or the end of its box.
type token struct {
	kind tokenKind
	hint breakHint
	size int
	text string
	box  *box
}

type measurer struct {
	count     func()
	tokens    []token
	length    int
	lastBreak int // index of the break of the current box whose size is still unknown, or 0
}

func (m *measurer) add(d Doc) {
	m.count()
	switch d := d.(type) {
	case nil:
	case string:
		m.tokens = append(m.tokens, token{text: d})
		m.length += len(d)
	case []Doc:
		for _, part := range d {
			m.add(part)
		}
	case breakHint:
		m.endBreak()
		m.lastBreak = len(m.tokens)
		m.tokens = append(m.tokens, token{kind: breakToken, hint: d, size: -m.length})
		m.length += int(d.spaces)
	case *box:
		opening, outerBreak := len(m.tokens), m.lastBreak
		m.tokens, m.lastBreak = append(m.tokens, token{kind: openToken, box: d, size: -m.length}), 0
		for _, part := range d.parts {
			m.add(part)
		}
		m.endBreak()
		m.tokens[opening].size += m.length
		m.tokens, m.lastBreak = append(m.tokens, token{kind: closeToken}), outerBreak
	default:
		m.add(d.(fmt.Stringer).String())
	}
}

func (m *measurer) endBreak() {
	if m.lastBreak > 0 {
		m.tokens[m.lastBreak].size += m.length
	}
}

type openBox struct {
	kind   boxKind
	margin int // the column of its new lines
}

type writer struct {
	out        strings.Builder
	width      int
	column     int
	lineIndent int
	fresh      bool // nothing is on the line yet
	boxes      []openBox
}

func (w *writer) fits(t token) bool { return w.column+t.size < w.width }

func (w *writer) write(t token) {
	switch t.kind {
	case textToken:
		w.out.WriteString(t.text)
		w.column += len(t.text)
		w.fresh = false
	case openToken:
		if len(w.boxes) > 0 && w.column > w.width-minRoom {
			if outer := w.boxes[len(w.boxes)-1]; outer.kind != flat && outer.margin < w.column {
				w.newLine(outer.margin)
			}
		}
		kind := t.box.kind
		if kind != vertical && w.fits(t) {
			kind = flat
		}
		w.boxes = append(w.boxes, openBox{kind, w.column + t.box.indent})
	case closeToken:
		w.boxes = w.boxes[:len(w.boxes)-1]
	case breakToken:
		b := w.boxes[len(w.boxes)-1]
		if margin := b.margin + int(t.hint.offset); w.breaks(b.kind, t, margin) {
			w.newLine(margin)
		} else {
			w.pad(int(t.hint.spaces))
		}
	}
}

func (w *writer) breaks(kind boxKind, t token, margin int) bool {
	switch kind {
	case flat:
		return false
	case packed:
		return !w.fits(t)
	case structural:
		return !w.fresh && (!w.fits(t) || w.lineIndent > margin)
	}
	return true
}

func (w *writer) newLine(indent int) {
	w.out.WriteByte('\n')
	w.column, w.lineIndent, w.fresh = 0, min(indent, w.width-minRoom), true
	w.pad(w.lineIndent)
}

func (w *writer) pad(spaces int) {
	for range spaces {
		w.out.WriteByte(' ')
	}
	w.column += spaces
}
