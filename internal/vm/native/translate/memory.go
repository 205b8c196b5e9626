package translate

// This file decides when the contents of a block are known without a load.
//
// Types promise nothing here, since a cast can write what the source declares immutable:
//
//	let pair = (a, b) in Obj.set_field (Obj.repr pair) 0 c; fst pair
//
// So there is one rule. Any store or call may change any field of data, and any call may
// change its tag. What never changes is the machinery that a program does not handle as
// data: the fields of closures, modules and bigarrays, the class of an object, the contents
// of a boxed number, and the length of a block. fixedField reads all but the last two.
//
// A field of data is known in two cases:
//
//   - The path has a fact about the field, from a load or a store. Each later store
//     forgets the facts that it may make false.
//   - The block is private, and so still holds what it was made with: see private.go.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func fieldOffset(i int32) int64 { return int64(i+1) * heap.WordSize }

func fieldLoad(block *ssa.Value, i int32, rep ssa.Rep) operation {
	return operation{op: ssa.Load, rep: rep, aux: fieldOffset(i), a: block}
}

// madeWith returns what an Alloc put in a field, or nil if it has no such field.
func madeWith(alloc *ssa.Value, i int32, rep ssa.Rep) *ssa.Value {
	if int(i) >= len(alloc.Args) {
		return nil
	}
	field := alloc.Args[i]
	if (field.Rep == ssa.Float) != (rep == ssa.Float) {
		return nil // a cast reads a float as a word, or a word as a float
	}
	return field
}

// dataField reads a field of a record, a tuple, a constructor, an array or an object.
func (b *unitBuilder) dataField(block *ssa.Value, i int32, rep ssa.Rep) *ssa.Value {
	if b.isPrivate(block) {
		if v := madeWith(block, i, rep); v != nil {
			return v
		}
	}
	return b.reuse(fieldLoad(block, i, rep), untilStore)
}

// fixedField reads a field of a closure, a module or a bigarray, or the class of an object.
func (b *unitBuilder) fixedField(block *ssa.Value, i int32) *ssa.Value {
	if v := b.knownFixedField(block, i); v != nil {
		return v
	}
	load := b.reuse(fieldLoad(block, i, ssa.Tagged), forever)
	load.Flags |= ssa.Steady
	return load
}

// knownFixedField is fixedField, but returns nil where that would emit a load.
func (b *unitBuilder) knownFixedField(v *ssa.Value, i int32) *ssa.Value {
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

// knownFirstField returns the constant that names the class or instance of v, or nil.
func (b *unitBuilder) knownFirstField(v *ssa.Value) *ssa.Value {
	word := b.knownFixedField(v, 0)
	if word == nil || word.Op != ssa.Const {
		return nil
	}
	return word
}

// constantField returns what a constant block now holds in a field, or nil.
func (b *unitBuilder) constantField(v *ssa.Value, i int32) *ssa.Value {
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
func (b *unitBuilder) storeField(block *ssa.Value, i int32, v *ssa.Value, flags ssa.Flags, lasts lifetime) {
	store := b.emit(ssa.Store, ssa.Nothing, fieldOffset(i), block, v)
	store.Flags = flags
	b.forgetField(block, i)
	rep := ssa.Tagged
	if v.Rep == ssa.Float {
		rep = ssa.Float
	}
	b.learn(fieldLoad(block, i, rep), v, lasts)
}

// setField assigns a field. mayBeBlock says whether the collector must hear of the store.
func (b *unitBuilder) setField(block *ssa.Value, i int32, v *ssa.Value, mayBeBlock bool) {
	var flags ssa.Flags
	if mayBeBlock {
		flags = ssa.Barrier
	}
	b.storeField(block, i, v, flags, untilStore)
}

// initialise gives a field to an object or a closure that is not yet in use.
func (b *unitBuilder) initialise(block *ssa.Value, i int32, v *ssa.Value, lasts lifetime) {
	if block.Op == ssa.Alloc {
		block.Flags |= ssa.Initial
	}
	b.storeField(block, i, v, ssa.Barrier|ssa.Initial, lasts)
}

// mayBeSame reports whether two values may be one block.
func mayBeSame(x, y *ssa.Value) bool {
	if x.IsConstant() && y.IsConstant() {
		return x == y
	}
	return !madeAfter(x, y) && !madeAfter(y, x)
}

// madeAfter reports whether block was allocated when v already had its value. Values
// are numbered in the order of the walk, which is the order in which a path computes them.
func madeAfter(block, v *ssa.Value) bool {
	return block.Op == ssa.Alloc && (v.IsConstant() || v.ID < block.ID)
}

// forgetField drops what a store into field i of a block may make false.
func (b *unitBuilder) forgetField(block *ssa.Value, i int32) {
	b.forget(func(f *fact) bool {
		mayBeSameField := f.op == ssa.LoadElement || (f.op == ssa.Load && f.aux == fieldOffset(i))
		return f.lasts == untilStore && mayBeSameField && mayBeSame(f.a, block)
	})
}

// forgetElements drops what a store into any field of a block may make false.
func (b *unitBuilder) forgetElements(block *ssa.Value) {
	b.forget(func(f *fact) bool {
		return f.lasts == untilStore && f.op != ssa.LoadTag && mayBeSame(f.a, block)
	})
}

// forgetData drops what any store may make false.
func (b *unitBuilder) forgetData() {
	b.forget(func(f *fact) bool { return f.lasts == untilStore })
}

// forgetAtCall drops what a call may make false. If the call is likely, it also drops the
// results that are cheaper to compute again than to keep on the stack.
func (b *unitBuilder) forgetAtCall() {
	b.forget(func(f *fact) bool {
		costsASpill := !b.block.Cold && !f.result.IsConstant()
		return f.lasts == untilStore || costsASpill
	})
}
