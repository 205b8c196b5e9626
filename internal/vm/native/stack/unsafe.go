package stack

// This file holds all the package's uses of unsafe. Go does not move what is on its heap, so
// the address of a stack stays valid for as long as the stack is reachable.

import (
	"unsafe"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// endOf returns the address just past some words.
func endOf(words []heap.Value) uint64 {
	return uint64(uintptr(unsafe.Pointer(unsafe.SliceData(words)))) + uint64(len(words))*heap.WordSize
}

func wordsOf(memory []byte) []heap.Value {
	return unsafe.Slice((*heap.Value)(unsafe.Pointer(unsafe.SliceData(memory))), len(memory)/heap.WordSize)
}

func bytesOf(words []heap.Value) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*heap.WordSize)
}
