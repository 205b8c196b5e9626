package lookout_test

// These tests count the work between looks. BenchmarkOvershoot times it.

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
	"github.com/omlvm/omlvm/vm"
)

func TestEveryShapeOfCodeLooksOut(t *testing.T) {
	for _, s := range repeating(1000, 2_000_000) {
		p := s.compile(t)
		for _, engine := range enginetest.All() {
			t.Run(s.name+"/"+engine.Name, func(t *testing.T) {
				m := load(t, p, machine.Config{NewEngine: engine.New})
				defer m.Close()
				m.Context = t.Context()
				var last, most int64
				note := func() {
					most = max(most, m.progress()-last)
					last = m.progress()
				}
				m.onLook(note)
				succeed(t, m.Run())
				note()
				if last == 0 || most > last/4 {
					t.Errorf("%d of %d additions have no look between them", most, last)
				}
			})
		}
	}
}

func TestLongPrimitivesLookOut(t *testing.T) {
	const intervals = 6
	for _, s := range primitives(intervals * lookout.Interval * heap.WordSize) {
		t.Run(s.name, func(t *testing.T) {
			m := load(t, s.compile(t), machine.Config{NewEngine: interp.New})
			defer m.Close()
			looks := 0
			m.onLook(func() {
				if m.hasStarted {
					looks++
				}
			})
			succeed(t, m.Run())
			if looks < intervals-1 {
				t.Errorf("it looks %d times", looks)
			}
		})
	}
}

// A run that can be cancelled looks between its polls, but takes the same steps and polls.
func TestLooksMoveNoPoll(t *testing.T) {
	p := shape{source: `let rec down n = if n = 0 then 0 else 1 + down (n - 1)
		let () = for i = 1 to 40 do keep (Bytes.create (i * 30_000)); keep (down 20_000) done`}.compile(t)
	for _, engine := range enginetest.All() {
		run := func(ctx context.Context) (polls []int64, mostSteps int64) {
			m := load(t, p, machine.Config{NewEngine: engine.New})
			defer m.Close()
			m.Context = ctx
			m.OnPoll = func() { polls = append(polls, m.Steps()) }
			var last int64
			m.onLook(func() {
				mostSteps = max(mostSteps, m.Steps()-last)
				last = m.Steps()
			})
			succeed(t, m.Run())
			return append(polls, m.Steps()), mostSteps
		}
		plainPolls, plainSteps := run(context.Background())
		polls, steps := run(t.Context())
		if !slices.Equal(polls, plainPolls) || len(polls) < 10 {
			t.Errorf("%s polls at %v, but at %v with no way to cancel", engine.Name, polls, plainPolls)
		}
		if 2*steps > plainSteps {
			t.Errorf("%s takes %d steps between looks, and %d with no way to cancel", engine.Name, steps, plainSteps)
		}
	}
}

// Waypoints leave frames, handlers and backtraces as they were, whatever the size of a frame.
func TestDeepStacksAreTheSameUnderAContext(t *testing.T) {
	p := shape{source: `
		let rec wide n a b c d e f g h i j = if n = 0 then [] else
			let l = wide (n - 1) b c d e f g h i j (ref n) in
			!a + !b + !c + !d + !e + !f + !g + !h + !i + !j :: l
		let rec large n = if n = 0 then 0 else ` + lines(60, "let x# = Sys.opaque_identity (ref (n + #)) in") +
		"let r = large (n - 1) in " + lines(60, "!x# +") + `r
		let rec catching n = if n = 0 then raise Exit else try 1 + catching (n - 1) with Exit when n mod 9000 = 0 -> failwith "x" | Failure _ -> n
		let () = for _ = 1 to 3 do
			let z = ref 0 in
			progress := Hashtbl.hash (!progress, List.fold_left (+) 0 (wide 9000 z z z z z z z z z z), large 3000, catching 30_000)
		done; start ()`}.compile(t)
	var results []int64
	for _, engine := range enginetest.All() {
		m := load(t, p, machine.Config{NewEngine: engine.New})
		m.Context = t.Context()
		succeed(t, m.Run())
		results = append(results, m.progress())
		m.Close()
	}
	if len(slices.Compact(results)) != 1 {
		t.Errorf("the engines give %v", results)
	}
}

func TestADeepStackIsScannedAsItGrows(t *testing.T) {
	p := shape{source: "let rec down n = if n = 0 then 0 else n + down (n - 1) let () = keep (down 2_000_000)"}.compile(t)
	for _, engine := range enginetest.All() {
		for ctx, wantsCollections := range map[context.Context]bool{t.Context(): true, context.Background(): false} {
			m := load(t, p, machine.Config{NewEngine: engine.New})
			m.Context = ctx
			succeed(t, m.Run())
			if n := m.Stats().MinorCollections; (n >= 3) != wantsCollections || n > 20 {
				t.Errorf("%s collects %d times under %v", engine.Name, n, ctx)
			}
			m.Close()
		}
	}
}

// A function with a frame that is larger than the distance between waypoints passes the limit
// at each call, and a loop of its tail calls must still run in constant stack.
func TestTailCallsPileUpNoWaypoints(t *testing.T) {
	const slots = 9000
	p := shape{source: "let rec spin n = if n > 0 then (" + lines(slots, "let x# = Sys.opaque_identity n in") +
		"progress := " + lines(slots, "x# +") + `0; (Sys.opaque_identity spin) (n - 1))
		let rec down n = if n = 0 then (spin 50_000; 0) else 1 + down (n - 1)
		let () = keep (down 20_000)`}.compile(t)
	if !native.Supported {
		t.Skip("there is no native engine")
	}
	m := load(t, p, machine.Config{NewEngine: native.Options{WarmUp: 1}.New, Limits: machine.Limits{Stack: 448 << 10}})
	defer m.Close()
	m.Context = t.Context()
	succeed(t, m.Run())
}

// A countdown is a context that ends at a machine's last allowed look.
type countdown struct {
	context.Context
	looks int
	left  time.Duration // if not zero, the deadline is always so near
}

func (c *countdown) Deadline() (time.Time, bool) { return time.Now().Add(c.left), c.left != 0 }

func (c *countdown) Err() error {
	if c.looks <= 0 {
		return context.Canceled
	}
	return nil
}

// callWithin calls the program's function, and reports whether that ended before so many looks.
func (m *subject) callWithin(t *testing.T, ctx *countdown, x int64) (result int64, isDone bool) {
	t.Helper()
	look := m.Look
	defer func() { m.Look = look }()
	m.onLook(func() { ctx.looks-- })
	ctx.Context = t.Context()
	m.Context = ctx
	v, err := m.Call(m.given(), heap.Int(x))
	if err != nil && !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	return v.Int(), err == nil
}

const giveF = "let () = give (ref f)"

func TestShortCallsMakeProgress(t *testing.T) {
	const n, calls = 4000, 3000
	p := shape{source: manyLets(n) + giveF}.compile(t)
	for _, engine := range enginetest.All() {
		// With a deadline to warn it, the native engine tries to compile only once.
		for left, mostFailures := range map[time.Duration]int{0: 16, 100 * time.Microsecond: 6} {
			m := load(t, p, machine.Config{NewEngine: engine.New})
			succeed(t, m.Run())
			failures := 0
			for x := range int64(calls) {
				result, isDone := m.callWithin(t, &countdown{looks: 3, left: left}, x)
				if !isDone {
					failures++
				} else if result != n*x+n*(n-1)/2 {
					t.Fatalf("%s: f %d is %d", engine.Name, x, result)
				}
			}
			if failures == 0 || failures > mostFailures {
				t.Errorf("%s, with %v left: %d calls are cut short", engine.Name, left, failures)
			}
			m.Close()
		}
	}
}

// varied has a large function with loops and handlers, of which its caller wants variants.
var varied = `let large g (a, b) = let sum = ref 0 in
		for i = 0 to 2 do ` + lines(80, "(try if (a + i + #) mod 7 = 0 then raise Exit else sum := !sum + g b with Exit -> decr sum);") + `
		done; !sum
	let f x = let total = ref 0 in for i = 1 to 12 do total := !total + large (fun y -> y + x) (x + i, i) done; !total
	` + giveF

func TestAMachineIsWholeAfterAnyLook(t *testing.T) {
	p := shape{source: varied}.compile(t)
	var want int64
	for _, engine := range enginetest.All() {
		for looks, isDone := 1, false; !isDone; looks += 1 + looks/3 {
			m := load(t, p, machine.Config{NewEngine: engine.New})
			succeed(t, m.Run())
			_, isDone = m.callWithin(t, &countdown{looks: looks}, 5)
			got, _ := m.callWithin(t, &countdown{looks: 1 << 30}, 5)
			if want == 0 {
				want = got
			}
			if got != want {
				t.Errorf("%s, after look %d: got %d, want %d", engine.Name, looks, got, want)
			}
			m.Close()
		}
	}
}

// A profile of memory collects as the run stops, which it can do only at a safe point.
func TestAProfiledRunStopsAtASafePoint(t *testing.T) {
	p, err := compiler.CompileString("grow.ml", "let rec grow l = grow (Bytes.create 100_000 :: List.filteri (fun i _ -> i < 9) l) let () = grow []", compiler.Options{})
	succeed(t, err)
	m, err := vm.New(p, vm.Config{Profiles: vm.MemoryProfile})
	succeed(t, err)
	defer func() { succeed(t, m.Close()) }()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := m.Run(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

// A context whose timer has not had its turn is waited for.
func TestAPassedDeadlineGivesItsCause(t *testing.T) {
	m := load(t, shape{source: "let () = start (); for _ = 1 to 100_000 do incr progress done"}.compile(t), machine.Config{NewEngine: interp.New})
	defer m.Close()
	cause := errors.New("too late")
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	m.Context = &overdue{ctx, func() { time.AfterFunc(20*time.Millisecond, func() { cancel(cause) }) }}
	if err := m.Run(); !errors.Is(err, cause) || m.progress() > 0 {
		t.Errorf("got %v, after %d turns", err, m.progress())
	}
}

// overdue is a context whose deadline has passed.
type overdue struct {
	context.Context
	asked func()
}

func (o *overdue) Deadline() (time.Time, bool) {
	o.asked()
	return time.Unix(1, 0), true
}

func succeed(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
