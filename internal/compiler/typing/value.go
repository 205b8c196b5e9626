package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file has the value restriction, after Wright, "Simple Imperative Polymorphism".
//
// To generalise the type of any expression would be unsound:
//
//	let r = ref []  (* if r had the type 'a list ref for all 'a... *)
//	r := [1]; List.iter print_string !r
//
// So the variables of a type are all generalised only if the expression is a value, in
// the wide sense that its result holds no mutable state that its evaluation made. Of any
// other expression, only the covariant variables are, after Garrigue, "Relaxing the Value
// Restriction". The test is on the syntax, and says no when in doubt.

// isValue reports whether x, which may be nil, is a value.
func (c *Checker) isValue(x *typed.Expr) bool {
	c.ctx.Budget.Spend(2)
	if x == nil {
		return true
	}
	switch d := x.Desc.(type) {
	case *typed.Var, *typed.Constant, *typed.Function, *typed.Unreachable:
		return true
	case *typed.Let:
		return c.bindsValues(d.Bindings) && c.isValue(d.Body)
	case *typed.Apply:
		return c.isValueCall(d)
	case *typed.Match:
		return c.isValueMatch(d)
	case *typed.Tuple:
		return c.areValues(d.Elems)
	case *typed.Construct:
		return c.areValues(d.Args)
	case *typed.List:
		return c.areValues(d.Elems)
	case *typed.Array:
		return len(d.Elems) == 0 // an element is mutable
	case *typed.Variant:
		return c.isValue(d.Arg)
	case *typed.Record:
		return c.isValueRecord(d)
	case *typed.GetField:
		return c.isValue(d.Record)
	case *typed.If:
		// State that a condition or a statement makes has no name, so it cannot reach the result.
		return c.isValue(d.Then) && c.isValue(d.Else)
	case *typed.Sequence:
		return c.isValue(d.Exprs[len(d.Exprs)-1])
	case *typed.Assert:
		return c.isValue(d.Cond)
	case *typed.Lazy:
		return c.isValue(d.Body)
	case *typed.LetModule:
		return c.moduleIsValue(d.Binding.Module) && c.isValue(d.Body)
	case *typed.LetOpen:
		return (d.Open.Module == nil || c.moduleIsValue(d.Open.Module)) && c.isValue(d.Body)
	case *typed.Pack:
		return c.moduleIsValue(d.Module)
	}
	return c.objectNonexpansive(x.Desc)
}

func (c *Checker) areValues(xs []*typed.Expr) bool {
	return !slices.ContainsFunc(xs, func(x *typed.Expr) bool { return !c.isValue(x) })
}

func (c *Checker) bindsValues(bindings []*typed.Binding) bool {
	return !slices.ContainsFunc(bindings, func(b *typed.Binding) bool { return !c.isValue(b.Expr) })
}

func (c *Checker) isValueMatch(m *typed.Match) bool {
	if len(m.Handlers)+len(m.Effects) > 0 || !c.isValue(m.Subject) {
		return false
	}
	return !slices.ContainsFunc(m.Cases, func(k *typed.Case) bool { return !c.isValue(k.Guard) || !c.isValue(k.Body) })
}

// isValueRecord refuses a record that gives a value to a mutable field, as ref does.
// A field that "with" copies has the type that it had in the old record.
func (c *Checker) isValueRecord(record *typed.Record) bool {
	for _, f := range record.Fields {
		isGiven := f.Value != nil
		if isGiven && f.Field.Mutable {
			return false
		}
		if !c.isValue(f.Value) {
			return false
		}
	}
	return c.isValue(record.From)
}

// isValueCall accepts a call of values that gives no result, or does not run its function yet.
func (c *Checker) isValueCall(call *typed.Apply) bool {
	isRaise := slices.Contains([]string{"%raise", "%reraise", "%raise_notrace"}, primitiveOf(call.Func))
	raises := isRaise && len(call.Args) == 1
	awaitsFirstArgument := call.Args[0].Value == nil
	onlyErases := call.Args[len(call.Args)-1].Value == nil // only [Checker.adapt] omits the last argument
	if !raises && !awaitsFirstArgument && !onlyErases {
		return false
	}
	return c.isValue(call.Func) && !slices.ContainsFunc(call.Args, func(arg typed.Argument) bool { return !c.isValue(arg.Value) })
}
