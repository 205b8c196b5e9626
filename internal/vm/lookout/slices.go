package lookout

// This file works on long slices a piece at a time. Each element counts as a unit of work.

import (
	"bytes"
	"iter"

	"github.com/omlvm/omlvm/internal/vm/quota"
)

// Piece is the most elements that are worked on between two counts. It is a multiple of the
// size of every number, so that no piece of bytes ends within one.
const Piece = Interval / 8

// Pieces yields the pieces of s in order, each with the index at which it starts.
func Pieces[T any](m *Meter, s []T) iter.Seq2[int, []T] {
	return func(yield func(int, []T) bool) {
		for start := 0; start < len(s); start += Piece {
			piece := s[start:min(start+Piece, len(s))]
			m.Work(len(piece))
			if !yield(start, piece) {
				return
			}
		}
	}
}

// Copy is Go's copy. If the slices overlap, to must not start after from.
func Copy[T any](m *Meter, to, from []T) int {
	if len(from) <= Stretch {
		return copy(to, from)
	}
	return copyLong(m, to, from)
}

// copyLong does without Pieces, through which a caller's buffer would escape to Go's heap.
func copyLong[T any](m *Meter, to, from []T) int {
	n := min(len(to), len(from))
	for start := 0; start < n; start += Piece {
		m.Work(copy(to[start:], from[start:min(start+Piece, n)]))
	}
	return n
}

// Move copies between slices of one length that may overlap. movesUp says that, if they do,
// to starts after from.
func Move[T any](m *Meter, to, from []T, movesUp bool) {
	if !movesUp {
		Copy(m, to, from)
		return
	}
	for end := len(to); end > 0; end -= Piece {
		start := max(end-Piece, 0)
		m.Work(end - start)
		copy(to[start:end], from[start:end])
	}
}

// Fill stores x in every element of s.
func Fill[T any](m *Meter, s []T, x T) {
	const fewest = 32 // to be worth a copy
	filled := min(len(s), fewest)
	for i := range filled {
		s[i] = x
	}
	for filled < len(s) {
		n := copy(s[filled:], s[:min(filled, Piece)])
		m.Work(n)
		filled += n
	}
}

// Clear is Go's clear.
func Clear[T any](m *Meter, s []T) {
	if len(s) <= Stretch {
		clear(s)
		return
	}
	for _, piece := range Pieces(m, s) {
		clear(piece)
	}
}

// Grow returns s with room for n more elements. It at least doubles a slice that lacks the room.
func Grow[T any](m *Meter, s []T, n int) []T {
	if n <= cap(s)-len(s) {
		return s
	}
	return regrow(m, s, max(len(s)+n, 2*len(s)))
}

func regrow[T any](m *Meter, s []T, capacity int) []T {
	grown := quota.Make[T](capacity)[:len(s)]
	Copy(m, grown, s)
	return grown
}

// Append is Go's append of a slice.
func Append[T any](m *Meter, s, more []T) []T {
	s = Grow(m, s, len(more))
	Copy(m, s[len(s):cap(s)], more)
	return s[:len(s)+len(more)]
}

// Compare is bytes.Compare.
func Compare(m *Meter, a, b []byte) int {
	for len(a) > Piece && len(b) > Piece && bytes.Equal(a[:Piece], b[:Piece]) {
		m.Work(Piece)
		a, b = a[Piece:], b[Piece:]
	}
	return bytes.Compare(a, b)
}

// HasPrefix is bytes.HasPrefix.
func HasPrefix(m *Meter, s, prefix []byte) bool {
	return len(s) >= len(prefix) && Compare(m, s[:len(prefix)], prefix) == 0
}

// IndexByte is bytes.IndexByte.
func IndexByte(m *Meter, s []byte, c byte) int {
	for start := 0; ; start += Piece {
		end := min(start+Piece, len(s))
		i := bytes.IndexByte(s[start:end], c)
		switch {
		case i >= 0:
			return start + i
		case end == len(s):
			return -1
		}
		m.Work(Piece)
	}
}
