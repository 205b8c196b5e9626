package amd64

// This file keeps generated code within its stack, which has no guard page.
//
// A function that calls ML code compares the stack pointer with State.StackLimit, at its safe
// point on entry. The red zone under that limit has room for all that can follow with no further
// check:
//
//	StackLimit ->  | a frame that has been checked |  at most checkedWords
//	               | return address                |
//	               | a frame that has not          |  at most uncheckedWords
//	               | what a stub pushes            |  at most stubWords
//
// The frame that has not been checked is that of a function that calls nothing, or of one that
// has yet to reach its safe point.
//
// Any code that needs more checks for itself, before anything else. The size of a frame is known
// only once its code is complete, so that check comes last in the code, and takes over the entries:
//
//	entry:  lea scratch, [rsp - excess]
//	        cmp scratch, [StackLimit]
//	        jae body
//	        (have Go make room)
//	        jmp body
//
// It never raises Stack_overflow. Only a recursion can go on growing, and that passes safe points.

import (
	"github.com/omlvm/omlvm/internal/vm/native/stack"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

const (
	checkedWords   = 16
	stubWords      = 3
	uncheckedWords = stack.RedZone - checkedWords - 1 - stubWords
)

// stackUse is what the code emitted so far asks of the stack.
type stackUse struct {
	deepest   int32 // the greatest depth of the stack pointer
	isChecked bool  // whether the safe point on entry has been passed
	// exceedsUnchecked says that the code before that point does not fit the red zone.
	exceedsUnchecked bool
}

// frameWords returns the size that the frame has reached.
func (g *Generator) frameWords() int32 { return max(g.stack.deepest, g.endOfHomes()) }

// noteCall notes that another frame goes under this one.
func (g *Generator) noteCall() {
	if !g.stack.isChecked {
		g.stack.exceedsUnchecked = true
	}
}

// noteCheck notes a comparison with the limit, whose slow path exits at a depth.
func (g *Generator) noteCheck(exitDepth int32) {
	isOnEveryPath := g.block == g.graph.Blocks[0]
	if g.stack.isChecked || !isOnEveryPath {
		return
	}
	g.stack.isChecked = true
	if max(g.frameWords(), exitDepth) > uncheckedWords {
		g.stack.exceedsUnchecked = true
	}
}

// fitsRedZone reports whether the complete code can do without a check of its own.
func (g *Generator) fitsRedZone() bool {
	switch {
	case g.stack.exceedsUnchecked:
		return false
	case g.stack.isChecked:
		return g.frameWords() <= checkedWords
	default:
		return g.frameWords() <= uncheckedWords
	}
}

// checkRoom emits the check of a frame that does not fit the red zone.
func (g *Generator) checkRoom(body x64.Label) {
	excess := max(g.frameWords()-checkedWords, 0) + 1 // the frame may yet move down, for a waypoint
	g.Lea(scratch, x64.Mem(x64.RSP, -excess*wordSize))
	g.Op(x64.Cmp, scratch, x64.At(stackLimitAt))
	g.JumpIf(x64.AboveEqual, body)
	g.exitSaving(0, Site{Kind: Grow, Detail: excess})
	g.Jump(body)
}
