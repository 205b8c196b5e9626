package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// bindings adds a let to c. A failed match is reported at its pattern.
func (l *lowerer) bindings(c *chain, recursive bool, bindings []*typed.Binding) {
	if recursive {
		l.recursiveBindings(c, bindings)
		return
	}
	for _, b := range bindings {
		l.binding(c, b, b.Pattern.Span)
	}
}

// letExpr adds the bindings of the expression let to c. If there is just one, and its
// pattern names a constructor, OCaml reports a failed match at the whole expression, which
// is at span.
func (l *lowerer) letExpr(c *chain, let *typed.Let, span source.Span) {
	if !let.Rec && len(let.Bindings) == 1 && containsPattern(let.Bindings[0].Pattern, isConstructorPattern) {
		l.binding(c, let.Bindings[0], span)
		return
	}
	l.bindings(c, let.Rec, let.Bindings)
}

// binding adds one binding to c, which raises Match_failure at failure if it does
// not match. "let a, b = x, y" builds no tuple.
func (l *lowerer) binding(c *chain, b *typed.Binding, failure source.Span) {
	patterns, takenApart := b.Pattern.Desc.(*typed.TuplePattern)
	tuple, built := b.Expr.Desc.(*typed.Tuple)
	elementwise := takenApart && built && b.Exhaustive && isInert(b.Pattern)
	if !elementwise {
		value := l.boundValue(b)
		if needsNoComputing(value) && l.hasStops(b.Span) {
			c.do(l.stop(b.Span, b.Expr, ir.UnitValue))
		}
		l.bindPattern(c, b.Pattern, value, b.Exhaustive, failure)
		return
	}
	c.do(l.stop(b.Span, b.Expr, ir.UnitValue))
	for i, element := range slices.Backward(tuple.Elems) {
		l.bindPattern(c, patterns.Elems[i], l.expr(element), true, failure)
	}
}

// boundName returns the variable that is a binding's whole pattern, or nil.
func boundName(b *typed.Binding) *types.Ident {
	switch d := b.Pattern.Desc.(type) {
	case *typed.VarPattern:
		return d.Ident
	case *typed.AliasPattern:
		if isWildcard(d.Pattern) {
			return d.Ident
		}
	}
	return nil
}

// boundValue lowers the right-hand side of a binding. A function takes the bound
// name, and a computation is a place where the debugger stops.
func (l *lowerer) boundValue(b *typed.Binding) ir.Expr {
	if _, ok := b.Expr.Desc.(*typed.Function); ok && boundName(b) != nil {
		defer l.enter(boundName(b).Name)()
		return l.noteName(boundName(b), l.function(b.Expr))
	}
	value := l.expr(b.Expr)
	if _, isFunction := value.(*ir.Lambda); isFunction || needsNoComputing(value) {
		return value
	}
	return l.stop(b.Span, b.Expr, value)
}

// bindPattern adds to c the matching of value against one pattern.
func (l *lowerer) bindPattern(c *chain, p *typed.Pattern, value ir.Expr, exhaustive bool, failure source.Span) {
	if name, ok := p.Desc.(*typed.VarPattern); ok {
		v := l.declare(name.Ident)
		// A new reference need not be allocated if it never escapes, which emit finds out.
		v.Cell = allocatesOneField(value) && isReference(p.Env, p.Type)
		c.let(v, value)
		return
	}
	nothingToDo := exhaustive && isInert(p) && len(variablesOf(p)) == 0
	if nothingToDo {
		c.do(value)
		return
	}
	subject := atomColumn(c.atom(value))
	// The body of the one clause is whatever is added to c from now on.
	rest := clause{pattern: p, body: func(hole *ir.Expr) { c.hole = hole }}
	l.match(c.next(), subject, []clause{rest}, l.raiseAt(code.MatchFailure, failure), exhaustive)
}

func allocatesOneField(e ir.Expr) bool {
	op, ok := ir.Bare(e).(*ir.Op)
	return ok && op.Op == code.Block && op.A == 1
}

func variablesOf(p *typed.Pattern) []*types.Ident {
	var names []*types.Ident
	p.Variables(func(id *types.Ident, _ *typed.Pattern) { names = append(names, id) })
	return names
}

func bindsFunction(b *typed.Binding) bool {
	_, ok := b.Expr.Desc.(*typed.Function)
	return ok
}
