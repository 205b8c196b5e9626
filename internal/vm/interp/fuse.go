package interp

import "slices"

// fusions gives the instruction that does the work of two in a row, or opNop. The
// second may itself be fused. These are the most frequent pairs in bench/programs.
var fusions = [...]*[opTrap]opcode{
	opField: {
		opFieldField: opFieldFieldField, opField: opFieldField, opMove: opFieldMove,
		opIfEqualK: opFieldIfEqualK, opSend: opFieldSend, opReturn: opFieldReturn,
		opMoveMove: opFieldMoveMove,
	},
	opIfEqualK: {
		opFieldField: opIfEqualKFieldField, opField: opIfEqualKField,
	},
	opMove: {
		opMoveMove: opMoveMoveMove, opMove: opMoveMove, opCall: opMoveCall,
		opSend: opMoveSend, opMoveCallKnown: opMoveMoveCallKnown, opCallKnown: opMoveCallKnown,
		opMoveTailKnown: opMoveMoveTailKnown, opTailKnown: opMoveTailKnown,
	},
	opAddK: {
		opCallKnown: opAddKCallKnown, opLoop: opAddKLoop,
	},
	opAdd: {
		opReturn: opAddReturn,
	},
	opTrap: nil,
}

// fuse changes the first instruction of each frequent pair into one that goes on to
// the second without a dispatch. A jump may still lead to the second.
func (t *translator) fuse() {
	points := slices.DeleteFunc(slices.Clone(t.points), func(p point) bool { return p.isHidden })
	for i := len(t.code) - 1; i > 1; i-- {
		if n := len(points); n > 0 && int(points[n-1].index) == i {
			points = points[:n-1] // a trap may replace this instruction
		} else if row := fusions[t.code[i-1].op]; row != nil && row[t.code[i].op] != opNop {
			t.code[i-1].op = row[t.code[i].op]
		}
	}
}
