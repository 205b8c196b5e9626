package code

// This file defines the formats in which NumberGet and NumberSet find a number in a string.

import "slices"

// The formats of a number in a string. All are little-endian, and need no alignment.
const (
	FormatInt8      int32 = iota // an integer; writing keeps its low bits, as for the next three
	FormatUint8                  // an integer
	FormatInt16                  // an integer
	FormatUint16                 // an integer
	FormatInt                    // an integer, in 64 bits
	FormatInt32                  // a boxed integer
	FormatInt64                  // a boxed integer
	FormatNativeint              // a boxed integer, in 64 bits
	FormatFloat32                // a float; writing rounds it to the nearest
	FormatFloat64                // a float

	formatCount
)

var formatNames = [formatCount]string{
	"int8", "uint8", "int16", "uint16", "int", "int32", "int64", "nativeint", "float32", "float64",
}

var formatSizes = [formatCount]int{1, 1, 2, 2, 8, 4, 8, 8, 4, 8}

// FormatSize returns the number of bytes of a format.
func FormatSize(format int32) int { return formatSizes[format] }

// FormatNamed returns the format that the disassembler shows by a name.
func FormatNamed(name string) (format int32, ok bool) {
	index := slices.Index(formatNames[:], name)
	return int32(index), index >= 0
}

// FormatTag returns the tag of the box that holds a number of a format, if it has one.
func FormatTag(format int32) (tag Tag, isBoxed bool) {
	switch format {
	case FormatInt32:
		return TagInt32, true
	case FormatInt64:
		return TagInt64, true
	case FormatNativeint:
		return TagNativeint, true
	case FormatFloat32, FormatFloat64:
		return TagFloat, true
	default:
		return 0, false
	}
}
