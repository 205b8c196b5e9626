package quota

// This file counts mappings, and frees those that are dropped.

import "runtime"

// A Mapping is memory outside Go's heap. Whoever uses its bytes must keep it reachable.
type Mapping struct {
	extent
	cleanup runtime.Cleanup
}

// An extent is what a cleanup needs of a Mapping.
type extent struct {
	bytes []byte
	// parts is the number of mappings that the system may count for it. The system merges
	// neighbours that are alike, but splits them again as others are freed.
	parts   int64
	isBlock bool // made by Map
}

// Map returns a block of zeroed memory, which takes no room until it is touched.
func Map(size int) (*Mapping, error) {
	if !grant(int64(size)) || !takeMappings(1, mostMappings()*3/4) {
		return nil, ErrRefused
	}
	bytes, err := mapBytes(size)
	if err != nil {
		process.mappings.Add(-1)
		return nil, ErrRefused
	}
	process.blocks.Add(1)
	process.mapped.Add(int64(len(bytes)))
	m := &Mapping{}
	m.set(extent{bytes: bytes, parts: 1, isBlock: true})
	return m, nil
}

// takeMappings counts more mappings, unless the total would pass a bound.
func takeMappings(n, bound int64) bool {
	if process.mappings.Add(n) > bound {
		process.mappings.Add(-n)
		return false
	}
	return true
}

func (m *Mapping) set(e extent) {
	m.cleanup.Stop()
	m.extent = e
	m.cleanup = runtime.AddCleanup(m, extent.free, e)
}

// Bytes returns the memory, which is valid until Resize or Close.
func (m *Mapping) Bytes() []byte { return m.bytes }

// Resize gives a block at least a size, and keeps the bytes that are used at its start. The block
// may move. If the system refuses, it stays as it was.
func (m *Mapping) Resize(size, used int) error {
	if size > len(m.bytes) && !grant(int64(size-len(m.bytes))) {
		return ErrRefused
	}
	resized := m.extent
	bytes, err := resizeBytes(m.bytes, used, size)
	if err != nil {
		return ErrRefused
	}
	process.mapped.Add(int64(len(bytes) - len(m.bytes)))
	resized.bytes = bytes
	m.set(resized)
	return nil
}

// PreferHugePages says that a block will be used densely.
func (m *Mapping) PreferHugePages() { preferHugePages(m.bytes) }

// Discard says that the contents of some whole pages of a Mapping are no longer needed.
func Discard(pages []byte) { discardPages(pages) }

// Close returns the memory to the system. It does nothing to a nil or a closed Mapping.
func (m *Mapping) Close() {
	if m == nil || m.bytes == nil {
		return
	}
	m.cleanup.Stop()
	m.free()
	*m = Mapping{}
}

func (e extent) free() {
	unmapBytes(e.bytes)
	process.mappings.Add(-e.parts)
	if e.isBlock {
		process.blocks.Add(-1)
		lower(process.mapped.Add(-int64(len(e.bytes))))
	}
}

// lower keeps the level from which Tidy measures growth at or below what is mapped.
func lower(mapped int64) {
	if mapped < process.mappedAtSweep.Load() {
		process.mappedAtSweep.Store(mapped)
	}
}
