package x64

// This file encodes the instructions that need a processor with AVX2 and FMA. A VEX prefix
// takes the place of the other prefixes, and names one more register, v:
//
//	C4 [R X B map:5] [W v:4 L pp:2] opcode ModRM ...
//	C5 [R v:4 L pp:2] opcode ModRM ...              if the map is 0F, and X, B and W are clear
//
// R, X, B and v are inverted. pp stands for a prefix, and L is clear for scalars. These
// instructions mix freely with those of SSE2, as long as the upper half of every register is clear.

// The values of pp and of map.
const (
	vexNoPrefix = 0
	vex66       = 1
	vexF3       = 2
	vexF2       = 3

	map0F   = 1
	map0F38 = 2
	map0F3A = 3
)

type vexForm struct {
	prefix, opcodeMap, opcode byte
	wide                      bool
	long                      bool // works on 32 bytes
}

func (a *Assembler) encodeVEX(f vexForm, reg, v Reg, rm Operand, immediateSize int32) {
	const invertedR = 0x80
	extensions := ^(reg.extension(rexR) | rm.index.extension(rexX) | rm.base.extension(rexB)) << 5
	last := ^byte(v)&15<<3 | f.prefix
	if f.long {
		last |= 1 << 2
	}
	needsXOrB := extensions|invertedR != 0xe0
	switch {
	case f.wide:
		a.bytes(0xc4, extensions|f.opcodeMap, 0x80|last)
	case needsXOrB || f.opcodeMap != map0F:
		a.bytes(0xc4, extensions|f.opcodeMap, last)
	default:
		a.bytes(0xc5, extensions&invertedR|last)
	}
	a.bytes(f.opcode)
	a.operands(reg, rm, immediateSize)
}

// Float3 puts x op y in dst, for an arithmetic or a bitwise operation.
func (a *Assembler) Float3(op FloatOp, dst, x Reg, y Operand) {
	f := vexForm{prefix: vexNoPrefix, opcodeMap: map0F, opcode: byte(op)}
	if form(op)&prefixF2 != 0 {
		f.prefix = vexF2
	}
	a.encodeVEX(f, dst, x, y, 0)
}

// A Rounding is a direction in which to round.
type Rounding byte

// The directions, with the processor's numbers for them.
const (
	Down   Rounding = 1
	Up     Rounding = 2
	ToZero Rounding = 3
)

// Round puts x, rounded to an integer, in dst.
func (a *Assembler) Round(direction Rounding, dst, x Reg) {
	a.encodeVEX(vexForm{prefix: vex66, opcodeMap: map0F3A, opcode: 0x0b}, dst, x, R(x), 1)
	a.bytes(byte(direction))
}

// A Fused is a multiplication and an addition with one rounding. It is one of the orders
// of operands, plus any of the negations.
type Fused byte

// The parts of a Fused.
const (
	DstTimesYPlusX Fused = 0x99
	DstTimesXPlusY Fused = 0xa9
	XTimesYPlusDst Fused = 0xb9

	NegatedAddend  Fused = 2
	NegatedProduct Fused = 4
)

// MulAdd emits a fused operation, whose result goes to dst.
func (a *Assembler) MulAdd(op Fused, dst, x Reg, y Operand) {
	a.encodeVEX(vexForm{prefix: vex66, opcodeMap: map0F38, opcode: byte(op), wide: true}, dst, x, y, 0)
}

// EqualLongBytes sets a bit of dst for each of 32 bytes that is the same at x and at y. It fills
// the upper half of the float register spare, so ClearUpperHalves must follow.
func (a *Assembler) EqualLongBytes(dst, spare Reg, x, y Operand) {
	const unused Reg = 0
	a.encodeVEX(vexForm{prefix: vexF3, opcodeMap: map0F, opcode: 0x6f, long: true}, spare, unused, x, 0)
	a.encodeVEX(vexForm{prefix: vex66, opcodeMap: map0F, opcode: 0x74, long: true}, spare, spare, y, 0)
	a.encodeVEX(vexForm{prefix: vex66, opcodeMap: map0F, opcode: 0xd7, long: true}, dst, unused, R(spare), 0)
}

// ClearUpperHalves clears all but the low 16 bytes of each float register.
func (a *Assembler) ClearUpperHalves() { a.bytes(0xc5, 0xf8, 0x77) }
