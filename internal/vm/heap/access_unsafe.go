package heap

import "unsafe"

// State is the part of a heap that engines and generated code use directly. Any
// call that may collect may change all of it.
type State struct {
	// Base is the address of offset 0.
	Base unsafe.Pointer
	// Mask confines an offset to the region, and aligns it to a word.
	Mask Value
	// Alloc is the offset of the next young block, which must end by Limit.
	// Sampling and stress testing put Limit before the nursery's end.
	Alloc, Limit Value
	// Young is the offset of the nursery.
	Young Value
	// Remembered is a ring of RememberedMask+1 offsets of old fields that were
	// given young blocks. RememberedCount says how many were entered. If the ring
	// has wrapped, the collector scans all old blocks, so the write barrier has
	// no slow path.
	Remembered                      *Value
	RememberedCount, RememberedMask uint64
	// NextIdentity is the identity of the next object or extension constructor.
	NextIdentity Value
}

// word returns the word at an offset that is known to be in the region.
func (s *State) word(offset Value) *Value { return (*Value)(unsafe.Add(s.Base, offset)) }

// slot returns the confined offset of field i of v.
func (s *State) slot(v Value, i int) Value { return (v+Value(i)*WordSize)&s.Mask + WordSize }

// remember is the write barrier, for x just stored at a slot.
func (s *State) remember(slot, x Value) {
	if slot < s.Young && x >= s.Young && x&1 == 0 {
		*(*Value)(unsafe.Add(unsafe.Pointer(s.Remembered), s.RememberedCount&s.RememberedMask*WordSize)) = slot
		s.RememberedCount++
	}
}

// Fields returns the words of a block, in place. The slice is dead after any
// allocation, and storing a block through it bypasses the write barrier.
func (s *State) Fields(v Value) []Value {
	v &= s.Mask
	n := fieldWords(*s.word(v))
	if v+n*WordSize > s.Mask {
		panic(ErrCorrupt)
	}
	return unsafe.Slice(s.word(v+WordSize), n)
}

// Bytes returns the contents of a string, in place. The slice is dead after any
// allocation.
func (s *State) Bytes(v Value) []byte {
	v &= s.Mask
	n := *s.word(v) >> LengthShift
	if v+n > s.Mask {
		panic(ErrCorrupt)
	}
	return unsafe.Slice((*byte)(unsafe.Add(s.Base, v+WordSize)), n)
}

// adopt makes memory the region. It holds a power of two of bytes, and then the slack.
func (h *Heap) adopt(memory []byte, size Value) {
	h.memory = memory
	h.Base = unsafe.Pointer(unsafe.SliceData(memory))
	h.words = unsafe.Slice((*Value)(h.Base), size/WordSize)
	h.Mask = size - WordSize
}

// groupsIn returns mapped memory as the groups of a mark table.
func groupsIn(memory []byte) []markGroup {
	return unsafe.Slice((*markGroup)(unsafe.Pointer(unsafe.SliceData(memory))), len(memory)/markGroupBytes)
}

const markGroupBytes = int(unsafe.Sizeof(markGroup{}))
