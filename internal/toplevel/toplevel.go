// Package toplevel reads phrases, runs each as an extension of one program, and
// answers as OCaml's toplevel does.
//
// Invariants:
//   - A phrase that is refused changes nothing. One that raises or is stopped defines
//     nothing, but its effects stay.
//   - A phrase ends the session only by exiting. Values are printed within
//     Machine.Protect, so a forged one is reported like any other fault.
package toplevel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect/sigma"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// Config says how a session is made.
type Config struct {
	Compiler driver.Options // the session sets Warn and Admit; Files is the disk by default
	Machine  machine.Config
	Dialect  Dialect
	// Files are run before the first phrase is read.
	Files []string
	// Out takes answers and diagnostics. It is normally the program's standard output too.
	Out   io.Writer
	Style source.Style
	// Complaints, unless nil, makes the session that of a script. It takes the diagnostics,
	// and phrases get no answers.
	Complaints io.Writer
}

// A Session is the state that phrases build up. It belongs to one goroutine,
// but for Interrupt.
type Session struct {
	compiler   *driver.Toplevel
	language   language
	machine    *machine.Machine
	out        io.Writer
	complaints io.Writer
	isScript   bool
	style      source.Style
	files      []string

	weak         printer.WeakNames
	depth, steps int                   // the limits on printing a value
	extensions   map[*types.Ident]slot // where the session's own extension constructors are
	helpers      map[string]slot       // compiled expressions, by their text
	printers     []*userPrinter        // the latest first
	printing     []*types.Type         // the types for which the printers that are running were passed printers
	traces       []*trace              // by the number that their relays pass
	traced       []*tracedFunction     // the latest first

	cancel atomic.Pointer[context.CancelFunc]
	end    error // why the session is over, or nil
}

// A slot is a field of the block that a global holds.
type slot struct {
	global int32
	field  int
}

// New starts a session with the library loaded.
func New(config Config) (*Session, error) {
	s := &Session{
		out: config.Out, style: config.Style, files: config.Files, depth: show.DefaultDepth, steps: show.DefaultSteps,
		extensions: map[*types.Ident]slot{}, helpers: map[string]slot{},
		complaints: cmp.Or(config.Complaints, config.Out), isScript: config.Complaints != nil,
	}
	config.Machine.Primitives = s.withOwnPrimitives(config.Machine.Primitives)
	config.Compiler.Warn = func(d *source.Diagnostic) { s.report(d) }
	// Refused before it is linked, a missing external spoils no later phrase.
	config.Compiler.Admit = func(external code.PrimitiveRef) error {
		if primitive, found := config.Machine.Primitives(external.Name); !found || primitive.Arity != external.Arity {
			return fmt.Errorf("the external function %q of arity %d is not available", external.Name, external.Arity)
		}
		return nil
	}
	if config.Compiler.Files == nil {
		config.Compiler.Files = driver.Disk{}
	}
	var err error
	if s.compiler, err = driver.NewToplevel(config.Compiler); err != nil {
		return nil, err
	}
	if s.machine, err = machine.New(s.compiler.Program(), config.Machine); err != nil {
		return nil, err
	}
	if err = s.machine.RunInits(); err != nil {
		s.Close()
		return nil, err
	}
	s.language = mlLanguage{s, config.Dialect == Objective}
	if config.Dialect == Sigma {
		s.language = sigmaLanguage{s, sigma.NewSession()}
	}
	return s, nil
}

// Close returns the session's memory to the system.
func (s *Session) Close() { s.machine.Close() }

// Interrupt abandons the phrase that is running. Any goroutine may call it.
func (s *Session) Interrupt() {
	if cancel := s.cancel.Load(); cancel != nil {
		(*cancel)()
	}
}

// IsInterrupted reports whether the phrase that is running is to stop. Only the session's own
// goroutine may call it.
func (s *Session) IsInterrupted() bool {
	return s.machine.Context != nil && s.machine.Context.Err() != nil
}

// forgetInterrupts keeps those that came too late for one phrase from stopping the next.
func (s *Session) forgetInterrupts() {
	ctx, cancel := context.WithCancel(context.Background())
	s.machine.Context = ctx
	s.compiler.Context = ctx
	s.cancel.Store(&cancel)
}

func (s *Session) print(text string) { s.write(s.out, text) }

func (s *Session) complain(text string) { s.write(s.complaints, text) }

// write comes after what a script has printed, which is not flushed at each phrase.
func (s *Session) write(to io.Writer, text string) {
	if s.machine != nil {
		_ = prim.Flush(s.machine) // a failure is the program's own business
	}
	_, err := io.WriteString(to, text)
	if err != nil && s.end == nil {
		s.end = err
	}
}

func (s *Session) report(err error) {
	d, ok := errors.AsType[*source.Diagnostic](err)
	if !ok {
		d = source.Errorf(source.Span{}, "%v", err)
	}
	s.complain(d.Render(s.style))
}

// execute carries out a phrase, and reports whether it succeeded.
func (s *Session) execute(phrase *syntax.Phrase) bool {
	if phrase.Directive != nil {
		return s.direct(phrase.Directive)
	}
	return len(phrase.Items) == 0 || s.define(phrase.Span.File, phrase.Items)
}

func (s *Session) define(file *source.File, items []syntax.StructureItem) bool {
	before := s.compiler.Env()
	phrase := s.evaluate(file, items...)
	if phrase != nil && !s.isScript {
		s.flush()
		s.printGuarded(func() { s.answer(before, phrase, syntax.IsObjective(file)) })
	}
	return phrase != nil
}

// evaluate runs a phrase and gives no answer. If that fails, it says why and returns nil.
func (s *Session) evaluate(file *source.File, items ...syntax.StructureItem) *driver.Phrase {
	phrase, err := s.compiler.Compile(file, items)
	if err == nil {
		err = s.run(phrase)
	}
	if err != nil {
		s.explain(err)
		return nil
	}
	s.compiler.Accept(phrase)
	for i, id := range phrase.Shown {
		if s.compiler.Env().FindExtension(id.Path()) != nil {
			s.extensions[id] = slot{phrase.Results, i}
		}
	}
	return phrase
}

// printGuarded runs a function that prints values, which a forged value may stop.
func (s *Session) printGuarded(printValues func()) {
	if err := s.machine.Protect(printValues); err != nil {
		s.explain(err)
	}
}

func (s *Session) run(phrase *driver.Phrase) error {
	// Until a program updates a method, translated code may take self to be of its method's own class.
	bringsUpdate := phrase.Program.UpdatesMethods && !s.machine.Program.UpdatesMethods
	err := s.machine.Extend(phrase.Program)
	if err == nil && bringsUpdate {
		err = s.machine.RestartEngine()
		s.end = err
	}
	if err == nil {
		err = s.machine.Protect(s.machine.CatchUpThreads)
	}
	if err != nil {
		return err
	}
	return s.machine.RunInits()
}

// explain says why a phrase failed, unless it ended the session.
func (s *Session) explain(err error) {
	stop, stopped := errors.AsType[*machine.Stop](err)
	_, raised := errors.AsType[*machine.Uncaught](err)
	if stopped {
		s.machine.RecoverThreads()
	}
	switch {
	case raised:
		s.printGuarded(func() {
			text := s.exceptionText()
			s.flush()
			s.complain(text + "\n")
		})
	case stopped && stop.Kind == machine.Cancelled, errors.Is(err, context.Canceled):
		s.forgetInterrupts()
		s.flush()
		s.print("Interrupted.\n")
	case !stopped:
		s.report(err)
	case stop.Kind == machine.Exited:
		s.end = stop
	default:
		s.flush()
		reason, place, _ := strings.Cut(stop.Error(), "\n")
		s.report(source.Errorf(source.Span{}, "The phrase was stopped: %s.\n%s", reason, place))
	}
}
