package types

import (
	"math/bits"
	"slices"
)

// An entry is one binding of a name. With those older than it, it is a
// persistent map: the newest few are searched in turn, so that local names cost
// one allocation each, and the others through an index. The nil entry is empty.
type entry struct {
	hash  uint32
	ns    Namespace
	name  string
	b     *binding
	index int // of the constructor or field in b's type
	// next is the entry that this one shadows, or one whose name has the same hash.
	next  *entry
	older *entry
	all   *table // indexes this entry and the older ones; made on demand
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
	var recent [unindexed]*entry
	n, rest := 0, e
	for ; rest != nil && rest.all == nil && n < unindexed; rest = rest.older {
		recent[n] = rest
		n++
	}
	if n == unindexed {
		// The older half is likely to be shared with the scopes that follow.
		var all *table
		if rest != nil {
			all = rest.all
		}
		owner := recent[unindexed/2]
		for _, old := range slices.Backward(recent[unindexed/2:]) {
			all = all.with(old, 0, owner)
		}
		owner.all = all
	}
	hash := hashName(ns, name)
	added := &entry{hash: hash, ns: ns, name: name, b: b, index: index, older: e}
	if shadowed := e.chain(hash); shadowed != nil && shadowed.hash == hash {
		added.next = shadowed
	}
	return added
}

// each calls f on the entries, newest first.
func (e *entry) each(f func(*entry)) {
	for ; e != nil; e = e.older {
		f(e)
	}
}

// A table maps hashes to their newest entry: a hash trie after Bagwell, "Ideal
// Hash Trees". The nil table is empty.
type table struct {
	occupied uint16
	slots    []slot
	owner    *entry // whose index it was made for; no other may change it
}

// A slot holds a subtable or an entry.
type slot struct {
	sub   *table
	entry *entry
}

const tableBits = 4

func (t *table) position(hash uint32, shift int) (bit uint16, index int) {
	bit = 1 << (hash >> shift & (1<<tableBits - 1))
	return bit, bits.OnesCount16(t.occupied & (bit - 1))
}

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
		t = &table{t.occupied, slices.Clone(t.slots), owner}
	}
	bit, i := t.position(e.hash, shift)
	if t.occupied&bit == 0 {
		t.occupied, t.slots = t.occupied|bit, slices.Insert(t.slots, i, slot{entry: e})
		return t
	}
	switch s := &t.slots[i]; {
	case s.sub != nil:
		s.sub = s.sub.with(e, shift+tableBits, owner)
	case s.entry.hash == e.hash:
		s.entry = e
	default:
		*s = slot{sub: s.sub.with(s.entry, shift+tableBits, owner).with(e, shift+tableBits, owner)}
	}
	return t
}
