package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// bindings adds a let to c. A failed match is reported at its pattern, or at the
// let expression, if there is one and it has one binding.
func (l *lowerer) bindings(c *chain, recursive bool, bindings []*typed.Binding, let ...source.Span) {
	if recursive {
		l.recursiveBindings(c, bindings)
		return
	}
	for _, b := range bindings {
		failure := b.Pattern.Span
		if len(let) > 0 && len(bindings) == 1 {
			failure = let[0]
		}
		l.binding(c, b, failure)
	}
}

func (l *lowerer) binding(c *chain, b *typed.Binding, failure source.Span) {
	patterns, takenApart := b.Pattern.Desc.(*typed.TuplePattern)
	tuple, built := b.Expr.Desc.(*typed.Tuple)
	if !takenApart || !built || !b.Exhaustive || !isInert(b.Pattern) {
		l.bindPattern(c, b.Pattern, l.boundValue(b), b.Exhaustive, failure)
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
		if _, ok := d.Pattern.Desc.(*typed.AnyPattern); ok {
			return d.Ident
		}
	}
	return nil
}

func (l *lowerer) boundValue(b *typed.Binding) ir.Expr {
	if _, ok := b.Expr.Desc.(*typed.Function); ok && boundName(b) != nil {
		defer l.enter(boundName(b).Name)()
		return l.function(b.Expr)
	}
	value := l.expr(b.Expr)
	if _, isFunction := value.(*ir.Lambda); isFunction || ir.IsAtom(value) || ir.IsConstant(value) {
		return value
	}
	return l.stop(b.Span, b.Expr, value)
}

// bindPattern adds to c the matching of value against one pattern.
func (l *lowerer) bindPattern(c *chain, p *typed.Pattern, value ir.Expr, exhaustive bool, failure source.Span) {
	if name, ok := p.Desc.(*typed.VarPattern); ok {
		v := l.declare(name.Ident)
		block, allocates := ir.Bare(value).(*ir.Op)
		v.Cell = allocates && block.Op == code.Block && block.A == 1 && isReference(p.Env, p.Type)
		c.let(v, value)
		return
	}
	if exhaustive && isInert(p) && len(variablesOf(p)) == 0 {
		c.do(value)
		return
	}
	subject := atomColumn(c.atom(value))
	rest := clause{pattern: p, body: func(hole *ir.Expr) { c.hole = hole }}
	l.match(c.next(), subject, []clause{rest}, raiseAt(code.MatchFailure, failure), exhaustive)
}

func variablesOf(p *typed.Pattern) []*types.Ident {
	var names []*types.Ident
	p.Variables(func(id *types.Ident, _ *typed.Pattern) { names = append(names, id) })
	return names
}

func allFunctions(bindings []*typed.Binding) bool {
	return !slices.ContainsFunc(bindings, func(b *typed.Binding) bool { return len(curried(b.Expr)) == 0 })
}

// recursiveBindings adds a let rec to c. The checker has made sure that a value
// uses the group only if its size is known, and reads none of it too early. So
// blocks are reserved, then functions made, and then the blocks filled.
func (l *lowerer) recursiveBindings(c *chain, bindings []*typed.Binding) {
	vars := each(bindings, func(b *typed.Binding) *ir.Var { return l.declare(boundName(b)) })
	var group ir.LetRec
	var independent []ir.Let
	var fills []ir.Expr
	for i, b := range bindings {
		value := l.boundValue(b)
		switch made := outcome(value, map[*ir.Var]ir.Expr{}).(type) {
		case *ir.Lambda:
			if made != value {
				// Its closure is made late, so it is called through a cell.
				cell, arg := c.atom(ir.Allocate(0, ir.UnitValue)), &ir.Var{}
				fills = append(fills, ir.Do(code.SetField, cell, value))
				made = l.glue(ir.Call(ir.Do(code.MutableField, cell), arg), arg)
			}
			group.Vars, group.Functions = append(group.Vars, vars[i]), append(group.Functions, made)
		case *ir.Op:
			c.let(vars[i], &ir.Op{Op: code.Reserve, A: made.A, B: flag(made.Op == code.Floats || made.Op == code.Reserve && made.B == 1)})
			fills = append(fills, ir.Do(code.Fill, vars[i], value))
		default:
			independent = append(independent, ir.Let{Var: vars[i], Value: value})
		}
	}
	c.independentBindings(independent, vars, &group, fills)
}

// mentions reports whether e uses one of vars.
func mentions(e ir.Expr, vars []*ir.Var) (found bool) {
	if v, ok := e.(*ir.Var); ok {
		return slices.Contains(vars, v)
	}
	ir.Children(e, func(child *ir.Expr) { found = found || mentions(*child, vars) })
	return found
}

// independentBindings finishes a let rec of vars. As in OCaml, the values that need no
// reserved block are computed first. A constant may still be computed by code that
// mentions the group, so it is bound before that code runs.
func (c *chain) independentBindings(lets []ir.Let, vars []*ir.Var, group *ir.LetRec, fills []ir.Expr) {
	var late []ir.Expr
	for _, let := range lets {
		if result := outcome(let.Value, map[*ir.Var]ir.Expr{}); ir.IsConstant(result) && mentions(let.Value, vars) {
			late = append(late, let.Value)
			let.Value = result
		}
		c.let(let.Var, let.Value)
	}
	if len(group.Vars) > 0 {
		c.letRec(group.Vars, group.Functions)
	}
	for _, fill := range append(late, fills...) {
		c.do(fill)
	}
}

// outcome returns the function, the allocation or the constant that is the value
// of e, or nil if that is not known. It adds the variables that it passes to bound.
func outcome(e ir.Expr, bound map[*ir.Var]ir.Expr) ir.Expr {
	switch e := ir.Bare(e).(type) {
	case *ir.Var:
		return bound[e]
	case *ir.Let:
		bound[e.Var] = outcome(e.Value, bound)
		return outcome(e.Body, bound)
	case *ir.LetRec:
		for i, v := range e.Vars {
			bound[v] = e.Functions[i]
		}
		return outcome(e.Body, bound)
	case *ir.Assign:
		bound[e.Var] = outcome(e.Value, bound)
		return ir.UnitValue
	case *ir.Seq:
		var last ir.Expr
		for _, step := range e.Steps {
			last = outcome(step, bound)
		}
		return last
	case *ir.Op:
		switch e.Op {
		case code.Block, code.Floats, code.Reserve:
			return e
		case code.SetField, code.SetFloatField:
			return ir.UnitValue
		default:
			return nil
		}
	case *ir.While, *ir.For:
		return ir.UnitValue
	case *ir.Lambda, ir.Int, ir.Float, ir.String, ir.Wide, *ir.Block, *ir.Floats:
		return e
	}
	return nil
}
