package amd64

import (
	"cmp"
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// valueInfo is what the generator keeps for a value.
type valueInfo struct {
	reg  x64.Reg // where it is now, if in a register
	hint x64.Reg // where a call will want it
	// home is its word of the frame, once it has needed one.
	home int32
	// dies is the index in the current block of its last use.
	dies int32
	// extent covers its life, counted in the order of the graph.
	extent span
	// uses delimits, in Generator.uses, the times of its uses in the order of the code.
	uses span
	phi  *ssa.Value // one that it flows to
	// dereferenced is a block in which it is used as a block.
	dereferenced *ssa.Block
}

const (
	noHome = -1
	dead   = -1
)

type span struct{ from, to int32 }

func (s span) overlaps(other span) bool { return s.from <= other.to && other.from <= s.to }

func (s span) union(other span) span { return span{min(s.from, other.from), max(s.to, other.to)} }

// blockInfo is what the generator keeps for a block.
type blockInfo struct {
	label x64.Label
	entry *registers // nil until a path reaches it
	// start is the time of its first value. For the head of a loop, end is that of the
	// loop's last, and calls says whether the loop often makes one.
	start, end int32
	calls      bool
	waiting    int32 // the likely predecessors not yet laid out
}

func (g *Generator) info(v *ssa.Value) *valueInfo { return &g.values[v.ID] }

// plan lays out the blocks, and gathers what register allocation looks ahead for.
func (g *Generator) plan() []*ssa.Block {
	g.values = slices.Grow(g.values[:0], g.graph.ValueCount())[:g.graph.ValueCount()]
	for i := range g.values {
		g.values[i] = valueInfo{reg: x64.NoReg, hint: x64.NoReg, home: noHome, extent: span{math.MaxInt32, 0}}
	}
	g.blocks = g.blocks[:0]
	for range g.graph.Blocks {
		g.blocks = append(g.blocks, blockInfo{label: g.NewLabel()})
	}
	order := g.layOut()
	g.findExtents()
	g.findUses(order)
	g.findLoops()
	return order
}

// layOut follows the likeliest successor of each block, and leaves the cold ones to last.
func (g *Generator) layOut() []*ssa.Block {
	blocks := g.graph.Blocks
	for _, b := range blocks {
		for _, pred := range b.Preds {
			if !pred.Cold && pred.Index < b.Index {
				g.blocks[b.Index].waiting++
			}
		}
	}
	order, ready := make([]*ssa.Block, 0, len(blocks)), []*ssa.Block{blocks[0]}
	for len(ready) > 0 {
		b := ready[len(ready)-1]
		order, ready = append(order, b), ready[:len(ready)-1]
		first := len(ready)
		for _, next := range slices.Backward(b.Succs) {
			if g.blocks[next.Index].waiting--; g.blocks[next.Index].waiting == 0 && !next.Cold {
				ready = append(ready, next)
			}
		}
		slices.SortStableFunc(ready[first:], func(x, y *ssa.Block) int { return cmp.Compare(urgency(b, x), urgency(b, y)) })
	}
	for _, b := range blocks {
		if b.Cold {
			order = append(order, b)
		}
	}
	return order
}

// urgency ranks the successors of a block. It keeps a loop in one piece.
func urgency(from, to *ssa.Block) float32 {
	if to.Loop != from.Loop {
		return 0
	}
	return to.Frequency
}

func (g *Generator) findExtents() {
	var time int32
	extend := func(values ...*ssa.Value) {
		for _, v := range values {
			info := g.info(v)
			info.extent = info.extent.union(span{time, time})
		}
	}
	for _, b := range g.graph.Blocks {
		extend(b.LiveIn...)
		extend(b.Phis...)
		for _, v := range b.Values {
			time++
			extend(v)
			extend(v.Args...)
		}
		extend(b.LiveOut...)
		time++
	}
}

// eachUse visits the uses of values in the order of the code. Those of a phi are at
// the ends of its block's predecessors.
func (g *Generator) eachUse(order []*ssa.Block, visit func(user *ssa.Value, i int, time int32)) {
	var time int32
	for _, b := range order {
		g.blocks[b.Index].start = time
		for _, v := range b.Values {
			for i := range v.Args {
				visit(v, i, time)
			}
			time++
		}
		if len(b.Succs) == 1 {
			for _, phi := range b.Succs[0].Phis {
				visit(phi, int(b.Edge), time-1)
			}
		}
	}
}

func (g *Generator) findUses(order []*ssa.Block) {
	g.eachUse(order, func(user *ssa.Value, i int, _ int32) {
		info := g.info(user.Args[i])
		info.uses.to++
		switch {
		case info.phi != nil, info.hint != x64.NoReg:
		case user.Op == ssa.Phi:
			info.phi = user
		case user.Op.IsCall() && user.Op != ssa.Math, user.Op == ssa.Return:
			info.hint = operandReg(user, i)
		}
	})
	var total int32
	for i := range g.values {
		uses := &g.values[i].uses
		*uses, total = span{total, total}, total+uses.to
	}
	g.uses = slices.Grow(g.uses[:0], int(total))[:total]
	g.eachUse(order, func(user *ssa.Value, i int, time int32) {
		uses := &g.info(user.Args[i]).uses
		g.uses[uses.to] = time
		uses.to++
	})
}

func (g *Generator) findLoops() {
	const often = 0.1
	for _, b := range slices.Backward(g.graph.Blocks) {
		head := b.Loop
		if head == nil || b.Cold != head.Cold {
			continue
		}
		loop := &g.blocks[head.Index]
		loop.end = max(loop.end, g.blocks[b.Index].start+int32(len(b.Values))-1)
		if b.Frequency >= often*head.Frequency && slices.ContainsFunc(b.Values, func(v *ssa.Value) bool { return v.Op.IsCall() }) {
			loop.calls = true
		}
		if b == head && b.Outer != nil && b.Cold == b.Outer.Cold {
			outer := &g.blocks[b.Outer.Index]
			outer.end, outer.calls = max(outer.end, loop.end), outer.calls || loop.calls
		}
	}
}

// useFrom returns the first time from a given one at which v is used.
func (g *Generator) useFrom(v *ssa.Value, time int32) int32 {
	extent := g.info(v).uses
	uses := g.uses[extent.from:extent.to]
	if i, _ := slices.BinarySearch(uses, time); i < len(uses) {
		return uses[i]
	}
	return math.MaxInt32
}

// usedIn reports whether the likely blocks of a loop use v.
func (g *Generator) usedIn(v *ssa.Value, head *ssa.Block) bool {
	loop := &g.blocks[head.Index]
	return g.useFrom(v, loop.start) <= loop.end
}

// nextUse estimates when v is next needed, counting the next turn of a loop.
func (g *Generator) nextUse(v *ssa.Value) int32 {
	next := g.useFrom(v, g.blocks[g.block.Index].start+g.index)
	head := g.block.Loop
	if head == nil {
		return next
	}
	loop := &g.blocks[head.Index]
	if next <= loop.end {
		return next
	}
	if again := g.useFrom(v, loop.start); again <= loop.end {
		return loop.end + again - loop.start
	}
	return max(next, next+loop.end-loop.start)
}
