package session

// This file finds the call that a closure is waiting to make.
//
// The machine holds a function's first arguments in a closure of its own. But where labels leave
// a gap, the compiler makes glue: for "f ~b:x" it is "fun a -> f a x", with one such function for
// each gap. Glue only moves values and calls, so it is run here on terms, with a hole for each
// argument that it still waits for, until it reaches a function of the source.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A term is a value, or a closure or a call that glue would make. A nil *term is a hole.
type term struct {
	word   heap.Value
	isWord bool

	function int32 // of a closure that is not a word
	captures []*term

	callee    *term // unless nil, the term is a call
	arguments []*term
}

func wordTerms(words []heap.Value) []*term {
	terms := make([]*term, len(words))
	for i, word := range words {
		terms[i] = &term{word: word, isWord: true}
	}
	return terms
}

// pendingCall returns the function that a closure will call, and the arguments for it, of which
// each is a word or a hole. It returns no arguments for a closure that is not known to be a call.
func (s *Session) pendingCall(closure heap.Value) (function *term, arguments []*term) {
	const maxSteps = 100 // only a forged closure goes on for ever
	function = &term{word: closure, isWord: true}
	for range maxSteps {
		if function == nil {
			break
		}
		if function.callee != nil {
			function, arguments = function.callee, slices.Concat(function.arguments, arguments)
			continue
		}
		f, captures, isPartial := s.openClosure(function)
		switch {
		case f == nil:
			return nil, nil
		case isPartial:
			function = &term{callee: captures[0], arguments: captures[1:]}
		case !f.Debug.Hidden && slices.ContainsFunc(arguments, func(t *term) bool { return t != nil && !t.isWord }):
			return nil, nil
		case !f.Debug.Hidden:
			return function, arguments
		case f.Arity != 1:
			return nil, nil
		case len(arguments) == 0:
			function = s.runGlue(f, captures, nil)
		default:
			function, arguments = s.runGlue(f, captures, arguments[0]), arguments[1:]
		}
	}
	return nil, nil
}

// openClosure returns the code and the captures of a term, or nils if it is not a closure.
func (s *Session) openClosure(t *term) (f *code.Function, captures []*term, isPartial bool) {
	m := s.timeline.Machine
	if !t.isWord {
		return m.Program.Functions[t.function], t.captures, false
	}
	if !m.Is(t.word, code.TagClosure) {
		return nil, nil, false
	}
	instance := m.InstanceOf(t.word)
	if m.Length(t.word) != code.FirstCapture+int(instance.Function.Captures) {
		return nil, nil, false
	}
	return instance.Function, wordTerms(m.Fields(t.word)[code.FirstCapture:]), instance.IsPartial()
}

// runGlue returns what a function of one argument returns, or nil if it does more than glue does.
func (s *Session) runGlue(f *code.Function, captures []*term, argument *term) *term {
	m := s.timeline.Machine
	stack := []*term{argument}
	if f.Captures > 0 {
		stack = append(stack, nil) // the slot of the closure itself
	}
	// pop takes some terms off the stack, the topmost first.
	pop := func(count int32) []*term {
		popped := slices.Clone(stack[len(stack)-int(count):])
		stack = stack[:len(stack)-int(count)]
		slices.Reverse(popped)
		return popped
	}
	for _, in := range f.Code {
		var result *term
		switch {
		case in.Op == code.Return:
			return pop(1)[0]
		case in.Op == code.Local:
			result = stack[in.A]
		case in.Op == code.Captured:
			result = captures[in.A]
		case in.Op == code.Int:
			result = &term{word: heap.Int(int64(in.A)), isWord: true}
		case in.Op == code.Const && int(in.A) < len(m.Constants):
			result = &term{word: m.Constants[in.A], isWord: true}
		case in.Op == code.Global && int(in.A) < len(m.Globals) && m.Globals[in.A] != heap.Unset:
			result = &term{word: m.Globals[in.A], isWord: true}
		case in.Op == code.Closure:
			result = &term{function: in.A, captures: pop(m.Program.Functions[in.A].Captures)}
		case in.Op == code.Call, in.Op == code.TailCall:
			popped := pop(1 + in.A)
			result = &term{callee: popped[0], arguments: popped[1:]}
		case in.Op == code.CallKnown, in.Op == code.TailCallKnown:
			known := m.Program.Functions[in.A]
			result = &term{callee: &term{function: in.A}}
			if known.Captures > 0 {
				result.callee = pop(1)[0]
			}
			result.arguments = pop(known.Arity)
		default:
			return nil
		}
		if in.Op.IsTailCall() {
			return result
		}
		stack = append(stack, result)
	}
	return nil
}
