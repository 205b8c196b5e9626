package heap

import "testing"

// rewriteLists replaces a list of 6 MB so many times. For each cell it also makes some garbage.
func rewriteLists(t *testing.T, rounds, garbageCells int) *Heap {
	const cells = 6 << 20 / cellBytes
	h, _ := open(t, Config{})
	kept, growing := h.Hold(Unit), h.Hold(Unit)
	for range rounds {
		for range cells {
			pushCells(h, growing, 1)
			for range garbageCells {
				h.NewBlockOf(0, Unit, Unit)
			}
		}
		h.SetHeld(kept, h.Held(growing))
		h.SetHeld(growing, Unit)
	}
	return h
}

func TestTheOldSpaceGrowsFurtherTheMoreIsPromoted(t *testing.T) {
	for garbageCells, want := range map[int]Value{0: 4, 10: 3, 20: 2} {
		h := rewriteLists(t, 2, garbageCells)
		if got := h.pace.majorAt / Value(h.stats.Live); got != want {
			t.Errorf("with %d dead cells for each live one, the old space may grow %d times", garbageCells, got)
		}
	}
}

func TestALargeNurseryIsGivenUpAndTriedAgain(t *testing.T) {
	h := rewriteLists(t, 3, 0)
	if h.nursery() != cachedNursery {
		t.Errorf("a nursery of %d bytes, though everything survives it", h.nursery())
	}
	// Lists of 2 MB mostly die in a large nursery.
	list := h.Hold(Unit)
	for h.stats.Allocated < 2*retryLargeAfter {
		h.SetHeld(list, Unit)
		pushCells(h, list, 2<<20/cellBytes)
	}
	if h.nursery() < busyNursery {
		t.Errorf("the nursery stays at %d bytes", h.nursery())
	}
}
