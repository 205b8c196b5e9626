package heap

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/lookout"
)

// Refill makes room for size bytes, at most MaxRefill, between Alloc and Limit.
// The caller must then allocate just that much.
func (h *Heap) Refill(size int) {
	h.checkNotLent()
	bytes := Value(size)
	if h.config.Stress != 0 {
		h.stress()
	}
	if h.Alloc+bytes > h.end() || h.old+h.nursery() > h.Young {
		h.collect(false, 0)
	}
	if bytes > h.nursery() {
		h.arrange(0, nurseryFor(bytes))
	}
	h.sample(h.Alloc, bytes)
	h.setLimit(bytes)
}

// setLimit lets young blocks be made up to the next event, and for at least the
// bytes promised.
func (h *Heap) setLimit(promised Value) {
	room := min(h.end()-h.Alloc, h.untilSample())
	if h.config.Stress != 0 {
		room = 0
	}
	h.Limit = h.Alloc + max(room, promised)
}

// NewYoung makes a young block whose size in bytes is at most MaxRefill. The
// caller must initialise every field before anything else is allocated.
func (h *Heap) NewYoung(tag code.Tag, length int) Value {
	header := MakeHeader(tag, length)
	bytes := blockBytes(header)
	if h.Alloc+bytes > h.Limit {
		if !h.sealed {
			return h.newOld(header)
		}
		h.Refill(int(bytes))
	}
	v := h.Alloc
	h.Alloc += bytes
	*h.word(v) = header
	return v
}

// newRaw makes a block of any size, and leaves its fields as they are.
func (h *Heap) newRaw(tag code.Tag, length int) Value {
	if uint64(length) > MaxLength {
		h.checkLimit(math.MaxUint64)
	}
	if header := MakeHeader(tag, length); blockBytes(header) >= largeBlock {
		return h.newOld(header)
	}
	return h.NewYoung(tag, length)
}

// newOld makes a block in the old space.
func (h *Heap) newOld(header Header) Value {
	h.checkNotLent()
	bytes := blockBytes(header)
	h.checkLimit(bytes)
	switch {
	case !h.sealed:
		h.checkLimit(h.old + bytes)
		h.arrange(bytes, 0)
	case h.old+bytes > h.pace.majorAt || h.old+bytes+h.nursery() > h.Young:
		h.collect(false, bytes)
	}
	v := h.old
	if h.sealed {
		h.sample(v, bytes)
		h.stats.Allocated += int64(bytes)
		h.stats.Direct += int64(bytes)
		h.setLimit(0)
	}
	h.old += bytes
	*h.word(v) = header
	return v
}

// NewBlock makes a block of n fields that hold unit.
func (h *Heap) NewBlock(tag code.Tag, n int) Value {
	if n == 0 {
		return EmptyArray
	}
	v := h.newRaw(tag, n)
	h.initialise(v, Unit)
	return v
}

// initialise stores x in every field of a new block, with no write barrier. The run may end
// before a large block is full, so until then it has a tag that the collector passes over.
func (h *Heap) initialise(v, x Value) {
	fields := h.Fields(v)
	if len(fields) <= lookout.Stretch {
		for i := range fields {
			fields[i] = x
		}
		return
	}
	tag := h.Tag(v)
	h.SetTag(v, code.TagAbstract)
	lookout.Fill(&h.Meter, fields, x)
	h.SetTag(v, tag)
}

// NewBlockOf makes a block of the given fields, which need not be roots.
func (h *Heap) NewBlockOf(tag code.Tag, fields ...Value) Value {
	if bytes := Value(len(fields)+1) * WordSize; h.Alloc+bytes <= h.Limit && len(fields) > 0 {
		v := h.NewYoung(tag, len(fields))
		copy(h.Fields(v), fields)
		return v
	}
	first := len(h.held)
	h.held = append(h.held, fields...)
	v := h.NewBlock(tag, len(fields))
	for i, x := range h.held[first:] {
		h.SetField(v, i, x)
	}
	h.held = h.held[:first]
	return v
}

// NewArray makes an array of n elements that hold x. It is flat if x is a float.
func (h *Heap) NewArray(n int, x Value) Value {
	if n == 0 {
		return EmptyArray
	}
	tag := code.Tag(0)
	if h.Is(x, code.TagFloat) {
		tag = code.TagFloats
	}
	held := h.Hold(x)
	if tag == 0 && (n+1)*WordSize >= largeBlock && !x.IsInt() && x >= h.Young {
		h.CollectMinor() // cheaper than remembering every element
	}
	v := h.newRaw(tag, n)
	x = h.Held(held)
	h.Release(held)
	if tag == code.TagFloats {
		x = h.Field(x, 0)
	}
	h.initialise(v, x) // if x is young, so is the array
	return v
}

// NewBytes makes a string of n zero bytes.
func (h *Heap) NewBytes(n int) Value {
	v := h.newRaw(code.TagString, n)
	lookout.Clear(&h.Meter, h.Fields(v))
	return v
}

// NewString makes a string.
func (h *Heap) NewString(s string) Value {
	v := h.NewBytes(len(s))
	copy(h.Bytes(v), s)
	return v
}

// NewFloat makes a boxed float.
func (h *Heap) NewFloat(x float64) Value {
	return h.NewWide(code.TagFloat, int64(math.Float64bits(x)))
}

// NewFloats makes a flat array of n zeros.
func (h *Heap) NewFloats(n int) Value {
	if n == 0 {
		return EmptyArray
	}
	v := h.newRaw(code.TagFloats, n)
	lookout.Clear(&h.Meter, h.Fields(v))
	return v
}

// NewWide makes a block of one raw word, such as a boxed integer.
func (h *Heap) NewWide(tag code.Tag, n int64) Value {
	v := h.NewYoung(tag, 1)
	*h.word(v + WordSize) = Value(n)
	return v
}

// Duplicate makes a shallow copy of v.
func (h *Heap) Duplicate(v Value) Value {
	if v.IsInt() || v == EmptyArray {
		return v
	}
	words := len(h.Fields(v))
	held := h.Hold(v)
	duplicate := h.newRaw(h.Tag(v), h.Length(v))
	if words > lookout.Stretch && HoldsValues(h.Tag(duplicate)) {
		h.initialise(duplicate, Unit) // the run may end during the copy
	}
	h.Blit(h.Held(held), 0, duplicate, 0, words)
	h.Release(held)
	return duplicate
}
