package translate

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A builder makes the graph of one unit.
type builder struct {
	*Translator
	path  // the current one
	g     *ssa.Graph
	unit  *Unit
	frame *frame // the function being walked; nil in an adaptor

	optimising bool
	budget     int32 // the position of the unit's budget; 0 if it has no probes
	probes     int   // the places so far that spend it
	samples    int   // the checks so far for the profiler
	inlined    int   // the instructions inlined so far
	stamp      int
	calls      bool // whether the unit calls ML code
	// firstFields has the first field of the parameters whose class or instance is known.
	firstFields map[*ssa.Value]*ssa.Value
	self        *ssa.Value // the one of them that is an object
}

// A path is an unfinished block, with what is known at its end. A path with no block
// is dead: nothing reaches it.
type path struct {
	block *ssa.Block
	facts facts
	// private has the blocks that only this path can reach, the oldest first.
	private []*ssa.Value
	// unprofiled says that the path had not run when the unit was translated.
	unprofiled bool
	// overTrace says that the path is in the matching of a handler, and that the frames
	// which the exception left are still under the stack pointer. An exit would overwrite
	// them, so the path can only note that it owes some of the budget.
	overTrace, owes bool
	work            int // the operations since the last Sample
}

// suspend returns the current path, and leaves a dead one.
func (b *builder) suspend() path {
	p := b.path
	b.path = path{}
	return p
}

// resume makes p the current path, and reports whether it is alive.
func (b *builder) resume(p path) bool {
	b.path = p
	return p.block != nil
}

// emit appends an operation to the current path.
func (b *builder) emit(op ssa.Op, rep ssa.Rep, aux int64, args ...*ssa.Value) *ssa.Value {
	v := b.g.NewValue(b.block, op, rep, aux, args...)
	b.g.Place(b.block)
	b.block.Values = b.g.Lists().Append(b.block.Values, v)
	b.work++
	if op != ssa.Alloc {
		for _, arg := range args {
			b.expose(arg)
		}
	}
	if op.MayExit() && b.frame != nil {
		v.Origin = b.frame.origin()
	}
	return v
}

// successor returns a path through a new block, which the current one goes on to
// with some probability.
func (b *builder) successor(probability float32) path {
	from, p := b.block, b.path
	p.block = b.g.NewBlock()
	p.block.Handler, p.block.Cold = from.Handler, from.Cold || probability == 0
	p.block.Frequency = from.Frequency * probability
	b.g.Link(from, p.block)
	return p
}

// advance ends the current block with a jump to a new one.
func (b *builder) advance() {
	b.emit(ssa.Jump, ssa.Nothing, 0)
	b.path = b.successor(1)
	b.g.Place(b.block)
}

// split ends the current path with a test, which holds with some probability.
func (b *builder) split(t test, probability float32) (yes, no path) {
	if holds, known := b.outcome(t); known && holds {
		return b.suspend(), path{}
	} else if known {
		return path{}, b.suspend()
	}
	b.emitTest(ssa.Branch, ssa.Nothing, 0, t)
	yes, no = b.successor(probability), b.successor(1-probability)
	b.path = yes
	b.assumeHolds(t)
	yes, b.path = b.path, no
	b.assumeHolds(t.not())
	return yes, b.suspend()
}

// A join gathers paths that are to merge, each with the same number of values.
type join struct{ edges []edge }

type edge struct {
	path
	values []*ssa.Value
}

// arrive ends the current path at j.
func (b *builder) arrive(j *join, values ...*ssa.Value) {
	if b.block != nil {
		j.edges = b.edges.Append(j.edges, edge{b.suspend(), b.g.Lists().Clone(values)})
	}
}

// merge makes the paths of j the current one, and returns their values.
func (b *builder) merge(j *join) []*ssa.Value {
	switch len(j.edges) {
	case 0:
		b.suspend()
		return nil
	case 1:
		b.path = j.edges[0].path
		return j.edges[0].values
	}
	merged := j.edges[0].path
	block := b.g.NewBlock()
	block.Handler, block.Cold = merged.block.Handler, true
	values := j.edges[0].values
	for i := range values {
		values[i] = b.mergeValue(block, j, i)
	}
	for k, e := range j.edges {
		b.path = e.path
		for _, phi := range block.Phis {
			b.expose(phi.Args[k])
		}
		b.dropPrivate(func(v *ssa.Value) bool { return !slices.Contains(merged.private, v) })
		merged.private = b.private
		b.emit(ssa.Jump, ssa.Nothing, 0)
		b.g.Link(e.block, block)
		block.Frequency, block.Cold = block.Frequency+e.block.Frequency, block.Cold && e.block.Cold
		b.keepCommon(merged.facts)
		merged.facts, merged.unprofiled = b.facts, merged.unprofiled && e.unprofiled
		if !e.block.Cold {
			merged.work = max(merged.work, e.work)
		}
		merged.owes = merged.unprofiled && (merged.owes || e.owes)
	}
	b.path = merged
	b.block = block
	b.g.Place(block)
	return values
}

func (b *builder) mergeValue(block *ssa.Block, j *join, i int) *ssa.Value {
	first := j.edges[0].values[i]
	if !slices.ContainsFunc(j.edges, func(e edge) bool { return e.values[i] != first }) {
		return first
	}
	args, rep := b.g.Lists().Make(len(j.edges)), first.Rep
	for k, e := range j.edges {
		if args[k] = e.values[i]; args[k].Rep == ssa.Tagged {
			rep = ssa.Tagged
		}
	}
	return b.g.NewPhi(block, rep, args...)
}

// choose continues each of two paths with a computation, and merges the results.
func (b *builder) choose(yes, no path, onYes, onNo func() *ssa.Value) *ssa.Value {
	var j join
	if b.resume(yes) {
		b.arrive(&j, onYes())
	}
	if b.resume(no) {
		b.arrive(&j, onNo())
	}
	return b.merge(&j)[0]
}
