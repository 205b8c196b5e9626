package x64

// This file encodes the instructions that have a register or memory operand:
//
//	[66, F2 or F3] [REX] [0F] opcode ModRM [SIB] [displacement] [immediate]
//
//	REX    0100 W R X B           W: 64 bits; R, X, B: the fourth bit of reg, index, base
//	ModRM  mod:2 reg:3 rm:3       reg is a register, or three more bits of the opcode
//	SIB    shift:2 index:3 base:3
//
// mod says whether rm is a register, or the base of an address with a displacement of
// 0, 8 or 32 bits. Two values of rm are taken for other meanings, and so the registers
// with those low bits need longer forms:
//   - 4, as in RSP and R12, says that a SIB byte follows.
//   - 5, as in RBP and R13, with no displacement, says that the address is relative to
//     the next instruction.

// A form is an opcode with its prefixes: bits 0 to 7 are the last opcode byte.
type form uint32

const (
	escaped  form = 1 << (8 + iota) // 0F precedes the opcode
	wide                            // REX.W
	byteRegs                        // a REX prefix, so that SIL and DIL can be named
	prefix66
	prefixF2
	prefixF3
)

const (
	rex  = 0x40
	rexW = 8
	rexR = 4
	rexX = 2
	rexB = 1
)

// The values of mod, in place, and the special values of rm and of a SIB byte's index.
const (
	modNoDisplacement = 0x00
	modDisplacement8  = 0x40
	modDisplacement32 = 0x80
	modRegister       = 0xc0

	rmSIB      = 4
	rmRelative = 5
	noIndex    = 4
)

// low returns the three bits of r that go in a ModRM or SIB byte, or in an opcode.
func (r Reg) low() byte { return byte(r & 7) }

// extension returns a given bit of a REX prefix if r needs a fourth bit, and otherwise 0.
func (r Reg) extension(rexBit byte) byte {
	if r&8 != 0 {
		return rexBit
	}
	return 0
}

// encode emits an instruction up to its immediate, which is to take so many bytes.
func (a *Assembler) encode(f form, reg Reg, rm Operand, immediateSize int32) {
	a.prefixes(f, reg, rm)
	a.bytes(byte(f))
	a.operands(reg, rm, immediateSize)
}

// operands emits the ModRM byte and what follows it, up to the immediate.
func (a *Assembler) operands(reg Reg, rm Operand, immediateSize int32) {
	regField := reg.low() << 3
	switch rm.mode {
	case direct:
		a.bytes(modRegister | regField | rm.base.low())
	case relative:
		a.bytes(modNoDisplacement | regField | rmRelative)
		nextInstruction := a.Position() + 4 + immediateSize
		a.int32(rm.disp - nextInstruction)
	case labelled:
		a.bytes(modNoDisplacement | regField | rmRelative)
		a.distance(Label(rm.disp), a.Length()+4+immediateSize)
	case indirect:
		a.address(regField, rm)
	}
}

func (a *Assembler) prefixes(f form, reg Reg, rm Operand) {
	switch {
	case f&prefix66 != 0:
		a.bytes(0x66)
	case f&prefixF2 != 0:
		a.bytes(0xf2)
	case f&prefixF3 != 0:
		a.bytes(0xf3)
	}
	bits := reg.extension(rexR) | rm.index.extension(rexX) | rm.base.extension(rexB)
	if f&wide != 0 {
		bits |= rexW
	}
	if bits != 0 || f&byteRegs != 0 {
		a.bytes(rex | bits)
	}
	if f&escaped != 0 {
		a.bytes(0x0f)
	}
}

// address emits the ModRM byte and what follows it, for an address with a base register.
func (a *Assembler) address(regField byte, rm Operand) {
	base := rm.base.low()
	mod := byte(modNoDisplacement)
	switch {
	case !fits8(rm.disp):
		mod = modDisplacement32
	case rm.disp != 0 || base == rmRelative:
		mod = modDisplacement8
	}
	switch {
	case rm.index != NoReg:
		a.bytes(mod|regField|rmSIB, rm.shift<<6|rm.index.low()<<3|base)
	case base == rmSIB:
		a.bytes(mod|regField|rmSIB, noIndex<<3|base)
	default:
		a.bytes(mod | regField | base)
	}
	switch mod {
	case modDisplacement8:
		a.bytes(byte(rm.disp))
	case modDisplacement32:
		a.int32(rm.disp)
	}
}
