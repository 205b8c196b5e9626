package prim

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A bench is an engine that runs nothing, and keeps the arguments of one primitive alive.
type bench struct {
	machine.Fibers // no test of this package makes one
	*machine.Machine
	args machine.Args
}

func (*bench) Call(heap.Value, machine.Args) heap.Value { return heap.Unit }
func (b *bench) ScanRoots(c *heap.Collection)           { c.VisitAll(b.args) }
func (*bench) Walk(func(machine.Frame) bool)            {}
func (*bench) Backtrace() []machine.Frame               { return nil }
func (*bench) StackLeft() int64                         { return machine.DefaultStack }
func (*bench) Reserve(int)                              {}
func (*bench) Close()                                   {}

func newBench(t *testing.T, config machine.Config) *bench {
	t.Helper()
	b := &bench{}
	config.NewEngine = func(*machine.Machine) (machine.Engine, error) { return b, nil }
	m, err := machine.New(&code.Program{Finish: code.None}, config)
	if err != nil {
		t.Fatal(err)
	}
	b.Machine = m
	return b
}

// A maker allocates an argument.
type maker func(*machine.Machine) heap.Value

func number(n int64) maker { return func(*machine.Machine) heap.Value { return heap.Int(n) } }
func text(s string) maker  { return func(m *machine.Machine) heap.Value { return m.NewString(s) } }

func block(fields ...maker) maker {
	return func(m *machine.Machine) heap.Value {
		first := m.NextRoot()
		defer m.Release(first)
		for _, field := range fields {
			m.Hold(field(m))
		}
		return m.NewBlockOf(0, slices.Clone(m.HeldFrom(first))...)
	}
}

func endlessList(element maker) maker {
	return func(m *machine.Machine) heap.Value {
		cell := block(element, number(0))(m)
		m.SetField(cell, 1, cell)
		return cell
	}
}

func channelOn(descriptor int64) maker {
	return block(number(descriptor), text(""), number(0), number(0), number(0), number(1))
}

func (b *bench) call(name string, args ...maker) error {
	primitive, _ := Lookup(name)
	b.args = nil
	return b.Protect(func() {
		for _, arg := range args {
			v := arg(b.Machine)
			b.args = slices.Insert(b.args, 0, v)
		}
		primitive.Call(b.Machine, b.args)
	})
}

// The programs in testdata/cases/library cover arguments of the right types.
func TestAnyArgumentsEndInAResultOrAStop(t *testing.T) {
	arguments := []maker{
		number(0), number(1), number(3), number(-1), number(1 << 20), number(1 << 40), number(math.MaxInt64 >> 1),
		text(""), text("%*.*d%s%(%{"), text("%99999999999d"), channelOn(1), block(), endlessList(text("x")),
		endlessList(number(1 << 40)), func(m *machine.Machine) heap.Value { return m.NewFloat(0.5) },
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, e := range slices.Concat(families()...) {
		for range 30 {
			b := newBench(t, machine.Config{Limits: machine.Limits{Heap: 1 << 20, Steps: 10_000}})
			args := make([]maker, e.arity)
			for i := range args {
				args[i] = arguments[random.IntN(len(arguments))]
			}
			var stop *machine.Stop
			if err := b.call(e.name, args...); errors.As(err, &stop) && stop.Kind == machine.OutOfMemory {
				t.Errorf("%s went past the heap limit to the system", e.name)
			}
			if peak := b.Stats().Peak; peak > 8<<20 {
				t.Errorf("%s made the heap grow to %d bytes", e.name, peak)
			}
			b.Machine.Close()
		}
	}
}

func TestLimitsHoldInsidePrimitives(t *testing.T) {
	for _, c := range []struct {
		name string
		args []maker
		want machine.StopKind
	}{
		{"bytes_join", []maker{text(""), endlessList(text(""))}, machine.StepLimit},
		{"array_concat", []maker{endlessList(block())}, machine.StepLimit},
		{"bytes_create", []maker{number(1 << 19)}, machine.StepLimit},
		{"bytes_create", []maker{number(1 << 40)}, machine.HeapLimit},
		{"array_make", []maker{number(1 << 40), number(0)}, machine.HeapLimit},
		{"format_render", []maker{text("%*d"), number(0), number(3), endlessList(number(1 << 40))}, machine.HeapLimit},
	} {
		b := newBench(t, machine.Config{Limits: machine.Limits{Heap: 1 << 20, Steps: 1000}})
		var stop *machine.Stop
		if err := b.call(c.name, c.args...); !errors.As(err, &stop) || stop.Kind != c.want {
			t.Errorf("%s: got %v, want %v", c.name, err, &machine.Stop{Kind: c.want})
		}
		b.Machine.Close()
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left on device") }

func TestFlushWritesWhatItCanAndReportsTheRest(t *testing.T) {
	var stderr strings.Builder
	b := newBench(t, machine.Config{Host: &host.System{Stdout: fullDisk{}, Stderr: &stderr}, Stress: 1})
	defer b.Machine.Close()
	for _, descriptor := range []int64{2, 1} {
		if err := b.call("channel_write", channelOn(descriptor), text("[held]"), number(1), number(4)); err != nil {
			t.Fatal(err)
		}
	}
	if stderr.Len() > 0 {
		t.Errorf("%q was written before the flush", &stderr)
	}
	if err := Flush(b.Machine); err == nil || err.Error() != "No space left on device" || stderr.String() != "held" {
		t.Errorf("Flush gave %v and wrote %q", err, &stderr)
	}
}

// Programs print in their inner loops, so the buffer of a short text must stay on Go's stack.
func TestShortTextsMakeNoGarbageForGo(t *testing.T) {
	b := newBench(t, machine.Config{})
	defer b.Machine.Close()
	if err := b.call("format_render", text("%04d-%d"), number(0), number(7), endlessList(number(12))); err != nil {
		t.Fatal(err)
	}
	if n := testing.AllocsPerRun(20, func() { formatRender(b.Machine, b.args) }); n > 0 {
		t.Errorf("each text makes %v allocations", n)
	}
}
