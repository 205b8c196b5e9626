package translate

// This file has the shortcuts on arrays and other blocks of words. A new block is young, so
// filling it needs no write barrier.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

const (
	mostWords = ssa.MostBulkBytes / heap.WordSize
	// mostStored bounds the elements that a shortcut stores one by one, through the write barrier.
	mostStored = 24
	// mostUnrolled is the length of the longest Array.make that is translated like a literal.
	mostUnrolled = 8
)

func (s *shortcut) tag(tag code.Tag) *ssa.Value { return s.word(int64(tag)) }

// inBytes turns a number of words into one of bytes.
func (s *shortcut) inBytes(words *ssa.Value) *ssa.Value {
	return s.binary(ssa.Mul, words, s.word(heap.WordSize))
}

// wordCount returns an ML integer as a word, and refuses if it is not the length of a small array.
func (s *shortcut) wordCount(n *ssa.Value) *ssa.Value {
	count := s.toWord(n)
	s.require(s.atMost(count, mostWords))
	return count
}

// unlessEmpty makes an array, or gives the only empty one.
func (s *shortcut) unlessEmpty(count *ssa.Value, makeArray func() *ssa.Value) *ssa.Value {
	empty := func() *ssa.Value { return s.constant(heap.EmptyArray) }
	return s.either(equal(count, s.word(0)), 0.1, empty, makeArray)
}

func (s *shortcut) filledBlock(tag, count, element *ssa.Value) *ssa.Value {
	return s.newFilled(s.headerFor(tag, count), s.inBytes(count), element)
}

// bitsOfFloat returns the contents of a boxed float as a word.
func (s *shortcut) bitsOfFloat(boxed *ssa.Value) *ssa.Value {
	return s.emit(ssa.Bits, ssa.Word, 0, s.unbox(boxed, ssa.Float))
}

// byFlatness translates an operation on an array that is flat, or that has the tag 0.
func (s *shortcut) byFlatness(array *ssa.Value, flat, other func() *ssa.Value) *ssa.Value {
	return s.either(s.tagIs(array, code.TagFloats), 0.3, flat, func() *ssa.Value {
		s.require(s.tagIs(array, 0))
		return other()
	})
}

// makeArray is Array.make. If the element is a boxed float, the array is flat.
func (s *shortcut) makeArray(args []*ssa.Value) *ssa.Value {
	element := args[1]
	count := s.wordCount(args[0])
	isUnrolled := count.Op == ssa.Const && count.Aux > 0 && count.Aux <= mostUnrolled
	if isUnrolled {
		return s.arrayOfEitherKind(slices.Repeat([]*ssa.Value{element}, int(count.Aux)))
	}
	return s.unlessEmpty(count, func() *ssa.Value {
		isFloat, isOther := s.splitOnTag(element, code.TagFloat, 0.3)
		return s.choose(isFloat, isOther,
			func() *ssa.Value { return s.filledBlock(s.tag(code.TagFloats), count, s.bitsOfFloat(element)) },
			func() *ssa.Value { return s.filledBlock(s.tag(0), count, element) })
	})
}

func (s *shortcut) createFloats(args []*ssa.Value) *ssa.Value {
	count := s.wordCount(args[0])
	return s.unlessEmpty(count, func() *ssa.Value { return s.filledBlock(s.tag(code.TagFloats), count, s.word(0)) })
}

// newDataBlock is Obj.new_block, for the tags of constructors.
func (s *shortcut) newDataBlock(args []*ssa.Value) *ssa.Value {
	tag := s.toWord(args[0])
	s.require(s.atMost(tag, int64(code.MaxDataTag)))
	count := s.wordCount(args[1])
	return s.unlessEmpty(count, func() *ssa.Value { return s.filledBlock(tag, count, s.constant(heap.Unit)) })
}

func (s *shortcut) subArray(args []*ssa.Value) *ssa.Value {
	array := args[0]
	tag := s.byFlatness(array, func() *ssa.Value { return s.tag(code.TagFloats) }, func() *ssa.Value { return s.tag(0) })
	count := s.wordCount(args[2])
	start := s.startOfRange(array, args[1], count)
	return s.unlessEmpty(count, func() *ssa.Value {
		bytes := s.inBytes(count)
		return s.newCopied(s.headerFor(tag, count), bytes, array, s.inBytes(start), bytes)
	})
}

// joinArrays is the routine for Array.concat and Array.append.
func (s *shortcut) joinArrays(args []*ssa.Value) *ssa.Value {
	parts := args[0]
	measured := s.foldList(parts, []*ssa.Value{s.word(0), s.tag(0)}, func(part *ssa.Value, soFar []*ssa.Value) []*ssa.Value {
		count, tag := soFar[0], soFar[1]
		tag = s.byFlatness(part, func() *ssa.Value { return s.tag(code.TagFloats) }, func() *ssa.Value { return tag })
		return []*ssa.Value{s.add(count, s.lengthOf(part), 0), tag}
	})
	count, tag := measured[0], measured[1]
	s.require(s.atMost(count, mostWords))
	return s.unlessEmpty(count, func() *ssa.Value {
		joined := s.filledBlock(tag, count, s.constant(heap.Unit))
		s.foldList(parts, []*ssa.Value{s.word(0)}, func(part *ssa.Value, at []*ssa.Value) []*ssa.Value {
			return []*ssa.Value{s.copyPart(joined, at[0], part, s.inBytes(s.lengthOf(part)))}
		})
		return joined
	})
}

func (s *shortcut) blitArray(args []*ssa.Value) *ssa.Value {
	source, target := args[0], args[2]
	count := s.wordCount(args[4])
	start := s.startOfRange(source, args[1], count)
	at := s.startOfRange(target, args[3], count)
	copyFloats := func() *ssa.Value {
		s.copyBytes(target, s.inBytes(at), source, s.inBytes(start), s.inBytes(count))
		return s.constant(heap.Unit)
	}
	return s.byFlatness(target, copyFloats, func() *ssa.Value { return s.copyValues(target, at, source, start, count) })
}

// copyValues copies elements through the write barrier, and returns unit. The two arrays may
// be one, so it starts from the last element if they move up.
func (s *shortcut) copyValues(target, at, source, start, count *ssa.Value) *ssa.Value {
	s.require(s.atMost(count, mostStored))
	movesUp := s.binary(ssa.Sar, s.binary(ssa.Sub, start, at), s.word(wordBits-1)) // -1 if so, else 0
	first := s.binary(ssa.And, s.offset(count, -1), movesUp)
	step := s.binary(ssa.Or, movesUp, s.word(1))
	s.accumulate(count, 1, first, func(_, i *ssa.Value) *ssa.Value {
		element := s.emit(ssa.LoadElement, ssa.Tagged, 0, source, s.toInteger(s.add(start, i, 0)))
		s.storeValue(target, s.add(at, i, 0), element)
		return s.add(i, step, 0)
	})
	return s.constant(heap.Unit)
}

// storeValue stores an element, whose index is a word, through the write barrier.
func (s *shortcut) storeValue(array, index, element *ssa.Value) {
	store := s.emit(ssa.StoreElement, ssa.Nothing, 0, array, s.toInteger(index), element)
	store.Flags = ssa.Barrier
}

func (s *shortcut) fillArray(args []*ssa.Value) *ssa.Value {
	target, element := args[0], args[3]
	count := s.wordCount(args[2])
	at := s.startOfRange(target, args[1], count)
	unit := s.constant(heap.Unit)
	fillWith := func(pattern *ssa.Value) *ssa.Value {
		s.emit(ssa.Fill, ssa.Nothing, 0, target, s.inBytes(at), s.inBytes(count), pattern)
		return unit
	}
	fillWithBlock := func() *ssa.Value {
		s.require(s.atMost(count, mostStored))
		s.forEach(at, s.add(at, count, 0), 1, func(i *ssa.Value) { s.storeValue(target, i, element) })
		return unit
	}
	fillFlat := func() *ssa.Value { return fillWith(s.bitsOfFloat(element)) }
	return s.byFlatness(target, fillFlat, func() *ssa.Value {
		return s.either(isInteger(element), 0.6, func() *ssa.Value { return fillWith(element) }, fillWithBlock)
	})
}

// duplicate copies a block of at least some fields.
func (s *shortcut) duplicate(original *ssa.Value, leastFields int64) *ssa.Value {
	s.require(isInteger(original).not())
	s.require(s.tagIs(original, code.TagString).not()) // its length is in bytes
	count := s.lengthOf(original)
	s.require(s.atMost(s.offset(count, -leastFields), mostWords-leastFields))
	bytes := s.inBytes(count)
	return s.newCopied(s.headerFor(s.tagOf(original), count), bytes, original, s.word(0), bytes)
}

// duplicateBlock translates the instruction Duplicate.
func (b *unitBuilder) duplicateBlock(original *ssa.Value) *ssa.Value {
	return b.withShortcut(
		func(s *shortcut) *ssa.Value { return s.duplicate(original, 1) },
		func() *ssa.Value { return b.runtime(original) })
}

// duplicateObject copies an object of any class, and gives the copy an identity.
func (b *unitBuilder) duplicateObject(original *ssa.Value) *ssa.Value {
	const identityField = 1
	short := func(s *shortcut) *ssa.Value {
		duplicate := s.duplicate(original, code.FirstVariable)
		s.emit(ssa.Store, ssa.Nothing, fieldOffset(identityField), duplicate, s.emit(ssa.NewIdentity, ssa.Word, 0))
		return duplicate
	}
	return b.withShortcut(short, func() *ssa.Value { return b.runtime(original) })
}

// reserve translates the instruction Reserve. The block is to change its tag and its fields, so
// it must not come from an Alloc, of which the translator would assume too much.
func (b *unitBuilder) reserve(in code.Instr) *ssa.Value {
	general := func() *ssa.Value { return b.runtime() }
	isFlat := in.B == 1
	if isFlat {
		return general()
	}
	return b.withShortcut(func(s *shortcut) *ssa.Value {
		return s.newDataBlock([]*ssa.Value{s.integer(0), s.integer(int64(in.A))})
	}, general)
}

// fillReserved translates the instruction Fill, which completes a recursive value. The machine
// has checked the sizes while the code was cold, and a forged size reaches only the heap.
func (b *unitBuilder) fillReserved(reserved, v *ssa.Value) *ssa.Value {
	const headerOffset = 0
	short := func(s *shortcut) *ssa.Value {
		s.require(s.atMost(s.tagOf(v), int64(code.TagClosure)))
		count := s.lengthOf(v)
		s.copyValues(reserved, s.word(0), v, s.word(0), count)
		s.emit(ssa.Store, ssa.Nothing, headerOffset, reserved, s.headerFor(s.tagOf(v), count))
		s.forgetData()
		return s.constant(heap.Unit)
	}
	return b.withShortcut(short, func() *ssa.Value { return b.runtime(reserved, v) })
}
