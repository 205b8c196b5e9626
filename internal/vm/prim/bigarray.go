package prim

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var bigarrayPrimitives = []entry{
	{"bigarray_view", 5, bigarrayView},
}

// bigarrayView makes a bigarray from a string, a position in it, a kind, a layout and an array
// of dimensions. They need not agree, since whatever reads a view distrusts it.
func bigarrayView(m *machine.Machine, a machine.Args) heap.Value {
	given := m.Fields(a.At(4))
	if len(given) > code.MaxDimensions {
		m.Fault("a bigarray has too many dimensions")
	}
	dims := make([]int, 0, code.MaxDimensions)
	for _, n := range given {
		dims = append(dims, int(n.Int()))
	}
	return m.NewBigarray(a.At(0), intAt(a, 1), code.BigarrayKind(intAt(a, 2)), intAt(a, 3), dims)
}
