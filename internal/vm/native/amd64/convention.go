package amd64

// This file defines the calling convention.
//
// The caller passes the first eight arguments in registers and the rest in
// Arrays.Arguments. No argument is on the stack, so any call can be a tail call. The
// callee may overwrite every register that has no fixed use, and returns in RBX.
//
//	argument   0    1    2    3    4    5    6    7    8 and up
//	           RBX  RDI  RSI  R8   R9   R10  RCX  RDX  Arrays.Arguments[i]
//	closure    RBP
//
// A function has two entries. A caller that knows the function uses the direct entry. A
// caller that has only a closure or a label does not know the arity, so it uses the
// checking entry, which it finds in the table at State.Entries:
//
//	caller:    scratch  = twice the instance's number
//	           countReg = the number of arguments
//	           call [Entries + 4*scratch]
//	             |
//	             v
//	checking:  cmp countReg, arity
//	           jne mismatch ----------> an adaptor, which builds a partial application,
//	direct:    (the body)               or applies the result to the extra arguments
//
// A raise puts the exception in RBX and jumps to the innermost handler: see exceptions.go.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// The registers with a fixed use. The allocator never puts a value in one.
const (
	baseReg  = x64.R14 // the address of the heap
	allocReg = x64.R15 // the offset of the next young block
	fuelReg  = x64.R13 // the safe points left before a poll

	// The code for any operation may overwrite these two.
	scratch      = x64.RAX
	floatScratch = x64.XMM15
)

// The registers of a call, besides those of the arguments.
const (
	resultReg  = x64.RBX // also the exception being raised
	closureReg = x64.RBP
	countReg   = x64.R11 // the number of arguments, at a checking entry
	tableReg   = x64.R12 // for looking up the target
)

// The registers that the allocator hands out.
const (
	generalRegs regSet = 0xffff &^ (1<<x64.RSP | 1<<baseReg | 1<<allocReg | 1<<fuelReg | 1<<scratch)
	floatRegs   regSet = 0xffff << x64.XMM0 &^ (1 << floatScratch)
)

const wordSize = heap.WordSize

// registerArguments is the number of arguments passed in registers.
const registerArguments = ssa.DirectArguments

func argumentReg(i int) x64.Reg {
	return [registerArguments]x64.Reg{x64.RBX, x64.RDI, x64.RSI, x64.R8, x64.R9, x64.R10, x64.RCX, x64.RDX}[i]
}

// argumentInState addresses Arrays.Arguments[i].
func argumentInState(i int) x64.Operand { return x64.At(argumentsAt + int32(i)*wordSize) }

// parameterReg returns the register in which v arrives, or NoReg if v is not a parameter
// that arrives in one.
func parameterReg(v *ssa.Value) x64.Reg {
	switch {
	case v.Op != ssa.Param, v.Aux >= registerArguments, v.Aux == ssa.InstanceParam:
		return x64.NoReg
	case v.Aux == ssa.ClosureParam:
		return closureReg
	default:
		return argumentReg(int(v.Aux))
	}
}

// argumentCount is the number of a call's operands that are the callee's arguments. The
// closure, if any, follows the arguments, and the instance of a CallInstance comes last.
func argumentCount(call *ssa.Value) int {
	switch {
	case call.Op == ssa.CallInstance:
		return len(call.Args) - 2
	case call.Op == ssa.Apply, call.Flags&ssa.WithClosure != 0:
		return len(call.Args) - 1
	default:
		return len(call.Args)
	}
}

// operandReg returns the register in which a call takes operand i, or NoReg.
func operandReg(call *ssa.Value, i int) x64.Reg {
	count := argumentCount(call)
	switch {
	case i > count:
		return tableReg
	case i == count:
		return closureReg
	case i < registerArguments:
		return argumentReg(i)
	default:
		return x64.NoReg
	}
}
