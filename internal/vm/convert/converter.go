// Package convert carries values between Go and one machine, under the ML types of
// the program's interface.
//
// The heap does not tell an integer from a boolean, so every conversion follows a
// type. A Go type and an ML type are matched once, into a Codec. A value that does
// not convert is a Handle, which remembers its type, and types with variables are
// unified, so that Go cannot pass a handle where another type is expected.
//
// Go's funcs, and its values under the host's abstract and object types, are not copied: the
// program holds them, as govalue.go describes.
//
// Invariants:
//   - Nothing here trusts the heap: a value of the wrong shape is an error, and the
//     depth and the size of what is decoded are bounded.
//   - A match that fails binds no type variable and leaves no Codec.
//   - Go makes no value of a private type, and sees inside no GADT or abstract type.
//   - Decoding never collects. Encoding may, so it holds each part that it has made.
package convert

import (
	"errors"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Converter holds the types and handles of one machine. Its methods that touch
// values must be called within Machine.Protect.
type Converter struct {
	// Machine must be set before any value is converted.
	Machine *machine.Machine
	// Owner is what Handle.Owner returns.
	Owner any
	// HandleType is the Go type of a handle in an interface value.
	HandleType reflect.Type
	// Gate must be set before an ML function is converted.
	Gate Gate
	// VariantType is the struct, of a name and a slice of interface values, that fits any variant.
	VariantType reflect.Type
	// ResultError makes the Go error for an Error of ML, from its text and its argument.
	ResultError func(text string, argument *Handle) error

	description *code.Interface
	types       []Type // by index in description.Types; made at first use
	trail       []func()
	work        int             // what the match in progress has done, for maxWork
	dropped     *droppedHandles // nil until the first handle
	budget      int64           // the bytes that the decoding in progress may still take
	// refusesHandles makes a decoding fail if it needs a handle.
	refusesHandles bool
	goValues       *goValues // nil until the program is given one
	loans          loans
	abstract       abstractUses
	inVariant      bool // the decoding in progress is among the arguments of a VariantType
	// unboxed is the field of a flat block that is being decoded, or nil. Since decoding may
	// not allocate a box for it, it takes the place of the value.
	unboxed *float64
}

// New returns a converter for a verified interface.
func New(description *code.Interface) *Converter { return &Converter{description: description} }

// maxWork bounds one match of types, and all those of Declare together. A match tries alternatives
// within alternatives, so a crafted interface could otherwise make it take exponential time. The
// unit is a node or a label that is compared.
const maxWork = 1 << 22

// workPerCodec is the work of matching a Go type with a node.
const workPerCodec = 16

var errTooMuchWork = errors.New("the types are too intricate to match")

// afford counts some work, and reports whether the match may go on.
func (c *Converter) afford(work int) bool {
	c.work += work
	return c.work <= maxWork
}

// attempt runs f. If that fails, it undoes what f has learnt about types.
func (c *Converter) attempt(f func() bool) bool {
	outermost, mark := c.trail == nil, len(c.trail)
	if outermost {
		c.trail = []func(){}
		if !c.abstract.declaring {
			c.work = 0
		}
		defer func() { c.trail = nil }()
	}
	if f() {
		return true
	}
	for i := len(c.trail) - 1; i >= mark; i-- {
		c.trail[i]()
	}
	c.trail = c.trail[:mark]
	return false
}
