package emit

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// captures lists the free variables of lambda that a closure must hold.
func (e *emitter) captures(lambda *ir.Lambda, self *ir.Var) []*ir.Var {
	var captured []*ir.Var
	for _, v := range e.free[lambda] {
		if v != self && !e.statics[v].closed {
			captured = append(captured, v)
		}
	}
	return captured
}

// declareInner declares a function nested in this one. If it captures anything it
// may have captured self, and so it belongs to the same class.
func (a *assembler) declareInner(lambda *ir.Lambda, captured []*ir.Var) int32 {
	if len(captured) == 0 {
		return a.declare(lambda, 0, code.None)
	}
	return a.declare(lambda, len(captured), a.f.Class)
}

// defineInner compiles a function that knows its own closure as self, if not nil.
func (e *emitter) defineInner(index int32, lambda *ir.Lambda, captured []*ir.Var, self *ir.Var) {
	e.define(index, lambda, func(inner *assembler) {
		for i, v := range captured {
			inner.bind(v, home{code.InClosure, int32(i)})
		}
		if self != nil && len(captured) > 0 {
			inner.bind(self, home{code.InSlot, inner.f.Arity})
		}
	})
}

func (a *assembler) loadAll(vars []*ir.Var) {
	for _, v := range slices.Backward(vars) {
		a.load(v)
	}
}

// closure pushes a closure of lambda.
func (a *assembler) closure(lambda *ir.Lambda) static {
	captured := a.captures(lambda, nil)
	index := a.declareInner(lambda, captured)
	a.defineInner(index, lambda, captured, nil)
	if len(captured) == 0 {
		a.op(code.Const, a.closureConstant(index), 0)
	} else {
		a.loadAll(captured)
		a.op(code.Closure, index, 0)
	}
	return static{index, len(captured) == 0}
}

// recursiveClosures pushes and binds the closures of a LetRec. Each is made with
// those before it, and then given those after it.
func (a *assembler) recursiveClosures(group *ir.LetRec) {
	position := make(map[*ir.Var]int, len(group.Vars))
	for i, v := range group.Vars {
		position[v] = i + 1
	}
	closed := !slices.ContainsFunc(group.Functions, func(f *ir.Lambda) bool {
		return slices.ContainsFunc(a.captures(f, nil), func(v *ir.Var) bool { return position[v] == 0 })
	})
	captured := make([][]*ir.Var, len(group.Vars))
	if !closed {
		for i, f := range group.Functions {
			captured[i] = a.captures(f, group.Vars[i])
		}
	}
	for i, v := range group.Vars {
		a.statics[v] = static{a.declareInner(group.Functions[i], captured[i]), len(captured[i]) == 0}
	}
	for i, v := range group.Vars {
		a.defineInner(a.statics[v].function, group.Functions[i], captured[i], v)
		a.makeRecursive(v, captured[i], func(sibling *ir.Var) bool { return position[sibling] > i })
		a.bindTop(v)
	}
	for i, v := range group.Vars {
		for field, sibling := range captured[i] {
			if position[sibling] > i {
				a.load(sibling)
				a.load(v)
				a.op(code.SetCapture, int32(field), 0)
			}
		}
	}
}

func (a *assembler) makeRecursive(v *ir.Var, captured []*ir.Var, isLater func(*ir.Var) bool) {
	if len(captured) == 0 {
		a.load(v)
		return
	}
	for _, capture := range slices.Backward(captured) {
		if isLater(capture) {
			a.op(code.Int, 0, 0)
		} else {
			a.load(capture)
		}
	}
	a.op(code.Closure, a.statics[v].function, 0)
}

// callee returns the function that e is known to be and that can be called
// directly from here, or nil.
func (a *assembler) callee(e ir.Expr) (int32, *code.Function) {
	index := int32(code.None)
	switch e := e.(type) {
	case ir.Known:
		index = a.known(e)
	case *ir.Var:
		if s, ok := a.statics[e]; ok {
			index = s.function
		}
	}
	if index == code.None {
		return index, nil
	}
	if f := a.program.Functions[index]; f.Class == code.None || f.Class == a.f.Class {
		return index, f
	}
	return code.None, nil
}

func (a *assembler) apply(call *ir.Apply, d destination) {
	a.operands(call.Args)
	count := int32(len(call.Args))
	index, callee := a.callee(call.Function)
	if callee == nil || callee.Arity > count {
		a.expr(call.Function, toStack)
		a.traceCall(call, call.Function, call.Args, 0, count)
		a.call(code.Call, code.TailCall, count, 0, d)
		return
	}
	if callee.Captures > 0 {
		a.expr(call.Function, toStack)
	}
	a.traceCall(call, call.Function, call.Args, 0, callee.Arity)
	if callee.Arity == count {
		a.call(code.CallKnown, code.TailCallKnown, index, 0, d)
		return
	}
	a.op(code.CallKnown, index, 0)
	a.traceCall(call, nil, call.Args, callee.Arity, count)
	a.call(code.Call, code.TailCall, count-callee.Arity, 0, d)
}

// traceCall notes that the next instruction passes args[from:to] for node.
func (a *assembler) traceCall(node, callee ir.Expr, args []ir.Expr, from, to int32) {
	if a.traced != nil && a.live {
		a.traced.Calls[a.pc()] = ir.EmittedCall{Node: node, Callee: callee, Args: args, From: int(from), To: int(to)}
	}
}

// call emits a call or a send, in its tail form if the result goes to the caller.
func (a *assembler) call(op, tailOp code.Op, operandA, operandB int32, d destination) {
	if d == toCaller {
		a.op(tailOp, operandA, operandB)
		return
	}
	a.op(op, operandA, operandB)
	a.deliver(d)
}
