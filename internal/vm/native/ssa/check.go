package ssa

// This file and its two neighbours, check_values.go and check_promises.go, are the
// verifier. It is for tests and -gc-stress: a graph that breaks an invariant seldom
// crashes the code generator, which would more often make wrong code in silence.

import (
	"errors"
	"fmt"
	"slices"
)

// Check returns an error that names the first broken invariant of the package, if any.
// It follows the replacements that passes have made, so it may run between any two.
func (g *Graph) Check() error {
	if len(g.Blocks) == 0 {
		return errors.New("the graph has no blocks")
	}
	// Each stage relies on those before it.
	err := g.checkBlocks(g.checkPlacement, g.checkSuccessors, g.checkPredecessors, g.checkHandler, checkCells)
	if err != nil {
		return err
	}
	if !g.analysed {
		g.findDominators()
	}
	if err := g.checkBlocks(checkDominators); err != nil {
		return err
	}
	return g.checkValues()
}

// checkBlocks applies each check in turn to all the blocks.
func (g *Graph) checkBlocks(checks ...func(*Block) error) error {
	for _, check := range checks {
		for _, b := range g.Blocks {
			if err := check(b); err != nil {
				return fmt.Errorf("%v: %w", b, err)
			}
		}
	}
	return nil
}

func (g *Graph) isPlaced(b *Block) bool {
	return b != nil && b.Index >= 0 && int(b.Index) < len(g.Blocks) && g.Blocks[b.Index] == b
}

// checkPlacement checks that b and its neighbours are in the graph, and that b is finished.
func (g *Graph) checkPlacement(b *Block) error {
	if !g.isPlaced(b) {
		return errors.New("its index is not its place in the graph")
	}
	for _, neighbour := range slices.Concat(b.Preds, b.Succs) {
		if !g.isPlaced(neighbour) {
			return errors.New("it has an edge to or from a block that is not in the graph")
		}
	}
	if len(b.Values) == 0 || !b.End().endsBlock() {
		return errors.New("it has no terminator")
	}
	if slices.ContainsFunc(b.Values[:len(b.Values)-1], (*Value).endsBlock) {
		return errors.New("it has a terminator before its end")
	}
	return nil
}

func (g *Graph) checkSuccessors(b *Block) error {
	end := b.End()
	if !allowsSuccessors(end.Op, len(b.Succs)) {
		return fmt.Errorf("it ends with %v, but has %d successors", end.Op, len(b.Succs))
	}
	if end.Op == Jump {
		preds := b.Succs[0].Preds
		if b.Edge < 0 || int(b.Edge) >= len(preds) || preds[b.Edge] != b {
			return fmt.Errorf("it is not predecessor %d of its successor", b.Edge)
		}
		return nil
	}
	// There is nowhere to put moves on the edges of a fork, so none may lead to a merge.
	for _, succ := range b.Succs {
		if len(succ.Preds) != 1 || succ.Preds[0] != b {
			return fmt.Errorf("it forks, but is not the only predecessor of %v", succ)
		}
		if len(succ.Phis) > 0 {
			return fmt.Errorf("it forks to %v, which has phis", succ)
		}
	}
	if end.Op != Table && len(b.Succs) == 2 && b.Succs[0] == b.Succs[1] {
		return errors.New("it lists a successor twice")
	}
	return nil
}

func allowsSuccessors(terminator Op, count int) bool {
	switch terminator {
	case Jump:
		return count == 1
	case Branch, Try:
		return count == 2
	case Table:
		return count >= 2
	default:
		return count == 0
	}
}

func (g *Graph) checkPredecessors(b *Block) error {
	if b == g.Blocks[0] {
		if len(b.Preds) > 0 || b.Cold {
			return errors.New("the entry has a predecessor, or is cold")
		}
		return nil
	}
	forward := 0
	for i, pred := range b.Preds {
		listedTwice := pred.End().Op == Jump && int(pred.Edge) != i
		if listedTwice || !slices.Contains(pred.Succs, b) {
			return fmt.Errorf("its predecessor %v has no such edge", pred)
		}
		if pred.Index < b.Index {
			forward++
		}
	}
	switch {
	case forward == 0:
		return errors.New("no earlier block leads to it")
	case forward < len(b.Preds) && (forward > 1 || b.Preds[0].Index >= b.Index):
		return errors.New("it heads a loop that is not entered through its first predecessor alone")
	case !b.Cold && !b.hasLikelyPredecessor():
		return errors.New("it is not cold, but all its forward predecessors are")
	}
	return nil
}

// checkHandler checks that each successor of b names the handler that is installed when
// b ends, and that none is when b leaves the function.
func (g *Graph) checkHandler(b *Block) error {
	if b == g.Blocks[0] && b.Handler != nil {
		return errors.New("the entry has a handler")
	}
	installed := b.Handler
	for _, v := range b.Values {
		for v.Op == EndTry && installed != nil && installed.Values[0].Aux >= v.Aux {
			installed = installed.Handler
		}
	}
	end, succs := b.End(), b.Succs
	if (end.Op == Return || end.Flags&Tail != 0) && installed != nil {
		return errors.New("it leaves the function with a handler installed")
	}
	if end.Op == Try {
		body, handler := succs[0], succs[1]
		if caught := handler.Values[0]; caught.Op != Caught || caught.Aux != end.Aux {
			return fmt.Errorf("its handler %v does not catch at level %d", handler, end.Aux)
		}
		if installed != nil && installed.Values[0].Aux >= end.Aux {
			return errors.New("its handler has the level of one that is still installed")
		}
		if body.Handler != handler {
			return fmt.Errorf("its body %v does not name its handler", body)
		}
		succs = succs[1:]
	}
	for _, succ := range succs {
		if succ.Handler != installed {
			return fmt.Errorf("its successor %v names a handler that is not the one installed", succ)
		}
	}
	return nil
}

// checkCells checks that the collector scans the cells only where they have been filled.
func checkCells(b *Block) error {
	opens := func(v *Value) bool { return v.Op == OpenCells }
	for _, pred := range b.Preds {
		if b.CellsOpen && !pred.CellsOpen && !slices.ContainsFunc(pred.Values, opens) {
			return fmt.Errorf("its cells are open, but not on the way from %v", pred)
		}
	}
	return nil
}

// checkDominators checks the dominator tree against the edges. If the parent of each block
// dominates, by the tree, all the block's predecessors, then every path from the entry
// does pass through all the block's ancestors. The edges that close loops are included,
// so this also finds a loop with a second entry.
func checkDominators(b *Block) error {
	for _, pred := range b.Preds {
		if pred.Index >= b.Index && !b.Dominates(pred) {
			return fmt.Errorf("it heads a loop that has another entry, on the way to %v", pred)
		}
		if !b.dominator.Dominates(pred) || !b.dominator.Dominates(b) {
			return fmt.Errorf("it is reached from %v without passing its dominator %v", pred, b.dominator)
		}
	}
	return nil
}
