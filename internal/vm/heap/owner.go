package heap

// This file has the blocks that own something outside the heap: a fiber's stack, or a Go value.
//
//	an owner   | header | number |
//
// What is owned must stay out of a program's reach, so a Keeper has it, under that number.
// The heap has a table from numbers back to blocks, which keeps none of them alive:
//
//   - A collection that finds an owner dead has its keeper release what it owned.
//   - A fiber's stack holds values. Marking its owner has the keeper present them, so they
//     live only as long as the owner does. A minor collection never asks: the client presents
//     as roots whatever may have been given a young block.
//   - What is owned has a weight in bytes. That counts against the limit, and brings
//     collections on as allocation does.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// A Keeper has the things that the blocks of one tag own. It knows them by number, from 1.
type Keeper interface {
	// ScanOwned presents the values that a thing holds, as ScanRoots does. It is called once
	// in each pass of a major collection, for each thing whose owner is alive.
	ScanOwned(c *Collection, number int32)
	// ReleaseOwned gives up a thing whose owner has died, and reports whether it could. If
	// not, it is asked again at each major collection. It must not use the heap.
	ReleaseOwned(number int32) bool
}

// Tag order: the owners have the tags from TagFiber to TagGoValue.
const ownerKinds = code.TagGoValue - code.TagFiber + 1

// A possession is an entry of an ownerTable. It takes OwnerBytes.
type possession struct {
	owner  Value // Unset if the owner has died
	weight Value // zero if the number is free
}

// An ownerTable lists the owners of one tag.
type ownerTable struct {
	entries []possession // by number; the first is never used
	free    []int32
	young   []int32 // the numbers given out since the last collection
}

// owners is the state of this file.
type owners struct {
	tables [ownerKinds]ownerTable
	weight Value // of all that is owned
	// A collection is due when the weight passes minorAt. It is major if the weight then
	// stays above majorAt.
	minorAt, majorAt Value
}

func (o owners) clone() owners {
	for i, t := range o.tables {
		o.tables[i] = ownerTable{slices.Clone(t.entries), slices.Clone(t.free), slices.Clone(t.young)}
	}
	return o
}

// words returns about as many words as the tables take.
func (o *owners) words() (total int) {
	for _, t := range o.tables {
		total += 2*len(t.entries) + (len(t.free)+len(t.young))/2
	}
	return total
}

func (h *Heap) ownersOf(tag code.Tag) *ownerTable { return &h.owners.tables[tag-code.TagFiber] }

func (h *Heap) keeperOf(tag code.Tag) Keeper { return h.keepers[tag-code.TagFiber] }

// SetKeeper names the keeper for a tag. It must come before the first NewOwner of that tag.
func (h *Heap) SetKeeper(tag code.Tag, k Keeper) { h.keepers[tag-code.TagFiber] = k }

// NewOwner makes an owner, and gives it a number that is not in use. The keeper must have a
// thing under that number before anything else is allocated.
func (h *Heap) NewOwner(tag code.Tag, weight int) (owner Value, number int32) {
	if h.OwnsTooMuch() {
		h.CollectMinor()
	}
	owner = h.NewYoung(tag, 1)
	t := h.ownersOf(tag)
	number = t.takeNumber()
	t.entries[number].owner = owner
	t.young = append(t.young, number)
	h.InitField(owner, 0, Value(number))
	h.Weigh(tag, number, weight)
	return owner, number
}

func (t *ownerTable) takeNumber() int32 {
	if len(t.free) > 0 {
		number := t.free[len(t.free)-1]
		t.free = t.free[:len(t.free)-1]
		return number
	}
	if len(t.entries) == 0 {
		t.entries = append(t.entries, possession{})
	}
	t.entries = append(t.entries, possession{})
	return int32(len(t.entries) - 1)
}

// Weigh sets the bytes that a thing takes. It never collects: see OwnsTooMuch.
func (h *Heap) Weigh(tag code.Tag, number int32, bytes int) {
	const bookkeeping = 32 // so that no weight is zero, and the limit bounds the numbers
	entry := &h.ownersOf(tag).entries[number]
	h.owners.weight -= entry.weight
	entry.weight = Value(bytes) + bookkeeping
	h.owners.weight += entry.weight
}

// OwnsTooMuch reports whether what is owned has grown enough to call for a collection, which
// Tend then makes.
func (h *Heap) OwnsTooMuch() bool { return h.owners.weight > h.owners.minorAt }

// OwnedBy returns the number of what v owns. It fails unless v is the very block that NewOwner
// made with that tag, and still owns it.
func (h *Heap) OwnedBy(tag code.Tag, v Value) (number int32, ok bool) {
	if !h.Is(v, tag) {
		return 0, false
	}
	claimed := h.Field(v, 0)
	entries := h.ownersOf(tag).entries
	if claimed >= Value(len(entries)) || entries[claimed].owner != v || v == Unset {
		return 0, false
	}
	return int32(claimed), true
}

// OwnerOf returns the block that owns a thing, or Unset if that has died.
func (h *Heap) OwnerOf(tag code.Tag, number int32) Value {
	return h.ownersOf(tag).entries[number].owner
}

// OwnerBytes is the distance between the words that FirstOwner leads to.
const OwnerBytes = 2 * WordSize

// FirstOwner returns the place of the owner for the number 0, until the next NewOwner. It lets
// generated code replace a young owner by another, since the next collection follows that too.
func (h *Heap) FirstOwner(tag code.Tag) *Value { return &h.ownersOf(tag).entries[0].owner }

// Disown frees the number of a thing that its keeper has given up by itself. The block is left
// with the number 0.
func (h *Heap) Disown(tag code.Tag, number int32) {
	owner := h.OwnerOf(tag, number)
	if owner != Unset {
		h.InitField(owner, 0, 0)
	}
	h.freeNumber(h.ownersOf(tag), number)
}

func (h *Heap) freeNumber(t *ownerTable, number int32) {
	h.owners.weight -= t.entries[number].weight
	t.entries[number] = possession{}
	t.free = append(t.free, number)
}

// orphan deals with a thing whose owner is dead.
func (h *Heap) orphan(kind int, number int32) {
	t := &h.owners.tables[kind]
	t.entries[number].owner = Unset
	if h.keepers[kind].ReleaseOwned(number) {
		h.freeNumber(t, number)
	}
}

// settleYoungOwners follows the owners that have just been promoted, and orphans the things
// of the others.
func (h *Heap) settleYoungOwners() {
	for kind := range h.owners.tables {
		t := &h.owners.tables[kind]
		for _, number := range t.young {
			moved, isAlive := h.promoted(t.entries[number].owner)
			if isAlive {
				t.entries[number].owner = moved
			} else {
				h.orphan(kind, number)
			}
		}
		t.young = t.young[:0]
	}
}

// scanOwnedBy presents to a collection what a block owns, if it owns anything.
func (h *Heap) scanOwnedBy(c *Collection, block Value) {
	number, ok := h.OwnedBy(code.TagFiber, block)
	if ok {
		h.keeperOf(code.TagFiber).ScanOwned(c, number)
	}
}

// orphanUnmarked orphans the things whose owners are not marked.
func (h *Heap) orphanUnmarked() {
	for kind := range h.owners.tables {
		for number, entry := range h.owners.tables[kind].entries {
			if entry.weight != 0 && (entry.owner == Unset || h.isDead(entry.owner)) {
				h.orphan(kind, int32(number))
			}
		}
	}
}

// eachOwner presents the owners and what they own, as if they were roots.
func (h *Heap) eachOwner(p pass) {
	c := &h.collection
	c.pass, c.Minor = p, false
	for kind := range h.owners.tables {
		entries := h.owners.tables[kind].entries
		for number := range entries {
			if entries[number].owner != Unset {
				c.Visit(&entries[number].owner)
				h.keepers[kind].ScanOwned(c, int32(number))
			}
		}
	}
}
