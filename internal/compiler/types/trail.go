package types

import "slices"

// A change holds what one mutation overwrote: a node, or something that undo
// restores.
type change struct {
	node *Type
	old  Type
	undo func()
}

// A Snapshot is a state of the type graph that can be returned to.
type Snapshot struct {
	changes, depth, level int
	outerLevels           *outerLevel
}

// Snapshot starts recording changes. It must be ended by [Ctx.Commit] or
// [Ctx.Rollback], which also end the snapshots taken since.
func (c *Ctx) Snapshot() Snapshot {
	c.snapshots++
	return Snapshot{len(c.trail), c.snapshots - 1, c.Level, c.outerLevels}
}

// Commit keeps the changes made since s.
func (c *Ctx) Commit(s Snapshot) {
	if c.snapshots = s.depth; c.snapshots == 0 {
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
	c.trail, c.snapshots = c.trail[:s.changes], s.depth
	c.Level, c.outerLevels = s.level, s.outerLevels
}

// untrailed runs f at the top level, with changes that no rollback undoes.
func (c *Ctx) untrailed(f func()) {
	trail, snapshots, level, outer := c.trail, c.snapshots, c.Level, c.outerLevels
	defer func() { c.trail, c.snapshots, c.Level, c.outerLevels = trail, snapshots, level, outer }()
	c.trail, c.snapshots, c.Level, c.outerLevels = nil, 0, 1, nil
	f()
}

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
	r := t.Repr()
	for t != r && t.link != r {
		next := t.link
		c.save(t)
		t.link, t = r, next
	}
	return r
}

// Link merges t into to, with no check. Of two variables' names, the older
// variable's survives.
func (c *Ctx) Link(t, to *Type) {
	if t, to = t.Repr(), to.Repr(); t == to {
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

// workBudget bounds the nodes made or compared between two calls of
// [Ctx.ResetBudget]. At about 100 bytes a node it also bounds memory.
const workBudget = 12_000_000

// maxCopy bounds the nodes of one type, so that one that doubles is refused early.
const maxCopy = 1_000_000

// maxDepth bounds the recursion of an operation, far below Go's stack limit.
const maxDepth = 400_000

// ResetBudget starts a new allowance of work.
func (c *Ctx) ResetBudget() { c.work = 0 }

func (c *Ctx) spend() {
	if c.work++; c.work > workBudget {
		panic(TooLarge{})
	}
}

// SpendOnComponents counts work on n components of signatures, which are far
// larger than nodes. Module types too can double at each definition.
func (c *Ctx) SpendOnComponents(n int) {
	const nodesPerComponent = 12
	c.work += (n + 1) * nodesPerComponent
	c.spend()
}
