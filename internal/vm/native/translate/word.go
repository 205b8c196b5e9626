package translate

// This file emits arithmetic on machine words, folding constants as it goes.

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// shiftMask takes the count of a shift modulo 64.
const shiftMask = 63

// isDisplacement reports whether n fits in an instruction.
func isDisplacement(n int64) bool { return n == int64(int32(n)) }

func isPowerOfTwo(n int64) bool { return n > 0 && n&(n-1) == 0 }

// constantSecond orders the operands of a commutative operation.
func constantSecond(x, y *ssa.Value) (first, second *ssa.Value) {
	if x.Op == ssa.Const {
		return y, x
	}
	return x, y
}

// offset returns x + n.
func (b *unitBuilder) offset(x *ssa.Value, n int64) *ssa.Value {
	switch {
	case x.Op == ssa.Const:
		return b.word(x.Aux + n)
	case n == 0:
		return x
	case !isDisplacement(n):
		return b.emit(ssa.Add, ssa.Word, 0, x, b.word(n))
	case absorbs(x, n):
		return b.offset(x.Args[0], x.Aux+n)
	default:
		return b.emit(ssa.Offset, ssa.Word, n, x)
	}
}

// add returns x + y + n.
func (b *unitBuilder) add(x, y *ssa.Value, n int64) *ssa.Value {
	switch {
	case x.Op == ssa.Const:
		return b.offset(y, x.Aux+n)
	case y.Op == ssa.Const:
		return b.offset(x, y.Aux+n)
	case absorbs(x, n):
		return b.add(x.Args[0], y, x.Aux+n)
	case absorbs(y, n):
		return b.add(x, y.Args[0], y.Aux+n)
	default:
		return b.emit(ssa.Add, ssa.Word, n, x, y)
	}
}

// absorbs reports whether x is an Offset whose displacement should be combined with n. That
// is so if x only turns an intermediate result back into an ML integer. Looking through any
// other Offset could keep two variables alive in place of one.
func absorbs(x *ssa.Value, n int64) bool {
	if x.Op != ssa.Offset {
		return false
	}
	switch x.Args[0].Op {
	case ssa.Mul, ssa.Sub, ssa.Shl, ssa.LoadBound:
		return isDisplacement(x.Aux + n)
	default:
		return false
	}
}

// binary returns the result of one of the operations that evaluate knows.
func (b *unitBuilder) binary(op ssa.Op, x, y *ssa.Value) *ssa.Value {
	if x.Op == ssa.Const && y.Op == ssa.Const {
		return b.word(evaluate(op, x.Aux, y.Aux))
	}
	switch op {
	case ssa.Mul, ssa.And, ssa.Or, ssa.Xor:
		x, y = constantSecond(x, y)
	}
	if y.Op == ssa.Const {
		isShift := op == ssa.Shl || op == ssa.Shr || op == ssa.Sar
		switch {
		case op == ssa.Sub:
			return b.offset(x, -y.Aux)
		case op == ssa.Mul && isPowerOfTwo(y.Aux):
			return b.binary(ssa.Shl, x, b.word(int64(bits.TrailingZeros64(uint64(y.Aux)))))
		case isShift && y.Aux&shiftMask == 0:
			return x
		}
	}
	return b.emit(op, ssa.Word, 0, x, y)
}

// swapBytes reverses the bytes of a word.
func (b *unitBuilder) swapBytes(x *ssa.Value) *ssa.Value {
	return b.emit(ssa.SwapBytes, ssa.Word, 0, x)
}

func evaluate(op ssa.Op, x, y int64) int64 {
	switch op {
	case ssa.Sub:
		return x - y
	case ssa.Mul:
		return x * y
	case ssa.MulHigh:
		return signedHighProduct(x, y)
	case ssa.And:
		return x & y
	case ssa.Or:
		return x | y
	case ssa.Xor:
		return x ^ y
	case ssa.Shl:
		return x << (y & shiftMask)
	case ssa.Shr:
		return int64(uint64(x) >> (y & shiftMask))
	default: // Sar
		return x >> (y & shiftMask)
	}
}

// signedHighProduct corrects the unsigned product, in which a negative factor counts as
// 2^64 more than it is.
func signedHighProduct(x, y int64) int64 {
	unsigned, _ := bits.Mul64(uint64(x), uint64(y))
	high := int64(unsigned)
	if x < 0 {
		high -= y
	}
	if y < 0 {
		high -= x
	}
	return high
}
