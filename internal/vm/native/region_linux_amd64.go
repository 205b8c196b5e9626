package native

// This file maps the memory for the code and the words that code uses.

import (
	"golang.org/x/sys/unix"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

// A region is the engine's address space, which is reserved at once and mapped as it
// is needed. Positions count from the state, and code addresses all of the region relative
// to the instruction pointer. Words and code never share a page:
//
//	0                                                  end
//	| state | words | code | words | code | ... | code -> |
type region struct {
	memory []byte
	origin uint64 // the address of position 0
	// end is where the next code goes. The words from free to freeEnd are not yet taken.
	end, free, freeEnd int32
}

const (
	pageSize  = 4 << 10
	chunkSize = 64 << 10 // the unit in which data is mapped

	regionSize = 1 << 30
)

// roundUp rounds to a multiple of a power of two.
func roundUp[T ~int | ~int32 | ~int64](n, unit T) T { return (n + unit - 1) &^ (unit - 1) }

// open reserves the region, and maps the state.
func (r *region) open() error {
	const flags = unix.MAP_PRIVATE | unix.MAP_ANON | unix.MAP_NORESERVE
	memory, err := unix.Mmap(-1, 0, regionSize, unix.PROT_NONE, flags)
	if err != nil {
		return err
	}
	end := roundUp(amd64.StateSize, chunkSize)
	*r = region{memory: memory, origin: uint64(addressOf(&memory[0])), end: end, free: amd64.StateSize, freeEnd: end}
	return unix.Mprotect(memory[:end], unix.PROT_READ|unix.PROT_WRITE)
}

// close cannot fail on memory that came from Mmap.
func (r *region) close() {
	if r.memory != nil {
		_ = unix.Munmap(r.memory)
	}
	*r = region{}
}

func (r *region) address(position int32) uint64 { return r.origin + uint64(position) }

func (r *region) word(position int32) *uint64 { return view[uint64](r.memory[position:]) }

func protect(memory []byte, access int) {
	if err := unix.Mprotect(memory, access); err != nil {
		panic(heap.ErrNoMemory)
	}
}

// take returns the position of so many new bytes of data.
func (r *region) take(size int) int32 {
	if size > int(r.freeEnd-r.free) {
		r.mapData(roundUp(size, chunkSize))
	}
	position := r.free
	r.free += int32(size)
	return position
}

// mapData starts a new stretch of free words, on the page after the last code.
func (r *region) mapData(length int) {
	start := roundUp(r.end, pageSize)
	if length > int(regionSize-start) {
		panic(heap.ErrNoMemory)
	}
	r.end = start + int32(length)
	r.free, r.freeEnd = start, r.end
	protect(r.memory[start:r.end], unix.PROT_READ|unix.PROT_WRITE)
}

// install appends code. Its pages cannot be run while they are written.
func (r *region) install(code []byte) error {
	if len(code) > int(regionSize-r.end) {
		return unix.ENOMEM
	}
	end := r.end + int32(len(code))
	pages := r.memory[r.end&^(pageSize-1) : roundUp(end, pageSize)]
	if err := unix.Mprotect(pages, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		return err
	}
	copy(r.memory[r.end:], code)
	r.end = end
	return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC)
}
