package emit

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A destination is where the value of an expression goes.
type destination uint8

const (
	toStack destination = iota
	toNowhere
	toCaller
)

// deliver sends the value on top of the stack to d.
func (a *assembler) deliver(d destination) {
	switch d {
	case toNowhere:
		a.op(code.Pop, 1, 0)
	case toCaller:
		a.op(code.Return, 0, 0)
	case toStack:
	}
}

func (a *assembler) deliverUnit(d destination) {
	if d != toNowhere {
		a.op(code.Int, 0, 0)
		a.deliver(d)
	}
}

// expr compiles e. Afterwards a.depth is as if e had ended normally, even if it
// cannot.
func (a *assembler) expr(e ir.Expr, d destination) {
	after := a.depth
	if d == toStack {
		after++
	}
	if a.live && (d != toNowhere || !isPure(e)) {
		a.compile(e, d)
	}
	a.depth = after
}

func isPure(e ir.Expr) bool {
	_, isVar := e.(*ir.Var)
	return isVar || ir.IsConstant(e)
}

func (a *assembler) compile(e ir.Expr, d destination) {
	switch e := e.(type) {
	case *ir.At:
		a.at(e, func() { a.expr(e.Body, d) })
		if e.StopAfter && d == toStack {
			a.stopBetween(e.Span)
		}
	case *ir.Apply:
		a.apply(e, d)
	case *ir.Op:
		a.instruction(e, d)
	case *ir.Labelled:
		a.labelled(e, d)
	case *ir.Let, *ir.LetRec, *ir.Seq:
		a.block(e, d)
	case *ir.If:
		a.conditional(e, d)
	case *ir.Switch:
		a.cases(e, d)
	case *ir.Catch:
		a.catch(e, d)
	case *ir.Exit:
		a.exit(e)
	case *ir.Try:
		a.try(e, d)
	case *ir.While, *ir.For, *ir.Assign, *ir.SetGlobal, *ir.Capture:
		a.statement(e)
		a.deliverUnit(d)
	default:
		a.value(e)
		a.deliver(d)
	}
}

// at runs emit with the position of e as the current one.
func (a *assembler) at(e *ir.At, emit func()) {
	outer := a.span
	if e.Span.File == a.file() && !e.StopAfter {
		if a.span = e.Span; e.Stop && !a.unit.Library {
			a.stop = e.Span
		}
	}
	emit()
	if e.Stop && !a.stop.IsZero() && a.live {
		// A statement without code, such as (), is still a place to stop at.
		a.op(code.Pop, 0, 0)
	}
	a.span = outer
}

// stopBetween makes a place to stop at with an instruction of its own, so that the next keeps its
// position for backtraces.
func (a *assembler) stopBetween(span source.Span) {
	if a.live && span.File == a.file() {
		a.stop = span
		a.op(code.Pop, 0, 0)
	}
}

func (a *assembler) statement(e ir.Expr) {
	switch e := e.(type) {
	case *ir.While:
		a.while(e)
	case *ir.For:
		a.count(e)
	case *ir.Assign:
		a.expr(e.Value, toStack)
		a.op(code.SetLocal, a.homes[e.Var].index, 0)
	case *ir.SetGlobal:
		a.expr(e.Value, toStack)
		a.op(code.SetGlobal, a.global(e.Symbol), 0)
	case *ir.Capture:
		a.capture(e)
	}
}

func (a *assembler) value(e ir.Expr) {
	if n, ok := e.(ir.Int); ok && n == ir.Int(int32(n)) {
		a.op(code.Int, int32(n), 0)
		return
	}
	switch e := e.(type) {
	case *ir.Var:
		a.load(e)
	case ir.Int, ir.Float, ir.String, ir.Wide, *ir.Block, *ir.Floats:
		a.op(code.Const, a.constant(e), 0)
	case ir.Global:
		a.op(code.Global, a.global(e.Symbol), 0)
	case ir.Known:
		a.op(code.Const, a.closureConstant(a.known(e)), 0)
	case *ir.Lambda:
		a.closure(e)
	case *ir.Primitive:
		a.operands(e.Args)
		a.op(code.Primitive, a.primitive(e.Name, len(e.Args)), 0)
	case *ir.Object:
		a.object(e)
	case *ir.Shape:
		a.operands(e.Parents)
		a.op(code.Shape, a.class(e.Class), 0)
	case *ir.Bind:
		a.boundClosure(e)
	default:
		panic(fmt.Sprintf("BUG: cannot emit %T", e))
	}
}

func (a *assembler) operands(args []ir.Expr) {
	checkCount(a.span, len(args), "parts")
	for _, arg := range slices.Backward(args) {
		a.expr(arg, toStack)
	}
}

func (a *assembler) instruction(e *ir.Op, d destination) {
	if e.Op.Info().A == code.OperandField {
		checkCount(a.span, int(e.A), "fields")
	}
	a.operands(e.Args)
	switch {
	case e.Op == code.SelfSend:
		a.traceCall(e, nil, e.Args, 0, int32(len(e.Args)))
		a.call(code.SelfSend, code.TailSelfSend, e.A, int32(len(e.Args)-1), d)
	case e.Op == code.SuperSend:
		a.traceCall(e, nil, e.Args, 0, int32(len(e.Args)))
		a.call(code.SuperSend, code.TailSuperSend, e.A, int32(len(e.Args)-1), d)
	case e.Op.Info().Pushes == 0:
		a.op(e.Op, e.A, e.B)
		a.deliverUnit(d)
	default:
		a.op(e.Op, e.A, e.B)
		a.deliver(d)
	}
}

func (a *assembler) labelled(e *ir.Labelled, d destination) {
	a.operands(e.Args)
	if e.Op == code.Send {
		a.traceCall(e, nil, e.Args, 0, int32(len(e.Args)))
		a.call(code.Send, code.TailSend, a.label(e.Label), int32(len(e.Args)-1), d)
		return
	}
	a.op(e.Op, a.label(e.Label), 0)
	a.deliver(d)
}

// block compiles a chain of bindings and sequences, and drops all its slots at once.
func (a *assembler) block(e ir.Expr, d destination) {
	base, names := a.depth, len(a.named)
	for more := true; more && a.live; {
		switch step := e.(type) {
		case *ir.Let:
			a.let(step.Var, step.Value)
			e = step.Body
		case *ir.LetRec:
			a.recursiveClosures(step)
			e = step.Body
		case *ir.Seq:
			last := len(step.Steps) - 1
			for _, effect := range step.Steps[:last] {
				a.expr(effect, toNowhere)
			}
			e = step.Steps[last]
		default:
			more = false
		}
	}
	a.expr(e, d)
	a.unbind(names)
	a.restore(base, d)
}

// restore drops the slots above base, keeping the value that went to d.
func (a *assembler) restore(base int32, d destination) {
	switch d {
	case toStack:
		a.drop(code.Slide, a.depth-1-base)
	case toNowhere:
		a.drop(code.Pop, a.depth-base)
	case toCaller:
	}
}

func (a *assembler) let(v *ir.Var, value ir.Expr) {
	switch value := value.(type) {
	case *ir.Lambda:
		if s := a.closure(value); !v.Assigned {
			a.statics[v] = s
		}
		a.bindTop(v)
		return
	case *ir.Var:
		if h, ok := a.homes[value]; ok && h.kind == code.InSlot && !value.Assigned && !v.Assigned {
			a.bind(v, h)
			return
		}
	}
	a.expr(value, toStack)
	a.bindTop(v)
}
