package translate

// This file sends the result of a call to where it is wanted.
//
// Calls are translated in destination-passing style, since one call may become several
// paths: a guard for each likely target, and each return of each inlined body. If the caller
// goes straight on to branch on the result, each path takes the branch for itself (jump
// threading). Here the option is then never made:
//
//	match (if n land 1 = 0 then Some (n / 2) else None) with Some h -> h | None -> 0

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxThreadedCases is the size of the largest switch that is repeated for each result.
const maxThreadedCases = 8

// A destination is where the result of a call goes. The zero value is the unit's caller.
type destination struct {
	// call is the innermost call that is waiting for the result.
	call *ssa.Origin

	// At most one of these is set.
	brancher *frame // goes on to branch on the result
	results  *join  // gathers the results
}

func (d *destination) isReturn() bool { return d.brancher == nil && d.results == nil }

// deliver ends the current path by sending v to d.
func (b *unitBuilder) deliver(d *destination, v *ssa.Value) {
	switch {
	case d.isReturn():
		b.sample(workBeforeCall)
		b.emit(ssa.Return, ssa.Nothing, 0, v)
		b.suspend()
	case d.brancher != nil:
		b.sample(workBeforeInline)
		b.branchOnResult(d.brancher, v)
	default:
		b.sample(workBeforeInline)
		b.arrive(d.results, v)
	}
}

// withDestination runs the translation of a call, with the destination that the current
// instruction of f gives it.
func (b *unitBuilder) withDestination(f *frame, translate func(*destination)) {
	isTailCall := f.Code[f.pc].Op.Info().Flags&code.Leaves != 0
	switch {
	case isTailCall:
		translate(f.result)
	case b.optimising && f.branchAfterCall() != noPC:
		translate(&destination{call: f.origin(), brancher: f})
	default:
		result := b.gather(translate)
		if result != nil {
			b.push(result)
		}
	}
}

// gather merges the results of a translation. It returns nil if there are none.
func (b *unitBuilder) gather(translate func(*destination)) *ssa.Value {
	d := &destination{call: b.frame.origin(), results: &join{}}
	translate(d)
	results := b.merge(d.results)
	if results == nil {
		return nil
	}
	return results[0]
}

// branchAfterCall returns the pc of a branch on the current call's result, if that comes
// at once and takes either the result or a copy. Otherwise it returns noPC.
func (f *frame) branchAfterCall() int32 {
	marks := f.summary.marks
	pc := f.pc + 1
	copyOfResult := code.Instr{Op: code.Local, A: f.Depths[pc] - 1}
	if f.Code[pc] == copyOfResult && !marks[pc].isHead {
		pc++
	}
	in := f.Code[pc]
	isConditional := in.Op == code.JumpIf || in.Op == code.JumpIfNot
	isSmallSwitch := in.Op == code.Switch && countersOf(f.Function, in) <= maxThreadedCases
	if (isConditional || isSmallSwitch) && !marks[pc].isHead {
		return pc
	}
	return noPC
}

// branchOnResult takes the branch after the call that f is making, on one of its results.
func (b *unitBuilder) branchOnResult(f *frame, v *ssa.Value) {
	pc := f.branchAfterCall()
	slotsAtCall := f.slots
	takesCopy := pc > f.pc+1
	if takesCopy {
		f.slots = append(f.slots, v)
	}
	b.branch(f, pc, v)
	f.slots = slotsAtCall
}
