package ssa

// This file is the part of the verifier that checks what each pass achieves, and what
// none may do.

import (
	"errors"
	"fmt"
	"slices"
)

// A snapshot is what the verifier notes of a graph before a pass, to check the promises
// that all passes make:
//   - The effects are the same, and in the same order. Only an initialising store may go,
//     and only into an allocation.
//   - No allocation moves into a loop, where it would make many blocks in place of one.
//   - No allocation moves to a block that is OverTrace.
//   - Any read that a pass adds is Speculative, since no test guards it, unless it is for a
//     phi whose own block made the same read.
type snapshot struct {
	effects []*Value
	allocs  []placed
	count   int32 // the values with an ID from here on are new
}

type placed struct {
	value *Value
	block *Block
}

func (g *Graph) snapshot() snapshot {
	s := snapshot{count: g.count}
	for v := range g.all {
		switch {
		case v.replacement != nil, v.Op == Lookout:
		case !v.Op.IsPure():
			s.effects = append(s.effects, v)
		case v.Op == Alloc:
			s.allocs = append(s.allocs, placed{v, v.Block})
		}
	}
	return s
}

// checkSince checks the promises that all passes make.
func (g *Graph) checkSince(before snapshot) error {
	absorbed := func(v *Value) bool {
		return v.Op == Store && v.Flags&Initial != 0 && v.current().Op == Alloc
	}
	if !slices.Equal(g.snapshot().effects, slices.DeleteFunc(before.effects, absorbed)) {
		return errors.New("an effect was added, dropped or moved")
	}
	for _, old := range before.allocs {
		now := old.value.current()
		if loop := now.Block.Loop; loop != nil && !old.block.isInLoop(loop) {
			return fmt.Errorf("the allocation %v has moved into the loop at %v", now, loop)
		}
	}
	return g.checkEach(func(v *Value) error {
		isForPhi := v.Op == Load && v.Block.End().Op == Jump && len(v.Block.Succs[0].Phis) > 0
		if v.ID >= before.count && v.Op.Family() == Loads && v.Flags&Speculative == 0 && !isForPhi {
			return errors.New("a new read is not speculative")
		}
		if v.Op.Allocates() && v.Block.OverTrace {
			return errors.New("it may exit over the frames of a backtrace")
		}
		return nil
	})
}

// isInLoop reports whether b is in the loop with a given head, or in one within it.
func (b *Block) isInLoop(head *Block) bool {
	loop := b.Loop
	for loop != nil && loop != head {
		loop = loop.Outer
	}
	return loop != nil
}

// checkPruned checks that no replacement is pending, that every pure value is used, and
// that no phi is scanned by the collector for nothing.
func (g *Graph) checkPruned() error {
	used := make([]bool, g.count)
	for v := range g.all {
		if v.replacement != nil {
			return fmt.Errorf("%v is replaced, but is still in the graph", v)
		}
		for _, arg := range v.Args {
			if arg.replacement != nil {
				return fmt.Errorf("%v is replaced, but is still used", arg)
			}
			used[arg.ID] = true
		}
	}
	isTagged := func(v *Value) bool { return v.Rep == Tagged }
	return g.checkEach(func(v *Value) error {
		keptForHeapLimit := v.Op == Phi && v.Block.IsLoopHead()
		if v.Op.IsPure() && !used[v.ID] && !keptForHeapLimit {
			return errors.New("it is pure and unused")
		}
		if v.Op == Phi && isTagged(v) && !slices.ContainsFunc(v.Args, isTagged) {
			return errors.New("it is Tagged, but merges only words")
		}
		return nil
	})
}

// checkLoops checks that each loop is closed under predecessors, up to its head.
func (g *Graph) checkLoops() error {
	return g.checkBlocks(func(b *Block) error {
		if b.IsLoopHead() != (b.Loop == b) {
			return errors.New("it is wrongly taken, or not taken, for the head of a loop")
		}
		if b.Loop == nil {
			return nil
		}
		if !b.Loop.Dominates(b) {
			return fmt.Errorf("it can be reached without passing the head of its loop, %v", b.Loop)
		}
		inside := b.Preds
		if b.Loop == b {
			inside = b.Preds[1:]
		}
		for _, other := range slices.Concat(inside, b.covered) {
			if !other.isInLoop(b.Loop) {
				return fmt.Errorf("%v leads to it, but is left out of its loop", other)
			}
		}
		return nil
	})
}

// checkUnboxed checks that nothing reads from memory a box that the graph itself makes.
func (g *Graph) checkUnboxed() error {
	return g.checkEach(func(v *Value) error {
		if v.Op == Unbox && knownContents(v.Args[0].current(), v.Rep) != nil {
			return errors.New("it reads a box whose contents are at hand")
		}
		return nil
	})
}

// checkLiveness checks the lists of live values against the equations that define them.
// A value that is missing would be lost by the register allocator, and by the collector.
func (g *Graph) checkLiveness() error {
	return g.checkBlocks(func(b *Block) error {
		live := map[*Value]bool{}
		if b.Handler != nil {
			addVariables(live, b.Handler.LiveIn...)
		}
		for _, succ := range b.Succs {
			addVariables(live, succ.LiveIn...)
			for _, phi := range succ.Phis {
				addVariables(live, phi.Args[b.Edge])
			}
		}
		if !hasExactly(live, b.LiveOut) {
			return fmt.Errorf("the values live at its end are not %v", b.LiveOut)
		}
		for _, v := range slices.Backward(b.Values) {
			delete(live, v)
			if err := checkAddresses(v, live); err != nil {
				return err
			}
			addVariables(live, v.Args...)
		}
		for _, phi := range b.Phis {
			delete(live, phi)
		}
		if !hasExactly(live, b.LiveIn) {
			return fmt.Errorf("the values live at its start are not %v", b.LiveIn)
		}
		return nil
	})
}

// checkAddresses checks that no Address or Extent outlives v, if blocks may move during v.
func checkAddresses(v *Value, live map[*Value]bool) error {
	isSafePoint := v.Op == Jump && v.Aux == 0 && v.Block.Succs[0].Index <= v.Block.Index
	if !isSafePoint && !v.mayCollect() {
		return nil
	}
	for other := range live {
		if other.Op == Address || other.Op == Extent {
			return fmt.Errorf("%v is needed after %v, which may collect", other, v.Op)
		}
	}
	return nil
}

// addVariables adds to a set those of some values that are not constants.
func addVariables(set map[*Value]bool, values ...*Value) {
	for _, v := range values {
		if !v.IsConstant() {
			set[v] = true
		}
	}
}

func hasExactly(set map[*Value]bool, values []*Value) bool {
	return len(set) == len(values) && !slices.ContainsFunc(values, func(v *Value) bool { return !set[v] })
}
