package interp

import (
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// An instr is an instruction of a routine. Slots, fields and jumps are all given
// as offsets in bytes. A jump leads to the instruction before its target, since
// the loop always advances.
type instr struct {
	op         opcode
	n          uint16
	a, b, c, d int32
	state      int32 // an index in Engine.states, if the hot loop may leave here
	k          heap.Value
}

// A routine is the translation of an instance. Its code starts with an opHeader.
type routine struct {
	instance *dispatch.Instance
	code     []instr
	tables   [][]int32 // of its switches, which hold only their addresses

	// For the debugger.
	// isObserved says that the hot loop leaves at its entry, for an Observer.
	isObserved    bool
	points        []point  // in order of pc
	spaced, exact *routine // the other forms of a fast routine, once they are needed
	isWriter      bool     // what writes returned before any point was armed
	starts        []int32  // in an exact routine, the index of the pause before each pc
}

type opcode uint8

// The opcodes. In the comments A, B, C and D are the slots that the fields of those
// names give, and B.c is the field at offset c of the block in B.
const (
	opNop        opcode = iota
	opMove              // A = B
	opLoad              // A = k
	opGlobal            // A = global b
	opField             // A = B.c
	opSetField          // B.c = A
	opSetPlain          // B.c = A, an integer
	opSetPlainTo        // B.c = k, which never moves
	opFloatField        // A = float B.c
	opSetFloat          // B.c = float A
	opIsInt             // A = whether B is an integer
	opTag               // A = the tag of B
	opLength            // A = the length of B
	opElement           // A = B.(C); n is 1 if the bounds are not checked
	opAnyElement        // likewise, of an array that may be flat; d is 1 if its type says so
	opSetElement        // B.(C) = A, with n and d as for opAnyElement
	opByte              // A = B.[C]
	opSetByte           // B.[C] = A

	opCheckIndex // A = B, which must be from 0 and below C
	opNumber     // A = the number of format n at byte C of B, boxed with header k if need be
	opSetNumber  // the number of format n at byte C of B = A

	opBlock1    // A = a block with header k, of B
	opBlock2    // of B and C
	opBlock3    // of B, C and D
	opBlock     // of n slots, from B down
	opFloats    // likewise, unboxed
	opClosure   // of instance d, and then n slots from B down
	opObject    // of class d, an identity, and then n slots from B down
	opNewObject // of class d, an identity, and then n units
	opCopySelf  // of class d, an identity, and then the n variables of B

	opAdd // A = B + C
	opAddK
	opSub
	opSubFromK // A = k - B
	opMul
	opMulK // k is untagged, as for all below
	opDiv
	opDivK // k is positive
	opMod
	opModK
	opAnd
	opAndK // k is tagged
	opOr
	opXor
	opShiftLeft
	opShiftLeftK
	opShiftRight
	opShiftRightK
	opShiftLogical
	opShiftLogicalK

	opFloatAdd
	opFloatSub
	opFloatMul
	opFloatDiv
	opFloatNegate
	opFloatAbs
	opFloatSqrt
	opFloatOfInt
	opIntOfFloat
	opWide      // A = B n C, boxed with header k; d is 64 less the width
	opWideOfInt // likewise
	opWideConvert
	opIntOfWide

	// A = the byte of k that the order of B and C selects.
	opOrderInts
	opOrderAny
	opOrderFloats
	opOrderWides
	opEqualStrings

	opJump // by a, as for all below
	opIfEqual
	opIfNotEqual
	opIfLess
	opIfLessEqual
	opIfEqualK
	opIfNotEqualK
	opIfLessK
	opIfGreaterK
	opIfInt
	opIfBlock
	opIfFloatLess // if (B < C) is n
	opIfFloatLessEqual
	opSwitch // on B, by the table at k: a default, c integers from a, and d tags
	opLoop
	opFor // unless B = C, add k to B and loop

	// A call's frame starts at A, and has d arguments. n is 1 for a tail call.
	opCallKnown // of instance c, whose header is at k once that is known
	opTailKnown
	opCall // of the closure B, which is first copied to C
	opSend // of label k to B, likewise
	opReturn
	opReturnK

	// opFarJump goes on after the instruction at k. If n is 1, it does so only if B is false.
	opFarJump

	opLookout // count the work b

	// Fused instructions: see fusions. Those after the first follow it, unchanged.
	opFieldFieldField
	opFieldField
	opIfEqualKFieldField
	opIfEqualKField
	opFieldMove
	opFieldIfEqualK
	opFieldSend
	opFieldReturn
	opFieldMoveMove
	opMoveMoveMove
	opMoveMove
	opMoveCall
	opMoveSend
	opMoveMoveCallKnown
	opMoveCallKnown
	opMoveMoveTailKnown
	opMoveTailKnown
	opAddKCallKnown
	opAddKLoop
	opAddReturn

	// Only assist carries out the rest.
	opHeader    // a is the room that a frame needs, and d the arity
	opAssist    // A = the result of the state's bytecode instruction
	opApply     // call instance c, which does not take d arguments
	opRaise     // the top of the frame, in mode n
	opCounted   // report the send that follows
	opResume    // the fiber on top of the frame, with the value under it; n is 1 to raise that
	opYield     // the top of the frame; the result of either goes to A
	opPreempted // never runs: it is the call that the scheduler returns to
	opHalt      // the first frame of a stack has returned
	opGuard     // a guarded frame has returned
	opPause     // the next bytecode instruction of an exact routine
	opTrap      // point c of instance b, which the debugger has armed
)

// The outcomes of a comparison, as shifts that select a byte of instr.k.
const (
	whenLess = 8 * iota
	whenEqual
	whenGreater
)
