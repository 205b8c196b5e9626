package confinement

import "github.com/omlvm/omlvm/internal/code"

// bigarray makes a view, in C's layout, of a string from its second byte.
func bigarray(kind code.BigarrayKind, data string, dims ...operand) operand {
	fields := []operand{text(data), number(1), number(int64(kind)), number(code.CLayout)}
	return tagged(code.TagBigarray, append(fields, dims...)...)
}

func packedProbes() []probe {
	s, position := text("bytes for two numbers"), word(byteIndex, 3)
	probes := []probe{single(ins(code.CheckIndex), number(1), number(2))}
	for format := code.FormatInt8; format <= code.FormatFloat64; format++ {
		v := number(-2)
		if tag, isBoxed := code.FormatTag(format); isBoxed {
			v = wide(tag, 0x4004_0000_0000_0007) // about 2.5, as a float
		}
		probes = append(probes,
			single(ins(code.NumberGet, format), s, position),
			single(ins(code.NumberSet, format), s, position, v))
	}
	return probes
}

func bigarrayProbes() (probes []probe) {
	for _, kind := range []code.BigarrayKind{code.KindInt16, code.KindComplex32} {
		small := bigarray(kind, "-first of the two", number(2), number(1))
		more := bigarray(kind, "-firtt of the two", number(2), number(1))
		probes = append(probes,
			single(ins(code.Compare, code.AnyOperands), small, more),
			single(ins(code.Compare, code.AnyOperands), more, small),
			calling("value_hash", number(10), number(100), number(0), small))
	}
	dims := block(number(2), number(3))
	return append(probes, calling("bigarray_view", text("data"), number(0), number(3), number(0), dims))
}
