package heap

import "golang.org/x/sys/unix"

// hugeRegion is the size from which a region asks for huge pages, which spare a
// busy heap most of its page faults and TLB misses.
const hugeRegion = 4 << 20

// hugePage is the usual size of a huge page. Linux aligns a mapping that is a multiple of it, and
// can then move its huge pages without breaking them up. That takes a little more memory, so it
// is asked only from alignedRegion on.
const (
	hugePage      = 2 << 20
	alignedRegion = 32 << 20
)

// growRegion enlarges a region without copying it.
func growRegion(memory []byte, _, size int) ([]byte, error) {
	if size >= alignedRegion {
		size = (size + hugePage - 1) &^ (hugePage - 1)
	}
	memory, err := unix.Mremap(memory, size, unix.MREMAP_MAYMOVE)
	if err == nil && size >= hugeRegion {
		_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
	}
	return memory, err
}
