package declare

// This file puts the definitions in an order that ML accepts: each after those that it uses, and
// those that use one another in one group. The groups are the strongly connected components of
// the graph of uses, which Tarjan's algorithm finds in that order.

import (
	"fmt"
	"slices"
	"strings"
)

// A grouper is the state of the search.
type grouper struct {
	// open are the definitions that have been reached and are in no group yet.
	open    []*definition
	reached map[*definition]bool
	groups  [][]*definition
}

// visit returns the least position in open that d leads to. If that is d's own, then d and the
// definitions after it are a group.
func (g *grouper) visit(d *definition) int {
	position := len(g.open)
	least := position
	g.open = append(g.open, d)
	g.reached[d] = true
	for _, used := range d.uses {
		if !g.reached[used] {
			least = min(least, g.visit(used))
		} else if i := slices.Index(g.open, used); i >= 0 {
			least = min(least, i)
		}
	}
	if least == position {
		g.groups = append(g.groups, slices.Clone(g.open[position:]))
		g.open = g.open[:position]
	}
	return least
}

func (w *writer) declarations() string {
	g := grouper{reached: map[*definition]bool{}}
	for _, d := range w.ordered {
		if !g.reached[d] {
			g.visit(d)
		}
	}
	var text strings.Builder
	for _, group := range g.groups {
		writeGroup(&text, group)
	}
	return text.String()
}

// writeGroup writes class types as object types if they are grouped with other types, since ML
// cannot declare the two kinds together.
func writeGroup(text *strings.Builder, group []*definition) {
	areClasses := !slices.ContainsFunc(group, func(d *definition) bool { return d.methods == nil })
	keyword := "type"
	if areClasses {
		keyword = "class type"
	}
	for _, d := range group {
		text.WriteString(keyword + " " + d.name)
		switch {
		case areClasses:
			fmt.Fprintf(text, " = object\n  method %s\nend", strings.Join(d.methods, "\n  method "))
		case d.methods != nil:
			fmt.Fprintf(text, " = < %s >", strings.Join(d.methods, "; "))
		case d.body != "":
			text.WriteString(" = " + d.body)
		}
		text.WriteString("\n")
		keyword = "and"
	}
}
