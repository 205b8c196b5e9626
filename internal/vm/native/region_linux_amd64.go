package native

import (
	"golang.org/x/sys/unix"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

// A region is the engine's address space, which is reserved at once and mapped as it
// is needed. Positions count from the state, so that code reaches all but the stack
// by its distance. What a new machine touches lies close together, since page tables
// cost more than the rest of its making:
//
//	          0                                                  end
//	| <- stack | state | words | code | words | code | ... | code -> |
type region struct {
	memory []byte
	above  []byte // from position 0
	origin uint64 // the address of position 0
	// stackMapped is the number of bytes mapped under position 0.
	stackMapped int
	// end is where the next code goes. The words from free to freeEnd are not yet taken.
	end, free, freeEnd int32
}

const (
	pageSize  = 4 << 10
	chunkSize = 64 << 10 // the unit in which data is mapped
	tableSpan = 2 << 20  // what one page table covers

	regionSize = 1 << 30
	firstStack = 256 << 10
)

func roundUp[T ~int | ~int32 | ~int64](n, unit T) T { return (n + unit - 1) &^ (unit - 1) }

// open reserves the region, with room for a stack of some size.
func (r *region) open(stack int) error {
	memory, err := unix.Mmap(-1, 0, stack+tableSpan+regionSize, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	if err != nil {
		return err
	}
	stack += int(firstStack-addressOf(&memory[stack])) & (tableSpan - 1)
	end := roundUp(amd64.StateSize, chunkSize)
	*r = region{
		memory: memory, above: memory[stack:], origin: uint64(addressOf(&memory[stack])), stackMapped: firstStack,
		end: end, free: amd64.StateSize, freeEnd: end,
	}
	return unix.Mprotect(memory[stack-firstStack:stack+int(end)], unix.PROT_READ|unix.PROT_WRITE)
}

// close cannot fail on memory that came from Mmap.
func (r *region) close() {
	if r.memory != nil {
		_ = unix.Munmap(r.memory)
	}
	*r = region{}
}

func (r *region) stack() []byte { return r.memory[:len(r.memory)-len(r.above)] }

func (r *region) address(position int32) uint64 { return r.origin + uint64(position) }

func (r *region) word(position int32) *uint64 { return view[uint64](r.above[position:]) }

func protect(memory []byte, access int) {
	if unix.Mprotect(memory, access) != nil {
		panic(heap.ErrNoMemory)
	}
}

// take returns the position of so many new bytes of data.
func (r *region) take(size int) int32 {
	if size > int(r.freeEnd-r.free) {
		start, length := roundUp(r.end, pageSize), roundUp(size, chunkSize)
		if length > int(regionSize-start) {
			panic(heap.ErrNoMemory)
		}
		r.free, r.freeEnd, r.end = start, start+int32(length), start+int32(length)
		protect(r.above[start:r.end], unix.PROT_READ|unix.PROT_WRITE)
	}
	r.free += int32(size)
	return r.free - int32(size)
}

// install appends code. Its pages cannot be run while they are written.
func (r *region) install(code []byte) error {
	if len(code) > int(regionSize-r.end) {
		return unix.ENOMEM
	}
	end := r.end + int32(len(code))
	pages := r.above[r.end&^(pageSize-1) : roundUp(end, pageSize)]
	if err := unix.Mprotect(pages, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		return err
	}
	copy(r.above[r.end:], code)
	r.end = end
	return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC)
}

// mapStack makes size bytes of the stack usable, and returns any others to the system.
func (r *region) mapStack(size int) {
	stack := r.stack()
	size = min(roundUp(size, chunkSize), len(stack))
	if from, to := len(stack)-size, len(stack)-r.stackMapped; from < to {
		protect(stack[from:to], unix.PROT_READ|unix.PROT_WRITE)
	} else if to < from {
		_ = unix.Madvise(stack[to:from], unix.MADV_DONTNEED) // only advice
		protect(stack[to:from], unix.PROT_NONE)
	}
	r.stackMapped = size
}
