package reconstruct

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// This file tells from the code alone how a function can have been entered. The frame under
// an activation need not be its caller's: it called some function, and any number of tail
// calls may have followed. If only one way leads from there, no search of the past is needed.

// An instruction is one of a function of the program.
type instruction struct{ function, pc int32 }

// tailCalls is the graph of a program's tail calls. It is filled on demand.
type tailCalls struct {
	program *code.Program
	callers map[int32][]instruction // the tail calls that name each function
	values  map[int32]bool          // the functions that have a constant closure
	ways    map[[2]int32]ways
	escapes map[int32]bool
}

// ways are the calls that can have entered a function, but for its own tail calls to itself.
type ways struct {
	isOpen   bool // any call of a closure can have
	isDirect bool // the call in the frame below can have
	tails    []instruction
}

func (t *tailCalls) prepare() {
	if t.callers != nil {
		return
	}
	t.callers = map[int32][]instruction{}
	t.values = map[int32]bool{}
	t.ways = map[[2]int32]ways{}
	t.escapes = map[int32]bool{}
	for index, f := range t.program.Functions {
		for pc, in := range f.Code {
			if in.Op == code.TailCallKnown {
				t.callers[in.A] = append(t.callers[in.A], instruction{int32(index), int32(pc)})
			}
		}
	}
	for _, constant := range t.program.Constants {
		if constant.Kind == code.ConstClosure {
			t.values[int32(constant.Bits)] = true
		}
	}
}

func isTailCall(in code.Instr) bool { return in.Op == code.TailCallKnown || isBlindTailCall(in) }

// isBlindTailCall reports whether an instruction is a tail call that does not name its function.
func isBlindTailCall(in code.Instr) bool {
	switch in.Op {
	case code.TailCall, code.TailSend, code.TailSelfSend, code.TailSuperSend:
		return true
	default:
		return false
	}
}

// reach returns the functions that tail calls lead to from first, or nil if that may be any.
func (t *tailCalls) reach(first int32) map[int32]bool {
	if first == code.None {
		return nil
	}
	reached := map[int32]bool{first: true}
	for queue := []int32{first}; len(queue) > 0; queue = queue[1:] {
		for _, in := range t.program.Functions[queue[0]].Code {
			if isBlindTailCall(in) {
				return nil
			}
			if in.Op == code.TailCallKnown && !reached[in.A] {
				reached[in.A] = true
				queue = append(queue, in.A)
			}
		}
	}
	return reached
}

// waysInto returns how a function can have been entered, given the frame below its own.
func (s *Solver) waysInto(callee int32, below frame) ways {
	t := &s.tails
	t.prepare()
	first := int32(code.None)
	if below.instance != nil {
		in := below.instance.Function.Code[below.pc]
		if in.Op == code.CallKnown && int(in.A) < len(s.program.Functions) {
			first = in.A
		}
	}
	found, isKnown := t.ways[[2]int32{first, callee}]
	if isKnown {
		return found
	}
	reached := t.reach(first)
	found = ways{isOpen: reached == nil && s.escapes(callee), isDirect: first == callee}
	for _, tail := range t.callers[callee] {
		if tail.function != callee && (reached == nil || reached[tail.function]) {
			found.tails = append(found.tails, tail)
		}
	}
	t.ways[[2]int32{first, callee}] = found
	return found
}

// loopsOf returns the tail calls by which a function names itself.
func (s *Solver) loopsOf(function int32) (loops []int32) {
	s.tails.prepare()
	for _, tail := range s.tails.callers[function] {
		if tail.function == function {
			loops = append(loops, tail.pc)
		}
	}
	return loops
}

// mayLoopBlindly reports whether a function can be the next at its own depth without naming itself:
// through a closure of itself, or through one that returns such a closure for further arguments.
func (s *Solver) mayLoopBlindly(function int32) bool {
	f := s.program.Functions[function]
	return s.escapes(function) && slices.ContainsFunc(f.Code, func(in code.Instr) bool {
		return isBlindTailCall(in) && (in.Op != code.TailCall || in.A >= min(f.Arity, 2))
	})
}

// escapes reports whether a function can be entered by a call that does not name it.
func (s *Solver) escapes(index int32) bool {
	t := &s.tails
	t.prepare()
	escapes, isKnown := t.escapes[index]
	if isKnown {
		return escapes
	}
	f := s.functionAt(index)
	switch {
	case f == nil || s.program.Functions[index].Class != code.None:
		escapes = true
	case f.outer == nil:
		escapes = t.values[index]
	default:
		escapes = isUsedAsValue(f.Lambda, f.outer.Lambda)
	}
	t.escapes[index] = escapes
	return escapes
}

// isUsedAsValue reports whether an inner function is anything but bound to a name, which is
// then only called, with enough arguments.
func isUsedAsValue(inner, outer *ir.Lambda) bool {
	var name *ir.Var
	otherUses := map[*ir.Var]bool{}
	var visit func(e *ir.Expr)
	visit = func(e *ir.Expr) {
		switch e := (*e).(type) {
		case *ir.Var:
			otherUses[e] = true
		case *ir.Let:
			if e.Value == inner && !e.Var.Assigned {
				name = e.Var
			}
		case *ir.LetRec:
			if i := slices.Index(e.Functions, inner); i >= 0 {
				name = e.Vars[i]
			}
		case *ir.Apply:
			if _, isName := e.Function.(*ir.Var); isName && len(e.Args) >= len(inner.Params) {
				for i := range e.Args {
					visit(&e.Args[i])
				}
				return
			}
		}
		ir.Children(*e, visit)
	}
	visit(&outer.Body)
	return name == nil || otherUses[name]
}
