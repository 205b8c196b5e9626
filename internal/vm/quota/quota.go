// Package quota shares out the process's memory among machines, and keeps enough back for Go.
//
// Go's runtime ends the process if the system refuses it memory or a mapping. So a machine must
// be refused first, while that can still be an error. Whatever a program can make large asks here:
// by Map for memory outside Go's heap, and by Allows, Take or Need before it allocates in Go's heap.
//
// The system's limits apply to the process, not to a machine. That is why this package, alone in
// omlvm, has mutable global state: the variable process. It holds only totals, and nothing of any
// machine, so a run depends on it only when memory or mappings are scarce.
//
// Invariants:
//   - Once a request is granted, the system still has room for Go's heap to reach its next
//     collection: see room.go.
//   - Machines hold at most three quarters of the mappings that the system allows a process.
//   - A Mapping that becomes unreachable is returned to the system.
package quota

import (
	"errors"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
)

// ErrRefused is the error, or the panic, of a request that cannot be granted.
var ErrRefused = errors.New("the system has no more memory")

// process is the state that all machines share.
var process struct {
	// unchecked is the bytes granted since the system was last asked for its room.
	unchecked atomic.Int64
	// mappings counts all that the system may count, and blocks those made by Map.
	mappings, blocks atomic.Int64
	// mapped is the bytes of those blocks, and mappedAtSweep what the last sweep left of them.
	mapped, mappedAtSweep atomic.Int64

	lock    sync.Mutex // held while Go's collector is made to run
	refusal refusal    // the last one that such a collection did not avert

	collector collector
}

// Sizes in bytes.
const (
	// mostUnchecked is how much is granted before the system is asked again. So a small program
	// never asks, and a large one seldom.
	mostUnchecked = 8 << 20
	// negligible is the size up to which a short-lived buffer needs no permission.
	negligible = 64 << 10
)

// crowd is the number of mapped blocks beyond which idle machines are to give back what they can.
const crowd = 1024

// Crowded reports whether so many machines hold memory that each should keep little while idle.
func Crowded() bool { return process.blocks.Load() > crowd }

// Allows reports whether so many more bytes may be allocated in Go's heap.
func Allows(bytes int) bool {
	// Go lets garbage grow as large as what is live.
	return grant(2 * int64(min(bytes, mostRequest)))
}

// Return says that bytes which Allows granted are garbage.
func Return(bytes int) {
	if process.unchecked.Load() > 0 {
		process.unchecked.Add(-2 * int64(bytes))
	}
}

// Take is Allows, but panics with ErrRefused.
func Take(bytes int) {
	if !Allows(bytes) {
		panic(ErrRefused)
	}
}

// Need is Take for a short-lived buffer, which is most often too small to matter.
func Need(bytes int) {
	if bytes > negligible {
		Take(bytes)
	}
}

// Make is make, which it precedes with Need.
func Make[E any](n int) []E {
	Need(n * int(reflect.TypeFor[E]().Size()))
	return make([]E, n)
}

// Grow is slices.Grow, which it precedes with Need. A slice that must move at least doubles.
func Grow[S ~[]E, E any](s S, n int) S {
	if n <= cap(s)-len(s) {
		return s
	}
	more := max(n, len(s))
	Need((len(s) + more) * int(reflect.TypeFor[E]().Size()))
	return slices.Grow(s, more)
}

// grant reports whether the process may take so many more bytes from the system.
func grant(bytes int64) bool {
	if process.unchecked.Add(bytes) <= mostUnchecked {
		return true
	}
	if !hasRoom(bytes) && !hasRoomOnceSwept(bytes) {
		process.unchecked.Add(-bytes)
		return false
	}
	process.unchecked.Store(0)
	return true
}
