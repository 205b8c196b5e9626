package amd64

// This file generates the operations that usually do next to nothing, and otherwise exit
// to Go: safe points and probes.
//
// Go cannot preempt generated code, so the code must come back by itself. A safe point
// takes one unit of fuel, and exits when there is none left:
//
//	sub fuelReg, 1
//	jl  poll          ; out of line: save the registers, exit, and come back
//
// There is one on entry to each function that calls ML code, and one on each jump that
// closes a loop, so nothing runs for long without meeting one. Go then runs its
// scheduler, applies the step limit and looks for cancellation. The safe point on entry
// also checks the stack, as room.go explains, and takes the same slow path if it is full.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) event(v *ssa.Value) {
	counter := x64.At(int32(v.Aux))
	switch v.Op {
	case ssa.Check:
		g.check(v)
	case ssa.ImpliedCheck:
		g.implied = v
	case ssa.EndTry:
		g.endTry(v)
	case ssa.Keep:
	case ssa.Poll:
		g.entrySafePoint(v)
	case ssa.Lookout:
		g.lookout(v)
	case ssa.Sample:
		g.OpImm32(x64.Cmp, g.machineField(scratch, g.machine.SampleDue), 0)
		g.exitIf(x64.NotEqual, Sample, v)
	case ssa.Count:
		g.OpImm(x64.Add, counter, 1)
	case ssa.Drain:
		g.OpImm(x64.Sub, counter, 1)
	case ssa.Spend:
		g.OpImm(x64.Sub, counter, 1)
		g.exitIf(condCodes[v.Cond], Spend, v)
	case ssa.Observe:
		g.loadInto(scratch, v.Args[0])
		g.OpImm(x64.Cmp, counter, 0)
		g.exitIf(x64.GreaterEqual, Observe, v)
	default:
		unhandled(v)
	}
}

// entrySafePoint polls if there is no fuel, or if the stack has reached its limit.
func (g *Generator) entrySafePoint(v *ssa.Value) {
	depth := g.depth
	site := g.describe(EntryPoll, v.Origin, g.liveAfter())
	site.Detail = int32(v.Aux)
	g.noteCheck(site.Depth)
	back := g.NewLabel()
	poll := g.outOfLine(func() {
		g.exitSaving(depth, site)
		g.Jump(back)
	})
	g.OpImm(x64.Sub, x64.R(fuelReg), 1)
	g.JumpIf(x64.Less, poll)
	g.Op(x64.Cmp, x64.RSP, x64.At(stackLimitAt))
	g.JumpIf(x64.Below, poll)
	g.Bind(back)
}

// loopSafePoint jumps back to the head of a loop while there is fuel, and otherwise polls
// and falls through. The values are already where the head expects them.
func (g *Generator) loopSafePoint(jump *ssa.Value, head *ssa.Block) {
	info := &g.blocks[head.Index]
	g.OpImm(x64.Sub, x64.R(fuelReg), 1)
	g.JumpIf(x64.GreaterEqual, info.label)
	g.adoptState(info.entry)
	g.resetLive(head)
	site := g.describe(LoopPoll, jump.Origin, g.live)
	site.Detail = int32(jump.Aux)
	g.exitSaving(g.depth, site)
}

// exit goes to Go, which may overwrite every register. The stack pointer is already at
// the site's depth.
func (g *Generator) exit(site Site) {
	g.CallTo(g.stubs.exit)
	g.addSite(site)
}

// exitSaving goes to Go from a frame of some depth. It comes back with the stack pointer
// and the registers as they were, except that the collector may have updated the roots.
func (g *Generator) exitSaving(depth int32, site Site) {
	g.moveStack(depth, site.Depth)
	g.CallTo(g.stubs.exitSaving)
	g.addSite(site)
	g.moveStack(site.Depth, depth)
}

// exitIf makes an exit that saves the registers, if a condition holds.
func (g *Generator) exitIf(c x64.Cond, kind SiteKind, v *ssa.Value) {
	depth := g.depth
	site := g.describe(kind, v.Origin, g.liveAfter())
	g.detourIf(c, func() { g.exitSaving(depth, site) })
}
