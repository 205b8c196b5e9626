package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file lowers let rec, whose values need not be functions:
//
//	let rec ring = 1 :: ring and next () = ring
//
// The checker has made sure that a value holds others of its group only if its size
// is known, and reads none of them too early. So the code has four stages:
//
//  1. An empty block is reserved for each value that is an allocation.
//  2. The values of unknown size are computed. They do not hold the group.
//  3. The functions are made, all together.
//  4. Each allocation is computed, and copied into its reserved block.

// A recursiveGroup gathers the stages after the first.
type recursiveGroup struct {
	vars        []*ir.Var // all that the let rec binds
	independent []ir.Let
	functions   ir.LetRec
	effects     []ir.Expr // of constants whose code mentions the group; they precede the fills
	fills       []ir.Expr
}

// recursiveBindings adds a let rec to c.
func (l *lowerer) recursiveBindings(c *chain, bindings []*typed.Binding) {
	l.noteUnfinished(bindings)
	group := &recursiveGroup{}
	for _, b := range bindings {
		group.vars = append(group.vars, l.declare(boundName(b)))
	}
	for i, b := range bindings {
		v := group.vars[i]
		value := l.boundValue(b)
		switch made := outcome(value, map[*ir.Var]ir.Expr{}).(type) {
		case *ir.Lambda:
			if made != value {
				made = l.forwarder(c, group, value)
			}
			group.functions.Vars = append(group.functions.Vars, v)
			group.functions.Functions = append(group.functions.Functions, made)
		case *ir.Op:
			c.let(v, reserveFor(made))
			group.fills = append(group.fills, ir.Do(code.Fill, v, value))
		default:
			group.addIndependent(v, value, made)
		}
	}
	group.finish(c)
}

// addIndependent adds a value that is neither a function nor an allocation.
//
// In "let rec x = (ignore f; 1) and f () = x", the code of x mentions the group, yet its
// result is known. So x is bound to the result, and its code runs once the functions exist.
// If the code applies one of them partially, it also waits for the fills above it, as
// the checker assumes.
func (g *recursiveGroup) addIndependent(v *ir.Var, value, result ir.Expr) {
	switch {
	case !ir.IsConstant(result) || !mentions(value, g.vars):
		result = value
	case calls(value, g.vars):
		g.fills = append(g.fills, value)
	default:
		g.effects = append(g.effects, value)
	}
	g.independent = append(g.independent, ir.Let{Var: v, Value: result})
}

// forwarder returns a function that stands for value, which computes something before
// it makes a closure, as "let table = create () in fun x -> ..." does. The closure is
// made in the last stage and put in a cell, through which the forwarder calls it.
func (l *lowerer) forwarder(c *chain, group *recursiveGroup, value ir.Expr) *ir.Lambda {
	cell := c.atom(ir.Allocate(0, ir.UnitValue))
	group.fills = append(group.fills, ir.Do(code.SetField, cell, value))
	arg := &ir.Var{}
	return l.glue(ir.Call(ir.Do(code.MutableField, cell), arg), arg)
}

// reserveFor makes an empty block that the result of allocation fits in.
func reserveFor(allocation *ir.Op) ir.Expr {
	reservesFloats := allocation.Op == code.Reserve && allocation.B == 1 // in a nested let rec
	floats := allocation.Op == code.Floats || reservesFloats
	return &ir.Op{Op: code.Reserve, A: allocation.A, B: flag(floats)}
}

// finish adds stages 2 to 4 to c.
func (g *recursiveGroup) finish(c *chain) {
	for _, let := range g.independent {
		c.let(let.Var, let.Value)
	}
	if len(g.functions.Vars) > 0 {
		c.letRec(g.functions.Vars, g.functions.Functions)
	}
	for _, step := range slices.Concat(g.effects, g.fills) {
		c.do(step)
	}
}

// mentions reports whether e uses one of vars.
func mentions(e ir.Expr, vars []*ir.Var) (found bool) {
	if v, ok := e.(*ir.Var); ok {
		return slices.Contains(vars, v)
	}
	ir.Children(e, func(child *ir.Expr) { found = found || mentions(*child, vars) })
	return found
}

// calls reports whether running e may call one of vars, or a value computed from them.
func calls(e ir.Expr, vars []*ir.Var) (found bool) {
	switch e := e.(type) {
	case *ir.Lambda:
		return false
	case *ir.Apply:
		if mentions(e.Function, vars) {
			return true
		}
	case *ir.Let:
		if mentions(e.Value, vars) {
			vars = append(slices.Clip(vars), e.Var)
		}
	}
	ir.Children(e, func(child *ir.Expr) { found = found || calls(*child, vars) })
	return found
}

// outcome returns the function, the allocation or the constant that is the value
// of e, or nil if that is not known. It notes in bound the outcome of each variable
// that e binds on the way to its value.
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
