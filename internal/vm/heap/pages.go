package heap

import "bytes"

// pageBytes is the unit in which images share the old space.
const pageBytes = 64 << 10

// pages is a copy of the old space. A page is never changed, so the copies of two moments
// share each one that is the same in both. The last may be short.
type pages [][]byte

// copyPages copies memory, and takes from another copy the pages that have not changed.
func copyPages(memory []byte, other pages) pages {
	copied := make(pages, (len(memory)+pageBytes-1)/pageBytes)
	for i := range copied {
		page := memory[i*pageBytes : min((i+1)*pageBytes, len(memory))]
		if i < len(other) && bytes.Equal(page, other[i]) {
			copied[i] = other[i]
		} else {
			copied[i] = bytes.Clone(page)
		}
	}
	return copied
}

// restore writes the pages back, and returns the number of their bytes.
func (p pages) restore(memory []byte) (size int) {
	for _, page := range p {
		size += copy(memory[size:], page)
	}
	return size
}

// bytesBeyond counts what is not shared with another copy: the pages that it has otherwise,
// and those that it lacks.
func (p pages) bytesBeyond(other pages) (changed, added int) {
	for i, page := range p {
		switch {
		case i >= len(other):
			added += len(page)
		case &page[0] != &other[i][0]:
			changed += len(page)
		}
	}
	return changed, added
}
