package translate

// This file forks and merges paths, which makes the graph's blocks and phis.
//
// The builder extends one path at a time. A conditional is translated like this:
//
//	yes, no := b.split(c, probability)
//	var j join
//	if b.resume(yes) { ...; b.arrive(&j, x) }
//	if b.resume(no) { ...; b.arrive(&j, y) }
//	result := b.merge(&j)[0] // the phi of x and y
//
// If the outcome is known, one of the two paths is dead and nothing is emitted for it.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A path is an unfinished block, with what is known at its end. A path with no block
// is dead: nothing reaches it.
type path struct {
	block *ssa.Block
	facts facts
	// private has the heap blocks that only this path can reach, the oldest first.
	private []*ssa.Value
	// unprofiled says that the path had not run when the unit was translated.
	unprofiled bool
	// overTrace and owesBudget hold only in the matching of a handler: see handler.go.
	overTrace, owesBudget bool
	work                  int  // the operations since the last Sample
	cellsOpen             bool // see openCells
	// lastProbe numbers the latest place that spends the budget, of those that lead here.
	lastProbe int
}

func (p *path) isAlive() bool { return p.block != nil }

// suspend returns the current path, and leaves a dead one.
func (b *unitBuilder) suspend() path {
	p := b.path
	b.path = path{}
	return p
}

// resume makes p the current path, and reports whether it is alive.
func (b *unitBuilder) resume(p path) bool {
	b.path = p
	return p.isAlive()
}

// successor returns a path through a new block, which the current one goes on to
// with some probability.
func (b *unitBuilder) successor(probability float32) path {
	from := b.block
	b.g.Meter.Work(ssa.MakeWork)
	next := b.path
	next.block = b.g.NewBlock()
	next.block.Handler = from.Handler
	next.block.CellsOpen = b.cellsOpen
	next.block.Cold = from.Cold || probability == 0
	next.block.Frequency = from.Frequency * probability
	b.g.Link(from, next.block)
	return next
}

// advance ends the current block with a jump to a new one.
func (b *unitBuilder) advance() {
	b.emit(ssa.Jump, ssa.Nothing, 0)
	b.path = b.successor(1)
	b.g.Place(b.block)
}

// split ends the current path with a branch on a condition, which holds with some probability.
func (b *unitBuilder) split(c condition, probability float32) (yes, no path) {
	holds, known := b.outcome(c)
	switch {
	case known && holds:
		return b.suspend(), path{}
	case known:
		return path{}, b.suspend()
	}
	b.emitCondition(ssa.Branch, ssa.Nothing, 0, c)
	yes = b.successor(probability)
	no = b.successor(1 - probability)
	return b.assuming(yes, c), b.assuming(no, c.not())
}

// assuming returns p with the knowledge that a condition holds, and leaves a dead path.
func (b *unitBuilder) assuming(p path, c condition) path {
	b.path = p
	b.assumeHolds(c)
	return b.suspend()
}

// A join gathers paths that are to merge, each with the same number of values.
type join struct{ edges []edge }

type edge struct {
	path
	values []*ssa.Value
}

// arrive ends the current path at j.
func (b *unitBuilder) arrive(j *join, values ...*ssa.Value) {
	b.g.Visit(1 + len(values))
	if b.isAlive() {
		j.edges = b.edges.Append(j.edges, edge{b.suspend(), b.g.Lists().Clone(values)})
	}
}

// merge joins the paths of j into the current one, and returns their values. The new path
// knows only what all of them know.
func (b *unitBuilder) merge(j *join) []*ssa.Value {
	switch len(j.edges) {
	case 0:
		b.suspend()
		return nil
	case 1:
		b.path = j.edges[0].path
		return j.edges[0].values
	}
	merged := j.edges[0].path
	merged.block = b.g.NewBlock()
	merged.block.Handler = j.edges[0].block.Handler
	merged.block.Cold = true // until an edge is not
	values := j.edges[0].values
	for i := range values {
		values[i] = b.mergeValue(merged.block, j, i)
	}
	for index, e := range j.edges {
		b.path = e.path
		b.mergeInto(&merged, index)
	}
	b.path = merged
	b.g.Place(b.block)
	return values
}

// mergeValue returns value i of the paths of j, as a phi of block if they differ.
func (b *unitBuilder) mergeValue(block *ssa.Block, j *join, i int) *ssa.Value {
	b.g.Visit(len(j.edges))
	first := j.edges[0].values[i]
	differs := func(e edge) bool { return e.values[i] != first }
	if !slices.ContainsFunc(j.edges, differs) {
		return first
	}
	args := b.g.Lists().Make(len(j.edges))
	rep := first.Rep
	for index, e := range j.edges {
		args[index] = e.values[i]
		if e.values[i].Rep == ssa.Tagged {
			rep = ssa.Tagged
		}
	}
	return b.g.NewPhi(block, rep, args...)
}

// mergeInto makes the current path the predecessor of merged that has a given index.
func (b *unitBuilder) mergeInto(merged *path, index int) {
	b.g.Visit(len(merged.block.Phis))
	// A phi is a second name for its argument, and a store may come through that name.
	for _, phi := range merged.block.Phis {
		b.expose(phi.Args[index])
	}
	b.dropPrivate(func(v *ssa.Value) bool { return !slices.Contains(merged.private, v) })
	merged.private = b.private
	b.keepCommon(merged.facts)
	merged.facts = b.facts

	merged.cellsOpen = merged.cellsOpen && b.cellsOpen
	merged.block.CellsOpen = merged.cellsOpen
	merged.lastProbe = max(merged.lastProbe, b.lastProbe)
	merged.unprofiled = merged.unprofiled && b.unprofiled
	merged.owesBudget = merged.unprofiled && (merged.owesBudget || b.owesBudget)
	if !b.block.Cold {
		merged.block.Cold = false
		merged.work = max(merged.work, b.work)
	}
	merged.block.Frequency += b.block.Frequency
	b.emit(ssa.Jump, ssa.Nothing, 0)
	b.g.Link(b.block, merged.block)
}

// choose continues each of two paths with a computation, and merges the results.
func (b *unitBuilder) choose(yes, no path, onYes, onNo func() *ssa.Value) *ssa.Value {
	var j join
	if b.resume(yes) {
		b.arrive(&j, onYes())
	}
	if b.resume(no) {
		b.arrive(&j, onNo())
	}
	return b.merge(&j)[0]
}
