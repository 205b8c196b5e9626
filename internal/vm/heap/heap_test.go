package heap

import (
	"errors"
	"strings"
	"testing"
)

// A rootList is a client whose roots are a slice.
type rootList struct{ roots []Value }

func (r *rootList) ScanRoots(c *Collection) { c.VisitAll(r.roots) }
func (r *rootList) Collecting()             {}
func (r *rootList) Collected(bool)          {}

func open(t interface {
	Cleanup(func())
	Fatal(...any)
}, config Config) (*Heap, *rootList) {
	h, client := new(Heap), new(rootList)
	config.Client = client
	if err := h.Open(config); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(h.Close)
	h.Seal()
	return h, client
}

func failure(f func()) (err error) {
	defer func() { err, _ = recover().(error) }()
	f()
	return nil
}

// pushCells conses n integers on the list in a root.
func pushCells(h *Heap, list Root, n int) {
	for i := range n {
		h.SetHeld(list, h.NewBlockOf(0, Int(int64(i)), h.Held(list)))
	}
}

const cellBytes = 3 * WordSize

func TestLimitCountsLiveBlocksOnly(t *testing.T) {
	const limit = 2 << 20
	h, _ := open(t, Config{Limit: limit})
	list := h.Hold(Unit)
	for range 20 {
		h.SetHeld(list, Unit)
		pushCells(h, list, limit/cellBytes*9/10)
	}
	if err := failure(func() { pushCells(h, list, limit/cellBytes) }); !errors.Is(err, ErrLimit) {
		t.Fatalf("twice the limit gave %v", err)
	}
	if peak := h.Stats().Peak; peak > 2*limit {
		t.Errorf("the heap reached %d bytes", peak)
	}
	h.Release(list)
	pushCells(h, h.Hold(Unit), limit/cellBytes/2)
	h.CollectMajor()
	h.check()
}

func TestHugeBlocksAreRefusedBeforeMemoryIsTaken(t *testing.T) {
	for limit, want := range map[int64]error{0: ErrCeiling, 1 << 20: ErrLimit, 2 * maxSize: ErrCeiling} {
		h, _ := open(t, Config{Limit: limit})
		for _, n := range []int{1 << 36, MaxLength + 1, -1} {
			if err := failure(func() { h.NewBlock(0, n) }); !errors.Is(err, want) {
				t.Errorf("a block of %d fields under limit %d gave %v", n, limit, err)
			}
		}
		if h.end() != firstRegion {
			t.Errorf("the region grew to %d bytes", h.end())
		}
	}
}

func TestWrappedRememberedSetLosesNothing(t *testing.T) {
	h, _ := open(t, Config{})
	const n = 4 * firstRemembered
	array := h.Hold(h.NewBlock(0, n))
	h.CollectMinor()
	for i := range n {
		box := h.NewFloat(float64(i))
		h.SetField(h.Held(array), i, box)
	}
	if h.RememberedCount <= h.RememberedMask+1 {
		t.Fatal("the ring did not wrap")
	}
	h.CollectMinor()
	h.check()
	for i := range n {
		if got := h.Float(h.Field(h.Held(array), i)); got != float64(i) {
			t.Fatalf("element %d is %v", i, got)
		}
	}
}

func TestDeepStructuresSurvive(t *testing.T) {
	const depth = 300_000
	h, _ := open(t, Config{})
	spine := h.Hold(Unit)
	for i := range depth {
		leaf := h.NewFloat(float64(i))
		h.SetHeld(spine, h.NewBlockOf(0, h.Held(spine), leaf))
	}
	h.CollectMajor()
	h.check()
	if room := cap(h.marks.pending); room > depth/8 {
		t.Errorf("marking took a stack of %d", room)
	}
	v := h.Held(spine)
	for i := depth - 1; i >= 0; i-- {
		if got := h.Float(h.Field(v, 1)); got != float64(i) {
			t.Fatalf("level %d holds %v", i, got)
		}
		v = h.Field(v, 0)
	}
}

// Each level of a comb fills a batch with teeth, which wait while the spine is followed.
func TestAFullMarkingStackLosesNothing(t *testing.T) {
	const levels, teeth = 2000, 40
	h, _ := open(t, Config{})
	spine := h.Hold(Unit)
	for level := range levels {
		h.Hold(h.Held(spine))
		for range teeth {
			h.Hold(h.NewBlockOf(0, h.NewFloat(float64(level))))
		}
		h.SetHeld(spine, h.NewBlockOf(0, h.HeldFrom(spine+1)...))
		h.Release(spine + 1)
	}
	h.CollectMajor()
	if room := cap(h.marks.pending); room < minPending || room > levels*teeth/4 {
		t.Errorf("marking took a stack of %d", room)
	}
	h.check()
	v := h.Held(spine)
	for level := levels - 1; level >= 0; level-- {
		for _, tooth := range h.Fields(v)[1:] {
			if got := h.Float(h.Field(tooth, 0)); got != float64(level) {
				t.Fatalf("level %d holds %v", level, got)
			}
		}
		v = h.Field(v, 0)
	}
}

func TestConstantsStayAndKeepWhatTheyAreGiven(t *testing.T) {
	var h Heap
	if err := h.Open(Config{Client: new(rootList)}); err != nil {
		t.Fatal(err)
	}
	defer h.Close()
	text := strings.Repeat("x", 2*firstRegion)
	constant := h.NewBlockOf(0, h.NewString(text), Unit)
	h.Seal()
	h.NewString("garbage")
	h.SetField(constant, 1, h.NewString("young"))
	h.CollectMajor()
	if !h.IsStatic(constant) || h.String(h.Field(constant, 0)) != text || h.String(h.Field(constant, 1)) != "young" {
		t.Error("a constant changed")
	}
}

// byteCounter samples every 100th byte.
type byteCounter struct{ taken, identified, died int }

func (c *byteCounter) Gap() int64                   { return 99 }
func (c *byteCounter) Taken() int                   { c.taken++; return 0 }
func (c *byteCounter) Identified(int, Value, int64) { c.identified++ }
func (c *byteCounter) Died(int)                     { c.died++ }

func TestSamplesFollowTheirBlocks(t *testing.T) {
	h, _ := open(t, Config{})
	var counter byteCounter
	h.SetSampler(&counter)
	kept, lost := h.Hold(Unit), h.Hold(Unit)
	pushCells(h, kept, 10_000)
	pushCells(h, lost, 30_000)
	h.NewBytes(100_000 - WordSize)
	h.SetHeld(lost, Unit)
	h.CollectMajor()
	const all, live = (40_000*cellBytes + 100_000) / 100, 10_000 * cellBytes / 100
	if want := (byteCounter{all, all, all - live}); counter != want {
		t.Errorf("got %+v, want %+v", counter, want)
	}
}
