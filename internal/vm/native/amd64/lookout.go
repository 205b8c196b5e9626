package amd64

// This file generates the places where code looks at its deadline, besides safe points:
//
//	sub [Slack], work
//	jl  look          ; out of line: lea scratch, back; jmp lookoutStub
//
// That exit either ends the run or changes nothing. It pushes nothing and has no site, so it
// may come anywhere: in a loop that holds addresses, or over the frames of a backtrace.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) lookout(v *ssa.Value) {
	g.OpImm(x64.Sub, x64.At(slackAt), int32(v.Aux))
	back := g.NewLabel()
	g.JumpIf(x64.Less, g.outOfLine(func() {
		g.LeaLabel(scratch, back)
		g.JumpTo(g.stubs.lookout)
	}))
	g.Bind(back)
}

// lookoutStub exits, and goes on at the address in scratch.
func (g *Generator) lookoutStub() {
	g.StoreImm(x64.At(eventAt), int32(LooksOut))
	g.visitGoSaving()
	g.JumpVia(x64.R(scratch))
}

// waypointStub is the code of a frame that holds nothing. The engine slips such frames into a
// deep stack, so that a long run of returns looks out too.
func (g *Generator) waypointStub() {
	g.addSite(Site{Kind: Waypoint})
	back := g.NewLabel()
	g.LeaLabel(scratch, back)
	g.JumpTo(g.stubs.lookout)
	g.Bind(back)
	g.Return()
}
