package tmc_test

import (
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

// run compiles a program, runs it on both engines with a small stack, and returns what it printed,
// or else its error, after its warnings.
func run(t *testing.T, edition, text string) string {
	t.Helper()
	var warnings string
	options := compiler.Options{OCaml: edition, Warn: func(d *compiler.Diagnostic) { warnings += d.Message }}
	program, err := compiler.CompileString("test.ml", text, options)
	if err != nil {
		return err.Error()
	}
	var results []string
	for _, engine := range []vm.Engine{vm.Auto, vm.Interp} {
		var output strings.Builder
		m, err := vm.New(program, vm.Config{Engine: engine, Stdout: &output, MaxStack: 256 << 10})
		if err != nil {
			t.Fatal(err)
		}
		if err := m.Run(t.Context()); err != nil {
			output.WriteString(err.Error())
		}
		if err := m.Close(); err != nil {
			t.Fatal(err)
		}
		results = append(results, output.String())
	}
	if results[0] != results[1] {
		t.Errorf("the engines differ: %q", results)
	}
	return warnings + results[0]
}

const printLength = "\nlet () = print_int (List.length (make 200_000))"

func TestConstantStack(t *testing.T) {
	for name, text := range map[string]string{
		"top-level": `let[@tail_mod_cons] rec make n = if n = 0 then [] else n + 1 :: make (n - 1)`,
		"local":     `let make total = let[@tail_mod_cons] rec go n = if n = total then [] else n :: go (n + 1) in go 0`,
		"nested": `let[@tail_mod_cons] rec make n =
		             let[@tail_mod_cons] inner m = m :: make (m - 1) in if n = 0 then [] else inner n`,
		"handler": `let[@tail_mod_cons] rec make n = try if n > 0 then raise Exit; [] with Exit -> n :: make (n - 1)`,
		"other tail calls": `let[@tail_mod_cons] rec make n = if n < 0 then n :: make 0 else plain n
		                     and plain n = if n = 0 then List.init 200_000 Fun.id else make (n - 1)`,
	} {
		for _, edition := range []string{"4.13", "5.3"} {
			if got := run(t, edition, text+printLength); !strings.HasSuffix(got, "200000") {
				t.Errorf("%s, in %s: %s", name, edition, got)
			}
		}
	}
}

func TestWhereItMustNotApply(t *testing.T) {
	for name, text := range map[string]string{
		"unmarked": `let rec make n = if n = 0 then [] else n :: make (n - 1)`,
		"refused":  `let[@tail_mod_cons] rec make n = if n = 0 then [] else n :: (make [@tailcall false]) (n - 1)`,
		"in a try": `let[@tail_mod_cons] rec make n = if n = 0 then [] else try n :: make (n - 1) with Exit -> []`,
	} {
		if got := run(t, "5.3", text+printLength); !strings.Contains(got, "Stack_overflow") && !strings.Contains(got, "Stack overflow") {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestTheOlderEditionKeepsItsOrder(t *testing.T) {
	const text = `let[@tail_mod_cons] rec each = function [] -> [] | n :: rest -> print_int n :: each rest
	              let _ = each [ 1; 2; 3 ]`
	if got := run(t, "4.13", text); !strings.HasSuffix(got, "321") || !strings.Contains(got, "still uses the stack") {
		t.Errorf("in 4.13: %s", got)
	}
	if got := run(t, "5.3", text); got != "123" {
		t.Errorf("in 5.3: %s", got)
	}
}

func TestAmbiguousCalls(t *testing.T) {
	const text = `type t = Leaf | Node of t * t
	              let[@tail_mod_cons] rec copy = function Leaf -> Leaf | Node (l, r) -> Node (copy l, copy r)
	              let () = print_string (if copy (Node (Leaf, Leaf)) = Node (Leaf, Leaf) then "same" else "other")`
	if got := run(t, "5.3", text); !strings.Contains(got, "line 2") || !strings.Contains(got, "only one argument") {
		t.Errorf("in 5.3: %s", got)
	}
	if got := run(t, "4.13", text); !strings.HasSuffix(got, "same") {
		t.Errorf("in 4.13: %s", got)
	}
}
