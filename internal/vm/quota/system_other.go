//go:build !unix

package quota

// This file serves the systems where all memory comes from Go's heap, in which a large block
// never moves. Nothing is known there of the room that is left.

func mapBytes(size int) ([]byte, error) { return make([]byte, size), nil }

// unmapBytes leaves the memory to Go's collector.
func unmapBytes([]byte) {}

// discardPages does nothing, since Go's heap takes back only whole allocations.
func discardPages([]byte) {}

func canMap(_, _ int) bool { return true }
