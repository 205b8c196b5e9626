package machine_test

import (
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// cycle makes a block of two fields, one of which is the block itself.
func cycle(m *machine.Machine, tag code.Tag, field int) heap.Value {
	v := m.NewBlock(tag, 2)
	m.SetField(v, field, v)
	return v
}

func TestComparingCyclesMeetsALimit(t *testing.T) {
	m := open(t, empty(), machine.Limits{Heap: 1 << 20, Steps: 1 << 20})
	stopsWith(t, stopOf(m, func() { m.Compare(cycle(m, 0, 1), cycle(m, 0, 1)) }), machine.StepLimit, "")
	stopsWith(t, stopOf(m, func() { m.Compare(cycle(m, code.TagForward, 0), heap.Unit) }), machine.StepLimit, "")
	// A cycle through the first field leaves the second pending at each turn.
	var result heap.Value
	stop := stopOf(m, func() { result = m.Compare(cycle(m, 0, 0), cycle(m, 0, 0)) })
	if stop != nil || result != heap.Raised || m.Exception != m.Predefined(code.OutOfMemory) {
		t.Errorf("got %#x, %v", result, stop)
	}
}

func TestDeepComparisonsKeepTheirPendingFields(t *testing.T) {
	m := open(t, empty(), machine.Limits{})
	nest := func(outermost int64) heap.Value {
		v := heap.Unit
		for range 1000 {
			v = m.NewBlockOf(0, v, heap.Unit)
		}
		return m.NewBlockOf(0, v, heap.Int(outermost))
	}
	small, large := nest(1), nest(2)
	var orders [2]heap.Value
	stop := stopOf(m, func() { orders = [2]heap.Value{m.Compare(small, large), m.Compare(large, small)} })
	if stop != nil || orders != [2]heap.Value{heap.Int(-1), heap.Int(1)} {
		t.Errorf("got %v, %v", orders, stop)
	}
}
