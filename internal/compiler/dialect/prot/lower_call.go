package prot

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// This file lowers applications and sends. By the calculus, f a b applies f to a before it
// evaluates b. One call takes both only if no program can tell: when f is known to wait for
// b, or when evaluating b does nothing.

// maxExtraArguments bounds what a call passes to a function that may take fewer, since the
// machine moves the remaining arguments again for each function that is returned.
const maxExtraArguments = 16

// A call is a call or a send that may still gain arguments.
type call struct {
	// operands are the function or the receiver, and then the arguments.
	operands []ir.Expr
	// waits is the number of arguments that are evaluated before anything is run.
	waits int
	build func(atoms ...ir.Expr) ir.Expr
}

func (c call) finish() ir.Expr { return dialect.LeftToRight(c.build, c.operands...) }

func callOf(function ir.Expr, arity int) call {
	apply := func(atoms ...ir.Expr) ir.Expr { return ir.Call(atoms[0], atoms[1:]...) }
	return call{operands: []ir.Expr{function}, waits: max(arity, 1), build: apply}
}

// startCall lowers the head of an application, or a send.
func (l *lowerer) startCall(head expr) call {
	switch e := head.(type) {
	case *publicSend:
		send := func(atoms ...ir.Expr) ir.Expr { return dialect.Send(e.label.Text, atoms...) }
		return call{operands: []ir.Expr{l.expr(e.receiver)}, build: send}
	case *internalSend:
		send := func(atoms ...ir.Expr) ir.Expr { return l.perform(e.owner, access{label: e.label.Text}, atoms) }
		return call{operands: []ir.Expr{l.expr(e.receiver)}, build: send}
	case *variable:
		return callOf(l.expr(e), l.values[e.binder].arity)
	}
	return callOf(l.expr(head), 0)
}

func (l *lowerer) application(e *application) ir.Expr {
	c := l.startCall(e.function)
	for _, arg := range e.args {
		given := len(c.operands) - 1
		if given >= c.waits && (given >= maxExtraArguments || !isInert(arg)) {
			c = callOf(c.finish(), 0)
		}
		c.operands = append(c.operands, l.expr(arg))
	}
	return c.finish()
}

// isInert reports whether evaluating e surely ends, without output or an exception.
func isInert(e expr) bool {
	switch e := e.(type) {
	case *literal, *variable, *function:
		return true
	case *operation:
		cannotFail := e.operator == "+" || e.operator == "-" || e.operator == "*"
		return cannotFail && isInert(e.left) && isInert(e.right)
	}
	return false
}
