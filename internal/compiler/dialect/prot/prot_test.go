package prot_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/vm"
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

// An update is the only allocation of this loop, and so most samples belong to its line.
func TestMemoryProfileFindsTheUpdate(t *testing.T) {
	const text = `let cell = object (s)
  method n = 0
  method set k = s.n <- ς(t) k
  public set
end
let rec loop i o = if i = 0 then o else loop (i - 1) (o#set i)
let last = loop 200000 (new cell)`
	program, err := compiler.CompileString("cell.prot", text, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, engine := range []vm.Engine{vm.Auto, vm.Interp} {
		m, err := vm.New(program, vm.Config{Engine: engine, Profiles: vm.MemoryProfile})
		if err != nil {
			t.Fatal(err)
		}
		var data bytes.Buffer
		if err := errors.Join(m.Run(t.Context()), m.WriteProfile(&data, vm.MemoryProfile), m.Close()); err != nil {
			t.Fatal(err)
		}
		p, err := profile.Parse(&data)
		if err != nil {
			t.Fatal(err)
		}
		var total, inUpdate int64
		for _, sample := range p.Sample {
			total += sample.Value[0]
			if at := sample.Location[0].Line[0]; at.Function.Name == "cell#set" && at.Line == 3 {
				inUpdate += sample.Value[0]
			}
		}
		if inUpdate*10 <= total*9 {
			t.Errorf("engine %v: %d of %d allocations are in cell#set:\n%v", engine, inUpdate, total, p)
		}
	}
}
