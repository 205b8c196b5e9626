package backtrack

// The programs str_*.ml of testdata/cases compare matches with OCaml's. These tests cover limits, and
// programs that the library never makes.

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// run calls f on a new machine, and returns the stop that ended it, if any.
func run(t *testing.T, limits machine.Limits, f func(*machine.Machine)) *machine.Stop {
	t.Helper()
	m, err := machine.New(&code.Program{Finish: code.None}, machine.Config{NewEngine: interp.New, Limits: limits})
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	stop, _ := errors.AsType[*machine.Stop](m.Protect(func() { f(m) }))
	return stop
}

// The sets of a test's program.
const (
	withA = iota // as the filter, it lets only "a" start a match
	all
)

func program(words ...int) Program {
	p := Program{Sets: append(make([]byte, 32), bytes.Repeat([]byte{0xff}, 32)...)}
	p.Sets['a'/8] = 1 << ('a' % 8)
	for _, word := range words {
		p.Code = append(p.Code, heap.Int(int64(word)))
	}
	return p
}

func searching(p Program, search Search, subject []byte, start int) func(*machine.Machine) {
	return func(m *machine.Machine) { _, _ = Run(m, &p, search, subject, start, make([]heap.Value, 4)) }
}

func TestLimitsHoldInsideAMatch(t *testing.T) {
	const long = 1 << 20
	as, bs := bytes.Repeat([]byte("a"), long), bytes.Repeat([]byte("b"), long)
	// \(a\|a\)*b takes exponential time to fail.
	exponential := program(opFork, 4, 12, 0, opFork, 8, 8, 0, opChar, 0, 'a', 0, opChar, 16, 'b', 0, opAccept, 0, 0, 0)
	scan := program(opRepeatAndKeep, 4, all, 0, opAccept, 0, 0, 0)
	// \(a*\)b\1 passes over its group twice, and only both together are beyond the limit.
	compare := program(opSave, 4, 2, 0, opRepeatAndKeep, 8, withA, 0, opSave, 12, 3, 0, opChar, 16, 'b', 0,
		opBackReference, 20, 2, 0, opAccept, 0, 0, 0)
	twice := bytes.Join([][]byte{as[:20_000], as[:20_000]}, []byte("b"))
	steps := machine.Limits{Steps: 1000}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		name   string
		limits machine.Limits
		call   func(*machine.Machine)
		want   machine.StopKind
	}{
		{"backtracking", steps, searching(exponential, Here, as[:99], 0), machine.StepLimit},
		{"a repetition", steps, searching(scan, Here, as, 0), machine.StepLimit},
		{"a back-reference", steps, searching(compare, Here, twice, 0), machine.StepLimit},
		{"the filter", steps, searching(scan, Forward, bs, 0), machine.StepLimit},
		{"the filter, backwards", steps, searching(scan, Backward, bs, long-1), machine.StepLimit},
		{"open choices", machine.Limits{Heap: long, Steps: long}, searching(exponential, Here, as, 0), machine.HeapLimit},
		{"cancellation", machine.Limits{}, func(m *machine.Machine) {
			m.Context = cancelled
			searching(exponential, Here, as[:99], 0)(m)
		}, machine.Cancelled},
	} {
		stop := run(t, c.limits, c.call)
		if stop == nil || stop.Kind != c.want {
			t.Errorf("%s: got %v, want %v", c.name, stop, &machine.Stop{Kind: c.want})
		}
	}
}

func TestChoicesAreBoundedWithoutAHeapLimit(t *testing.T) {
	stop := run(t, machine.Limits{Steps: 1 << 20}, func(m *machine.Machine) {
		x := matcher{m: m, Program: program(opFork, 0, 0, 0), choices: choices{most: 1 << 10}}
		if x.matchAt(0) || !errors.Is(x.err, ErrTooDeep) {
			t.Errorf("got the error %v", x.err)
		}
	})
	if stop != nil {
		t.Error(stop)
	}
}

func TestAnyProgramEndsWithoutAnInternalError(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	faults := 0
	for range 3000 {
		var words []int
		for range 5 {
			next := instructionSize * random.IntN(5)
			if random.IntN(20) == 0 {
				next = random.IntN(40) - 10
			}
			words = append(words, random.IntN(opFork+2), next, random.IntN(6)-1, random.IntN(4))
		}
		call := searching(program(words...), Search(random.IntN(4)), []byte("a\x01\x02a"), random.IntN(5))
		stop := run(t, machine.Limits{Steps: 100}, call)
		switch {
		case stop == nil || stop.Kind == machine.StepLimit:
		case stop.Kind == machine.Faulted:
			faults++
		default:
			t.Fatalf("%v: %v", words, stop)
		}
	}
	if faults == 0 {
		t.Error("no program was out of range")
	}
}
