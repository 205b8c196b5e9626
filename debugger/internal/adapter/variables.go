package adapter

import (
	"cmp"
	"fmt"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// A reference is what has children: a value or, without one, a frame's variables.
type reference struct {
	frame     *session.Frame
	value     *session.Expression
	isIndexed bool
	isGlobal  bool // it stands for the top-level values, not the frame's own
}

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
	scopes := []dap.Scope{{Name: "Locals", PresentationHint: "locals", VariablesReference: a.refer(reference{frame: f})}}
	if self := a.session.Self(f); self != nil {
		scopes = append(scopes, dap.Scope{Name: "Instance variables", VariablesReference: a.refer(reference{frame: f, value: self})})
	}
	scopes = append(scopes, dap.Scope{Name: "Top level", VariablesReference: a.refer(reference{frame: f, isGlobal: true}), Expensive: true})
	return dap.ScopesResponseBody{Scopes: scopes}, nil
}

// maxChildren bounds one answer. A client gets more by asking for pages.
const maxChildren = 1000

func (a *adapter) variables(arguments dap.VariablesArguments) (any, error) {
	r, err := a.reference(arguments.VariablesReference)
	var children []session.Variable
	switch {
	case err != nil, arguments.Filter == "named" && r.isIndexed, arguments.Filter == "indexed" && !r.isIndexed:
	case r.isGlobal:
		children = a.session.Globals(r.frame)
	case r.value == nil:
		children, err = a.session.Locals(r.frame)
	default:
		const farthest = 1 << 40
		count := max(0, min(cmp.Or(arguments.Count, maxChildren), maxChildren))
		children, err = a.session.Parts(r.frame, r.value, max(0, min(arguments.Start, farthest)), count)
	}
	body := dap.VariablesResponseBody{Variables: make([]dap.Variable, len(children))}
	for i, child := range children {
		body.Variables[i] = a.variable(r.frame, child)
	}
	return body, err
}

func (a *adapter) variable(f *session.Frame, v session.Variable) dap.Variable {
	variable := dap.Variable{Name: v.Name, Value: v.Text, Type: v.Type, NamedVariables: v.Named, IndexedVariables: v.Indexed}
	if v.Named+v.Indexed > 0 {
		variable.VariablesReference = a.refer(reference{frame: f, value: v.Expression, isIndexed: v.Indexed > 0})
	}
	return variable
}

func (a *adapter) evaluate(arguments dap.EvaluateArguments) (any, error) {
	f, err := a.frameOrCurrent(arguments.FrameId)
	if err != nil {
		return nil, err
	}
	e, err := a.session.Compile(f, arguments.Expression)
	if err != nil {
		return nil, err
	}
	result, err := a.session.Evaluate(f, "", e)
	v := a.variable(f, result)
	return dap.EvaluateResponseBody{
		Result: v.Value, Type: v.Type, VariablesReference: v.VariablesReference,
		NamedVariables: v.NamedVariables, IndexedVariables: v.IndexedVariables,
	}, err
}
