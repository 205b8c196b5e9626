package native

import (
	"golang.org/x/sys/unix"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

// A region is the engine's address space, which is reserved at once and mapped as it
// is needed. Positions count from the state, so that code reaches all but the stack
// by its distance:
//
//	          0       entriesAt    wordsAt              codeAt
//	| <- stack | state | entries -> | counters, roots -> | code -> |
type region struct {
	memory []byte
	above  []byte // from position 0
	origin uint64 // the address of position 0
	// stackMapped is the number of bytes mapped under position 0.
	stackMapped          int
	entries, words, code area
}

// An area is a part of the region that grows upward, by positions.
type area struct{ used, mapped, end int32 }

const (
	pageSize  = 4 << 10
	chunkSize = 64 << 10 // the unit of mapping

	entriesAt = (amd64.StateSize + chunkSize) &^ (chunkSize - 1)
	wordsAt   = entriesAt + 256<<20
	codeAt    = wordsAt + 256<<20
	regionEnd = codeAt + 512<<20

	firstStack = 256 << 10
)

func roundUp[T ~int | ~int32 | ~int64](n, unit T) T { return (n + unit - 1) &^ (unit - 1) }

// open reserves the region, with room for a stack of some size.
func (r *region) open(stack int) error {
	memory, err := unix.Mmap(-1, 0, stack+int(regionEnd), unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	if err != nil {
		return err
	}
	*r = region{
		memory: memory, above: memory[stack:], origin: uint64(addressOf(&memory[stack])), stackMapped: firstStack,
		entries: area{entriesAt, entriesAt + chunkSize, wordsAt},
		words:   area{wordsAt, wordsAt, codeAt},
		code:    area{codeAt, codeAt, regionEnd},
	}
	return unix.Mprotect(memory[stack-firstStack:stack+int(r.entries.mapped)], unix.PROT_READ|unix.PROT_WRITE)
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

// take returns the position of so many new bytes of an area of data.
func (r *region) take(a *area, size int) int32 {
	if size > int(a.end-a.used) {
		panic(heap.ErrNoMemory)
	}
	position := a.used
	if a.used += int32(size); a.used > a.mapped {
		mapped := roundUp(a.used, chunkSize)
		protect(r.above[a.mapped:mapped], unix.PROT_READ|unix.PROT_WRITE)
		a.mapped = mapped
	}
	return position
}

// install appends code. Its pages cannot be run while they are written.
func (r *region) install(code []byte) error {
	if len(code) > int(r.code.end-r.code.used) {
		return unix.ENOMEM
	}
	end := r.code.used + int32(len(code))
	pages := r.above[r.code.used&^(pageSize-1) : roundUp(end, pageSize)]
	if err := unix.Mprotect(pages, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		return err
	}
	copy(r.above[r.code.used:], code)
	r.code.used = end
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
