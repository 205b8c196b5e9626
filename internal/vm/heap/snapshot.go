package heap

import "slices"

// An Image is a copy of a heap, from which execution can be repeated exactly: the
// same blocks get the same offsets, and collections come at the same moments.
type Image struct {
	state      State
	old, young []Value
	remembered []Value
	held       []Value
	handles    handleTable
	weak       weakBlocks
	majorAt    Value
	countdown  int
	stats      Stats
}

// Bytes returns the memory that the image takes.
func (im *Image) Bytes() int {
	return WordSize * (len(im.old) + len(im.young) + len(im.remembered) + len(im.held) + len(im.handles.values) + im.weak.count())
}

// Image copies the heap, and does not disturb it.
func (h *Heap) Image() *Image {
	return &Image{
		state:      h.State,
		old:        slices.Clone(h.words[:h.old/WordSize]),
		young:      slices.Clone(h.words[h.Young/WordSize : h.Alloc/WordSize]),
		remembered: slices.Clone(h.ring[:min(h.RememberedCount, uint64(len(h.ring)))]),
		held:       slices.Clone(h.held),
		handles:    h.handles.clone(),
		weak:       h.weak.clone(),
		majorAt:    h.majorAt,
		countdown:  h.countdown,
		stats:      h.stats,
	}
}

func (t handleTable) clone() handleTable {
	return handleTable{slices.Clone(t.values), slices.Clone(t.free), t.aged}
}

// RestoreImage puts the heap back as it was, its roots and handles included.
func (h *Heap) RestoreImage(im *Image) {
	if h.Mask != im.state.Mask {
		memory, err := mapRegion(int(im.state.Mask) + WordSize + slack)
		if err != nil {
			panic(ErrNoMemory)
		}
		unmapRegion(h.memory)
		h.adopt(memory)
		h.touched = 0
	}
	if h.RememberedMask != im.state.RememberedMask {
		h.setRing(int(im.state.RememberedMask) + 1)
	}
	base, ring := h.Base, h.Remembered
	h.State = im.state
	h.Base, h.Remembered = base, ring
	h.old = Value(copy(h.words, im.old)) * WordSize
	copy(h.words[h.Young/WordSize:], im.young)
	copy(h.ring, im.remembered)
	h.held, h.handles = slices.Clone(im.held), im.handles.clone()
	h.weak = im.weak.clone()
	h.majorAt, h.countdown, h.stats = im.majorAt, im.countdown, im.stats
}

// A Mark is a moment to which a heap can go back without any copy, provided that it
// has since only made new blocks: it has neither collected nor changed a block.
type Mark struct {
	state     State
	old       Value
	countdown int
	stats     Stats
	weak      weakBlocks // its lists have only been appended to
}

// Mark notes the present moment.
func (h *Heap) Mark() Mark { return Mark{h.State, h.old, h.countdown, h.stats, h.weak} }

// Rewind forgets the blocks made since a mark.
func (h *Heap) Rewind(m Mark) {
	h.State, h.old, h.countdown, h.stats = m.state, m.old, m.countdown, m.stats
	h.weak = m.weak
}
