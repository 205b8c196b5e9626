package translate

// This file is the mechanism that keeps small operations in generated code.
//
// An exit to Go costs more than comparing two short strings or copying a small array. So some
// instructions and primitives have a shortcut: a piece of graph for their small and common cases.
// Every back end gets it for nothing. The contract of a shortcut is:
//
//   - It may refuse any case, before it has changed its operands. The machine then does the
//     whole job, or raises the error. So a shortcut need only agree with the machine where it
//     does not refuse.
//   - It never collects. If the nursery is full, it refuses.
//   - Its work is bounded, so its loops have no safe point and it is not charged as steps.
//   - It takes no offset into a block for a word, since a pass may move that computation to
//     before a collection. A routine may, because nothing in its unit collects.
//
// A short shortcut is translated in place. A long one is a routine: a unit of its own, compiled
// on its first call, that returns zero to refuse. Only hot code is worth either.
//
// The shortcuts themselves are in the files named shortcut_*.go.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A shortcut is the builder while it translates one.
type shortcut struct {
	*unitBuilder
	refused join
}

// takesShortcuts reports whether the current path is worth the code for a shortcut.
func (b *unitBuilder) takesShortcuts() bool { return b.optimising && !b.isProbing() }

// withShortcut translates an operation by its shortcut, and by general where that refuses.
func (b *unitBuilder) withShortcut(short func(*shortcut) *ssa.Value, general func() *ssa.Value) *ssa.Value {
	if !b.takesShortcuts() {
		return general()
	}
	frequency := b.block.Frequency
	s := &shortcut{unitBuilder: b}
	var done join
	b.arrive(&done, short(s))
	b.merge(&s.refused)
	if b.isAlive() {
		b.arrive(&done, general())
	}
	result := b.merge(&done)[0]
	b.block.Frequency = frequency // whatever the guesses within the shortcut add up to
	return result
}

// require refuses unless a condition holds.
func (s *shortcut) require(c condition) {
	s.when(c.not(), 0, func() { s.arrive(&s.refused) })
}

// when translates branch on the path where a condition holds, and goes on with the other path.
// branch must end its path, by arriving at a join or by repeating a loop. The other path stays
// alive even if the condition is known to hold, so that the caller need not ask.
func (s *shortcut) when(c condition, probability float32, branch func()) {
	holds, known := s.outcome(c)
	if known && !holds {
		return
	}
	s.emitCondition(ssa.Branch, ssa.Nothing, 0, c)
	yes, no := s.successor(probability), s.successor(1-probability)
	s.path = yes
	branch()
	s.path = no
}

// either translates a conditional that has a value.
func (s *shortcut) either(c condition, probability float32, onYes, onNo func() *ssa.Value) *ssa.Value {
	yes, no := s.split(c, probability)
	return s.choose(yes, no, onYes, onNo)
}

// A boundedLoop is a loop with no safe point. Its variables have the values of the current turn.
type boundedLoop struct {
	*shortcut
	head      *ssa.Block
	variables []*ssa.Value
}

// loop starts a loop whose variables have some first values, and keep their representations.
// What the path knows still holds in the loop, so a loop that stores must not reuse a load.
func (s *shortcut) loop(first ...*ssa.Value) boundedLoop {
	const guessedTurns = 2
	s.advance()
	s.block.Frequency *= guessedTurns
	s.private = nil // the body may write a block that the way out of the loop has not touched
	l := boundedLoop{shortcut: s, head: s.block}
	for _, v := range first {
		l.variables = append(l.variables, s.g.NewPhi(l.head, v.Rep, v))
	}
	return l
}

// again ends the current path with another turn of the loop.
func (l boundedLoop) again(next ...*ssa.Value) {
	for i, phi := range l.variables {
		phi.Args = append(phi.Args, next[i])
	}
	l.emit(ssa.Jump, ssa.Nothing, ssa.Bounded)
	l.g.Link(l.block, l.head)
	l.suspend()
}

// forEach translates a loop in which the word i goes from start by steps, while it is less than end.
func (s *shortcut) forEach(start, end *ssa.Value, step int64, body func(i *ssa.Value)) {
	l := s.loop(start)
	i := l.variables[0]
	s.when(condition{ssa.Less, i, end}, 0.5, func() {
		body(i)
		l.again(s.offset(i, step))
	})
}

// An accumulator gives the next value of a word, at the turn of a loop for i.
type accumulator func(i, soFar *ssa.Value) *ssa.Value

// accumulate is forEach from zero, with a word that changes at each turn. It returns the word's last value.
func (s *shortcut) accumulate(end *ssa.Value, step int64, first *ssa.Value, body accumulator) *ssa.Value {
	l := s.loop(s.word(0), first)
	i, soFar := l.variables[0], l.variables[1]
	s.when(condition{ssa.Less, i, end}, 0.5, func() {
		next := body(i, soFar)
		l.again(s.offset(i, step), next)
	})
	return soFar
}

func equal(x, y *ssa.Value) condition  { return condition{ssa.Equal, x, y} }
func differ(x, y *ssa.Value) condition { return condition{ssa.NotEqual, x, y} }
func isInteger(x *ssa.Value) condition { return condition{ssa.Odd, x, nil} }

// atMost is the condition that x <= limit, without sign. So it fails for a negative x.
func (s *shortcut) atMost(x *ssa.Value, limit int64) condition {
	return condition{ssa.Below, x, s.word(limit + 1)}
}

// lengthOf returns the length of a block as a word: in bytes for a string, and else in words.
func (s *shortcut) lengthOf(block *ssa.Value) *ssa.Value {
	return s.binary(ssa.Shr, s.bound(block), s.word(1))
}

// requireRange refuses unless a block has count elements from start. Both are words.
func (s *shortcut) requireRange(block, start, count *ssa.Value) {
	length := s.lengthOf(block)
	if start != s.word(0) {
		s.require(condition{ssa.NotBelow, length, start})
	}
	s.require(condition{ssa.NotBelow, s.binary(ssa.Sub, length, start), count})
}

// headerFor returns the header of a block. Its tag and its length are words.
func (s *shortcut) headerFor(tag, length *ssa.Value) *ssa.Value {
	return s.add(s.binary(ssa.Shl, length, s.word(heap.LengthShift)), tag, 0)
}

// nonzero refuses if a value is zero, and otherwise returns it.
func (s *shortcut) nonzero(v *ssa.Value) *ssa.Value {
	s.require(differ(v, s.word(0)))
	return v
}

// newFilled and newCopied make a block, or refuse. The caller must bound its size in bytes
// by ssa.MostBulkBytes.
func (s *shortcut) newFilled(header, bytes, pattern *ssa.Value) *ssa.Value {
	return s.nonzero(s.emit(ssa.NewFilled, ssa.Tagged, 0, header, bytes, pattern))
}

func (s *shortcut) newCopied(header, bytes, source, start, copied *ssa.Value) *ssa.Value {
	return s.nonzero(s.emit(ssa.NewCopied, ssa.Tagged, 0, header, bytes, source, start, copied))
}

// A routine names a shortcut that has a unit of its own.
type routine string

// The routines.
const (
	totalOrderRoutine   routine = "total order"
	partialOrderRoutine routine = "partial order"
	hashRoutine         routine = "hash"
	decimalRoutine      routine = "decimal"
	joinBytesRoutine    routine = "join bytes"
	joinArraysRoutine   routine = "join arrays"
)

// callRoutine returns the result of a routine, and refuses if it does.
func (s *shortcut) callRoutine(r routine, rep ssa.Rep, args ...*ssa.Value) *ssa.Value {
	u := s.unitFor(unitKey{routine: r})
	s.sample(workBeforeCall)
	result := s.emit(ssa.CallRoutine, rep, int64(u.Entry), args...)
	if u.Installed {
		result.Flags = ssa.Linked
	}
	s.forgetAtCall()
	return s.nonzero(result)
}

// buildRoutine builds the unit of a routine.
func (b *unitBuilder) buildRoutine() {
	b.optimising = true
	s := &shortcut{unitBuilder: b}
	switch b.unit.routine {
	case totalOrderRoutine:
		s.orderValues(b.openGraph(2), true)
	case partialOrderRoutine:
		s.orderValues(b.openGraph(2), false)
	case hashRoutine:
		s.hashBlock(b.openGraph(4))
	case decimalRoutine:
		s.answer(s.printDecimal(b.openGraph(1)))
	case joinBytesRoutine:
		s.answer(s.joinBytes(b.openGraph(2)))
	case joinArraysRoutine:
		s.answer(s.joinArrays(b.openGraph(1)))
	}
	b.merge(&s.refused)
	s.answer(b.word(0))
}

// answer ends the current path by returning from a routine.
func (s *shortcut) answer(result *ssa.Value) {
	s.emit(ssa.Return, ssa.Nothing, 0, result)
	s.suspend()
}
