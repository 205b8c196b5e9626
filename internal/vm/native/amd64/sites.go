package amd64

// This file makes the stack maps.
//
// Go reads the ML stack to find the collector's roots, to make backtraces and to take
// profile samples. Frames hold no links and no tags, so each instruction that pushes a
// return address has a Site, which Go finds by that address. The site gives the depth of
// the frame, and so the place of the next return address. It also lists the words that
// hold blocks. At an exit, the top of the stack is:
//
//	| return address  |  into the caller; its site describes the caller's frame
//	| word 0          |  \
//	| ...             |   > Site.Depth words
//	| word Depth-1    |  /
//	| return address  |  Site.At, where this frame goes on; State.SP points here
//
// A collection may move a block, so a value that is both in a saved register and in its
// home is listed in both places.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A Site describes the frame at a call, an exit to Go or a raise.
type Site struct {
	At   int32 // the position that the call returns to
	Kind SiteKind
	// Registers has a bit for each register that holds a root, in an exit that saves them.
	Registers uint16
	// Depth is the frame's size in words. Its first Cells words and its last Operands
	// words are all roots.
	Depth, Cells, Operands int32
	Detail                 int32   // as the kinds say
	Roots                  []int32 // the homes that hold roots
	Origin                 *ssa.Origin
}

// A SiteKind says what happens at a site.
type SiteKind uint8

// The kinds of site.
const (
	// Call is a call of ML code. It may also return to the position after At, which is
	// how the collector marks a frame as scanned.
	Call         SiteKind = iota
	Boundary              // the bottom of a stack
	Evaluated             // any point of a frame that Go evaluates, and which describes itself
	Interruption          // a frame that holds the registers of the next, while ML code interrupts that
	Switch                // a Resume or a Yield
	Waypoint              // an empty frame, which looks out when it is returned to
	Raise                 // a raise, which does not leave generated code
	Runtime               // carry out the instruction at Origin
	CountSend             // report the send at Origin
	Capture               // record the backtrace of the exception in State.Result, up to the innermost handler

	Refill    // make room for Detail bytes
	EntryPoll // the fuel or the stack has run out on entry to a function; Detail is the Poll's Aux
	LoopPoll  // the fuel has run out in a loop; Detail is the Jump's Aux
	Grow      // make room on the stack for Detail words
	Sample    // take the profile sample that is due
	Spend     // compile again the unit whose entry is at position Detail, which the engine sets
	Observe   // note the target in SavedScratch
	Adapt     // compile the adaptor for State.Mismatch and SavedCount
)

// SavesRegisters reports whether an exit of this kind keeps the values that are in
// registers. The other kinds leave every live value in its home.
func (k SiteKind) SavesRegisters() bool {
	switch k {
	case Call, Boundary, Evaluated, Interruption, Switch, Waypoint, Raise, Runtime, CountSend, Capture:
		return false
	case Refill, EntryPoll, LoopPoll, Grow, Sample, Spend, Observe, Adapt:
		return true
	default:
		panic("BUG: an unknown kind of site")
	}
}

// IsPinned reports whether the frame may hold an ssa.Address, so that no block may move.
func (s *Site) IsPinned() bool {
	return s.Kind == Spend || s.Kind == Observe || s.Kind == Sample || s.Kind == LoopPoll && s.Detail == ssa.Pinned
}

// The places in State.Saved of two registers.
const (
	SavedScratch = int(scratch)
	SavedCount   = int(countReg)
)

// InterruptionWords is the Depth of an Interruption: State.Saved, and a word for the engine.
const InterruptionWords = len(State{}.Saved) + 1

// describe returns a site for the current point of the code, whose roots are the Tagged
// values among live. Its Depth covers the home of every live value, so the stack
// pointer must be moved to that depth before the call.
func (g *Generator) describe(kind SiteKind, origin *ssa.Origin, live []*ssa.Value) Site {
	site := Site{Kind: kind, Origin: origin, Cells: g.cells, Depth: max(g.depth, g.cells)}
	g.reserveRoots(len(live))
	first := len(g.roots)
	for _, v := range live {
		info := g.info(v)
		isRoot := v.Rep == ssa.Tagged
		inSavedRegister := info.reg != x64.NoReg && kind.SavesRegisters()
		if isRoot && inSavedRegister {
			site.Registers |= 1 << info.reg
		}
		if g.dirty.has(info.reg) {
			continue // its home, if it has one, holds something else
		}
		site.Depth = max(site.Depth, info.home+1)
		if isRoot {
			g.roots = append(g.roots, info.home)
		}
	}
	site.Roots = g.roots[first:len(g.roots):len(g.roots)]
	g.rootCount += len(site.Roots)
	return site
}

// reserveRoots makes room for the roots of a site. Earlier sites keep the memory that they have,
// so nothing is copied.
func (g *Generator) reserveRoots(n int) {
	const mostAtOnce = 1 << 16
	if n > cap(g.roots)-len(g.roots) {
		g.roots = make([]int32, 0, max(n, min(2*cap(g.roots), mostAtOnce)))
	}
}

// addSite records the site of the call instruction just emitted.
func (g *Generator) addSite(site Site) {
	site.At = g.Position()
	g.sites = append(g.sites, site)
}
