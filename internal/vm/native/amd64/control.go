package amd64

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) terminator(v *ssa.Value) {
	succs := g.block.Succs
	switch v.Op {
	case ssa.Jump:
		g.jumpTo(v, succs[0])
	case ssa.Branch:
		holds, likely, other := g.compare(v), succs[0], succs[1]
		if g.blocks[other.Index].start < g.blocks[likely.Index].start {
			holds, likely, other = holds.Not(), other, likely
		}
		g.fork()
		g.JumpIf(holds.Not(), g.blocks[other.Index].label)
		g.goTo(likely)
	case ssa.Table:
		g.table(v)
	case ssa.Try:
		g.try(v)
	case ssa.Raise:
		g.loadInto(resultReg, v.Args[0])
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

func (g *Generator) table(v *ssa.Value) {
	index, entry := g.use(v.Args[0]), g.temporary(generalRegs, x64.NoReg)
	g.fork()
	var targets []x64.Label
	for _, b := range g.block.Succs {
		targets = append(targets, g.blocks[b.Index].label)
	}
	last := len(targets) - 1
	g.OpImm(x64.Cmp, x64.R(index), int32(last))
	g.JumpIf(x64.AboveEqual, targets[last])
	g.LeaLabel(scratch, g.outOfLine(func() { g.Table(targets[:last]) }))
	g.LoadSigned32(entry, x64.Indexed(scratch, index, 2, 0))
	g.Op(x64.Add, scratch, x64.R(entry))
	g.JumpVia(x64.R(scratch))
}

// recordWord is the lower of the two words of the record for v's level of handlers.
func (g *Generator) recordWord(v *ssa.Value) int32 { return g.graph.Cells + 2*int32(v.Aux) + 1 }

func (g *Generator) record(v *ssa.Value) x64.Operand { return g.frameWord(g.recordWord(v)) }

// cellsThatFit is how many cells a handler can hold in registers, beside its other values.
const cellsThatFit = 6

// try installs a handler. What that needs goes to its home, and stays above the stack
// pointer, which does not rise while the handler is installed.
func (g *Generator) try(v *ssa.Value) {
	body, handler := g.block.Succs[0], g.block.Succs[1]
	depth := max(g.depth, g.firstHome())
	for _, needed := range handler.LiveIn {
		g.save(g.info(needed).reg)
		depth = max(depth, g.info(needed).home+1)
	}
	if handler.OverTrace && g.graph.Cells > cellsThatFit {
		// The handler starts by loading cells. If it must spill some, their homes have to
		// be above the frames that the exception left.
		depth = max(depth, g.firstHome()+int32(len(g.homes))) + g.graph.Cells
	}
	g.setDepth(depth)
	g.copyWord(g.record(v), x64.At(handlerAt))
	g.LeaLabel(scratch, g.blocks[handler.Index].label)
	g.Store(g.frameWord(g.recordWord(v)-1), scratch)
	g.Lea(scratch, g.record(v))
	g.Store(x64.At(handlerAt), scratch)
	g.fork()
	g.blocks[handler.Index].entry = g.states.New(registers{depth: depth})
	g.goTo(body)
}

// caught starts a handler. The frames that the exception left are still intact, so
// its backtrace need be recorded only if it will be wanted.
func (g *Generator) caught(v *ssa.Value) {
	capture := func() {
		g.Load(x64.RSP, x64.At(traceSPAt))
		g.exitSaving(0, Site{Kind: Capture})
	}
	if v.Flags&ssa.KeepsTrace != 0 {
		capture()
	} else {
		g.Test8(g.pointAt(tableReg, g.machine.RecordBacktraces).field(g.machine.RecordBacktraces), 1)
		g.detourIf(x64.NotEqual, capture)
	}
	g.Lea(x64.RSP, x64.Mem(scratch, (g.recordWord(v)+1-g.depth)*wordSize))
	g.copyWord(x64.At(handlerAt), x64.Mem(scratch, 0))
	g.assign(resultReg, v, true)
}

// raise notes where the exception in resultReg comes from, and unwinds.
func (g *Generator) raise(v *ssa.Value) {
	g.Store(x64.At(traceSPAt), x64.RSP)
	// A site needs a position that no other has, and this one is inside an instruction.
	const inside = 4
	site := Site{At: g.Position() + inside, Kind: Raise, Origin: v.Origin, Depth: g.depth}
	g.StoreImm(x64.At(traceSiteAt), site.At)
	g.sites = append(g.sites, site)
	g.unwind()
}

func (g *Generator) reraise(v *ssa.Value) {
	g.loadInto(resultReg, v.Args[0])
	if v.Flags&ssa.KeepsTrace != 0 {
		recorded := g.NewLabel()
		g.OpImm(x64.Cmp, x64.At(traceSiteAt), 0)
		g.JumpIf(x64.Equal, recorded)
		g.unwind()
		g.Bind(recorded)
	}
	g.Push(resultReg)
	g.CallTo(g.stubs.exit)
	g.addSite(Site{Kind: Reraise, Origin: v.Origin, Depth: g.depth + 1, Operands: 1})
}
