package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// isValue reports whether evaluating x, which may be nil, can leave no new
// mutable state in its result. The type of such an expression is generalised.
func (c *Checker) isValue(x *typed.Expr) bool {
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
		return len(d.Handlers) == 0 && c.isValue(d.Subject) &&
			!slices.ContainsFunc(d.Cases, func(k *typed.Case) bool { return !c.isValue(k.Guard) || !c.isValue(k.Body) })
	case *typed.Tuple:
		return c.areValues(d.Elems)
	case *typed.Construct:
		return c.areValues(d.Args)
	case *typed.List:
		return c.areValues(d.Elems)
	case *typed.Array:
		return len(d.Elems) == 0
	case *typed.Variant:
		return c.isValue(d.Arg)
	case *typed.Record:
		return c.isValue(d.From) && !slices.ContainsFunc(d.Fields, func(f typed.RecordField) bool {
			return f.Value != nil && (f.Field.Mutable || !c.isValue(f.Value))
		})
	case *typed.GetField:
		return c.isValue(d.Record)
	case *typed.If:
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

// isValueCall accepts a raise, and a call that still waits for its first argument.
func (c *Checker) isValueCall(call *typed.Apply) bool {
	primitive := primitiveOf(call.Func)
	raises := len(call.Args) == 1 && (primitive == "%raise" || primitive == "%reraise" || primitive == "%raise_notrace")
	erases := call.Args[len(call.Args)-1].Value == nil // only [Checker.argument] omits the last
	return (raises || erases || call.Args[0].Value == nil) && c.isValue(call.Func) &&
		!slices.ContainsFunc(call.Args, func(arg typed.Argument) bool { return !c.isValue(arg.Value) })
}
