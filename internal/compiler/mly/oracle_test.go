package mly_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var (
	grammarCount = flag.Int("grammars", 8, "random grammars to compare with Menhir")
	firstSeed    = flag.Int("seed", 1, "seed of the first of them")
)

// A maker writes a random grammar whose actions print their names and positions.
type maker struct {
	*rand.Rand
	usesError  bool
	actions    int
	placeShare int // how many actions in four print positions
}

func (m *maker) pick(choices ...string) string { return choices[m.IntN(len(choices))] }

func (m *maker) token() string { return m.pick("A", "B", "C", "D", "E") }

func (m *maker) symbol(mayBeInline bool) string {
	switch n := m.IntN(20); {
	case n < 10:
		return m.token()
	case n < 16:
		return m.pick("p", "q", "r")
	case n < 18 && mayBeInline:
		return "i"
	}
	item := m.pick("A", "B", "p", "q")
	return fmt.Sprintf(m.pick("%s?", "%s*", "%s+", "ioption(%s)", "separated_list(C, %s)", "preceded(D, %s)"), item)
}

func (m *maker) production(mayBeInline bool) string {
	var symbols []string
	for range m.IntN(4) {
		symbols = append(symbols, m.symbol(mayBeInline))
	}
	if m.usesError && m.IntN(5) == 0 {
		symbols = append(symbols, "error", m.pick("", "", m.token()))
	}
	places := "$loc; $sloc"
	if len(symbols) > 0 {
		symbols[0] = "x = " + symbols[0]
		places += "; $loc(x)"
	}
	if m.IntN(4) >= m.placeShare {
		places = ""
	}
	if mayBeInline && !strings.Contains(strings.Join(symbols, " "), "i") && m.IntN(6) == 0 {
		symbols = append(symbols, "%prec "+m.pick("A", "B", "C"))
	}
	m.actions++
	return fmt.Sprintf("  | %s { Log.action %d [%s] }\n", strings.Join(symbols, " "), m.actions, places)
}

func (m *maker) grammar() string {
	text := "%token A B C D E END\n%start <unit> main\n"
	for _, i := range m.Perm(3) {
		text += fmt.Sprintf("%s %c\n", m.pick("%left", "%right", "%nonassoc"), "ABC"[i])
	}
	text += m.pick("", "", "%on_error_reduce p\n", "%on_error_reduce p q\n%on_error_reduce r\n")
	text += "%%\nmain: p " + m.pick("END", "END", "END", "q END", "E", "") + " { Log.action 0 [" + m.pick("", "$loc") + "] }\n"
	for _, name := range []string{"p", "q", "r", "%inline i"} {
		m.actions++
		text += fmt.Sprintf("%s:\n  | %s %s { Log.action %d [] }\n", name, m.token(), m.pick("", m.token()), m.actions)
		for range 1 + m.IntN(3) {
			text += m.production(len(name) == 1)
		}
	}
	return text
}

// logModule parses sentences that grow a token at a time, from those that the parser did not refuse.
const logModule = `
let events = ref 0
let event text = incr events; if !events > 100 then raise Exit; print_string text
let action n places =
  let show (a, b) = Printf.sprintf " %d-%d" a.Lexing.pos_cnum b.Lexing.pos_cnum in
  event (Printf.sprintf "[%d%s]" n (String.concat "" (List.map show places)))
exception Hungry
let explore name main error tokens =
  let pending = Queue.of_seq (List.to_seq [ [] ]) and tried = ref 0 in
  while !tried < 400 && not (Queue.is_empty pending) do
    let sentence = Queue.pop pending in
    let rest = ref sentence in
    let next (b : Lexing.lexbuf) =
      event ".";
      match !rest with
      | [] -> raise Hungry
      | i :: others ->
        rest := others;
        b.lex_start_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 1 };
        b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_curr_p.pos_cnum + 10 };
        tokens.(i)
    in
    incr tried;
    events := 0;
    Printf.printf "%s %s: " name (String.concat "" (List.map (fun i -> String.sub "ABCDE$" i 1) sentence));
    print_endline (match main next (Lexing.from_string "") with
      | () -> "accepted"
      | exception Hungry -> Array.iteri (fun i _ -> Queue.push (sentence @ [ i ]) pending) tokens; "more"
      | exception Exit -> "loops"
      | exception e when e = error -> "refused")
  done
`

// stepwise also parses with the incremental API, and prints each checkpoint.
const stepwise = `
let () =
  let open %s in
  let open MenhirInterpreter in
  let note kind env = Log.event (Printf.sprintf "<%%s%%d>" kind (current_state_number env)) in
  let rec run supplier checkpoint =
    match checkpoint with
    | InputNeeded env -> note "i" env; run supplier (offer checkpoint (supplier ()))
    | Shifting (_, env, _) -> note "s" env; run supplier (resume checkpoint)
    | AboutToReduce (env, _) -> note "r" env; run supplier (resume checkpoint)
    | HandlingError env -> note "e" env; run supplier (resume checkpoint)
    | Accepted value -> value
    | Rejected -> raise Error
  in
  let main lexer lexbuf = run (lexer_lexbuf_to_supplier lexer lexbuf) (Incremental.main lexbuf.Lexing.lex_curr_p) in
  Log.explore %[1]q main Error [| A; B; C; D; E; END |]
`

// TestBesideMenhir compares each token read, each action and each position with those of Menhir's
// own parsers. They are those of --table, since the default back end of version 20220210
// sometimes mixes positions up. omlvm has that flag only where the grammar uses the token error.
// About one grammar in a hundred, full of conflicts, differs in what it reduces before an error,
// since the order in which states are merged is not quite the same.
func TestBesideMenhir(t *testing.T) {
	if exec.Command("ocamlfind", "query", "menhirLib").Run() != nil {
		t.Skip("Menhir is not installed")
	}
	folder := t.TempDir()
	command := func(words ...string) ([]byte, error) {
		cmd := exec.Command(words[0], words[1:]...)
		cmd.Dir = folder
		return cmd.CombinedOutput()
	}
	group := &plan.Group{Silent: true}
	add := func(name, file, text string, grammar plan.Grammar) {
		path := filepath.Join(folder, file)
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		group.Units = append(group.Units, &plan.Unit{Name: name, Implementation: path, Grammar: grammar})
	}
	add("Log", "log.ml", logModule, plan.Grammar{})
	if output, err := command("ocamlc", "-c", "log.ml"); err != nil {
		t.Skipf("OCaml does not run: %s", output)
	}
	build := []string{"ocamlfind", "ocamlc", "-w", "-a", "-package", "menhirLib", "-linkpkg", "log.cmo"}
	var main strings.Builder
	grammars := map[string]string{}
	for seed := *firstSeed; len(grammars) < *grammarCount; seed++ {
		m := &maker{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), usesError: seed%3 == 0, placeShare: 1 + seed%4}
		name, file, text := fmt.Sprintf("G%d", seed), fmt.Sprintf("g%d.ml", seed), m.grammar()
		var flags []string
		if m.usesError {
			flags = []string{"--table"}
		}
		add(name, file+"y", text, plan.Grammar{Tool: plan.Menhir, Flags: flags})
		output, err := command("menhir", "--table", file+"y")
		if err != nil && seed > *firstSeed+20*(1+len(grammars)) {
			t.Fatalf("Menhir refuses too many: %v: %s", err, output)
		} else if err != nil {
			continue // such as a grammar with a cycle
		}
		grammars[name] = text
		build = append(build, file+"i", file)
		fmt.Fprintf(&main, "let () = %s.(Log.explore %[1]q main Error [| A; B; C; D; E; END |])\n", name)
		if m.usesError {
			fmt.Fprintf(&main, stepwise, name)
		}
	}
	add("Main", "main.ml", main.String(), plan.Grammar{})
	if output, err := command(append(build, "main.ml", "-o", "main.byte")...); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	want, err := command("ocamlrun", "main.byte")
	if err != nil {
		t.Fatalf("%v: %s", err, want[max(0, len(want)-500):])
	}
	result, err := driver.CompileTarget(plan.Target{Group: group, Main: "Main"}, driver.Options{Files: driver.Disk{}, Edition: source.OCaml413})
	if err != nil {
		t.Fatal(err)
	}
	got, err := enginetest.Interp().Run(result.Program, machine.Config{})
	if err != nil {
		t.Fatal(err)
	}
	ours, theirs := linesByGrammar(got), linesByGrammar(string(want))
	for name, text := range grammars {
		if len(theirs[name]) == 0 || len(ours[name]) == 0 {
			t.Fatalf("%s has not run", name)
		}
		for i, line := range theirs[name] {
			if ours[name][i] == line {
				continue
			}
			onlyMenhirLoops := strings.HasSuffix(line, "loops") && !strings.HasSuffix(ours[name][i], "loops")
			if !onlyMenhirLoops {
				t.Errorf("%s\nMenhir: %s\nomlvm:  %s", text, line, ours[name][i])
			}
			break // the sentences that follow may differ
		}
	}
}

func linesByGrammar(output string) map[string][]string {
	lines := map[string][]string{}
	for line := range strings.Lines(output) {
		name, _, _ := strings.Cut(line, " ")
		lines[name] = append(lines[name], strings.TrimSpace(line))
	}
	return lines
}
