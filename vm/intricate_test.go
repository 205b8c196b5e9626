package vm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

type ladder interface {
	Next() ladder
	Height() int
}

// ladderHost has two class types that serve at each rung, so a mismatch at the last one can be
// reached in 2^rungs ways.
func ladderHost(rungs int, lastMethod string) string {
	var host strings.Builder
	fmt.Fprintf(&host, "class type narrow0 = object method %s : int end\n", lastMethod)
	for i := 1; i <= rungs; i++ {
		fmt.Fprintf(&host, "class type narrow%d = object method next : narrow%d end\n", i, i-1)
		fmt.Fprintf(&host, "class type wide%d = object method next : narrow%d method height : int end\n", i, i-1)
	}
	fmt.Fprintf(&host, "val top : unit -> narrow%d", rungs)
	return host.String()
}

func TestMatchingTheHostTakesBoundedWork(t *testing.T) {
	config := vm.Config{Functions: map[string]any{"top": func() ladder { return nil }}}
	load(t, script(ladderHost(40, "height"), "let top = Host.top")(), config)
	_, err := vm.New(script(ladderHost(40, "missing"), "let top = Host.top")(), config)
	fails(t, err, "too intricate to match")
}

func TestEachCallHasItsOwnAllowanceForMatching(t *testing.T) {
	p := script(ladderHost(40, "missing"), "let climb (_ : Host.narrow40) = () let id x = x")()
	m := start(t, p, vm.Config{})
	fails(t, m.Call(t.Context(), nil, "climb", struct{ ladder }{}), "too intricate to match")
	equal(t, call[string](t, m, "id", "next"), "next")
}
