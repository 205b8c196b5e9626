package ssa

// This file is the part of the verifier that checks values.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// largestOffset is that of the last capture of the largest closure. The slack after the
// heap covers it, so generated code adds it to a masked offset and masks no more.
const largestOffset = (code.MaxFields + 1) * wordSize

// checkValues checks each value's place, arguments and operands. The blocks are sound.
func (g *Graph) checkValues() error {
	order := make([]int32, g.count) // by ID; zero for a value that is in no block
	var position int32
	for _, b := range g.Blocks {
		for i, v := range slices.Concat(b.Phis, b.Values) {
			if v.Block != b || order[v.ID] != 0 {
				return fmt.Errorf("%v: %v names another block, or is listed twice", b, v)
			}
			if err := g.checkPlace(v, i-len(b.Phis)); err != nil {
				return fmt.Errorf("%v: %s: %w", b, v.definition(), err)
			}
			position++
			order[v.ID] = position
		}
	}
	dominance := func(v *Value) error { return checkDominance(v, order) }
	return g.checkEach(checkClasses, checkFlags, g.checkOperand, dominance, g.pollChecker())
}

// checkEach applies some checks to every value that has not been replaced.
func (g *Graph) checkEach(checks ...func(*Value) error) error {
	for v := range g.all {
		if v.replacement != nil {
			continue
		}
		for _, check := range checks {
			if err := check(v); err != nil {
				return fmt.Errorf("%v: %s: %w", v.Block, v.definition(), err)
			}
		}
	}
	return nil
}

// checkPlace checks that v may stand at an index of its block's Values. A negative
// index is among the Phis.
func (g *Graph) checkPlace(v *Value, index int) error {
	b := v.Block
	afterOperation := index > 0 && b.Values[index-1].Op != Param
	switch {
	case v.IsConstant():
		return errors.New("a constant is in a block")
	case (v.Op == Phi) != (index < 0):
		return errors.New("the phis and the other values are mixed")
	case v.Op == Param && (b != g.Blocks[0] || afterOperation):
		return errors.New("a parameter is not first in the entry block")
	case v.Op == Caught && (index != 0 || !b.isHandler()):
		return errors.New("it is not first in a handler")
	}
	return nil
}

func (b *Block) isHandler() bool {
	return len(b.Preds) == 1 && b.Preds[0].End().Op == Try && b.Preds[0].Succs[1] == b
}

// checkClasses checks the result and the arguments of v against its row of opTable.
func checkClasses(v *Value) error {
	result, classes := opTable[v.Op].result, opTable[v.Op].args
	if v.Flags&Tail != 0 {
		result = noResult
	}
	if !result.has(v.Rep) {
		return errors.New("its result has the wrong representation")
	}
	if classes.byCond {
		classes = condTable[v.Cond].args
	}
	if v.Op == Phi {
		// A Word may flow to a Tagged phi, but the collector must not lose sight of a block.
		class := [...]repSet{Tagged: general, Word: word, Float: float}[v.Rep]
		classes = args(slices.Repeat([]repSet{class}, len(v.Block.Preds))...)
	}
	if len(v.Args) < len(classes.fixed) || len(v.Args) > len(classes.fixed) && classes.rest == 0 {
		return fmt.Errorf("it has %d arguments, and needs %d", len(v.Args), len(classes.fixed))
	}
	for i, arg := range v.Args {
		class := classes.rest
		if i < len(classes.fixed) {
			class = classes.fixed[i]
		}
		if arg == nil || !class.has(arg.current().Rep) {
			return fmt.Errorf("argument %d has the wrong representation", i)
		}
	}
	return nil
}

func checkFlags(v *Value) error {
	var allowed Flags
	switch v.Op {
	case Store:
		allowed = Barrier | Initial
	case StoreElement:
		allowed = Barrier
	case Alloc:
		allowed = Initial
	case Unbox, LoadBound, LoadElement, LoadTag, Address, Extent:
		allowed = Speculative
	case Load:
		allowed = Speculative | Steady
	case Runtime, Primitive:
		allowed = Steady
	case Caught, Reraise:
		allowed = KeepsTrace
	case Call:
		allowed = Tail | WithClosure | Linked
	case CallRoutine:
		allowed = Linked
	case CallInstance:
		allowed = Tail | WithClosure
	case Apply, Send:
		allowed = Tail
	}
	if v.Flags&^allowed != 0 {
		return errors.New("it has a flag that means nothing to it")
	}
	return nil
}

// checkOperand checks what generated code uses of v with no mask or test: its Aux, and
// the Origin by which the engine finds its instruction.
func (g *Graph) checkOperand(v *Value) error {
	switch v.Op {
	case Load, Store:
		if v.Aux < 0 || v.Aux > largestOffset || v.Aux%wordSize != 0 {
			return errors.New("its offset is not that of a field")
		}
	case LoadCell, StoreCell:
		if v.Aux < 0 || v.Aux >= int64(g.Cells) {
			return errors.New("the frame has no such cell")
		}
	case PassCells, ReceiveCells:
		if v.Aux <= DirectArguments || v.Aux > int64(min(g.Cells, code.MaxFields)) {
			return errors.New("the frame or a call has no room for so many cells")
		}
	case Try, Caught, EndTry:
		if v.Aux < 0 || v.Aux >= int64(g.Handlers) {
			return errors.New("the frame has no room for a handler of that level")
		}
	case Alloc, Box, Rebox:
		fields := len(v.Args)
		if v.Op == Rebox {
			fields = 1
		}
		if v.Aux>>heap.LengthShift != int64(fields) {
			return errors.New("its header has the wrong length")
		}
	case Runtime, CountSend, Observe:
		if v.Origin == nil {
			return errors.New("it has no origin")
		}
	}
	return nil
}

// checkDominance checks that each argument of v is computed on every path to v. order
// ranks the values that are in blocks.
func checkDominance(v *Value, order []int32) error {
	for i, arg := range v.Args {
		arg = arg.current()
		if arg.IsConstant() {
			continue
		}
		if order[arg.ID] == 0 {
			return fmt.Errorf("its argument %v is in no block", arg)
		}
		// A phi reads its argument at the end of a predecessor.
		comesFirst := v.Op == Phi || order[arg.ID] < order[v.ID]
		if !comesFirst || !arg.Block.Dominates(v.useBlock(i)) {
			return fmt.Errorf("its argument %v does not dominate it", arg)
		}
	}
	return nil
}

// pollChecker returns a check that no call of ML code comes before the Poll on entry,
// which alone bounds recursion. It must see the values in order.
func (g *Graph) pollChecker() func(*Value) error {
	polled := false
	return func(v *Value) error {
		if v.Op == Poll && v.Block == g.Blocks[0] {
			polled = true
		}
		if v.Op.Family() == Calls && v.Op != CallRoutine && !polled {
			return errors.New("it calls without a poll on entry")
		}
		return nil
	}
}
