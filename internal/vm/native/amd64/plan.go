package amd64

// This file gathers, before any code is emitted, what register allocation needs to know
// of the future:
//
//   - The times at which each value is used. The time of an operation is its number in
//     the order of the code. The allocator evicts the value whose next use is latest.
//   - The lifetime of each value: one span, without holes, that covers every point at
//     which the value is live. Values whose lifetimes are apart may share a home. Lifetimes
//     are counted in the order of the graph, where a cold block lies near the block that
//     leads to it. In the order of the code, one cold use would stretch a lifetime to the end.
//   - A hint for each value: the register in which a call wants it, or the phi it flows to.
//   - For each loop, the span of its times, and whether it often makes a call.

import (
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// valueInfo is what the generator keeps for a value.
type valueInfo struct {
	// These are found by plan.
	lifetime span
	uses     span       // Generator.useTimes[from:to] are the times of its uses, in order
	hint     x64.Reg    // where a call or a return will want it, or NoReg
	phi      *ssa.Value // a phi that it flows to, if it has no hint

	// These change as code is emitted.
	reg  x64.Reg // where it is now, or NoReg
	home int32   // its word of the frame, or noHome until it needs one
	// lastUse is the index of its last use in the current block, or usedLater.
	lastUse int32
	// dereferenced is a block in which it has been masked, for use as a heap block.
	dereferenced *ssa.Block
}

const noHome = -1

// never is a time after all others.
const never = math.MaxInt32

type span struct{ from, to int32 }

func (s span) overlaps(other span) bool { return s.from <= other.to && other.from <= s.to }

func (s span) union(other span) span { return span{min(s.from, other.from), max(s.to, other.to)} }

// blockInfo is what the generator keeps for a block.
type blockInfo struct {
	label         x64.Label
	unplacedPreds int32          // see layOut
	entry         *registerState // nil until the code of a predecessor is emitted
	start         int32          // the time of its first value

	// These are set for the head of a loop, and cover its inner loops too. A loop that is
	// not cold does not count its cold blocks.
	loopEnd   int32 // the time of the loop's last value
	loopCalls bool  // whether the loop often makes a call
}

func (g *Generator) info(v *ssa.Value) *valueInfo { return &g.values[v.ID] }

// plan fills g.values, g.blocks and g.order.
func (g *Generator) plan() {
	count := g.graph.ValueCount()
	g.values = slices.Grow(g.values[:0], count)[:count]
	for i := range g.values {
		g.graph.Visit(1)
		g.values[i] = valueInfo{reg: x64.NoReg, hint: x64.NoReg, home: noHome, lifetime: span{never, 0}}
	}
	g.blocks = g.blocks[:0]
	for range g.graph.Blocks {
		g.graph.Visit(1)
		g.blocks = append(g.blocks, blockInfo{label: g.NewLabel()})
	}
	g.order = g.layOut()
	g.findStarts(g.order)
	g.findLifetimes()
	g.findUses(g.order)
	g.findLoops()
}

func (g *Generator) findStarts(order []*ssa.Block) {
	var time int32
	for _, b := range order {
		g.blocks[b.Index].start = time
		time += int32(len(b.Values))
	}
}

// endTime returns the time of the terminator of b.
func (g *Generator) endTime(b *ssa.Block) int32 {
	return g.blocks[b.Index].start + int32(len(b.Values)) - 1
}

func (g *Generator) findLifetimes() {
	var point int32
	extend := func(values ...*ssa.Value) {
		g.graph.Visit(len(values))
		for _, v := range values {
			info := g.info(v)
			info.lifetime = info.lifetime.union(span{point, point})
		}
	}
	for _, b := range g.graph.Blocks {
		extend(b.LiveIn...)
		extend(b.Phis...)
		for _, v := range b.Values {
			point++
			extend(v)
			extend(v.Args...)
		}
		extend(b.LiveOut...)
		point++
	}
}

// eachUse visits the uses of values in the order of the code. A phi uses each of its
// arguments at the end of the predecessor that it comes from.
func (g *Generator) eachUse(order []*ssa.Block, visit func(user *ssa.Value, i int, time int32)) {
	for _, b := range order {
		start := g.blocks[b.Index].start
		for index, v := range b.Values {
			g.graph.Visit(1 + len(v.Args))
			for i := range v.Args {
				visit(v, i, start+int32(index))
			}
		}
		if len(b.Succs) == 1 {
			for _, phi := range b.Succs[0].Phis {
				g.graph.Visit(1)
				visit(phi, int(b.Edge), g.endTime(b))
			}
		}
	}
}

// findUses fills useTimes by a counting sort: it counts each value's uses, gives each
// value a stretch of that length, and then fills the stretches. It also finds the hints.
func (g *Generator) findUses(order []*ssa.Block) {
	g.eachUse(order, func(user *ssa.Value, i int, _ int32) {
		g.info(user.Args[i]).uses.to++
		g.noteHint(user, i)
	})
	var total int32
	for i := range g.values {
		count := g.values[i].uses.to
		g.values[i].uses = span{total, total}
		total += count
	}
	g.useTimes = slices.Grow(g.useTimes[:0], int(total))[:total]
	g.eachUse(order, func(user *ssa.Value, i int, time int32) {
		uses := &g.info(user.Args[i]).uses
		g.useTimes[uses.to] = time
		uses.to++
	})
}

// noteHint gives argument i of user a hint, unless an earlier use has.
func (g *Generator) noteHint(user *ssa.Value, i int) {
	info := g.info(user.Args[i])
	if info.phi != nil || info.hint != x64.NoReg {
		return
	}
	switch {
	case user.Op == ssa.Phi:
		info.phi = user
	case user.Op == ssa.Return:
		info.hint = resultReg
	case user.Op.IsCall() && user.Op != ssa.Math: // Math takes its operands in State
		info.hint = operandReg(user, i)
	}
}

// findLoops sets loopEnd and loopCalls. It goes backward, so that a loop is complete when
// its head is reached, and can then be added to the loop around it.
func (g *Generator) findLoops() {
	const often = 0.1 // runs for each turn of the loop
	for _, b := range slices.Backward(g.graph.Blocks) {
		g.graph.Visit(len(b.Values))
		head := b.Loop
		if head == nil || b.Cold != head.Cold {
			continue
		}
		loop := &g.blocks[head.Index]
		loop.loopEnd = max(loop.loopEnd, g.endTime(b))
		if b.Frequency >= often*head.Frequency && b.HasCall() {
			loop.loopCalls = true
		}
		if b == head && b.Outer != nil && b.Cold == b.Outer.Cold {
			outer := &g.blocks[b.Outer.Index]
			outer.loopEnd = max(outer.loopEnd, loop.loopEnd)
			outer.loopCalls = outer.loopCalls || loop.loopCalls
		}
	}
}

// firstUseFrom returns the first time, from a given one on, at which v is used, or never.
func (g *Generator) firstUseFrom(v *ssa.Value, time int32) int32 {
	uses := g.info(v).uses
	times := g.useTimes[uses.from:uses.to]
	i, _ := slices.BinarySearch(times, time)
	if i == len(times) {
		return never
	}
	return times[i]
}

// lastUseUntil returns the last time, up to a given one, at which v is used, or else that time.
func (g *Generator) lastUseUntil(v *ssa.Value, time int32) int32 {
	uses := g.info(v).uses
	times := g.useTimes[uses.from:uses.to]
	i, _ := slices.BinarySearch(times, time+1)
	if i == 0 {
		return time
	}
	return times[i-1]
}

// usedInLoop reports whether the likely blocks of a loop use v.
func (g *Generator) usedInLoop(v *ssa.Value, head *ssa.Block) bool {
	loop := &g.blocks[head.Index]
	return g.firstUseFrom(v, loop.start) <= loop.loopEnd
}

// now returns the time of the current operation.
func (g *Generator) now() int32 { return g.blocks[g.block.Index].start + g.index }

// nextUse estimates the time at which v is next needed. In a loop, it supposes one more
// turn, so a value that the loop uses is always needed sooner than one that it does not.
func (g *Generator) nextUse(v *ssa.Value) int32 {
	next := g.firstUseFrom(v, g.now())
	head := g.block.Loop
	if head == nil {
		return next
	}
	loop := &g.blocks[head.Index]
	if next <= loop.loopEnd {
		return next
	}
	turn := loop.loopEnd - loop.start
	inNextTurn := g.firstUseFrom(v, loop.start)
	switch {
	case inNextTurn > loop.loopEnd:
		return max(next, next+2*turn) // the sum overflows if next is never
	case loop.entry != nil && loop.entry.find(v) == x64.NoReg:
		return inNextTurn + 2*turn // the next turn will not look for it in a register
	default:
		return inNextTurn + turn
	}
}
