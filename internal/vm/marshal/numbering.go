package marshal

import "github.com/omlvm/omlvm/internal/vm/heap"

// A numbering gives blocks the numbers 0, 1, 2... as they are first met.
//
// It has a page of numbers for each stretch of the heap that it has met. Blocks that refer to each
// other mostly lie close together, so this is several times as fast as a map of blocks.
type numbering struct {
	count int
	pages map[heap.Value]*page
	// last is the page that was used last, and lastKey its key.
	last    *page
	lastKey heap.Value
}

// A page holds one more than the number of the block at each word, or 0. The largest heap has
// fewer than 2^32 blocks.
type page [pageWords]uint32

const pageWords = 64

// of returns the number of the block at an offset, and whether it was given just now.
func (n *numbering) of(block heap.Value) (number int, isNew bool) {
	word := block / heap.WordSize
	if key := word / pageWords; n.last == nil || key != n.lastKey {
		n.turnTo(key)
	}
	entry := &n.last[word%pageWords]
	isNew = *entry == 0
	if isNew {
		n.count++
		*entry = uint32(n.count)
	}
	return int(*entry) - 1, isNew
}

func (n *numbering) turnTo(key heap.Value) {
	if n.pages == nil {
		n.pages = map[heap.Value]*page{}
	}
	n.lastKey = key
	n.last = n.pages[key]
	if n.last == nil {
		n.last = new(page)
		n.pages[key] = n.last
	}
}
