package types

import (
	"math/bits"
	"slices"
)

// A table is a persistent map from names to their latest binding: a hash trie
// after Bagwell, "Ideal Hash Trees". The nil table is empty.
type table struct {
	occupied uint16
	slots    []slot
}

// A slot holds a subtable, or the entries that share one hash.
type slot struct {
	sub   *table
	entry *entry
}

// An entry is one binding of a name, in front of those that it shadows and of
// any whose names have the same hash.
type entry struct {
	hash  uint32
	ns    Namespace
	name  string
	b     *binding
	index int // of the constructor or field in b's type
	next  *entry
}

const tableBits = 4

// hashName is FNV-1a.
func hashName(ns Namespace, name string) uint32 {
	h := 2166136261 + uint32(ns)
	for i := range len(name) {
		h = (h ^ uint32(name[i])) * 16777619
	}
	return h ^ h>>16
}

func (t *table) position(hash uint32, shift int) (bit uint16, index int) {
	bit = 1 << (hash >> shift & (1<<tableBits - 1))
	return bit, bits.OnesCount16(t.occupied & (bit - 1))
}

// chain returns the entries that may have that hash, newest first.
func (t *table) chain(hash uint32) *entry {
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

// with returns t plus e, whose next it sets if e shadows another entry.
func (t *table) with(e *entry, shift int) *table {
	if t == nil {
		t = &table{}
	}
	bit, i := t.position(e.hash, shift)
	if t.occupied&bit == 0 {
		return &table{t.occupied | bit, slices.Concat(t.slots[:i], []slot{{entry: e}}, t.slots[i:])}
	}
	slots := slices.Clone(t.slots)
	switch s := slots[i]; {
	case s.sub != nil:
		slots[i].sub = s.sub.with(e, shift+tableBits)
	case s.entry.hash == e.hash:
		e.next, slots[i].entry = s.entry, e
	default:
		var sub *table
		slots[i] = slot{sub: sub.with(s.entry, shift+tableBits).with(e, shift+tableBits)}
	}
	return &table{t.occupied, slots}
}

func (t *table) each(f func(*entry)) {
	if t == nil {
		return
	}
	for _, s := range t.slots {
		s.sub.each(f)
		for e := s.entry; e != nil; e = e.next {
			f(e)
		}
	}
}
