package amd64

// This file generates the operations that end a block.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) terminator(v *ssa.Value) {
	switch v.Op {
	case ssa.Jump:
		g.jumpTo(v, g.block.Succs[0])
	case ssa.Branch:
		g.branch(v)
	case ssa.Table:
		g.table(v)
	case ssa.Try:
		g.try(v)
	case ssa.Raise:
		g.raise(v)
	case ssa.Reraise:
		g.reraise(v)
	case ssa.Return:
		g.loadInto(resultReg, v.Args[0])
		g.setDepth(0)
		g.Return()
	default:
		unhandled(v)
	}
}

// branch jumps on a condition to the successor that is later in the code, so that the
// earlier one can often be reached by falling through.
func (g *Generator) branch(v *ssa.Value) {
	toEarlier := g.compare(v)
	earlier, later := g.block.Succs[0], g.block.Succs[1]
	if g.blocks[later.Index].start < g.blocks[earlier.Index].start {
		earlier, later = later, earlier
		toEarlier = toEarlier.Not()
	}
	g.fork()
	g.JumpIf(toEarlier.Not(), g.blocks[later.Index].label)
	g.goTo(earlier)
}

// table jumps through a table of 32-bit distances. The last successor takes any index
// that is out of range, so it needs no entry.
//
//	cmp    index, last
//	jae    successor[last]
//	lea    scratch, [table]
//	movsxd distance, [scratch + 4*index]
//	add    scratch, distance
//	jmp    scratch
func (g *Generator) table(v *ssa.Value) {
	index := g.use(v.Args[0])
	distance := g.temporary(generalRegs, x64.NoReg)
	g.fork()
	var targets []x64.Label
	for _, b := range g.block.Succs {
		targets = append(targets, g.blocks[b.Index].label)
	}
	last := len(targets) - 1
	g.OpImm(x64.Cmp, x64.R(index), int32(last))
	g.JumpIf(x64.AboveEqual, targets[last])
	g.LeaLabel(scratch, g.outOfLine(func() { g.Table(targets[:last]) }))
	g.LoadSigned32(distance, x64.Indexed(scratch, index, 2, 0))
	g.Op(x64.Add, scratch, x64.R(distance))
	g.JumpVia(x64.R(scratch))
}
