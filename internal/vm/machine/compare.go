package machine

import (
	"cmp"
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// An ordering is the outcome of a structural comparison.
type ordering int

const (
	less ordering = iota - 1
	equal
	greater
	unordered // a NaN was met
	raised
)

// A pendingPair is two blocks whose fields from next remain to be compared.
type pendingPair struct {
	a, b       heap.Value
	next, size uint32
}

const (
	// maxPending bounds the depth of a comparison, which a cycle makes endless.
	maxPending = 1 << 21
	// pairsPerCharge is how many values are compared between checks of the limits.
	pairsPerCharge = 256
	bytesPerStep   = 256
)

// Compare orders two values totally, as -1, 0 or 1, or returns heap.Raised. It
// collects only in raising.
func (m *Machine) Compare(a, b heap.Value) heap.Value {
	order := m.order(a, b, true)
	if order == raised {
		return heap.Raised
	}
	return heap.Int(int64(order))
}

// Test applies one of the conditions of package code to two values, or returns
// heap.Raised. It collects only in raising.
func (m *Machine) Test(condition int32, a, b heap.Value) heap.Value {
	switch order := m.order(a, b, false); {
	case order == raised:
		return heap.Raised
	case condition == code.Equal:
		return heap.Bool(order == equal)
	case condition == code.NotEqual:
		return heap.Bool(order != equal)
	case order == unordered:
		return heap.False
	case condition == code.Less:
		return heap.Bool(order < equal)
	case condition == code.GreaterEqual:
		return heap.Bool(order >= equal)
	case condition == code.Greater:
		return heap.Bool(order > equal)
	default:
		return heap.Bool(order <= equal)
	}
}

// order compares two values. In a total order, a NaN is equal to itself and less
// than any other float.
func (m *Machine) order(a, b heap.Value, total bool) ordering {
	if (a & b).IsInt() {
		return ordering(cmp.Compare(int64(a), int64(b)))
	}
	if !m.SamplesCPU {
		if m.Is(a, code.TagString) && m.Is(b, code.TagString) {
			return m.orderLeaves(a, b, total)
		}
		return m.orderGraphs(a, b, total)
	}
	m.Sample()
	order := m.orderGraphs(a, b, total)
	m.sampleIfDue(Comparison)
	return order
}

// orderGraphs walks both values depth first. The last field of a block needs no
// pending entry, so a list of any length takes no room.
func (m *Machine) orderGraphs(a, b heap.Value, total bool) ordering {
	m.Work(4 * pairsPerCharge) // for the pairs before the first charge
	var shallow [16]pendingPair
	pending := shallow[:0]
	for visited := 1; ; visited++ {
		if visited%pairsPerCharge == 0 {
			m.Charge(pairsPerCharge)
		}
		order := equal
		switch {
		case a == b && (total || a.IsInt()):
		case (a & b).IsInt():
			order = ordering(cmp.Compare(int64(a), int64(b)))
		case m.Is(a, code.TagForward):
			a = m.Field(a, 0)
			continue
		case m.Is(b, code.TagForward):
			b = m.Field(b, 0)
			continue
		case a.IsInt():
			order = less
		case b.IsInt():
			order = greater
		case m.Tag(a) != m.Tag(b):
			order = ordering(cmp.Compare(m.Tag(a), m.Tag(b)))
		case m.Tag(a) > code.TagLazy:
			order = m.orderLeaves(a, b, total)
		case m.Length(a) != m.Length(b):
			order = ordering(cmp.Compare(m.Length(a), m.Length(b)))
		case m.Length(a) > 0:
			if size := m.Length(a); size > 1 {
				if len(pending) == cap(pending) {
					pending = m.morePending(pending)
					if len(pending) == cap(pending) {
						m.RaiseConstant(code.OutOfMemory)
						return raised
					}
				}
				pending = append(pending, pendingPair{a, b, 1, uint32(size)})
			}
			a, b = m.Field(a, 0), m.Field(b, 0)
			continue
		}
		if order != equal || len(pending) == 0 {
			return order
		}
		top := &pending[len(pending)-1]
		a, b = m.Field(top.a, int(top.next)), m.Field(top.b, int(top.next))
		top.next++
		if top.next == top.size {
			pending = pending[:len(pending)-1]
		}
	}
}

// morePending moves pairs to a larger array, unless they are at the limit. The
// machine keeps the array, so that deep comparisons leave no garbage.
func (m *Machine) morePending(pending []pendingPair) []pendingPair {
	const growth, heapBytesPerPair = 16, 64
	limit := maxPending
	if m.Limits.Heap != 0 {
		limit = int(min(maxPending, m.Limits.Heap/heapBytesPerPair))
	}
	if len(pending) >= limit {
		return pending
	}
	if cap(m.pendingPairs) <= len(pending) {
		m.pendingPairs = quota.Make[pendingPair](min(growth*len(pending), limit))
	}
	return m.pendingPairs[:copy(m.pendingPairs, pending)]
}

// orderLeaves compares two blocks with the same tag, whose fields are not followed.
func (m *Machine) orderLeaves(a, b heap.Value, total bool) ordering {
	switch m.Tag(a) {
	case code.TagString:
		x, y := m.Bytes(a), m.Bytes(b)
		if len(x) >= bytesPerStep {
			m.Charge(min(len(x), len(y)) / bytesPerStep)
		}
		return ordering(lookout.Compare(&m.Meter, x, y))
	case code.TagFloat:
		return orderFloats(m.Float(a), m.Float(b), total)
	case code.TagFloats:
		n := len(m.Fields(a))
		order := ordering(cmp.Compare(n, m.Length(b)))
		for i := 0; i < n && order == equal; i++ {
			m.Work(1)
			order = orderFloats(m.FloatField(a, i), m.FloatField(b, i), total)
		}
		m.chargeCopy(a)
		return order
	case code.TagObject, code.TagExtension:
		return ordering(cmp.Compare(m.Field(a, 1).Int(), m.Field(b, 1).Int()))
	case code.TagBigarray:
		return m.orderBigarrays(a, b, total)
	case code.TagClosure:
		m.RaiseMessage(code.InvalidArgument, "compare: functional value")
		return raised
	case code.TagFiber:
		m.RaiseMessage(code.InvalidArgument, "compare: continuation value")
		return raised
	case code.TagAbstract, code.TagGoValue:
		m.RaiseMessage(code.InvalidArgument, "compare: abstract value")
		return raised
	default:
		return ordering(cmp.Compare(m.Wide(a), m.Wide(b)))
	}
}

func orderFloats(x, y float64, total bool) ordering {
	if !total && (math.IsNaN(x) || math.IsNaN(y)) {
		return unordered
	}
	return ordering(cmp.Compare(x, y))
}
