package translate

// This file inlines a function that has handlers, if nothing can tell that it has begun before
// it leaves the last of them:
//
//	let cell grid x y = try grid.(x).(y) with Invalid_argument _ -> 0
//
// The inlined copy installs no handler. Where it would raise under one, it gives up and calls the
// function, which starts again and raises in earnest. So the handlers and the backtrace are
// the function's own, and cost nothing while nothing is raised.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// canBeRetried reports whether a function has no effect up to the end of its last handler's body,
// and never comes back there.
func (s *summary) canBeRetried(f *code.Function) bool {
	var end int32
	for _, try := range s.tries {
		end = max(end, try.end)
	}
	for pc, in := range f.Code[:end+1] {
		if s.marks[pc].isHead || !hasNoEffect(in) {
			return false
		}
	}
	return !s.tailCallsItself
}

// hasNoEffect reports whether an instruction changes nothing outside its frame, and raises only
// by a check or as a Raise.
func hasNoEffect(in code.Instr) bool {
	switch in.Op {
	case code.Test, code.Compare:
		return in.A == code.IntOperands || in.A == code.FloatOperands
	case code.SetLocal, code.Jump, code.JumpIf, code.JumpIfNot, code.Switch, code.Try, code.EndTry,
		code.Raise, code.Return, code.ArrayGet, code.Block, code.Predefined, code.IsInt, code.TagOf:
		return true
	default:
		return onlyComputes(in.Op)
	}
}

// onlyComputes reports whether an instruction moves, reads or calculates, with no branch or call.
func onlyComputes(op code.Op) bool {
	switch op {
	case code.Int, code.Const, code.Local, code.Captured, code.Global, code.Pop, code.Slide,
		code.Field, code.MutableField, code.FloatField, code.Component, code.Variable,
		code.ArrayLength, code.StringLength, code.StringGet,
		code.Add, code.Sub, code.Mul, code.Div, code.Mod, code.And, code.Or, code.Xor,
		code.ShiftLeft, code.ShiftRight, code.ShiftRightLogical, code.Negate, code.Not,
		code.FloatAdd, code.FloatSub, code.FloatMul, code.FloatDiv, code.FloatNegate, code.FloatAbs,
		code.FloatSqrt, code.FloatOfInt, code.IntOfFloat, code.Wide:
		return true
	default:
		return false
	}
}

// retriesHere reports whether an exception at the current instruction of f calls for a retry.
func (f *frame) retriesHere() bool {
	return f != nil && f.outer != nil && f.summary.marks[f.pc].try != noPC
}

// checkOrRetry goes on where a condition holds, and gives up the inlined copy where it does not.
func (b *unitBuilder) checkOrRetry(f *frame, c condition) {
	entered := f.counterAt(f.summary.marks[f.pc].try)
	raising := min(share(b.count(entered.next(1)), b.count(entered)), maxRaising)
	b.emitCondition(ssa.Branch, ssa.Nothing, 0, c)
	passed := b.successor(1 - raising)
	b.path = b.successor(raising)
	b.arrive(&f.retries)
	b.path = passed
	b.assumeHolds(c)
}
