package adapter

import (
	"errors"
	"fmt"
	"strings"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/debugger/internal/terminal"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

type launchArguments struct {
	Program       string             `json:"program"`
	Args          []string           `json:"args"`
	Cwd           string             `json:"cwd"`
	Env           map[string]*string `json:"env"`   // nil removes a variable
	Stdin         string             `json:"stdin"` // a file for the program to read, or fromConsole
	StopOnEntry   bool               `json:"stopOnEntry"`
	StopOnExit    bool               `json:"stopOnExit"`
	ShowArguments bool               `json:"showArguments"`
	NoDebug       bool               `json:"noDebug"`
}

func (a *adapter) launchProgram(arguments launchArguments) (any, error) {
	if a.session != nil {
		return nil, errors.New("a program has already been launched")
	}
	return nil, a.startRun(arguments)
}

type restartArguments struct {
	Launch *launchArguments `json:"arguments"`
}

// restart compiles the program again, since it may have been edited. If that fails,
// the present run is kept.
func (a *adapter) restart(arguments restartArguments) (any, error) {
	launch := a.launch
	if arguments.Launch != nil {
		launch = *arguments.Launch
	}
	abandoned := a.abandoned
	a.abandoned = nil
	err := a.startRun(launch)
	if err != nil && abandoned != nil {
		a.later(func() { a.report(abandoned, "") })
	}
	return nil, err
}

// startRun puts a new run in the place of the present one, if there is one.
func (a *adapter) startRun(arguments launchArguments) error {
	if arguments.Program == "" {
		return errors.New(`launch needs "program": a source file, an .omlb file or a dune project`)
	}
	if a.session == nil {
		a.surroundings = presentSurroundings()
	}
	before := presentSurroundings()
	err := a.surroundings.enterWith(arguments.Cwd, arguments.Env)
	if err == nil {
		err = a.openSession(arguments)
	}
	if err != nil {
		return errors.Join(err, before.enter())
	}
	if len(a.session.Sources()) == 0 {
		a.later(func() { a.print("console", fmt.Sprintf("Note: %v.\n", session.ErrStripped)) })
	}
	a.later(a.grantAgain)
	a.later(a.beginIfReady)
	return nil
}

func (a *adapter) openSession(arguments launchArguments) error {
	program, err := a.load(arguments.Program)
	if d, ok := errors.AsType[*source.Diagnostic](err); ok && program == nil {
		return errors.New(strings.TrimSuffix(d.Render(source.Style{}), "\n")) // with its file and line
	}
	if program == nil {
		return err
	}
	if err != nil {
		a.printWarnings(err)
	}
	input, err := a.openInput(arguments.Stdin)
	if err != nil {
		return err
	}
	s := session.New(program, session.Config{
		Args:   append([]string{arguments.Program}, arguments.Args...),
		Stdin:  input,
		Stdout: &stream{client: a.client, category: "stdout"},
		Stderr: &stream{client: a.client, category: "stderr"},

		GoOn:       a.answerDuringMotion,
		OnLog:      a.log,
		OnProgress: a.reportProgress,
	})
	if _, err := s.Restart(); err != nil {
		return errors.Join(err, input.Close())
	}
	a.endRun()
	a.session = s
	a.console = terminal.NewConsole(s)
	a.launch = arguments
	a.input = input
	a.paths = map[*source.File]*dap.Source{}
	a.leaveStop()
	return nil
}

func (a *adapter) printWarnings(warnings error) {
	a.print("console", strings.TrimRight(warnings.Error(), "\n")+"\n")
}

// endRun frees what the present run holds.
func (a *adapter) endRun() {
	if a.session != nil {
		a.session.Close()
		_ = a.input.Close() // it was only read
	}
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
	kind, arrival := session.Continue, ""
	if a.launch.StopOnEntry {
		kind, arrival = session.Step, "entry"
	}
	a.next = &motion{arrival: arrival, run: func() (*session.Stop, error) { return a.session.Begin(kind), nil }}
}

func (a *adapter) disconnect(noArguments) (any, error) {
	a.isOver = true
	return nil, nil
}

func (a *adapter) terminate(noArguments) (any, error) {
	a.abandoned = nil
	a.leaveStop()
	a.later(func() { a.event("terminated", nil) })
	return nil, nil
}
