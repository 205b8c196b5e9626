package amd64

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// describe returns the site for the current state, with the live values as its roots
// and deep enough to hold their homes.
func (g *Generator) describe(kind SiteKind, origin *ssa.Origin, live []*ssa.Value) Site {
	site := Site{Kind: kind, Origin: origin, Cells: g.cells, Depth: max(g.depth, g.cells)}
	first := len(g.roots)
	for _, v := range live {
		info := g.info(v)
		if v.Rep == ssa.Tagged && info.reg != x64.NoReg && kind.SavesRegisters() {
			site.Registers |= 1 << info.reg
		}
		if g.dirty.has(info.reg) {
			continue
		}
		if site.Depth = max(site.Depth, info.home+1); v.Rep == ssa.Tagged {
			g.roots = append(g.roots, info.home)
		}
	}
	site.Roots = g.roots[first:len(g.roots):len(g.roots)]
	return site
}

// addSite records the site of the call just emitted.
func (g *Generator) addSite(site Site) {
	site.At = g.Position()
	g.sites, g.frameSize = append(g.sites, site), max(g.frameSize, site.Depth)
}

// moveStack changes the depth of the frame.
func (g *Generator) moveStack(from, to int32) {
	if from != to {
		g.OpImm(x64.Add, x64.R(x64.RSP), (from-to)*wordSize)
	}
}

func (g *Generator) setDepth(depth int32) {
	g.moveStack(g.depth, depth)
	g.depth = depth
}

// exitSaving goes to Go from a frame of some depth, and comes back with the registers
// as they were but for the roots among them.
func (g *Generator) exitSaving(depth int32, site Site) {
	g.moveStack(depth, site.Depth)
	g.CallTo(g.stubs.exitSaving)
	g.addSite(site)
	g.moveStack(site.Depth, depth)
}

// detourIf runs some code out of line if a condition holds, and comes back.
func (g *Generator) detourIf(c x64.Cond, emit func()) {
	back := g.NewLabel()
	g.JumpIf(c, g.outOfLine(func() {
		emit()
		g.Jump(back)
	}))
	g.Bind(back)
}

// exitIf makes an exit that saves the registers, if a condition holds.
func (g *Generator) exitIf(c x64.Cond, kind SiteKind, v *ssa.Value) {
	depth, site := g.depth, g.describe(kind, v.Origin, g.stillLive(true))
	g.detourIf(c, func() { g.exitSaving(depth, site) })
}

// event generates the operations that usually do next to nothing.
func (g *Generator) event(v *ssa.Value) {
	counter := x64.At(int32(v.Aux))
	switch v.Op {
	case ssa.Check:
		g.check(v)
	case ssa.EndTry:
		g.copyWord(x64.At(handlerAt), g.record(v))
	case ssa.Poll:
		g.OpImm(x64.Sub, x64.R(fuelReg), 1)
		g.exitIf(x64.Less, EntryPoll, v)
	case ssa.Sample:
		g.OpImm32(x64.Cmp, g.pointAt(scratch, g.machine.SampleDue).field(g.machine.SampleDue), 0)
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

// raising describes a site that is not returned to, so that only a handler needs anything.
func (g *Generator) raising(kind SiteKind, v *ssa.Value) Site {
	if handler := g.block.Handler; handler != nil {
		return g.describe(kind, v.Origin, handler.LiveIn)
	}
	return Site{Kind: kind, Origin: v.Origin, Depth: g.depth}
}

func (g *Generator) check(v *ssa.Value) {
	holds := g.compare(v)
	site := g.raising(Fail, v)
	site.Detail = int32(v.Aux)
	g.JumpIf(holds.Not(), g.outOfLine(func() {
		g.CallTo(g.stubs.exit)
		g.addSite(site)
	}))
}
