package session

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file reads which calls the user asks for.

// A callChoice says which calls are listed.
type callChoice struct {
	// functions is a breakpoint, which is not set, on their bodies. It has the condition.
	functions *Breakpoint
	// receiver is the identity of the one object whose sends are listed, or code.None.
	receiver int64
	// closure, unless nil, gives in a frame the one closure whose calls are listed. A scan follows it by a trail.
	closure *Expression
	frame   *Frame
	trail   *timeline.Trail
}

// chooseCalls reads f, c#m, #m, c#, EXPR#m or EXPR#. A name that is both a class and a value
// is the class if a method follows.
func (s *Session) chooseCalls(f *Frame, what string) (callChoice, error) {
	hash := strings.LastIndexByte(what, '#')
	receiver, method := what[:max(hash, 0)], what[hash+1:]
	isClass := receiver == "" || slices.ContainsFunc(s.program.Classes, func(c *code.Class) bool { return s.isClassNamed(c, receiver) })
	if hash < 0 || isClass && method != "" {
		functions, err := s.findFunctions(what)
		if err != nil && hash < 0 {
			return s.chooseClosure(f, what, err)
		}
		return callChoice{functions: functions, receiver: code.None}, err
	}
	e, err := s.CompileSubject(f, receiver)
	switch {
	case err == nil:
		return s.chooseSends(f, e, method)
	case isClass:
		return callChoice{functions: &Breakpoint{class: receiver, places: s.allBodies(s.isSent)}, receiver: code.None}, nil
	default:
		return callChoice{}, err
	}
}

// chooseClosure chooses the calls of the function that an expression gives, such as a local variable.
// If the text is no such expression, the error is otherwise.
func (s *Session) chooseClosure(f *Frame, text string, otherwise error) (callChoice, error) {
	e, err := s.CompileSubject(f, text)
	if err != nil {
		return callChoice{}, otherwise
	}
	var instance *dispatch.Instance
	err = s.with(f, e, func(_ *show.Printer, v show.Value) error {
		m := s.timeline.Machine
		if v.Flat || !m.Is(v.Word, code.TagClosure) {
			return otherwise
		}
		instance = m.InstanceOf(v.Word)
		return nil
	})
	if err != nil {
		return callChoice{}, err
	}
	if instance.IsPartial() {
		const format = "%s is a partial application; ask for the calls of its function, which `print` shows"
		return callChoice{}, fmt.Errorf(format, text)
	}
	places := s.allBodies(func(function *code.Function) bool { return function == instance.Function })
	if places == nil {
		return callChoice{}, otherwise
	}
	choice := callChoice{functions: &Breakpoint{places: places}, receiver: code.None}
	if instance.Function.Captures > 0 { // or else all its closures are one
		choice.closure = e
		choice.frame = f
	}
	return choice, nil
}

// isSent reports whether a function is a method that the source defines.
func (s *Session) isSent(f *code.Function) bool {
	name := s.methodName(f)
	return name != "" && name != code.InitializerName && !f.Debug.Hidden
}

// chooseSends chooses the sends to one object: of one method, or of all if that is "".
func (s *Session) chooseSends(f *Frame, receiver *Expression, method string) (callChoice, error) {
	m := s.timeline.Machine
	choice, born := callChoice{functions: &Breakpoint{}}, m.NextIdentity.Int()
	var class *dispatch.Class
	err := s.with(f, receiver, func(_ *show.Printer, v show.Value) error {
		class = m.ClassOf(v.Word)
		if class == nil || v.Flat {
			return errors.New("the receiver is not an object")
		}
		choice.receiver = m.Field(v.Word, 1).Int()
		if choice.receiver >= born {
			return timeline.ErrFresh
		}
		return nil
	})
	if err != nil {
		return choice, err
	}
	var names []string
	choice.functions.places = s.allBodies(func(function *code.Function) bool {
		if !s.isSent(function) || !s.definesFor(class, function) {
			return false
		}
		names = append(names, s.methodName(function))
		return method == "" || method == s.methodName(function)
	})
	if method != "" && choice.functions.places == nil {
		slices.Sort(names)
		return choice, fmt.Errorf("the object has no method %s; it has %s", method, listOrNone(slices.Compact(names)))
	}
	return choice, nil
}

// definesFor reports whether a function is a method of a class or of one of its ancestors.
func (s *Session) definesFor(class *dispatch.Class, f *code.Function) bool {
	functions := s.timeline.Machine.Program.Functions
	isIt := func(m code.Method) bool { return m.Function != code.None && functions[m.Function] == f }
	return slices.ContainsFunc(class.Bindings, func(b *dispatch.Binding) bool { return slices.ContainsFunc(b.Class.Methods, isIt) })
}

// admits reports whether a call of one of the functions is chosen, but for its condition.
func (s *Session) admits(choice callChoice, at interp.Frame) bool {
	if choice.trail != nil {
		return s.timeline.IsAt(choice.trail, at.Slots[at.Instance.Function.Arity])
	}
	if choice.receiver == code.None {
		return s.applies(choice.functions, at)
	}
	self := at.Slots[at.Instance.Function.Arity-1]
	return s.timeline.Machine.Field(self, 1).Int() == choice.receiver
}
