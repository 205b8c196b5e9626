package toplevel

import (
	"regexp"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// failsAndGoesOn checks the answer to a phrase, and that the session outlives it.
func failsAndGoesOn(t *testing.T, s *Session, out *strings.Builder, phrase, pattern string) {
	t.Helper()
	out.Reset()
	s.consume(phrase+"\n6 * 7;;", false)
	if !regexp.MustCompile(`^Error: The phrase was stopped: ` + pattern + `- : int = 42\n$`).MatchString(out.String()) {
		t.Errorf("%s gave\n%s", phrase, out)
	}
}

func TestOurBugIsAnInternalError(t *testing.T) {
	withBug := func(name string) (machine.Primitive, bool) {
		if name == "bug" {
			return machine.Primitive{Arity: 1, Call: func(_ *machine.Machine, a machine.Args) heap.Value { return a.At(1) }}, true
		}
		return prim.Lookup(name)
	}
	for _, engine := range enginetest.All() {
		out := &strings.Builder{}
		s, err := New(Config{Out: out, Machine: machine.Config{NewEngine: engine.New, Primitives: withBug}})
		if err != nil {
			t.Fatal(err)
		}
		s.consume(`external bug : unit -> int = "bug" let f () = 1 + bug ();;`, false)
		failsAndGoesOn(t, s, out, "f ();;",
			`internal error in omlvm: runtime error: index out of range.*\n +at machine.Args.At \(machine.go:\d+\)\n( +at .*\n)+ +while running f .*\n( +while .*\n)*`)
		s.Close()
	}
}

func TestMisuseOfObjIsTheProgramsFault(t *testing.T) {
	const fault = `the program used a value at the wrong type, through Obj.*\n`
	eachEngine(t, func(t *testing.T, s *Session, out *strings.Builder) {
		s.consume(`let apply (f : int -> int) = 1 + f 2
			let endless () : string =
			  let header = Bytes.make 8 '\255' in
			  Bytes.set_uint16_le header 0 Obj.string_tag;
			  Obj.magic ((Obj.magic header : int) + 4);;`, false)
		failsAndGoesOn(t, s, out, "apply (Obj.magic 1);;", fault+` +while running apply .*\n( +while .*\n)*`)
		// These two stop the printer, and not the phrase.
		failsAndGoesOn(t, s, out, "endless ();;", fault)
		failsAndGoesOn(t, s, out, "failwith (endless ());;", fault)
	})
}

func TestPhraseAfterADeadlockIsInTheMainDomain(t *testing.T) {
	for _, engine := range enginetest.All() {
		out := &strings.Builder{}
		config := Config{Out: out, Machine: machine.Config{NewEngine: engine.New, Primitives: prim.Lookup, Host: &host.System{}}}
		config.Compiler.Edition = source.OCaml53
		s, err := New(config)
		if err != nil {
			t.Fatal(err)
		}
		const hang = "Domain.join (Domain.spawn (fun () -> Semaphore.Binary.(acquire (make false))));;"
		s.consume(hang+"\nDomain.self_index ();;", false)
		if !regexp.MustCompile(`(?s)deadlock.*- : int = 0\n$`).MatchString(out.String()) {
			t.Errorf("got\n%s", out)
		}
		s.Close()
	}
}
