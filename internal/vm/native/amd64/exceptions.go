package amd64

// This file generates handlers and raises.
//
// The installed handlers are a linked list of records, each in the frame of its Try:
//
//	                  | address of the handler's code   |
//	State.Handler --> | distance of the previous record |
//
// A link is a distance from the base of the stack, so it stays right when the stack moves.
//
// A raise jumps to the code of the first record, with the exception in resultReg and the
// record's address in scratch. No other register survives, so what a handler needs is
// stored in the frame when it is installed. The handler works out the stack pointer from
// the record's address, and unlinks the record.
//
// A raise does not walk the stack. It notes only its site and its stack pointer. The
// frames that it leaves stay intact below the handler's frame until the handler pushes
// something, so they can still be read then, if a backtrace turns out to be wanted.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// recordWord is the lower word of the record for the level of v, a Try, Caught or EndTry.
func (g *Generator) recordWord(v *ssa.Value) int32 {
	return g.graph.Cells + HandlerWords*int32(v.Aux) + 1
}

// try installs a handler. The values that the handler needs go to their homes, and the
// stack pointer stays below those for as long as the handler is installed.
func (g *Generator) try(v *ssa.Value) {
	// A handler can hold this many cells in registers, beside its other values.
	const cellsThatFit = 6
	body, handler := g.block.Succs[0], g.block.Succs[1]
	depth := max(g.depth, g.firstHome())
	for _, needed := range handler.LiveIn {
		g.save(g.info(needed).reg)
		depth = max(depth, g.info(needed).home+1)
	}
	if handler.OverTrace && g.graph.Cells > cellsThatFit {
		// The handler starts by loading cells. If it must spill some, their homes have to
		// be above the frames that the exception left.
		depth = max(depth, g.endOfHomes()) + g.graph.Cells
	}
	g.setDepth(depth)

	record := g.frameWord(g.recordWord(v))
	handlerCode := g.frameWord(g.recordWord(v) - 1)
	g.copyWord(record, x64.At(handlerAt))
	g.LeaLabel(scratch, g.blocks[handler.Index].label)
	g.Store(handlerCode, scratch)
	g.Lea(scratch, record)
	g.Op(x64.Sub, scratch, x64.At(stackBaseAt))
	g.Store(x64.At(handlerAt), scratch)

	g.fork()
	g.blocks[handler.Index].entry = g.states.New(registerState{depth: depth})
	g.goTo(body)
}

// endTry unlinks the record for the level of v, and with it any later ones.
func (g *Generator) endTry(v *ssa.Value) {
	g.copyWord(x64.At(handlerAt), g.frameWord(g.recordWord(v)))
}

// caught starts a handler. It records the backtrace if the handler may raise the
// exception again after a call, or if the program has asked for backtraces.
func (g *Generator) caught(v *ssa.Value) {
	capture := func() {
		// The call must push below the frames that are to be read.
		g.Load(x64.RSP, x64.At(traceSPAt))
		g.CallTo(g.stubs.capture)
		g.addSite(Site{Kind: Capture})
		g.findRecord(scratch)
	}
	if v.Flags&ssa.KeepsTrace != 0 {
		capture()
	} else {
		g.Test8(g.machineField(tableReg, g.machine.RecordBacktraces), 1)
		g.detourIf(x64.NotEqual, capture)
	}
	wordsBelowRecord := g.depth - 1 - g.recordWord(v)
	g.Lea(x64.RSP, x64.Mem(scratch, -wordsBelowRecord*wordSize))
	g.copyWord(x64.At(handlerAt), x64.Mem(scratch, 0))
	g.assign(resultReg, v, isDirty)
}

// captureStub records the backtrace of the exception in resultReg, by adding an entry to
// Arrays.TraceLog. Few backtraces are ever looked at, and copying frames costs far less than
// reading them. If the log has no room, the stub exits, and Go reads both the log and the frames.
func (g *Generator) captureStub() {
	const site, size, start, end, entry = x64.RCX, x64.RDX, x64.RSI, x64.RDI, x64.R8 // size, start and end in bytes
	isFull := g.NewLabel()
	g.Load(site, x64.At(traceSiteAt))
	g.findRecord(size)
	g.Op(x64.Sub, size, x64.At(traceSPAt))
	g.LoadImm(start, 0)
	g.Test(site, x64.R(site))
	g.LoadIf(x64.LessEqual, start, x64.At(traceLogSizeAt)) // the backtrace goes on
	g.Lea(end, x64.Indexed(start, size, 0, TraceEntryWords*wordSize))
	g.OpImm(x64.Cmp, x64.R(end), traceLogWords*wordSize)
	g.JumpIf(x64.Above, isFull)

	g.Store(x64.At(traceLogSizeAt), end)
	g.Store(x64.At(traceExceptionAt), resultReg)
	g.StoreImm(x64.At(traceSiteAt), 0)
	g.Lea(entry, x64.At(traceLogAt))
	g.Op(x64.Add, entry, x64.R(start))
	g.Store(x64.Mem(entry, 0), site)
	g.Store(x64.Mem(entry, wordSize), size)

	// The frames start above this stub's return address. The last word goes first.
	done := g.NewLabel()
	next := g.Here()
	g.OpImm(x64.Sub, x64.R(size), wordSize)
	g.JumpIf(x64.Less, done)
	g.copyWord(x64.Indexed(entry, size, 0, TraceEntryWords*wordSize), x64.Indexed(x64.RSP, size, 0, wordSize))
	g.Jump(next)
	g.Bind(done)
	g.Return()

	g.Bind(isFull)
	g.Store(x64.At(resultAt), resultReg)
	g.JumpTo(g.stubs.exit)
}

// findRecord puts in r the address of the innermost handler's record.
func (g *Generator) findRecord(r x64.Reg) {
	g.Load(r, x64.At(handlerAt))
	g.Op(x64.Add, r, x64.At(stackBaseAt))
}

// unwind goes to the innermost handler.
func (g *Generator) unwind() {
	g.findRecord(scratch)
	g.JumpVia(x64.Mem(scratch, wordSize))
}

// raiseSite adds the site of a raise, and returns its position. The next instruction must be
// longer than four bytes: a position that far into it cannot be a return address, so no other
// site has it.
func (g *Generator) raiseSite(origin *ssa.Origin, depth int32) int32 {
	const intoInstruction = 4
	site := Site{At: g.Position() + intoInstruction, Kind: Raise, Origin: origin, Depth: depth}
	g.sites = append(g.sites, site)
	return site.At
}

// raise notes where the exception comes from, and unwinds. A handler in the same frame is
// known, and needs no indirect jump.
func (g *Generator) raise(v *ssa.Value) {
	g.loadInto(resultReg, v.Args[0])
	g.Store(x64.At(traceSPAt), x64.RSP)
	g.StoreImm(x64.At(traceSiteAt), g.raiseSite(v.Origin, g.depth))
	handler := g.block.Handler
	if handler == nil {
		g.unwind()
		return
	}
	g.Lea(scratch, g.frameWord(g.recordWord(handler.Values[0])))
	g.goTo(handler)
}

// reraise raises an exception so that its backtrace goes on. If the frames of the first
// raise are intact and not yet read, it just unwinds, and that raise's note still holds.
// Otherwise it adds to the backtrace that is recorded, if that is of the same exception.
func (g *Generator) reraise(v *ssa.Value) {
	noted := g.NewLabel()
	g.loadInto(resultReg, v.Args[0])
	if v.Flags&ssa.KeepsTrace != 0 {
		g.OpImm(x64.Cmp, x64.At(traceSiteAt), 0)
		g.JumpIf(x64.NotEqual, noted)
	}
	g.Store(x64.At(traceSPAt), x64.RSP)
	site := g.raiseSite(v.Origin, g.depth)
	g.StoreImm(x64.At(traceSiteAt), site)
	g.Op(x64.Cmp, resultReg, x64.At(traceExceptionAt))
	g.JumpIf(x64.NotEqual, noted)
	g.StoreImm(x64.At(traceSiteAt), -site)
	g.Bind(noted)
	g.unwind()
}

// check raises a predefined exception unless the condition of v holds.
func (g *Generator) check(v *ssa.Value) {
	holds := g.compare(v)
	fail := g.failure(v)
	if g.implied == nil {
		g.JumpIf(holds.Not(), g.outOfLine(fail))
		return
	}
	// The failure may be that of the ImpliedCheck before, which has another origin.
	failEarlier := g.failure(g.implied)
	extent := g.place(v.Args[1])
	g.implied = nil
	g.JumpIf(holds.Not(), g.outOfLine(func() {
		g.OpImm(x64.Cmp, extent, 0)
		g.JumpIf(x64.Equal, g.outOfLine(failEarlier))
		fail()
	}))
}

// failure returns a function that emits the raise of a check at the current point. There are
// many checks, so they share most of that code.
func (g *Generator) failure(check *ssa.Value) func() {
	stub := g.stubs.outOfBounds
	if code.Exception(check.Aux) == code.DivisionByZero {
		stub = g.stubs.divisionByZero
	}
	depth := g.depth
	return func() {
		g.LoadImm(scratch, int64(g.raiseSite(check.Origin, depth)))
		g.JumpTo(stub)
	}
}

// failureStub raises the exception in a field of the machine, from the site in scratch.
func (g *Generator) failureStub(exception int64) {
	g.Store(x64.At(traceSiteAt), scratch)
	g.Store(x64.At(traceSPAt), x64.RSP)
	g.Load(resultReg, g.machineField(scratch, exception))
	g.unwind()
}
