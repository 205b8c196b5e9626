// Package graph draws values and the pointers between them, as Graphviz source or,
// with a layout of its own, as SVG. Whatever the labels hold is written as text.
package graph

import (
	"fmt"
	"html"
	"strings"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Graph is a set of blocks, each reachable from the first and listed breadth first.
type Graph struct {
	Title string
	Nodes []Node
	IsCut bool // some blocks or fields are left out
}

// A Node is a block.
type Node struct {
	Title    string
	IsObject bool
	Rows     []Row
}

// A Row is a field: its value is Text, or else the node numbered Target.
type Row struct {
	Label, Text string
	Target      int
}

// NoNode is the Target of a row that has no arrow.
const NoNode = -1

// The colours of the titles of objects and of other blocks, and of lines.
const (
	objectFill = "#cfe3fb"
	dataFill   = "#ececec"
	stroke     = "#4a5568"
)

func (n *Node) fill() string {
	if n.IsObject {
		return objectFill
	}
	return dataFill
}

func (r Row) String() string {
	if r.Text == "" {
		return r.Label
	}
	return r.Label + " = " + r.Text
}

// maxLabel is the number of characters of a label that are shown.
const maxLabel = 40

// shorten makes a label fit on a line, in characters that XML allows.
func shorten(label string) string {
	runes := []rune(source.Printable(label))
	for i, r := range runes {
		if r == 0xfffe || r == 0xffff {
			runes[i] = utf8.RuneError
		}
	}
	if len(runes) > maxLabel {
		return string(runes[:maxLabel-3]) + "..."
	}
	return string(runes)
}

// markup is a label as the text of an SVG element, or of one of Graphviz's HTML labels.
func markup(label string) string { return html.EscapeString(shorten(label)) }

// DOT returns the graph in Graphviz's language.
func (g *Graph) DOT() string {
	// Graphviz expands \N and its like even in an HTML label.
	text := func(label string) string { return strings.ReplaceAll(markup(label), `\`, `\\`) }
	var out strings.Builder
	fmt.Fprintf(&out, "digraph values {\n  rankdir=LR;\n  labelloc=t;\n  label=<%s>;\n", text(g.Title+" "))
	fmt.Fprintf(&out, "  node [shape=plain, fontname=monospace];\n  edge [color=%q];\n", stroke)
	for i, node := range g.Nodes {
		fmt.Fprintf(&out, `  n%d [label=<<table border="0" cellborder="1" cellspacing="0"><tr><td port="title" bgcolor=%q>%s</td></tr>`,
			i, node.fill(), text(node.Title))
		for j, row := range node.Rows {
			fmt.Fprintf(&out, `<tr><td port="f%d" align="left">%s</td></tr>`, j, text(row.String()))
		}
		out.WriteString("</table>>];\n")
		for j, row := range node.Rows {
			if row.Target != NoNode {
				fmt.Fprintf(&out, "  n%d:f%d:e -> n%d:title;\n", i, j, row.Target)
			}
		}
	}
	out.WriteString("}\n")
	return out.String()
}
