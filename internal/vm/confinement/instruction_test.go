package confinement

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// onlyMovesValues lists the opcodes that neither look at a value nor put one in the heap.
var onlyMovesValues = []code.Op{
	code.Int, code.Const, code.Local, code.SetLocal, code.Global, code.SetGlobal, code.Pop, code.Slide,
	code.Jump, code.Loop, code.Try, code.EndTry, code.Return, code.Predefined,
}

// sequence is the probe of some instructions, which stands for the first.
func sequence(body []code.Instr, operands ...operand) probe {
	return probe{op: body[0].Op, body: body, operands: operands}
}

// single is the probe of one instruction. Any result is put in a block, so that the
// instruction is not fused with the return.
func single(in code.Instr, operands ...operand) probe {
	switch info := in.Op.Info(); {
	case info.Flags&code.Ends != 0:
		return sequence([]code.Instr{in}, operands...)
	case info.Pushes == 0:
		return sequence([]code.Instr{in, ins(code.Int), ins(code.Return)}, operands...)
	}
	return sequence([]code.Instr{in, ins(code.Block, 1), ins(code.Return)}, operands...)
}

// branching is the probe of a jump on the result of some instructions.
func branching(jump code.Op, body []code.Instr, operands ...operand) probe {
	leave := ins(code.Return)
	cases := []code.Instr{ins(jump, int32(len(body))+3), ins(code.Int, 10), leave, ins(code.Int, 20), leave}
	return sequence(slices.Concat(body, cases), operands...)
}

func (p probe) standingFor(op code.Op) probe {
	p.op = op
	return p
}

func (p probe) lying() probe {
	p.mayFault = true
	return p
}

func instructionProbes() []probe {
	return slices.Concat(blockProbes(), arrayProbes(), numberProbes(), comparisonProbes(), callProbes(), objectProbes(), sequenceProbes(),
		packedProbes(), bigarrayProbes(), fiberProbes())
}

func blockProbes() []probe {
	const last = code.MaxFields - 1
	pair, flat, leave := block(text("a"), number(2)), floats(1.5, 2.5), ins(code.Return)
	cases := []code.Instr{ins(code.Switch), ins(code.Int, 10), leave, ins(code.Int, 20), leave, ins(code.Int, 30), leave}
	return []probe{
		branching(code.JumpIf, nil, pair),
		branching(code.JumpIfNot, nil, pair),
		sequence(cases, tagged(1, number(0))),
		sequence(cases, number(1)),
		single(ins(code.Raise), pair),
		single(ins(code.Block, 2), pair, number(1)),
		single(ins(code.Field, 1), pair),
		single(ins(code.Component, 1), pair),
		single(ins(code.Opaque), pair),
		single(ins(code.MutableField, 1), pair),
		single(ins(code.MutableField, last), pair),
		single(ins(code.SetField, 1), pair, text("new")),
		single(ins(code.SetField, 1, 1), pair, number(5)),
		single(ins(code.SetField, last, 1), pair, number(0)),
		single(ins(code.Floats, 2), float(1.5), float(2.5)),
		single(ins(code.FloatField, 1), flat),
		single(ins(code.SetFloatField, 1), flat, float(3.5)),
		single(ins(code.IsInt), pair),
		single(ins(code.TagOf), tagged(3, number(0))),
		single(ins(code.Duplicate), pair),
		single(ins(code.Duplicate), text("a string")),
		single(ins(code.Reserve, 2)),
		single(ins(code.Fill), block(number(0), number(0)), tagged(2, text("b"), number(3))),
		single(ins(code.NewExtension), text("E")),
		single(ins(code.RecordField), record(text("field"))),
		single(ins(code.RecordExtend), record(text("field")), text("set")),
		single(ins(code.RecordExtend, 1), record(text("field")), text("added")),
	}
}

// An array is a row of the table of the kinds of element.
type array struct {
	kind            int32
	tag             code.Tag
	value, newValue operand
}

func arrays() []array {
	pointers, flat := block(text("a"), text("b")), floats(1.5, 2.5)
	return []array{
		{code.AnyElements, 0, pointers, text("new")},
		{code.AnyElements, code.TagFloats, flat, float(3.5)},
		{code.PointerElements, 0, pointers, text("new")},
		{code.IntElements, 0, block(number(1), number(2)), number(3)},
		{code.FloatElements, code.TagFloats, flat, float(3.5)},
	}
}

func arrayProbes() []probe {
	const checked, unchecked = 0, 1
	s, c := text("bytes"), number('!')
	probes := []probe{
		single(ins(code.Array, 2), text("a"), text("b")),
		single(ins(code.Array, 2), float(1.5), float(2.5)),
		single(ins(code.ArrayLength), block(number(1), number(2))),
		single(ins(code.StringLength), s),
		single(ins(code.StringGet, checked), s, number(2)),
		single(ins(code.StringSet, checked), s, number(2), c),
		single(ins(code.StringGet, unchecked), s, word(byteIndex, 2)),
		single(ins(code.StringSet, unchecked), s, word(byteIndex, 2), c),
	}
	for _, a := range arrays() {
		probes = append(probes,
			single(ins(code.ArrayGet, a.kind, checked), a.value, number(1)),
			single(ins(code.ArraySet, a.kind, checked), a.value, number(1), a.newValue),
			single(ins(code.ArrayGet, a.kind, unchecked), a.value, word(elementIndex, 1)),
			single(ins(code.ArraySet, a.kind, unchecked), a.value, word(elementIndex, 1), a.newValue))
	}
	return probes
}

func numberProbes() []probe {
	const int64Tag = int32(code.TagInt64)
	n, x, y, w := number(6), float(-2.25), float(4.5), wide(code.TagInt64, 100)
	probes := []probe{
		single(ins(code.Negate), n),
		single(ins(code.Not), number(1)),
		single(ins(code.FloatOfInt), n),
		single(ins(code.WideOfInt, int64Tag), n),
		single(ins(code.IntOfWide), w),
		single(ins(code.WideConvert, int32(code.TagInt32)), w),
	}
	for op := code.Add; op <= code.ShiftRightLogical; op++ {
		probes = append(probes, single(ins(op), n, number(2)))
	}
	for _, op := range []code.Op{code.FloatAdd, code.FloatSub, code.FloatMul, code.FloatDiv} {
		probes = append(probes, single(ins(op), x, y))
	}
	for _, op := range []code.Op{code.FloatNegate, code.FloatAbs, code.FloatSqrt, code.IntOfFloat} {
		probes = append(probes, single(ins(op), y))
	}
	for _, operation := range []int32{code.WideAdd, code.WideDiv} {
		probes = append(probes, single(ins(code.Wide, int64Tag, operation), w, wide(code.TagInt64, 7)))
	}
	return append(probes, single(ins(code.Wide, int64Tag, code.WideShiftLeft), w, n))
}

// comparisonProbes tries both orders of two values, since a canary gives the right
// answer to one of them.
func comparisonProbes() (probes []probe) {
	tree := func(last int64) operand {
		return block(text("more than a word"), float(1.5), wide(code.TagInt64, 3), tagged(1, number(last)))
	}
	for _, c := range []struct {
		kind        int32
		small, more operand
	}{
		{code.IntOperands, number(1), number(2)},
		{code.FloatOperands, float(1.5), float(2.5)},
		{code.WideOperands, wide(code.TagInt64, 1), wide(code.TagInt64, 2)},
		{code.StringOperands, text("a long string"), text("a long strings")},
		{code.AnyOperands, tree(1), tree(2)},
		{code.AnyOperands, number(1), tagged(code.TagForward, number(2))},
		{code.AnyOperands, floats(1, 2), floats(1, 3)},
	} {
		probes = append(probes,
			single(ins(code.Test, c.kind, code.Equal), c.small, c.small),
			single(ins(code.Compare, c.kind), c.small, c.more),
			single(ins(code.Compare, c.kind), c.more, c.small))
	}
	for _, condition := range []int32{code.Less, code.LessEqual} {
		test := []code.Instr{ins(code.Test, code.FloatOperands, condition)}
		probes = append(probes, branching(code.JumpIf, test, float(1.5), float(2.5)), branching(code.JumpIf, test, float(2.5), float(1.5)))
	}
	return probes
}

func callProbes() (probes []probe) {
	x, captures := number(1), closure(capturing, text("captured"))
	for _, op := range []code.Op{code.Call, code.TailCall} {
		probes = append(probes,
			single(ins(op, 1), captures, x),
			single(ins(op, 1), closure(pairOf), x),             // too few arguments
			single(ins(op, 2), closure(identity), captures, x), // too many
			single(ins(op, 1), halfApplied(text("first")), x))
	}
	return append(probes,
		single(ins(code.CallKnown, capturing), captures, x),
		single(ins(code.TailCallKnown, capturing), captures, x).standingFor(code.Captured),
		single(ins(code.TailCallKnown, pairOf), text("a"), x),
		single(ins(code.Closure, capturing), text("captured")),
		single(ins(code.SetCapture), captures, text("new")))
}

func objectProbes() []probe {
	self, receiver, x := object(plainWord), object(classNumber), number(1)
	probes := []probe{
		single(ins(code.Variable), self),
		single(ins(code.Variable, 1), self),
		single(ins(code.SetVariable), self, text("new")),
		single(ins(code.SetVariable, 0, 1), self, x),
		single(ins(code.InitVariable), self, text("new")),
		single(ins(code.NewObject)),
		single(ins(code.Object, base), text("x"), x),
		single(ins(code.CopyObject), self),
		single(ins(code.CopySelf), self),
		single(ins(code.Shape, heir), shapeOfBase),
		single(ins(code.Table), shapeOfBase),
		single(ins(code.ParentBinding), bindingOfHeir),
		single(ins(code.BoundClosure, subject), bindingOfHeir),
		single(ins(code.HasMethod, getLabel), self),
		single(ins(code.UpdateMethod, getLabel), self, closure(identity)),
	}
	for _, op := range []code.Op{code.Send, code.TailSend} {
		probes = append(probes,
			single(ins(op, getLabel), receiver),
			single(ins(op, addLabel, 1), receiver, x),
			single(ins(op, addLabel), receiver)) // too few arguments
	}
	for _, op := range []code.Op{code.SelfSend, code.TailSelfSend, code.SuperSend, code.TailSuperSend} {
		probes = append(probes, single(ins(op), self))
	}
	return probes
}

// sequenceProbes are for what the interpreter fuses, and for what native code masks
// only once.
func sequenceProbes() []probe {
	field, leave, wrap := ins(code.MutableField), ins(code.Return), ins(code.Block, 1)
	cell, nested := block(number(4)), block(block(block(number(4))))
	probes := []probe{
		sequence([]code.Instr{field, leave}, cell),
		sequence([]code.Instr{field, field, wrap, leave}, nested),
		sequence([]code.Instr{field, field, field, wrap, leave}, nested),
		sequence([]code.Instr{field, ins(code.Send, getLabel), wrap, leave}, block(object(classNumber))),
		sequence([]code.Instr{field, ins(code.Local), ins(code.Block, 2), leave}, cell),
		sequence([]code.Instr{field, ins(code.Local), ins(code.CallKnown, pairOf), wrap, leave}, cell),
		sequence([]code.Instr{field, ins(code.Local), ins(code.Local), ins(code.CallKnown, pairOf), ins(code.Block, 2), leave}, cell),
		sequence([]code.Instr{field, ins(code.Local), ins(code.Local), ins(code.Jump, 4), ins(code.Block, 3), leave}, cell),
		branching(code.JumpIfNot, []code.Instr{field}, block(number(0))),
		// A constant is stored.
		sequence([]code.Instr{ins(code.Int, 9), ins(code.Local), ins(code.SetField, 0, 1), leave}, cell),
		// A loop goes along a list, whose first cell has been read before it.
		sequence([]code.Instr{
			field,
			ins(code.Local), field, ins(code.Add),
			ins(code.Local), ins(code.MutableField, 1), ins(code.SetLocal),
			ins(code.Local), ins(code.JumpIfNot, 10), ins(code.Loop, 1), leave,
		}, list(number(1), number(2), number(3))),
	}
	// A block is read on one path only, and again where the paths meet.
	for taken := range int64(2) {
		probes = append(probes, sequence([]code.Instr{
			ins(code.JumpIfNot, 4), ins(code.Local), field, ins(code.SetLocal, 1),
			ins(code.MutableField, 1), ins(code.Local, 1), ins(code.Block, 2), leave,
		}, number(taken), block(number(1), number(2))))
	}
	return append(probes, reloadProbes()...)
}

// reloadProbes mask a block in a register, after a call has spilled it unmasked. Then one
// of two paths calls again, and so must reload the block for a read where the paths meet.
func reloadProbes() (probes []probe) {
	const closureSlot, blockSlot, choiceSlot = 0, 1, 2
	call := []code.Instr{ins(code.Int), ins(code.Local, closureSlot), ins(code.Call, 1), ins(code.Pop, 1)}
	read := func(field int32) []code.Instr {
		return []code.Instr{ins(code.Local, blockSlot), ins(code.MutableField, field)}
	}
	for _, paths := range [][2][]code.Instr{{call, nil}, {nil, call}} {
		body := slices.Concat(call, read(0), []code.Instr{ins(code.Local, choiceSlot)})
		secondPath := int32(len(body) + len(paths[0]) + 2)
		meeting := secondPath + int32(len(paths[1]))
		body = slices.Concat(body,
			[]code.Instr{ins(code.JumpIfNot, secondPath)}, paths[0], []code.Instr{ins(code.Jump, meeting)}, paths[1],
			read(1), []code.Instr{ins(code.Block, 2), ins(code.Return)})
		for choice := range int64(2) {
			probes = append(probes, sequence(body, number(choice), block(number(1), number(2)), closure(identity)))
		}
	}
	return probes
}
