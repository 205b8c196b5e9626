package heap

import (
	"bytes"
	"testing"
)

func TestCopiesShareOnlyEqualPages(t *testing.T) {
	memory := make([]byte, 5*pageBytes)
	first := copyPages(memory[:3*pageBytes+8], nil)
	memory[2*pageBytes-1] = 1
	second := copyPages(memory, first)
	// The second page has changed, the fourth has grown, and the fifth is new.
	if changed, added := second.bytesBeyond(first); changed != 2*pageBytes || added != pageBytes {
		t.Errorf("%d bytes have changed, and %d are added", changed, added)
	}
	restored := bytes.Repeat([]byte{7}, len(memory))
	if size := second.restore(restored); size != len(memory) || !bytes.Equal(restored, memory) {
		t.Error("the second copy differs from the memory")
	}
	if size := first.restore(restored); size != 3*pageBytes+8 || restored[2*pageBytes-1] != 0 {
		t.Error("the first copy has changed")
	}
}
