package ssa

// This file has the pass unmask, which lets a loop reach the elements of an invariant array or
// string by its address, with no mask:
//
//	before                             after
//	                                   w3 = address v0    (before the loop)
//	                                   w4 = extent v0     (likewise)
//	check below v1 w2                  check below v1 w4
//	f5 = load_element v0 v1            f5 = load_element w3 v1
//
// The bounds check then confines the access. A header may be forged, so the check compares with
// an Extent, which is cut short at the end of the heap. A small constant bound needs no Extent,
// since the slack after the heap covers it.
//
// Both new values are false once the block or the heap has moved. So the pass takes only loops
// in which nothing may collect, and it marks their safe points as Pinned.
//
// The check and the access must also see the same index, even a forged one. Two things change a
// word that passes for a block: a collection, and the mask, which may reach one copy of a value
// and not another. So the index must never be used as a block, and the position of a byte must be
// worked out from it within the loop.

// A view is the elements of a block, in one size, during one loop.
type view struct {
	loop  *loop
	block *Value
	size  int64
}

// An unmasker holds what the pass has found and made.
type unmasker struct {
	*Graph
	isMasked  []bool              // by ID: whether anything uses it as a block
	checks    map[*Value][]*Value // the bounds checks of each index, in order
	implied   map[*Value]*Value   // for a bounds check, any check of a row that comes just before it
	addresses map[view]*Value
	extents   map[view]*Value
	pinned    map[*Block]bool // the heads of loops
}

func (g *Graph) unmask() {
	loops := g.findLoops()
	if len(loops) == 0 {
		return
	}
	u := unmasker{
		Graph: g, isMasked: g.findMasked(), checks: map[*Value][]*Value{}, implied: map[*Value]*Value{},
		addresses: map[view]*Value{}, extents: map[view]*Value{}, pinned: map[*Block]bool{},
	}
	for _, l := range loops {
		if l.mayCollect || l.makesCalls {
			continue
		}
		for _, b := range l.blocks {
			u.unmaskIn(b, l)
		}
	}
	if len(u.pinned) > 0 {
		u.pinSafePoints()
		g.prune()
	}
}

// findMasked marks the values that the generated code may mask in their registers.
func (g *Graph) findMasked() []bool {
	masked := make([]bool, g.count)
	for v := range g.all {
		switch {
		case v.accessesBlock(), v.Op == Unbox:
			masked[v.Args[0].ID] = true
		case v.Op == Mismatch:
			masked[v.Args[0].ID] = true
			masked[v.Args[1].ID] = true
		}
	}
	return masked
}

func (u *unmasker) unmaskIn(b *Block, l *loop) {
	var lastEffect *Value
	for _, v := range b.Values {
		u.Meter.Work(MakeWork)
		if v.isBoundsCheck() {
			u.checks[v.Args[0]] = append(u.checks[v.Args[0]], v)
			u.implied[v] = lastEffect
		}
		if !v.Op.IsPure() {
			lastEffect = v
		}
		index, size := v.element()
		if index == nil || u.isMasked[index.ID] || v.Flags&Speculative != 0 || !l.isInvariant(v.Args[0]) {
			continue
		}
		widest := l.widestAround(v.Args[0])
		hasOldPosition := v.Args[1] != index && widest.isInvariant(v.Args[1])
		if widest.repeats(b) && !hasOldPosition {
			u.unmaskAccess(v, index, view{widest, v.Args[0], size})
		}
	}
}

// element returns the index, as an ML integer, and the size of the element that v reads or
// writes. The index is nil if v is no such access.
func (v *Value) element() (index *Value, size int64) {
	switch v.Op {
	case LoadElement, StoreElement:
		return v.Args[1], wordSize
	case LoadBytes, StoreBytes:
		position := v.Args[1]
		if position.Op == Sar && position.Args[1].Op == Const && position.Args[1].Aux == 1 {
			return position.Args[0], 1
		}
	}
	return nil, 0
}

// widestAround returns the outermost loop, from l outward, in which an invariant block stays where it is.
func (l *loop) widestAround(block *Value) *loop {
	const mostLevels = 4
	for range mostLevels {
		if l.outer == nil || l.outer.mayCollect || !l.outer.isInvariant(block) {
			break
		}
		l = l.outer
	}
	return l
}

// unmaskAccess rewrites an access, if a check within the loop can be made to confine it.
func (u *unmasker) unmaskAccess(access, index *Value, elements view) {
	const mostTried = 16
	checks := u.checks[index]
	for _, check := range checks[max(len(checks)-mostTried, 0):] {
		isWithinLoop := check.Block.Loop == access.Block.Loop
		if isWithinLoop && check.Block.Dominates(access.Block) && u.confine(check, elements) {
			access.Args[0] = u.derive(u.addresses, Address, view{loop: elements.loop, block: elements.block})
			return
		}
	}
}

// confine makes a bounds check keep an index within the heap, or reports that it cannot.
func (u *unmasker) confine(check *Value, elements view) bool {
	bound := check.Args[1]
	switch {
	case bound == u.extents[elements]:
		return true
	case !u.isBoundOf(bound, elements.block):
		return false
	case bound.Op == Const && bound.Aux/2*wordSize <= largestOffset:
		return true
	}
	check.Args[1] = u.derive(u.extents, Extent, elements)
	// The extent of zero is zero, so this check also fails whenever that of the row would.
	if row := u.implied[check]; row != nil && row.checksRow(elements.block) {
		row.Op = ImpliedCheck
		row.Args = nil
	}
	return true
}

// checksRow reports whether v is the check that hoist leaves for a moved row.
func (v *Value) checksRow(row *Value) bool {
	return v.Op == Check && v.Cond == NotEqual && v.Args[0] == row && v.Args[1].Op == Const && v.Args[1].Aux == 0
}

// derive returns the Address or the Extent of a view, and adds it before the loop if it is new.
func (u *unmasker) derive(made map[view]*Value, op Op, elements view) *Value {
	if made[elements] == nil {
		v := u.NewValue(nil, op, Word, elements.size, elements.block)
		v.Flags = Speculative
		u.Meter.Work(len(elements.loop.before().Values))
		elements.loop.add(v)
		made[elements] = v
		u.pinned[elements.loop.head] = true
	}
	return made[elements]
}

// pinSafePoints marks the jumps that close the pinned loops, and the loops within those.
func (u *unmasker) pinSafePoints() {
	for _, head := range u.Blocks {
		if head.Loop != head || !u.pinned[head] && !u.pinned[head.Outer] {
			continue
		}
		u.pinned[head] = true
		for _, last := range head.Preds[1:] {
			if jump := last.End(); jump.Aux != Bounded {
				jump.Aux = Pinned
			}
		}
	}
}
