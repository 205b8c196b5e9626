// Package marshal writes values in the format of OCaml's Marshal, and reads them back.
//
// A message is a header and then items, one for each value met in a depth-first walk. An item
// starts with a code. That of a block gives its tag and size, and its fields are the next items.
// All values but integers and empty blocks are numbered as they are met, so that one which is met
// again can be written as the distance back to its number. Integers are big-endian.
//
// Invariants:
//   - Neither direction recurses, so a value may be of any depth.
//   - The reader trusts nothing. It allocates in proportion to the bytes of the message, and makes
//     only blocks that the collector and the engines can take: no closure and no object.
//   - A message says nothing of types. A value read at the wrong type is as one cast by Obj.magic.
package marshal

import (
	"encoding/binary"
	"math"

	"github.com/omlvm/omlvm/internal/code"
)

// The two headers. Words count what the value takes in OCaml's heap, on machines of 32 and 64 bits.
//
//	small  | magic: 4 | length of the items: 4 | numbered values: 4 | words32: 4 | words64: 4 |
//	big    | magic: 4 | zero: 4 | length of the items: 8 | numbered values: 8 | words64: 8 |
const (
	smallMagic, smallHeaderSize = 0x8495a6be, 20
	bigMagic, bigHeaderSize     = 0x8495a6bf, 32

	// PrefixSize is the number of bytes that tell the size of a message.
	PrefixSize = 16
)

// The codes that hold an operand in their low bits.
const (
	smallString = 0x20 // a length below 32
	smallInt    = 0x40 // an integer from 0 to 63
	smallBlock  = 0x80 // three bits of size, above four of tag
)

// The other codes. A number in a name is the width in bits of the operand that follows.
const (
	codeInt8           = 0x00
	codeInt16          = 0x01
	codeInt32          = 0x02
	codeInt64          = 0x03
	codeShared8        = 0x04
	codeShared16       = 0x05
	codeShared32       = 0x06
	codeFloatsLittle32 = 0x07
	codeBlock32        = 0x08
	codeString8        = 0x09
	codeString32       = 0x0a
	codeFloatBig       = 0x0b
	codeFloatLittle    = 0x0c
	codeFloatsBig8     = 0x0d
	codeFloatsLittle8  = 0x0e
	codeFloatsBig32    = 0x0f
	codeCodePointer    = 0x10
	codeInfixPointer   = 0x11
	codeCustomOld      = 0x12 // as codeCustomFixed, before OCaml 4.08
	codeBlock64        = 0x13
	codeShared64       = 0x14
	codeString64       = 0x15
	codeFloatsBig64    = 0x16
	codeFloatsLittle64 = 0x17
	codeCustomSized    = 0x18 // a name, sizes in memory of 4 and 8 bytes, and the contents
	codeCustomFixed    = 0x19 // a name and the contents
)

// The operand of codeBlock32 and codeBlock64 is | size | colour: 2 bits | tag: 8 bits |. The colour
// means nothing to a reader.
const (
	sizeShift = 10
	colour5   = 3 << 8 // what OCaml 5 writes; OCaml 4 writes 0
)

// The names of custom blocks, each of which is followed by a zero byte.
const (
	nameInt32     = "_i"
	nameInt64     = "_j"
	nameNativeint = "_n"
)

// The first byte of a nativeint says how many follow.
const (
	nativeint32 = 1
	nativeint64 = 2
)

// itemsPerCharge is how many items are handled between checks of the limits. An item counts as a
// step, as do so many bytesPerStep of its contents.
const (
	itemsPerCharge = 256
	bytesPerStep   = 256
)

// An Error is why a value cannot be written or read. It is one of OCaml's exceptions.
type Error struct {
	Exception code.Exception
	Message   string
}

func (e *Error) Error() string { return e.Message }

// catch, when deferred, turns a panic with an *Error into a result.
func catch(result **Error) {
	switch cause := recover().(type) {
	case nil:
	case *Error:
		*result = cause
	default:
		panic(cause)
	}
}

// Size returns the size of the message that starts with the PrefixSize bytes of prefix, and whether
// they start a message at all.
func Size(prefix []byte) (size int, ok bool) {
	const longest = math.MaxInt64 >> 2 // so that the size is an ML integer
	switch binary.BigEndian.Uint32(prefix) {
	case smallMagic:
		return smallHeaderSize + int(binary.BigEndian.Uint32(prefix[4:])), true
	case bigMagic:
		length := binary.BigEndian.Uint64(prefix[8:])
		return bigHeaderSize + int(length), length <= longest
	default:
		return 0, false
	}
}

// fits reports whether n is a signed integer of so many bits.
func fits(n int64, bits int) bool { return n<<(64-bits)>>(64-bits) == n }
