package amd64

import (
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// checksForItself generates a function that returns the result of its last operation, and
// reports whether it has a check of its own.
func checksForItself(t *testing.T, ops ...ssa.Op) bool {
	t.Helper()
	var graph ssa.Graph
	graph.Reset()
	block := graph.NewBlock()
	graph.Place(block)
	add := func(op ssa.Op, rep ssa.Rep, args ...*ssa.Value) *ssa.Value {
		v := graph.NewValue(block, op, rep, 0, args...)
		block.Values = append(block.Values, v)
		return v
	}
	result := add(ssa.Param, ssa.Tagged)
	for _, op := range ops {
		if op == ssa.Poll {
			add(op, ssa.Nothing)
		} else {
			result = add(op, ssa.Tagged, result)
		}
	}
	add(ssa.Return, ssa.Nothing, result)
	if err := graph.Prepare(ssa.Options{}); err != nil {
		t.Fatal(err)
	}
	g := NewGenerator(Addresses{})
	g.Shared(0)
	return slices.ContainsFunc(g.Generate(&graph, 0, false).Sites, func(s Site) bool { return s.Kind == Grow })
}

// The red zone has room for one frame that is not checked, and a routine would be a second.
func TestOnlyACheckedFrameCallsARoutine(t *testing.T) {
	if !checksForItself(t, ssa.CallRoutine) {
		t.Error("a function with no safe point calls a routine unchecked")
	}
	if checksForItself(t, ssa.Poll, ssa.CallRoutine) || checksForItself(t, ssa.Opaque) {
		t.Error("a small frame has a check that it does not need")
	}
}
