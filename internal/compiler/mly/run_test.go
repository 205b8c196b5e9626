package mly_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// run returns what a program prints, which must be the same on each engine. Its units are Early,
// the grammar G, and Main.
func run(t *testing.T, early, grammar, main string, settings plan.Grammar) string {
	t.Helper()
	folder := t.TempDir()
	group := &plan.Group{Silent: true}
	for _, u := range [][3]string{{"Early", "early.ml", early}, {"G", "g.mly", grammar}, {"Main", "main.ml", main}} {
		path := filepath.Join(folder, u[1])
		if err := os.WriteFile(path, []byte(u[2]), 0o666); err != nil {
			t.Fatal(err)
		}
		group.Units = append(group.Units, &plan.Unit{Name: u[0], Implementation: path})
	}
	group.Units[1].Grammar = settings
	result, err := driver.CompileTarget(plan.Target{Group: group, Main: "Main"}, driver.Options{Files: driver.Disk{}, Edition: source.OCaml413})
	if err != nil {
		t.Fatal(err)
	}
	var outputs []string
	for _, engine := range enginetest.All() {
		output, err := engine.Run(result.Program, machine.Config{})
		if err != nil {
			t.Fatal(err)
		}
		outputs = append(outputs, output)
		if output != outputs[0] {
			t.Errorf("one engine prints %q, and another %q", outputs[0], output)
		}
	}
	return outputs[0]
}

const (
	// noting gives actions a way to print, which ends a parser that loops.
	noting = `let count = ref 0 let note text = incr count; if !count > 5000 then raise Exit; print_string text`
	tokens = "%{ open Early %} %token A B C END %start main %type <unit> main "
	// reporting prints how a parse of the list named input ends.
	reporting = `
let lexer () =
  let rest = Queue.of_seq (List.to_seq input) in
  fun (b : Lexing.lexbuf) ->
    b.lex_start_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 1 };
    b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 10 };
    Queue.pop rest
let report parse =
  Early.count := 0;
  print_string (match parse (lexer ()) (Lexing.from_string "") with
    | () -> " accepted" | exception Exit -> " loops" | exception Queue.Empty -> " reads on" | exception _ -> " refused")
let () = report G.main
`
	reportingStepwise = `
let () = print_char '\n'; report G.(MenhirInterpreter.(fun lexer b ->
  loop ~strategy (lexer_lexbuf_to_supplier lexer b) (Incremental.main b.lex_curr_p)))
`
)

func TestParsersEnd(t *testing.T) {
	const (
		hidden     = `%left B %left A %% main: p END {()} | C END {()}; p: o p A {()} | B {()}; o: %prec A {note "o"};`
		unwinding  = `%% main: e {()}; e: A e error {note "e"} | B {()};`
		afterError = `%left C %nonassoc error %% main: A o p {()} | A B {()} | error END {note "e"}; o: {note "o"};
			p: n error {()} | error {()} | C {()}; n: %prec error {()};`
	)
	for _, c := range []struct{ name, mode, grammar, input, want string }{
		{"recovery passes a default reduction", "Legacy", `%% main: A o B {()}; o: {note "o"};`, "A; C", "o refused"},
		{"and goes on below it", "Legacy", `%% main: A o B {()} | error END {note "e"}; o: {note "o"};`, "A; C; END", "oe accepted"},
		{"recovery pops what it reduces", "Legacy", afterError, "A; A; END", "e accepted"},
		{"without recovery, that is reduced", "Simplified", afterError, "A; A; END", "o refused"},
		{"recovery reduces, then shifts", "Legacy", `%% main: A o error END {note "e"} | A B B {()}; o: {note "o"};`, "A; B; C; END", "oe accepted"},
		{"error is shifted again and again", "Simplified", `%% main: l END {()}; l: {()} | l error {note ""};`, "A", " refused"},
		{"but may unwind a deep stack", "Simplified", unwinding, strings.Repeat("A; ", 50) + "B; C", strings.Repeat("e", 50) + " accepted"},
		{"a token is shifted only once", "Legacy", `%nonassoc A %% main: e {()}; e: B {()} | e A {note "a"} | e A A {()};`, "B; A; C", "a refused"},
		{"empty symbols pile up", "yacc", hidden, "B; END", "o refused"},
		{"in Menhir's parser too", "Legacy", hidden, "B; END", "o refused"},
		{"but not on another token", "yacc", hidden, "C; END", " accepted"},
		{"they pile up by default", "yacc", `%left B %left A %% main: p END {()}; p: o p A {()} | B {()}; o: %prec A {note "o"};`, "C", "o refused"},
		{"a list takes empty items", "yacc", `%left END %left A %% main: l END {()} | l B {()}; l: {()} | l o {note "l"}; o: %prec A {()};`, "END", " refused"},
		{"but not before another token", "yacc", `%left END %left A %% main: l END {()} | l B {()}; l: {()} | l o {note "l"}; o: %prec A {()};`, "B", " accepted"},
	} {
		t.Run(c.name, func(t *testing.T) {
			settings := plan.Grammar{Tool: plan.Ocamlyacc}
			main := "let input = G.[" + c.input + "]" + reporting
			want := c.want
			if c.mode != "yacc" {
				settings = plan.Grammar{Tool: plan.Menhir, Flags: []string{"--table", "--strategy", strings.ToLower(c.mode)}}
				main += "let strategy = `" + c.mode + reportingStepwise
				want += "\n" + c.want
			}
			if got := run(t, noting, tokens+c.grammar, main, settings); got != want {
				t.Errorf("got %.200q, want %q", got, want)
			}
		})
	}
}

// The grammar does not name Parsing's functions, so it also has a form that keeps no positions.
// Each of them must turn that form off, wherever it is used.
func TestPositionsAreKeptForAnotherUnit(t *testing.T) {
	const grammar = tokens + `%% main: C l END {()}; l: {()} | l A B { !hook () };`
	main := "let input = G.(C :: List.concat (List.init 3000 (fun _ -> [A; B])) @ [END])"
	for ask, want := range map[string]string{
		"Parsing.rhs_start 3":                             "60001",
		"(Parsing.rhs_end_pos 2).pos_cnum":                "60000",
		"Parsing.symbol_start ()":                         "10",
		"let module P = Parsing in P.symbol_end ()":       "60010",
		"!last + 1 (* the only one that does not ask *) ": "3000",
	} {
		t.Run(ask, func(t *testing.T) {
			asking := " let last = ref 0 let () = Early.hook := fun () -> last := " + ask
			got := run(t, noting+" let hook = ref (fun () -> ())", grammar, main+asking+reporting+"let () = print_int !last", plan.Grammar{Tool: plan.Ocamlyacc})
			if got != " accepted"+want {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

// In each grammar, an action needs something of a symbol that its own action does not read.
func TestCellsKeepWhatIsNeeded(t *testing.T) {
	for _, c := range []struct{ name, grammar, input, want string }{
		{"start and stop", `main: C x = p END { show $loc(x) } p: q q { () } q: A B { () }`, "C; A; B; A; B; END", "11-50"},
		{"stop below an action", `main: A B o END { () } o: { show $loc }`, "A; B; END", "20-20"},
		{"stop below a symbol", `main: A B x = o END { show $loc(x) } o: { () }`, "A; B; END", "20-20"},
		{"origin", `main: A p A { () } | B p B { show (Lexing.dummy_pos, $endpos) } p: q C { () } q: C C { () }`, "B; C; C; C; B", "-1-50"},
		{"inlined and empty", `main: C x = i END { show $loc(x) } %inline i: ioption(A) B { () }`, "C; B; END", "11-20"},
	} {
		t.Run(c.name, func(t *testing.T) {
			const showing = ` let last = ref "" let show (a, b) = last := Printf.sprintf "%d-%d" a.Lexing.pos_cnum b.Lexing.pos_cnum`
			const hot = `let () = for _ = 1 to 3000 do G.main (lexer ()) (Lexing.from_string "") done; print_string !Early.last`
			got := run(t, noting+showing, tokens+"%% "+c.grammar, "let input = G.["+c.input+"]"+reporting+hot, plan.Grammar{Tool: plan.Menhir})
			if got != " accepted"+c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
