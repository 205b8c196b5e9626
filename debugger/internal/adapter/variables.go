package adapter

import (
	"fmt"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// A reference is what has children: a value or, without one, a frame's variables.
type reference struct {
	frame    *session.Frame
	isGlobal bool // it stands for the top-level values, not the frame's own

	value     *session.Expression
	isIndexed bool
	parts     span // those of the value's parts that it stands for
}

// A span is a range of a value's parts.
type span struct{ first, count int }

func (a *adapter) refer(r reference) int {
	a.references = append(a.references, r)
	return len(a.references)
}

func (a *adapter) reference(number int) (reference, error) {
	if number < 1 || number > len(a.references) {
		return reference{}, fmt.Errorf("there is no variable reference %d at this stop", number)
	}
	return a.references[number-1], nil
}

func (a *adapter) scopes(arguments dap.ScopesArguments) (any, error) {
	f, err := a.frameOrCurrent(arguments.FrameId)
	if err != nil {
		return nil, err
	}
	var scopes []dap.Scope
	if f != nil {
		locals := reference{frame: f}
		scopes = append(scopes, dap.Scope{Name: "Locals", PresentationHint: "locals", VariablesReference: a.refer(locals)})
	}
	if self := a.session.Self(f); self != nil {
		variables := reference{frame: f, value: self, parts: span{count: maxChildren}}
		scopes = append(scopes, dap.Scope{Name: "Instance variables", VariablesReference: a.refer(variables)})
	}
	globals := reference{frame: f, isGlobal: true}
	scopes = append(scopes, dap.Scope{Name: "Top level", VariablesReference: a.refer(globals), Expensive: f != nil})
	return dap.ScopesResponseBody{Scopes: scopes}, nil
}

func (a *adapter) variables(arguments dap.VariablesArguments) (any, error) {
	r, err := a.reference(arguments.VariablesReference)
	if err != nil {
		return nil, err
	}
	var children []session.Variable
	switch page := r.parts.page(arguments.Start, arguments.Count); {
	case arguments.Filter == "named" && r.isIndexed, arguments.Filter == "indexed" && !r.isIndexed:
	case r.isGlobal:
		children = a.session.Globals(r.frame)
	case r.value == nil:
		children, err = a.session.Locals(r.frame)
	case page.count > maxChildren:
		return dap.VariablesResponseBody{Variables: a.ranges(r, page)}, nil
	default:
		children, err = a.session.Parts(r.frame, r.value, page.first, page.count)
	}
	body := dap.VariablesResponseBody{Variables: make([]dap.Variable, len(children))}
	for i, child := range children {
		body.Variables[i] = a.variable(r.frame, child)
	}
	return body, err
}

func (a *adapter) setVariable(arguments dap.SetVariableArguments) (any, error) {
	r, err := a.reference(arguments.VariablesReference)
	if err != nil {
		return nil, err
	}
	var result session.Variable
	if r.value == nil {
		result, err = a.session.AssignVariable(r.frame, arguments.Name, arguments.Value)
	} else {
		result, err = a.session.Assign(r.frame, r.value, arguments.Name, arguments.Value)
	}
	if err != nil {
		return nil, err
	}
	a.later(a.invalidateVariables) // the values that hold this one
	v := a.variable(r.frame, result)
	return dap.SetVariableResponseBody{
		Value: v.Value, Type: v.Type, VariablesReference: v.VariablesReference,
		NamedVariables: v.NamedVariables, IndexedVariables: v.IndexedVariables,
	}, nil
}

// page returns the part of a span that a client asks for. A count of zero means all the rest.
func (s span) page(start, count int) span {
	start = max(0, min(start, s.count))
	if count <= 0 || count > s.count-start {
		count = s.count - start
	}
	return span{first: s.first + start, count: count}
}

// maxChildren bounds one answer.
const maxChildren = 10_000

// ranges divides parts that are too many for one answer. A client that asks for no pages
// can then still reach each of them, by opening a range.
func (a *adapter) ranges(whole reference, parts span) (children []dap.Variable) {
	const fanOut = 1000
	size := fanOut
	for size*fanOut < parts.count {
		size *= fanOut
	}
	for start := 0; start < parts.count; start += size {
		r := whole
		r.parts = parts.page(start, size)
		name := fmt.Sprintf("[%d..%d]", r.parts.first, r.parts.first+r.parts.count-1)
		children = append(children, dap.Variable{
			Name: name, VariablesReference: a.refer(r), IndexedVariables: r.parts.count,
			PresentationHint: &dap.VariablePresentationHint{Kind: "virtual"},
		})
	}
	return children
}

func (a *adapter) variable(f *session.Frame, v session.Variable) dap.Variable {
	variable := dap.Variable{Name: v.Name, Value: v.Text, Type: v.Type, NamedVariables: v.Named, IndexedVariables: v.Indexed}
	if count := v.Named + v.Indexed; count > 0 {
		parts := reference{frame: f, value: v.Expression, isIndexed: v.Indexed > 0, parts: span{count: count}}
		variable.VariablesReference = a.refer(parts)
	}
	return variable
}
