package prot_test

import (
	"errors"
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/compiler/dialect/prot"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var programs = flag.Int("programs", 60, "the number of random programs in each test")

func generate(seed, carelessness int, used map[string]int) string {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), carelessness: carelessness, used: used}
	return g.program()
}

// agrees checks that a program, if it is accepted, does on every engine what the reduction rules say.
// It returns the compiler's refusal, or nil.
func agrees(t *testing.T, seed int, text string) (refusal error) {
	t.Helper()
	program, err := compiler.CompileString("random.prot", text, compiler.Options{})
	if err != nil {
		return err
	}
	want, err := prot.Evaluate(text)
	if err != nil {
		t.Fatalf("seed %d: an accepted program does not end by the rules: %v\n%s", seed, err, text)
	}
	for _, engine := range enginetest.All() {
		got, err := engine.Run(enginetest.Open(program), machine.Config{})
		if err != nil || got != want {
			t.Fatalf("seed %d, on %s: got %q, error %v\nwant %q\n%s", seed, engine.Name, got, err, want, text)
		}
	}
	return nil
}

func TestWellTypedProgramsFollowTheRules(t *testing.T) {
	used := map[string]int{}
	for seed := range *programs {
		text := generate(seed, 0, used)
		if err := agrees(t, seed, text); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
	}
	t.Log(used)
	for _, form := range []string{
		"add", "define", "hide", "forget", "copy", "merge", "merge with itself", "choose", "update",
		"inherit", "rename", "nested instance", "send to an outer self", "public send to self",
	} {
		if used[form] < *programs/10 {
			t.Errorf("only %d uses of %q in %d programs", used[form], form, *programs)
		}
	}
}

// The generator here breaks a rule now and then. What the checker lets through must still run.
func TestAcceptedProgramsAreNeverStuck(t *testing.T) {
	const carelessness = 8
	refused := 0
	for seed := range *programs {
		text := generate(seed, carelessness, map[string]int{})
		err := agrees(t, seed, text)
		if err == nil {
			continue
		}
		refused++
		d, isDiagnostic := errors.AsType[*compiler.Diagnostic](err)
		if !isDiagnostic || strings.Contains(d.Message, "Internal error") || strings.Contains(d.Message, "Syntax error") {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
	}
	if refused < *programs/10 || refused > *programs*9/10 {
		t.Errorf("%d of %d programs were refused, so one outcome is hardly tested", refused, *programs)
	}
}
