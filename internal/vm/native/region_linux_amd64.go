package native

// This file maps the memory for the code and the words that code uses.

import (
	"golang.org/x/sys/unix"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// A region is the engine's address space, which is reserved at once and mapped as it
// is needed. Positions count from the state, and code addresses all of the region relative
// to the instruction pointer. Words and code never share a page:
//
//	0                                                  end
//	| state | words | code | words | code | ... | code -> |
type region struct {
	mapping *quota.Mapping
	memory  []byte
	origin  uint64 // the address of position 0
	// end is where the next code goes. The words from free to freeEnd are not yet taken.
	end, free, freeEnd int32
	// isBroken says that a page of code has been left unable to run.
	isBroken bool
}

const (
	pageSize  = 4 << 10
	chunkSize = 64 << 10 // the unit in which data is mapped

	// A region is as large as the process's addresses allow, between these sizes.
	largestRegion  = 1 << 30
	smallestRegion = 16 << 20
	// regionParts is the mappings that a new region takes: for data, for code and for the rest.
	regionParts = 3

	// firstCode is the position of the stubs.
	firstCode = (amd64.DataSize + chunkSize - 1) &^ (chunkSize - 1)
)

// roundUp rounds to a multiple of a power of two.
func roundUp[T ~int | ~int32 | ~int64](n, unit T) T { return (n + unit - 1) &^ (unit - 1) }

// open reserves the region, and maps the state, the stubs and at least so many bytes for words.
// If it fails, the region is as it was.
func (r *region) open(stubs []byte, wordBytes int) error {
	mapping, err := quota.Reserve(largestRegion, regionParts)
	for size := largestRegion / 2; err != nil && size >= smallestRegion; size /= 2 {
		mapping, err = quota.Reserve(size, regionParts)
	}
	if err != nil {
		return err
	}
	memory := mapping.Bytes()
	*r = region{mapping: mapping, memory: memory, origin: uint64(addressOf(&memory[0])), end: firstCode, free: amd64.DataSize, freeEnd: firstCode}
	err = r.makeWritable(0, firstCode, 0)
	if err == nil {
		err = r.install(stubs)
	}
	if err == nil {
		err = r.makeRoom(wordBytes)
	}
	if err != nil {
		r.close()
	}
	return err
}

func (r *region) close() {
	r.mapping.Close()
	*r = region{}
}

func (r *region) address(position int32) uint64 { return r.origin + uint64(position) }

func (r *region) word(position int32) *uint64 { return view[uint64](r.memory[position:]) }

// makeWritable maps a range of positions, which adds so many parts to the region.
func (r *region) makeWritable(from, to int32, parts int) error {
	if err := r.mapping.Use(int(to-from), parts); err != nil {
		return err
	}
	return unix.Mprotect(r.memory[from:to], unix.PROT_READ|unix.PROT_WRITE)
}

// take returns the position of so many new bytes of data.
func (r *region) take(size int) int32 {
	if r.makeRoom(size) != nil {
		panic(heap.ErrNoMemory)
	}
	position := r.free
	r.free += int32(size)
	return position
}

// makeRoom has so many bytes of data free. A new stretch of them starts on the page after the last code.
func (r *region) makeRoom(size int) error {
	if size <= int(r.freeEnd-r.free) {
		return nil
	}
	start, length := roundUp(r.end, pageSize), roundUp(size, chunkSize)
	if length > len(r.memory)-int(start) {
		return unix.ENOMEM
	}
	end := start + int32(length)
	if err := r.makeWritable(start, end, 2); err != nil { // the stretch, and the code after it
		return err
	}
	r.end = end
	r.free, r.freeEnd = start, end
	return nil
}

// install appends code. Its pages cannot be run while they are written.
func (r *region) install(code []byte) error {
	if len(code) > len(r.memory)-int(r.end) {
		return unix.ENOMEM
	}
	const runnable = unix.PROT_READ | unix.PROT_EXEC
	start, end := r.end&^(pageSize-1), r.end+int32(len(code))
	err := r.makeWritable(start, roundUp(end, pageSize), 0)
	if err == nil {
		copy(r.memory[r.end:], code)
		err = unix.Mprotect(r.memory[start:roundUp(end, pageSize)], runnable)
	}
	if err == nil {
		r.end = end
	} else if start < r.end {
		r.isBroken = unix.Mprotect(r.memory[start:start+pageSize], runnable) != nil // it has older code
	}
	return err
}
