package native

// This file reads the ML stack, with the stack maps that package amd64 describes.
//
// The stack is a slice of words that grows toward index 0. A frame is known by the index
// of the address at which it will go on. That address gives its site, and the site's
// depth gives the next frame. When ML calls Go and Go calls ML again, the new frames
// start below the old, and a Boundary site separates the two:
//
//	len(stack)        | handler of Go's first call |
//	                  | Boundary                   |
//	                  | ML frames ...              |
//	suspended[1]  ->  | address of an exit         |
//	                  | room for saved registers   |
//	                  | handler of Go's next call  |
//	                  | Boundary                   |
//	                  | ML frames ...              |
//	top           ->  | address of the exit that is being served
//
// A deep recursion would have every minor collection scan the whole stack. So a minor
// collection marks some of the frames that it scans, by adding one to their address. The
// code after a call can be entered there too, and returning removes the mark with the
// address. While a frame stays marked, neither it nor any older one has run. None of them
// holds a young block, so the next minor collection stops there.

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/evaluate"
)

// A minor collection marks the frame at this distance from the top, and then one in every
// markInterval. A return to a marked frame is mispredicted, so the marks are few.
const (
	firstMarked  = 16
	markInterval = 64
)

func (e *engine) bytesAbove(index int) int { return (len(e.stack) - index) * heap.WordSize }

func (e *engine) addressAt(index int) uint64 { return e.region.origin - uint64(e.bytesAbove(index)) }

func (e *engine) indexAt(address uint64) int {
	return len(e.stack) - int((e.region.origin-address)/heap.WordSize)
}

// siteOf returns the site of a return address that is not marked, or nil.
func (e *engine) siteOf(address heap.Value) *amd64.Site {
	return e.sites.find(int32(uint64(address) - e.region.origin))
}

// frameOf returns the site of the frame whose address starts some stack, and whether the frame
// is marked.
func (e *engine) frameOf(stack []heap.Value) (site *amd64.Site, marked bool) {
	address := stack[0]
	if address == e.evaluatedAddress {
		return e.describeEvaluated(stack[1:]), false
	}
	if unmarked := e.siteOf(address); unmarked != nil {
		return unmarked, false
	}
	return e.siteOf(address - 1), true
}

// describeEvaluated returns a site for an evaluated frame, which is valid until
// the next call. It returns nil if the frame is dead, and has been overwritten.
func (e *engine) describeEvaluated(frame evaluate.Frame) *amd64.Site {
	if len(frame) < evaluate.HeaderWords {
		return nil
	}
	at := machine.Frame{Instance: e.m.Tables.Instance(frame.Instance()), PC: frame.PC()}
	hasItsSize := frame.Size() != 0 && frame.Size() == e.coldOf(at.Instance).frameWords
	if !hasItsSize || at.PC < evaluate.NoPC || int(at.PC) >= len(at.Instance.Function.Code) {
		return nil
	}
	e.evaluatedSite = amd64.Site{Kind: amd64.Evaluated, Depth: frame.Size(), Operands: evaluate.HeaderWords + frame.Live()}
	if at.PC != evaluate.NoPC {
		e.evaluatedOrigin.Frame = at
		e.evaluatedSite.Origin = &e.evaluatedOrigin
	}
	return &e.evaluatedSite
}

// callerOf returns the index of the frame that called the one at an index.
func callerOf(index int, site *amd64.Site) int { return index + 1 + int(site.Depth) }

// eachFrame visits the frames of all the calls in progress, innermost first, until visit
// returns false.
func (e *engine) eachFrame(visit func(index int, site *amd64.Site, marked bool) bool) {
	index := e.top
	callsFromGo := len(e.suspended)
	for index < len(e.stack) {
		site, marked := e.frameOf(e.stack[index:])
		if site.Kind == amd64.Boundary {
			callsFromGo--
			index = e.suspended[callsFromGo]
			continue
		}
		if !visit(index, site, marked) {
			return
		}
		index = callerOf(index, site)
	}
}

// ScanRoots implements machine.Engine.
func (e *engine) ScanRoots(c *heap.Collection) {
	c.Visit(&e.state.TraceException)
	e.scanPool(c)
	untilMark := firstMarked
	releaseWork := mostReleaseWork
	e.eachFrame(func(index int, site *amd64.Site, marked bool) bool {
		if marked && c.Minor {
			return false
		}
		if site.IsPinned() {
			panic("BUG: a collection under code that may hold the address of a block")
		}
		if site.Kind == amd64.Evaluated && !c.Minor {
			releaseWork -= e.releaseSlots(e.evaluatedAt(index), releaseWork)
		}
		e.scanFrame(c, index, site)
		untilMark--
		if untilMark <= 0 && c.Minor && site.Kind == amd64.Call {
			e.stack[index]++
			untilMark = markInterval
		}
		return true
	})
	if !c.Minor {
		e.trimStack()
	}
}

// scanFrame presents the roots of one frame: its homes, its saved registers, its cells
// and the operands of its exit.
func (e *engine) scanFrame(c *heap.Collection, index int, site *amd64.Site) {
	wordZero := index + int(site.Depth) // the frame's words are numbered down from here
	for _, home := range site.Roots {
		e.visitFirst(c, e.stack[wordZero-int(home):])
	}
	for rest := site.Registers; rest != 0; rest &= rest - 1 {
		register := bits.TrailingZeros16(rest)
		e.visitFirst(c, e.stack[index-amd64.SavedRegisters-register:])
	}
	if site.Cells+site.Operands > 0 {
		c.VisitAll(e.stack[wordZero+1-int(site.Cells) : wordZero+1])
		c.VisitAll(e.operandsAt(index, site))
	}
}

// operandsAt returns the operands of the exit whose frame is at an index.
func (e *engine) operandsAt(index int, site *amd64.Site) []heap.Value {
	return e.stack[index+1 : index+1+int(site.Operands)]
}

// visitFirst presents words[0] as a root. Code may rely on its having been masked, and a
// damaged heap can make a collection answer anything, so it is masked again.
func (e *engine) visitFirst(c *heap.Collection, words []heap.Value) {
	v := words[0]
	mayMove := !v.IsInt() && (!c.Minor || v >= e.m.Young)
	if mayMove {
		c.VisitAll(words[:1])
		words[0] &= e.m.Mask
	}
}

// Walk implements machine.Engine.
func (e *engine) Walk(yield func(machine.Frame) bool) {
	e.eachFrame(func(_ int, site *amd64.Site, _ bool) bool {
		for origin := site.Origin; origin != nil; origin = origin.Caller {
			if !yield(origin.Frame) {
				return false
			}
		}
		return true
	})
}
