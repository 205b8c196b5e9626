package tmc

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file finds the calls that can become tail calls. Only one field of a block can be
// computed last. If several end in such a call, [@tailcall] on one of them chooses it,
// and [@tailcall false] rules one out.

// found says what calls of marked functions an expression ends in, modulo constructors.
type found struct {
	call     bool
	explicit bool // one of them has [@tailcall]
}

// eachResult calls visit on the parts of e whose value, if they run to their end, is that of e
// with nothing left to do. It reports whether e is of a kind that has such parts.
func eachResult(e ir.Expr, visit func(*ir.Expr)) bool {
	switch e := e.(type) {
	case *ir.At:
		visit(&e.Body)
	case *ir.Let:
		visit(&e.Body)
	case *ir.LetRec:
		visit(&e.Body)
	case *ir.Seq:
		visit(&e.Steps[len(e.Steps)-1])
	case *ir.If:
		visit(&e.Then)
		visit(&e.Else)
	case *ir.Switch:
		for i := range e.Arms {
			visit(&e.Arms[i])
		}
	case *ir.Catch:
		visit(&e.Body)
		visit(&e.Handler)
	case *ir.Try:
		visit(&e.Handler) // the body still has its handler to remove
	default:
		return false
	}
	return true
}

// asBlock returns e if it makes a block, and otherwise nil.
func asBlock(e ir.Expr) *ir.Op {
	if op, ok := e.(*ir.Op); ok && op.Op == code.Block {
		return op
	}
	return nil
}

// workerOf returns the worker that can stand in for a call, or nil.
func (r *rewriter) workerOf(call *ir.Apply) ir.Expr {
	w, isMarked := r.workers[ir.Bare(call.Function)]
	if !isMarked || len(call.Args) != w.arity || call.Tail == ir.TailRefused {
		return nil
	}
	return w.function
}

func (r *rewriter) findCalls(e ir.Expr) found {
	if call, ok := e.(*ir.Apply); ok && r.workerOf(call) != nil {
		return found{call: true, explicit: call.Tail == ir.TailWanted}
	}
	result, known := r.searched[e]
	if known {
		return result
	}
	const nodeSteps = 10
	r.budget.Spend(nodeSteps)
	add := func(part *ir.Expr) {
		inPart := r.findCalls(*part)
		result.call = result.call || inPart.call
		result.explicit = result.explicit || inPart.explicit
	}
	if asBlock(e) != nil {
		ir.Operands(e, add)
	} else {
		eachResult(e, add)
	}
	r.searched[e] = result
	return result
}

// noField is the choice for a block that stays as it is.
const noField = -1

// chooseField returns the field of a block that is to be computed last. The block is at span.
func (r *rewriter) chooseField(block *ir.Op, span source.Span) int {
	var candidates, explicit []int
	for i, field := range block.Args {
		inField := r.findCalls(field)
		if inField.call {
			candidates = append(candidates, i)
		}
		if inField.explicit {
			explicit = append(explicit, i)
		}
	}
	if len(explicit) > 0 {
		candidates = explicit
	}
	switch {
	case len(candidates) == 0:
		return noField
	case r.keepOrder && (len(candidates) > 1 || changesOrder(block, candidates[0])):
		if !slices.Contains(r.leftAlone, r.function) {
			r.leftAlone = append(r.leftAlone, r.function)
		}
		return noField
	case len(candidates) > 1:
		panic(source.Errorf(span, "[@tail_mod_cons] can make a tail call of only one argument of this constructor, "+
			"and %d have a call that could be it.", len(candidates)).
			WithHint("Choose one, as in (f[@tailcall]) x, or rule out the others with [@tailcall false]."))
	}
	return candidates[0]
}

// changesOrder reports whether a program could tell that one field of a block is computed last.
// Fields are evaluated from right to left, so those on its left would move before it.
func changesOrder(block *ir.Op, field int) bool {
	return slices.ContainsFunc(block.Args[:field], func(e ir.Expr) bool { return !isTimeless(e) })
}

// isTimeless reports whether it makes no difference when e is evaluated.
func isTimeless(e ir.Expr) bool {
	e = ir.Bare(e)
	op, isOp := e.(*ir.Op)
	if !isOp {
		return ir.IsAtom(e) || ir.IsConstant(e)
	}
	switch op.Op {
	case code.Block, code.Field, code.Add, code.Sub, code.Mul, code.Negate, code.Not:
		return !slices.ContainsFunc(op.Args, func(arg ir.Expr) bool { return !isTimeless(arg) })
	default:
		return false
	}
}
