package vm

import "errors"

// ErrOutOfMemory says that the system has refused memory, or would have none left for Go's own
// runtime. New may return it. A running program gets the exception Out_of_memory, and if it does
// not catch that, errors.Is finds ErrOutOfMemory in the call's error. The machine can be used again.
var ErrOutOfMemory = errors.New("the system has no more memory")

// machineBytes is about what a new machine takes of Go's heap, apart from its own heap.
const machineBytes = 8 << 10

// An outOfMemory is ErrOutOfMemory in other words.
type outOfMemory struct{ error }

func (outOfMemory) Is(target error) bool { return target == ErrOutOfMemory }
