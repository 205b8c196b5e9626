package lower

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// expr lowers an expression. The forms that deal with data are in data.go, and those
// that deal with objects in object.go.
func (l *lowerer) expr(e *typed.Expr) ir.Expr {
	l.spend(1)
	if stage, isPiped := l.stages[e]; isPiped {
		return l.passing(e, stage)
	}
	switch d := e.Desc.(type) {
	case *typed.Var:
		if d.Decl.Primitive != nil {
			return l.primitiveValue(e, d.Decl.Primitive)
		}
		l.noteUse(e, d.Path)
		return l.path(e.Env, types.Values, d.Path)
	case *typed.Constant:
		return constant(d.Value)
	case *typed.Function:
		defer l.enter("(fun)")()
		return l.function(e)
	case *typed.Apply:
		l.noteStage(e, d)
		return l.locate(e, withTailWish(l.application(e, d.Func, d.Args), d.Tail))
	case *typed.Let, *typed.Sequence, *typed.LetModule, *typed.LetException, *typed.LetOpen, *typed.LetClass:
		return l.block(e)
	case *typed.Match:
		if len(d.Effects) > 0 {
			return l.locate(e, l.handleEffects(e, d))
		}
		return l.locate(e, l.matchExpr(e, d))
	case *typed.Try:
		if len(d.Effects) > 0 {
			return l.locate(e, l.handleEffects(e, &typed.Match{Subject: d.Body, Handlers: d.Handlers, Effects: d.Effects}))
		}
		exception := &ir.Var{}
		body := l.statement(d.Body)
		return l.locate(e, &ir.Try{Body: body, Var: exception, Handler: l.handlers(exception, d.Handlers)})
	case *typed.If:
		return l.conditional(d)
	case *typed.While:
		return l.locate(e, &ir.While{Condition: l.statement(d.Cond), Body: l.statement(d.Body)})
	case *typed.For:
		return l.locate(e, l.forLoop(d))
	case *typed.Assert:
		if d.Skipped {
			return ir.UnitValue
		}
		return l.locate(e, &ir.If{Condition: l.expr(d.Cond), Then: ir.UnitValue, Else: l.raiseAt(code.AssertFailure, d.Failure)})
	case *typed.Unreachable:
		return l.raiseAt(code.MatchFailure, e.Span)
	case *typed.Pack:
		defer l.withModulePath("")()
		return l.module(d.Module)
	case *typed.ExtensionSlot:
		return l.path(e.Env, types.Constructors, d.Constructor.Path)
	case *typed.Send, *typed.SelfSend, *typed.SuperSend, *typed.New:
		return l.locate(e, l.call(e, e, nil))
	}
	lowered := l.data(e)
	if lowered == nil {
		lowered = l.objectExpr(e)
	}
	if lowered == nil {
		panic(fmt.Sprintf("BUG: cannot lower %T", e.Desc))
	}
	return l.locate(e, lowered)
}

func (l *lowerer) exprs(list []*typed.Expr) []ir.Expr { return each(list, l.expr) }

func (l *lowerer) conditional(d *typed.If) ir.Expr {
	lowered := &ir.If{Condition: l.expr(d.Cond), Then: l.statement(d.Then), Else: ir.UnitValue}
	if d.Else != nil {
		lowered.Else = l.statement(d.Else)
	}
	return lowered
}

func (l *lowerer) forLoop(d *typed.For) ir.Expr {
	loop := &ir.For{From: l.expr(d.From), To: l.expr(d.Limit), Down: d.Down}
	loop.Var = l.declare(d.Index)
	loop.Body = l.statement(d.Body)
	return loop
}

// block lowers a run of bindings and statements in a loop, as it may be long.
func (l *lowerer) block(e *typed.Expr) ir.Expr {
	var c chain
	defer l.withModulePath("")()
	for {
		switch d := e.Desc.(type) {
		case *typed.Let:
			l.letExpr(&c, d, e.Span)
			e = d.Body
		case *typed.Sequence:
			last := len(d.Exprs) - 1
			c.do(ir.Sequence(each(d.Exprs[:last], l.statement)...))
			e = d.Exprs[last]
		case *typed.LetModule:
			l.moduleBinding(&c, d.Binding)
			e = d.Body
		case *typed.LetException:
			c.let(l.declare(d.Extension.Ident), l.extension(d.Extension))
			e = d.Body
		case *typed.LetOpen:
			l.include(&c, d.Open.Module, d.Open.Fields)
			e = d.Body
		case *typed.LetClass:
			l.classes(&c, d.Classes)
			e = d.Body
		default:
			if c.hole == nil { // only opens and the like came before, so e needs no stop of its own
				return l.expr(e)
			}
			return c.end(l.statement(e))
		}
	}
}

// locate attributes code to e. A constant stays bare, so that it can be part of a
// larger one.
func (l *lowerer) locate(e *typed.Expr, lowered ir.Expr) ir.Expr {
	if ir.IsConstant(lowered) || ir.IsAtom(lowered) {
		return lowered
	}
	l.record(e.Span, e.Env, e.Type)
	return ir.Locate(e.Span, lowered)
}

// predefined returns the constructor of a predefined exception. The checker and the
// bytecode number them in the same order.
func predefined(exception types.Builtin) ir.Expr {
	return ir.Predefined(code.Exception(exception - types.OutOfMemory))
}

// raiseAt raises a predefined exception whose argument is a source position.
func (l *lowerer) raiseAt(exception code.Exception, span source.Span) ir.Expr {
	origin := l.origin(span)
	place := ir.Immutable(0, ir.String(origin.File), ir.Int(origin.From.Line), ir.Int(origin.From.Column))
	return ir.Locate(span, ir.Raise(ir.Allocate(0, ir.Predefined(exception), place)))
}

// origin returns a place as the program sees it.
func (l *lowerer) origin(span source.Span) source.Origin {
	origin := span.Origin()
	if l.unit.FileName != "" && origin.File == l.unit.File.Name {
		origin.File = l.unit.FileName
	}
	return origin
}

// same tests physical equality.
func same(a, b ir.Expr) ir.Expr { return ir.Test(code.IntOperands, code.Equal, a, b) }
