package translate

// This file keeps the lower part of a very deep frame in memory.
//
// Each jump copies the slots that are graph values, and each call lists those that are live.
// In a frame of thousands of slots, that would take quadratic time. So such a frame has a
// window: only that many slots at the top are values, and a slot i below them is "stored" in
// the graph's cell i, which is a word of the machine's frame.
//
//	slot  0                            stored                  depth
//	      | in cells ...                 | values: the window   |
//
// A push that overfills the window stores the lowest value. A loop starts with the window half
// full, so that both its variables and what it pushes are values, however much lies under them.

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// The sizes of windows.
const (
	plainWindow     = 8
	optimisedWindow = 128
	narrowWindow    = 32            // for the whole of a function of more than veryLong instructions
	noWindow        = math.MaxInt32 // every slot is a value
)

const (
	// plainDepth is the depth from which plain code, which is to be cheap, has a window.
	plainDepth = 256
	veryLong   = 10_000
	// maxDepthCost bounds the slots that all the jumps and calls of a function may see, if
	// it is to be optimised with no window.
	maxDepthCost = 1 << 19
)

// isTooDeep reports whether a function needs a window even when it is optimised.
func isTooDeep(p *code.Program, f *code.Function) bool {
	if f.MaxDepth <= 2*optimisedWindow {
		return false
	}
	cost := 0
	for pc, in := range f.Code {
		cost += int(f.Depths[pc]) * timesFrameIsSeen(p, f, in)
	}
	return cost > maxDepthCost
}

// timesFrameIsSeen estimates the jumps and the stack maps that an instruction leads to.
func timesFrameIsSeen(p *code.Program, f *code.Function, in code.Instr) int {
	isElementAccess := in.Op == code.ArrayGet || in.Op == code.ArraySet
	switch {
	case onlyComputes(in.Op), isElementAccess && in.A != code.AnyElements:
		return 0
	case in.Op == code.Switch:
		return int(countersOf(f, in))
	case in.Op == code.Floats:
		return 1
	default:
		return max(int(p.Pops(in)), 1) // each operand may have to be boxed
	}
}

// windowFor chooses the window of the unit's own frame.
func (b *unitBuilder) windowFor(f *frame) int {
	walksMuch := len(f.Code) > veryLong && !b.unit.isContinuation
	switch {
	case b.optimising && f.summary.isTooDeep && walksMuch:
		return narrowWindow
	case b.optimising && f.summary.isTooDeep:
		return optimisedWindow
	case !b.optimising && (f.summary.isTooDeep || f.MaxDepth >= plainDepth):
		return plainWindow
	default:
		return noWindow
	}
}

func (f *frame) hasWindow() bool { return f.window != noWindow }

// storeSlot puts the value of a slot in its cell.
func (b *unitBuilder) storeSlot(slot int, v *ssa.Value) {
	b.openCells()
	b.emit(ssa.StoreCell, ssa.Nothing, int64(slot), v)
}

// storeBelow puts the slots under a limit in their cells.
func (b *unitBuilder) storeBelow(f *frame, limit int) {
	for ; f.stored < limit; f.stored++ {
		b.storeSlot(f.stored, f.slots[f.stored])
	}
}

// halfFillWindow stores or loads slots, until half the window holds values.
func (b *unitBuilder) halfFillWindow(f *frame) {
	wanted := max(len(f.slots)-f.window/2, 0)
	b.storeBelow(f, wanted)
	for f.stored > wanted {
		f.stored--
		f.slots[f.stored] = b.emit(ssa.LoadCell, ssa.Tagged, int64(f.stored))
	}
}

// alignWindows has the paths of j, whose frames are of some depth, all store the same slots.
// Those are the most that any stores, or none if a path has not even opened its cells.
func (b *unitBuilder) alignWindows(j *join, depth int) {
	stored := 0
	allOpen := true
	for _, e := range j.edges {
		stored = max(stored, depth-len(e.values))
		allOpen = allOpen && e.cellsOpen
	}
	if !allOpen {
		stored = 0
	}
	for i := range j.edges {
		e := &j.edges[i]
		b.path = e.path
		e.values = b.storeExactly(stored, depth, e.values)
		e.path = b.suspend()
	}
}

// storeExactly stores or loads slots until so many are stored. It takes and returns the values
// of the others.
func (b *unitBuilder) storeExactly(stored, depth int, values []*ssa.Value) []*ssa.Value {
	for ; depth-len(values) < stored; values = values[1:] {
		b.storeSlot(depth-len(values), values[0])
	}
	var loaded []*ssa.Value
	for slot := stored; slot < depth-len(values); slot++ {
		loaded = append(loaded, b.emit(ssa.LoadCell, ssa.Tagged, int64(slot)))
	}
	if loaded == nil {
		return values
	}
	return append(loaded, values...)
}

// passSlots returns the arguments of a call that passes the whole frame on. With a window,
// most of the slots are passed by one operation, whose code does not grow with their number.
func (b *unitBuilder) passSlots(f *frame) []*ssa.Value {
	if f.stored == 0 {
		return f.slots
	}
	b.storeBelow(f, len(f.slots))
	args := make([]*ssa.Value, min(len(f.slots), ssa.DirectArguments))
	for i := range args {
		args[i] = b.slot(i)
	}
	if len(f.slots) > len(args) {
		b.emit(ssa.PassCells, ssa.Nothing, int64(len(f.slots)))
	}
	return args
}

// receiveSlots opens the graph of a continuation whose frame has a window, and puts all
// its slots in their cells.
func (b *unitBuilder) receiveSlots(f *frame, depth int32) {
	direct := b.openGraph(min(depth, ssa.DirectArguments))
	b.openCells()
	if int(depth) > len(direct) {
		b.emit(ssa.ReceiveCells, ssa.Nothing, int64(depth))
	}
	f.slots = append(f.slots, direct...)
	b.storeBelow(f, len(direct))
	f.slots = f.slots[:depth]
	f.stored = int(depth)
}
