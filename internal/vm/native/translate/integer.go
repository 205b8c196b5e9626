package translate

import (
	"math"
	"math/bits"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// integerInstruction works on the tagged form 2n+1 wherever it can.
func (b *builder) integerInstruction(op code.Op, operands []*ssa.Value) *ssa.Value {
	x, y := operands[0], operands[len(operands)-1]
	switch op {
	case code.Add:
		return b.add(x, y, -1)
	case code.Sub:
		return b.subtract(x, y)
	case code.Negate:
		return b.subtract(b.integer(0), x)
	case code.Mul:
		if x.Op == ssa.Const {
			x, y = y, x
		}
		if y.Op == ssa.Const {
			return b.offset(b.binary(ssa.Mul, x, b.word(y.Aux>>1)), 1-y.Aux>>1)
		}
		return b.offset(b.binary(ssa.Mul, b.offset(x, -1), b.untag(y)), 1)
	case code.Div:
		return b.tag(b.quotient(b.untag(x), b.untag(y), false))
	case code.Mod:
		if y.Op == ssa.Const && y.Aux>>1 > 0 {
			return b.binary(ssa.Sub, x, b.binary(ssa.Mul, b.quotient(b.untag(x), b.untag(y), false), b.word(y.Aux-1)))
		}
		return b.tag(b.remainder(b.untag(x), b.untag(y), false))
	case code.And:
		return b.binary(ssa.And, x, y)
	case code.Or:
		return b.binary(ssa.Or, x, y)
	case code.Xor:
		if x.Op == ssa.Const {
			x, y = y, x
		}
		return b.binary(ssa.Xor, x, b.offset(y, -1))
	case code.ShiftLeft:
		return b.offset(b.binary(ssa.Shl, b.offset(x, -1), b.untag(y)), 1)
	case code.ShiftRight:
		return b.binary(ssa.Or, b.binary(ssa.Sar, x, b.untag(y)), b.word(1))
	case code.ShiftRightLogical:
		return b.binary(ssa.Or, b.binary(ssa.Shr, x, b.untag(y)), b.word(1))
	default:
		if x.Op == ssa.Test {
			return b.boolean(b.truth(x).not())
		}
		return b.binary(ssa.Xor, x, b.word(2))
	}
}

func (b *builder) subtract(x, y *ssa.Value) *ssa.Value {
	if x.Op == ssa.Const {
		return b.binary(ssa.Sub, b.offset(x, 1), y)
	}
	if y.Op == ssa.Const {
		return b.offset(x, 1-y.Aux)
	}
	return b.offset(b.binary(ssa.Sub, x, y), 1)
}

// isSmall reports whether a sum of displacements still fits an instruction.
func isSmall(n int64) bool { return n == int64(int32(n)) }

// offset returns x + n.
func (b *builder) offset(x *ssa.Value, n int64) *ssa.Value {
	switch {
	case x.Op == ssa.Const:
		return b.word(x.Aux + n)
	case n == 0:
		return x
	case !isSmall(n):
		return b.emit(ssa.Add, ssa.Word, 0, x, b.word(n))
	case isAdjustment(x) && isSmall(x.Aux+n):
		return b.offset(x.Args[0], x.Aux+n)
	default:
		return b.emit(ssa.Offset, ssa.Word, n, x)
	}
}

// isAdjustment reports whether x only puts the tag back on an intermediate result.
// Looking through it then keeps no other variable alive.
func isAdjustment(x *ssa.Value) bool {
	if x.Op != ssa.Offset {
		return false
	}
	op := x.Args[0].Op
	return op == ssa.Mul || op == ssa.Sub || op == ssa.Shl || op == ssa.LoadBound
}

// add returns x + y + n.
func (b *builder) add(x, y *ssa.Value, n int64) *ssa.Value {
	switch {
	case x.Op == ssa.Const:
		return b.offset(y, x.Aux+n)
	case y.Op == ssa.Const:
		return b.offset(x, y.Aux+n)
	case isAdjustment(x) && isSmall(x.Aux+n):
		return b.add(x.Args[0], y, x.Aux+n)
	case isAdjustment(y) && isSmall(y.Aux+n):
		return b.add(x, y.Args[0], y.Aux+n)
	default:
		return b.emit(ssa.Add, ssa.Word, n, x, y)
	}
}

// binary emits an operation on two words, with any constant second.
func (b *builder) binary(op ssa.Op, x, y *ssa.Value) *ssa.Value {
	if x.Op == ssa.Const && y.Op == ssa.Const {
		return b.word(evaluate(op, x.Aux, y.Aux))
	}
	if x.Op == ssa.Const && (op == ssa.Mul || op == ssa.And || op == ssa.Or || op == ssa.Xor) {
		x, y = y, x
	}
	switch {
	case y.Op != ssa.Const:
	case op == ssa.Sub:
		return b.offset(x, -y.Aux)
	case op == ssa.Mul && y.Aux > 0 && y.Aux&(y.Aux-1) == 0:
		return b.binary(ssa.Shl, x, b.word(int64(bits.TrailingZeros64(uint64(y.Aux)))))
	case op >= ssa.Shl && y.Aux&63 == 0:
		return x
	}
	return b.emit(op, ssa.Word, 0, x, y)
}

func evaluate(op ssa.Op, x, y int64) int64 {
	switch op {
	case ssa.Sub:
		return x - y
	case ssa.Mul:
		return x * y
	case ssa.MulHigh:
		high, _ := bits.Mul64(uint64(x), uint64(y))
		return int64(high) - x>>63&y - y>>63&x
	case ssa.And:
		return x & y
	case ssa.Or:
		return x | y
	case ssa.Xor:
		return x ^ y
	case ssa.Shl:
		return x << (y & 63)
	case ssa.Shr:
		return int64(uint64(x) >> (y & 63))
	default:
		return x >> (y & 63)
	}
}

func (b *builder) tag(n *ssa.Value) *ssa.Value {
	if n.Op == ssa.Const {
		return b.integer(n.Aux)
	}
	return b.emit(ssa.Tag, ssa.Word, 0, n)
}

func (b *builder) untag(x *ssa.Value) *ssa.Value {
	if x.Op == ssa.Tag {
		// These have at most 63 bits, so tagging them lost nothing.
		switch n := x.Args[0]; n.Op {
		case ssa.LoadByte, ssa.LoadTag, ssa.Signed:
			return n
		}
	}
	return b.binary(ssa.Sar, x, b.word(1))
}

// quotient divides words of 63 bits, or of 64 if full. A constant divisor becomes a
// multiplication, as in Granlund and Montgomery's "Division by Invariant Integers
// using Multiplication".
func (b *builder) quotient(n, d *ssa.Value, full bool) *ssa.Value {
	if d.Op != ssa.Const || d.Aux <= 0 {
		return b.divide(ssa.Div, n, d)
	}
	if d.Aux == 1 {
		return n
	}
	log := int64(bits.Len64(uint64(d.Aux - 1)))
	sign := b.binary(ssa.Sar, n, b.word(63))
	if d.Aux&(d.Aux-1) == 0 {
		return b.binary(ssa.Sar, b.add(n, b.binary(ssa.Shr, sign, b.word(64-log)), 0), b.word(log))
	}
	shift := log - 2
	if full {
		shift++
	}
	multiplier, _ := bits.Div64(1<<shift, 0, uint64(d.Aux))
	product := b.binary(ssa.MulHigh, n, b.word(int64(multiplier+1)))
	if multiplier+1 > math.MaxInt64 {
		product = b.add(product, n, 0)
	}
	return b.binary(ssa.Sub, b.binary(ssa.Sar, product, b.word(shift)), sign)
}

func (b *builder) remainder(n, d *ssa.Value, full bool) *ssa.Value {
	if d.Op != ssa.Const || d.Aux <= 0 {
		return b.divide(ssa.Mod, n, d)
	}
	return b.binary(ssa.Sub, n, b.binary(ssa.Mul, b.quotient(n, d, full), d))
}

func (b *builder) divide(op ssa.Op, n, d *ssa.Value) *ssa.Value {
	b.check(test{ssa.NotEqual, d, b.word(0)}, code.DivisionByZero)
	return b.emit(op, ssa.Word, 0, n, d)
}
