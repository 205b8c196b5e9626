package translate

// This file keeps the slots of the function being walked.
//
// Each slot is a graph value, and each path that jumps has a copy of the list. A very deep
// frame is an exception: see window.go.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A frame is a function being walked: the unit's own, or an inlined one.
type frame struct {
	*code.Function
	instance *dispatch.Instance
	summary  *summary
	profile  *profile
	outer    *frame // the one that it is inlined in
	result   *destination

	pc int32
	// The walk began at start, and furthest is the greatest pc that a path has jumped to.
	start, furthest int32
	// slots holds the values on the current path. The slots below stored are in their
	// cells, and their entries here mean nothing.
	slots  []*ssa.Value
	stored int
	window int

	pending    []join          // by pc from start, the paths that have jumped forward
	loops      map[int32]*loop // by head
	selfLoop   *loop           // where its tail calls of itself go, unless nil
	unpacked   unpacking       // the entry slots that were new tuples when that loop began
	retries    join            // the paths that give up this inlined copy
	lastOrigin *ssa.Origin
}

func (b *unitBuilder) newFrame(instance *dispatch.Instance, result *destination) *frame {
	function := instance.Function
	function.Load()
	return b.frames.New(frame{
		Function: function,
		instance: instance,
		summary:  b.summary(function),
		profile:  b.profile(instance),
		outer:    b.frame,
		result:   result,
		window:   noWindow,
		slots:    b.g.Lists().Make(int(function.MaxDepth) + 1)[:0],
	})
}

// origin describes the current instruction, with the inlined calls that lead to it.
func (f *frame) origin() *ssa.Origin {
	if f.lastOrigin == nil || f.lastOrigin.PC != f.pc {
		f.lastOrigin = &ssa.Origin{Frame: machine.Frame{Instance: f.instance, PC: f.pc}, Caller: f.result.call}
	}
	return f.lastOrigin
}

func (b *unitBuilder) slotInstruction(f *frame, in code.Instr) {
	switch in.Op {
	case code.Int:
		b.push(b.integer(int64(in.A)))
	case code.Const:
		b.push(b.constant(b.m.Constants[in.A]))
	case code.Local:
		b.push(b.slot(int(in.A)))
	case code.SetLocal:
		v := b.pop()
		b.setSlot(int(in.A), v)
		b.shareWithHandler(f, in.A, v)
	case code.Captured:
		closure := b.slot(int(f.Arity))
		b.push(b.fixedField(closure, code.FirstCapture+in.A))
	case code.Global:
		b.push(b.global(in.A))
	case code.SetGlobal:
		b.emit(ssa.StoreGlobal, ssa.Nothing, int64(in.A), b.pop())
	case code.Pop:
		b.drop(in.A)
	case code.Slide:
		v := b.pop()
		b.drop(in.A)
		b.push(v)
	}
}

func (b *unitBuilder) slot(i int) *ssa.Value {
	if i < b.frame.stored {
		return b.emit(ssa.LoadCell, ssa.Tagged, int64(i))
	}
	return b.frame.slots[i]
}

func (b *unitBuilder) setSlot(i int, v *ssa.Value) {
	if i < b.frame.stored {
		b.emit(ssa.StoreCell, ssa.Nothing, int64(i), v)
	} else {
		b.frame.slots[i] = v
	}
}

func (b *unitBuilder) push(v *ssa.Value) {
	f := b.frame
	f.slots = append(f.slots, v)
	b.storeBelow(f, len(f.slots)-f.window)
}

func (b *unitBuilder) drop(n int32) {
	f := b.frame
	f.slots = f.slots[:len(f.slots)-int(n)]
	f.stored = min(f.stored, len(f.slots))
}

func (b *unitBuilder) pop() *ssa.Value {
	v := b.slot(len(b.frame.slots) - 1)
	b.drop(1)
	return v
}

// popOperands pops the operands of an instruction, the top one first.
func (b *unitBuilder) popOperands(in code.Instr) []*ssa.Value {
	operands := b.g.Lists().Make(int(b.m.Program.Pops(in)))
	for i := range operands {
		operands[i] = b.pop()
	}
	return operands
}
