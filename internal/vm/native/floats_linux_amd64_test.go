package native

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// floatExpressions are of the floats x and y.
func floatExpressions() []string {
	all := []string{
		"x ** y", "x ** 2.", "x ** 3.", "x ** 0.5", "2. ** x", "(-2.) ** x", "0. ** x", "nan ** x", "x ** nan", "1e-320 ** x",
		"atan2 x y", "atan2 x (-1.)", "atan2 0. x", "hypot x y", "hypot x x", "rem x y", "rem x 0.1", "rem 7. x", "next_after x y", "succ x",
		"copy_sign x y", "copy_sign 1. x", "copy_sign x x", "copy_sign x (-0.)", "-. x", "abs x", "min x y", "max x y",
		"fma x y x", "fma x x x", "fma x 3. y", "fma 3. x 5.", "fma x y 1. +. x", "fma x y y +. x +. y", "fma 0. infinity x", "fma 2. 3. 4. +. x",
		"fst (modf x)", "snd (modf x)", "fst (frexp x)", "float (snd (frexp x))", "fst (frexp 48.) +. x",
		"ldexp x 3", "ldexp x (-1022)", "ldexp x (-1023)", "ldexp x 1023", "ldexp x 1024", "ldexp x (to_int y)",
		"float (Obj.magic (classify_float x))", "float (Obj.magic (classify_float 0.)) +. x", "float (Bool.to_int (sign_bit x))",
		"Int32.(to_float (of_float x))", "Int64.(to_float (of_float x))", "Nativeint.(to_float (of_float x))",
		"Int32.(float_of_bits (bits_of_float x))", "Int64.(float_of_bits (bits_of_float x))",
		// Only the first three divisors have exact inverses.
		"x /. 4.", "x /. -0.125", "x /. 0x1p1023", "x /. 0x1p-1024", "x /. 3.", "x /. 0.", "x /. infinity",
		"float (to_int x) /. 3.", "float (to_int x) /. -128.3", "float (to_int x) /. 0x1.fffffffffffffp0", "float (to_int x) /. 0.",
		"float (to_int x) /. 1e-310", "float (to_int x) /. 1e-300", "float (to_int x) /. 1.7e308", "float (to_int x) /. infinity",
		"x +. (1. -. 3.) *. sqrt 2. /. 7.", "x *. 0. +. 0. /. 0.", "nan +. (-. nan)", "(-. nan) *. nan", "sin 1. *. x", "log (-1.) +. x",
		// The result of one call must not be taken for another.
		"sin x +. 2. *. sin x", "sin x +. 2. *. sin y", "sin x +. 2. *. cos x", "atan2 x y +. 2. *. atan2 x x",
		"(if x < y then exp x else 1.) +. exp x",
	}
	for name := range strings.FieldsSeq(`cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan
		sinh cosh tanh asinh acosh atanh erf erfc floor ceil trunc round`) {
		all = append(all, name+" x")
	}
	return all
}

// floatDriver hashes a function's results on ordinary arguments, and then on special ones.
const floatDriver = `open Float
let special = List.concat_map (fun x -> [x; -. x]) [0.; 0.5; 0.49999999999999994; 1.; 2.; 2.5; 3.; pi; pi /. 2.; 26.; 700.; 740.; 1e3; 1e-5; 1e-200;
  2147483647.5; 2147483648.; 2147483649.; 0x1p52; 0x1p63; 1e22; 1e200; max_float; min_float; 5e-324; infinity; nan; Int64.float_of_bits 0x7ff8000000000123L]
let random = Random.State.make [| 1 |]
let draw i = (Random.State.float random 2. -. 1.) *. List.nth [1.; 4.; 40.; 900.; 1e9; 1e-4] (i mod 6)
let points = List.init 1500 (fun i -> (draw i, draw (i / 6))) @ List.concat_map (fun x -> List.map (fun y -> (x, y)) special) special
let rec hash f h = function
  | [] -> h
  | (x, y) :: rest -> hash f Int64.(add (mul (logxor h (shift_right_logical h 29)) 1000003L) (bits_of_float (f x y))) rest
let show name f = Printf.printf "%s: %Lx\n" name (hash f 0L points)
`

func TestFloatsAreTheSameBitsAsInTheInterpreter(t *testing.T) {
	source := floatDriver
	for _, e := range floatExpressions() {
		source += fmt.Sprintf("let () = show %q (fun x y -> %s)\n", e, e)
	}
	p := compileSource(t, source)
	want := interpret(t, p, machine.Limits{})
	wantLines := strings.Split(want.output, "\n")
	for _, options := range []Options{{WarmUp: 1}, {WarmUp: 200}, {WarmUp: 200, Baseline: true}} {
		got := run(t, p, machine.Config{NewEngine: options.New})
		if got.err != nil || want.err != nil {
			t.Fatal(got.err, want.err)
		}
		for i, line := range strings.Split(got.output, "\n") {
			if line != wantLines[i] {
				t.Errorf("%+v gives %s, want %s", options, line, wantLines[i])
			}
		}
	}
}

func TestFloatPrimitivesStayInGeneratedCode(t *testing.T) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		t.Skip("the processor has no FMA")
	}
	leaves := regexp.MustCompile(`\b(math|primitive|runtime|call|alloc|box)\b`)
	for _, e := range []string{
		"sin x +. cos x +. tan x +. asin x +. acos x +. atan2 x 3.", "exp x +. log x +. x ** x +. tanh x +. erf x +. hypot x 1.",
		"floor x +. ceil x +. round x +. rem x 0.3 +. fma x x x +. copy_sign 1. x",
		"fst (modf x) +. fst (frexp x) +. ldexp x i +. (if classify_float x = FP_nan || sign_bit x then 1. else 2.)",
	} {
		code := likelyCode(t, "open Float let hot i = let x = 1. /. float (i + 2) in to_int ("+e+")\nlet work = hot\n"+callWork, "hot")
		if found := leaves.FindString(code); found != "" {
			t.Errorf("%s has a %s:\n%s", e, found, code)
		}
	}
}

const callWork = "let () = let s = ref 0 in for i = 0 to 300 do s := !s + Sys.opaque_identity work i done; print_int !s"

// dumpOf returns all the graphs that a run makes.
func dumpOf(t *testing.T, options Options, source string) string {
	var dump strings.Builder
	options.Dump = &dump
	if got := run(t, compileSource(t, source), machine.Config{NewEngine: options.New}); got.err != nil {
		t.Fatal(got.err)
	}
	return dump.String()
}

func TestBaselineCodeHasNoNewerOperations(t *testing.T) {
	source := "open Float let work i = let x = float i in to_int (x /. 3. +. floor x +. sin x +. fma x x x +. snd (modf x))\n" + callWork
	dump := dumpOf(t, Options{WarmUp: 50, Baseline: true}, source)
	if strings.Contains(dump, "float_round") || strings.Contains(dump, "float_mul_add") || !strings.Contains(dump, "math") {
		t.Errorf("the functions are not left to Go:\n%s", dump)
	}
}

func TestFormulasDoNotSwellAFunctionWithoutBound(t *testing.T) {
	const calls = 400
	source := "let work i = let x = float i in\n" + strings.Repeat("let x = sin x in\n", calls) + "truncate x\n" + callWork
	for graph := range strings.SplitSeq(dumpOf(t, Options{WarmUp: 50}, source), "\n== ") {
		if tables := strings.Count(graph, "table_entry"); tables >= 4*calls {
			t.Fatalf("every call is expanded: a graph reads %d entries of tables", tables)
		}
	}
}
