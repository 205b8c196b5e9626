package marshal

// This file writes and reads the custom block of a bigarray:
//
//	| rank: 4 | layout << 8 + kind: 4 | dimension... | element... |
//
// A dimension takes 2 bytes, or is longDimension and 8 more. The elements are big-endian. Those of
// the kinds whose size is that of a word are preceded by a byte: 1 if they take 8 bytes, or 0 if 4.

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const (
	nameBigarray  = "_bigarr02"
	longDimension = 0xffff
	layoutShift   = 8
)

func isWordKind(kind code.BigarrayKind) bool {
	return kind == code.KindInt || kind == code.KindNativeint
}

// swapBytes turns little-endian elements to big-endian ones, or back.
func swapBytes(m *machine.Machine, elements []byte, kind code.BigarrayKind) {
	size := kind.Size()
	if kind == code.KindComplex32 || kind == code.KindComplex64 {
		size /= 2
	}
	for number := range slices.Chunk(elements, size) {
		m.Work(size)
		slices.Reverse(number)
	}
}

func (w *writer) bigarray(b machine.Bigarray) {
	words := 4 + len(b.Dims) // of OCaml's own description of the array
	w.custom(codeCustomSized, nameBigarray, 4*words, 8*words)
	w.number(len(b.Dims), 4)
	w.number(b.Layout<<layoutShift|int(b.Kind), 4)
	for _, n := range b.Dims {
		if n < longDimension {
			w.number(n, 2)
		} else {
			w.number(longDimension, 2)
			w.number(n, 8)
		}
	}
	w.m.Charge(len(b.Data) / bytesPerStep)
	w.makeRoom(len(b.Data) + longestHead)
	if isWordKind(b.Kind) {
		if w.canNarrow(b) {
			w.out = append(w.out, 0)
			for element := range slices.Chunk(b.Data, 8) {
				w.m.Work(len(element))
				w.number(int(binary.LittleEndian.Uint32(element)), 4)
			}
			return
		}
		w.out = append(w.out, 1)
	}
	start := len(w.out)
	w.out = w.m.Text.Append(&w.m.Meter, w.out, b.Data)
	swapBytes(w.m, w.out[start:], b.Kind)
}

// canNarrow reports whether OCaml writes the elements of a word kind in 4 bytes.
func (w *writer) canNarrow(b machine.Bigarray) bool {
	bits := 31
	if b.Kind == code.KindNativeint {
		if !w.OCaml5 {
			return len(b.Data) == 0
		}
		bits = 32
	}
	for element := range slices.Chunk(b.Data, 8) {
		w.m.Work(1)
		if !fits(int64(binary.LittleEndian.Uint64(element)), bits) {
			return false
		}
	}
	return true
}

func (r *reader) bigarray() heap.Value {
	rank := r.unsigned(4)
	flags := r.unsigned(4)
	kind, layout := code.BigarrayKind(flags%(1<<layoutShift)), int(flags>>layoutShift)
	if rank > code.MaxDimensions || kind >= code.KindCount || layout > code.FortranLayout {
		fail("ill-formed bigarray")
	}
	dims := make([]int, rank)
	for i := range dims {
		dims[i] = r.dimension()
	}
	isNarrow := isWordKind(kind) && r.unsigned(1) == 0
	written := kind.Size()
	if isNarrow {
		written = 4
	}
	n := r.afford(elementCount(dims), written)
	data := r.m.NewBytes(n * kind.Size())
	elements := r.m.Bytes(data)
	if isNarrow {
		for element := range slices.Chunk(elements, 8) {
			r.m.Work(len(element))
			binary.LittleEndian.PutUint64(element, uint64(r.signed(4)))
		}
	} else {
		lookout.Copy(&r.m.Meter, elements, r.take(len(elements)))
		swapBytes(r.m, elements, kind)
	}
	return r.m.NewBigarray(data, 0, kind, layout, dims)
}

func (r *reader) dimension() int {
	n := r.unsigned(2)
	if n == longDimension {
		n = r.unsigned(8)
	}
	if n > math.MaxInt64>>1 {
		fail("ill-formed bigarray")
	}
	return int(n)
}

// elementCount returns the product of some dimensions, or the greatest number if that overflows.
func elementCount(dims []int) uint64 {
	if slices.Contains(dims, 0) {
		return 0
	}
	count := uint64(1)
	for _, n := range dims {
		if count > math.MaxUint64/uint64(n) {
			return math.MaxUint64
		}
		count *= uint64(n)
	}
	return count
}
