package marshal

// This file turns a value into a message. It allocates nothing in the machine's heap, so no block
// moves, and a block's offset identifies it.

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// Options say how a value is written.
type Options struct {
	NoSharing bool // write a block again each time that it is met
	Compat32  bool // refuse what OCaml could not read on a machine of 32 bits
	OCaml5    bool // where OCaml 4 and 5 write different bytes for the same value, follow 5
}

// The greatest sizes on a machine of 32 bits.
const (
	maxFields32 = 1<<22 - 1
	maxFloats32 = maxFields32 / 2
	maxString32 = maxFields32*4 - 1
)

type writer struct {
	Options
	m   *machine.Machine
	out []byte

	numbers          numbering
	words32, words64 int

	// depth is the length of the path from the root to the current value, and landmarks[k] is the
	// block at depth 2^k on that path.
	depth     uint
	landmarks [bits.UintSize]heap.Value
}

// pendingFields are the fields of a block that are still to be written.
type pendingFields struct {
	fields []heap.Value
	depth  uint
}

// Write returns the message for a value, which may lie in the machine's Text. It never collects.
func Write(m *machine.Machine, v heap.Value, options Options) (message []byte, err *Error) {
	defer catch(&err)
	w := writer{Options: options, m: m, out: make([]byte, bigHeaderSize, 256)}
	w.walk(v)
	return w.withHeader(), nil
}

// walk writes a value and all that it holds, depth first. A block waits on the stack only while
// it has more fields, so a list of any length takes no room there.
func (w *writer) walk(root heap.Value) {
	stack := make([]pendingFields, 0, 16)
	current := pendingFields{[]heap.Value{root}, 1}
	for items := 1; ; items++ {
		if items%itemsPerCharge == 0 {
			w.m.Charge(itemsPerCharge)
		}
		v := current.fields[0]
		current.fields = current.fields[1:]
		w.depth = current.depth
		w.makeRoom(longestHead)
		inner := w.value(v)
		if w.m.Limits.Heap != 0 && int64(len(w.out)) > w.m.Limits.Heap {
			panic(heap.ErrLimit)
		}
		switch {
		case len(inner) > 0:
			if len(current.fields) > 0 {
				stack = append(lookout.Grow(&w.m.Meter, stack, 1), current)
			}
			current = pendingFields{inner, current.depth + 1}
		case len(current.fields) > 0:
		case len(stack) > 0:
			current = stack[len(stack)-1]
			stack = stack[:len(stack)-1]
		default:
			return
		}
	}
}

// withHeader fills in the header, for which there is room before the items.
func (w *writer) withHeader() []byte {
	length := len(w.out) - bigHeaderSize
	if max(length, w.words32, w.words64) <= math.MaxUint32 {
		message := w.out[bigHeaderSize-smallHeaderSize:]
		header := message[:0]
		for _, n := range []int{smallMagic, length, w.numbers.count, w.words32, w.words64} {
			header = binary.BigEndian.AppendUint32(header, uint32(n))
		}
		return message
	}
	if w.Compat32 {
		panic(&Error{code.Failure, "output_value: object too big to be read back on 32-bit platform"})
	}
	header := w.out[:0]
	for _, n := range []uint64{bigMagic << 32, uint64(length), uint64(w.numbers.count), uint64(w.words64)} {
		header = binary.BigEndian.AppendUint64(header, n)
	}
	return w.out
}

// number appends the low bytes of n, the most significant first.
func (w *writer) number(n, size int) {
	end := len(w.out) + size
	w.out = binary.BigEndian.AppendUint64(w.out, uint64(n)<<(64-8*size))[:end]
}

// longestHead bounds the bytes of an item, but for its text or its elements.
const longestHead = 64 + 10*code.MaxDimensions

// makeRoom doubles the output when it is full. Go's append would copy it more often, and with
// no look at the deadline.
func (w *writer) makeRoom(n int) {
	if len(w.out)+n > cap(w.out) {
		w.out = w.m.Text.Grow(&w.m.Meter, w.out, n)
	}
}

// item appends a code and its operand.
func (w *writer) item(itemCode byte, operand, size int) {
	w.out = append(w.out, itemCode)
	w.number(operand, size)
}

// takes counts a block of so many bytes, on a machine of 32 bits and on one of 64.
func (w *writer) takes(bytes32, bytes64 int) {
	w.words32 += 1 + (bytes32+3)/4
	w.words64 += 1 + (bytes64+7)/8
}

// needs64 notes that a machine of 32 bits could not read something.
func (w *writer) needs64(what string) {
	if w.Compat32 {
		panic(&Error{code.Failure, "output_value: " + what + " cannot be read back on 32-bit platform"})
	}
}

// value writes an item, and returns the fields that must follow it.
func (w *writer) value(v heap.Value) (fields []heap.Value) {
	v = w.throughForward(v)
	switch {
	case v.IsInt():
		w.integer(v.Int())
	case v == heap.EmptyArray:
		w.out = append(w.out, smallBlock)
	case w.NoSharing:
		w.refuseCycle(v)
		return w.contents(v)
	default:
		number, isNew := w.numbers.of(v & w.m.Mask)
		if isNew {
			return w.contents(v)
		}
		w.shared(w.numbers.count - number)
	}
	return nil
}

// throughForward returns the value of a forced lazy value, unless it would pass for a lazy value
// itself or make an array flat.
func (w *writer) throughForward(v heap.Value) heap.Value {
	m := w.m
	if !m.Is(v, code.TagForward) {
		return v
	}
	forced := m.Field(v, 0)
	if m.Is(forced, code.TagForward) || m.Is(forced, code.TagLazy) || m.Is(forced, code.TagFloat) {
		return v
	}
	return forced
}

// refuseCycle raises Out_of_memory at once where a walk without sharing would never end. Such a walk
// goes round one cycle for ever, so it comes back to a landmark (Brent, "An improved Monte Carlo
// factorization algorithm").
func (w *writer) refuseCycle(v heap.Value) {
	k := bits.Len(w.depth) - 1
	switch {
	case w.depth == 1<<k:
		w.landmarks[k] = v
	case w.landmarks[k] == v:
		panic(&Error{Exception: code.OutOfMemory})
	}
}

func (w *writer) integer(n int64) {
	switch {
	case n >= 0 && n < smallBlock-smallInt:
		w.out = append(w.out, smallInt+byte(n))
	case fits(n, 8):
		w.item(codeInt8, int(n), 1)
	case fits(n, 16):
		w.item(codeInt16, int(n), 2)
	case fits(n, 31):
		w.item(codeInt32, int(n), 4)
	default:
		w.needs64("integer")
		w.item(codeInt64, int(n), 8)
	}
}

func (w *writer) shared(distance int) {
	switch {
	case distance <= math.MaxUint8:
		w.item(codeShared8, distance, 1)
	case distance <= math.MaxUint16:
		w.item(codeShared16, distance, 2)
	default: // the largest heap has fewer than 2^32 blocks
		w.item(codeShared32, distance, 4)
	}
}

// contents is value, for a block that is written in full.
func (w *writer) contents(v heap.Value) (fields []heap.Value) {
	m := w.m
	switch tag := m.Tag(v); tag {
	case code.TagString:
		w.string(m.Bytes(v))
	case code.TagFloat:
		w.out = append(w.out, codeFloatLittle)
		w.floatBits([]heap.Value{m.Field(v, 0)})
	case code.TagFloats:
		w.floats(m.Fields(v))
	case code.TagInt32, code.TagInt64, code.TagNativeint:
		w.boxedInteger(tag, m.Wide(v))
	case code.TagBigarray:
		w.bigarray(m.Bigarray(v))
	case code.TagExtension:
		return w.block(code.TagObject, m.Fields(v)) // OCaml gives both one tag
	case code.TagClosure, code.TagObject:
		panic(&Error{code.InvalidArgument, "output_value: functional value"})
	case code.TagFiber:
		panic(&Error{code.InvalidArgument, "output_value: continuation value"})
	case code.TagAbstract, code.TagGoValue:
		panic(&Error{code.InvalidArgument, "output_value: abstract value (Abstract)"})
	default:
		return w.block(tag, m.Fields(v))
	}
	return nil
}

func (w *writer) block(tag code.Tag, fields []heap.Value) []heap.Value {
	size := len(fields)
	header := size<<sizeShift | int(tag)
	if w.OCaml5 {
		header |= colour5
	}
	switch {
	case tag < 16 && size < 8:
		w.out = append(w.out, smallBlock|byte(size)<<4|byte(tag))
	case size <= maxFields32:
		w.item(codeBlock32, header, 4)
	default:
		w.needs64("array")
		w.item(codeBlock64, header, 8)
	}
	w.takes(4*size, 8*size)
	return fields
}

func (w *writer) string(text []byte) {
	n := len(text)
	if n > maxString32 {
		w.needs64("string")
	}
	switch {
	case n < smallInt-smallString:
		w.out = append(w.out, smallString+byte(n))
	case n <= math.MaxUint8:
		w.item(codeString8, n, 1)
	case n <= math.MaxUint32:
		w.item(codeString32, n, 4)
	default:
		w.item(codeString64, n, 8)
	}
	w.m.Charge(n / bytesPerStep)
	w.out = w.m.Text.Append(&w.m.Meter, w.out, text)
	w.takes(n+1, n+1) // OCaml ends a string with at least one byte
}

func (w *writer) floats(elements []heap.Value) {
	n := len(elements)
	if n > maxFloats32 {
		w.needs64("float array")
	}
	if n <= math.MaxUint8 {
		w.item(codeFloatsLittle8, n, 1)
	} else {
		w.item(codeFloatsLittle32, n, 4) // the largest heap has fewer than 2^32 words
	}
	w.m.Charge(8 * n / bytesPerStep)
	w.floatBits(elements)
}

func (w *writer) floatBits(elements []heap.Value) {
	w.makeRoom(8 * len(elements))
	for _, x := range elements {
		w.m.Work(1)
		w.out = binary.LittleEndian.AppendUint64(w.out, uint64(x))
	}
	w.takes(8*len(elements), 8*len(elements))
}

// custom starts a custom block, whose contents take so many bytes in OCaml's heap.
func (w *writer) custom(itemCode byte, name string, bytes32, bytes64 int) {
	w.out = append(w.out, itemCode)
	w.out = append(w.out, name...)
	w.out = append(w.out, 0)
	if itemCode == codeCustomSized {
		w.number(bytes32, 4)
		w.number(bytes64, 8)
	}
	w.takes(4+bytes32, 8+bytes64) // its first word points to its operations
}

func (w *writer) boxedInteger(tag code.Tag, n int64) {
	switch {
	case tag == code.TagInt32:
		w.custom(codeCustomFixed, nameInt32, 4, 4)
		w.number(int(n), 4)
	case tag == code.TagInt64:
		w.custom(codeCustomFixed, nameInt64, 8, 8)
		w.number(int(n), 8)
	case fits(n, 32):
		w.custom(codeCustomFixed, nameNativeint, 4, 8)
		w.item(nativeint32, int(n), 4)
	default:
		w.custom(codeCustomFixed, nameNativeint, 4, 8)
		w.item(nativeint64, int(n), 8)
	}
}
