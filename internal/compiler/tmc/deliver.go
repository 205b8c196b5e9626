package tmc

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file rewrites the body of a worker, so that each of its results goes to the destination.

// A destination is a hole, in a structure whose outermost block is root. Its parts are atoms.
type destination struct {
	root, block, index ir.Expr
	// mayBeNone holds for the destination that the worker was given.
	mayBeNone bool
	span      source.Span // of the expression being rewritten, for errors
}

// destinationParams is the number of parameters that a worker has for its destination.
const destinationParams = 3

const (
	none ir.Int = 0 // in place of a block, when there is no destination
	hole ir.Int = 0 // in a field that is yet to be filled
)

// deliver returns code that puts the value of e in the hole, and gives the root.
// With no destination, it gives the value itself.
func (r *rewriter) deliver(e ir.Expr, to destination) ir.Expr {
	switch e := e.(type) {
	case *ir.At:
		to.span = e.Span
	case *ir.Try:
		e.Body = to.put(e.Body)
	case *ir.Exit:
		return e // its Catch delivers
	case *ir.Apply:
		if work := r.workerOf(e); work != nil {
			args := slices.Concat([]ir.Expr{to.root, to.block, to.index}, e.Args)
			return r.trace.NoteCopy(ir.Call(work, args...), e)
		}
	}
	if block := asBlock(e); block != nil {
		return r.deliverBlock(block, to)
	}
	hasParts := eachResult(e, func(part *ir.Expr) { *part = r.deliver(*part, to) })
	switch {
	case hasParts:
		return e
	case to.mayBeNone && isCall(e):
		return to.putCall(e, r.trace)
	}
	return to.put(e)
}

// deliverBlock makes a block with a hole, if one of its fields ends in a call of a
// marked function. That field then has the hole as its destination.
func (r *rewriter) deliverBlock(block *ir.Op, to destination) ir.Expr {
	index := r.chooseField(block, to.span)
	if index == noField {
		return to.put(block)
	}
	field := block.Args[index]
	block.Args[index] = hole
	made, root := &ir.Var{}, &ir.Var{}
	rest := r.deliver(field, destination{root: root, block: made, index: ir.Int(index), span: to.span})
	return &ir.Let{Var: made, Value: block, Body: &ir.Let{Var: root, Value: to.put(made), Body: rest}}
}

// put is deliver for an expression that is not looked into.
func (to destination) put(e ir.Expr) ir.Expr {
	return ir.Share(e, func(value ir.Expr) ir.Expr {
		const unchecked = 1
		store := &ir.Op{Op: code.ArraySet, A: code.PointerElements, B: unchecked, Args: []ir.Expr{to.block, to.index, value}}
		filled := ir.Sequence(store, to.root)
		if !to.mayBeNone {
			return filled
		}
		return &ir.If{Condition: to.block, Then: filled, Else: value}
	})
}

func isCall(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Apply:
		return true
	case *ir.Labelled:
		return e.Op == code.Send
	case *ir.Op:
		return e.Op == code.SelfSend || e.Op == code.SuperSend
	}
	return false
}

// putCall is put for a call, which stays a tail call if there is no destination. The call
// is written twice, so its operands are first bound to variables.
func (to destination) putCall(call ir.Expr, trace *ir.Trace) ir.Expr {
	var operands []*ir.Let
	ir.Operands(call, func(operand *ir.Expr) {
		if !ir.IsAtom(*operand) {
			v := &ir.Var{}
			operands = append(operands, &ir.Let{Var: v, Value: *operand})
			*operand = v
		}
	})
	to.mayBeNone = false
	result := ir.Expr(&ir.If{Condition: to.block, Then: to.put(trace.NoteCopy(copyCall(call), call)), Else: call})
	// The last operand is evaluated first, so its binding is the outermost.
	for _, let := range operands {
		let.Body = result
		result = let
	}
	return result
}

// copyCall copies a call whose operands are atoms.
func copyCall(call ir.Expr) ir.Expr {
	switch call := call.(type) {
	case *ir.Apply:
		return ir.Call(call.Function, slices.Clone(call.Args)...)
	case *ir.Labelled:
		return &ir.Labelled{Op: call.Op, Label: call.Label, Args: slices.Clone(call.Args)}
	}
	op := *call.(*ir.Op)
	op.Args = slices.Clone(op.Args)
	return &op
}
