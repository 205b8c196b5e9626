// Package arena hands out memory that is reused from one compilation to the next, so
// that compiling gives Go's collector little to do.
//
// Invariants:
//   - What an arena hands out is zeroed, and overlaps nothing else that it has handed
//     out since the last Reset.
//   - Nothing from before a Reset may be used after it.
package arena

import "reflect"

// An Arena holds chunks of elements. Its zero value is ready for use.
type Arena[T any] struct {
	chunks [][]T
	next   int // the first chunk not in use
	taken  int // the elements of the chunks in use
	free   []T // the rest of the chunk before it
}

// Make returns n zeroed elements, with no spare capacity.
func (a *Arena[T]) Make(n int) []T {
	if n > len(a.free) {
		a.advance(n)
	}
	taken := a.free[:n:n]
	a.free = a.free[n:]
	clear(taken)
	return taken
}

// advance moves on to a chunk of at least n elements. The first chunks double in size.
func (a *Arena[T]) advance(n int) {
	const smallest, doublings = 16, 7
	if a.next == len(a.chunks) {
		a.chunks = append(a.chunks, nil)
	}
	if len(a.chunks[a.next]) < n {
		a.chunks[a.next] = make([]T, max(n, smallest<<min(a.next, doublings)))
	}
	a.free = a.chunks[a.next]
	a.taken += len(a.free)
	a.next++
}

// Bytes returns the memory that is in use.
func (a *Arena[T]) Bytes() int64 { return int64(a.taken) * int64(reflect.TypeFor[T]().Size()) }

// New returns a copy of an element.
func (a *Arena[T]) New(element T) *T {
	p := &a.Make(1)[0]
	*p = element
	return p
}

// Clone returns a copy of a list.
func (a *Arena[T]) Clone(list []T) []T { return append(a.Make(len(list))[:0], list...) }

// Append is append, but takes any more room that it needs from the arena.
func (a *Arena[T]) Append(list []T, element T) []T {
	if len(list) == cap(list) {
		list = append(a.Make(max(2*len(list), 2))[:0], list...)
	}
	return append(list, element)
}

// Reset ends the life of all that was handed out. Only the first chunks are kept, so
// that one huge function is not paid for forever.
func (a *Arena[T]) Reset() {
	const kept = 32
	if len(a.chunks) > kept {
		clear(a.chunks[kept:])
		a.chunks = a.chunks[:kept]
	}
	a.next = 0
	a.taken = 0
	a.free = nil
}
