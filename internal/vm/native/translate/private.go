package translate

// This file is an escape analysis, done along each path as it is walked.
//
// A block is private if the path made it, and has since put it nowhere but in other private
// blocks. Nothing else can reach it, so no store and no call has changed it. Its fields are
// then read from its Alloc. If that leaves the Alloc with no use, the block is never made:
//
//	let pair = (a, b) in f (); fst pair
//
// Any operation that takes the block as an argument exposes it, and so does a phi. No block
// is private at the head of a loop or at the start of a handler.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxPrivate bounds the private blocks of a path. The oldest are given up first, so a
// block that is private is never inside one that is not.
const maxPrivate = 16

func (b *unitBuilder) isPrivate(block *ssa.Value) bool {
	return block.Op == ssa.Alloc && slices.Contains(b.private, block)
}

// addPrivate notes a block that has just been made.
func (b *unitBuilder) addPrivate(block *ssa.Value) {
	kept := b.private[max(len(b.private)-(maxPrivate-1), 0):]
	b.private = b.g.Lists().Append(slices.Clip(kept), block)
}

// expose notes that v has been handed on, so that other code may reach v and all that is in it.
func (b *unitBuilder) expose(v *ssa.Value) {
	if !b.isPrivate(v) {
		return
	}
	b.dropPrivate(func(block *ssa.Value) bool { return block == v })
	for _, field := range v.Args {
		b.expose(field)
	}
}

// dropPrivate gives up some private blocks. It copies the list, which other paths share.
func (b *unitBuilder) dropPrivate(drop func(*ssa.Value) bool) {
	if slices.ContainsFunc(b.private, drop) {
		b.private = slices.DeleteFunc(b.g.Lists().Clone(b.private), drop)
	}
}
