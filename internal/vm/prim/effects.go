package prim

import "strings"

// OnlyComputes reports whether a primitive is known to change no block that it has not made,
// and nothing else of the machine, and to ask nothing of the host.
func OnlyComputes(name string) bool {
	switch name {
	case "value_hash", "obj_tag", "bytes_create", "bytes_sub", "bytes_concat", "bytes_join", "bytes_index", "bytes_escape",
		"int16_swap_bytes", "int32_swap_bytes", "int64_swap_bytes",
		"int_to_string", "int_of_string", "float_to_string", "float_of_string", "float_classify", "float_signbit":
		return true
	}
	function, isFloat := strings.CutPrefix(name, "float_")
	if !isFloat {
		return false
	}
	_, isMath := lookupMath(function)
	return isMath
}

// ArrayWrite says where among a primitive's arguments are the array that it writes, the index of
// the first element written, and their number.
type ArrayWrite struct{ Array, Start, Count int }

// WritesArray describes the primitives that assign elements of an array.
func WritesArray(name string) (write ArrayWrite, does bool) {
	switch name {
	case "array_fill":
		return ArrayWrite{Array: 0, Start: 1, Count: 2}, true
	case "array_blit":
		return ArrayWrite{Array: 2, Start: 3, Count: 4}, true
	default:
		return ArrayWrite{}, false
	}
}
