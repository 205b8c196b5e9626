package prot_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// The typing rules are tested with those of the other dialects, in ../testdata/prot.txt.

func TestRenamedMethodIsCompiledOnce(t *testing.T) {
	const depth = 10
	text := "let c = " + strings.Repeat("object (s) method m = (", depth) + "1" + strings.Repeat("; 1) rename m as n end", depth)
	program, err := compiler.CompileString("nested.prot", text, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	bodies := 0
	for _, f := range enginetest.Open(program).Functions {
		if f.Name == "c#m" && !f.Debug.Hidden {
			bodies++
		}
	}
	if bodies != depth {
		t.Errorf("%d methods are compiled to %d functions", depth, bodies)
	}
}

// Each merge doubles the hidden methods, which the types do not show.
func TestDoublingPrototypeMeetsTheHeapLimit(t *testing.T) {
	var text strings.Builder
	text.WriteString(`let p0 = [h = ς(s) 1] \ {h}`)
	for i := range 40 {
		fmt.Fprintf(&text, " let p%d = p%d ++ p%[2]d", i+1, i)
	}
	program, err := compiler.CompileString("doubling.prot", text.String()+" let o = new {} p40", compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, engine := range enginetest.All() {
		_, err := engine.Run(enginetest.Open(program), machine.Config{Limits: machine.Limits{Heap: 16 << 20}})
		if stop, ok := errors.AsType[*machine.Stop](err); !ok || !strings.Contains(stop.Error(), "classes are too large") {
			t.Errorf("%s: got %v", engine.Name, err)
		}
	}
}
