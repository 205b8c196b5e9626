package ssa

import "slices"

// hoist moves out of each loop the reading of lengths and boxes that it does not change.
// They are read even if the loop would not have, which is safe for a result that the
// collector ignores. A loop that makes calls is left alone, since it keeps no registers.
func (g *Graph) hoist() {
	calls := map[*Block]bool{}
	for _, b := range g.Blocks {
		if b.Loop != nil && !b.Cold && slices.ContainsFunc(b.Values, func(v *Value) bool { return v.Op.IsCall() }) {
			calls[b.Loop] = true
		}
	}
	type read struct {
		op   Op
		rep  Rep
		of   *Value
		head *Block
	}
	hoisted := map[read]*Value{}
	for _, b := range g.Blocks {
		head := b.Loop
		if head == nil || b.Cold || calls[head] || 2*b.Frequency < head.Frequency {
			continue
		}
		for _, v := range b.Values {
			if v.Op != LoadBound && v.Op != Unbox || v.replacement != nil {
				continue
			}
			r := read{v.Op, v.Rep, v.Args[0].current(), head}
			if r.of.IsConstant() || !r.of.Block.Dominates(head.dominator) {
				continue
			}
			if hoisted[r] == nil {
				hoisted[r] = g.speculate(head.dominator, v.Op, v.Rep, r.of)
			}
			v.replacement = hoisted[r]
		}
	}
}

// speculate ends b with a read from a value that may not be a block.
func (g *Graph) speculate(b *Block, op Op, rep Rep, from *Value) *Value {
	read := g.NewValue(b, op, rep, 0, from)
	read.Flags = Speculative
	b.Values = slices.Insert(b.Values, len(b.Values)-1, read)
	return read
}
