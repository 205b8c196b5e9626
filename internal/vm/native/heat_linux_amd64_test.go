package native

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// compiledUnits runs a program, and names each unit that is compiled, as in `"f", generation 1`.
func compiledUnits(t *testing.T, p *code.Program, options Options) (units []string) {
	t.Helper()
	var dump strings.Builder
	options.Dump = &dump
	got := run(t, p, machine.Config{NewEngine: options.New})
	if want := interpret(t, p, machine.Limits{}); got != want || got.err != nil {
		t.Fatalf("got %+v, want %+v", got, want)
	}
	for _, match := range regexp.MustCompile(`(?m)^== (".*), as code`).FindAllStringSubmatch(dump.String(), -1) {
		units = append(units, match[1])
	}
	return units
}

// generationsOf keeps the units of one function, without its name.
func generationsOf(function string, units []string) (generations []string) {
	for _, unit := range units {
		rest, isWanted := strings.CutPrefix(unit, `"`+function+`"`)
		if isWanted {
			generations = append(generations, strings.TrimLeft(rest, ", "))
		}
	}
	return generations
}

func TestCodeThatRunsLittleIsNotCompiled(t *testing.T) {
	p := compileSource(t, `
		let o = object method twice f x = f (f x) end
		let sum = ref 0
		let () = for i = 1 to 20 do sum := o#twice (fun x -> try x / (i mod 3) with _ -> x + i) !sum done
		let () = List.iter (Printf.printf "%d\n") [!sum; 2]`)
	if units := compiledUnits(t, p, Options{}); units != nil {
		t.Errorf("compiled %q", units)
	}
}

func TestALargerFunctionWaitsLonger(t *testing.T) {
	p := compileSource(t, `
		let large x = if x < 0 then `+strings.Repeat("x * x + ", 500)+`1 else x
		let rec each n = if n > 0 then large n + each (n - 1) else 0
		let () = print_int (each 5000)`)
	units := compiledUnits(t, p, Options{})
	if generationsOf("large", units) != nil || generationsOf("each", units) == nil {
		t.Errorf("compiled %q, want each but not large", units)
	}
}

func TestAProgramWithManyWarmFunctionsCompilesThemSooner(t *testing.T) {
	for count, isCompiled := range map[int]bool{10: false, cachedRecorders + 10: true} {
		functions := strings.Repeat("(fun x -> x * x + 3 * x + x / 7); ", count)
		p := compileSource(t, `
			let warm x = x * x + 3 * x + x / 7 + x * x + 3 * x + x / 7
			let () = List.iter (fun f -> for i = 1 to 20 do ignore (f i) done) [`+functions+`]
			let () = `+strings.Repeat("ignore (warm 1); ", 3*defaultWarmUp/4)+"()")
		if got := generationsOf("warm", compiledUnits(t, p, Options{})); (got != nil) != isCompiled {
			t.Errorf("beside %d functions: compiled %q", count, got)
		}
	}
}

// Until it has code, each partial application of a function exits to Go.
func TestAFunctionThatIsOnlyPartlyAppliedIsCompiled(t *testing.T) {
	p := compileSource(t, `
		let add x y = x + y
		let () = for i = 1 to 5000 do ignore (Sys.opaque_identity (Sys.opaque_identity add i)) done`)
	var dump strings.Builder
	run(t, p, machine.Config{NewEngine: Options{WarmUp: 50, Dump: &dump}.New})
	if !strings.Contains(dump.String(), `== "add"`) {
		t.Error("add was not compiled")
	}
}

// Each class has its own instance of the long method, with a profile of its own.
func TestTheProfilesOfMethodsCountAgainstTheHeapLimit(t *testing.T) {
	source := `
		module type S = sig class c : object method m : int -> int end end
		module Base = struct class c = object method m x = if x < 0 then ` + strings.Repeat("x * x + ", 500) + `1 else x end end
		let rec derive n (module X : S) =
		  for i = 1 to CALLS do ignore ((new X.c)#m i) done;
		  if n > 0 then derive (n - 1) (module struct class c = object inherit X.c end end)
		let () = derive 100 (module Base)`
	for calls, fits := range map[string]bool{"1": true, "50": false} {
		p := compileSource(t, strings.ReplaceAll(source, "CALLS", calls))
		got := run(t, p, machine.Config{Limits: machine.Limits{Heap: 16 << 20}})
		if fits && got.err != nil || !fits && !got.stopped(machine.HeapLimit) {
			t.Errorf("with %s calls of each: got %+v", calls, got)
		}
	}
}

// If evaluation left out a count, the optimised code would take that way for one that never
// runs, and soon be compiled again.
func TestEvaluationGathersTheWholeProfile(t *testing.T) {
	for name, source := range map[string]string{
		"a branch":            `let hot i = if i < 0 then 1 else if i > 0 then 2 else 3`,
		"a switch on numbers": `let hot i = match 4 + i land 1 with 0 | 2 -> 5 | 1 -> 7 | 3 -> 1 | 4 -> 9 | 6 -> 3 | _ -> 0`,
		"a switch on tags": `type t = A | B | C of int | D of int | E of int
			let all = [| B; E 1 |]
			let hot i = match all.(i land 1) with A -> 1 | B -> 2 | C n -> n | D n -> -n | E n -> n + 1`,
		"a handler":             `let hot i = try i / (i - i) with Division_by_zero -> 1`,
		"a loop":                `let hot i = let s = ref 0 in for k = 0 to 1 do s := !s + k done; !s`,
		"a tail call of itself": `let rec hot i = if i land 3 = 0 then i else hot (i + 1)`,
		"a closure":             `let f = ref succ let hot i = !f i + 1`,
		"a send":                `let o = ref (object method m x = x + 1 end) let hot i = !o#m i`,
		"general comparisons":   `let a = ref (Obj.repr 1) let hot i = if !a < Obj.repr i then 1 else 0`,
		"general arrays":        `let a : Obj.t array ref = ref (Obj.magic [| 1. |]) let get a = a.(0) let hot i = ignore (get !a); i`,
		"a class of a functor": `module type S = sig class c : object method m : int end end
			let base = ref (module struct class c = object method m = 1 end end : S)
			let hot i = let module B = (val !base) in (object inherit B.c method n = i end)#m`,
	} {
		t.Run(name, func(t *testing.T) {
			// The calls are not in a loop, which would get hot and inline them.
			p := compileSource(t, source+"\nlet () = "+strings.Repeat("print_int (hot 2 + hot 3); ", 200)+"()")
			got := generationsOf("hot", compiledUnits(t, p, Options{WarmUp: 50}))
			if !slices.Equal(got, []string{"generation 1"}) {
				t.Errorf("compiled %q, want only generation 1", got)
			}
		})
	}
}

func TestAnEvaluatedLoopMovesToOptimisedCodeWithItsHandlers(t *testing.T) {
	const source = `
		let once n =
		  let turns = ref 0 in
		  let inner = try (try while true do incr turns; if !turns = n then raise Exit done; 0 with Not_found -> 1) with Exit -> 2 in
		  if inner = 2 then raise Exit else !turns
		let () = print_int (try once 1000 with Exit -> 7)`
	expectAtEachWarmUp(t, source, "7")
	got := generationsOf("once", compiledUnits(t, compileSource(t, source), Options{WarmUp: 50}))
	if len(got) != 1 || !strings.HasPrefix(got[0], "from") || !strings.HasSuffix(got[0], "generation 1") {
		t.Errorf("compiled %q, want one optimised continuation", got)
	}
}

// afterAHotLoop has a long function that starts with a hot loop. A short loop, a hot one and a
// raise come later, all under two handlers.
func afterAHotLoop(calls string) string {
	long := strings.Repeat("s := !s * 3 land 0xffff + List.length kept; ", 100)
	return `
		let once n =
		  let kept = [n; n] and s = ref 0 in
		  try (try
		    for i = 1 to 300 do s := !s + i done; ` + long + `
		    for i = 1 to 3 do s := !s + i done; ` + long + `
		    for i = 1 to 300 do s := !s + i done; ` + long + `
		    Gc.minor (); if n land 1 = 0 then raise Exit else raise Not_found
		  with Exit -> !s + List.hd kept) with Not_found -> - !s
		let () = ` + calls
}

func TestTheCodeAfterAHotLoopIsEvaluatedAgain(t *testing.T) {
	got := generationsOf("once", compiledUnits(t, compileSource(t, afterAHotLoop("print_int (once 1)")), Options{WarmUp: 50}))
	isPlain := func(unit string) bool { return strings.HasSuffix(unit, "generation 0") }
	if len(got) != 2 || slices.ContainsFunc(got, isPlain) {
		t.Errorf("compiled %q, want an optimised continuation for each hot loop", got)
	}
	sameWhenHot(t, afterAHotLoop("print_int (once 2)"))
	sameWhenHot(t, afterAHotLoop("for n = 1 to 30 do print_int (once n) done"))
}

// Here the handler comes before the loop that it covers, so no continuation could reach it.
func TestALoopThatCannotMoveIsCompiledAtOnce(t *testing.T) {
	f := &code.Function{Name: "f", Arity: 1, Class: code.None, Debug: code.FunctionDebug{File: code.None}, Code: []code.Instr{
		{Op: code.Int, A: 500}, {Op: code.Try, A: 3}, {Op: code.Jump, A: 4},
		{Op: code.Return},
		{Op: code.Local, A: 1}, {Op: code.Int, A: 1}, {Op: code.Div}, {Op: code.Pop, A: 1},
		{Op: code.Int, A: -1}, {Op: code.Local, A: 1}, {Op: code.Add}, {Op: code.SetLocal, A: 1}, {Op: code.Loop, A: 4},
	}}
	got := generationsOf("f", compiledUnits(t, programOf(t, f), Options{WarmUp: 50}))
	if !slices.Equal(got, []string{"generation 0"}) {
		t.Errorf("compiled %q, want plain code", got)
	}
}

func TestAFunctionWithVeryManyHandlersIsCompiledAtOnce(t *testing.T) {
	f := &code.Function{Name: "f", Arity: 1, Class: code.None, Debug: code.FunctionDebug{File: code.None}}
	for range mostTries + 1 {
		handler := int32(len(f.Code)) + 3
		f.Code = append(f.Code, code.Instr{Op: code.Try, A: handler}, code.Instr{Op: code.EndTry}, code.Instr{Op: code.Int},
			code.Instr{Op: code.Pop, A: 1})
	}
	f.Code = append(f.Code, code.Instr{Op: code.Int}, code.Instr{Op: code.Return})
	m := openBytecode(t, f)
	if err := m.Run(); err != nil || !m.Engine.(*engine).hasCode(m.Tables.InstanceFor(0, nil)) {
		t.Errorf("got the error %v, or f has no code", err)
	}
}

// The handlers that never run make each evaluated frame take 3 KB.
func TestADeepRecursionIsCompiledBeforeItFillsTheStack(t *testing.T) {
	p := compileSource(t, `
		let rec depth n =
			if n < 0 then (`+strings.Repeat("(try print_int n with Exit -> ()); ", 100)+`0)
			else if n = 0 then 0 else 1 + depth (n - 1)
		let () = print_int (depth 10_000)`)
	got := run(t, p, machine.Config{Limits: machine.Limits{Stack: 2 << 20}})
	if got != (outcome{output: "10000"}) {
		t.Errorf("got %+v", got)
	}
}
