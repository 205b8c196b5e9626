package session

// This file takes apart a function that has been given only some of its arguments.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// appliedFunction returns the closure that a partial application will call, and the arguments
// that it holds. Any other closure is returned as it is.
func (s *Session) appliedFunction(closure heap.Value) (function heap.Value, arguments []heap.Value) {
	const maxNesting = 100 // only a forged closure is applied to itself
	m := s.timeline.Machine
	for range maxNesting {
		isPartial := m.InstanceOf(closure).IsPartial() && m.Length(closure) == code.FirstCapture+int(m.InstanceOf(closure).Function.Captures)
		if !isPartial || !m.Is(m.Field(closure, code.FirstCapture), code.TagClosure) {
			break
		}
		arguments = slices.Concat(m.Fields(closure)[code.FirstCapture+1:], arguments)
		closure = m.Field(closure, code.FirstCapture)
	}
	return closure, arguments
}

// partialApplication names the function of a partial application, and lists its arguments.
func (s *Session) partialApplication(closure show.Value) (name string, arguments []show.Part) {
	function, words := s.appliedFunction(closure.Word)
	instance := s.timeline.Machine.InstanceOf(function)
	f := instance.Function
	if f.Debug.Hidden || strings.HasPrefix(f.Name, "Omlvm_") {
		return "", nil // the user has applied something else, such as a format
	}
	arguments = make([]show.Part, len(words))
	for i, word := range words {
		arguments[i].Word = word
	}
	body := place{instance.Index, bodyOf(f)}
	for _, local := range f.Debug.Locals {
		i := int(f.Arity - 1 - local.Index) // the first argument is in the last slot
		if local.Home == code.InSlot && i >= 0 && i < len(arguments) && local.From <= body.pc {
			arguments[i].Label = local.Name
		}
	}
	for i, param := range s.staticParameters(instance)[:min(len(words), int(f.Arity))] {
		arguments[i].Type = s.specialiseInClosure(instance.Index, len(words), param.Type, closure.Type)
	}
	return f.Name, arguments
}

// inspectFunction explains a closure, and any arguments that it has been given.
func (s *Session) inspectFunction(p *show.Printer, closure show.Value) []string {
	function, _ := s.appliedFunction(closure.Word)
	whole := show.Value{Word: function}
	if function == closure.Word {
		whole = closure
	}
	lines := s.inspectClosure(p, whole)
	_, arguments := s.partialApplication(closure)
	for i, argument := range arguments {
		lines = append(lines, "  applied to "+s.shown(p, cmp.Or(argument.Label, fmt.Sprint("argument ", i+1)), argument.Value).String())
	}
	return lines
}
