package translate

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
	// slots holds the current path's values, but for the first stored, which are in cells.
	slots    []*ssa.Value
	stored   int
	pending  []join // by pc, the paths that have jumped forward
	loops    map[int32]*loop
	selfLoop *loop
	current  *ssa.Origin
}

func (b *builder) newFrame(instance *dispatch.Instance, result *destination) *frame {
	f := instance.Function
	return b.frames.New(frame{
		Function: f, instance: instance, summary: b.summary(f), profile: b.profile(instance),
		outer: b.frame, result: result, slots: b.g.Lists().Make(int(f.MaxDepth) + 1)[:0],
	})
}

func (f *frame) origin() *ssa.Origin {
	if f.current == nil || f.current.PC != f.pc {
		f.current = &ssa.Origin{Frame: machine.Frame{Instance: f.instance, PC: f.pc}, Caller: f.result.call}
	}
	return f.current
}

func (b *builder) slot(i int) *ssa.Value {
	if i < b.frame.stored {
		return b.emit(ssa.LoadCell, ssa.Tagged, int64(i))
	}
	return b.frame.slots[i]
}

func (b *builder) setSlot(i int, v *ssa.Value) {
	if i < b.frame.stored {
		b.emit(ssa.StoreCell, ssa.Nothing, int64(i), v)
	} else {
		b.frame.slots[i] = v
	}
}

func (b *builder) push(v *ssa.Value) {
	const mostUnstored = 8
	b.frame.slots = append(b.frame.slots, v)
	b.storeSlots(mostUnstored)
}

// storeSlots puts all but the top slots in their cells, if the frame is kept in them.
func (b *builder) storeSlots(top int) {
	for f := b.frame; f.summary.inCells && f.stored < len(f.slots)-top; f.stored++ {
		b.emit(ssa.StoreCell, ssa.Nothing, int64(f.stored), f.slots[f.stored])
	}
}

func (b *builder) drop(n int32) {
	f := b.frame
	f.slots = f.slots[:len(f.slots)-int(n)]
	f.stored = min(f.stored, len(f.slots))
}

func (b *builder) pop() *ssa.Value {
	v := b.slot(len(b.frame.slots) - 1)
	b.drop(1)
	return v
}

// popAll pops n operands, and returns them with the first first.
func (b *builder) popAll(n int32) []*ssa.Value {
	operands := b.g.Lists().Make(int(n))
	for i := range operands {
		operands[i] = b.pop()
	}
	return operands
}

// goTo ends the current path with a forward jump in f, which need not be the frame
// being walked.
func (b *builder) goTo(f *frame, pc int32) {
	if b.block == nil {
		return
	}
	b.leaveMatching(f, pc)
	if f.pending == nil {
		f.pending = b.joins.Make(len(f.Code))
	}
	if f.summary.inCells {
		b.arrive(&f.pending[pc])
	} else {
		b.arrive(&f.pending[pc], f.slots...)
	}
}

// walk translates the reachable instructions of f, and leaves a dead path.
func (b *builder) walk(f *frame) {
	for pc, in := range f.Code {
		f.pc = int32(pc)
		if m := f.summary.marks[pc]; b.block != nil && (m.source != 0 || m.isHead) {
			b.storeSlots(0)
		}
		if f.pending != nil && f.pending[pc].edges != nil {
			b.goTo(f, f.pc)
			f.slots = f.slots[:f.Depths[pc]]
			if copy(f.slots, b.merge(&f.pending[pc])); f.summary.inCells {
				f.stored = len(f.slots)
			}
		}
		if b.block != nil && pc > 0 && f.Code[pc-1].Op == code.Loop {
			b.sampleLoop(f)
		}
		if b.block != nil && f.summary.marks[pc].isHead {
			b.loopHead(f)
		}
		if b.block != nil {
			b.leaveMatching(f, f.pc)
			b.instruction(f, in)
		}
	}
}

func (b *builder) instruction(f *frame, in code.Instr) {
	switch op := in.Op; {
	case op <= code.Slide:
		b.slotInstruction(f, in)
	case op <= code.Return:
		b.controlInstruction(f, in)
	case op <= code.TailCallKnown, op >= code.Send && op <= code.TailSuperSend:
		b.callInstruction(f, in)
	default:
		if v := b.valueInstruction(f, in); in.Op.Info().Pushes > 0 {
			b.push(v)
		}
	}
}

// valueInstruction translates an instruction that always goes on to the next.
func (b *builder) valueInstruction(f *frame, in code.Instr) *ssa.Value {
	operands := b.popAll(b.m.Program.Pops(in))
	switch op := in.Op; {
	case op == code.Primitive:
		return b.primitive(in, operands)
	case op <= code.NewExtension, op == code.Component, op == code.Opaque:
		return b.blockInstruction(f, in, operands)
	case op <= code.StringSet:
		return b.arrayInstruction(f, in, operands)
	case op <= code.Not:
		return b.integerInstruction(op, operands)
	case op <= code.IntOfFloat:
		return b.floatInstruction(op, operands)
	case op <= code.WideConvert:
		return b.wideInstruction(in, operands)
	case op <= code.Compare:
		return b.comparison(f, in, operands[0], operands[1])
	default:
		return b.objectInstruction(f, in, operands)
	}
}

func (b *builder) slotInstruction(f *frame, in code.Instr) {
	switch in.Op {
	case code.Int:
		b.push(b.integer(int64(in.A)))
	case code.Const:
		b.push(b.constant(b.m.Constants[in.A]))
	case code.Local:
		b.push(b.slot(int(in.A)))
	case code.SetLocal:
		v := b.pop()
		if b.setSlot(int(in.A), v); b.block.Handler != nil && f.summary.shared.has(int(in.A)) {
			b.emit(ssa.StoreCell, ssa.Nothing, int64(f.summary.shared.rank(int(in.A))), v)
		}
	case code.Captured:
		b.push(b.fixedField(b.slot(int(f.Arity)), code.FirstCapture+in.A))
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

// runtime leaves the current instruction to the machine.
func (b *builder) runtime(routine ssa.Routine, operands ...*ssa.Value) *ssa.Value {
	b.sample(workBeforeCall)
	v := b.emit(ssa.Runtime, ssa.Tagged, int64(routine), operands...)
	b.forgetAtCall()
	return v
}
