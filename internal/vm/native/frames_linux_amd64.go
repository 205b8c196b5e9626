package native

// This file reads the stacks, with the stack maps that package amd64 describes.
//
// A stack is a slice of words that grows toward index 0. A frame is known by the index
// of the address at which it will go on. That address gives its site, and the site's
// depth gives the next frame, until a Boundary site ends the stack.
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
	"github.com/omlvm/omlvm/internal/vm/native/stack"
)

// A minor collection marks the frame at this distance from the top, and then one in every
// markInterval. A return to a marked frame is mispredicted, so the marks are few.
const (
	firstMarked  = 16
	markInterval = 64
)

// positionOf returns the position in the region of a return address.
func (e *engine) positionOf(address heap.Value) int32 {
	return int32(uint64(address) - e.region.origin)
}

// siteOf returns the site of a return address that is not marked, or nil.
func (e *engine) siteOf(address heap.Value) *amd64.Site { return e.sites.find(e.positionOf(address)) }

// frameOf returns the site of the frame whose address starts some words, and whether the frame
// is marked.
func (e *engine) frameOf(words []heap.Value) (site *amd64.Site, marked bool) {
	address := words[0]
	if address == e.evaluatedAddress {
		return e.describeEvaluated(words[1:]), false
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

// callerOf returns the words from the frame that called the one with which some words start.
func callerOf(frame []heap.Value, site *amd64.Site) []heap.Value { return frame[1+site.Depth:] }

// ScanRoots implements machine.Engine.
func (e *engine) ScanRoots(c *heap.Collection) {
	c.Visit(&e.state.TraceException)
	e.scanPool(c)
	if c.Minor {
		for _, call := range e.calls {
			e.scanStack(c, call.stack)
		}
		e.scanFibersThatHaveRun(c)
		e.freeSpareFibers()
		return
	}
	e.releaseWork = mostReleaseWork
	for s := range e.activeStacks {
		e.scanStack(c, s)
	}
}

// scanStack presents the roots of one stack.
func (e *engine) scanStack(c *heap.Collection, s *stack.Stack) {
	if !c.Minor {
		e.trim(s)
	}
	registers := e.state.Saved[:]
	untilMark := firstMarked
	for frame := s.Words[e.topOf(s):]; ; {
		site, marked := e.frameOf(frame)
		switch {
		case site.Kind == amd64.Boundary, marked && c.Minor:
			return
		case site.IsPinned():
			panic("BUG: a collection under code that may hold the address of a block")
		case site.Kind == amd64.Interruption:
			registers = frame[1:]
		case site.Kind == amd64.Evaluated && !c.Minor:
			e.releaseWork -= e.releaseSlots(frame[1:], e.releaseWork)
		}
		e.scanFrame(c, frame, site, registers)
		untilMark--
		if untilMark <= 0 && c.Minor && site.Kind == amd64.Call {
			frame[0]++
			untilMark = markInterval
		}
		frame = callerOf(frame, site)
	}
}

// scanFrame presents the roots of one frame: its homes, its saved registers, its cells
// and the operands of its exit.
func (e *engine) scanFrame(c *heap.Collection, frame []heap.Value, site *amd64.Site, registers []heap.Value) {
	wordZero := site.Depth // the frame's words are numbered down from here
	for _, home := range site.Roots {
		e.visitFirst(c, frame[wordZero-home:])
	}
	for rest := site.Registers; rest != 0; rest &= rest - 1 {
		e.visitFirst(c, registers[bits.TrailingZeros16(rest):])
	}
	if site.Cells+site.Operands > 0 {
		c.VisitAll(frame[wordZero+1-site.Cells : wordZero+1])
		c.VisitAll(operandsOf(frame, site))
	}
}

// operandsOf returns the operands of the exit with whose frame some words start.
func operandsOf(frame []heap.Value, site *amd64.Site) []heap.Value { return frame[1 : 1+site.Operands] }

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
	for s := range e.activeStacks {
		if !e.walkStack(s, yield) {
			return
		}
	}
}

// walkStack yields the frames of one stack, and reports whether more are wanted.
func (e *engine) walkStack(s *stack.Stack, yield func(machine.Frame) bool) bool {
	for frame := s.Words[e.topOf(s):]; ; {
		site, _ := e.frameOf(frame)
		if site.Kind == amd64.Boundary {
			return true
		}
		caller := callerOf(frame, site)
		for origin := site.Origin; origin != nil; origin = origin.Caller {
			if !yield(origin.Frame) {
				return false
			}
		}
		frame = caller
	}
}
