package amd64

// This file chooses what is in registers at the head of a loop that makes no calls.
//
// A value that is evicted within the loop must be loaded again at its end, at every turn. So
// the loop's own values come first: as many registers are left free as they need at once. The
// rest go to the invariants that the loop uses most. Any other invariant stays in its home,
// from which most instructions can read it directly.

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

const (
	// longestStudied bounds the operations of a loop whose needs are worked out.
	longestStudied = 1000
	// The registers that are left free for a loop's own values, besides those of its phis.
	usuallyFree, mostFree = 3, 6
)

func (g *Generator) chooseForLoop(head *ssa.Block, entry *registerState) {
	// A loop of this many operations may well evict a value. Storing it before the loop spares
	// a store at every turn.
	const longLoop = 60
	loop := &g.blocks[head.Index]
	isShort := loop.loopEnd-loop.start < longLoop

	kept := slices.Concat(g.invariantsToKeep(head, generalRegs), g.invariantsToKeep(head, floatRegs))
	for _, v := range kept {
		if r := g.info(v).reg; r != x64.NoReg {
			g.keepInRegister(head, entry, r, isShort && g.dirty.has(r))
		}
	}
	g.placePhis(head, entry)
	for _, v := range kept {
		spare := classOf(v) &^ entry.used
		if g.info(v).reg == x64.NoReg && spare != 0 {
			entry.put(spare.pick(x64.NoReg), v, isClean)
		}
	}
}

// invariantsToKeep returns the invariants of a loop that are to have registers of a class.
func (g *Generator) invariantsToKeep(head *ssa.Block, class regSet) (kept []*ssa.Value) {
	for _, v := range head.LiveIn {
		if classOf(v) == class && g.usedInLoop(v, head) {
			kept = append(kept, v)
		}
	}
	room := class.count()
	for _, phi := range head.Phis {
		if classOf(phi) == class {
			room--
		}
	}
	if len(kept) <= room-mostFree {
		return kept
	}
	free := usuallyFree
	if loop := &g.blocks[head.Index]; g.optimising && loop.loopEnd-loop.start < longestStudied {
		blocks := g.likelyBlocksOf(head)
		free = min(g.mostLiveAtOnce(blocks, class), mostFree)
		sortByWorth(kept, blocks)
	}
	return kept[:min(max(room-free, 0), len(kept))]
}

// likelyBlocksOf returns the blocks that are placed from the head of a loop to its end.
func (g *Generator) likelyBlocksOf(head *ssa.Block) []*ssa.Block {
	byStart := func(b *ssa.Block, time int32) int { return cmp.Compare(g.blocks[b.Index].start, time) }
	first, _ := slices.BinarySearchFunc(g.order, g.blocks[head.Index].start, byStart)
	end, _ := slices.BinarySearchFunc(g.order, g.blocks[head.Index].loopEnd+1, byStart)
	return g.order[first:end]
}

// mostLiveAtOnce estimates the registers that the values made in a loop's blocks need, with
// one more for an operand that is in none. The phis of its head are not counted.
func (g *Generator) mostLiveAtOnce(blocks []*ssa.Block, class regSet) int {
	loop := &g.blocks[blocks[0].Index]
	changes := make([]int, loop.loopEnd-loop.start+1) // by time, in the number of live values
	add := func(v *ssa.Value, made int32) {
		if v.Rep != ssa.Nothing && classOf(v) == class {
			changes[made-loop.start]++
			changes[max(g.lastUseUntil(v, loop.loopEnd), made)-loop.start]--
		}
	}
	for i, b := range blocks {
		start := g.blocks[b.Index].start
		if i > 0 {
			for _, phi := range b.Phis {
				add(phi, start)
			}
		}
		for index, v := range b.Values {
			// The next value of a phi usually takes over its register.
			if phi := g.info(v).phi; phi == nil || phi.Block != blocks[0] {
				add(v, start+int32(index))
			}
		}
	}
	live, most := 0, 0
	for _, change := range changes {
		live += change
		most = max(most, live)
	}
	return most + 1
}

// sortByWorth puts first the values for which a register saves the most in some blocks.
func sortByWorth(values []*ssa.Value, blocks []*ssa.Block) {
	worth := map[*ssa.Value]float32{}
	for _, b := range blocks {
		for _, user := range b.Values {
			for i, arg := range user.Args {
				worth[arg] += b.Frequency * costInMemory(user, i)
			}
		}
	}
	slices.SortStableFunc(values, func(x, y *ssa.Value) int { return cmp.Compare(worth[y], worth[x]) })
}

// costInMemory is what it costs that argument i of an operation is not in a register. An
// instruction may read its second operand from memory, which is cheaper than a load of its own.
func costInMemory(user *ssa.Value, i int) float32 {
	const asOperand, asLoad = 1, 4
	switch user.Op {
	case ssa.Check, ssa.Branch, ssa.Test, ssa.Sub, ssa.Mul, ssa.And, ssa.Or, ssa.Xor,
		ssa.FloatAdd, ssa.FloatSub, ssa.FloatMul, ssa.FloatDiv:
		if i == 1 {
			return asOperand
		}
	}
	return asLoad
}
