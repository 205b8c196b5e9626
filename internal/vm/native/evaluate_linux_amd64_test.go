package native

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/evaluate"
)

// neverCompiling is an engine that evaluates all that it can.
var neverCompiling = Options{WarmUp: math.MaxInt32}.New

// A backtrace is read from dead frames, which an exit may have overwritten.
func TestAnOverwrittenFrameIsNotDescribed(t *testing.T) {
	f := &code.Function{Name: "f", Arity: 1, Class: code.None, Debug: code.FunctionDebug{File: code.None}}
	f.Code = []code.Instr{{Op: code.Int}, {Op: code.Not}, {Op: code.Return}}
	m := openBytecode(t, f)
	if err := m.Run(); err != nil {
		t.Fatal(err)
	}
	e, instance := m.Engine.(*engine), m.Tables.InstanceFor(0, nil)
	size := evaluate.Words(instance.Function)
	for _, c := range []struct {
		size     int
		pc       int32
		isIntact bool
	}{{size, 0, true}, {size + 1, 0, false}, {size, 3, false}, {size, -2, false}} {
		frame := make(evaluate.Frame, c.size)
		frame.Open(instance)
		frame.Place(c.pc, 0)
		if site := e.describeEvaluated(frame); (site != nil) != c.isIntact {
			t.Errorf("%+v is described as %+v", c, site)
		}
	}
}

// openBytecode loads a program that only runs one function.
func openBytecode(t *testing.T, f *code.Function) *machine.Machine {
	t.Helper()
	m, err := machine.New(programOf(t, f), machine.Config{NewEngine: New})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return m
}

func programOf(t *testing.T, f *code.Function) *code.Program {
	t.Helper()
	p := &code.Program{Functions: []*code.Function{f}, Inits: []int32{0}, Finish: code.None}
	if err := code.Verify(p, nil); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAnEvaluatedHandlerThatPassesAnExceptionOnLeavesItsFrameAtTheCall(t *testing.T) {
	p := compileSource(t, `let fail n = if n > 0 then raise Not_found else n
		let passes n =
		  try fail n + 1
		  with Exit -> fail 0 + 2
		  | Failure _ -> fail 0 + 3
		let () = ignore (passes 1)`)
	want, _ := errors.AsType[*machine.Uncaught](interpret(t, p, machine.Limits{}).err)
	got, _ := errors.AsType[*machine.Uncaught](run(t, p, machine.Config{}).err)
	if want == nil || got == nil || !slices.Equal(got.Backtrace, want.Backtrace) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// Each of many cold functions calls a hot one, which calls the next cold one.
func chainOfColdFunctions(count int, call string) string {
	var source strings.Builder
	source.WriteString(collecting + `
		let hot = Sys.opaque_identity (fun f l -> ` + strings.ReplaceAll(call, "F", "f") + `)
		let () = for i = 1 to 100 do ignore (hot (fun l -> l) [i]) done
		let f0 l = collect (); l
	`)
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&source, "let f%d l = %s\n", i, strings.ReplaceAll(call, "F", fmt.Sprintf("hot f%d", i-1)))
	}
	return source.String()
}

func TestEvaluatedAndCompiledFramesKeepTheirRoots(t *testing.T) {
	source := chainOfColdFunctions(30, "let mine = fresh 5 in let r = F l in if is 5 mine then r else []")
	expectAtEachWarmUp(t, source+`let () = print_string (string_of_bool (is 1 (f30 (fresh 1))))`, "true")
}

func TestTailCallsBetweenEvaluatedAndCompiledCodeTakeNoStack(t *testing.T) {
	source := chainOfColdFunctions(300, "F l") + `
		let () = ignore (hot (fun l -> ignore (f300 l); l) [])
		let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
		let () = print_string (string_of_bool (even 10000))`
	p := compileSource(t, source)
	for _, engine := range []engineMaker{neverCompiling, Options{WarmUp: 50}.New} {
		got := run(t, p, machine.Config{NewEngine: engine, Limits: machine.Limits{Stack: 4 << 10}})
		if got != (outcome{output: "true"}) {
			t.Errorf("got %+v", got)
		}
	}
}

func TestEvaluationMeetsTheLimits(t *testing.T) {
	limited := machine.Config{NewEngine: neverCompiling, Limits: machine.Limits{Steps: 100_000, Stack: 1 << 20}}
	for _, source := range []string{`let () = while true do () done`, `let rec f x = f x let () = f ()`} {
		if got := run(t, compileSource(t, source), limited); !got.stopped(machine.StepLimit) {
			t.Errorf("%s: got %+v, want the step limit", source, got)
		}
	}
	p := compileSource(t, `let rec f x = 1 + f x let () = try print_int (f ()) with Stack_overflow -> print_string "deep"`)
	if got := run(t, p, limited); got != (outcome{output: "deep"}) {
		t.Errorf("an endless recursion: got %+v", got)
	}
}

func TestEvaluationRunsFinalisers(t *testing.T) {
	p := compileSource(t, `
		let () = Gc.finalise (fun _ -> raise Exit) (Sys.opaque_identity (ref 0))
		let kept = ref []
		let () = try while true do kept := Array.make 1000 0 :: !kept done with Exit -> print_string "finalised"`)
	got := run(t, p, machine.Config{NewEngine: neverCompiling, Limits: machine.Limits{Heap: 256 << 20}})
	if got != (outcome{output: "finalised"}) {
		t.Errorf("got %+v", got)
	}
}

// The clean-up first runs when the stack is full, so it is evaluated there.
func TestAHandlerOfStackOverflowCanCallWhatHasNeverRun(t *testing.T) {
	p := compileSource(t, `
		let cleaned = ref 0
		let rec f n = Fun.protect ~finally:(fun () -> incr cleaned) (fun () -> 1 + f (n + 1))
		let () = try print_int (f 0) with Stack_overflow -> print_string "deep"`)
	for limit := int64(1 << 20); limit < 1<<20+128; limit += 8 {
		if got := run(t, p, machine.Config{Limits: machine.Limits{Stack: limit}}); got != (outcome{output: "deep"}) {
			t.Fatalf("with a stack of %d bytes: got %+v", limit, got)
		}
	}
}
