package translate

// This file reads and tests the headers of blocks.
//
// Obj.set_tag can change a plain tag to another: that of a constructor or of a lazy value.
// So such a tag is known only while the block is private. Other tags, and lengths, are fixed.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// likelyBlock is the least probability that a value whose tag is tested is a block.
const likelyBlock = 0.9

// isPlainTag reports whether Obj.set_tag can give a block this tag, or take it away.
func isPlainTag(tag code.Tag) bool {
	return tag <= code.MaxDataTag || tag == code.TagLazy || tag == code.TagForward
}

// header returns a header that v has had, if v is a constant block or a new one.
func (b *unitBuilder) header(v *ssa.Value) (heap.Header, bool) {
	if block, ok := b.constantBlock(v); ok {
		return heap.MakeHeader(b.m.Tag(block), b.m.Length(block)), true
	}
	return heap.Header(v.Aux), v.Op.Allocates()
}

// isBlock reports whether v is known to be a block.
func (b *unitBuilder) isBlock(v *ssa.Value) bool {
	_, known := b.header(v)
	return known
}

// knownTag returns the tag of v, if it is known without a load.
func (b *unitBuilder) knownTag(v *ssa.Value) (code.Tag, bool) {
	header, known := b.header(v)
	tag := code.Tag(header)
	mayHaveChanged := isPlainTag(tag) && !b.isPrivate(v)
	return tag, known && !mayHaveChanged
}

func (b *unitBuilder) hasTag(v *ssa.Value, tag code.Tag) bool {
	actual, known := b.knownTag(v)
	return known && actual == tag
}

// tagOf returns the tag of a block, as a plain word.
func (b *unitBuilder) tagOf(block *ssa.Value) *ssa.Value {
	if tag, known := b.knownTag(block); known {
		return b.word(int64(tag))
	}
	return b.reuse(operation{op: ssa.LoadTag, rep: ssa.Word, a: block}, untilStore)
}

// tagIs returns the condition that a block has a tag.
func (b *unitBuilder) tagIs(block *ssa.Value, tag code.Tag) condition {
	wanted := b.word(int64(tag))
	// No block gains or loses a tag that is not plain, so an earlier header settles it.
	if header, known := b.header(block); known && !isPlainTag(tag) {
		return condition{ssa.Equal, b.word(int64(code.Tag(header))), wanted}
	}
	return condition{ssa.Equal, b.tagOf(block), wanted}
}

// splitOnTag splits the current path on whether v is a block with a tag.
func (b *unitBuilder) splitOnTag(v *ssa.Value, tag code.Tag, probability float32) (yes, no path) {
	var others join
	isBlock, isInt := b.split(condition{ssa.Even, v, nil}, max(probability, likelyBlock))
	b.path = isInt
	b.arrive(&others)
	if b.resume(isBlock) {
		hasTag, hasOtherTag := b.split(b.tagIs(v, tag), probability)
		yes = hasTag
		b.path = hasOtherTag
		b.arrive(&others)
	}
	b.merge(&others)
	return yes, b.suspend()
}
