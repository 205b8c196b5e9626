package adapter

import (
	"strings"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// consoleContext is the context of an expression that was typed in the debug console.
const consoleContext = "repl"

// evaluateArguments adds the place of a hover, which a later version of the protocol has.
type evaluateArguments struct {
	dap.EvaluateArguments
	Source *dap.Source `json:"source"`
	Line   *int        `json:"line"`
	Column *int        `json:"column"`
}

func (a *adapter) evaluate(arguments evaluateArguments) (any, error) {
	isTyped := arguments.Context == consoleContext
	if a.stop == nil && isTyped && a.keyboard() != nil {
		a.keyboard().enter(arguments.Expression)
		return dap.EvaluateResponseBody{}, nil
	}
	if a.stop == nil {
		return nil, errNotStopped
	}
	f, err := a.frameOrCurrent(arguments.FrameId)
	if err != nil {
		return nil, err
	}
	// An expression comes first, so that a command's name does not hide a variable's.
	e, err := a.compile(f, arguments)
	if err != nil && isTyped && a.console.IsCommand(arguments.Expression) {
		return a.execute(f, arguments.Expression)
	}
	if err != nil {
		return nil, err
	}
	result, err := a.session.Evaluate(f, "", e)
	if err != nil {
		return nil, err
	}
	v := a.variable(f, result)
	return dap.EvaluateResponseBody{
		Result: v.Value, Type: v.Type, VariablesReference: v.VariablesReference,
		NamedVariables: v.NamedVariables, IndexedVariables: v.IndexedVariables,
	}, nil
}

// compile reads an expression where it is written, if the client says where that is.
func (a *adapter) compile(f *session.Frame, arguments evaluateArguments) (*session.Expression, error) {
	text := strings.TrimSuffix(arguments.Expression, ";;")
	if arguments.Source == nil || arguments.Line == nil || arguments.Column == nil {
		return a.session.Compile(f, text)
	}
	file, err := a.findSource(*arguments.Source)
	if err != nil {
		return nil, err
	}
	line := file.LineSpan(a.editor.lineFrom(*arguments.Line))
	pointer := a.editor.byteAt(line.Text(), *arguments.Column)
	// The pointer may be anywhere in the expression.
	start := strings.LastIndex(line.Text()[:min(pointer+len(text), len(line.Text()))], text)
	if start < 0 || start+len(text) < pointer {
		start = pointer
	}
	return a.session.CompileAt(f, file.Name, int(line.Start)+start, text)
}

// execute carries out one of the terminal's commands.
func (a *adapter) execute(f *session.Frame, line string) (any, error) {
	outcome, err := a.console.Execute(f, line)
	if outcome.Stop != nil {
		a.later(func() { a.report(outcome.Stop, "goto") })
	} else if outcome.HasChangedValues {
		a.later(a.invalidateVariables)
	}
	return dap.EvaluateResponseBody{Result: outcome.Text}, err
}

func (a *adapter) invalidateVariables() {
	if a.editor.takesInvalidation {
		a.event("invalidated", dap.InvalidatedEventBody{Areas: []dap.InvalidatedAreas{"variables"}})
	}
}

// completionsArguments has a pointer where zero is not the protocol's default.
type completionsArguments struct {
	FrameID int    `json:"frameId"`
	Text    string `json:"text"`
	Line    *int   `json:"line"`
	Column  int    `json:"column"`
}

func (a *adapter) completions(arguments completionsArguments) (any, error) {
	body := dap.CompletionsResponseBody{Targets: []dap.CompletionItem{}}
	if a.stop == nil {
		return body, nil // what is typed is the program's input
	}
	f, err := a.frameOrCurrent(arguments.FrameID)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(arguments.Text, "\n")
	line := lines[0]
	if arguments.Line != nil {
		line = lines[max(0, min(a.editor.lineFrom(*arguments.Line), len(lines))-1)]
	}
	before := line[:a.editor.byteAt(line, arguments.Column)]
	start, words := a.console.Complete(f, before)
	first := a.editor.firstColumn
	if a.editor.id == "neovim" {
		first = 0 // nvim-dap counts this one column from 0, whatever it has said
	}
	for _, word := range words {
		item := dap.CompletionItem{Label: word, Start: first + width(before[:start]), Length: width(before[start:])}
		body.Targets = append(body.Targets, item)
	}
	return body, nil
}
