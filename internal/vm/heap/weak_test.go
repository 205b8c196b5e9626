package heap

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
)

// A cell is the model of a block, a fiber or an ephemeron. Nil models unit, or a vacant field.
type cell struct {
	isEphemeron bool
	fields      []*cell
}

// A watch is the model of a finaliser, whose function is a pair of its number and a value.
type watch struct {
	number          int
	captured, value *cell
}

// A weakWorld does the same random things to a heap and to a model. The model finds what is
// alive in the plainest way: it repeats its passes until nothing changes.
type weakWorld struct {
	*Heap
	random           *rand.Rand
	client           *stacks
	model            []*cell // by root
	first, last, due []watch
	watches          int
	majors           int64 // the collections that the model has followed
	emptied, called  int
}

func newWeakWorld(t *testing.T, seed uint64, stress int) *weakWorld {
	const roots = 12
	h, client := openWithStacks(t, Config{Stress: stress})
	client.roots = slices.Repeat([]Value{Unit}, roots)
	h.Hold(h.NewEphemeron(0)) // so that stress forces no major collection
	return &weakWorld{Heap: h, random: rand.New(rand.NewPCG(seed, 2)), client: client, model: make([]*cell, roots)}
}

func (w *weakWorld) step() {
	roots, pick := w.client.roots, w.random.IntN
	i, j := pick(len(roots)), pick(len(roots))
	a, b := w.model[i], w.model[j]
	switch action := pick(100); {
	case action < 5:
		roots[i], _ = w.client.add(w.Heap, 0)
		w.model[i] = &cell{fields: []*cell{nil, nil}}
	case action < 14:
		roots[i], w.model[i] = w.NewBlockOf(0, roots[i], roots[j]), &cell{fields: []*cell{a, b}}
	case action < 22:
		roots[i], w.model[i] = w.NewBlockOf(0, Unit), &cell{fields: []*cell{nil}}
	case action < 36:
		keys := pick(4)
		roots[i], w.model[i] = w.NewEphemeron(keys), &cell{true, make([]*cell, firstKeyField+keys)}
	case action < 38 && a != nil:
		w.first = append(w.first, w.register(w.Finalise, i, j))
	case action < 40 && a != nil:
		w.last = append(w.last, w.register(w.FinaliseLast, i, j))
	case action < 42:
		w.CollectMinor()
	case action < 90 && a != nil && b != nil:
		k := pick(len(a.fields))
		if w.Is(roots[i], code.TagFiber) {
			w.contents(roots[i])[k] = roots[j]
		} else {
			w.SetField(roots[i], k, roots[j])
		}
		a.fields[k] = b
	case a != nil:
		k := pick(len(a.fields))
		if a.fields[k] != nil {
			roots[j], w.model[j] = w.contents(roots[i])[k], a.fields[k]
		}
	}
}

// contents returns the fields of a block, or the stack of a fiber.
func (w *weakWorld) contents(v Value) []Value {
	if number, isFiber := w.OwnedBy(code.TagFiber, v); isFiber {
		return w.client.values[number]
	}
	return w.Fields(v)
}

func (w *weakWorld) register(finalise func(function, v Value), value, captured int) watch {
	w.watches++
	made := watch{number: w.watches, value: w.model[value]}
	capture := Unit
	if w.random.IntN(8) == 0 {
		capture, made.captured = w.client.roots[captured], w.model[captured]
	}
	function := w.NewBlockOf(0, Int(int64(made.number)), capture)
	finalise(function, w.client.roots[value])
	return made
}

// reach adds to alive all that it leads to.
func reach(alive map[*cell]bool) {
	isDead := func(c *cell) bool { return !alive[c] }
	for size := 0; size != len(alive); {
		size = len(alive)
		for c := range alive {
			switch {
			case c == nil:
			case !c.isEphemeron:
				for _, field := range c.fields {
					alive[field] = true
				}
			case !slices.ContainsFunc(c.fields[firstKeyField:], isDead):
				alive[c.fields[dataField]] = true
			}
		}
	}
}

func takeDead(watches *[]watch, alive map[*cell]bool) (dead []watch) {
	for _, w := range slices.Backward(*watches) {
		if !alive[w.value] {
			dead = append(dead, w)
		}
	}
	*watches = slices.DeleteFunc(*watches, func(w watch) bool { return !alive[w.value] })
	return dead
}

func (w *weakWorld) collectModel() {
	alive := map[*cell]bool{nil: true}
	for _, root := range w.model {
		alive[root] = true
	}
	for _, watch := range slices.Concat(w.first, w.last, w.due) {
		alive[watch.captured] = true
	}
	for _, watch := range w.due {
		alive[watch.value] = true
	}
	reach(alive)
	for _, watch := range takeDead(&w.first, alive) {
		w.due = append(w.due, watch)
		alive[watch.value] = true
	}
	reach(alive)
	for c := range alive {
		for k := firstKeyField; c != nil && c.isEphemeron && k < len(c.fields); k++ {
			if !alive[c.fields[k]] {
				c.fields[k], c.fields[dataField] = nil, nil
				w.emptied++
			}
		}
	}
	for _, watch := range takeDead(&w.last, alive) {
		watch.value = nil
		w.due = append(w.due, watch)
	}
	w.majors++
}

// agree checks that the roots lead to the same graph in the heap and in the model. It first
// takes some of the finalisers that are due, whose values become roots.
func (w *weakWorld) agree() error {
	places, cells := map[*cell]Value{}, map[Value]*cell{}
	var same func(v Value, c *cell) bool
	same = func(v Value, c *cell) bool {
		if c == nil {
			return v == Unit || v == w.Vacant()
		}
		if place, seen := places[c]; seen || cells[v] != nil {
			return seen && place == v
		}
		places[c], cells[v] = v, c
		return !v.IsInt() && w.Is(v, code.TagAbstract) == c.isEphemeron && slices.EqualFunc(w.contents(v), c.fields, same)
	}
	if len(w.weak.due) != len(w.due) || w.Stats().MajorCollections != w.majors {
		return fmt.Errorf("%d finalisers are due, not %d, after %+v", len(w.weak.due), len(w.due), w.Stats())
	}
	for range w.random.IntN(len(w.due) + 1) {
		function, argument := w.TakeFinaliser()
		want := w.due[0]
		w.due = w.due[1:]
		w.called++
		if w.Field(function, 0) != Int(int64(want.number)) || !same(w.Field(function, 1), want.captured) || !same(argument, want.value) {
			return fmt.Errorf("finaliser %d differs", want.number)
		}
		i := w.random.IntN(len(w.model))
		w.client.roots[i], w.model[i] = argument, want.value
	}
	for i, c := range w.model {
		if !same(w.client.roots[i], c) {
			return fmt.Errorf("root %d differs", i)
		}
	}
	return nil
}

func TestWeakBlocksFollowTheModel(t *testing.T) {
	emptied, called := 0, 0
	for seed := range uint64(60) {
		w := newWeakWorld(t, seed, int(seed%3))
		for round := range 40 {
			for range w.random.IntN(120) {
				w.step()
			}
			w.CollectMajor()
			w.check()
			w.collectModel()
			if err := w.agree(); err != nil {
				t.Fatalf("seed %d, round %d: %v", seed, round, err)
			}
		}
		emptied, called = emptied+w.emptied, called+w.called
	}
	if emptied < 1000 || called < 1000 {
		t.Errorf("only %d keys were emptied, and %d finalisers called", emptied, called)
	}
}

// Each link's data is the key of the link made before it. Repeated passes would take 10^10 steps.
func TestALongChainOfEphemerons(t *testing.T) {
	const length = 200_000
	h, _ := open(t, Config{})
	links, key := h.Hold(h.NewBlock(0, length)), h.Hold(h.NewBlock(0, 1))
	for i := range length {
		data := h.Hold(h.NewBlockOf(0, h.Held(key)))
		h.SetHeld(key, h.NewBlock(0, 1))
		link := h.NewEphemeron(1)
		h.SetField(link, dataField, h.Held(data))
		h.SetField(link, firstKeyField, h.Held(key))
		h.SetField(h.Held(links), i, link)
		h.Release(data)
	}
	for _, want := range []int{length, 0} {
		h.CollectMajor()
		full := 0
		for _, link := range h.Fields(h.Held(links)) {
			if h.Field(link, dataField) != h.Vacant() {
				full++
			}
		}
		if full != want {
			t.Fatalf("%d links have data, want %d", full, want)
		}
		h.SetHeld(key, Unit)
	}
}

// The marking stack overflows under each of the three kinds of root that weak blocks add.
func TestWeakBlocksHoldDeepValues(t *testing.T) {
	const levels, teeth = 2000, 31
	for name, hold := range map[string]func(h *Heap, deep Root){
		"data": func(h *Heap, deep Root) {
			ephemeron := h.NewEphemeron(0)
			h.SetField(ephemeron, dataField, h.Held(deep))
			h.Hold(ephemeron)
		},
		"function": func(h *Heap, deep Root) { h.Finalise(h.Held(deep), EmptyArray) },
		"value":    func(h *Heap, deep Root) { h.Finalise(Unit, h.Held(deep)) },
	} {
		h, _ := open(t, Config{})
		deep := h.Hold(Unit)
		for range levels {
			for range teeth {
				h.Hold(h.NewBlockOf(0, h.NewFloat(1)))
			}
			h.SetHeld(deep, h.NewBlockOf(0, h.HeldFrom(deep)...))
			h.Release(deep + 1)
		}
		hold(h, deep)
		h.CollectMajor()
		before := h.Stats().Live
		h.SetHeld(deep, Unit)
		h.CollectMajor()
		if after := h.Stats().Live; after != before {
			t.Errorf("as a %s, %d of %d bytes survived", name, after, before)
		}
	}
}

func TestAFullRememberedSetLosesNoWeakField(t *testing.T) {
	const keys = 2 * firstRemembered
	h, _ := open(t, Config{})
	ephemeron := h.Hold(h.NewEphemeron(keys))
	h.CollectMinor()
	young := h.NewBlock(0, 1)
	for i := range 2 * len(h.ring) {
		h.SetField(h.Held(ephemeron), i%keys, young)
	}
	if h.RememberedCount <= uint64(len(h.ring)) {
		t.Fatal("the remembered set has not wrapped")
	}
	h.CollectMinor()
	h.check()
}

// watchGarbage returns a function that reports whether a block that nothing holds is gone.
func watchGarbage(h *Heap) (isGone func() bool) {
	ephemeron := h.Hold(h.NewEphemeron(1))
	garbage := h.NewBlock(0, 1)
	h.SetField(h.Held(ephemeron), firstKeyField, garbage)
	return func() bool { return h.Field(h.Held(ephemeron), firstKeyField) == h.Vacant() }
}

func allocateGarbage(h *Heap, bytes int) {
	for range bytes / cellBytes {
		h.NewBlock(0, 2)
	}
}

func TestAllocationAloneEmptiesAWeakPointer(t *testing.T) {
	for _, stress := range []int{0, 1000} {
		h, _ := open(t, Config{Stress: stress})
		allocateGarbage(h, 2*leastWeakPeriod)
		if stress == 0 && h.Stats().MajorCollections != 0 {
			t.Error("a heap with no weak blocks was collected for their sake")
		}
		h.CollectMajor()
		isGone := watchGarbage(h)
		allocateGarbage(h, leastWeakPeriod/2)
		if isGone() {
			t.Errorf("stress %d: the pointer was emptied early", stress)
		}
		allocateGarbage(h, leastWeakPeriod)
		if !isGone() {
			t.Errorf("stress %d: the pointer was not emptied", stress)
		}
	}
}

func TestCollectRecentIsMajorOnlyWhereThatShowsAndIsQuick(t *testing.T) {
	h, _ := open(t, Config{})
	isMajor := func() bool {
		before := h.Stats().MajorCollections
		h.CollectRecent()
		return h.Stats().MajorCollections > before
	}
	plain := isMajor()
	watchGarbage(h)
	small := isMajor()
	h.Hold(h.NewBytes(16 << 20))
	h.CollectMajor()
	if large := isMajor(); plain || !small || large {
		t.Errorf("it is major with no weak block: %v, in a small heap: %v, in a large one: %v", plain, small, large)
	}
}

func TestWeakBlocksCountAgainstTheLimit(t *testing.T) {
	const limit = 1 << 20
	h, _ := open(t, Config{Limit: limit})
	for range limit { // garbage, sixteen times over
		h.NewEphemeron(0)
	}
	err := failure(func() {
		for range limit {
			h.Finalise(Unit, EmptyArray)
		}
	})
	if !errors.Is(err, ErrLimit) {
		t.Errorf("endless finalisers gave %v", err)
	}
	h, _ = open(t, Config{Limit: limit})
	if err := failure(func() { h.NewEphemeron(MaxLength) }); !errors.Is(err, ErrLimit) {
		t.Errorf("an ephemeron too long for its header gave %v", err)
	}
}

func TestAnImageAndAMarkCoverWeakBlocks(t *testing.T) {
	h, _ := open(t, Config{})
	h.NewBlock(0, largeBlock/WordSize) // garbage, so that the weak blocks move
	isGone := watchGarbage(h)
	h.Finalise(Int(1), h.NewBlock(0, 1))
	mark := h.Mark()
	h.Finalise(Int(2), h.NewBlock(0, 1))
	h.Rewind(mark)
	image := h.Image(nil)
	for range 3 {
		h.CollectMajor()
		function, _ := h.TakeFinaliser()
		if !isGone() || function != Int(1) || h.FinaliserIsDue() {
			t.Fatalf("the pointer is emptied: %v, and the finaliser is %d", isGone(), function.Int())
		}
		h.RestoreImage(image)
	}
}

func TestADamagedEphemeronIsReported(t *testing.T) {
	for name, damage := range map[string]func(h *Heap, ephemeron, data Value){
		"a key beyond the blocks": func(h *Heap, ephemeron, _ Value) { h.InitField(ephemeron, firstKeyField, h.Young-WordSize) },
		"data that is too long":   func(h *Heap, _, data Value) { *h.word(data) = MakeHeader(code.TagString, 1<<16) },
	} {
		h, _ := open(t, Config{})
		// The key is the data of a later ephemeron, so the first one has to wait.
		waiter, later := h.Hold(h.NewEphemeron(1)), h.Hold(h.NewEphemeron(0))
		key, data := h.NewBlock(0, 1), h.NewBlock(0, 1)
		h.SetField(h.Held(waiter), dataField, data)
		h.SetField(h.Held(waiter), firstKeyField, key)
		h.SetField(h.Held(later), dataField, key)
		h.CollectMinor()
		damage(h, h.Held(waiter), h.Field(h.Held(waiter), dataField))
		if err := failure(h.CollectMajor); !errors.Is(err, ErrCorrupt) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}
