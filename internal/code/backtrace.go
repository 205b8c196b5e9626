package code

import "slices"

// Both engines give the same backtraces, because both follow the rules of this file.
//
// A machine keeps one backtrace, with its exception. Keeping it takes time, so a handler
// that only looks at its exception keeps nothing, unless the program records backtraces.
// An exception that reaches Go, or a handler that may hand it on, is always kept.
//
//	try f () with Not_found -> 0               (* keeps nothing, and passes the rest on *)
//	try f () with e -> close_in c; raise e     (* keeps *)
//
// A raise in mode RaiseAgain is of one of two kinds:
//
//   - It passes on the exception that its handler has just caught, after nothing but
//     matching. The backtrace goes on as if there had been no handler.
//   - Otherwise it adds itself to the backtrace that is kept, if that belongs to the same
//     exception, and starts a new backtrace if not.

// Handling describes the handlers of a function, by pc. It is nil if there are none.
type Handling []handlingFlags

type handlingFlags uint8

const (
	keepsTrace handlingFlags = 1 << iota
	matching
)

// Keeps reports whether the handler that starts at pc may hand its exception on.
func (h Handling) Keeps(pc int32) bool { return h != nil && h[pc]&keepsTrace != 0 }

// Matches reports whether the instruction at pc is part of the matching with which a
// handler starts: a run of instructions that cannot call, allocate or store. A Raise is
// part of it only if it passes the exception on.
func (h Handling) Matches(pc int32) bool { return h != nil && h[pc]&matching != 0 }

// A caught is an exception in a slot, with those in the slots below it.
type caught struct {
	handler, slot int32
	outer         *caught
}

// A handlerState is what holds before an instruction.
type handlerState struct {
	reached, startsLoop bool
	innermost           *caught
	// matching says that only matching has run since the innermost exception was caught.
	matching bool
}

// Handling follows each caught exception through a verified function, in one forward pass.
func (p *Program) Handling(f *Function) Handling {
	states := handlerStates(f)
	if states == nil {
		return nil
	}
	h := make(Handling, len(f.Code))
	for i, in := range f.Code {
		pc, state := int32(i), states[i]
		if state.matching && (isMatching(in) || passesOn(f, pc, state.innermost)) {
			h[pc] |= matching
		}
		if in.Op == Local {
			if c := state.innermost.in(in.A); c != nil && !onlyLooks(f, pc+1, state) {
				h[c.handler] |= keepsTrace
			}
		}
		for state.innermost != nil && state.innermost.slot >= f.Depths[pc]-p.Pops(in) {
			state = handlerState{innermost: state.innermost.outer}
		}
		state.matching = state.matching && isMatching(in)
		eachSuccessor(f, pc, func(next int32) { states[next].meet(state) })
		if in.Op == Try {
			exception := &caught{handler: in.A, slot: f.Depths[pc], outer: state.innermost}
			states[in.A].meet(handlerState{innermost: exception, matching: true})
		}
	}
	return h
}

// handlerStates returns the states before the pass, or nil if f has no handler.
func handlerStates(f *Function) []handlerState {
	if !slices.ContainsFunc(f.Code, func(in Instr) bool { return in.Op == Try }) {
		return nil
	}
	states := make([]handlerState, len(f.Code))
	for _, in := range f.Code {
		if in.Op == Loop {
			states[in.A].startsLoop = true
		}
	}
	return states
}

// meet adds one more way to reach an instruction.
func (s *handlerState) meet(other handlerState) {
	if !s.reached {
		s.reached = true
		s.innermost = other.innermost
		s.matching = other.matching && !s.startsLoop
		return
	}
	s.matching = s.matching && other.matching && s.innermost == other.innermost
}

// in returns the exception that a slot holds, or nil. The search is bounded, to keep the
// pass linear.
func (c *caught) in(slot int32) *caught {
	const deepest = 64
	for range deepest {
		if c == nil || c.slot == slot {
			return c
		}
		c = c.outer
	}
	return nil
}

// eachSuccessor visits the later instructions that the one at pc leads to, but for a handler.
func eachSuccessor(f *Function, pc int32, visit func(int32)) {
	in := f.Code[pc]
	if in.Op.Info().Flags&Ends == 0 {
		visit(pc + 1)
	}
	switch in.Op {
	case Jump, JumpIf, JumpIfNot:
		visit(in.A)
	case Switch:
		table := &f.Switches[in.A]
		for _, targets := range [][]int32{table.Ints, table.Tags, {table.Default}} {
			for _, target := range targets {
				visit(target)
			}
		}
	}
}

func isMatching(in Instr) bool {
	switch in.Op {
	case Int, Const, Local, Captured, Global, Predefined, Pop, Slide, Jump, JumpIf, JumpIfNot, Switch,
		Field, MutableField, Component, Variable, IsInt, TagOf, ArrayLength, StringLength,
		Add, Sub, Mul, And, Or, Xor, ShiftLeft, ShiftRight, ShiftRightLogical, Negate, Not:
		return true
	case Test:
		return in.A == IntOperands
	default:
		return false
	}
}

// passesOn reports whether the instruction at pc raises an exception again, straight from its slot.
func passesOn(f *Function, pc int32, exception *caught) bool {
	return f.Code[pc] == Instr{Op: Raise, A: RaiseAgain} && f.Code[pc-1] == Instr{Op: Local, A: exception.slot}
}

// onlyLooks reports whether the instruction at pc does without the backtrace of the exception
// that has just been pushed, in some state, and leaves that exception nowhere.
func onlyLooks(f *Function, pc int32, pushed handlerState) bool {
	switch in := f.Code[pc]; in.Op {
	case Field, MutableField, SetField, IsInt, TagOf, Switch, Test:
		return true
	case Raise:
		return in.A != RaiseAgain || pushed.matching && passesOn(f, pc, pushed.innermost)
	default:
		return false
	}
}
