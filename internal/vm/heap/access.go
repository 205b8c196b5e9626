package heap

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// Tag returns the tag of a block.
func (s *State) Tag(v Value) code.Tag { return code.Tag(*s.word(v & s.Mask)) }

// Is reports whether v is a block with the given tag.
func (s *State) Is(v Value, tag code.Tag) bool { return !v.IsInt() && s.Tag(v) == tag }

// SetTag changes the tag of a block. Both tags must give it the same size and
// agree on whether it holds values.
func (s *State) SetTag(v Value, tag code.Tag) {
	header := s.word(v & s.Mask)
	*header = *header>>LengthShift<<LengthShift | Header(tag)
}

// Length returns the number of bytes of a string, or of fields of another block.
func (s *State) Length(v Value) int { return int(*s.word(v & s.Mask) >> LengthShift) }

// Field returns field i of a block.
func (s *State) Field(v Value, i int) Value { return *s.word(s.slot(v, i)) }

// SetField stores x in field i of a block.
func (s *State) SetField(v Value, i int, x Value) {
	slot := s.slot(v, i)
	*s.word(slot) = x
	s.remember(slot, x)
}

// InitField is SetField without the write barrier: for an integer, a raw word, or
// a block that NewYoung has just made.
func (s *State) InitField(v Value, i int, x Value) { *s.word(s.slot(v, i)) = x }

// Float returns the contents of a boxed float.
func (s *State) Float(v Value) float64 { return s.FloatField(v, 0) }

// FloatField returns element i of a flat record or array.
func (s *State) FloatField(v Value, i int) float64 {
	return math.Float64frombits(uint64(s.Field(v, i)))
}

// SetFloatField stores x in element i of a flat record or array.
func (s *State) SetFloatField(v Value, i int, x float64) {
	s.InitField(v, i, Value(math.Float64bits(x)))
}

// Wide returns the contents of a boxed integer.
func (s *State) Wide(v Value) int64 { return int64(s.Field(v, 0)) }

// String returns a copy of the contents of a string.
func (s *State) String(v Value) string {
	bytes := s.Bytes(v)
	quota.Need(len(bytes))
	return string(bytes)
}

// span returns n fields of a block from field i.
func (s *State) span(v Value, i, n int) []Value {
	fields := s.Fields(v)
	if i < 0 || n < 0 || n > len(fields)-i {
		panic(ErrCorrupt)
	}
	return fields[i : i+n]
}

// Blit copies n fields from field i of src to field j of dst. They may overlap.
func (h *Heap) Blit(src Value, i int, dst Value, j, n int) {
	to, from := h.span(dst, j, n), h.span(src, i, n)
	for done := 0; done < n; done += lookout.Piece {
		size := min(lookout.Piece, n-done)
		start := done
		if j > i {
			start = n - done - size // from the end, so that nothing is overwritten before it is read
		}
		copy(to[start:], from[start:start+size])
		h.rememberAll(dst, j+start, to[start:start+size])
		h.Work(size)
	}
}

// FillFields stores x in n fields of dst from field i. If dst is flat, x is a
// boxed float.
func (h *Heap) FillFields(dst Value, i, n int, x Value) {
	if h.Tag(dst) == code.TagFloats {
		x = h.Field(x, 0)
	}
	for start, piece := range lookout.Pieces(&h.Meter, h.span(dst, i, n)) {
		for k := range piece {
			piece[k] = x
		}
		if !x.IsInt() && x >= h.Young {
			h.rememberAll(dst, i+start, piece)
		}
	}
}

// rememberAll is the write barrier for the fields of v from field i.
func (s *State) rememberAll(v Value, i int, fields []Value) {
	if v >= s.Young || !HoldsValues(s.Tag(v)) {
		return
	}
	slot := s.slot(v, i)
	for k, x := range fields {
		s.remember(slot+Value(k)*WordSize, x)
	}
}

// NewIdentity returns an integer that no object or extension constructor has.
func (s *State) NewIdentity() Value {
	s.NextIdentity += 2
	return s.NextIdentity - 2
}
