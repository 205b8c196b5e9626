package machine_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// primitives offers "first" and "second", which take one argument and return
// their place in that list.
func primitives(name string) (machine.Primitive, bool) {
	place, found := map[string]int64{"first": 1, "second": 2}[name]
	return machine.Primitive{Arity: 1, Call: func(*machine.Machine, machine.Args) heap.Value { return heap.Int(place) }}, found
}

func open(t *testing.T, p *code.Program, limits machine.Limits) *machine.Machine {
	t.Helper()
	m, err := machine.New(p, machine.Config{NewEngine: interp.New, Primitives: primitives, Limits: limits})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return m
}

func empty() *code.Program { return &code.Program{Finish: code.None} }

// stopOf returns the stop that ends f, or nil.
func stopOf(m *machine.Machine, f func()) *machine.Stop {
	stop, _ := errors.AsType[*machine.Stop](m.Protect(f))
	return stop
}

func stopsWith(t *testing.T, stop *machine.Stop, kind machine.StopKind, text string) {
	t.Helper()
	if stop == nil || stop.Kind != kind || !strings.Contains(stop.Error(), text) {
		t.Errorf("got %v, want a stop of kind %d with %q", stop, kind, text)
	}
}
