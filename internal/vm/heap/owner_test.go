package heap

import (
	"errors"
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
)

// stacks is a keeper, and a client that presents all its stacks to a minor collection.
type stacks struct {
	rootList
	values  map[int32][]Value
	running int32 // which it refuses to release
}

func (s *stacks) ScanRoots(c *Collection) {
	s.rootList.ScanRoots(c)
	for number := int32(1); c.Minor && int(number) < len(c.heap.ownersOf(code.TagFiber).entries); number++ {
		c.VisitAll(s.values[number])
	}
}

func (s *stacks) ScanOwned(c *Collection, number int32) { c.VisitAll(s.values[number]) }

func (s *stacks) ReleaseOwned(number int32) bool {
	if number != s.running {
		delete(s.values, number)
	}
	return number != s.running
}

// add makes a fiber whose stack has two units.
func (s *stacks) add(h *Heap, bytes int) (Value, int32) {
	fiber, number := h.NewOwner(code.TagFiber, bytes)
	s.values[number] = []Value{Unit, Unit}
	return fiber, number
}

func openWithStacks(t *testing.T, config Config) (*Heap, *stacks) {
	h, _ := open(t, config)
	s := &stacks{values: map[int32][]Value{}}
	h.config.Client = s
	h.SetKeeper(code.TagFiber, s)
	return h, s
}

func TestAMinorCollectionReleasesWhatDiedYoung(t *testing.T) {
	h, s := openWithStacks(t, Config{})
	s.add(h, 100)
	kept, number := s.add(h, 100)
	root := h.Hold(kept)
	h.CollectMinor()
	got, ok := h.OwnedBy(code.TagFiber, h.Held(root))
	if len(s.values) != 1 || !ok || got != number || h.Stats().MajorCollections != 0 {
		t.Errorf("%d stacks are left, and the one that is kept has number %d", len(s.values), got)
	}
}

func TestWhatCannotBeReleasedIsAskedForAgain(t *testing.T) {
	h, s := openWithStacks(t, Config{})
	_, s.running = s.add(h, 100)
	h.CollectMajor()
	_, next := s.add(h, 100)
	if next == s.running {
		t.Fatal("the number of a running fiber is given out again")
	}
	s.running = 0
	h.CollectMajor()
	if len(s.values) != 0 || h.owners.weight != 0 {
		t.Errorf("%d stacks are left, which weigh %d", len(s.values), h.owners.weight)
	}
}

func TestOnlyTheOwnerItselfOwns(t *testing.T) {
	h, s := openWithStacks(t, Config{})
	fiber, number := s.add(h, 100)
	h.SetTag(Unset, code.TagFiber) // and its number is that of an entry with no owner
	for name, v := range map[string]Value{
		"no value":        Unset,
		"a copy":          h.Duplicate(fiber),
		"a wild number":   h.NewWide(code.TagFiber, 1<<40),
		"the number zero": h.NewWide(code.TagFiber, 0),
		"another tag":     h.NewWide(code.TagInt64, int64(number)),
		"an integer":      Int(int64(number)),
	} {
		if _, ok := h.OwnedBy(code.TagFiber, v); ok {
			t.Errorf("%s owns a stack", name)
		}
	}
	h.Disown(code.TagFiber, number)
	_, reused := s.add(h, 100)
	if reused != number || h.Field(fiber, 0) != 0 {
		t.Errorf("the new number is %d, and the old block has %d", reused, h.Field(fiber, 0))
	}
}

func TestWhatIsOwnedCountsAgainstTheLimit(t *testing.T) {
	const limit, each = 1 << 20, 1 << 10
	h, s := openWithStacks(t, Config{Limit: limit})
	list := h.Hold(Unit)
	err := failure(func() {
		for range 10 * limit / each {
			fiber, _ := s.add(h, each)
			h.SetHeld(list, h.NewBlockOf(0, fiber, h.Held(list)))
		}
	})
	if !errors.Is(err, ErrLimit) || len(s.values)*each > 2*limit {
		t.Errorf("%v after %d stacks", err, len(s.values))
	}
}

// The owners survive a minor collection and are then dropped, so only a major one frees them.
func TestWeightAloneBringsOnCollections(t *testing.T) {
	h, s := openWithStacks(t, Config{})
	root, most := h.Hold(Unit), 0
	for range 1000 {
		fiber, _ := s.add(h, 1<<20)
		h.SetHeld(root, fiber)
		most = max(most, len(s.values))
	}
	if most > 10 {
		t.Errorf("%d stacks of a megabyte were kept at once", most)
	}
}

func TestASafePointCollectsAfterAStackHasGrown(t *testing.T) {
	h, s := openWithStacks(t, Config{Limit: 1 << 20})
	fiber, number := s.add(h, 100)
	h.Hold(fiber)
	h.Weigh(code.TagFiber, number, 2<<20)
	if err := failure(h.Tend); !errors.Is(err, ErrLimit) {
		t.Error(err)
	}
}

// Each fiber is held only by the stack of the next. Recursion would overflow, or take passes.
func TestALongChainOfFibers(t *testing.T) {
	const length = 20_000
	h, s := openWithStacks(t, Config{})
	last := h.Hold(Unit)
	for range length {
		fiber, number := s.add(h, 0)
		s.values[number][0] = h.Held(last)
		h.SetHeld(last, fiber)
	}
	h.CollectMajor()
	if len(s.values) != length {
		t.Errorf("%d stacks are left", len(s.values))
	}
}

func TestAnImageCoversOwners(t *testing.T) {
	h, s := openWithStacks(t, Config{})
	fiber, number := s.add(h, 100)
	entries := slices.Clone(h.ownersOf(code.TagFiber).entries)
	image := h.Image(nil)
	for range 2 {
		h.Disown(code.TagFiber, number)
		h.RestoreImage(image)
		if _, ok := h.OwnedBy(code.TagFiber, fiber); !ok || !slices.Equal(entries, h.ownersOf(code.TagFiber).entries) {
			t.Fatal("the owner is not restored")
		}
	}
}
