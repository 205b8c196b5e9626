package machine_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

func TestPanicsAreClassified(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	for _, c := range []struct {
		cause any
		kind  machine.StopKind
		text  string
	}{
		{heap.ErrLimit, machine.HeapLimit, "the heap limit is reached"},
		{dispatch.ErrTooLarge, machine.HeapLimit, "classes are too large"},
		{heap.ErrNoMemory, machine.OutOfMemory, "no more memory"},
		{heap.ErrCeiling, machine.OutOfMemory, "32 GiB"},
		{fmt.Errorf("%w: a detail", heap.ErrCorrupt), machine.Faulted, "through Obj, an unsafe function or damaged bytecode: the heap is damaged: a detail"},
		{errors.New("unforeseen"), machine.Panicked, "internal error in omlvm: unforeseen"},
		{"BUG: impossible", machine.Panicked, "internal error in omlvm: BUG: impossible"},
	} {
		stop := stopOf(m, func() { panic(c.cause) })
		stopsWith(t, stop, c.kind, c.text)
		if errors.Is(stop, machine.ErrInternal) != (c.kind == machine.Panicked) {
			t.Errorf("%v is laid to the wrong party", c.cause)
		}
	}
}

func TestALimitAboveTheCeilingIsStillALimit(t *testing.T) {
	m := open(t, empty(), machine.Limits{Heap: 1 << 40})
	stopsWith(t, stopOf(m, func() { m.NewBytes(1 << 36) }), machine.HeapLimit, "32 GiB")
	stopsWith(t, stopOf(m, func() { panic(heap.ErrNoMemory) }), machine.OutOfMemory, "no more memory")
}

func dereference(p *int) int { return *p }

func panicAnew() { panic(fmt.Errorf("reworded: %v", recover())) }

func TestAnInternalErrorStartsAtItsFirstPanic(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	for _, f := range []func(){
		func() { dereference(nil) },
		func() { defer panicAnew(); dereference(nil) },
		func() { defer m.CatchRefusal(new(bool)); dereference(nil) },
	} {
		if lines := strings.Split(m.Protect(f).Error(), "\n"); !strings.HasPrefix(lines[1], "at machine_test.dereference (stop_test.go:") {
			t.Errorf("got %q", lines)
		}
	}
}

type brokenEngine struct{ machine.Engine }

func (brokenEngine) Walk(func(machine.Frame) bool) { panic("the stack is broken too") }

func TestABrokenStackDoesNotHideTheFirstPanic(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	m.Engine = brokenEngine{m.Engine}
	stopsWith(t, stopOf(m, func() { panic("first") }), machine.Panicked, "internal error in omlvm: first")
}

func TestAStopDropsTheRootsMadeSinceProtect(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	outer := m.Hold(heap.True)
	stopsWith(t, stopOf(m, func() { m.Hold(heap.Unit); m.Exit(7) }), machine.Exited, "status 7")
	if m.NextRoot() != outer+1 {
		t.Errorf("%d roots are held", m.NextRoot())
	}
}

func TestOnlyTheOutermostCallRenewsTheSteps(t *testing.T) {
	const limit = 100_000
	m := open(t, empty(), machine.Limits{Steps: limit})
	for range 3 {
		if stop := stopOf(m, func() { m.Charge(limit) }); stop != nil {
			t.Fatalf("exactly the limit: %v", stop)
		}
	}
	var nested *machine.Stop
	_ = m.Protect(func() {
		m.Charge(limit)
		nested = stopOf(m, func() { m.Charge(1) })
	})
	stopsWith(t, nested, machine.StepLimit, "the step limit is reached")
}

func TestTheGreatestStepLimitDoesNotOverflow(t *testing.T) {
	m := open(t, empty(), machine.Limits{Steps: math.MaxInt64})
	for range 2 {
		if stop := stopOf(m, func() { m.Charge(1 << 20) }); stop != nil {
			t.Fatal(stop)
		}
	}
}

func TestAnInterruptStopsOneRunAndAContextEveryRun(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	m.Interrupt()
	stopsWith(t, stopOf(m, m.Poll), machine.Interrupted, "interrupted")
	ctx, cancel := context.WithCancelCause(t.Context())
	m.Context = ctx
	if stop := stopOf(m, m.Poll); stop != nil {
		t.Errorf("the next run: %v", stop)
	}
	cancel(errors.New("enough"))
	stopsWith(t, stopOf(m, m.Poll), machine.Cancelled, "enough")
	stopsWith(t, stopOf(m, func() { m.Charge(1 << 20) }), machine.Cancelled, "enough")
}

func TestCheckRange(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	for span, within := range map[[2]int]bool{
		{0, 5}: true, {5, 0}: true, {2, 3}: true,
		{2, 4}: false, {6, 0}: false, {-1, 1}: false, {1, -1}: false, {1, math.MaxInt}: false, {math.MaxInt, math.MaxInt}: false,
	} {
		if stop := stopOf(m, func() { m.CheckRange(5, span[0], span[1]) }); (stop == nil) != within {
			t.Errorf("%d of 5 elements from %d: %v", span[1], span[0], stop)
		}
	}
}
