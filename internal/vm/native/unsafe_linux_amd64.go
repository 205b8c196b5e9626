package native

// This file holds all the package's uses of unsafe, and declares its assembly. A picture of
// the switch between stacks is in amd64/stubs.go.

import (
	"unsafe"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

// enter jumps to generated code, which returns from it when the call that Go made ends.
func enter(e *engine)

// exit is jumped to by generated code, on Go's stack as enter left it. To Go it looks
// like a tail call from enter, and it ends with a tail call of enter.
func exit(e *engine)

// exitAddress returns the address of exit itself, and not of a wrapper that Go would add.
func exitAddress() uint64

// Only assembly refers to these, which the linter does not read.
var _, _ = exit, serve

func addressOf[T any](p *T) int64 { return int64(uintptr(unsafe.Pointer(p))) }

// addressesIn locates the fields of a machine, which Go never moves.
func addressesIn(m *machine.Machine) amd64.Addresses {
	return amd64.Addresses{
		Fuel: addressOf(&m.Fuel), Base: addressOf(&m.Base), Mask: addressOf(&m.Mask), Alloc: addressOf(&m.Alloc),
		Limit: addressOf(&m.Limit), Young: addressOf(&m.Young),
		Remembered: addressOf(&m.Remembered), RememberedCount: addressOf(&m.RememberedCount),
		RememberedMask: addressOf(&m.RememberedMask), NextIdentity: addressOf(&m.NextIdentity),
		SampleDue: addressOf(&m.SampleDue), RecordBacktraces: addressOf(&m.RecordBacktraces), Globals: addressOf(&m.Globals),
		OutOfBounds: addressOf(&m.OutOfBounds), DivisionByZero: addressOf(&m.DivisionByZero),
		Rows: addressOf(&m.Tables.Rows), RowMask: addressOf(&m.Tables.RowMask), Buckets: addressOf(&m.Tables.Buckets),
	}
}

// view returns the start of some mapped memory as a T.
func view[T any](memory []byte) *T { return (*T)(unsafe.Pointer(unsafe.SliceData(memory))) }

// wordsOf returns mapped memory as words.
func wordsOf(memory []byte) []heap.Value {
	return unsafe.Slice(view[heap.Value](memory), len(memory)/heap.WordSize)
}
