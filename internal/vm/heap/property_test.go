package heap

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
)

// A node is the model of a block. Nil models unit.
type node struct {
	text   string
	fields []*node // nil for a string
}

// A mutator does the same random things to a heap and to a model of it.
type mutator struct {
	*Heap
	random  *rand.Rand
	client  *rootList
	model   []*node // by root
	handles map[Handle]*node
}

func newMutator(t *testing.T, seed uint64, stress int) *mutator {
	const roots = 24
	h, client := open(t, Config{Stress: stress})
	client.roots = slices.Repeat([]Value{Unit}, roots)
	return &mutator{h, rand.New(rand.NewPCG(seed, 0)), client, make([]*node, roots), map[Handle]*node{}}
}

func (m *mutator) size() int {
	if m.random.IntN(200) == 0 {
		return largeBlock/WordSize - 2 + m.random.IntN(4)
	}
	return 1 + m.random.IntN(6)
}

func (m *mutator) step() {
	roots, pick := m.client.roots, m.random.IntN
	i, j := pick(len(roots)), pick(len(roots))
	a, b := m.model[i], m.model[j]
	switch action := pick(100); {
	case action < 25:
		roots[i], m.model[i] = m.NewBlockOf(code.Tag(pick(3)), roots[i], roots[j]), &node{fields: []*node{a, b}}
	case action < 40:
		n := m.size()
		roots[i], m.model[i] = m.NewArray(n, roots[j]), &node{fields: slices.Repeat([]*node{b}, n)}
	case action < 50:
		text := strings.Repeat(string(rune('a'+pick(26))), m.size()*WordSize-pick(WordSize+1))
		roots[i], m.model[i] = m.NewString(text), &node{text: text}
	case action < 55 && b != nil:
		roots[i], m.model[i] = m.Duplicate(roots[j]), &node{b.text, slices.Clone(b.fields)}
	case action < 58:
		m.handles[m.NewHandle(roots[i])] = a
	case action < 60:
		if handle := Handle(pick(8)); m.handles[handle] != nil {
			m.FreeHandle(handle)
			delete(m.handles, handle)
		}
	case action < 62:
		m.collect(action == 60, 0)
	case a != nil && a.fields != nil:
		m.mutate(i, j, action)
	}
}

func (m *mutator) mutate(i, j, action int) {
	roots, a, b := m.client.roots, m.model[i], m.model[j]
	k := m.random.IntN(len(a.fields))
	switch {
	case action < 80:
		m.SetField(roots[i], k, roots[j])
		a.fields[k] = b
	case action < 90:
		roots[j], m.model[j] = m.Field(roots[i], k), a.fields[k]
	case b != nil && b.fields != nil:
		m.Blit(roots[j], 0, roots[i], k, copy(a.fields[k:], b.fields))
	}
}

// agree checks that the heap and the model are the same graph, sharing included.
func (m *mutator) agree() error {
	places, nodes := map[*node]Value{nil: Unit}, map[Value]*node{Unit: nil}
	var same func(v Value, n *node) bool
	same = func(v Value, n *node) bool {
		if place, seen := places[n]; seen || nodes[v] != nil {
			return seen && place == v
		}
		places[n], nodes[v] = v, n
		if n.fields == nil {
			return m.Is(v, code.TagString) && m.String(v) == n.text
		}
		return !v.IsInt() && slices.EqualFunc(m.Fields(v), n.fields, same)
	}
	for i, n := range m.model {
		if !same(m.client.roots[i], n) {
			return fmt.Errorf("root %d differs", i)
		}
	}
	for handle, n := range m.handles {
		if !same(m.Handle(handle), n) {
			return fmt.Errorf("handle %d differs", handle)
		}
	}
	return nil
}

func TestCollectionKeepsTheGraph(t *testing.T) {
	for seed := range uint64(24) {
		m := newMutator(t, seed, int(seed%3))
		for step := range 1500 {
			m.step()
			if step%100 != 99 {
				continue
			}
			if err := m.agree(); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
		}
	}
}

func TestImageRepeatsARunExactly(t *testing.T) {
	for seed := range uint64(8) {
		h, client := open(t, Config{})
		run := func(seed uint64) {
			random := rand.New(rand.NewPCG(seed, 1))
			for range 40_000 {
				roots := client.roots
				i, j := random.IntN(len(roots)), random.IntN(len(roots))
				if roots[i] = h.NewArray(1+random.IntN(9), roots[j]); !roots[j].IsInt() {
					h.SetField(roots[j], 0, roots[i])
				}
			}
		}
		client.roots = slices.Repeat([]Value{Unit}, 16)
		run(seed)
		image, roots := h.Image(nil), slices.Clone(client.roots)
		run(seed + 100)
		first, firstRoots := h.Image(image), client.roots
		h.RestoreImage(image)
		client.roots = roots
		run(seed + 100)
		second := h.Image(nil)
		if !slices.Equal(firstRoots, client.roots) || !slices.EqualFunc(first.old, second.old, slices.Equal) ||
			!slices.Equal(first.young, second.young) || first.stats != second.stats {
			t.Fatalf("seed %d: the second run differs", seed)
		}
	}
}
