package graph

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func textsOf(t rapid.TB, document string) (texts []string) {
	decoder := xml.NewDecoder(strings.NewReader(document))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatalf("%v in %s", err, document)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	const hostile = `</text><script>"&\N`
	g := &Graph{Title: hostile, Nodes: []Node{{Title: hostile, Rows: []Row{{"a\x00\x1b\xff\uffff", hostile, 0}}}}}
	if texts := textsOf(t, g.SVG()); !slices.Contains(texts, hostile) || !slices.Contains(texts, "a\ufffd\ufffd\ufffd\ufffd = "+hostile) {
		t.Errorf("the SVG has the texts %q", texts)
	}
	_, label, _ := strings.Cut(g.DOT(), "n0 [label=<")
	label, _, _ = strings.Cut(label, ">];")
	if texts := textsOf(t, label); texts[0] != strings.ReplaceAll(hostile, `\`, `\\`) {
		t.Errorf("the DOT label has the texts %q", texts)
	}
}

func TestBoxesDoNotOverlap(t *testing.T) {
	for seed := range 100 {
		g := rapid.Custom(func(t *rapid.T) *Graph {
			g := &Graph{Nodes: []Node{{Title: "root"}}}
			for i := 0; i < len(g.Nodes) && i < 30; i++ {
				for range rapid.IntRange(0, 4).Draw(t, "rows") {
					row := Row{Label: rapid.String().Draw(t, "label"), Target: rapid.IntRange(-1, len(g.Nodes)+3).Draw(t, "target")}
					if row.Target >= len(g.Nodes) {
						row.Target, g.Nodes = len(g.Nodes), append(g.Nodes, Node{})
					}
					g.Nodes[i].Rows = append(g.Nodes[i].Rows, row)
				}
			}
			return g
		}).Example(seed)
		textsOf(t, g.SVG())
		boxes, right, bottom := g.layOut()
		for i, a := range boxes {
			if a.x+a.width > right || a.y+a.height > bottom {
				t.Fatalf("seed %d: box %d is outside the picture", seed, i)
			}
			for j, b := range boxes[:i] {
				if a.x < b.x+b.width && b.x < a.x+a.width && a.y < b.y+b.height && b.y < a.y+a.height {
					t.Fatalf("seed %d: boxes %d and %d overlap", seed, i, j)
				}
			}
		}
	}
}
