package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
)

// This file measures what is large: a program of many functions, and a heap.

const (
	manyFunctions = 3000
	pauseSource   = "bench/collector/pause.ml"
)

// addLarge times a program of many functions, when each runs once and when each runs often.
func (r *report) addLarge(w *workshop) error {
	const samplesPerRun = 10
	if !installed(ocamlopt) || !installed("ocamlc") {
		return nil
	}
	ours, optimised, err := w.buildBesideOcamlopt(functionProgram(manyFunctions))
	if err != nil {
		return err
	}
	if _, err := w.execute([]string{"ocamlc", "-o", "program.byte", "program.ml"}); err != nil {
		return err
	}
	want, err := w.execute(append(optimised, "3000"))
	if err != nil {
		return err
	}
	if _, err := w.check(append(ours, "3000"), want.output); err != nil {
		return err
	}
	err = r.compare(w, r.runs*samplesPerRun, "call 3,000 functions once", append(ours, "1"),
		peer{name: "`ocamlrun`", command: []string{ocamlrun, "program.byte", "1"}})
	if err != nil {
		return err
	}
	return r.compare(w, r.runs, "call them 3,000 times", append(ours, "3000"),
		peer{name: "`ocamlopt`", command: append(optimised, "3000")})
}

// functionProgram has small functions of a few kinds, and calls each as often as its argument says.
func functionProgram(functions int) string {
	const perGroup = 50
	bodies := []string{
		"match List.assoc_opt 4 (List.map (fun y -> (y, y * $a + x)) [ $b; 4; x land 7 ]) with Some v -> v | None -> $b",
		"match x land 3 with 0 -> List.fold_left (fun s y -> s + y * $a) x [ x; $b ] | 1 -> x lxor $b" +
			" | _ -> x + String.length (string_of_int (x + $a))",
		"match Option.bind (if x mod 5 = 0 then None else Some (x + $a)) (fun y -> if y > $b then Some (y / 2) else None)" +
			" with Some y -> y + $b | None -> x + $a",
		"let o = object method v = x + $a method twice f = f (f x) end in o#twice (fun y -> y + o#v) + $b",
		"try if x mod $a = 0 then raise Exit else Array.fold_left ( + ) x [| $a; $b; x land 15 |] with Exit -> $b",
	}
	var text strings.Builder
	for i := range functions {
		constants := strings.NewReplacer("$a", strconv.Itoa(2+i%97), "$b", strconv.Itoa(2+i%89))
		fmt.Fprintf(&text, "let f%d x = %s\n", i, constants.Replace(bodies[i%len(bodies)]))
	}
	text.WriteString("let groups = [|\n")
	for first := 0; first < functions; first += perGroup {
		text.WriteString("  (fun x ->")
		for i := first; i < min(first+perGroup, functions); i++ {
			fmt.Fprintf(&text, " let x = f%d x land 0xffff in", i)
		}
		text.WriteString(" x);\n")
	}
	text.WriteString(`|]
let () =
  let sum = ref 0 in
  for i = 1 to int_of_string Sys.argv.(1) do sum := !sum + Array.fold_left (fun x g -> g x) i groups done;
  print_int !sum
`)
	return text.String()
}

// addPause finds the collector's longest stop, which the program measures itself.
func (r *report) addPause(w *workshop) error {
	if !installed(ocamlopt) {
		return nil
	}
	source, err := os.ReadFile(pauseSource)
	if err != nil {
		return err
	}
	ours, theirs, err := w.buildBesideOcamlopt(string(source))
	if err != nil {
		return err
	}
	var pauses [2][]float64
	for range r.runs {
		for i, command := range [][]string{ours, theirs} {
			o, err := w.execute(command)
			if err != nil {
				return err
			}
			seconds, err := strconv.ParseFloat(string(o.output), 64)
			if err != nil {
				return err
			}
			pauses[i] = append(pauses[i], seconds)
		}
	}
	r.comparisons = append(r.comparisons, comparison{
		job:     "the collector's longest pause, with 500 MB live",
		seconds: median(pauses[0]),
		peers:   []peer{{name: "`ocamlopt`", seconds: median(pauses[1])}},
	})
	return nil
}
