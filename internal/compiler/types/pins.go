package types

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file follows pinned values (see [Value]) through the signatures that do not show the pin:
// a functor's parameter, an interface or a package type. Such a signature does no harm unless a
// method replaces the value that it specifies, and the two may be checked in either order.
//
// So the values of modules with methods are the nodes of a graph, each known by the place of its
// definition or specification. An edge leads from a value to each specification that it has met.
// Pins spread along the edges, and no node may be both pinned and replaced.

type pinGraph struct {
	nodes map[source.Span]*pinNode
	facts int
}

type pinNode struct {
	specifiedBy []*pinNode
	isPinned    bool
	replacedAt  source.Span // zero if no method replaces the value
}

// PinFacts counts the calls of [Ctx.NoteMatch] and [Ctx.NoteReplacement]. No signature holds
// what they record, so a unit that makes one must be checked anew in each build.
func (c *Ctx) PinFacts() int { return c.pins.facts }

// NoteMatch records that the value have meets the specification want, in a signature
// with methods. If a method could then replace a pinned value, it returns where.
func (c *Ctx) NoteMatch(have, want *Value) (replacedAt source.Span) {
	c.pins.facts++
	if want.Pinned {
		return source.Span{}
	}
	from, to := c.pinNodeOf(have), c.pinNodeOf(want)
	if !slices.Contains(from.specifiedBy, to) {
		assign(c, &from.specifiedBy, append(from.specifiedBy, to))
	}
	if have.Pinned || from.isPinned {
		return c.spreadPin(to)
	}
	return source.Span{}
}

// NoteReplacement records that a method replaces v in a copy, and reports whether v may be pinned.
func (c *Ctx) NoteReplacement(v *Value, at source.Span) (mayBePinned bool) {
	c.pins.facts++
	node := c.pinNodeOf(v)
	assign(c, &node.replacedAt, at)
	return v.Pinned || node.isPinned
}

func (c *Ctx) pinNodeOf(v *Value) *pinNode {
	if c.pins.nodes == nil {
		c.pins.nodes = map[source.Span]*pinNode{}
	}
	if c.pins.nodes[v.Span] == nil {
		c.pins.nodes[v.Span] = &pinNode{}
	}
	return c.pins.nodes[v.Span]
}

// spreadPin pins the nodes that node leads to. If one of them is replaced, it stops and returns where.
func (c *Ctx) spreadPin(node *pinNode) (replacedAt source.Span) {
	if node.isPinned || !node.replacedAt.IsZero() {
		return node.replacedAt
	}
	assign(c, &node.isPinned, true)
	for _, next := range node.specifiedBy {
		replacedAt = c.spreadPin(next)
		if !replacedAt.IsZero() {
			break
		}
	}
	return replacedAt
}
