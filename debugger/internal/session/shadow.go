package session

import (
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// This file tells, during a replay, which function made each call.
//
// The interpreter shows only its safe points: entries of functions and turns of loops.
// A shadow of the stack makes up for the returns and tail calls that it does not show.
// Between safe points a frame only goes forward, so it makes each of its calls at most once.
// So if a function is entered at some depth for the same waiting call as the last one
// there, with no safe point further out in between, it was entered by a tail call.

// A shadow is what the safe points of a replay tell of one fiber's stack, up to some depth.
type shadow struct {
	fiber    interp.FiberID
	frames   []shadowFrame // by depth; the first stands for what launches the program or the fiber
	maxDepth int
	// began is told of each call, before the callee's frame is in the shadow. It returns that frame's mark.
	began func(call) int64
}

type shadowFrame struct {
	instance *dispatch.Instance // nil for the glue that applies a result to further arguments
	site     machine.Frame      // the call that waits
	// mark is for the shadow's user. A frame that was there from the start has minus its depth.
	mark int64
}

// A call is the start of a frame.
type call struct {
	caller shadowFrame
	callee *dispatch.Instance
	isTail bool
	depth  int // of the callee
	tick   int64
}

// newShadow starts on a fiber as it is now, up to a level.
func (s *Session) newShadow(deepest interp.Level, began func(call) int64) *shadow {
	t := s.timeline
	frames := make([]shadowFrame, 1+min(deepest.Depth, t.Task.DepthOf(deepest.Fiber)))
	sites := make([]machine.Frame, len(frames))
	for f := range t.Task.FramesOf(deepest.Fiber) {
		if f.Depth < len(frames) {
			sites[f.Depth] = f.Frame
		}
	}
	var site machine.Frame
	for depth := 1; depth < len(frames); depth++ {
		frames[depth] = shadowFrame{instance: sites[depth].Instance, site: site, mark: -int64(depth)}
		if sites[depth].Instance != nil {
			site = sites[depth]
		}
	}
	return &shadow{fiber: deepest.Fiber, frames: frames, maxDepth: deepest.Depth, began: began}
}

// see is the See of an Observer of all safe points.
func (sh *shadow) see(p interp.SafePoint) (pause bool) {
	if p.Fiber != sh.fiber {
		return false
	}
	if !p.IsEntry {
		sh.frames = sh.frames[:min(len(sh.frames), p.Depth+1)]
		return false
	}
	if glue := p.Depth - 1; p.IsOverApplied && glue <= sh.maxDepth {
		isThere := sh.waitsFor(glue, p.Site) && sh.frames[glue].instance == nil
		if !isThere {
			sh.enter(call{depth: glue, tick: p.Tick}, p.Site)
		}
	}
	if p.Depth <= sh.maxDepth {
		sh.enter(call{callee: p.Instance, depth: p.Depth, tick: p.Tick}, p.Site)
	}
	return false
}

// waitsFor reports whether a call waits for the last frame that was seen at a depth.
func (sh *shadow) waitsFor(depth int, site machine.Frame) bool {
	return depth < len(sh.frames) && sh.frames[depth].site == site
}

func (sh *shadow) enter(c call, site machine.Frame) {
	isLaunched := c.depth == 1 && sh.fiber.IsRoot() // as one top-level definition is after another
	c.isTail = !isLaunched && sh.waitsFor(c.depth, site)
	if c.isTail {
		c.caller = sh.frames[c.depth]
	} else {
		c.caller = sh.frames[c.depth-1]
	}
	sh.frames = append(sh.frames[:c.depth], shadowFrame{instance: c.callee, site: site, mark: sh.began(c)})
}
