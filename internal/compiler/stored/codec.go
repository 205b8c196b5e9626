// Package stored turns the compiler's data into bytes and back, for the build cache and the
// precompiled library.
//
// One function describes a structure in both directions. Each method of a [Codec] takes a value
// and returns one. While writing, it records its argument and returns it. While reading, it
// ignores its argument and returns what was recorded:
//
//	func transferLabel(c *stored.Codec, l Label) Label {
//		return Label{c.Text(l.Name), c.Flag(l.Optional)}
//	}
//
// Such a literal names no field, so that it stops compiling when the structure gains one.
//
// Invariants:
//   - Writing changes nothing that it is shown, and equal structures give equal bytes.
//   - Bytes are read only by the compiler that wrote them. Whoever keeps them checks for damage.
package stored

import "encoding/binary"

// A Codec writes or reads one sequence of values.
type Codec struct {
	reading bool
	data    []byte // written so far, or still to be read

	// Texts and shared pointers are written once, and after that by their numbers.
	textNumbers    map[string]int
	texts          []string
	pointerNumbers map[any]int
	pointers       []any

	files []*fileSpans // see span.go
}

// NewWriter returns a codec that has written nothing.
func NewWriter() *Codec {
	return &Codec{textNumbers: map[string]int{}, pointerNumbers: map[any]int{}}
}

// NewReader returns a codec that reads what [Codec.Written] gave.
func NewReader(data []byte) *Codec { return &Codec{reading: true, data: data} }

// Reading reports whether c is a reader.
func (c *Codec) Reading() bool { return c.reading }

// Written returns a writer's bytes.
func (c *Codec) Written() []byte { return c.data }

// Integer is any type that [Number] transfers.
type Integer interface {
	~int | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32
}

// Number transfers an integer.
func Number[N Integer](c *Codec, n N) N {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(n))
		return n
	}
	value, size := binary.Varint(c.data)
	if size <= 0 {
		panic("BUG: stored data is cut short")
	}
	c.data = c.data[size:]
	return N(value)
}

// Flag transfers a truth value.
func (c *Codec) Flag(b bool) bool {
	bit := 0
	if b {
		bit = 1
	}
	return Number(c, bit) == 1
}

// Bytes transfers a slice of bytes. A reader returns a part of its data, and not a copy.
func (c *Codec) Bytes(b []byte) []byte {
	size := Number(c, len(b))
	if !c.reading {
		c.data = append(c.data, b...)
		return b
	}
	b = c.data[:size:size]
	c.data = c.data[size:]
	return b
}

// The numbers that stand for a text or a pointer, apart from those of earlier ones.
const (
	absent       = -1
	firstMention = -2
)

// Text transfers a string.
func (c *Codec) Text(s string) string {
	number, known := c.textNumbers[s]
	if !known {
		number = firstMention
	}
	number = Number(c, number)
	switch {
	case number == firstMention && c.reading:
		s = string(c.Bytes(nil))
		c.texts = append(c.texts, s)
	case number == firstMention:
		c.textNumbers[s] = len(c.textNumbers)
		c.Bytes([]byte(s))
	case c.reading:
		s = c.texts[number]
	}
	return s
}

// List transfers a slice, and keeps a nil one apart from an empty one.
func List[T any](c *Codec, list []T, element func(T) T) []T {
	count := len(list)
	if list == nil {
		count = absent
	}
	count = Number(c, count)
	if !c.reading {
		for _, x := range list {
			element(x)
		}
		return list
	}
	if count == absent {
		return nil
	}
	list = make([]T, count)
	for i := range list {
		list[i] = element(list[i])
	}
	return list
}

// Optional transfers a pointer that may be nil, and whose identity does not matter.
func Optional[T any](c *Codec, p *T, contents func(T) T) *T {
	if !c.Flag(p != nil) {
		return nil
	}
	return fill(c, p, contents)
}

// Shared transfers a pointer that may be nil. Pointers that are equal come back equal, also
// when they form a cycle.
func Shared[T any](c *Codec, p *T, contents func(T) T) *T {
	number := absent
	if p != nil {
		number = c.numberOf(p)
	}
	number = Number(c, number)
	switch {
	case number == absent:
		return nil
	case number == firstMention && c.reading:
		p = new(T)
		c.pointers = append(c.pointers, p)
		*p = contents(*p)
	case number == firstMention:
		contents(*p)
	case c.reading:
		p = c.pointers[number].(*T)
	}
	return p
}

// numberOf returns the number of a pointer, or gives it one and returns firstMention.
func (c *Codec) numberOf(p any) int {
	number, known := c.pointerNumbers[p]
	if known {
		return number
	}
	c.pointerNumbers[p] = len(c.pointerNumbers)
	return firstMention
}

// Case transfers the value of an interface that is known to be a *T, and whose identity does
// not matter.
func Case[T any](c *Codec, value any, contents func(T) T) *T {
	p, _ := value.(*T) // a reader is given nil
	return fill(c, p, contents)
}

// SharedCase is [Shared] for the value of an interface that is known to be a *T.
func SharedCase[T any](c *Codec, value any, contents func(T) T) *T {
	p, _ := value.(*T)
	return Shared(c, p, contents)
}

// fill writes what p points to, or reads that into a new place.
func fill[T any](c *Codec, p *T, contents func(T) T) *T {
	if !c.reading {
		contents(*p)
		return p
	}
	p = new(T)
	*p = contents(*p)
	return p
}
