package lower

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file makes the places where a debugger stops. Where such a place has no instruction of
// its own it gets "pop 0", which no engine translates to anything.

// statement lowers e as a place where the debugger stops.
func (l *lowerer) statement(e *typed.Expr) ir.Expr { return l.stop(e.Span, e, l.expr(e)) }

// stop puts a place to stop at before the code of e, unless its parts have their own.
func (l *lowerer) stop(span source.Span, e *typed.Expr, lowered ir.Expr) ir.Expr {
	switch e.Desc.(type) {
	case *typed.Let, *typed.Sequence:
		return lowered
	}
	if !l.hasStops(span) {
		return lowered
	}
	l.record(span, e.Env, e.Type)
	return ir.Statement(span, lowered)
}

// hasStops reports whether a span is of the user's own text.
func (l *lowerer) hasStops(span source.Span) bool { return !l.unit.Library && !span.IsGenerated() }

// needsNoComputing reports whether a lowered value is a name or a constant. Such a value is left
// bare, since what is built from it depends on seeing that.
func needsNoComputing(value ir.Expr) bool { return ir.IsAtom(value) || ir.IsConstant(value) }

// noteStage finds out whether e is "x |> f", so that x will be followed by a place to stop at.
// The checker has made most pipelines into plain applications, so the text is what tells.
func (l *lowerer) noteStage(e *typed.Expr, d *typed.Apply) {
	const pipe = "|>"
	function := d.Func.Span
	if !l.hasStops(e.Span) || function.IsZero() {
		return
	}
	for _, arg := range d.Args {
		isWritten := !isOmitted(arg) && e.Span.Contains(arg.Value.Span) && !arg.Value.Span.IsGenerated()
		if !isWritten || arg.Value.Span.End > function.Start {
			continue
		}
		operator := int(function.Start)
		if function.Text() != pipe {
			from := int(arg.Value.Span.End)
			distance := strings.LastIndex(function.File.Text[from:function.Start], pipe)
			if distance < 0 {
				continue
			}
			operator = from + distance
		}
		l.stages[arg.Value] = function.File.Span(operator, int(e.Span.End))
	}
}

// passing lowers e, whose value goes on to the stage of a pipeline that is at span.
func (l *lowerer) passing(e *typed.Expr, stage source.Span) ir.Expr {
	delete(l.stages, e)
	value := l.expr(e)
	if v, isVar := value.(*ir.Var); isVar && v.Cell {
		return value // or "r |> incr" would put r in the heap
	}
	l.record(stage, e.Env, e.Type)
	return &ir.At{Span: stage, StopAfter: true, Body: value}
}

// markDefinition gives a place to a top-level definition that needs no computing. The marks that
// follow one another share a step, which does nothing, and which only a debugger runs.
func (l *lowerer) markDefinition(b *typed.Binding) {
	if !l.hasStops(b.Span) {
		return
	}
	if l.marks == nil || slices.ContainsFunc(l.unit.Definitions[l.marksEnd:], isComputed) {
		l.marks = &ir.Seq{}
		l.addDefinition("", b.Span, l.marks)
	}
	l.marksEnd = len(l.unit.Definitions)
	l.record(b.Span, b.Expr.Env, b.Expr.Type)
	l.marks.Steps = append(l.marks.Steps, ir.Locate(b.Span, ir.Do(code.Pop)))
}

// isComputed reports whether a definition runs any code.
func isComputed(d ir.Definition) bool {
	_, isFunction := d.Body.(*ir.Lambda)
	return d.Symbol == "" || !isFunction && !ir.IsConstant(d.Body)
}
