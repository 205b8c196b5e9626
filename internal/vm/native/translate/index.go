package translate

// This file simplifies the indices of arrays, and the positions of packed numbers.

import "github.com/omlvm/omlvm/internal/vm/native/ssa"

// sameIndex returns an earlier computation of an index, if the path has one. The check and
// the load of a.(i + 1) are then reused as those of a.(i) are.
func (b *unitBuilder) sameIndex(index *ssa.Value) *ssa.Value {
	const deepest = 3
	return b.sameArithmetic(index, deepest)
}

func (b *unitBuilder) sameArithmetic(v *ssa.Value, depth int) *ssa.Value {
	isSimple := v.Op == ssa.Offset || v.Op == ssa.Add || v.Op == ssa.Sub || v.Op == ssa.And
	if !b.optimising || !isSimple || depth == 0 {
		return v
	}
	o := operation{op: v.Op, rep: v.Rep, aux: v.Aux, a: b.sameArithmetic(v.Args[0], depth-1)}
	if len(v.Args) > 1 {
		o.b = b.sameArithmetic(v.Args[1], depth-1)
	}
	if earlier := b.facts.find(o); earlier != nil {
		return earlier
	}
	b.learn(o, v, forever)
	return v
}

// hasPassedGreater reports whether the path has found a constant index, greater than a given
// one, to be below a bound.
func (b *unitBuilder) hasPassedGreater(index, bound *ssa.Value) bool {
	if index.Op != ssa.Const {
		return false
	}
	wanted, resultIfHolds := condition{ssa.Below, index, bound}.asFact()
	for known := range b.facts.all {
		isOfBound := known.b == bound && known.op == wanted.op && known.aux == wanted.aux
		hasPassed := isOfBound && known.result.Aux == int64(resultIfHolds)
		if hasPassed && known.a.Op == ssa.Const && uint64(known.a.Aux) > uint64(index.Aux) {
			return true
		}
	}
	return false
}

// bytePosition is toWord for the position of a packed number. That is masked before use, so its
// top bit does not matter, and the halving can be done to each term of a sum. For the element
// (i, j) of a bigarray, all but the last term then stay the same while a loop runs through j:
//
//	(start + 8 * (i * columns + j)) / 2  =  (start / 2 + 4 * i * columns) + 4 * j
func (b *unitBuilder) bytePosition(position *ssa.Value) *ssa.Value {
	switch {
	case position.Op == ssa.Offset && isScaled(position.Args[0]):
		return b.addHalf(b.word(position.Aux>>1), position.Args[0])
	case position.Op == ssa.Add && isScaled(position.Args[1]) && position.Aux%2 == 0:
		return b.addHalf(b.offset(b.toWord(position.Args[0]), position.Aux/2), position.Args[1])
	default:
		return b.toWord(position)
	}
}

// isScaled reports whether half of v is a value times the size of an element.
func isScaled(v *ssa.Value) bool {
	return v.Op == ssa.Shl && v.Args[1].Op == ssa.Const && 1 <= v.Args[1].Aux && v.Args[1].Aux <= ssa.MostScale+1
}

// addHalf returns base + scaled / 2.
func (b *unitBuilder) addHalf(base, scaled *ssa.Value) *ssa.Value {
	index, shift := scaled.Args[0], scaled.Args[1].Aux-1
	if index.Op == ssa.Add && isDisplacement(index.Aux<<shift) {
		base = b.add(base, b.binary(ssa.Shl, index.Args[0], b.word(shift)), index.Aux<<shift)
		index = index.Args[1]
	}
	return b.emit(ssa.AddScaled, ssa.Word, shift, base, index)
}
