package adapter

import (
	"errors"
	"unicode/utf16"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// An editor is what the client has said of itself.
type editor struct {
	id string
	// firstLine and firstColumn are the numbers that it starts counting from.
	firstLine, firstColumn int
	showsProgress          bool
	takesInvalidation      bool
}

// initializeArguments has pointers where the protocol's default is true.
type initializeArguments struct {
	ClientID                  string `json:"clientID"`
	LinesStartAt1             *bool  `json:"linesStartAt1"`
	ColumnsStartAt1           *bool  `json:"columnsStartAt1"`
	PathFormat                string `json:"pathFormat"`
	SupportsProgressReporting bool   `json:"supportsProgressReporting"`
	SupportsInvalidatedEvent  bool   `json:"supportsInvalidatedEvent"`
}

func (a *adapter) initialize(arguments initializeArguments) (any, error) {
	if arguments.PathFormat == "uri" {
		return nil, errors.New("sources must be named by paths, not by URIs")
	}
	a.editor = editor{
		id:                arguments.ClientID,
		firstLine:         firstNumber(arguments.LinesStartAt1),
		firstColumn:       firstNumber(arguments.ColumnsStartAt1),
		showsProgress:     arguments.SupportsProgressReporting,
		takesInvalidation: arguments.SupportsInvalidatedEvent,
	}
	a.later(func() { a.event("initialized", nil) })
	return capabilities(), nil
}

func firstNumber(startsAt1 *bool) int {
	if startsAt1 != nil && !*startsAt1 {
		return 0
	}
	return 1
}

func capabilities() dap.Capabilities {
	return dap.Capabilities{
		SupportsConfigurationDoneRequest: true,
		SupportsRestartRequest:           true,
		SupportsTerminateRequest:         true,
		SupportsCancelRequest:            true,

		SupportsConditionalBreakpoints:     true,
		SupportsHitConditionalBreakpoints:  true,
		SupportsLogPoints:                  true,
		SupportsBreakpointLocationsRequest: true,
		SupportsFunctionBreakpoints:        true,
		SupportsDataBreakpoints:            true,
		SupportsExceptionInfoRequest:       true,
		SupportsExceptionFilterOptions:     true,
		ExceptionBreakpointFilters: []dap.ExceptionBreakpointsFilter{{
			Filter: raisedFilter, Label: "Raised exceptions",
			Description:       "Stop at every raise. An uncaught exception always stops.",
			SupportsCondition: true, ConditionDescription: "Constructors, such as Not_found, Exit",
		}},

		SupportsStepBack:             true,
		SupportsSteppingGranularity:  true,
		SupportsStepInTargetsRequest: true,
		SupportsRestartFrame:         true,

		SupportsDelayedStackTraceLoading: true,
		SupportsEvaluateForHovers:        true,
		SupportsSetVariable:              true,
		SupportsCompletionsRequest:       true,
		CompletionTriggerCharacters:      []string{".", "#"},
	}
}

// lineFrom converts the number of a line from the editor's counting.
func (e editor) lineFrom(line int) int { return line - e.firstLine + 1 }

// lineTo converts the number of a line to the editor's counting.
func (e editor) lineTo(line int) int { return line - 1 + e.firstLine }

// position converts to the editor's counting, in which columns count UTF-16 units.
func (e editor) position(file *source.File, p source.Position) (line, column int) {
	text := file.Line(p.Line)
	return e.lineTo(p.Line), width(text[:min(p.Column, len(text))]) + e.firstColumn
}

// byteAt returns the offset in a line of one of the editor's columns.
func (e editor) byteAt(line string, column int) int {
	units := e.firstColumn
	for offset, r := range line {
		if units >= column {
			return offset
		}
		units += utf16.RuneLen(r)
	}
	return len(line)
}

// width counts UTF-16 units.
func width(text string) int { return len(utf16.Encode([]rune(text))) }
