package translate

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// This file decides when the contents of a block are known without a load.
//
// Types promise nothing here, since a cast can write what the source declares immutable:
//
//	let pair = (a, b) in Obj.set_field (Obj.repr pair) 0 c; fst pair
//
// So there is one rule. Any store or call may change any field of data, and any call may
// change its tag. What never changes is the machinery that a program does not handle as
// data: the fields of closures and modules, the class of an object, the contents of a
// boxed number, and the length of a block. fixedField reads the first three.
//
// A field of data is known in two cases:
//
//   - The path has a fact about the field, from a load or a store. Each later store
//     forgets the facts that it may make false.
//   - The block is private: the path made it, and has since put it nowhere but in other
//     private blocks. Nothing else can then reach it, so it still holds what it was made
//     with. This is what lets a tuple or an option that is only taken apart disappear.

// maxPrivate bounds the private blocks of a path. The oldest are given up first, so a
// block that is private is never inside one that is not.
const maxPrivate = 16

func (b *builder) isPrivate(block *ssa.Value) bool {
	return block.Op == ssa.Alloc && slices.Contains(b.private, block)
}

// addPrivate notes a block that has just been made.
func (b *builder) addPrivate(block *ssa.Value) {
	kept := b.private[max(len(b.private)-(maxPrivate-1), 0):]
	b.private = b.g.Lists().Append(slices.Clip(kept), block)
}

// expose notes that v has been handed on, so that other code may reach v and all that is in it.
func (b *builder) expose(v *ssa.Value) {
	if !b.isPrivate(v) {
		return
	}
	b.dropPrivate(func(block *ssa.Value) bool { return block == v })
	for _, field := range v.Args {
		b.expose(field)
	}
}

// dropPrivate gives up some private blocks. It copies the list, which other paths share.
func (b *builder) dropPrivate(drop func(*ssa.Value) bool) {
	if slices.ContainsFunc(b.private, drop) {
		b.private = slices.DeleteFunc(b.g.Lists().Clone(b.private), drop)
	}
}

func fieldOffset(i int32) int64 { return int64(i+1) * heap.WordSize }

func fieldLoad(block *ssa.Value, i int32, rep ssa.Rep) operation {
	return operation{op: ssa.Load, rep: rep, aux: fieldOffset(i), a: block}
}

// madeWith returns what an Alloc put in a field, or nil if it has no such field.
func madeWith(alloc *ssa.Value, i int32, rep ssa.Rep) *ssa.Value {
	if int(i) >= len(alloc.Args) || (alloc.Args[i].Rep == ssa.Float) != (rep == ssa.Float) {
		return nil
	}
	return alloc.Args[i]
}

// dataField reads a field of a record, a tuple, a constructor, an array or an object.
func (b *builder) dataField(block *ssa.Value, i int32, rep ssa.Rep) *ssa.Value {
	if b.isPrivate(block) {
		if v := madeWith(block, i, rep); v != nil {
			return v
		}
	}
	return b.reuse(fieldLoad(block, i, rep), untilStore)
}

// fixedField reads a field of a closure or a module, or the class of an object.
func (b *builder) fixedField(block *ssa.Value, i int32) *ssa.Value {
	if v := b.knownFixedField(block, i); v != nil {
		return v
	}
	return b.reuse(fieldLoad(block, i, ssa.Tagged), forever)
}

// knownFixedField is fixedField, but returns nil where that would emit a load.
func (b *builder) knownFixedField(v *ssa.Value, i int32) *ssa.Value {
	if field := b.constantField(v, i); field != nil {
		return field
	}
	// A block that awaits initialising stores has only its first field for certain.
	if v.Op == ssa.Alloc && (i == 0 || v.Flags&ssa.Initial == 0) {
		if field := madeWith(v, i, ssa.Tagged); field != nil {
			return field
		}
	}
	if word := b.firstFields[v]; word != nil && i == 0 {
		return word
	}
	return b.facts.find(fieldLoad(v, i, ssa.Tagged))
}

// constantField returns what a constant block now holds in a field, or nil.
func (b *builder) constantField(v *ssa.Value, i int32) *ssa.Value {
	block, isConstant := b.constantBlock(v)
	if !isConstant || !heap.HoldsValues(b.m.Tag(block)) || int(i) >= b.m.Length(block) {
		return nil
	}
	field := b.m.Field(block, int(i))
	if !b.foldable(field) {
		return nil
	}
	return b.constant(field)
}

// storeField writes a field, and remembers what the field then holds.
func (b *builder) storeField(block *ssa.Value, i int32, v *ssa.Value, flags ssa.Flags, lasts lifetime) {
	b.emit(ssa.Store, ssa.Nothing, fieldOffset(i), block, v).Flags = flags
	b.forgetField(block, i)
	rep := ssa.Tagged
	if v.Rep == ssa.Float {
		rep = ssa.Float
	}
	b.learn(fieldLoad(block, i, rep), v, lasts)
}

// setField assigns a field. mayBeBlock says whether the collector must hear of the store.
func (b *builder) setField(block *ssa.Value, i int32, v *ssa.Value, mayBeBlock bool) {
	var flags ssa.Flags
	if mayBeBlock {
		flags = ssa.Barrier
	}
	b.storeField(block, i, v, flags, untilStore)
}

// initialise gives a field to an object or a closure that is not yet in use.
func (b *builder) initialise(block *ssa.Value, i int32, v *ssa.Value, lasts lifetime) {
	if block.Op == ssa.Alloc {
		block.Flags |= ssa.Initial
	}
	b.storeField(block, i, v, ssa.Barrier|ssa.Initial, lasts)
}

// mayBeSame reports whether two values may be one block.
func mayBeSame(x, y *ssa.Value) bool {
	bothConstant := x.IsConstant() && y.IsConstant()
	return x == y || !bothConstant && !madeAfter(x, y) && !madeAfter(y, x)
}

// madeAfter reports whether block was allocated when v already had its value. Values
// are numbered in the order of the walk, which is the order in which a path computes them.
func madeAfter(block, v *ssa.Value) bool {
	return block.Op == ssa.Alloc && (v.IsConstant() || v.ID < block.ID)
}

// forgetField drops what a store into field i of a block may make false.
func (b *builder) forgetField(block *ssa.Value, i int32) {
	b.forget(func(f *fact) bool {
		sameField := f.op == ssa.LoadElement || f.op == ssa.Load && f.aux == fieldOffset(i)
		return f.lasts == untilStore && sameField && mayBeSame(f.a, block)
	})
}

// forgetElements drops what a store into any field of a block may make false.
func (b *builder) forgetElements(block *ssa.Value) {
	b.forget(func(f *fact) bool {
		return f.lasts == untilStore && f.op != ssa.LoadTag && mayBeSame(f.a, block)
	})
}

// forgetData drops what any store may make false.
func (b *builder) forgetData() {
	b.forget(func(f *fact) bool { return f.lasts == untilStore })
}

// forgetAtCall drops what a call may make false. If the call is likely, it also drops the
// results that are cheaper to compute again than to keep on the stack.
func (b *builder) forgetAtCall() {
	b.forget(func(f *fact) bool {
		costsASpill := !b.block.Cold && !f.result.IsConstant()
		return f.lasts == untilStore || costsASpill
	})
}

// isPlainTag reports whether Obj.set_tag can give a block this tag, or take it away.
func isPlainTag(tag code.Tag) bool {
	return tag <= code.MaxDataTag || tag == code.TagLazy || tag == code.TagForward
}

// knownTag returns the tag of v, if it is known without a load.
func (b *builder) knownTag(v *ssa.Value) (code.Tag, bool) {
	header, known := b.header(v)
	tag := code.Tag(header)
	return tag, known && (!isPlainTag(tag) || b.isPrivate(v))
}

func (b *builder) hasTag(v *ssa.Value, tag code.Tag) bool {
	actual, known := b.knownTag(v)
	return known && actual == tag
}

// tagOf returns the tag of a block, as a plain word.
func (b *builder) tagOf(block *ssa.Value) *ssa.Value {
	if tag, known := b.knownTag(block); known {
		return b.word(int64(tag))
	}
	return b.reuse(operation{op: ssa.LoadTag, rep: ssa.Word, a: block}, untilStore)
}

// tagTest returns the test that a block has a tag.
func (b *builder) tagTest(block *ssa.Value, tag code.Tag) test {
	wanted := b.word(int64(tag))
	// No block gains or loses a tag that is not plain, so an earlier header settles it.
	if header, known := b.header(block); known && !isPlainTag(tag) {
		return test{ssa.Equal, b.word(int64(code.Tag(header))), wanted}
	}
	return test{ssa.Equal, b.tagOf(block), wanted}
}
