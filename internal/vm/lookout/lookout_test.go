package lookout

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

// The operations on slices give what Go's own do, on each side of the end of a piece.
func TestPiecesChangeNoResult(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, n := range []int{0, 1, Stretch + 1, Piece - 1, Piece, Piece + 1, 3*Piece + 5} {
		var m Meter
		text := make([]byte, n+3)
		_, _ = random.Read(text)
		for _, shift := range [][2]int{{0, 3}, {3, 0}} {
			got, want := slices.Clone(text), slices.Clone(text)
			to, from := shift[0], shift[1]
			Move(&m, got[to:to+n], got[from:from+n], to > from)
			copy(want[to:to+n], want[from:])
			if !bytes.Equal(got, want) {
				t.Errorf("moving %d bytes from %d to %d", n, from, to)
			}
		}
		if !bytes.Equal(Append(&m, text[:1:1], text), slices.Concat(text[:1], text)) {
			t.Errorf("appending %d bytes", len(text))
		}
		Fill(&m, text, 7)
		if bytes.Count(text, []byte{7}) != len(text) || IndexByte(&m, text, 0) != -1 {
			t.Errorf("filling %d bytes", len(text))
		}
		other := slices.Clone(text)
		Clear(&m, other[n:])
		if IndexByte(&m, other, 0) != n || Compare(&m, other, text) != -1 || !HasPrefix(&m, text, other[:n]) {
			t.Errorf("finding a difference after %d bytes", n)
		}
	}
}

func TestABufferKeepsItsTextWhenItIsMapped(t *testing.T) {
	var m Meter
	var b Buffer
	defer b.Drop()
	part := bytes.Repeat([]byte("abc"), leastMapped/4)
	var text []byte
	for range 3 {
		text = b.Append(&m, text, part)
	}
	if b.mapping == nil || !bytes.Equal(text, bytes.Repeat(part, 3)) {
		t.Error("the text has changed, or is not mapped")
	}
}

func TestLongOperationsLook(t *testing.T) {
	const intervals = 8
	a, b := make([]byte, intervals*Interval), make([]byte, intervals*Interval)
	for name, operation := range map[string]func(*Meter){
		"Copy":      func(m *Meter) { Copy(m, a, b) },
		"Move":      func(m *Meter) { Move(m, a, b, true) },
		"Fill":      func(m *Meter) { Fill(m, a, 0) },
		"Clear":     func(m *Meter) { Clear(m, a) },
		"Grow":      func(m *Meter) { Grow(m, a, 1) },
		"Compare":   func(m *Meter) { Compare(m, a, b) },
		"IndexByte": func(m *Meter) { IndexByte(m, a, 1) },
	} {
		looks := 0
		operation(&Meter{Look: func() { looks++ }})
		if looks < intervals-1 || looks > intervals {
			t.Errorf("%s looks %d times in %d intervals", name, looks, intervals)
		}
	}
}
