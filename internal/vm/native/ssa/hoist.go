package ssa

// This file has the pass hoist, which moves invariant values to just before their loop, the
// inner loops first. Here, the row and its length are then found only once:
//
//	for j = 0 to n do m.(i).(j) <- 2. *. m.(i).(j) done
//
// A moved value is computed even if the loop would not have computed it, and perhaps from
// operands that only a test in the loop would have refused. So a moved load is Speculative.
// It is masked, and the collector ignores a word or a float. A Tagged load is made only if
// the block has such a field, and otherwise gives zero.
//
// No check moves, so exceptions keep their order. But the bounds check of a moved row becomes
// a check that the row is not zero.
//
// A load moves if nothing in the loop can change its field. Types are not trusted for that,
// so a store to one block may be a store to any. There is one further rule, which lets the row
// above move although the loop stores floats. If the result of a load is only ever used as a
// block, then a store of something other than a block does not count: had it overwritten the
// field, the program would be reading a number as a block, which has no meaning.

import "slices"

const mostMovedArguments = 3

// A computation identifies the values that give the same result.
type computation struct {
	op    Op
	rep   Rep
	cond  Cond
	flags Flags
	aux   int64
	args  [mostMovedArguments]*Value
}

// A hoister moves the values of one loop.
type hoister struct {
	*Graph
	*loop
	usedAsValue []bool // by ID: whether anything uses it other than as a block
	moved       []*Value
	known       map[computation]*Value
}

func (g *Graph) hoist() {
	loops := g.findLoops()
	if len(loops) == 0 {
		return
	}
	h := hoister{Graph: g, usedAsValue: g.findUsedAsValue(), known: map[computation]*Value{}}
	for _, l := range loops {
		// A call spills every register, so a loop that makes calls would gain nothing.
		if l.makesCalls {
			continue
		}
		h.loop = l
		for _, b := range l.blocks {
			if l.repeats(b) || b.runsOnMostTurns() {
				h.hoistFrom(b)
			}
		}
		l.add(h.moved...)
		h.forgetMoved()
	}
}

// runsOnMostTurns reports whether b is expected in at least half the turns of its loop.
func (b *Block) runsOnMostTurns() bool { return !b.Cold && 2*b.Frequency >= b.Loop.Frequency }

func (g *Graph) findUsedAsValue() []bool {
	used := make([]bool, g.count)
	for v := range g.all {
		for i, arg := range v.Args {
			if i > 0 || !v.accessesBlock() {
				used[arg.current().ID] = true
			}
		}
	}
	return used
}

// accessesBlock reports whether v means nothing unless its first argument is a block.
func (v *Value) accessesBlock() bool {
	switch v.Op {
	case Load, LoadElement, LoadBytes, LoadTag, LoadBound, Store, StoreElement, StoreBytes:
		return true
	default:
		return false
	}
}

func (h *hoister) hoistFrom(b *Block) {
	var lastEffect *Value
	b.Values = slices.DeleteFunc(b.Values, func(v *Value) bool {
		h.Meter.Work(MakeWork)
		if !v.Op.IsPure() {
			lastEffect = v
		}
		if !h.canMove(v) {
			return false
		}
		moved := h.move(v)
		if lastEffect != nil && h.checksBoundsOf(lastEffect, moved) {
			lastEffect.Cond = NotEqual
			lastEffect.Args[0] = moved
			lastEffect.Args[1] = h.Constant(Const, 0)
		}
		return true
	})
}

func (h *hoister) canMove(v *Value) bool {
	varies := func(arg *Value) bool { return !h.isInvariant(arg.current()) }
	isCandidate := v.Op.IsPure() && v.replacement == nil && len(v.Args) <= mostMovedArguments
	if !isCandidate || slices.ContainsFunc(v.Args, varies) {
		return false
	}
	switch v.Op {
	case LoadBound, Unbox:
		return true
	case Load, LoadElement, LoadTag:
		return h.repeats(v.Block) && h.canMoveLoad(v)
	default:
		isArithmetic := v.Op.Family() == Integers || v.Op.Family() == Floats
		return isArithmetic && v.Rep != Tagged
	}
}

func (h *hoister) canMoveLoad(load *Value) bool {
	switch {
	case load.Flags&Steady != 0:
		return true
	case h.blockStores.mayChange(load):
		return false
	case load.Rep == Tagged:
		return !h.usedAsValue[load.ID] // any other saves too little to pay for its tests
	default:
		return !h.wordStores.mayChange(load)
	}
}

// move takes v out of the loop, and returns it or the same computation that has moved already.
func (h *hoister) move(v *Value) *Value {
	if v.Op.Family() == Loads && !v.readsOwnCapture() {
		v.Flags |= Speculative
	}
	key := computationOf(v)
	if same := h.known[key]; same != nil {
		v.replacement = same
		return same
	}
	h.known[key] = v
	v.Block = h.before()
	h.moved = append(h.moved, v)
	return v
}

// readsOwnCapture reports whether a load is of the unit's closure, which is sure to have the field.
func (v *Value) readsOwnCapture() bool {
	closure := v.Args[0].current()
	return v.Flags&Steady != 0 && closure.Op == Param && closure.Aux == ClosureParam
}

func (h *hoister) forgetMoved() {
	for _, v := range h.moved {
		h.Meter.Work(MakeWork)
		delete(h.known, computationOf(v))
	}
	h.moved = h.moved[:0]
}

func computationOf(v *Value) computation {
	key := computation{op: v.Op, rep: v.Rep, cond: v.Cond, flags: v.Flags, aux: v.Aux}
	for i, arg := range v.Args {
		key.args[i] = arg.current()
	}
	return key
}

// checksBoundsOf reports whether an effect is a check that fails just when a moved load gives zero.
func (g *Graph) checksBoundsOf(check, load *Value) bool {
	if !check.isBoundsCheck() || load.Rep != Tagged {
		return false
	}
	index := check.Args[0].current()
	readsIndex := load.Op == LoadElement && load.Args[1].current() == index ||
		load.Op == Load && index.Op == Const && index.Aux == IndexAt(load.Aux)
	return readsIndex && g.isBoundOf(check.Args[1].current(), load.Args[0].current())
}

func (v *Value) isBoundsCheck() bool { return v.Op == Check && v.Cond == Below }

// isBoundOf reports whether bound is twice the length of a block.
func (g *Graph) isBoundOf(bound, block *Value) bool {
	return bound.Op == LoadBound && bound.Args[0].current() == block || g.bounds[block] == bound
}

// IndexAt returns the index, as an ML integer, of the field at an offset from a block's header.
func IndexAt(offset int64) int64 { return 2*(offset/wordSize-1) + 1 }
