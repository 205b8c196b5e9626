package translate

// This file walks the instructions of a function, and follows its forward jumps.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// walk translates the reachable instructions of f from its current one on, and leaves a
// dead path.
func (b *unitBuilder) walk(f *frame) {
	isResumed := b.unit.isContinuation && f.outer == nil
	for ; b.isAlive() || f.pc <= f.furthest; f.pc++ {
		b.g.Visit(1)
		b.mergeJumps(f)
		if b.isAlive() && f.pc > 0 && f.Code[f.pc-1].Op == code.Loop {
			b.sampleAfterLoop(f)
		}
		if isResumed {
			b.leaveContinuation(f)
		}
		if !b.isAlive() {
			continue
		}
		if f.summary.marks[f.pc].isHead {
			b.loopHead(f)
		}
		b.leaveMatching(f, f.pc)
		b.instruction(f, f.Code[f.pc])
	}
}

// goTo ends the current path with a forward jump in f, which need not be the frame
// being walked.
func (b *unitBuilder) goTo(f *frame, pc int32) {
	if !b.isAlive() {
		return
	}
	b.leaveMatching(f, pc)
	f.furthest = max(f.furthest, pc)
	b.arrive(b.pendingAt(f, pc), f.slots[f.stored:]...)
}

// pendingAt returns the join of the paths that jump to pc. The list of joins grows as needed,
// since a continuation may walk only a little of a long function.
func (b *unitBuilder) pendingAt(f *frame, pc int32) *join {
	const firstSize = 256
	i := int(pc - f.start)
	if i >= len(f.pending) {
		size := min(max(2*i, firstSize), len(f.Code)-int(f.start))
		longer := b.joins.Make(size)
		copy(longer, f.pending)
		f.pending = longer
	}
	return &f.pending[i]
}

// mergeJumps merges the current path with those that have jumped to the current instruction.
func (b *unitBuilder) mergeJumps(f *frame) {
	if f.pending == nil || f.pc > f.furthest {
		return
	}
	jumps := b.pendingAt(f, f.pc)
	if jumps.edges == nil {
		return
	}
	b.goTo(f, f.pc)
	depth := int(f.Depths[f.pc])
	if f.hasWindow() {
		b.alignWindows(jumps, depth)
	}
	values := b.merge(jumps)
	f.stored = depth - len(values)
	f.slots = append(f.slots[:f.stored], values...)
}

func (b *unitBuilder) instruction(f *frame, in code.Instr) {
	switch in.Op {
	case code.Int, code.Const, code.Local, code.SetLocal, code.Captured, code.Global, code.SetGlobal,
		code.Pop, code.Slide:
		b.slotInstruction(f, in)
	case code.Jump, code.JumpIf, code.JumpIfNot, code.Loop, code.Switch, code.Try, code.EndTry,
		code.Raise, code.Return:
		b.controlInstruction(f, in)
	case code.Call, code.TailCall, code.CallKnown, code.TailCallKnown:
		b.callInstruction(f, in, b.popOperands(in))
	case code.Send, code.TailSend, code.SelfSend, code.TailSelfSend, code.SuperSend, code.TailSuperSend:
		b.sendInstruction(f, in, b.popOperands(in))
	case code.Test, code.Compare:
		operands := b.popOperands(in)
		b.comparison(f, in, operands[0], operands[1])
	default:
		result := b.valueInstruction(f, in, b.popOperands(in))
		if in.Op.Info().Pushes > 0 {
			b.push(result)
		}
	}
}

// valueInstruction translates an instruction that always goes on to the next.
func (b *unitBuilder) valueInstruction(f *frame, in code.Instr, operands []*ssa.Value) *ssa.Value {
	switch in.Op {
	case code.Primitive:
		return b.primitive(in, operands)
	case code.Closure, code.SetCapture, code.Block, code.Field, code.MutableField, code.Component,
		code.SetField, code.Floats, code.FloatField, code.SetFloatField, code.IsInt, code.TagOf,
		code.Duplicate, code.Reserve, code.Fill, code.NewExtension, code.Predefined, code.Opaque:
		return b.blockInstruction(f, in, operands)
	case code.Array, code.ArrayLength, code.ArrayGet, code.ArraySet,
		code.StringLength, code.StringGet, code.StringSet:
		return b.arrayInstruction(f, in, operands)
	case code.CheckIndex, code.NumberGet, code.NumberSet:
		return b.packedInstruction(in, operands)
	case code.Add, code.Sub, code.Mul, code.Div, code.Mod, code.And, code.Or, code.Xor,
		code.ShiftLeft, code.ShiftRight, code.ShiftRightLogical, code.Negate, code.Not:
		return b.integerInstruction(in.Op, operands)
	case code.FloatAdd, code.FloatSub, code.FloatMul, code.FloatDiv, code.FloatNegate, code.FloatAbs,
		code.FloatSqrt, code.FloatOfInt, code.IntOfFloat:
		return b.floatInstruction(in.Op, operands)
	case code.Wide, code.WideOfInt, code.IntOfWide, code.WideConvert:
		return b.wideInstruction(in, operands)
	case code.Variable, code.SetVariable, code.InitVariable, code.NewObject, code.Object,
		code.CopyObject, code.CopySelf:
		return b.objectInstruction(f, in, operands)
	case code.Shape, code.Table, code.ParentBinding, code.BoundClosure:
		return b.classInstruction(f, in, operands)
	case code.Resume, code.Yield, code.CanYield:
		return b.fiberInstruction(in, operands)
	}
	if in.Op.Info().Flags&code.Runtime == 0 {
		panic("translate: no rule for the instruction " + in.Op.String())
	}
	return b.runtime(operands...)
}

func (b *unitBuilder) controlInstruction(f *frame, in code.Instr) {
	var operand *ssa.Value
	if in.Op.Operands() > 0 {
		operand = b.pop()
	}
	isInlined := f.outer != nil
	if isInlined && (in.Op == code.Try || in.Op == code.EndTry) {
		return // see retry.go
	}
	switch in.Op {
	case code.Jump:
		b.goTo(f, in.A)
	case code.JumpIf, code.JumpIfNot, code.Switch:
		b.branch(f, f.pc, operand)
	case code.Loop:
		b.loopEnd(f, in.A)
	case code.Try:
		b.try(f, f.pc)
	case code.EndTry:
		b.endTry()
	case code.Raise:
		b.raise(f, in.A, operand)
	case code.Return:
		b.deliver(f.result, operand)
	}
}

// branch carries out, on v, the conditional jump or the switch at pc of f.
func (b *unitBuilder) branch(f *frame, pc int32, v *ssa.Value) {
	in := f.Code[pc]
	if in.Op == code.Switch {
		b.switchOn(f, pc, v)
		return
	}
	jumps, stays := b.splitCounted(f, pc, b.truth(v))
	if in.Op == code.JumpIfNot {
		jumps, stays = stays, jumps
	}
	b.path = jumps
	b.goTo(f, in.A)
	b.path = stays
	b.goTo(f, pc+1)
}
