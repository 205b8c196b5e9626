package lookout

// This file holds a text that grows outside the ML heap, such as a message of Marshal.

import "github.com/omlvm/omlvm/internal/vm/quota"

// leastMapped is the size from which a text is mapped. Go clears what it allocates, which cannot
// be cut short, but the system clears a page only when it is touched.
const leastMapped = 8 << 20

// A Buffer has the memory of one text at a time. Its zero value is ready for use.
type Buffer struct{ mapping *quota.Mapping }

// Grow is the function Grow for a text. The result is valid until it grows again, or until Drop.
func (b *Buffer) Grow(m *Meter, text []byte, n int) []byte {
	if n <= cap(text)-len(text) {
		return text
	}
	return b.regrow(m, text, max(len(text)+n, 2*len(text)))
}

func (b *Buffer) regrow(m *Meter, text []byte, capacity int) []byte {
	if capacity < leastMapped {
		return regrow(m, text, capacity)
	}
	mapping, err := quota.Map(capacity)
	if err != nil {
		panic(err)
	}
	old := Buffer{b.mapping}
	defer old.Drop()
	b.mapping = mapping
	grown := mapping.Bytes()[:len(text)]
	Copy(m, grown, text)
	return grown
}

// Append is the function Append for a text.
func (b *Buffer) Append(m *Meter, text, more []byte) []byte {
	return Append(m, b.Grow(m, text, len(more)), more)
}

// Drop ends the life of the text.
func (b *Buffer) Drop() {
	if b.mapping != nil {
		b.mapping.Close()
		b.mapping = nil
	}
}
