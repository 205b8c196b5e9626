package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/vm"
)

// exitInterrupted is the status that shells give to a command ended by Ctrl-C.
const exitInterrupted = 130

// ocaml5Stack is the default limit of OCaml 5, in bytes.
const ocaml5Stack = 1 << 30

var errTimeout = errors.New("the time limit is reached")

// A runner holds the flags of run.
type runner struct {
	config   vm.Config
	timeout  time.Duration
	stats    bool
	profiles profileFiles
}

func newRunner() *runner {
	return &runner{config: vm.Config{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Unconfined: true}}
}

func defineRun(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	r := newRunner()
	engineFlag(flags, &r.config.Engine)
	flags.Var((*size)(&r.config.MaxHeap), "max-heap", "stop when live values take more than `SIZE`, such as 64M")
	flags.Var((*size)(&r.config.MaxStack), "max-stack", "raise Stack_overflow beyond `SIZE` (default 128M, or -max-heap if less; else 1G in 5.3)")
	flags.Func("max-steps", "stop after `N` steps, which are about calls and turns of loops", positive(&r.config.MaxSteps, parseCount))
	flags.Func("timeout", "stop after `DURATION`, such as 1.5s", positive(&r.timeout, parseDuration))
	flags.BoolVar(&r.stats, "stats", false, "report collections, allocation and the size of method tables")
	flags.Func("gc-stress", "collect and check the heap at every `N`th allocation, to test omlvm itself", positive(&r.config.Stress, parseCount))
	dump := flags.Bool("dump-native", false, "list on stderr what the native engine compiles, after each pass")
	name := flags.String("argv0", "", "give the program `NAME` as Sys.argv.(0), in place of its file's")
	r.profiles.define(flags)
	return func(args []string) int {
		if *dump {
			r.config.Dump = os.Stderr
		}
		options.OnlyToRun = !r.profiles.areAskedFor() // a profile looks at every function
		files, own, err := options.programAndArguments(args)
		if err != nil {
			return refuse(err)
		}
		program, err := load(files, options)
		if err == nil {
			r.config.Profiles, err = r.profiles.check(files)
		}
		if err != nil {
			return refuse(err)
		}
		return r.start(program, append([]string{cmp.Or(*name, files[len(files)-1])}, own...))
	}
}

// start runs a program with args as its Sys.argv, and returns the exit status.
func (r *runner) start(program *bytecode.Program, args []string) int {
	r.config.Args = args
	if r.config.MaxStack == 0 && r.config.MaxHeap == 0 && (*code.Sealed)(program).Open().DeepStack {
		r.config.MaxStack = ocaml5Stack
	}
	if r.timeout == 0 {
		program = (*bytecode.Program)((*code.Sealed)(program).Solo())
	}
	m, err := vm.New(program, r.config)
	if errors.Is(err, vm.ErrHeapLimit) {
		return r.conclude(err)
	} else if err != nil {
		return refuse(err)
	}
	// The machine is not closed, since the end of the process frees it sooner.
	return r.run(m)
}

func engineNames() map[string]vm.Engine {
	return map[string]vm.Engine{"auto": vm.Auto, "native": vm.Native, "interp": vm.Interp}
}

func engineFlag(flags *flag.FlagSet, engine *vm.Engine) {
	flags.Func("engine", "execute with `ENGINE`: auto, native or interp (default auto)", func(name string) error {
		var known bool
		if *engine, known = engineNames()[name]; !known {
			return errors.New("the engines are auto, native and interp")
		}
		return nil
	})
}

// leaveSigpipeToMachine lets it decide what a write to a closed pipe does. The signal is
// caught and not ignored, since commands would inherit that.
func leaveSigpipeToMachine() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

func (r *runner) run(m *vm.Machine) int {
	leaveSigpipeToMachine()
	ctx := context.Background()
	if r.config.Profiles != 0 || r.stats {
		var stop func()
		ctx, stop = signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
		defer stop()
	}
	if r.timeout != 0 {
		var cancel func()
		ctx, cancel = context.WithTimeoutCause(ctx, r.timeout, errTimeout)
		defer cancel()
	}
	err := m.Run(ctx)
	if err != nil && !errors.Is(err, errTimeout) && errors.Is(err, context.Cause(ctx)) {
		err = context.Canceled
	}
	status := r.conclude(err)
	if r.stats {
		fmt.Fprint(os.Stderr, formatStats(m.Stats()))
	}
	if err := r.profiles.write(m); err != nil {
		status = max(status, refuse(err))
	}
	return status
}

// conclude says why the run ended, and returns the exit status.
func (r *runner) conclude(err error) int {
	if exit, ok := errors.AsType[*vm.ExitError](err); ok {
		return exit.Status
	}
	if errors.Is(err, code.ErrInvalid) {
		return refuse(err)
	}
	status, message := exitLimit, ""
	switch exception, raised := errors.AsType[*vm.Exception](err); {
	case err == nil:
		return exitOK
	case raised:
		status, message = exitUncaught, fmt.Sprintf("Fatal error: %v\n%s", err, exception.Trace())
	case errors.Is(err, vm.ErrHeapLimit) && r.config.MaxHeap != 0:
		message = fmt.Sprintf("Stopped: %v (-max-heap %v)\n", err, size(r.config.MaxHeap))
	case errors.Is(err, vm.ErrStepLimit):
		message = fmt.Sprintf("Stopped: %v (-max-steps %d)\n", err, r.config.MaxSteps)
	case errors.Is(err, errTimeout):
		message = fmt.Sprintf("Stopped: %v (-timeout %v)\n", err, r.timeout)
	case errors.Is(err, context.Canceled):
		status, message = exitInterrupted, "Interrupted\n"
	default:
		status, message = exitUncaught, fmt.Sprintf("Fatal error: %v\n", err)
	}
	for line := range strings.Lines(message) {
		fmt.Fprintln(os.Stderr, source.Printable(strings.TrimSuffix(line, "\n")))
	}
	return status
}

func formatStats(s vm.Stats) string {
	engine := "native"
	if s.Engine == vm.Interp {
		engine = "interp"
	}
	return fmt.Sprintf(`engine:          %s
steps:           %d
collections:     %d minor, %d major
allocated:       %d bytes, %d promoted
peak heap:       %d bytes
classes:         %d, with %d method names
dispatch tables: %d bytes (flat tables: %d bytes)
`, engine, s.Steps, s.MinorCollections, s.MajorCollections, s.Allocated, s.Promoted, s.PeakHeap,
		s.Classes, s.Labels, s.TableBytes, s.FlatTableBytes)
}
