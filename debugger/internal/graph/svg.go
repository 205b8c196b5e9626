package graph

import (
	"fmt"
	"strings"

	"golang.org/x/text/width"
)

// Sizes in pixels.
const (
	fontSize  = 13
	cellWidth = 8 // of a character in a monospace font of that size, rounded up
	rowHeight = 20
	padding   = 8
	columnGap = 56
	nodeGap   = 26
	margin    = 28
)

// A box is where a node is drawn.
type box struct{ x, y, width, height, column int }

func textWidth(label string) int {
	cells := 0
	for _, r := range shorten(label) {
		cells++
		if width.LookupRune(r).Kind() == width.EastAsianWide || width.LookupRune(r).Kind() == width.EastAsianFullwidth {
			cells++
		}
	}
	return cells * cellWidth
}

// layOut puts each node in the column after the node that first points to it, as
// nearly level with that pointer as the nodes above it allow.
func (g *Graph) layOut() (boxes []box, right, bottom int) {
	boxes = make([]box, len(g.Nodes))
	placed := make([]bool, len(g.Nodes))
	var widths, free []int // by column
	place := func(i, column, y int) {
		if column == len(widths) {
			widths, free = append(widths, 0), append(free, 0)
		}
		b := box{y: max(y, free[column]), width: textWidth(g.Nodes[i].Title), column: column}
		for _, row := range g.Nodes[i].Rows {
			b.width = max(b.width, textWidth(row.String())+padding)
		}
		b.width, b.height = b.width+2*padding, (1+len(g.Nodes[i].Rows))*rowHeight
		boxes[i], placed[i] = b, true
		widths[column], free[column] = max(widths[column], b.width), b.y+b.height+nodeGap
		bottom = max(bottom, b.y+b.height+margin)
	}
	place(0, 0, 2*margin)
	for i, node := range g.Nodes {
		for j, row := range node.Rows {
			if row.Target != NoNode && !placed[row.Target] {
				place(row.Target, boxes[i].column+1, boxes[i].y+j*rowHeight)
			}
		}
	}
	starts := []int{margin}
	for _, w := range widths {
		starts = append(starts, starts[len(starts)-1]+w+columnGap)
	}
	for i := range boxes {
		boxes[i].x, boxes[i].width = starts[boxes[i].column], widths[boxes[i].column]
	}
	return boxes, max(starts[len(widths)], textWidth(g.Title)+2*margin), bottom
}

// SVG returns a picture of the graph.
func (g *Graph) SVG() string {
	boxes, right, bottom := g.layOut()
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="monospace" font-size="%d" xml:space="preserve">`+"\n", right, bottom, fontSize)
	fmt.Fprintf(&out, `<defs><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto">`+
		`<path d="M0 0L8 4L0 8z" fill="%s"/></marker></defs>`+"\n", stroke)
	fmt.Fprintf(&out, `<rect width="100%%" height="100%%" fill="white"/>`+"\n"+
		`<text x="%d" y="%[1]d" font-weight="bold">%s</text>`+"\n", margin, markup(g.Title))
	for i := range g.Nodes {
		g.Nodes[i].draw(&out, boxes[i])
	}
	for i, node := range g.Nodes {
		for j, row := range node.Rows {
			if row.Target != NoNode {
				drawArrow(&out, boxes[i], j, boxes[row.Target])
			}
		}
	}
	out.WriteString("</svg>\n")
	return out.String()
}

func (n *Node) draw(out *strings.Builder, b box) {
	const baseline = 14
	rectangle := func(height int, fill string) {
		fmt.Fprintf(out, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s" stroke="%s"/>`+"\n", b.x, b.y, b.width, height, fill, stroke)
	}
	line := func(row int, label string) {
		fmt.Fprintf(out, `<text x="%d" y="%d">%s</text>`+"\n", b.x+padding, b.y+row*rowHeight+baseline, markup(label))
	}
	rectangle(b.height, "white")
	rectangle(rowHeight, n.fill())
	line(0, n.Title)
	for i, row := range n.Rows {
		line(i+1, row.String())
	}
}

// drawArrow joins a row to the title of a node. An arrow that does not go forward is
// dashed, and comes down on its node from above.
func drawArrow(out *strings.Builder, from box, row int, to box) {
	const bend = columnGap / 2
	x, y := from.x+from.width, from.y+(row+1)*rowHeight+rowHeight/2
	path, style := fmt.Sprintf("C%d %d %d %d %d %[4]d", x+bend, y, to.x-bend, to.y+rowHeight/2, to.x), ""
	if to.column <= from.column {
		lane, tip := min(from.y, to.y)-nodeGap*2/3, to.x+to.width-2*padding
		path = fmt.Sprintf("Q%d %d %[1]d %[3]d V%[4]d Q%[1]d %[5]d %[6]d %[5]d H%[7]d Q%[8]d %[5]d %[8]d %[4]d V%[9]d",
			x+2*padding, y, y-padding, lane+padding, lane, x+padding, tip+padding, tip, to.y)
		style = ` stroke-dasharray="5 3"`
	}
	fmt.Fprintf(out, `<circle cx="%d" cy="%d" r="3" fill="%s"/><path d="M%[1]d %[2]d H%[4]d %[5]s" fill="none" stroke="%[3]s"%[6]s marker-end="url(#tip)"/>`+"\n",
		x-padding, y, stroke, x, path, style)
}
