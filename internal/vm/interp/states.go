package interp

// This file keeps the frame states. A large program has hundreds of thousands, so they and
// their lists are allocated many at a time, and never copied.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A frameState describes the bytecode's frame at the place that an instruction comes from.
// It has all that is needed to rebuild that frame, or to unwind it.
type frameState struct {
	machine.Frame
	pending []operand // the slots of that frame which have not been written
	// handler is the innermost one installed, as the instruction before its first.
	handler *instr
	// detourOf is the trap that the instruction stands for, if it is part of a detour.
	detourOf   *instr
	depth      int32 // of the bytecode's frame
	caught     int32 // the handler's pc
	keepsTrace bool  // whether the handler keeps the backtrace
}

// glueState is the index of the state of the engine's own code. It has no instance.
const glueState = 0

const (
	statesInChunk   = 64
	operandsInChunk = 128
)

// A stateTable finds states by index.
type stateTable struct {
	chunks   []*[statesInChunk]frameState
	count    int32
	operands []operand // its spare capacity is for the next lists
}

// glueChunk starts every table, and has only the glueState. It is never written.
var glueChunk = []*[statesInChunk]frameState{{}}

func newStateTable() stateTable { return stateTable{chunks: glueChunk, count: statesInChunk} }

// lend returns a table with the same states, which adds its own in new chunks.
func (t *stateTable) lend() stateTable {
	return stateTable{chunks: slices.Clip(t.chunks), count: int32(len(t.chunks)) * statesInChunk}
}

func (t *stateTable) at(index int32) *frameState {
	return &t.chunks[uint32(index)/statesInChunk][uint32(index)%statesInChunk]
}

// add returns the index of a new state, which has its own copy of the pending operands.
func (t *stateTable) add(s frameState) int32 {
	if t.count%statesInChunk == 0 {
		t.chunks = append(t.chunks, new([statesInChunk]frameState))
	}
	if len(s.pending) > cap(t.operands)-len(t.operands) {
		t.operands = make([]operand, 0, operandsInChunk)
	}
	first := len(t.operands)
	t.operands = append(t.operands, s.pending...)
	s.pending = t.operands[first:]
	*t.at(t.count) = s
	t.count++
	return t.count - 1
}

// mayLeave reports whether the hot loop can return at an instruction, which then needs a state.
func mayLeave(op opcode) bool {
	switch op {
	case opNop, opMove, opLoad, opGlobal, opField, opSetField, opSetPlain, opSetPlainTo, opSetFloat,
		opIsInt, opTag, opLength, opAdd, opAddK, opSub, opSubFromK, opMul, opMulK,
		opAnd, opAndK, opOr, opXor, opShiftLeft, opShiftLeftK, opShiftRight, opShiftRightK,
		opShiftLogical, opShiftLogicalK, opOrderInts, opOrderWides,
		opJump, opIfEqual, opIfNotEqual, opIfLess, opIfLessEqual, opIfEqualK, opIfNotEqualK,
		opIfLessK, opIfGreaterK, opIfInt, opIfBlock, opIfFloatLess, opIfFloatLessEqual, opSwitch:
		return false
	default:
		return true
	}
}
