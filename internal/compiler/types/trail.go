package types

import "slices"

// This file changes nodes, in a way that can be undone. While a snapshot is open,
// each change first pushes what it overwrites on the trail, as in a Prolog machine.

// A change holds what one mutation overwrote: a node, or something that undo
// restores.
type change struct {
	node *Type
	old  Type
	undo func()
}

// A Snapshot is a state of the type graph that can be returned to.
type Snapshot struct {
	changes     int // the length of the trail
	depth       int // how many other snapshots were open
	recursion   int // Ctx.depth, which a panic leaves too high
	level       int
	outerLevels *outerLevel
}

// Snapshot starts recording changes. It must be ended by [Ctx.Commit] or
// [Ctx.Rollback], which also end the snapshots taken since.
func (c *Ctx) Snapshot() Snapshot {
	s := Snapshot{changes: len(c.trail), depth: c.snapshots, recursion: c.depth, level: c.Level, outerLevels: c.outerLevels}
	c.snapshots++
	return s
}

// Commit keeps the changes made since s.
func (c *Ctx) Commit(s Snapshot) {
	c.snapshots = s.depth
	if c.snapshots == 0 {
		c.trail = nil
	}
}

// Rollback undoes the changes made since s, and returns to its level.
func (c *Ctx) Rollback(s Snapshot) {
	for _, ch := range slices.Backward(c.trail[s.changes:]) {
		if ch.node != nil {
			*ch.node = ch.old
		} else {
			ch.undo()
		}
	}
	c.trail = c.trail[:s.changes]
	c.snapshots = s.depth
	c.depth = s.recursion
	c.Level = s.level
	c.outerLevels = s.outerLevels
}

// Untrailed runs f at the top level, with changes that no rollback undoes.
func (c *Ctx) Untrailed(f func()) {
	trail, snapshots := c.trail, c.snapshots
	level, outerLevels := c.Level, c.outerLevels
	consulted := c.consulted
	defer func() {
		c.consulted = consulted
		c.trail, c.snapshots = trail, snapshots
		c.Level, c.outerLevels = level, outerLevels
	}()
	c.trail, c.snapshots = nil, 0
	c.Level, c.outerLevels = 1, nil
	c.consulted = nil
	f()
}

// save records the node t, which is about to change.
func (c *Ctx) save(t *Type) {
	if c.snapshots > 0 {
		c.trail = append(c.trail, change{node: t, old: *t})
	}
}

// assign is a trailed *p = v.
func assign[T any](c *Ctx, p *T, v T) {
	if c.snapshots > 0 {
		old := *p
		c.trail = append(c.trail, change{undo: func() { *p = old }})
	}
	*p = v
}

// find is [Type.Repr] with path compression.
func (c *Ctx) find(t *Type) *Type {
	root := t.Repr()
	for t != root && t.link != root {
		next := t.link
		c.save(t)
		t.link = root
		t = next
	}
	return root
}

// Link merges t into to, with no check. Of two variables' names, the older
// variable's survives.
func (c *Ctx) Link(t, to *Type) {
	t, to = t.Repr(), to.Repr()
	if t == to {
		return
	}
	if v, ok := t.desc.(*Var); ok && v.Name != "" {
		if w, ok := to.desc.(*Var); ok && (w.Name == "" || t.level < to.level) {
			c.SetDesc(to, v)
		}
	}
	c.save(t)
	t.link = to
}

// unlink undoes the merging of the node t, so that an error message shows t apart.
func (c *Ctx) unlink(t *Type) {
	c.save(t)
	t.link = nil
}

// SetDesc changes the shape of t, with no check.
func (c *Ctx) SetDesc(t *Type, d Desc) {
	t = t.Repr()
	c.save(t)
	t.desc = d
}

// SetLevel changes the level of the node t alone.
func (c *Ctx) SetLevel(t *Type, level int) {
	t = t.Repr()
	c.save(t)
	t.level = int32(level)
}

// SetTag resolves the possible tag s to another state.
func (c *Ctx) SetTag(s, to *TagState) {
	s, to = s.Repr(), to.Repr()
	if s == to {
		return
	}
	if s.isTwin() {
		c.informTwins(s, to)
	}
	assign(c, &s.link, to)
}
