//go:build !unix

package heap

// mapRegion returns zeroed memory from Go's heap, where it never moves and is
// never scanned.
func mapRegion(size int) ([]byte, error) { return make([]byte, size), nil }

// unmapRegion leaves the memory to Go's collector.
func unmapRegion([]byte) {}

// releasePages does nothing, since Go's heap takes back only whole allocations.
func releasePages([]byte) {}
