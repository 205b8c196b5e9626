package heap

import "golang.org/x/sys/unix"

// hugeRegion is the size from which a region asks for huge pages, which spare a
// busy heap most of its page faults and TLB misses.
const hugeRegion = 4 << 20

// growRegion enlarges a region without copying it.
func growRegion(memory []byte, _, size int) ([]byte, error) {
	memory, err := unix.Mremap(memory, size, unix.MREMAP_MAYMOVE)
	if err == nil && size >= hugeRegion {
		_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
	}
	return memory, err
}
