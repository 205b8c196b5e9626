package x64

// This file has a method for each instruction but the jumps to labels.

import "encoding/binary"

// An Arith is a two-operand integer operation.
type Arith uint8

// The integer operations, with the processor's numbers for them.
const (
	Add Arith = 0
	Or  Arith = 1
	And Arith = 4
	Sub Arith = 5
	Xor Arith = 6
	Cmp Arith = 7
)

// Op emits op dst, src.
func (a *Assembler) Op(op Arith, dst Reg, src Operand) { a.encode(wide|form(op)<<3|3, dst, src, 0) }

// Op32 is Op on 32 bits.
func (a *Assembler) Op32(op Arith, dst Reg, src Operand) { a.encode(form(op)<<3|3, dst, src, 0) }

// OpImm emits op dst, n.
func (a *Assembler) OpImm(op Arith, dst Operand, n int32) {
	a.withImmediate(wide|0x81, Reg(op), dst, n)
}

// OpImm32 is OpImm on 32 bits.
func (a *Assembler) OpImm32(op Arith, dst Operand, n int32) { a.withImmediate(0x81, Reg(op), dst, n) }

// withImmediate emits f, or its variant for a small immediate.
func (a *Assembler) withImmediate(f form, reg Reg, rm Operand, n int32) {
	if fits8(n) {
		a.encode(f|2, reg, rm, 1) // 81 becomes 83, and 69 becomes 6B
		a.bytes(byte(n))
		return
	}
	a.encode(f, reg, rm, 4)
	a.int32(n)
}

// Test sets the flags from x & y.
func (a *Assembler) Test(x Reg, y Operand) { a.encode(wide|0x85, x, y, 0) }

// Test8 sets the flags from the low byte of x and a mask.
func (a *Assembler) Test8(x Operand, mask byte) {
	a.encode(byteRegs|0xf6, 0, x, 1)
	a.bytes(mask)
}

// Load copies 64 bits to a register of either kind. It leaves the flags alone.
func (a *Assembler) Load(dst Reg, src Operand) {
	r, isReg := src.Reg()
	switch {
	case isReg && r == dst: // nothing to do
	case !dst.IsFloat() && isReg && r.IsFloat():
		a.encode(prefix66|wide|escaped|0x7e, r, R(dst), 0) // movq
	case !dst.IsFloat():
		a.encode(wide|0x8b, dst, src, 0) // mov
	case !isReg:
		a.encode(prefixF2|escaped|0x10, dst, src, 0) // movsd
	case r.IsFloat():
		a.encode(escaped|0x28, dst, src, 0) // movaps
	default:
		a.encode(prefix66|wide|escaped|0x6e, dst, src, 0) // movq
	}
}

// Store copies 64 bits to memory from a register of either kind.
func (a *Assembler) Store(dst Operand, src Reg) {
	if src.IsFloat() {
		a.encode(prefixF2|escaped|0x11, src, dst, 0) // movsd
	} else {
		a.encode(wide|0x89, src, dst, 0) // mov
	}
}

// LoadImm puts n in a general register. It leaves the flags alone.
func (a *Assembler) LoadImm(dst Reg, n int64) {
	switch {
	case n == int64(uint32(n)): // a 32-bit mov clears the high half
		a.inOpcode(0xb8, dst)
		a.int32(int32(n))
	case Fits32(n):
		a.StoreImm(R(dst), int32(n))
	default:
		a.LoadImm64(dst, n)
	}
}

// LoadImm64 is the longest form of LoadImm.
func (a *Assembler) LoadImm64(dst Reg, n int64) {
	a.bytes(rex|rexW|dst.extension(rexB), 0xb8|dst.low())
	a.code = binary.LittleEndian.AppendUint64(a.code, uint64(n))
}

// StoreImm stores n, extended to 64 bits.
func (a *Assembler) StoreImm(dst Operand, n int32) {
	a.encode(wide|0xc7, 0, dst, 4)
	a.int32(n)
}

// inOpcode emits an instruction whose register is in the low bits of its opcode.
func (a *Assembler) inOpcode(opcode byte, r Reg) {
	if r >= R8 {
		a.bytes(rex | rexB)
	}
	a.bytes(opcode | r.low())
}

// Load8 loads a byte, extended with zeros.
func (a *Assembler) Load8(dst Reg, src Operand) { a.encode(byteRegs|escaped|0xb6, dst, src, 0) }

// Load16 loads 16 bits, extended with zeros.
func (a *Assembler) Load16(dst Reg, src Operand) { a.encode(escaped|0xb7, dst, src, 0) }

// Load32 loads 32 bits, extended with zeros.
func (a *Assembler) Load32(dst Reg, src Operand) { a.encode(0x8b, dst, src, 0) }

// LoadSigned32 loads 32 bits, extended with their sign.
func (a *Assembler) LoadSigned32(dst Reg, src Operand) { a.encode(wide|0x63, dst, src, 0) }

// Store8 stores the low byte of src.
func (a *Assembler) Store8(dst Operand, src Reg) { a.encode(byteRegs|0x88, src, dst, 0) }

// LoadSized loads 1, 2, 4 or 8 bytes, extended with zeros. A float register takes only 8.
func (a *Assembler) LoadSized(dst Reg, src Operand, size int) {
	switch size {
	case 1:
		a.Load8(dst, src)
	case 2:
		a.Load16(dst, src)
	case 4:
		a.Load32(dst, src)
	default:
		a.Load(dst, src)
	}
}

// StoreSized stores the low 1, 2, 4 or 8 bytes of src. A float register gives only 8.
func (a *Assembler) StoreSized(dst Operand, src Reg, size int) {
	switch size {
	case 1:
		a.Store8(dst, src)
	case 2:
		a.encode(prefix66|0x89, src, dst, 0)
	case 4:
		a.encode(0x89, src, dst, 0)
	default:
		a.Store(dst, src)
	}
}

// Lea puts the address of src in dst.
func (a *Assembler) Lea(dst Reg, src Operand) { a.encode(wide|0x8d, dst, src, 0) }

// LoadIf emits cmovcc dst, src.
func (a *Assembler) LoadIf(c Cond, dst Reg, src Operand) {
	a.encode(wide|escaped|0x40|form(c), dst, src, 0)
}

// Set8 sets the low byte of dst to whether c holds.
func (a *Assembler) Set8(c Cond, dst Reg) { a.encode(byteRegs|escaped|0x90|form(c), 0, R(dst), 0) }

// A Shift is a shift or a rotation.
type Shift uint8

// The shifts, with the processor's numbers for them.
const (
	Rol Shift = 0
	Shl Shift = 4
	Shr Shift = 5
	Sar Shift = 7
)

// ShiftImm shifts r by a constant.
func (a *Assembler) ShiftImm(op Shift, r Reg, count byte) {
	a.encode(wide|0xc1, Reg(op), R(r), 1)
	a.bytes(count)
}

// ShiftImm32 is ShiftImm on 32 bits.
func (a *Assembler) ShiftImm32(op Shift, r Reg, count byte) {
	a.encode(0xc1, Reg(op), R(r), 1)
	a.bytes(count)
}

// ShiftCL shifts r by RCX, modulo 64.
func (a *Assembler) ShiftCL(op Shift, r Reg) { a.encode(wide|0xd3, Reg(op), R(r), 0) }

// Mul multiplies dst by src.
func (a *Assembler) Mul(dst Reg, src Operand) { a.encode(wide|escaped|0xaf, dst, src, 0) }

// MulImm puts src * n in dst.
func (a *Assembler) MulImm(dst Reg, src Operand, n int32) { a.withImmediate(wide|0x69, dst, src, n) }

// MulWide puts the signed product of RAX and src in RDX and RAX.
func (a *Assembler) MulWide(src Operand) { a.encode(wide|0xf7, 5, src, 0) }

// Divide divides RAX by src, with sign. The remainder goes to RDX.
func (a *Assembler) Divide(src Operand) {
	a.bytes(rex|rexW, 0x99)        // cqo, which fills RDX with the sign of RAX
	a.encode(wide|0xf7, 7, src, 0) // idiv
}

// Negate negates r.
func (a *Assembler) Negate(r Reg) { a.encode(wide|0xf7, 3, R(r), 0) }

// SwapBytes reverses the bytes of r.
func (a *Assembler) SwapBytes(r Reg) { a.bytes(rex|rexW|r.extension(rexB), 0x0f, 0xc8|r.low()) }

// TrailingZeros counts the zeros below the lowest one in src, which must have a one.
func (a *Assembler) TrailingZeros(dst Reg, src Operand) {
	a.encode(prefixF3|wide|escaped|0xbc, dst, src, 0) // tzcnt, which an old processor takes for bsf
}

// LoadVector loads all 16 bytes of a float register, from any address.
func (a *Assembler) LoadVector(dst Reg, src Operand) { a.encode(escaped|0x10, dst, src, 0) }

// StoreVector stores all 16 bytes of a float register, at any address.
func (a *Assembler) StoreVector(dst Operand, src Reg) { a.encode(escaped|0x11, src, dst, 0) }

// EqualBytes sets bit i of dst if byte i is the same in two float registers. It overwrites x.
func (a *Assembler) EqualBytes(dst, x, y Reg) {
	a.encode(prefix66|escaped|0x74, x, R(y), 0)   // pcmpeqb
	a.encode(prefix66|escaped|0xd7, dst, R(x), 0) // pmovmskb
}

// RepeatLowHalf copies the low 8 bytes of a float register to its high ones.
func (a *Assembler) RepeatLowHalf(r Reg) { a.encode(escaped|0x16, r, R(r), 0) }

// Push pushes a general register.
func (a *Assembler) Push(r Reg) { a.inOpcode(0x50, r) }

// Pop pops a general register.
func (a *Assembler) Pop(r Reg) { a.inOpcode(0x58, r) }

// Call calls the address held in target.
func (a *Assembler) Call(target Operand) { a.encode(0xff, 2, target, 0) }

// JumpVia jumps to the address held in target.
func (a *Assembler) JumpVia(target Operand) { a.encode(0xff, 4, target, 0) }

// Return emits ret.
func (a *Assembler) Return() { a.bytes(0xc3) }

// A FloatOp is an SSE2 operation on doubles.
type FloatOp form

// The operations on doubles. The bitwise ones need both operands in registers.
const (
	FloatSqrt    = FloatOp(prefixF2 | escaped | 0x51)
	FloatAdd     = FloatOp(prefixF2 | escaped | 0x58)
	FloatMul     = FloatOp(prefixF2 | escaped | 0x59)
	FloatSub     = FloatOp(prefixF2 | escaped | 0x5c)
	FloatDiv     = FloatOp(prefixF2 | escaped | 0x5e)
	FloatCompare = FloatOp(prefix66 | escaped | 0x2e)
	FloatAnd     = FloatOp(escaped | 0x54)
	FloatOr      = FloatOp(escaped | 0x56)
	FloatXor     = FloatOp(escaped | 0x57)
	// FloatOfInt reads a general register, and IntOfFloat writes one.
	FloatOfInt = FloatOp(prefixF2 | wide | escaped | 0x2a)
	IntOfFloat = FloatOp(prefixF2 | wide | escaped | 0x2c)
	// A single is in the low 32 bits of a float register. SingleOfFloat keeps the other bits.
	FloatOfSingle = FloatOp(prefixF3 | escaped | 0x5a)
	SingleOfFloat = FloatOp(prefixF2 | escaped | 0x5a)
)

// Float emits op dst, src.
func (a *Assembler) Float(op FloatOp, dst Reg, src Operand) { a.encode(form(op), dst, src, 0) }
