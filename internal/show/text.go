package show

import (
	"strings"

	"github.com/omlvm/omlvm/internal/layout"
	"github.com/omlvm/omlvm/internal/literal"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

const (
	ellipsis = "..."
	cycle    = "<cycle>"
)

// Doc prints a value, to be laid out within a larger document. It changes no type.
func (p *Printer) Doc(v Value) layout.Doc {
	d := p.print(v)
	for p.RunCustom != nil && p.RunCustom() {
		d = p.print(v)
	}
	return d
}

func (p *Printer) print(v Value) layout.Doc {
	ctx := p.Env.Ctx()
	defer ctx.Rollback(ctx.Snapshot())
	w := writer{Printer: p, steps: p.Steps, inside: map[heap.Value]bool{}}
	return w.value(v, 0, false)
}

// Line prints a value on one line.
func (p *Printer) Line(v Value) string { return layout.Render(p.Doc(v), layout.Unlimited) }

// writer is the state of printing one value.
type writer struct {
	*Printer
	steps     int
	isInGuess bool                // the mark of an enclosing value holds for all its parts
	inside    map[heap.Value]bool // the blocks whose parts are being printed
}

// value prints v, in parentheses if it is an argument and needs them.
func (w *writer) value(v Value, depth int, argument bool) layout.Doc {
	isBlock := !v.Flat && !v.Word.IsInt()
	if isBlock && w.inside[v.Word] {
		return cycle
	}
	if isBlock {
		w.inside[v.Word] = true
		defer delete(w.inside, v.Word)
	}
	return w.unwrapped(v, depth, argument)
}

func (w *writer) unwrapped(v Value, depth int, argument bool) layout.Doc {
	w.steps--
	if w.steps < 0 || depth > w.Depth {
		return ellipsis
	}
	view := w.View(v, w.steps)
	part := func(part Part, argument bool) layout.Doc {
		if view.Wrapper {
			return w.unwrapped(part.Value, depth+1, argument)
		}
		if part.Key != nil {
			return w.binding(part, depth+1)
		}
		return w.value(part.Value, depth+1, argument)
	}
	if view.IsGuess && !w.isInGuess {
		w.isInGuess = true
		d, _ := w.layOut(view, part)
		w.isInGuess = false
		return layout.Box(2, "<poly ", d, ">")
	}
	d, compound := w.layOut(view, part)
	if argument && compound {
		return layout.Box(1, "(", d, ")")
	}
	return d
}

func (w *writer) binding(part Part, depth int) layout.Doc {
	key := w.value(*part.Key, depth, false)
	if key == ellipsis {
		return ellipsis
	}
	return layout.Box(2, key, " ->", layout.Space(), w.value(part.Value, depth, false))
}

// layOut prints a view, and reports whether it needs parentheses as an argument.
func (w *writer) layOut(view View, part func(Part, bool) layout.Doc) (d layout.Doc, compound bool) {
	switch view.Kind {
	case Text:
		return stringText(view), false
	case Verbatim:
		return verbatim(view.Text), false
	case Bytes:
		return "Bytes.of_string " + stringText(view), true
	case Tuple:
		return layout.Box(1, "(", elements(view, part, ","), ")"), false
	case List:
		return layout.Box(1, "[", elements(view, part, ";"), "]"), false
	case Array:
		return layout.Box(2, "[|", elements(view, part, ";"), "|]"), false
	case Record:
		return layout.Box(1, "{", labelled(view.Text, view.Parts, part), "}"), false
	case RowRecord:
		return layout.Box(3, "{: ", labelled("", view.Parts, part), layout.If(len(view.Parts) > 0, " "), ":}"), false
	case Sum:
		return layout.Box(3, "[: ", view.Text, layout.Space(), part(view.Parts[0], true), " :]"), false
	case Instance:
		return layout.Box(2, "<", view.Text, layout.If(len(view.Parts) > 0, layout.Space()), labelled("", view.Parts, part), ">"), false
	case Collection:
		return layout.Box(2, "<", view.Text, layout.If(len(view.Parts) > 0 || view.Cut, layout.Space()), elements(view, part, ";"), ">"), false
	case Partial:
		arguments := layout.Map(view.Parts, func(argument Part) layout.Doc {
			if strings.HasSuffix(argument.Label, ":") { // it is a label, and not only a parameter's name
				return layout.Box(2, argument.Label, part(argument, true))
			}
			return part(argument, true)
		})
		return layout.Box(2, "<fun ", view.Text, layout.Space(), layout.Join(arguments, layout.Space()), ">"), false
	case Tag:
		if len(view.Parts) == 0 {
			return "`" + view.Text, false
		}
		return layout.Box(2, "`", view.Text, layout.Space(), part(view.Parts[0], true)), true
	}
	switch len(view.Parts) {
	case 0:
		return view.Text, strings.HasPrefix(view.Text, "-") || view.Text == "neg_infinity"
	case 1:
		return layout.Box(1, view.Text, layout.Space(), part(view.Parts[0], true)), true
	}
	return layout.Box(1, view.Text, layout.Space(), "(", elements(view, part, ","), ")"), true
}

// verbatim puts the lines of a text under one another.
func verbatim(text string) layout.Doc {
	if !strings.Contains(text, "\n") {
		return text
	}
	lines := layout.Map(strings.Split(text, "\n"), func(line string) layout.Doc { return line })
	return layout.Lines(layout.Join(lines, layout.Space()))
}

func stringText(view View) string {
	return literal.String(view.Text, view.Kind == Text && !view.isBinary) + literal.Truncation(len(view.Text), view.Length)
}

// elements prints parts up to the first that is past the limits.
func elements(view View, part func(Part, bool) layout.Doc, separator string) layout.Doc {
	var docs []layout.Doc
	for _, element := range view.Parts {
		d := part(element, false)
		docs = append(docs, d)
		if d == ellipsis {
			return layout.Join(docs, separator, layout.Space())
		}
	}
	if view.Cyclic {
		docs = append(docs, cycle)
	} else if view.Cut {
		docs = append(docs, ellipsis)
	}
	return layout.Join(docs, separator, layout.Space())
}

func labelled(prefix string, parts []Part, part func(Part, bool) layout.Doc) layout.Doc {
	docs := layout.Map(parts, func(field Part) layout.Doc {
		label := prefix + field.Label
		prefix = ""
		return layout.Box(1, label, layout.Space(), "=", layout.Space(), part(field, false))
	})
	return layout.Join(docs, ";", layout.Space())
}
