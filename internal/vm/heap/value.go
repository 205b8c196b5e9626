// Package heap holds a machine's values: their representation, allocation and
// collection.
//
// A heap is one region of memory that Go's collector does not scan. Values refer to blocks by
// offset, so the region may move when it grows:
//
//	0        static         old              Young       Alloc   Limit    Mask+8
//	| constants | old blocks |      free      | young blocks |  free  |    | slack |
//
// Young blocks are bump-allocated. A minor collection copies all the survivors to
// the end of the old blocks; a major one marks the old blocks and slides them
// down. Constants never move. pace.go says when each happens, weak.go describes
// weak pointers and finalisers, and owner.go the blocks that own something outside the heap.
//
// Invariants:
//   - Every field of an old block that points to a young one has been entered in
//     the remembered set since the last collection.
//   - The region's size is a power of two, followed by slack for the largest static
//     field offset that an engine has announced with Reach. Every access masks its offset, so
//     no word, however forged, reaches other memory.
//   - Nothing here trusts the region's contents. Damage is reported by a panic
//     with ErrCorrupt, and exhaustion by one with ErrLimit, ErrCeiling or ErrNoMemory.
//     The heap stays whole after exhaustion: see scarce.go.
package heap

import (
	"errors"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// The errors with which the heap panics.
var (
	ErrLimit    = errors.New("the heap limit is reached")
	ErrNoMemory = quota.ErrRefused
	ErrCeiling  = errors.New("a heap cannot hold more than 32 GiB")
	ErrCorrupt  = errors.New("the heap is damaged")
)

// A Value is an integer n, written 2n+1, or the byte offset of a block's header.
type Value uint64

// Values that are the same in every heap.
const (
	Unit  Value = 1
	False Value = 1
	True  Value = 3
	// EmptyArray is the only block with no fields.
	EmptyArray Value = WordSize

	// Raised is no value: it is the result of an operation that raised an exception.
	Raised Value = 0
	// Unset is no value: it fills a global that has not been given one.
	Unset Value = 0
)

// WordSize is the size in bytes of a value, a header and an unboxed float.
const WordSize = 8

// Int returns the low 63 bits of n as a value.
func Int(n int64) Value { return Value(n)<<1 | 1 }

// Bool returns b as a value.
func Bool(b bool) Value {
	if b {
		return True
	}
	return False
}

// IsInt tells an integer from a block.
func (v Value) IsInt() bool { return v&1 != 0 }

// Int returns the integer that v stands for.
func (v Value) Int() int64 { return int64(v) >> 1 }

// A Header is a block's first word: its length above a 16-bit tag. The length of
// a string counts bytes, and the rest of its last word is zero. Any other length
// counts words.
type Header = Value

const (
	// LengthShift is the position of the length in a header.
	LengthShift = 16
	// MaxLength is the greatest length that a header can hold.
	MaxLength = 1<<(64-LengthShift) - 1

	// tagMoved marks a young block that has been promoted. Its length is the new offset.
	tagMoved code.Tag = 1<<LengthShift - 1
)

// MakeHeader returns the header of a block.
func MakeHeader(tag code.Tag, length int) Header { return Header(length)<<LengthShift | Header(tag) }

// HoldsValues reports whether the fields of a block are values, not raw words.
func HoldsValues(tag code.Tag) bool { return tag < code.TagAbstract || tag == code.TagBigarray }

// fieldWords returns the number of words that follow a header.
func fieldWords(header Header) Value {
	if code.Tag(header) == code.TagString {
		return (header>>LengthShift + WordSize - 1) / WordSize
	}
	return header >> LengthShift
}

// blockBytes returns the size of a block, its header included.
func blockBytes(header Header) Value { return (fieldWords(header) + 1) * WordSize }
