package marshal

// This file turns a message into a value.
//
// A block is made, full of units, when its item is read, and its fields are set as later items are.
// So the heap is sound at each allocation, and wherever a damaged message makes the reader give up.
//
// Each field that is still to be set needs an item, of at least a byte. The reader counts those bytes
// as owed, and refuses a length that the rest of the message cannot pay for.

import (
	"bytes"
	"encoding/binary"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const illFormed = "ill-formed message"

type reader struct {
	m    *machine.Machine
	rest []byte
	owed int

	// numbered is an array of the values that a later item may share. The first count of them have
	// been read. A message without sharing has room for none.
	numbered    heap.Root
	count, room int

	// pending holds the blocks that have fields still to be set. Their roots are the last ones held.
	pending []pendingBlock
}

type pendingBlock struct {
	root          heap.Root
	next, size    int
	isConstructor bool
}

// Read makes the value of a message, which must lie outside the heap. An error's text does not say
// which function failed.
func Read(m *machine.Machine, message []byte) (v heap.Value, err *Error) {
	defer m.Release(m.NextRoot())
	defer catch(&err)
	r := reader{m: m, rest: message}
	r.header()
	r.numbered = m.Hold(m.NewBlock(0, r.room))
	result := m.Hold(m.NewBlock(0, 1))
	r.owed = 1
	r.pending = make([]pendingBlock, 0, 8)
	r.await(m.Held(result))
	for items := 1; len(r.pending) > 0; items++ {
		if items%itemsPerCharge == 0 {
			m.Charge(itemsPerCharge)
		}
		r.owed--
		value, isUnfilled := r.item()
		r.store(value)
		if isUnfilled {
			r.await(value)
		}
	}
	return m.Field(m.Held(result), 0), nil
}

func fail(message string) { panic(&Error{code.Failure, message}) }

func (r *reader) header() {
	var room uint64
	switch r.unsigned(4) {
	case smallMagic:
		room = uint64(binary.BigEndian.Uint32(r.take(smallHeaderSize - 4)[4:]))
	case bigMagic:
		room = binary.BigEndian.Uint64(r.take(bigHeaderSize - 4)[12:])
	default:
		fail("bad object")
	}
	r.room = r.afford(room, 1)
}

// take reads n bytes.
func (r *reader) take(n int) []byte {
	if n > len(r.rest) {
		fail(illFormed)
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

// unsigned reads an integer of so many bytes.
func (r *reader) unsigned(size int) uint64 {
	var n uint64
	for _, b := range r.take(size) {
		n = n<<8 | uint64(b)
	}
	return n
}

func (r *reader) signed(size int) int64 {
	unused := 64 - 8*size
	return int64(r.unsigned(size)) << unused >> unused
}

// afford returns n, if the message has bytes for n things of a size besides those that are owed.
func (r *reader) afford(n uint64, size int) int {
	spare := max(len(r.rest)-r.owed, 0)
	if n > uint64(spare) || n*uint64(size) > uint64(spare) {
		fail(illFormed)
	}
	steps := int(n) * size / bytesPerStep
	if steps > 0 {
		r.m.Charge(steps)
	}
	return int(n)
}

// await makes a new block the one whose fields are set next.
func (r *reader) await(block heap.Value) {
	isConstructor := r.m.Tag(block) == code.TagExtension
	r.pending = lookout.Grow(&r.m.Meter, r.pending, 1)
	r.pending = append(r.pending, pendingBlock{r.m.Hold(block), 0, r.m.Length(block), isConstructor})
}

// store puts a value in the next field to be set.
func (r *reader) store(v heap.Value) {
	m := r.m
	top := &r.pending[len(r.pending)-1]
	if top.isConstructor {
		v = r.constructorField(top.next, v)
	}
	m.SetField(m.Held(top.root), top.next, v)
	top.next++
	if top.next == top.size {
		m.Release(top.root)
		r.pending = r.pending[:len(r.pending)-1]
	}
}

// constructorField returns field i of an exception or extension constructor, given what the message
// has. As in OCaml, the constructor gets a new identity, unless it is a predefined one.
func (r *reader) constructorField(i int, v heap.Value) heap.Value {
	const name, identity = 0, 1
	switch {
	case i == name && r.m.Is(v, code.TagString):
	case i == identity && v.IsInt():
		if v.Int() >= 0 {
			return r.m.NewIdentity()
		}
	default:
		fail(noClosures)
	}
	return v
}

const noClosures = "functions and objects cannot be read"

// item reads an item. It also reports whether that is a new block, whose fields are the next items.
func (r *reader) item() (v heap.Value, isUnfilled bool) {
	first := r.take(1)[0]
	switch {
	case first >= smallBlock:
		return r.block(code.Tag(first&0xf), uint64(first>>4&0x7))
	case first >= smallInt:
		return heap.Int(int64(first - smallInt)), false
	}
	switch first {
	case codeInt8, codeInt16, codeInt32, codeInt64:
		return heap.Int(r.signed(1 << (first - codeInt8))), false
	case codeShared8, codeShared16, codeShared32:
		return r.shared(r.unsigned(1 << (first - codeShared8))), false
	case codeShared64:
		return r.shared(r.unsigned(8)), false
	case codeBlock32:
		return r.blockOfHeader(r.unsigned(4))
	case codeBlock64:
		return r.blockOfHeader(r.unsigned(8))
	default:
		return r.number(r.leaf(first)), false
	}
}

// number gives a new value the next number, and returns the value.
func (r *reader) number(v heap.Value) heap.Value {
	if r.room == 0 {
		return v
	}
	if r.count == r.room {
		fail(illFormed)
	}
	r.m.SetField(r.m.Held(r.numbered), r.count, v)
	r.count++
	return v
}

func (r *reader) shared(distance uint64) heap.Value {
	if distance == 0 || distance > uint64(r.count) {
		fail(illFormed)
	}
	return r.m.Field(r.m.Held(r.numbered), r.count-int(distance))
}

func (r *reader) blockOfHeader(header uint64) (v heap.Value, isUnfilled bool) {
	return r.block(code.Tag(header&0xff), header>>sizeShift)
}

func (r *reader) block(tag code.Tag, size uint64) (v heap.Value, isUnfilled bool) {
	const constructorSize = 2
	switch {
	case size == 0:
		return heap.EmptyArray, false
	case tag <= code.TagLazy || tag == code.TagForward:
	case tag == code.TagObject && size == constructorSize:
		tag = code.TagExtension
	case tag == code.TagObject || tag == code.TagClosure:
		fail(noClosures)
	default:
		fail(illFormed)
	}
	fields := r.afford(size, 1)
	r.owed += fields
	return r.number(r.m.NewBlock(tag, fields)), true
}

// leaf reads the rest of an item that has no fields and that may be shared.
func (r *reader) leaf(first byte) heap.Value {
	if first >= smallString {
		return r.string(uint64(first - smallString))
	}
	switch first {
	case codeString8:
		return r.string(r.unsigned(1))
	case codeString32:
		return r.string(r.unsigned(4))
	case codeString64:
		return r.string(r.unsigned(8))
	case codeFloatLittle:
		return r.m.NewWide(code.TagFloat, int64(binary.LittleEndian.Uint64(r.take(8))))
	case codeFloatBig:
		return r.m.NewWide(code.TagFloat, r.signed(8))
	case codeFloatsLittle8:
		return r.floats(r.unsigned(1), binary.LittleEndian)
	case codeFloatsLittle32:
		return r.floats(r.unsigned(4), binary.LittleEndian)
	case codeFloatsLittle64:
		return r.floats(r.unsigned(8), binary.LittleEndian)
	case codeFloatsBig8:
		return r.floats(r.unsigned(1), binary.BigEndian)
	case codeFloatsBig32:
		return r.floats(r.unsigned(4), binary.BigEndian)
	case codeFloatsBig64:
		return r.floats(r.unsigned(8), binary.BigEndian)
	case codeCustomOld, codeCustomFixed, codeCustomSized:
		return r.custom(first == codeCustomSized)
	case codeCodePointer, codeInfixPointer:
		panic(&Error{code.Failure, noClosures})
	default:
		panic(&Error{code.Failure, illFormed})
	}
}

func (r *reader) string(length uint64) heap.Value {
	text := r.take(r.afford(length, 1))
	s := r.m.NewBytes(len(text))
	lookout.Copy(&r.m.Meter, r.m.Bytes(s), text)
	return s
}

func (r *reader) floats(length uint64, order binary.ByteOrder) heap.Value {
	n := r.afford(length, 8)
	array := r.m.NewFloats(n)
	for i := range n {
		r.m.Work(1)
		r.m.InitField(array, i, heap.Value(order.Uint64(r.take(8))))
	}
	return array
}

func (r *reader) custom(isSized bool) heap.Value {
	const sizesLength = 4 + 8
	name, _, _ := bytes.Cut(r.rest[:min(len(r.rest), lookout.Piece)], []byte{0})
	r.rest = r.rest[min(len(name)+1, len(r.rest)):]
	if isSized {
		r.take(sizesLength)
	}
	switch string(name) {
	case nameInt32:
		return r.m.NewWide(code.TagInt32, r.signed(4))
	case nameInt64:
		return r.m.NewWide(code.TagInt64, r.signed(8))
	case nameNativeint:
		return r.m.NewWide(code.TagNativeint, r.nativeint())
	case nameBigarray:
		return r.bigarray()
	default:
		panic(&Error{code.Failure, "unknown custom block identifier"})
	}
}

func (r *reader) nativeint() int64 {
	switch r.unsigned(1) {
	case nativeint32:
		return r.signed(4)
	case nativeint64:
		return r.signed(8)
	default:
		panic(&Error{code.Failure, "ill-formed native integer"})
	}
}
