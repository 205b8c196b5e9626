package interp

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// An operand is a position of the bytecode's frame, and where its value really is.
type operand struct {
	position int32
	source   int32 // a slot that has been written, or None
	constant value // if there is no source: an integer or a block that never moves
}

func (o operand) isConstant() bool { return o.source == code.None }

// maxPending keeps the frame states small.
const maxPending = 8

func offset(slot int32) int32 { return slot * wordSize }

// operandAt describes a position of the frame.
func (t *translator) operandAt(position int32) operand {
	for _, o := range t.pending {
		if o.position == position {
			return o
		}
	}
	return operand{position: position, source: position}
}

// operand describes operand i of the current instruction.
func (t *translator) operand(i int32) operand { return t.operandAt(t.depth - 1 - i) }

// slot returns the offset of a slot that holds operand i.
func (t *translator) slot(i int32) int32 {
	o := t.operand(i)
	if !o.isConstant() {
		return offset(o.source)
	}
	t.writeWhere(func(p operand) bool { return p == o })
	return offset(o.position)
}

// postpone notes that a position on top of the frame has a value that is elsewhere.
func (t *translator) postpone(position int32, o operand) {
	if len(t.pending) == maxPending {
		oldest := t.pending[0]
		t.writeWhere(func(p operand) bool { return p == oldest })
	}
	o.position = position
	t.pending = append(t.pending, o)
}

func (t *translator) pushConstant(v value) {
	t.postpone(t.depth, operand{source: code.None, constant: v})
}

// move copies an operand's value to a slot.
func (t *translator) move(slot int32, o operand) {
	if o.isConstant() {
		t.emit(instr{op: opLoad, a: offset(slot), k: o.constant})
	} else if o.source != slot {
		t.emit(instr{op: opMove, a: offset(slot), b: offset(o.source)})
	}
}

// writeWhere writes the pending operands that are chosen.
func (t *translator) writeWhere(chosen func(operand) bool) {
	t.pending = slices.DeleteFunc(t.pending, func(o operand) bool {
		if !chosen(o) {
			return false
		}
		t.move(o.position, o)
		return true
	})
}

// writeBelow writes the pending operands under the top count positions.
func (t *translator) writeBelow(count int32) {
	t.writeWhere(func(o operand) bool { return o.position < t.depth-count })
}

// writeTop writes the pending operands in the top count positions.
func (t *translator) writeTop(count int32) {
	t.writeWhere(func(o operand) bool { return o.position >= t.depth-count })
}

// dropFrom forgets the pending operands from a position up.
func (t *translator) dropFrom(position int32) {
	t.pending = slices.DeleteFunc(t.pending, func(o operand) bool { return o.position >= position })
}

// overwrite prepares for a slot to be given a new value.
func (t *translator) overwrite(slot int32) {
	t.writeWhere(func(o operand) bool { return o.source == slot })
	t.pending = slices.DeleteFunc(t.pending, func(o operand) bool { return o.position == slot })
}

// produce emits an instruction that computes the current one's result in slot A.
// If the bytecode would next move that result, it goes straight there.
func (t *translator) produce(in instr) {
	target := t.depth - t.program.Pops(t.in)
	t.dropFrom(target)
	switch next, ok := t.ahead(1); {
	case !ok:
	case next.Op == code.Slide:
		target -= next.A
		t.dropFrom(target)
		t.absorb(1)
	case next.Op == code.SetLocal:
		target = next.A
		t.overwrite(target)
		t.absorb(1)
		t.hidePoint()
	}
	in.a = offset(target)
	t.emit(in)
}

// perform emits an instruction that has no result.
func (t *translator) perform(in instr) {
	t.dropFrom(t.depth - t.program.Pops(t.in))
	t.emit(in)
}

func (t *translator) setLocal(slot int32) {
	o := t.operand(0)
	t.dropFrom(t.depth - 1)
	t.overwrite(slot)
	t.move(slot, o)
}

func (t *translator) slide(count int32) {
	o, target := t.operand(0), t.depth-1-count
	t.dropFrom(target)
	if o.source < target {
		t.postpone(target, o)
	} else {
		t.move(target, o)
	}
}

// moveToBottom makes the top count operands the whole frame, for a tail call.
func (t *translator) moveToBottom(count int32) {
	const fewArguments = 16
	if count > fewArguments {
		t.writeTop(count)
	}
	moves := make([]operand, 0, count)
	for slot := range count {
		o := t.operandAt(t.depth - count + slot)
		o.position = slot
		if count > fewArguments {
			t.move(slot, o)
		} else if o.source != slot {
			moves = append(moves, o)
		}
	}
	t.pending = t.pending[:0]
	for len(moves) > 0 {
		free := slices.IndexFunc(moves, func(m operand) bool {
			return !slices.ContainsFunc(moves, func(o operand) bool { return o.source == m.position })
		})
		if free < 0 {
			t.breakCycle(moves)
			continue
		}
		t.move(moves[free].position, moves[free])
		moves = slices.Delete(moves, free, free+1)
	}
}

// breakCycle frees the target of the first move, by saving it in the scratch slot.
func (t *translator) breakCycle(moves []operand) {
	saved, scratch := moves[0].position, t.f.MaxDepth
	t.move(scratch, operand{source: saved})
	for i := range moves {
		if moves[i].source == saved {
			moves[i].source = scratch
		}
	}
}
