package interp

import (
	"unsafe"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// The hot loop is so large that Go inlines only the smallest functions into it.
// Those here must stay that small.

type (
	pointer = unsafe.Pointer
	value   = heap.Value
)

const (
	instrSize = int32(unsafe.Sizeof(instr{}))
	wordSize  = heap.WordSize
)

func (ip *instr) next() *instr { return (*instr)(unsafe.Add(pointer(ip), instrSize)) }

func (ip *instr) jump(offset int32) *instr { return (*instr)(unsafe.Add(pointer(ip), offset)) }

// address hides an instruction from Go's collector. Its routine keeps it alive.
func (ip *instr) address() value { return value(uintptr(pointer(ip))) }

// instrAt returns the instruction whose address is in a word.
func instrAt(word *value) *instr { return *(**instr)(pointer(word)) }

func tableAddress(table []int32) value { return value(uintptr(pointer(&table[0]))) }

// tableEntry returns element i of the table whose address is in a word.
func tableEntry(word *value, i value) int32 {
	return *(*int32)(unsafe.Add(*(*pointer)(pointer(word)), i*4))
}

func at(fp pointer, offset int32) *value { return (*value)(unsafe.Add(fp, offset)) }

func advance(p pointer, offset int32) pointer { return unsafe.Add(p, offset) }

// overlaps reports whether a frame of the given size would reach the return addresses.
func overlaps(fp pointer, size int32, cp pointer) bool {
	return uintptr(fp)+uintptr(size) > uintptr(cp)
}

func word(base pointer, offset value) *value { return (*value)(unsafe.Add(base, offset)) }

func float(base pointer, offset value) *float64 { return (*float64)(unsafe.Add(base, offset)) }

func byteAt(base pointer, offset value) *byte { return (*byte)(unsafe.Add(base, offset)) }

// bits16, bits32 and single need no alignment, on any processor that omlvm runs on.
func bits16(base pointer, offset value) *uint16 { return (*uint16)(unsafe.Add(base, offset)) }

func bits32(base pointer, offset value) *uint32 { return (*uint32)(unsafe.Add(base, offset)) }

func single(base pointer, offset value) *float32 { return (*float32)(unsafe.Add(base, offset)) }

func ringEntry(ring *value, i uint64) *value { return (*value)(unsafe.Add(pointer(ring), i*wordSize)) }

func asWords(memory []byte) []value {
	return unsafe.Slice((*value)(pointer(&memory[0])), len(memory)/wordSize)
}

// run executes instructions from t.ip up to one that needs assistance.
func (t *Task) run() {
	bottom, end := pointer(&t.words[0]), len(t.words)
	ip, fp, cp := t.e.loop(t.ip, unsafe.Add(bottom, t.fp*wordSize), unsafe.Add(bottom, (end-t.depth)*wordSize))
	t.ip = ip
	t.fp = int((uintptr(fp) - uintptr(bottom)) / wordSize)
	t.depth = end - int((uintptr(cp)-uintptr(bottom))/wordSize)
}
