package heap

import (
	"errors"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/lookout"
)

// A large block is left half made if the run ends. The words that were there before must not
// pass for its fields.
func TestAHalfMadeBlockIsHarmless(t *testing.T) {
	const words = 3 * lookout.Interval
	errEnded := errors.New("ended")
	for name, newBlock := range map[string]func(h *Heap, model Value){
		"NewBlock":  func(h *Heap, _ Value) { h.NewBlock(0, words) },
		"NewArray":  func(h *Heap, _ Value) { h.NewArray(words, Unit) },
		"Duplicate": func(h *Heap, model Value) { h.Duplicate(model) },
	} {
		h, _ := open(t, Config{})
		model := h.Hold(h.NewBlock(0, words))
		h.NewBytes(2 * words * WordSize)
		h.CollectMajor()
		for i := range Value(words) {
			*h.word(h.old + i*WordSize) = h.end() - WordSize
		}
		before := h.old
		h.Look = func() {
			if h.old > before {
				panic(errEnded)
			}
		}
		if err := failure(func() { newBlock(h, h.Held(model)) }); !errors.Is(err, errEnded) {
			t.Fatalf("%s: %v", name, err)
		}
		if err := failure(h.check); err != nil {
			t.Errorf("after %s: %v", name, err)
		}
	}
}
