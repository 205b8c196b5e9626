package reconstruct

import (
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// This file tells from the code alone how a function can have been entered. The frame under
// an activation need not be its caller's: it called some function, and any number of tail
// calls may have followed. If only one way leads from there, no search of the past is needed.
//
// A loop is a set of functions that lead to one another by tail calls which name them. Most
// functions are alone in theirs. A question that no call within a loop affects takes it as a whole.

// An instruction is one of a function of the program.
type instruction struct{ function, pc int32 }

// tailCalls is the graph of a program's tail calls. It is filled on demand.
type tailCalls struct {
	program *code.Program
	callers map[int32][]instruction // the tail calls that name each function
	values  map[int32]bool          // the functions that have a constant closure
	ways    map[[2]int32]ways
	escapes map[int32]bool
	loops   map[int32]*loop
}

// A loop is the functions that tail calls lead to from one, and back from.
type loop struct {
	members         []int32
	inner, entering []instruction // the tail calls that name a member, from a member and from outside
}

// ways are the calls that can have entered a loop.
type ways struct {
	isOpen bool  // any call of a closure can have
	direct int32 // the member that the frame below has called, or None
	tails  []instruction
}

func (t *tailCalls) prepare() {
	if t.callers != nil {
		return
	}
	t.callers = map[int32][]instruction{}
	t.values = map[int32]bool{}
	t.ways = map[[2]int32]ways{}
	t.escapes = map[int32]bool{}
	t.loops = map[int32]*loop{}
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

// isBlindTailCall reports whether an instruction is a tail call that does not name its function.
func isBlindTailCall(in code.Instr) bool { return in.Op.IsTailCall() && in.Op != code.TailCallKnown }

// reach returns the functions that tail calls which name them lead to from first, and whether
// any of those makes a blind one.
func (t *tailCalls) reach(first int32) (reached map[int32]bool, isBlind bool) {
	reached = map[int32]bool{first: true}
	for queue := []int32{first}; len(queue) > 0; queue = queue[1:] {
		for _, in := range t.program.Functions[queue[0]].Code {
			isBlind = isBlind || isBlindTailCall(in)
			if in.Op == code.TailCallKnown && !reached[in.A] {
				reached[in.A] = true
				queue = append(queue, in.A)
			}
		}
	}
	return reached, isBlind
}

// loopOf returns the loop of a function.
func (t *tailCalls) loopOf(function int32) *loop {
	t.prepare()
	if t.loops[function] != nil {
		return t.loops[function]
	}
	reached, _ := t.reach(function)
	l := &loop{members: []int32{function}}
	t.loops[function] = l
	for i := 0; i < len(l.members); i++ {
		for _, tail := range t.callers[l.members[i]] {
			if !reached[tail.function] {
				l.entering = append(l.entering, tail)
				continue
			}
			l.inner = append(l.inner, tail)
			if t.loops[tail.function] == nil {
				t.loops[tail.function] = l
				l.members = append(l.members, tail.function)
			}
		}
	}
	return l
}

// target returns the function that a tail call names.
func (t *tailCalls) target(tail instruction) int32 {
	return t.program.Functions[tail.function].Code[tail.pc].A
}

// waysInto returns how a function's loop can have been entered, given the frame below its own.
func (s *Solver) waysInto(callee int32, below frame) ways {
	t := &s.tails
	l := t.loopOf(callee)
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
	var reached map[int32]bool
	isBlind := true
	if first != code.None {
		reached, isBlind = t.reach(first)
	}
	found = ways{isOpen: isBlind && slices.ContainsFunc(l.members, s.escapes), direct: code.None}
	if slices.Contains(l.members, first) {
		found.direct = first
	}
	for _, tail := range l.entering {
		if isBlind || reached[tail.function] {
			found.tails = append(found.tails, tail)
		}
	}
	t.ways[[2]int32{first, callee}] = found
	return found
}

// mayLoopBlindly reports whether one member of a loop can follow another at the same depth without
// being named: through its closure, or through one that returns that for further arguments.
func (s *Solver) mayLoopBlindly(l *loop) bool {
	fewest := int32(math.MaxInt32) // arguments that such a call needs
	for _, member := range l.members {
		if s.escapes(member) {
			fewest = min(fewest, s.program.Functions[member].Arity, 2)
		}
	}
	mayEnter := func(in code.Instr) bool { return isBlindTailCall(in) && (in.Op != code.TailCall || in.A >= fewest) }
	return fewest != math.MaxInt32 && slices.ContainsFunc(l.members, func(member int32) bool {
		return slices.ContainsFunc(s.program.Functions[member].Code, mayEnter)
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
