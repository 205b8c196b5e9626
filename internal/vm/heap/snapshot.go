package heap

import "slices"

// An Image is a copy of a heap, from which execution can be repeated exactly: the
// same blocks get the same offsets, and collections come at the same moments.
type Image struct {
	state      State
	old        pages
	young      []Value
	remembered []Value
	held       []Value
	handles    handleTable
	weak       weakBlocks
	owners     owners
	pace       pace
	countdown  int
	stats      Stats
}

// BytesBeyond returns the memory that the image takes besides that of another, which may be nil.
// Of that, changed is for old blocks that differ between the two.
func (im *Image) BytesBeyond(other *Image) (all, changed int) {
	const bytesPerPage = 24 // of the slice that holds it
	changed, added := im.old.bytesBeyond(other.pages())
	words := len(im.young) + len(im.remembered) + len(im.held) + len(im.handles.values) + im.weak.count() + im.owners.words()
	return changed + added + bytesPerPage*len(im.old) + WordSize*words, changed
}

func (im *Image) pages() pages {
	if im == nil {
		return nil
	}
	return im.old
}

// Image copies the heap, and does not disturb it. It shares what it can with another image,
// which may be nil.
func (h *Heap) Image(other *Image) *Image {
	return &Image{
		state:      h.State,
		old:        copyPages(h.memory[:h.old], other.pages()),
		young:      slices.Clone(h.words[h.Young/WordSize : h.Alloc/WordSize]),
		remembered: slices.Clone(h.ring[:min(h.RememberedCount, uint64(len(h.ring)))]),
		held:       slices.Clone(h.held),
		handles:    h.handles.clone(),
		weak:       h.weak.clone(),
		owners:     h.owners.clone(),
		pace:       h.pace,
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
		h.old = 0 // nothing need be kept
		if !h.resize(im.state.Mask+WordSize, 0) {
			panic(ErrNoMemory)
		}
	}
	if h.RememberedMask != im.state.RememberedMask {
		h.setRing(int(im.state.RememberedMask) + 1)
	}
	base, ring := h.Base, h.Remembered
	h.State = im.state
	h.Base, h.Remembered = base, ring
	h.old = Value(im.old.restore(h.memory))
	copy(h.words[h.Young/WordSize:], im.young)
	copy(h.ring, im.remembered)
	h.held, h.handles = slices.Clone(im.held), im.handles.clone()
	h.weak = im.weak.clone()
	h.owners = im.owners.clone()
	h.pace, h.countdown, h.stats = im.pace, im.countdown, im.stats
}

// A Mark is a moment to which a heap can go back without any copy, provided that it
// has since only made new blocks, and no owner: it has neither collected nor changed a block.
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
