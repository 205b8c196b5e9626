package session

import (
	"cmp"

	"github.com/omlvm/omlvm/debugger/internal/graph"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// The limits of a graph, past which a picture cannot be read.
const (
	maxNodes = 200
	maxRows  = 16
)

// Graph returns the values that are reachable from that of an expression.
func (s *Session) Graph(f *Frame, e *Expression) (g *graph.Graph, err error) {
	err = s.with(f, e, func(p *show.Printer, root show.Value) error {
		w := &walk{Session: s, printer: p, numbers: map[heap.Value]int{}}
		g = &graph.Graph{Title: e.text}
		w.number(root)
		for i := 0; i < len(w.found); i++ {
			g.Nodes = append(g.Nodes, w.node(w.found[i]))
		}
		g.IsCut = w.isCut
		return nil
	})
	return g, err
}

// A walk numbers blocks breadth first.
type walk struct {
	*Session
	printer *show.Printer
	found   []show.Value
	numbers map[heap.Value]int
	isCut   bool
}

func (w *walk) number(v show.Value) int {
	if _, seen := w.numbers[v.Word]; !seen {
		if len(w.found) == maxNodes {
			w.isCut = true
			return graph.NoNode
		}
		w.numbers[v.Word], w.found = len(w.found), append(w.found, v)
	}
	return w.numbers[v.Word]
}

func (w *walk) node(v show.Value) graph.Node {
	view := w.view(w.printer, v, maxRows)
	node := graph.Node{Title: w.title(v, view), IsObject: view.Kind == show.Instance}
	if view.IsGuess && len(view.Parts) > 0 {
		node.Title = "<poly " + node.Title + ">"
	}
	if view.Wrapper {
		view = w.view(w.printer, view.Parts[0].Value, maxRows)
	}
	if view.Kind == show.List && len(view.Parts) > 0 {
		// Each cell is a node, so that shared tails and cycles show.
		tail := show.Value{Word: w.printer.Heap.Field(v.Word, 1), Type: v.Type}
		node.Rows = []graph.Row{w.row("head", view.Parts[0].Value), w.row("tail", tail)}
		return node
	}
	for i, part := range view.Parts[:min(len(view.Parts), maxRows)] {
		node.Rows = append(node.Rows, w.row(partName(w.printer, part, i), part.Value))
	}
	if view.Cut || len(view.Parts) > maxRows {
		node.Rows, w.isCut = append(node.Rows, graph.Row{Label: "...", Target: graph.NoNode}), true
	}
	return node
}

func (w *walk) title(v show.Value, view show.View) string {
	switch {
	case view.Kind == show.Partial:
		return "fun " + view.Text
	case !v.Flat && w.printer.Heap.Is(v.Word, code.TagClosure):
		return "fun " + w.timeline.Machine.InstanceOf(v.Word).Function.Name
	case len(view.Parts) == 0 && view.Kind != show.Instance:
		return w.printer.Line(v)
	case view.Kind == show.Instance, view.Kind == show.Constructor, view.Kind == show.Sum, view.Kind == show.Collection:
		return view.Text
	case view.Kind == show.Tag:
		return "`" + view.Text
	case view.Kind == show.List:
		return "::"
	default:
		return cmp.Or(typeText(w.printer.Env, v.Type), "block")
	}
}

// row shows a small value in place, and any other as an arrow.
func (w *walk) row(label string, v show.Value) graph.Row {
	row := graph.Row{Label: label, Target: graph.NoNode}
	view := w.view(w.printer, v, 1)
	isPlain := len(view.Parts) == 0 && view.Kind != show.Instance && (v.Flat || !w.printer.Heap.Is(v.Word, code.TagClosure))
	if isPlain || v.Word.IsInt() { // a row of a bigarray has parts, but no block
		row.Text = w.printer.Line(v)
	} else if row.Target = w.number(v); row.Target == graph.NoNode {
		row.Text = "..."
	}
	return row
}
