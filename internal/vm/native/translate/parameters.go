package translate

// This file follows a function's parameters to the calls that use them: copy propagation,
// in one forward pass. In
//
//	let rec iter f = function [] -> () | x :: rest -> f x; iter f rest
//
// f is applied, so a variant may be worth making for it. The tail call passes f unchanged, so
// f needs no phi when iter becomes a loop. The list is varying.

import "github.com/omlvm/omlvm/internal/code"

// A parameter is what is known of an entry slot.
type parameter struct {
	isVarying bool // the function's tail calls of itself change it
	isApplied bool // it is called or passed on
	// fieldsRead, unless zero, says that the function only reads so many of its first fields.
	fieldsRead int
}

// A slotCopy says what a slot above the entry slots holds.
type slotCopy struct {
	parameter int32 // the entry slot that it is certainly a copy of, or None
	pushedAt  int32
}

func (s *summary) traceParameters(p *code.Program, f *code.Function) {
	copies := make([]slotCopy, f.MaxDepth+1)
	entryDepth := f.EntryDepth()
	s.parameters = make([]parameter, entryDepth)
	followsCopies := !s.isTooDeep // since each meeting looks at the whole frame
	for i, in := range f.Code {
		pc := int32(i)
		depth := f.Depths[pc]
		if followsCopies && s.marks[pc].isMeeting() {
			forgetUncertainCopies(copies[:depth], entryDepth, s.marks[pc])
		}
		switch in.Op {
		case code.Call, code.TailCall:
			s.noteApplied(copies[depth-1 : depth])
		case code.CallKnown, code.TailCallKnown, code.Closure:
			operands := copies[depth-p.Pops(in) : depth]
			s.noteApplied(operands)
			if p.Functions[in.A] == f {
				s.noteRecursion(in.Op, operands)
			}
		case code.Try:
			copies[depth] = slotCopy{code.None, pc} // the handler's exception
		}
		if in.Op.Info().Pushes > 0 {
			top := f.Depths[pc+1] - 1
			copies[top] = slotCopy{code.None, pc}
			pushesParameter := followsCopies && in.Op == code.Local && in.A < entryDepth
			if pushesParameter && !s.assigns(int(in.A)) && !s.assigns(int(top)) {
				copies[top].parameter = in.A
			}
		}
	}
}

// forgetUncertainCopies handles an instruction where paths meet. A slot that was pushed since
// the first jump to there may differ between them, and at a loop's head any slot may.
func forgetUncertainCopies(copies []slotCopy, entryDepth int32, meeting mark) {
	for slot := int32(len(copies)) - 1; slot >= entryDepth; slot-- {
		c := &copies[slot]
		isCertain := !meeting.isHead && c.parameter != code.None && c.pushedAt < meeting.firstJump
		if isCertain {
			return // and so are the slots below, which were pushed earlier still
		}
		c.parameter = code.None
	}
}

func (s *summary) noteApplied(operands []slotCopy) {
	for _, operand := range operands {
		if operand.parameter != code.None {
			s.parameters[operand.parameter].isApplied = true
		}
	}
}

// noteRecursion notes an instruction that names its own function. The operands of a call
// are in the order of the entry slots.
func (s *summary) noteRecursion(op code.Op, operands []slotCopy) {
	switch op {
	case code.CallKnown:
		s.callsItself = true
	case code.TailCallKnown:
		s.tailCallsItself = true
		for slot, operand := range operands {
			if operand.parameter != int32(slot) {
				s.parameters[slot].isVarying = true
			}
		}
	}
}
