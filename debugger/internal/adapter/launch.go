package adapter

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// initializeArguments has pointers where the protocol's default is true.
type initializeArguments struct {
	LinesStartAt1   *bool  `json:"linesStartAt1"`
	ColumnsStartAt1 *bool  `json:"columnsStartAt1"`
	PathFormat      string `json:"pathFormat"`
}

func (a *adapter) initialize(arguments initializeArguments) (any, error) {
	if arguments.PathFormat == "uri" {
		return nil, errors.New("sources must be named by paths, not by URIs")
	}
	if first := arguments.LinesStartAt1; first != nil && !*first {
		a.firstLine = 0
	}
	if first := arguments.ColumnsStartAt1; first != nil && !*first {
		a.firstColumn = 0
	}
	a.later(func() { a.event("initialized", nil) })
	return dap.Capabilities{
		SupportsConfigurationDoneRequest: true, SupportsTerminateRequest: true,
		SupportsConditionalBreakpoints: true, SupportsFunctionBreakpoints: true, SupportsDataBreakpoints: true,
		SupportsExceptionInfoRequest: true, SupportsExceptionFilterOptions: true,
		SupportsEvaluateForHovers: true, SupportsDelayedStackTraceLoading: true,
		SupportsStepBack: true, SupportsSteppingGranularity: true,
		ExceptionBreakpointFilters: []dap.ExceptionBreakpointsFilter{{
			Filter: raisedFilter, Label: "Raised exceptions",
			Description:       "Stop at every raise. An uncaught exception always stops.",
			SupportsCondition: true, ConditionDescription: "Constructors, such as Not_found, Exit",
		}},
	}, nil
}

type launchArguments struct {
	Program     string   `json:"program"`
	Args        []string `json:"args"`
	StopOnEntry bool     `json:"stopOnEntry"`
	Cwd         string   `json:"cwd"`
	Stdin       string   `json:"stdin"` // a file for the program to read
	NoDebug     bool     `json:"noDebug"`
}

func (a *adapter) launchProgram(arguments launchArguments) (any, error) {
	switch {
	case a.session != nil:
		return nil, errors.New("a program has already been launched")
	case arguments.Program == "":
		return nil, errors.New(`launch needs "program": the path of a source file or an .omlb file`)
	case arguments.Cwd != "":
		if err := os.Chdir(arguments.Cwd); err != nil {
			return nil, err
		}
	}
	program, err := a.load(arguments.Program)
	if err != nil {
		return nil, errors.New(err.Error()) // as text, which names the file and the line
	}
	var stdin io.Reader = strings.NewReader("")
	if arguments.Stdin != "" {
		file, err := os.Open(arguments.Stdin)
		if err != nil {
			return nil, err
		}
		stdin, a.closers = file, append(a.closers, file)
	}
	s := session.New(program, session.Config{
		Args: append([]string{arguments.Program}, arguments.Args...), Stdin: stdin,
		Stdout: &stream{client: a.client, category: "stdout"}, Stderr: &stream{client: a.client, category: "stderr"},
	})
	if _, err := s.Restart(); err != nil {
		return nil, err
	}
	a.session, a.launch = s, arguments
	if len(s.Sources()) == 0 {
		a.later(func() { a.print("console", fmt.Sprintf("Note: %v.\n", session.ErrStripped)) })
	}
	a.later(a.setEarlyBreakpoints)
	a.later(a.beginIfReady)
	return nil, nil
}

func (a *adapter) configurationDone(noArguments) (any, error) {
	if !a.isConfigured {
		a.isConfigured = true
		a.later(a.beginIfReady)
	}
	return nil, nil
}

func (a *adapter) beginIfReady() {
	if a.session == nil || !a.isConfigured {
		return
	}
	m := &motion{kind: session.Continue}
	if a.launch.StopOnEntry {
		m.kind, m.isEntry = session.Step, true
	}
	a.start(m, func() (*session.Stop, error) { return a.session.Begin(m.kind), nil })
}

func (a *adapter) disconnect(noArguments) (any, error) {
	a.halt()
	a.isOver = true
	return nil, nil
}

func (a *adapter) terminate(noArguments) (any, error) {
	a.halt()
	a.stop = nil
	a.later(func() { a.event("terminated", nil) })
	return nil, nil
}
