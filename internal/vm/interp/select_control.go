package interp

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

func (t *translator) controlInstruction() {
	switch in := t.in; in.Op {
	case code.Jump:
		t.branch(instr{op: opJump}, in.A)
	case code.JumpIf:
		t.branch(instr{op: opIfNotEqualK, b: t.slot(0), k: heap.False}, in.A)
	case code.JumpIfNot:
		t.branch(instr{op: opIfEqualK, b: t.slot(0), k: heap.False}, in.A)
	case code.Loop:
		t.branch(instr{op: opLoop, state: t.newState(in.A, nil)}, in.A)
	case code.Switch:
		t.switchOn(&t.f.Switches[in.A])
	case code.Try:
		t.writeBelow(0)
		t.marks[in.A].handler, t.handler = t.handler, in.A
	case code.EndTry:
		t.handler = t.marks[t.handler].handler
	case code.Raise:
		mode := in.A
		if t.handling.Matches(t.pc) {
			mode = passOn
		}
		t.emit(instr{op: opRaise, n: uint16(mode)})
	case code.Return:
		if t.form == detourForm {
			t.endDetour()
		} else if o := t.operand(0); o.isConstant() {
			t.emit(instr{op: opReturnK, k: o.constant})
		} else {
			t.emit(instr{op: opReturn, b: offset(o.source)})
		}
	}
}

// branch emits a jump that consumes the current instruction's operands. Nothing is
// pending where control joins.
func (t *translator) branch(in instr, target int32) {
	t.writeBelow(t.program.Pops(t.in))
	t.reach(target)
	t.jumps = append(t.jumps, int32(len(t.code)))
	in.a = target
	t.perform(in)
}

func (t *translator) switchOn(table *code.SwitchTable) {
	targets := switchTargets(table)
	for _, target := range targets {
		t.reach(target)
	}
	in := instr{
		op: opSwitch, a: table.Low, b: t.slot(0), c: int32(len(table.Ints)), d: int32(len(table.Tags)),
		k: tableAddress(targets),
	}
	t.writeBelow(1)
	t.tables, t.switches = append(t.tables, targets), append(t.switches, int32(len(t.code)))
	t.perform(in)
}

// conditionalJump absorbs the next instruction if it is one, and says where it
// leads and on which truth value.
func (t *translator) conditionalJump() (target int32, when, ok bool) {
	next, ok := t.ahead(1)
	if !ok || next.Op != code.JumpIf && next.Op != code.JumpIfNot {
		return 0, false, false
	}
	t.absorb(1)
	return next.A, next.Op == code.JumpIf, true
}

func (t *translator) isInt() {
	switch target, when, ok := t.conditionalJump(); {
	case !ok:
		t.produce(instr{op: opIsInt, b: t.slot(0)})
	case when:
		t.branch(instr{op: opIfInt, b: t.slot(0)}, target)
	default:
		t.branch(instr{op: opIfBlock, b: t.slot(0)}, target)
	}
}

// testAndBranch merges a test with the jump that follows it, if it can.
func (t *translator) testAndBranch() bool {
	kind, condition := t.in.A, t.in.B
	if kind != code.IntOperands && (kind != code.FloatOperands || condition <= code.NotEqual) {
		return false
	}
	target, when, ok := t.conditionalJump()
	switch {
	case !ok:
		return false
	case kind == code.FloatOperands:
		t.branch(t.floatJump(condition, when), target)
	case when:
		t.branch(t.intJump(condition), target)
	default:
		t.branch(t.intJump(condition^1), target)
	}
	return true
}

// mirrored gives the condition that holds of the operands in the other order.
var mirrored = [...]int32{
	code.Equal: code.Equal, code.NotEqual: code.NotEqual,
	code.Less: code.Greater, code.Greater: code.Less, code.LessEqual: code.GreaterEqual, code.GreaterEqual: code.LessEqual,
}

// ascending returns the operands' slots in the order that makes condition none of
// Greater and GreaterEqual, and the condition for that order.
func (t *translator) ascending(condition int32) (b, c, _ int32) {
	if condition == code.Greater || condition == code.GreaterEqual {
		return t.slot(1), t.slot(0), mirrored[condition]
	}
	return t.slot(0), t.slot(1), condition
}

func (t *translator) floatJump(condition int32, when bool) instr {
	in := instr{op: opIfFloatLess}
	in.b, in.c, condition = t.ascending(condition)
	if condition == code.LessEqual {
		in.op = opIfFloatLessEqual
	}
	if when {
		in.n = 1
	}
	return in
}

func (t *translator) intJump(condition int32) instr {
	if o := t.operand(1); o.isConstant() && o.constant != math.MaxInt64 {
		return constantJump(condition, t.slot(0), o.constant)
	}
	if o := t.operand(0); o.isConstant() && o.constant != math.MaxInt64 {
		return constantJump(mirrored[condition], t.slot(1), o.constant)
	}
	b, c, condition := t.ascending(condition)
	ops := [...]opcode{code.Equal: opIfEqual, code.NotEqual: opIfNotEqual, code.Less: opIfLess, code.LessEqual: opIfLessEqual}
	return instr{op: ops[condition], b: b, c: c}
}

func constantJump(condition, slot int32, k value) instr {
	switch condition {
	case code.LessEqual:
		condition, k = code.Less, k+1
	case code.GreaterEqual:
		condition, k = code.Greater, k-1
	}
	ops := [...]opcode{code.Equal: opIfEqualK, code.NotEqual: opIfNotEqualK, code.Less: opIfLessK, code.Greater: opIfGreaterK}
	return instr{op: ops[condition], b: slot, k: k}
}

// countedLoop merges the end of a for loop, from its test to its back edge.
func (t *translator) countedLoop() bool {
	counter, limit := t.operand(0).source, t.operand(1).source
	if t.in.A != code.IntOperands || t.in.B != code.Equal || counter == code.None || limit == code.None {
		return false
	}
	var tail [6]code.Instr
	for i := range tail {
		in, ok := t.ahead(int32(i) + 1)
		if !ok {
			return false
		}
		tail[i] = in
	}
	step, head := tail[1].A, tail[5].A
	if tail != [...]code.Instr{
		{Op: code.JumpIf, A: t.pc + 1 + int32(len(tail))}, {Op: code.Int, A: step}, {Op: code.Local, A: counter},
		{Op: code.Add}, {Op: code.SetLocal, A: counter}, {Op: code.Loop, A: head},
	} {
		return false
	}
	t.branch(instr{
		op: opFor, b: offset(counter), c: offset(limit), k: heap.Int(int64(step)) - 1, state: t.newState(head, nil),
	}, head)
	t.absorb(int32(len(tail)))
	return true
}

func (t *translator) callInstruction() {
	in, binding := t.in, t.instance.Binding
	if in.Op >= code.Send && t.e.m.CountsSends {
		t.emit(instr{op: opCounted})
	}
	switch in.Op {
	case code.Call, code.TailCall:
		t.call(instr{op: opCall, d: in.A})
	case code.Send, code.TailSend:
		t.call(instr{op: opSend, d: in.B + 1, k: value(in.A)})
	case code.CallKnown, code.TailCallKnown:
		callee := t.e.m.Tables.InstanceFor(in.A, binding)
		t.callKnown(callee, callee.Function.Arity)
	case code.SelfSend, code.TailSelfSend:
		t.callKnown(binding.Methods[in.A], in.B+1)
	default:
		t.callKnown(binding.Supers[in.A], in.B+1)
	}
}

func (t *translator) isTailCall() bool { return t.in.Op.Info().Flags&code.Leaves != 0 }

func (t *translator) callKnown(callee *dispatch.Instance, count int32) {
	in := instr{op: opCallKnown, c: callee.Number, d: count}
	if callee.Function.Arity != count {
		in.op = opApply
	} else if t.isTailCall() {
		in.op = opTailKnown
	}
	t.call(in)
}

// call puts a call's operands in place, and emits it.
func (t *translator) call(in instr) {
	count := t.program.Pops(t.in)
	copiesTop := in.op == opCall || in.op == opSend
	switch {
	case t.isTailCall():
		t.moveToBottom(count)
		in.n = 1
		if copiesTop {
			in.b, in.c = offset(count-1), offset(count-1)
		}
	case copiesTop:
		in.a, in.b, in.c = offset(t.depth-count), t.slot(0), offset(t.depth-1)
		t.writeBelow(1)
	default:
		in.a = offset(t.depth - count)
		t.writeBelow(0)
	}
	// A call is read again when it returns, so no trap may replace it.
	t.separateFromPoint()
	t.perform(in)
}

// switchFiber emits an instruction that waits for another fiber, and leaves its frame as a call does.
func (t *translator) switchFiber(in instr) {
	in.a = offset(t.depth - t.program.Pops(t.in))
	t.writeBelow(0)
	t.separateFromPoint()
	t.perform(in)
}
