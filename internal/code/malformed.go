package code

// This file is how reading stops at the first thing that is wrong in a file.

import "errors"

// malformed is the panic with which reading stops.
type malformed struct{ error }

var (
	errCutShort   = errors.New("a packed list is cut short")
	errOutOfRange = errors.New("a number is out of range")
)

// catchMalformed, when deferred directly, turns that panic into an error.
func catchMalformed(err *error) {
	switch cause := recover().(type) {
	case nil:
	case malformed:
		*err = cause.error
	default:
		panic(cause)
	}
}

// try stops at an error, which writing to memory never gives.
func try(err error) {
	if err != nil {
		panic(malformed{err})
	}
}

func got[T any](value T, err error) T {
	try(err)
	return value
}

func require(condition bool, otherwise string) {
	if !condition {
		panic(malformed{errors.New(otherwise)})
	}
}
