package prim

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var goPrimitives = []entry{{code.CallGo, code.CallGoArity, callGo}}

// callGo serves a machine that is given no Go values, such as the debugger's. Package vm has
// its own.
func callGo(m *machine.Machine, _ machine.Args) heap.Value {
	m.Fault("what is called is not a Go value")
	return heap.Unit
}
