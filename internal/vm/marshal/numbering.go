package marshal

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// A numbering gives blocks the numbers 0, 1, 2... as they are first met.
//
// It has a page of numbers for each stretch of the heap that it has met. Blocks that refer to each
// other mostly lie close together, so this is several times as fast as a map of blocks. The pages
// are found in a hash table with linear probing, which is at most half full.
type numbering struct {
	count int
	table []pageEntry // its length is zero or a power of two
	pages int
	spare []page // pages are allocated many at a time
	last  pageEntry
}

type pageEntry struct {
	key  heap.Value
	page *page // nil in a free entry
}

// A page holds one more than the number of the block at each word, or 0. The largest heap has
// fewer than 2^32 blocks.
type page [pageWords]uint32

const (
	pageWords       = 64
	smallestTable   = 8
	mostPagesAtOnce = 256
)

// of returns the number of the block at an offset, and whether it was given just now.
func (n *numbering) of(block heap.Value) (number int, isNew bool) {
	word := block / heap.WordSize
	key := word / pageWords
	if n.last.page == nil || key != n.last.key {
		n.turnTo(key)
	}
	entry := &n.last.page[word%pageWords]
	isNew = *entry == 0
	if isNew {
		n.count++
		*entry = uint32(n.count)
	}
	return int(*entry) - 1, isNew
}

func (n *numbering) turnTo(key heap.Value) {
	if 2*n.pages >= len(n.table) {
		n.grow()
	}
	entry := n.entryFor(key)
	if entry.page == nil {
		*entry = pageEntry{key, n.newPage()}
	}
	n.last = *entry
}

// entryFor returns the entry that has a key, or the free one where it belongs.
func (n *numbering) entryFor(key heap.Value) *pageEntry {
	const goldenRatio = 0x9e37_79b9_7f4a_7c15 // of 2^64: Fibonacci hashing
	mask := uint64(len(n.table) - 1)
	i := uint64(key) * goldenRatio >> bits.LeadingZeros64(mask)
	for n.table[i].page != nil && n.table[i].key != key {
		i = (i + 1) & mask
	}
	return &n.table[i]
}

func (n *numbering) grow() {
	old := n.table
	n.table = quota.Make[pageEntry](max(4*len(old), smallestTable))
	for _, entry := range old {
		if entry.page != nil {
			*n.entryFor(entry.key) = entry
		}
	}
}

func (n *numbering) newPage() *page {
	if len(n.spare) == 0 {
		count := min(n.pages+1, mostPagesAtOnce)
		if count == mostPagesAtOnce {
			quota.Take(count * pageWords * 4) // each is too small for Need, but there may be very many
		}
		n.spare = make([]page, count)
	}
	fresh := &n.spare[0]
	n.spare = n.spare[1:]
	n.pages++
	return fresh
}
