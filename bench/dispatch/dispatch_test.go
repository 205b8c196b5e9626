package dispatch_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
)

const (
	familySize   = 10      // classes that descend from one root
	commonLabels = 20      // names such as "print", which any family may use
	familyLabels = 6       // names that only one family uses
	sendCount    = 1 << 16 // too many for a branch predictor to learn
)

// A hierarchy holds the same classes in three forms.
type hierarchy struct {
	tables dispatch.Tables
	flat   []uint32 // a row of every label for each class
	sorted []entry  // each class's methods, in order of label
	sends  []send
}

type entry struct {
	label    int32
	instance uint32
}

// A send has what each form would find in the receiver.
type send struct {
	label        int32
	row          uint32 // in flat
	first, count uint32 // in sorted
	class        heap.Value
}

type noEngine struct{}

func (noEngine) Reserve(int) {}

func newHierarchy(classes int) *hierarchy {
	random := rand.New(rand.NewPCG(uint64(classes), 0))
	p := &code.Program{Labels: make([]string, commonLabels+classes/familySize*familyLabels)}
	h := &hierarchy{flat: make([]uint32, classes*len(p.Labels))}
	h.tables.Open(p, 1<<40, noEngine{})
	var all []send
	for i := range classes {
		class := h.tables.Table(h.define(p, random))
		first := len(h.sorted)
		for _, m := range class.Methods {
			h.sorted = append(h.sorted, entry{m.Label, uint32(m.Instance.Number)})
			h.flat[i*len(p.Labels)+int(m.Label)] = uint32(m.Instance.Number)
			all = append(all, send{m.Label, uint32(i * len(p.Labels)), uint32(first), uint32(len(class.Methods)), class.Word()})
		}
		slices.SortFunc(h.sorted[first:], func(a, b entry) int { return int(a.label - b.label) })
	}
	for range sendCount {
		h.sends = append(h.sends, all[random.IntN(len(all))])
	}
	return h
}

// define adds a class that inherits from an earlier one of its family, if there is
// one, and defines or overrides some methods. Its shape is its index.
func (h *hierarchy) define(p *code.Program, random *rand.Rand) int64 {
	index, class, defined := len(p.Classes), &code.Class{}, 8
	var parents []int64
	if elders := index % familySize; elders > 0 {
		parent := index - 1 - random.IntN(elders)
		class.Parents, parents, defined = make([]code.Parent, 1), []int64{int64(parent)}, 3
		for i, m := range p.Classes[parent].Methods {
			m.Function = code.None
			class.Methods, class.Parents[0].Concrete = append(class.Methods, m), append(class.Parents[0].Concrete, int32(i))
		}
	}
	for range defined {
		label := random.Int32N(commonLabels)
		if random.IntN(2) == 0 {
			label = int32(commonLabels + index/familySize*familyLabels + random.IntN(familyLabels))
		}
		i := slices.IndexFunc(class.Methods, func(m code.Method) bool { return m.Label == label })
		if i < 0 {
			i, class.Methods = len(class.Methods), append(class.Methods, code.Method{Name: fmt.Sprint(label), Label: label})
		}
		class.Methods[i].Function = int32(len(p.Functions))
		p.Functions = append(p.Functions, &code.Function{Arity: 1, Class: int32(index)})
	}
	p.Classes = append(p.Classes, class)
	shape, _ := h.tables.Shape(int32(index), parents)
	return int64(shape)
}

// Each form sums what it finds for all the sends. A send waits for the lookup
// before it, as a call waits for its target: zero is 0, but the compiler cannot know.

func (h *hierarchy) twoLevel(zero uint32) (sum uint32) {
	for i := range uint32(sendCount) {
		s := &h.sends[i+sum&zero]
		sum += h.tables.Lookup(s.class, s.label)
	}
	return sum
}

func (h *hierarchy) flatTable(zero uint32) (sum uint32) {
	for i := range uint32(sendCount) {
		s := &h.sends[i+sum&zero]
		sum += h.flat[s.row+uint32(s.label)]
	}
	return sum
}

func (h *hierarchy) binarySearch(zero uint32) (sum uint32) {
	for i := range uint32(sendCount) {
		s := &h.sends[i+sum&zero]
		low, high := s.first, s.first+s.count-1
		for low < high {
			if middle := (low + high) / 2; h.sorted[middle].label < s.label {
				low = middle + 1
			} else {
				high = middle
			}
		}
		sum += h.sorted[low].instance
	}
	return sum
}

func TestFormsFindTheSameMethods(t *testing.T) {
	h := newHierarchy(300)
	if a, b, c := h.twoLevel(0), h.flatTable(0), h.binarySearch(0); a == 0 || a != b || a != c {
		t.Errorf("the sums are %d, %d and %d", a, b, c)
	}
	if stats := h.tables.Stats(); stats.FlatBytes != int64(4*len(h.flat)) || stats.Bytes > stats.FlatBytes/4 {
		t.Errorf("the sizes are %+v", stats)
	}
}

func BenchmarkLookup(b *testing.B) {
	for _, classes := range []int{10, 100, 1000, 10_000} {
		h := newHierarchy(classes)
		for _, form := range []struct {
			name  string
			run   func(uint32) uint32
			bytes int64
		}{
			{"flat", h.flatTable, int64(4 * len(h.flat))},
			{"two-level", h.twoLevel, h.tables.Stats().Bytes},
			{"search", h.binarySearch, int64(8 * len(h.sorted))},
		} {
			b.Run(fmt.Sprintf("classes=%d/form=%s", classes, form.name), func(b *testing.B) {
				start := host.ProcessTime()
				for b.Loop() {
					form.run(0)
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(host.ProcessTime()-start)/float64(b.N)/sendCount, "cpu-ns/lookup")
				b.ReportMetric(float64(form.bytes), "table-bytes")
			})
		}
	}
}
