package native

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

// A frame is known by the index of the address at which it will go on. A collection
// marks some frames as scanned by adding one to that address, which the code after a
// call allows. While a frame stays marked, neither it nor any older one has run, so a
// minor collection need go no further.
const (
	firstMarked  = 16
	markInterval = 64
)

// siteOf returns the site of a return address that is not marked, or nil.
func (e *engine) siteOf(address heap.Value) *amd64.Site {
	return e.sites.find(int32(uint64(address) - e.region.origin))
}

// frameAt returns the site of the frame at an index, and whether it is marked.
func (e *engine) frameAt(index int) (site *amd64.Site, marked bool) {
	if site = e.siteOf(e.stack[index]); site != nil {
		return site, false
	}
	return e.siteOf(e.stack[index] - 1), true
}

// eachFrame visits the frames of all the calls in progress, innermost first.
func (e *engine) eachFrame(visit func(index int, site *amd64.Site, marked bool) bool) {
	for index, calls := e.top, len(e.suspended); index < len(e.stack); {
		site, marked := e.frameAt(index)
		switch {
		case site.Kind == amd64.Boundary:
			calls--
			index = e.suspended[calls]
		case visit(index, site, marked):
			index += 1 + int(site.Depth)
		default:
			return
		}
	}
}

// ScanRoots implements machine.Engine.
func (e *engine) ScanRoots(c *heap.Collection) {
	c.Visit(&e.trace.exception)
	e.scanPool(c)
	untilMark := firstMarked
	e.eachFrame(func(index int, site *amd64.Site, marked bool) bool {
		if marked && c.Minor {
			return false
		}
		e.scanFrame(c, index, site)
		if untilMark--; untilMark <= 0 && c.Minor && site.Kind == amd64.Call {
			e.stack[index]++
			untilMark = markInterval
		}
		return true
	})
	if !c.Minor {
		e.trimStack()
	}
}

func (e *engine) scanFrame(c *heap.Collection, index int, site *amd64.Site) {
	first := index + int(site.Depth) // the frame's words are counted down from here
	for _, home := range site.Roots {
		e.visit(c, e.stack[first-int(home):])
	}
	for saved := site.Registers; saved != 0; saved &= saved - 1 {
		e.visit(c, e.stack[index-amd64.SavedRegisters-bits.TrailingZeros16(saved):])
	}
	if site.Cells+site.Operands > 0 {
		c.VisitAll(e.stack[first+1-int(site.Cells) : first+1])
		c.VisitAll(e.stack[index+1 : index+1+int(site.Operands)])
	}
}

// visit presents the first of some words. Code may rely on its having been masked, and a
// damaged heap can make a collection answer anything, so it is masked again.
func (e *engine) visit(c *heap.Collection, words []heap.Value) {
	if v := words[0]; !v.IsInt() && (!c.Minor || v >= e.m.Young) {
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
