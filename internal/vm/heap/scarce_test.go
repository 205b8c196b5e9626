package heap

import (
	"strconv"
	"testing"
)

func openSmall(t *testing.T) *Heap {
	model, _ := open(t, Config{})
	h := new(Heap)
	h.OpenWith(Config{Client: new(rootList)}, model.CopyConstants())
	t.Cleanup(h.Close)
	return h
}

// churn keeps a list of some numerals, among much garbage.
func churn(h *Heap, list Root, count int) {
	for i := range count {
		for range 100 {
			h.NewBytes(100)
		}
		numeral := h.NewString(strconv.Itoa(i))
		h.SetHeld(list, h.NewBlockOf(0, numeral, h.Held(list)))
	}
}

func TestAHeapShrinksBackToWhatIsLive(t *testing.T) {
	const count = 200
	for _, reach := range []int{0, MostReach} {
		h := openSmall(t)
		list := h.Hold(Unit)
		h.Reach(reach)
		churn(h, list, count)
		if h.mapping == nil || !h.Rest() {
			t.Fatal("a busy heap is still small")
		}
		h.Shrink()
		if h.end() > 16<<10 || (h.mapping != nil) != (reach != 0) || len(h.memory) < int(h.end())+reach {
			t.Errorf("with a reach of %d: a region of %d bytes in %d, mapped: %v", reach, h.end(), len(h.memory), h.mapping != nil)
		}
		h.check()
		cell := h.Held(list)
		for i := count - 1; i >= 0; i-- {
			if got := h.String(h.Field(cell, 0)); got != strconv.Itoa(i) {
				t.Fatalf("element %d is %q", i, got)
			}
			cell = h.Field(cell, 1)
		}
	}
}

func TestBriefCallsKeepASmallHeapSmall(t *testing.T) {
	h := openSmall(t)
	list := h.Hold(Unit)
	for range 100 {
		churn(h, list, 1)
		h.SetHeld(list, Unit)
		if h.Rest() {
			t.Fatal("the heap has grown")
		}
	}
}
