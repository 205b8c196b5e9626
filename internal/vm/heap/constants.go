package heap

// This file starts many heaps from the constants of one, as cheaply as can be.

import (
	"slices"
	"sync"

	"github.com/omlvm/omlvm/internal/vm/quota"
)

// Constants are a copy of the constants of a heap. Any number of goroutines may use them.
type Constants struct {
	bytes []byte
	// spare has the firstMemory of heaps that are done with it, which is quicker to clear than to make.
	spare sync.Pool
}

// A firstMemory is the region in which a heap starts, with its short slack.
type firstMemory struct {
	bytes []byte
	owner *Constants
}

// CopyConstants returns the constants of a heap that has just been sealed.
func (h *Heap) CopyConstants() *Constants {
	return &Constants{bytes: slices.Clone(h.memory[:h.static])}
}

// OpenWith prepares a heap that is sealed, with its own copy of some constants. It is as small
// as can be. It panics if they pass the limit, or with ErrNoMemory.
func (h *Heap) OpenWith(config Config, constants *Constants) {
	h.begin(config, smallRemembered)
	h.checkLimit(Value(len(constants.bytes)))
	size := regionFor(Value(len(constants.bytes)) + 2*smallNursery)
	if size <= restingInGo {
		h.first = constants.takeMemory(int(size) + shortSlack)
		h.adopt(h.first.bytes, size)
	} else if !h.resize(size, 0) {
		panic(ErrNoMemory)
	}
	h.old = Value(copy(h.memory, constants.bytes))
	if config.StartsRoomy {
		h.seal(firstNursery)
	} else {
		h.seal(smallNursery)
	}
}

func (c *Constants) takeMemory(size int) *firstMemory {
	quota.Take(size)
	if memory, isSpare := c.spare.Get().(*firstMemory); isSpare {
		return memory
	}
	return &firstMemory{bytes: make([]byte, size), owner: c}
}

// recycle clears all of the memory, since a program can forge an offset of any part of it.
func (m *firstMemory) recycle() {
	clear(m.bytes)
	m.owner.spare.Put(m)
}
