package machine_test

import (
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

func TestAForgedBigarrayIsAFault(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	view := func(start int, kind code.BigarrayKind, dims ...int) func() heap.Value {
		return func() heap.Value { return m.NewBigarray(m.NewBytes(8), start, kind, code.CLayout, dims) }
	}
	for _, c := range []struct {
		make func() heap.Value
		want string
	}{
		{func() heap.Value { return m.NewBlock(code.TagBigarray, 3) }, "fields"},
		{view(0, code.KindChar, make([]int, code.MaxDimensions+1)...), "fields"},
		{view(0, -1), "kind"},
		{view(0, code.KindCount), "kind"},
		{view(1, code.KindInt32, 2), "range"},
		{view(-1, code.KindChar), "range"},
		{view(0, code.KindChar, -1), "range"},
	} {
		stopsWith(t, stopOf(m, func() { m.Hash(10, 100, 0, c.make()) }), machine.Faulted, c.want)
	}
}

func TestComparingBigarraysCountsSteps(t *testing.T) {
	const size = 1 << 20
	m := open(t, empty(), machine.Limits{Steps: 1000})
	stop := stopOf(m, func() {
		v := m.NewBigarray(m.NewBytes(size), 0, code.KindChar, code.CLayout, []int{size})
		m.Test(code.Equal, v, v)
	})
	stopsWith(t, stop, machine.StepLimit, "")
}
