package native

import (
	"errors"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// A saboteur receives an engine's dump. After one stage, it gives the graph a flaw that
// only the verifier minds.
type saboteur struct {
	stage string
	graph *ssa.Graph
}

func (s *saboteur) Write(text []byte) (int, error) {
	if strings.Contains(string(text), " after "+s.stage+"\n") {
		s.graph.Blocks[0].End().Flags |= ssa.Barrier
	}
	return len(text), nil
}

func (s *saboteur) newEngine(m *machine.Machine) (machine.Engine, error) {
	made, err := Options{NoEvaluation: true, Dump: s}.New(m)
	if e, ok := made.(*engine); ok {
		// A translator builds every unit in the same graph, so any translation shows which.
		e.translator = translate.New(m, translate.Pace{WarmUp: 1})
		e.Reserve(1)
		e.wake()
		s.graph, _ = e.translator.Translate(e.translator.Adaptor(translate.Mismatch{Arity: 1, Count: 2}))
	}
	return made, err
}

func TestStressTurnsTheVerifierOn(t *testing.T) {
	p := compileSource(t, `let f x = let _ = x + 1 in x let _ = Sys.opaque_identity f 1`)
	runSabotaged := func(stage string, stress int) error {
		s := &saboteur{stage: stage}
		m, err := machine.New(p, machine.Config{NewEngine: s.newEngine, Host: &host.System{}, Primitives: prim.Lookup, Stress: stress})
		if err != nil {
			t.Fatal(err)
		}
		defer m.Close()
		return m.Run()
	}
	// The dump of a pass follows its check, so a flaw made then is laid to the next pass.
	for stage, blamed := range map[string]string{"translate": "after translate", "prune": "after analyse"} {
		if err := runSabotaged(stage, 0); err != nil {
			t.Errorf("%s, without stress: %v", stage, err)
		}
		err := runSabotaged(stage, 100)
		if !errors.Is(err, machine.ErrInternal) || !strings.Contains(err.Error(), blamed) {
			t.Errorf("%s, under stress: got %v, want an internal error %s", stage, err, blamed)
		}
	}
}
