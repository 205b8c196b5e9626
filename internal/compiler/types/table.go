package types

import (
	"math/bits"
	"slices"
)

// This file implements the persistent map from names to bindings.
//
// The map is a linked list of entries, newest first, so a local name costs one
// allocation. To keep lookups short, some entries carry an index of themselves and
// all older entries. A lookup scans the list to the first index, and then uses it:
//
//	entry -> entry -> entry -> entry -> ...
//	                  |
//	                  index
//
// When a list has [unindexed] entries before its first index, the middle one gets
// an index. The newer half is likelier to go out of scope soon. An index is a hash
// trie, after Bagwell, "Ideal Hash Trees", and shares its nodes with the one before.

// An entry is one binding of a name, and also the map of itself and the older
// entries. The nil entry is the empty map.
type entry struct {
	hash  uint32
	ns    Namespace
	name  string
	b     *binding
	index int // of the constructor or field in b's type
	// next is the entry that this one shadows, or one whose name has the same hash.
	next  *entry
	older *entry
	all   *table // the index of this entry and the older ones, or nil
}

// unindexed is how many entries a lookup may pass before it finds an index.
const unindexed = 16

// hashName is FNV-1a.
func hashName(ns Namespace, name string) uint32 {
	h := 2166136261 + uint32(ns)
	for i := range len(name) {
		h = (h ^ uint32(name[i])) * 16777619
	}
	return h ^ h>>16
}

// chain returns the entries that may have that hash, newest first.
func (e *entry) chain(hash uint32) *entry {
	for ; e != nil && e.all == nil; e = e.older {
		if e.hash == hash {
			return e
		}
	}
	if e == nil {
		return nil
	}
	return e.all.find(hash)
}

// with returns e plus one binding.
func (e *entry) with(ns Namespace, name string, b *binding, index int) *entry {
	e.indexIfLong()
	hash := hashName(ns, name)
	added := &entry{hash: hash, ns: ns, name: name, b: b, index: index, older: e}
	if shadowed := e.chain(hash); shadowed != nil && shadowed.hash == hash {
		added.next = shadowed
	}
	return added
}

// indexIfLong indexes the older half of the entries before the first index, if
// there are [unindexed] of them.
func (e *entry) indexIfLong() {
	var recent [unindexed]*entry
	rest := e
	for i := range recent {
		if rest == nil || rest.all != nil {
			return
		}
		recent[i] = rest
		rest = rest.older
	}
	var all *table
	if rest != nil {
		all = rest.all
	}
	olderHalf := recent[unindexed/2:]
	owner := olderHalf[0]
	for _, old := range slices.Backward(olderHalf) {
		all = all.with(old, 0, owner)
	}
	owner.all = all
}

// each calls f on the entries, newest first.
func (e *entry) each(f func(*entry)) {
	for ; e != nil; e = e.older {
		f(e)
	}
}

// A table is a node of an index, which maps each hash to its newest entry. It
// branches on [tableBits] bits of the hash. The nil table is empty.
type table struct {
	occupied uint16 // a bit for each branch that exists
	slots    []slot // those branches, in order
	owner    *entry // the entry whose index made this node, and alone may change it
}

// A slot holds a subtable or an entry.
type slot struct {
	sub   *table
	entry *entry
}

const tableBits = 4

// position returns the bit of hash's branch in occupied, and its place in slots.
func (t *table) position(hash uint32, shift int) (bit uint16, index int) {
	bit = 1 << (hash >> shift & (1<<tableBits - 1))
	return bit, bits.OnesCount16(t.occupied & (bit - 1))
}

// find returns the only entry that may have that hash, or nil.
func (t *table) find(hash uint32) *entry {
	for shift := 0; t != nil; shift += tableBits {
		bit, i := t.position(hash, shift)
		if t.occupied&bit == 0 {
			return nil
		}
		if e := t.slots[i].entry; e != nil {
			return e
		}
		t = t.slots[i].sub
	}
	return nil
}

// with returns t plus e, copying the nodes that owner does not own.
func (t *table) with(e *entry, shift int, owner *entry) *table {
	if t == nil {
		t = &table{owner: owner}
	} else if t.owner != owner {
		t = &table{occupied: t.occupied, slots: slices.Clone(t.slots), owner: owner}
	}
	bit, i := t.position(e.hash, shift)
	if t.occupied&bit == 0 {
		t.occupied |= bit
		t.slots = slices.Insert(t.slots, i, slot{entry: e})
		return t
	}
	s := &t.slots[i]
	switch {
	case s.sub != nil:
		s.sub = s.sub.with(e, shift+tableBits, owner)
	case s.entry.hash == e.hash:
		s.entry = e
	default:
		// Two hashes share this branch, so the next bits must tell them apart.
		sub := s.sub.with(s.entry, shift+tableBits, owner)
		*s = slot{sub: sub.with(e, shift+tableBits, owner)}
	}
	return t
}
