package compiler_test

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"github.com/omlvm/omlvm/compiler"
)

const outOfBudget = "the work has passed its budget"

func isOutOfBudget(err error) bool { return err != nil && strings.Contains(err.Error(), outOfBudget) }

func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestEveryPhaseSpendsTheBudget(t *testing.T) {
	// All that is allocated counts here, although most of it is soon garbage.
	const steps, bytesPerStep = 2_000_000, 64
	for _, h := range hostileSources() {
		t.Run(h.name, func(t *testing.T) {
			o := h.settings()
			o.MaxWork = steps
			var err error
			allocated := allocatedBy(func() { _, err = compiler.Signature([]string{h.file}, o) })
			if !isOutOfBudget(err) {
				t.Fatalf("got %.200v", err)
			}
			if d, ok := errors.AsType[*compiler.Diagnostic](err); !ok || d.File != h.file && d.File != "host.mli" {
				t.Errorf("the place is not in the source: %v", err)
			}
			if allocated > steps*bytesPerStep {
				t.Errorf("%d bytes were allocated for each step", allocated/steps)
			}
		})
	}
}

// A countdown is a context that counts the looks at it, and is cancelled at one of them.
type countdown struct {
	context.Context
	looks, cancelledAt atomic.Int64
}

func (c *countdown) Err() error {
	looks := c.looks.Add(1)
	if at := c.cancelledAt.Load(); at > 0 && looks >= at {
		return context.Canceled
	}
	return nil
}

func TestACancelledCompilationDoesNoMoreWork(t *testing.T) {
	const cancelledAt, looksToReturn = 20, 4
	for _, h := range hostileSources() {
		ctx := &countdown{Context: context.Background()}
		ctx.cancelledAt.Store(cancelledAt)
		_, err := compiler.SignatureContext(ctx, []string{h.file}, h.settings())
		if !errors.Is(err, context.Canceled) || ctx.looks.Load() > cancelledAt+looksToReturn {
			t.Errorf("%s: after %d looks, got %.200v", h.name, ctx.looks.Load(), err)
		}
	}
}

func TestTheBudgetMayEndAtAnyPoint(t *testing.T) {
	const text = `class c = object method m = Host.f 1 end
		module M = Map.Make (String)
		let rec f = function [] -> (new c)#m | x :: rest when x > 0 -> f rest | _ -> 0`
	compile := func(steps int64) error {
		_, err := compiler.CompileString("a.ml", text, compiler.Options{Host: "val f : int -> int", Export: true, MaxWork: steps})
		return err
	}
	steps := int64(1)
	for ; ; steps += 1 + steps/20 {
		err := compile(steps)
		if err == nil {
			break
		}
		if again := compile(steps); !isOutOfBudget(err) || again == nil || again.Error() != err.Error() {
			t.Fatalf("with %d steps, got %v and then %v", steps, err, again)
		}
	}
	if steps < 1000 || steps > 1_000_000 {
		t.Errorf("a short script took %d steps", steps)
	}
}

func TestBothEditionsShareOneBudget(t *testing.T) {
	// Each edition needs about two thirds of the budget to reach the last line.
	text := nested(10) + lines(100, "let g# = f10")
	o := compiler.Options{MaxWork: 3_500_000}
	if _, err := compiler.CompileString("a.ml", text, o); err != nil {
		t.Fatal(err)
	}
	text += "let b = List.is_empty []"
	if _, err := compiler.CompileString("a.ml", text, o); err == nil {
		t.Error("the second edition had a budget of its own")
	}
	o.OCaml = "5.3"
	if _, err := compiler.CompileString("a.ml", text, o); err != nil {
		t.Error(err)
	}
}

func TestAVeryDeepTypeIsRefused(t *testing.T) {
	// No copy is deep, but unification joins them end to end.
	text := nested(14) + "let g " + series(81, "x#", " ") + " = " + series(80, "x# = f14 x@", " && ")
	_, err := compiler.CompileString("a.ml", text, compiler.Options{MaxWork: 1e9})
	if err == nil || !strings.Contains(err.Error(), "too large to check") {
		t.Errorf("got %.200v", err)
	}
}

func TestTheDepthsOfUnitsDoNotAddUp(t *testing.T) {
	const units, depth, stackOfOne = 6, 9000, 20 << 20
	defer debug.SetMaxStack(debug.SetMaxStack(stackOfOne))
	files := fstest.MapFS{"u0.ml": {Data: []byte("let x = 1")}}
	for _, line := range strings.Split(series(units, "u@.ml U#.x", "\n"), "\n") {
		name, first, _ := strings.Cut(line, " ")
		files[name] = &fstest.MapFile{Data: []byte("let x = " + first + strings.Repeat("    +    1", depth))}
	}
	if _, err := compiler.CompileFiles([]string{"u6.ml"}, compiler.Options{FS: files, Export: true}); err != nil {
		t.Error(err)
	}
}

// A stuckFS tells of the first Open, and answers none until it is released.
type stuckFS struct {
	onOpen   func()
	released chan struct{}
}

func (s stuckFS) Open(string) (fs.File, error) {
	s.onOpen()
	<-s.released
	return nil, fs.ErrClosed
}

func TestCancellationReturnsTheCauseEvenIfAFileBlocks(t *testing.T) {
	cause := errors.New("the client left")
	ctx, cancel := context.WithCancelCause(t.Context())
	files := stuckFS{onOpen: func() { cancel(cause) }, released: make(chan struct{})}
	defer close(files.released)
	if _, err := compiler.CompileFilesContext(ctx, []string{"a.ml"}, compiler.Options{FS: files}); !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
}

// A watchedFS tells of each Open.
type watchedFS struct {
	files  fs.FS
	onOpen func(name string)
}

func (w watchedFS) Open(name string) (fs.File, error) {
	w.onOpen(name)
	return w.files.Open(name)
}

func TestACancelledCompilationOpensNothingMore(t *testing.T) {
	files := fstest.MapFS{"a.ml": {Data: []byte("let x = 1")}, "b.ml": {Data: []byte("let y = Other.y")}}
	for cancelledAt, next := range map[string]string{"a.ml": "b.ml", "first": "second"} {
		ctx, cancel := context.WithCancel(t.Context())
		var hasGoneOn atomic.Bool
		watched := watchedFS{files, func(name string) {
			switch name {
			case cancelledAt:
				cancel()
			case next:
				hasGoneOn.Store(true)
			}
		}}
		o := compiler.Options{FS: watched, Include: []string{"first", "second"}}
		_, err := compiler.CompileFilesContext(ctx, []string{"a.ml", "b.ml"}, o)
		if !errors.Is(err, context.Canceled) || hasGoneOn.Load() {
			t.Errorf("cancelled at %s: got %v, and the opening of %s is %v", cancelledAt, err, next, hasGoneOn.Load())
		}
		cancel()
	}
}

func TestWarningsAndTheDumpArriveUnderAContext(t *testing.T) {
	var dump strings.Builder
	warnings := 0
	o := compiler.Options{Dump: &dump, Warn: func(*compiler.Diagnostic) { warnings++ }}
	_, err := compiler.CompileStringContext(t.Context(), "a.ml", "let partial = function 1 -> 2", o)
	if err != nil || warnings != 1 || !strings.Contains(dump.String(), "partial") {
		t.Errorf("got %v, %d warnings and %q", err, warnings, &dump)
	}
}

func TestAMissingSourceIsErrNotExist(t *testing.T) {
	_, onDisk := compiler.CompileFiles([]string{filepath.Join(t.TempDir(), "a.ml")}, compiler.Options{})
	_, inFS := compiler.Signature([]string{"a.ml"}, compiler.Options{FS: fstest.MapFS{}})
	for _, err := range []error{onDisk, inFS} {
		_, isDiagnostic := errors.AsType[*compiler.Diagnostic](err)
		if !errors.Is(err, fs.ErrNotExist) || !isDiagnostic {
			t.Errorf("got %#v", err)
		}
	}
	if _, err := compiler.CompileString("a.ml", "let x = Missing.x", compiler.Options{}); errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an unbound module is %v", fs.ErrNotExist)
	}
}

// BenchmarkCancellation reports the longest wait for a compilation that is cancelled part way.
func BenchmarkCancellation(b *testing.B) {
	var longest time.Duration
	for b.Loop() {
		for _, h := range hostileSources() {
			o := h.settings()
			for _, after := range []time.Duration{10 * time.Millisecond, 300 * time.Millisecond} {
				deadline := time.Now().Add(after)
				ctx, cancel := context.WithDeadline(b.Context(), deadline)
				_, _ = compiler.SignatureContext(ctx, []string{h.file}, o) // it may end before the deadline
				longest = max(longest, time.Since(deadline))
				cancel()
			}
		}
	}
	b.ReportMetric(float64(longest.Milliseconds()), "longest-ms")
}
