package native

import (
	"bytes"
	"errors"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

func compileSource(t testing.TB, source string) *code.Program {
	t.Helper()
	program, err := compiler.CompileString("test.ml", source, compiler.Options{Warnings: "-a"})
	if err != nil {
		t.Fatal(err)
	}
	return (*code.Sealed)(program).Open()
}

// An outcome is what a run printed, and how it ended.
type outcome struct {
	output string
	err    error
}

// run runs a program on the engine of config, which is native by default.
func run(t testing.TB, p *code.Program, config machine.Config) outcome {
	t.Helper()
	return runWithProbe(t, p, config, nil)
}

// runWithProbe is run, with a primitive "probe" of one argument. The native engine is shown to
// some checks after the run.
func runWithProbe(t testing.TB, p *code.Program, config machine.Config, probe func(*engine, machine.Args) heap.Value, checks ...func(*engine)) outcome {
	t.Helper()
	var output bytes.Buffer
	config.Host = &host.System{Stdout: &output}
	config.Primitives = func(name string) (machine.Primitive, bool) {
		if name != "probe" {
			return prim.Lookup(name)
		}
		call := func(m *machine.Machine, a machine.Args) heap.Value { return probe(m.Engine.(*engine), a) }
		return machine.Primitive{Arity: 1, Call: call}, true
	}
	if config.NewEngine == nil {
		config.NewEngine = New
	}
	config.NewEngine = checked(config.NewEngine)
	m, err := machine.New(p, config)
	if err != nil {
		return outcome{err: err}
	}
	defer m.Close()
	err = m.Run()
	for _, check := range checks {
		check(m.Engine.(*engine))
	}
	return outcome{output.String(), err}
}

type engineMaker = func(*machine.Machine) (machine.Engine, error)

// checked turns on the verifier of any native engine that newEngine makes.
func checked(newEngine engineMaker) engineMaker {
	return func(m *machine.Machine) (machine.Engine, error) {
		made, err := newEngine(m)
		if e, ok := made.(*engine); ok {
			e.options.Check = true
		}
		return made, err
	}
}

func interpret(t testing.TB, p *code.Program, limits machine.Limits) outcome {
	return run(t, p, machine.Config{NewEngine: interp.New, Limits: limits})
}

func (o outcome) stopped(kind machine.StopKind) bool {
	stop, ok := errors.AsType[*machine.Stop](o.err)
	return ok && stop.Kind == kind
}

// expectAtEachWarmUp checks what a program prints on the interpreter, and on the native
// engine when that optimises at once, soon or late. Each native run is made both with
// and without a collector under stress.
func expectAtEachWarmUp(t *testing.T, source, output string) {
	t.Helper()
	p, want := compileSource(t, source), outcome{output: output}
	if got := interpret(t, p, machine.Limits{}); got != want {
		t.Fatalf("the interpreter gives %+v, want %q", got, output)
	}
	for _, warmUp := range []int{1, 5, 60} {
		for _, stress := range []int{0, 7} {
			if got := run(t, p, machine.Config{NewEngine: Options{WarmUp: warmUp}.New, Stress: stress}); got != want {
				t.Fatalf("warm-up %d, stress %d: got %+v, want %q", warmUp, stress, got, output)
			}
		}
	}
}
