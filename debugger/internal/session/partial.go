package session

// This file shows a function that has been given only some of its arguments.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// partialApplication names the function of a partial application, and lists the arguments that it
// has been given. Each is labelled as it is passed, or else with the name of its parameter.
func (s *Session) partialApplication(closure show.Value) (name string, parts []show.Part) {
	function, arguments := s.pendingCall(closure.Word)
	if len(arguments) == 0 {
		return "", nil
	}
	instance := s.instanceOfTerm(function)
	if strings.HasPrefix(instance.Function.Name, "Omlvm_") {
		return "", nil // the user has applied something else, such as a format
	}
	parameters := s.staticParameters(instance)
	specialise := s.specialiserForPartial(instance, parameters, arguments, closure.Type)
	for i, argument := range arguments {
		if argument == nil {
			continue
		}
		part := show.Part{Value: show.Value{Word: argument.word}}
		if i < len(parameters) {
			part.Label = cmp.Or(labelText(parameters[i].Label), parameterName(instance.Function, i))
			part.Type = specialise(parameters[i].Type)
		}
		parts = append(parts, part)
	}
	return instance.Function.Name, parts
}

func (s *Session) instanceOfTerm(function *term) *dispatch.Instance {
	m := s.timeline.Machine
	if function.isWord {
		return m.InstanceOf(function.word)
	}
	return &dispatch.Instance{Function: m.Program.Functions[function.function], Index: function.function}
}

// parameterName returns "" for a parameter that is a pattern.
func parameterName(f *code.Function, index int) string {
	for _, local := range f.Debug.Locals {
		if local.Home == code.InSlot && int(f.Arity-1-local.Index) == index && local.From <= bodyOf(f) {
			return local.Name
		}
	}
	return ""
}

// specialiserForPartial returns what makes a parameter's type as precise as the closure's type
// allows. That is the type of a function of the parameters that have no argument yet.
func (s *Session) specialiserForPartial(
	instance *dispatch.Instance, parameters []lower.Parameter, arguments []*term, closure *types.Type,
) func(*types.Type) *types.Type {
	unchanged := func(t *types.Type) *types.Type { return t }
	site := s.functionSite(instance.Index)
	if site == nil || site.Result == nil || len(arguments) > len(parameters) {
		return unchanged
	}
	general := site.Result
	for i, parameter := range slices.Backward(parameters) {
		switch {
		case i < len(arguments) && arguments[i] != nil:
		case parameter.Type == nil:
			return unchanged
		default:
			general = types.NewGeneric(&types.Arrow{Label: parameter.Label, Param: parameter.Type, Result: general})
		}
	}
	return func(t *types.Type) *types.Type { return s.types.Specialise(site.Env, t, general, closure) }
}

// inspectFunction explains a closure, and any arguments that it has been given.
func (s *Session) inspectFunction(p *show.Printer, closure show.Value) []string {
	_, parts := s.partialApplication(closure)
	if len(parts) == 0 {
		return s.inspectClosure(p, closure)
	}
	function, _ := s.pendingCall(closure.Word)
	lines := []string{s.functionLine(s.instanceOfTerm(function).Function)}
	if function.isWord {
		lines = s.inspectClosure(p, show.Value{Word: function.word})
	}
	for i, part := range parts {
		name := cmp.Or(strings.TrimSuffix(part.Label, ":"), fmt.Sprint("argument ", i+1))
		lines = append(lines, "  applied to "+s.shown(p, name, part.Value).String())
	}
	return lines
}
