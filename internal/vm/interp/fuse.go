package interp

// fusion returns the instruction that does the work of two in a row, or opNop.
func fusion(first, second opcode) opcode {
	switch [2]opcode{first, second} {
	case [2]opcode{opMove, opMove}:
		return opMoveMove
	case [2]opcode{opMove, opCallKnown}:
		return opMoveCallKnown
	case [2]opcode{opMove, opTailKnown}:
		return opMoveTailKnown
	}
	return opNop
}

// fuse changes the first instruction of each frequent pair into one that goes on to
// the second without a dispatch. A jump may still lead to the second.
func (t *translator) fuse() {
	points := t.points
	for i := len(t.code) - 1; i > 1; i-- {
		if n := len(points); n > 0 && int(points[n-1].index) == i {
			points = points[:n-1] // a trap may replace this instruction
		} else if fused := fusion(t.code[i-1].op, t.code[i].op); fused != opNop {
			t.code[i-1].op = fused
		}
	}
}
