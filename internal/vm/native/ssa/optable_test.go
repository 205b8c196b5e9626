package ssa

import (
	"math"
	"testing"
)

func TestEveryOperationHasARow(t *testing.T) {
	named := map[string]bool{}
	for op := range opCount {
		row := opTable[op]
		if row.name == "" || named[row.name] || row.family == 0 || row.result == 0 {
			t.Errorf("operation %d has no row of its own: %+v", op, row)
		}
		named[row.name] = true
		if op.IsPure() == op.has(ordered) {
			t.Errorf("%v must be either pure or ordered", op)
		}
		if op.IsPure() && row.result.has(Nothing) {
			t.Errorf("%v has neither an effect nor a result", op)
		}
		if leaves := row.family == Calls || row.family == Services; op.IsCall() != leaves {
			t.Errorf("%v: exactly the calls and the services overwrite the registers", op)
		}
		if (op.IsCall() || op.Allocates()) && !op.MayExit() {
			t.Errorf("%v may collect, so it must be marked as an exit", op)
		}
	}
}

func TestEveryConditionHasAnOpposite(t *testing.T) {
	words := []int64{math.MinInt64, -2, -1, 0, 1, 2, math.MaxInt64}
	for c := range CondCount {
		if c.String() == "" || c.Not() == c || c.Not().Not() != c || c.Not().IsFloat() != c.IsFloat() {
			t.Fatalf("condition %d (%v) has the opposite %v", c, c, c.Not())
		}
		if c.IsFloat() {
			continue
		}
		for _, a := range words {
			for _, b := range words {
				if c.Holds(a, b) == c.Not().Holds(a, b) {
					t.Errorf("%v and %v agree on %d and %d", c, c.Not(), a, b)
				}
			}
		}
	}
}
