package stack

// This file gets the memory of large stacks from the system.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

const (
	pageWords = 64 << 10 / heap.WordSize // a multiple of any system's page
	// hugeWords is the size from which a stack asks for huge pages, which spare a deep
	// recursion most of its page faults.
	hugeWords = 16 << 20 / heap.WordSize
)

// mapWords returns at least so many words, or nil if the system refuses.
func (st *Store) mapWords(count int) []heap.Value {
	count = (count + pageWords - 1) &^ (pageWords - 1)
	mapping, err := quota.Map(count * heap.WordSize)
	if err != nil {
		return nil
	}
	if count >= hugeWords {
		mapping.PreferHugePages()
	}
	if st.mappings == nil {
		st.mappings = map[*heap.Value]*quota.Mapping{}
	}
	words := wordsOf(mapping.Bytes())
	st.mappings[&words[0]] = mapping
	return words
}

// unmapWords takes back a result of mapWords.
func (st *Store) unmapWords(words []heap.Value) {
	st.mappings[&words[0]].Close()
	delete(st.mappings, &words[0])
}

// discard lets the system take back the whole pages of some words that start a mapping.
func discard(words []heap.Value) { quota.Discard(bytesOf(words[:len(words)&^(pageWords-1)])) }
