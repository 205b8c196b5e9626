package interp

// This file keeps the fibers that machine/fiber.go describes. switch.go goes between them.
//
// A fiber is a stack like that of a task, but small at first. A minor collection scans only
// the fibers that have run since the last one, which are listed as they are switched to.

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const (
	// firstFiberStack, in words, has room for a few frames.
	firstFiberStack = 63
	// fiberOverhead is about the bytes that a fiber takes besides its words.
	fiberOverhead = 200
)

// A FiberID names one fiber for the whole of a run, although its number is used again. The zero
// value names the stack on which a task starts.
type FiberID struct {
	number int32
	serial int64
}

// IsRoot reports whether the name is that of the stack on which a task starts.
func (id FiberID) IsRoot() bool { return id.number == 0 }

// A fiber is a stack with its place among the others.
type fiber struct {
	stack
	id      FiberID
	state   fiberState
	resumer *fiber // nil unless it is running; a task's root never has one
	// isListed says that it is in fiberTable.haveRun.
	isListed bool
	// spare is the room that a debugger adds to each frame. It is kept apart from the fiber's size,
	// so that fibers grow, and pace the collector, as they do in a plain run.
	spare int32
}

type fiberState uint8

const (
	fiberFree fiberState = iota
	fiberUnstarted
	fiberSuspended
	fiberRunning
)

func (f *fiber) size() int { return len(f.words) - int(f.spare) }

func (f *fiber) setSize(meter *lookout.Meter, size int) { f.resize(meter, size+int(f.spare)) }

func (f *fiber) bytes() int { return fiberOverhead + f.size()*wordSize }

// A fiberTable has the fibers of an engine.
type fiberTable struct {
	// byNumber keeps a free fiber too, for the next that has its number. The first is nil.
	byNumber []*fiber
	// haveRun are the fibers that may hold young blocks.
	haveRun []*fiber
	opened  int64 // the serial of the latest
	bytes   int   // of those that are not free
}

// fiberAt returns the fiber that has a number, which may be free.
func (e *Engine) fiberAt(number int32) *fiber {
	table := &e.fibers
	if len(table.byNumber) == 0 {
		table.byNumber = append(table.byNumber, nil)
	}
	for int(number) >= len(table.byNumber) {
		f := &fiber{}
		f.limit = int(e.m.Limits.Stack / wordSize)
		if e.debug != nil {
			f.spare = detourRoom
			f.isNeverMapped = true // the debugger may still hold frames of it once it is freed
		}
		table.byNumber = append(table.byNumber, f)
	}
	return table.byNumber[number]
}

// OpenFiber makes a fiber that has not started.
func (e *Engine) OpenFiber(number int32) (bytes int) {
	f := e.fiberAt(number)
	e.fibers.opened++
	f.id = FiberID{number, e.fibers.opened}
	f.state = fiberUnstarted
	if f.words == nil {
		f.setSize(&e.m.Meter, firstFiberStack)
	}
	e.fibers.bytes += f.bytes()
	return f.bytes()
}

// growFiber gives a fiber at least so many words. It grows more slowly than a task's root, since
// all its words count against the heap's limit.
func (e *Engine) growFiber(f *fiber, words int) {
	before := f.bytes()
	f.setSize(&e.m.Meter, min(max(words-int(f.spare), 2*f.size()+1), f.limit))
	e.fibers.bytes += f.bytes() - before
	e.m.WeighFiber(f.id.number, f.bytes())
}

func (table *fiberTable) free(f *fiber) {
	table.bytes -= f.bytes()
	f.vacate()
}

// vacate makes a fiber free. It keeps its words for the next only if they are few.
func (f *fiber) vacate() {
	if f.size() != firstFiberStack {
		f.unmap()
		f.words = nil
	}
	f.empty()
	f.state = fiberFree
	f.resumer = nil
}

// DropFiber frees a fiber that nothing can resume, unless it is running.
func (e *Engine) DropFiber(number int32) bool {
	f := e.fibers.byNumber[number]
	if f.state == fiberRunning {
		return false
	}
	e.fibers.free(f)
	return true
}

// ScanFiber presents the values of a suspended fiber.
func (e *Engine) ScanFiber(c *heap.Collection, number int32) {
	if f := e.fibers.byNumber[number]; f.state == fiberSuspended {
		c.VisitAll(f.words[:f.top])
	}
}

// WalkFiber yields the frames of a suspended fiber, innermost first.
func (e *Engine) WalkFiber(number int32, yield func(machine.Frame) bool) {
	if f := e.fibers.byNumber[number]; f.state == fiberSuspended {
		e.walk(f, func(frame Frame) bool { return yield(frame.Frame) })
	}
}

// list notes that a fiber may be given young blocks.
func (table *fiberTable) list(f *fiber) {
	if !f.isListed && !f.id.IsRoot() {
		f.isListed = true
		table.haveRun = append(table.haveRun, f)
	}
}

// scanFibersThatHaveRun is the fibers' part of a minor collection.
func (e *Engine) scanFibersThatHaveRun(c *heap.Collection) {
	table := &e.fibers
	// The order decides where blocks go. A replay lists more fibers, and must have the same.
	slices.SortFunc(table.haveRun, func(f, g *fiber) int { return cmp.Compare(f.id.number, g.id.number) })
	for _, f := range table.haveRun {
		f.scanYoung(c, &e.guard[0])
		f.isListed = false
	}
	table.haveRun = table.haveRun[:0]
	for _, t := range e.tasks[:e.active] {
		table.list(t.fiber)
	}
}

// close returns the fibers' stacks to the system.
func (table *fiberTable) close() {
	for _, f := range table.byNumber {
		if f != nil {
			f.unmap()
		}
	}
	*table = fiberTable{}
}
