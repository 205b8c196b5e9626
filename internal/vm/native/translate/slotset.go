package translate

// This file defines sets of slots.

import "math/bits"

// maxSlots is the depth from which a frame is kept in cells, and needs no sets.
const maxSlots = 256

// A slotSet is a set of slots below maxSlots, with a bit for each.
type slotSet [maxSlots / wordBits]uint64

func (s *slotSet) add(slot int32) {
	if slot < maxSlots {
		s[slot/wordBits] |= 1 << (slot % wordBits)
	}
}

func (s *slotSet) has(slot int) bool {
	return slot < maxSlots && s[slot/wordBits]&(1<<(slot%wordBits)) != 0
}

func (s *slotSet) addAll(other slotSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

// rank counts the members below slot.
func (s *slotSet) rank(slot int) (n int) {
	for i, word := range s {
		bitsBelow := max(slot-wordBits*i, 0)
		mask := uint64(1)<<bitsBelow - 1 // all ones, if bitsBelow is 64 or more
		n += bits.OnesCount64(word & mask)
	}
	return n
}
