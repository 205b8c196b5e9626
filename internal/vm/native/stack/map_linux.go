package stack

// This file gets the memory of large stacks from the system.

import (
	"golang.org/x/sys/unix"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

const (
	pageWords = 64 << 10 / heap.WordSize // a multiple of any system's page
	// hugeWords is the size from which a stack asks for huge pages, which spare a deep
	// recursion most of its page faults.
	hugeWords = 16 << 20 / heap.WordSize
)

// mapWords returns at least so many words, or nil if the system refuses.
func mapWords(count int) []heap.Value {
	const flags = unix.MAP_PRIVATE | unix.MAP_ANON | unix.MAP_NORESERVE | unix.MAP_STACK
	count = (count + pageWords - 1) &^ (pageWords - 1)
	memory, err := unix.Mmap(-1, 0, count*heap.WordSize, unix.PROT_READ|unix.PROT_WRITE, flags)
	if err != nil {
		return nil
	}
	if count >= hugeWords {
		_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
	}
	return wordsOf(memory)
}

// unmapWords cannot fail on memory that came from mapWords.
func unmapWords(words []heap.Value) { _ = unix.Munmap(bytesOf(words)) }

// discard lets the system take back the whole pages of some words that start a mapping.
func discard(words []heap.Value) {
	whole := words[:len(words)&^(pageWords-1)]
	_ = unix.Madvise(bytesOf(whole), unix.MADV_DONTNEED) // only advice
}
