package quota

import (
	"os"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// hugeBlock is the size from which a block asks for huge pages, which spare a
// busy heap most of its page faults and TLB misses.
const hugeBlock = 4 << 20

// hugePage is the usual size of a huge page. Linux aligns a mapping that is a multiple of it, and
// can then move its huge pages without breaking them up. That takes a little more memory, so it
// is asked only from alignedBlock on.
const (
	hugePage     = 2 << 20
	alignedBlock = 32 << 20
)

// resizeBytes changes the size of a mapping without copying it.
func resizeBytes(bytes []byte, _, size int) ([]byte, error) {
	if size >= alignedBlock {
		size = (size + hugePage - 1) &^ (hugePage - 1)
	}
	bytes, err := unix.Mremap(bytes, size, unix.MREMAP_MAYMOVE)
	if err == nil && size >= hugeBlock {
		preferHugePages(bytes)
	}
	return bytes, err
}

// preferHugePages only gives advice, so failure does no harm.
func preferHugePages(bytes []byte) { _ = unix.Madvise(bytes, unix.MADV_HUGEPAGE) }

const (
	usualMostMappings = 65530
	// fewMappings is within any limit, so a process that has no more need not read its own.
	fewMappings = 256
)

// mostMappings returns the number of mappings that a process may have.
func mostMappings() int64 {
	if process.mappings.Load() < fewMappings {
		return usualMostMappings
	}
	return configuredMostMappings()
}

var configuredMostMappings = sync.OnceValue(func() int64 {
	text, _ := os.ReadFile("/proc/sys/vm/max_map_count") // no text is no number
	most, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
	if err != nil {
		return usualMostMappings
	}
	return most
})
