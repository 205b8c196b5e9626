package quota

// This file rations the address space in which generated code lies. A machine can do without
// code, so that gets only a small share of the mappings, and leaves the rest to heaps and stacks.

import (
	"sync"

	"golang.org/x/sys/unix"
)

// codeBound is the total of mappings up to which Reserve makes more.
func codeBound() int64 { return mostMappings() / 4 }

// MayReserve reports cheaply whether Reserve is worth trying.
func MayReserve(parts int) bool { return process.mappings.Load()+int64(parts) <= codeBound() }

// Reserve returns addresses that cannot yet be read or written. Its owner will divide them into so
// many parts that differ in their protection.
func Reserve(size, parts int) (*Mapping, error) {
	if !takeMappings(int64(parts), codeBound()) {
		return nil, ErrRefused
	}
	bytes, err := reserveBytes(size)
	if err != nil {
		process.mappings.Add(-int64(parts))
		return nil, ErrRefused
	}
	m := &Mapping{}
	m.set(extent{bytes: bytes, parts: int64(parts)})
	return m, nil
}

// reserveBytes fails unless as many addresses remain, for Go and for the heaps.
func reserveBytes(size int) ([]byte, error) {
	const flags = private | unix.MAP_NORESERVE
	var limit unix.Rlimit
	err := unix.Getrlimit(unix.RLIMIT_AS, &limit)
	if err != nil || limit.Cur != unix.RLIM_INFINITY {
		remainder, err := unix.Mmap(-1, 0, size+goArenas, unix.PROT_NONE, flags)
		if err != nil {
			return nil, err
		}
		defer unmapBytes(remainder)
	}
	return unix.Mmap(-1, 0, size, unix.PROT_NONE, flags)
}

// Use says that so many more bytes of a reservation are about to be used, in so many more parts.
func (m *Mapping) Use(bytes, parts int) error {
	if !grant(int64(bytes)) || !takeMappings(int64(parts), mostMappings()*3/4) {
		return ErrRefused
	}
	if parts > 0 {
		divided := m.extent
		divided.parts += int64(parts)
		m.set(divided)
	}
	return nil
}

// CanExecute returns the reason why the system forbids generated code, or nil. It asks only once.
var CanExecute = sync.OnceValue(func() error {
	page, err := mapBytes(unix.Getpagesize())
	if err != nil {
		return err
	}
	defer unmapBytes(page)
	return unix.Mprotect(page, unix.PROT_READ|unix.PROT_EXEC)
})
