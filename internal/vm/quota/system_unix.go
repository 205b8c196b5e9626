//go:build unix

package quota

import "golang.org/x/sys/unix"

const (
	private   = unix.MAP_PRIVATE | unix.MAP_ANON
	readWrite = unix.PROT_READ | unix.PROT_WRITE
	// goArenas is the addresses that Go's runtime reserves at a time, twice over for alignment.
	goArenas = 128 << 20
)

func mapBytes(size int) ([]byte, error) { return unix.Mmap(-1, 0, size, readWrite, private) }

// unmapBytes cannot fail on a whole mapping, while the process has some to spare.
func unmapBytes(bytes []byte) { _ = unix.Munmap(bytes) }

// discardPages only gives advice, so failure does no harm.
func discardPages(pages []byte) { _ = unix.Madvise(pages, unix.MADV_DONTNEED) }

// canMap reports whether the system would map some bytes, and then more for Go.
func canMap(bytes, forGo int) bool {
	for _, probe := range [...]struct{ size, access int }{{max(bytes, 1), readWrite}, {forGo, readWrite}, {goArenas, unix.PROT_NONE}} {
		memory, err := unix.Mmap(-1, 0, probe.size, probe.access, private)
		if err != nil {
			return false
		}
		defer unmapBytes(memory)
	}
	return true
}
