package vm_test

import (
	"fmt"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/vm"
)

// A tree has 1,023 nodes of 24 bytes.
var forest = script("", `
type tree = Leaf | Node of tree * tree
let rec make depth = if depth = 0 then Leaf else Node (make (depth - 1), make (depth - 1))
let trees = ref [||]
let plant n = trees := Array.init n (fun _ -> make 10)
let seed = ref 1
let replace n =
  for _ = 1 to n do
    for _ = 1 to 3 do ignore (Sys.opaque_identity (make 10)) done;
    seed := (!seed * 1103515245 + 12345) land 0x3fffffff;
    !trees.((!seed lsr 8) mod Array.length !trees) <- make 10
  done
let fell () = trees := [||]; Gc.full_major ()
let waste n = for _ = 1 to n do ignore (Sys.opaque_identity (make 10)) done
let rec waste_below depth n = if depth = 0 then (waste n; 0) else 1 + waste_below (depth - 1) n
`)

const treeNodes, treeBytes = 1023, 1023 * 24

func TestMemoryGoesBackToTheSystem(t *testing.T) {
	const size = 64 << 20
	if measure().resident == 0 {
		t.Skip("the resident size is not known here")
	}
	onMachines(t, forest(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		succeed(t, m.Call(t.Context(), nil, "plant", size/treeBytes))
		full := measure().resident
		succeed(t, m.Call(t.Context(), nil, "fell", nil))
		if freed := full - measure().resident; freed < size*3/4 {
			t.Errorf("of %d dead bytes, %d went back", size, freed)
		}
	})
}

// perNode reports the processor time that a call takes for each node that it makes.
func perNode(b *testing.B, m *vm.Machine, nodes int, name string, args ...any) {
	begin := host.ProcessTime()
	for b.Loop() {
		succeed(b, m.Call(b.Context(), nil, name, args...))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(host.ProcessTime()-begin)/float64(b.N)/float64(nodes), "cpu-ns/allocation")
}

// BenchmarkLiveHeap allocates beside a live heap of a given size. A quarter of what
// is made replaces old data, for two major collections or so.
func BenchmarkLiveHeap(b *testing.B) {
	for _, megabytes := range []int{50, 500} {
		b.Run(fmt.Sprint(megabytes, "MB"), func(b *testing.B) {
			benchmarkEngines(b, vm.Config{}, func(b *testing.B, config vm.Config) {
				m, trees := start(b, forest(), config), megabytes<<20/treeBytes
				succeed(b, m.Call(b.Context(), nil, "plant", trees))
				perNode(b, m, 2*trees*4*treeNodes, "replace", 2*trees)
			})
		})
	}
}

// BenchmarkDeepStack allocates on top of a stack, which minor collections must not
// scan again and again.
func BenchmarkDeepStack(b *testing.B) {
	const trees = 100_000
	for _, depth := range []int{0, 1_000_000} {
		b.Run(fmt.Sprint("depth=", depth), func(b *testing.B) {
			benchmarkEngines(b, vm.Config{}, func(b *testing.B, config vm.Config) {
				perNode(b, start(b, forest(), config), trees*treeNodes, "waste_below", depth, trees)
			})
		})
	}
}
