package native

import (
	"fmt"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// The program holds little data, but each of its many calls has a stack map of 200 roots.
func TestCodeCountsAgainstTheHeapLimit(t *testing.T) {
	const roots = 200
	var made, used strings.Builder
	for i := range roots {
		fmt.Fprintf(&made, "let x%d = make () in ", i)
		fmt.Fprintf(&used, "x%d; ", i)
	}
	function := "let f make = " + made.String() + strings.Repeat("make (); ", 1000) + "[" + used.String() + "]\n"
	p := compileSource(t, strings.Repeat(function+"let _ = Sys.opaque_identity f ref\n", 20))
	compiling := Options{NoEvaluation: true}.New
	if got := run(t, p, machine.Config{NewEngine: compiling, Limits: machine.Limits{Heap: 256 << 20}}); got.err != nil {
		t.Errorf("with room for the code: got %+v", got)
	}
	small := machine.Limits{Heap: 32 << 20}
	if got := interpret(t, p, small); got.err != nil {
		t.Errorf("with no native code: got %+v", got)
	}
	if got := run(t, p, machine.Config{NewEngine: compiling, Limits: small}); !got.stopped(machine.HeapLimit) {
		t.Errorf("with room for the data alone: got %+v, want the heap's limit", got)
	}
}
