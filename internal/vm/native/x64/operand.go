// Package x64 encodes the amd64 instructions that the native engine uses. They belong
// to the baseline instruction set with SSE2, but for those of avx.go.
//
// It knows nothing of the machine. Operations are on 64 bits unless their name gives
// another width, and the destination comes first.
//
// Invariants:
//   - Code and data are named by their position in one region of under 2 GB, so every
//     reference is relative and needs no relocation.
//   - An instruction never moves or changes size once it is emitted.
package x64

// This file defines registers, operands and conditions.

// A Reg is a general or a floating-point register.
type Reg uint8

// The registers, in the processor's order. The sixteen from XMM0 hold floats.
const (
	RAX Reg = iota
	RCX
	RDX
	RBX
	RSP
	RBP
	RSI
	RDI
	R8
	R9
	R10
	R11
	R12
	R13
	R14
	R15
	XMM0
	XMM15    = XMM0 + 15
	RegCount = XMM15 + 1
	// NoReg stands for an absent register.
	NoReg = RegCount
)

// IsFloat reports whether r is an XMM register.
func (r Reg) IsFloat() bool { return r >= XMM0 }

// An Operand is a register or a place in memory.
type Operand struct {
	mode        mode
	base, index Reg
	shift       uint8
	disp        int32
}

type mode uint8

const (
	direct   mode = iota // the register base
	indirect             // the memory at base + index<<shift + disp
	relative             // the memory at position disp
	labelled             // the memory at the Label disp
)

// R returns the operand for a register.
func R(r Reg) Operand { return Operand{mode: direct, base: r} }

// Mem returns [base + disp].
func Mem(base Reg, disp int32) Operand { return Indexed(base, NoReg, 0, disp) }

// Indexed returns [base + index<<shift + disp]. The index cannot be RSP.
func Indexed(base, index Reg, shift uint8, disp int32) Operand {
	return Operand{indirect, base, index, shift, disp}
}

// At returns the memory at a position of the region.
func At(position int32) Operand { return Operand{mode: relative, disp: position} }

// Reg returns the register that o is, if it is one.
func (o Operand) Reg() (Reg, bool) { return o.base, o.mode == direct }

// A Cond is a condition code.
type Cond uint8

// The conditions, in the processor's order, in which each is next to its opposite. Below
// and Above compare without sign.
const (
	Below Cond = iota + 2
	AboveEqual
	Equal
	NotEqual
	BelowEqual
	Above
	Sign
	NoSign
	Parity
	NoParity
	Less
	GreaterEqual
	LessEqual
	Greater
)

// Not returns the opposite condition.
func (c Cond) Not() Cond { return c ^ 1 }

// Fits32 reports whether n can be an immediate or a displacement.
func Fits32(n int64) bool { return n == int64(int32(n)) }

func fits8(n int32) bool { return n == int32(int8(n)) }
