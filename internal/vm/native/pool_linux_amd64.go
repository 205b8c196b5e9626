package native

// This file keeps the constants of generated code that the collector may move.
//
// Code is never patched. It names such a block by the position of a word in the region,
// and all those words are roots. A minor collection visits only the words added since the
// last collection, since no other holds a young block.
//
// Two requests for one block must get one word, so that the translator sees that they are
// the same constant. Blocks are looked up by their offsets, which a collection changes, so
// there are two maps: one for old blocks, which a major collection drops, and one for
// the rest, which any collection drops.

import "github.com/omlvm/omlvm/internal/vm/heap"

type pool struct {
	positions []int32 // of the words, oldest first
	aged      int     // positions[:aged] have been through a collection
	// old finds positions[:indexed] by their blocks. It catches up with aged only when it
	// is needed. recent finds positions[aged:].
	indexed     int
	old, recent map[heap.Value]int32
}

// Root implements translate.Store.
func (e store) Root(v heap.Value) int32 {
	p := &e.pool
	e.indexAged()
	v &= e.m.Mask // code does not mask a constant
	if position, found := p.old[v]; found {
		return position
	}
	if position, found := p.recent[v]; found {
		return position
	}
	position := e.NewWords(1)
	*e.region.word(position) = uint64(v)
	p.positions = append(p.positions, position)
	if p.recent == nil {
		p.recent = map[heap.Value]int32{}
	}
	p.recent[v] = position
	return position
}

// indexAged brings the map of old blocks up to date.
func (e *engine) indexAged() {
	p := &e.pool
	if p.old == nil {
		p.old = map[heap.Value]int32{}
		p.indexed = 0
	}
	for _, position := range p.positions[p.indexed:p.aged] {
		p.old[heap.Value(*e.region.word(position))] = position
	}
	p.indexed = p.aged
}

func (e *engine) scanPool(c *heap.Collection) {
	p := &e.pool
	if !c.Minor {
		p.aged = 0
		p.old = nil
	}
	for _, position := range p.positions[p.aged:] {
		e.visitFirst(c, wordsOf(e.region.memory[position:]))
	}
	p.aged = len(p.positions)
	p.recent = nil
}
