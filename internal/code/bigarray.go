package code

// This file defines the representation of bigarrays.
//
// A bigarray is a view of a string, which other views may share:
//
//	view   | TagBigarray | data | start | kind | layout | dimension... |
//	                        |       |
//	string                  +-> |   ^ elements, without gaps |      |
//
// No field of a view ever changes.

// The fields of a bigarray.
const (
	BigarrayData           = iota // the string that holds the elements
	BigarrayStart                 // the position in it of the first byte of the first element
	BigarrayElementKind           // a BigarrayKind
	BigarrayLayout                // CLayout or FortranLayout
	BigarrayFirstDimension        // the others follow, to the end of the block
)

// MaxDimensions is the most dimensions that a bigarray has.
const MaxDimensions = 16

// The layouts. The number of each is also its first index.
const (
	CLayout       = 0 // the last index varies fastest
	FortranLayout = 1 // the first index varies fastest
)

// A BigarrayKind is the number of a constructor of the type Bigarray.kind.
type BigarrayKind int

// The kinds of bigarray.
const (
	KindFloat32 BigarrayKind = iota
	KindFloat64
	KindInt8
	KindUint8
	KindInt16
	KindUint16
	KindInt32
	KindInt64
	KindInt
	KindNativeint
	KindComplex32
	KindComplex64
	KindChar
	KindFloat16

	KindCount
)

var kindSizes = [KindCount]int{
	KindFloat32: 4, KindFloat64: 8, KindInt8: 1, KindUint8: 1, KindInt16: 2, KindUint16: 2, KindInt32: 4,
	KindInt64: 8, KindInt: 8, KindNativeint: 8, KindComplex32: 8, KindComplex64: 16, KindChar: 1, KindFloat16: 2,
}

// Size returns the number of bytes of an element.
func (k BigarrayKind) Size() int { return kindSizes[k] }
