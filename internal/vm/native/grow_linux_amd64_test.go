package native

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/stack"
)

const (
	marginWords = 512
	canary      = 0x5b5b5b5b5b5b5b5b
)

// withMargins gives an engine's small stacks memory that has canaries under it, and returns those.
func withMargins(e *engine) (margins [][]heap.Value) {
	const eachSize = 4
	for size := firstFiberWords; size <= 4096; size *= 2 {
		for range eachSize {
			memory := slices.Repeat([]heap.Value{canary}, marginWords+size)
			margins = append(margins, memory[:marginWords])
			e.stacks.Recycle(memory[marginWords:])
		}
	}
	return margins
}

// liveValues returns an expression of n that holds so many values while it computes another.
func liveValues(count int, during string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "let x%d = Sys.opaque_identity (n + %[1]d) in ", i)
	}
	text.WriteString(during)
	for i := range count {
		fmt.Fprintf(&text, " lxor x%d", i)
	}
	return text.String()
}

// redZoneProgram calls each kind of function with the stack at each distance from its floor. The
// frames of both caller and callee have each size around the greatest that the red zone allows.
func redZoneProgram() string {
	var callees, callers []string
	for values := 15; values <= 24; values++ { // about a dozen stay in registers
		callees = append(callees, "fun n -> "+liveValues(values, "(old := []; old := Sys.opaque_identity [n]; 0)"))
	}
	for _, values := range []int{5, 6, 7, 8, 9, 60} {
		callees = append(callees, "fun n -> "+liveValues(values, "int_of_float (Sys.time ()) * 0"))
		callees = append(callees, "fun n -> "+liveValues(values, "Hashtbl.hash key"))
	}
	for _, count := range []int{22, 24, 26, 40} {
		var names []string
		for i := range count {
			names = append(names, fmt.Sprint("p", i))
		}
		many := fmt.Sprintf("fun %s -> Sys.opaque_identity succ (%s)", strings.Join(names, " "), strings.Join(names, " + "))
		call := fmt.Sprintf("Sys.opaque_identity (%s) %s", many, strings.Repeat("n ", count))
		callers = append(callers, "fun _ n -> "+liveValues(16, call))
	}
	for _, values := range []int{15, 16, 17, 18, 40} {
		callers = append(callers, "fun f n -> "+liveValues(values, "f n"))
	}
	return fiberPrelude + `let old = ref [] let key = (1, [2])
		let callees = [(` + strings.Join(callees, ");\n(") + `)]
		let callers = [(` + strings.Join(callers, ");\n(") + `)]
		let rec down n k = if n = 0 then k () else 1 + Sys.opaque_identity down (n - 1) k
		let () = Gc.minor ();
		  callers |> List.iter (fun caller -> callees |> List.iter (fun callee ->
		    for depth = 0 to 40 do
		      resume (create ()) (fun () -> down depth (fun () -> caller callee depth));
		      Gc.minor () (* so that the next fiber has a new stack *)
		    done))`
}

func TestNoFrameLeavesItsStack(t *testing.T) {
	p := compileSource(t, redZoneProgram())
	eachTier(t, func(t *testing.T, options Options) {
		var margins [][]heap.Value
		got := run(t, p, machine.Config{NewEngine: func(m *machine.Machine) (machine.Engine, error) {
			made, err := options.New(m)
			if err == nil {
				margins = withMargins(made.(*engine))
			}
			return made, err
		}})
		isDamaged := func(margin []heap.Value) bool { return slices.Min(margin) != canary || slices.Max(margin) != canary }
		if got.err != nil || slices.ContainsFunc(margins, isDamaged) {
			t.Errorf("got %+v, or a word under a stack was written", got)
		}
	})
}

// Each level has a handler, which must still be found after the stack has moved many times.
func TestHandlersSurviveTheGrowthOfTheirStack(t *testing.T) {
	p := compileSource(t, `exception Level of int
		let rec down n = if n = 0 then raise (Level 0) else try down (n - 1) with Level k -> raise (Level (k + n))
		let () = try down 100_000 with Level k -> print_int k`)
	eachTier(t, func(t *testing.T, options Options) {
		if got := run(t, p, machine.Config{NewEngine: options.New}); got != (outcome{output: "5000050000"}) {
			t.Errorf("got %+v", got)
		}
	})
}

// The arguments of an evaluated tail call lie in the frame that is given up. The frame that
// replaces it is the larger, so it is the one that moves the stack out of its first mapping.
func TestATailCallMayMoveItsStack(t *testing.T) {
	p := compileSource(t, `let rec narrow n = wide (n - 1)
		and wide n = if n = 0 then 0 else if n < 0 then (`+liveValues(100, "n")+`) else n + narrow n
		let () = print_int (narrow 5000)`)
	got := run(t, p, machine.Config{NewEngine: Options{WarmUp: math.MaxInt32}.New})
	if got != (outcome{output: "12497500"}) {
		t.Errorf("got %+v", got)
	}
}

func TestNestedCallsShareTheStacksLimit(t *testing.T) {
	p := compileSource(t, `external probe : (unit -> int) -> int = "probe"
		let rec down n k = if n = 0 then k () else 1 + down (n - 1) k
		let levels = ref 0
		let rec nest () = incr levels; down 2000 (fun () -> probe nest)
		let () = try ignore (nest ()) with Stack_overflow -> print_string (if 2 < !levels && !levels < 200 then "shared" else "apart")`)
	eachTier(t, func(t *testing.T, options Options) {
		config := machine.Config{NewEngine: options.New, Limits: machine.Limits{Stack: 1 << 20}}
		got := runWithProbe(t, p, config, func(e *engine, a machine.Args) heap.Value { return e.m.Apply(a.At(0), heap.Unit) })
		if got != (outcome{output: "shared"}) {
			t.Errorf("got %+v", got)
		}
	})
}

func TestAStackIsGivenBackAfterADeepRecursion(t *testing.T) {
	p := compileSource(t, `external probe : unit -> unit = "probe"
		let rec down n = if n = 0 then 0 else n + Sys.opaque_identity down (n - 1)
		let () = probe (); ignore (down 5_000_000); probe (); Gc.major (); probe (); ignore (down 5_000_000); probe ()
		let () = probe ()`)
	var isLarge []bool
	got := runWithProbe(t, p, machine.Config{}, func(e *engine, _ machine.Args) heap.Value {
		isLarge = append(isLarge, e.running.Size() > 2*stack.KeptAhead)
		return heap.Unit
	})
	if want := []bool{false, true, false, true, false}; got.err != nil || !slices.Equal(isLarge, want) {
		t.Errorf("got %+v, and the stack was large at %v, want %v", got, isLarge, want)
	}
}
