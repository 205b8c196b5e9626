package machine

// This file has what the engines share of fibers, on which the library builds effect handlers
// and threads.
//
// A fiber is a coroutine with a stack of its own. The engine has the stack, under a number, and
// a block of the heap owns it. The instructions Resume and Yield switch between stacks:
//
//	       NewFiber            Resume             its closure returns or raises
//	free ----------> suspended ------> running ---------------------------------> free
//	                  |     ^   Yield    |
//	                  |     +------------+
//	                  +--> free, if its block dies
//
// A fiber that has resumed another still counts as running. So the running fibers form a chain,
// which starts at the stack of a call from Go. That stack is no fiber and cannot yield, so no
// switch passes over Go's frames.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// Fibers is the part of an engine that keeps the stacks of fibers.
//
// The engine's ScanRoots presents the stacks that are running. In a minor collection it also
// presents the suspended ones that have run since the last collection.
type Fibers interface {
	// OpenFiber makes a suspended fiber that has not started. Numbers are dense, from 1, and
	// are used again. It returns the bytes that the fiber takes, and must not collect.
	OpenFiber(number int32) (bytes int)
	// ScanFiber presents each live value of a fiber once, unless the fiber is running.
	ScanFiber(c *heap.Collection, number int32)
	// DropFiber frees a fiber that nothing can resume. It refuses one that is running.
	DropFiber(number int32) bool
	// WalkFiber yields the frames of a fiber, innermost first, unless it is running.
	WalkFiber(number int32, yield func(Frame) bool)
}

// NewFiber makes a fiber that has not started.
func (m *Machine) NewFiber() heap.Value {
	fiber, number := m.NewOwner(code.TagFiber, 0)
	m.WeighFiber(number, m.Engine.OpenFiber(number))
	return fiber
}

// FiberNumber returns the number of a fiber that has not ended, and faults on any other value.
func (m *Machine) FiberNumber(fiber heap.Value) int32 {
	number, ok := m.OwnedBy(code.TagFiber, fiber)
	if !ok {
		m.FaultNotSuspended()
	}
	return number
}

// FaultNotSuspended stops a run that resumes something other than a suspended fiber.
func (m *Machine) FaultNotSuspended() { m.Fault("a value that is not a suspended fiber is resumed") }

// FaultNoResumer stops a run that yields outside any fiber.
func (m *Machine) FaultNoResumer() { m.Fault("code that no fiber runs has yielded") }

// WeighFiber notes the bytes that a fiber now takes. It never collects, but may make the next
// safe point poll, so that the heap's limit bounds the stacks.
func (m *Machine) WeighFiber(number int32, bytes int) {
	m.Weigh(code.TagFiber, number, bytes)
	if m.OwnsTooMuch() {
		m.pollSoon()
	}
}

// EndFiber frees the number of a fiber that has returned, raised, or been running at a Stop.
func (m *Machine) EndFiber(number int32) { m.Disown(code.TagFiber, number) }

// FiberCallstack returns up to n of the frames of a suspended fiber, innermost first. Any
// other value has none.
func (m *Machine) FiberCallstack(fiber heap.Value, n int) []Frame {
	var frames []Frame
	number, ok := m.OwnedBy(code.TagFiber, fiber)
	if ok && n > 0 {
		m.Engine.WalkFiber(number, func(f Frame) bool {
			frames = append(frames, f)
			return len(frames) < n
		})
	}
	return frames
}

// fiberKeeper is the engine as the heap sees it.
type fiberKeeper struct{ m *Machine }

func (k fiberKeeper) ScanOwned(c *heap.Collection, number int32) { k.m.Engine.ScanFiber(c, number) }

func (k fiberKeeper) ReleaseOwned(number int32) bool { return k.m.Engine.DropFiber(number) }
