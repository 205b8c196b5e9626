//go:build unix

package heap

import "golang.org/x/sys/unix"

// mapRegion returns zeroed memory that takes no room until it is touched.
func mapRegion(size int) ([]byte, error) {
	return unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
}

// unmapRegion cannot fail on memory that came from mapRegion or growRegion.
func unmapRegion(memory []byte) { _ = unix.Munmap(memory) }

// releasePages says that the contents of some pages are no longer needed. It is
// only advice, so failure does no harm.
func releasePages(pages []byte) { _ = unix.Madvise(pages, unix.MADV_DONTNEED) }
