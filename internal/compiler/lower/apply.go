package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

func isOmitted(arg typed.Argument) bool { return arg.Value == nil }

func isOptional(arg typed.Argument) bool { return arg.Label.Optional }

func argumentValues(args []typed.Argument) []*typed.Expr {
	return each(args, func(arg typed.Argument) *typed.Expr { return arg.Value })
}

// application lowers e, which applies function to args, some of which may be omitted.
func (l *lowerer) application(e, function *typed.Expr, args []typed.Argument) ir.Expr {
	if slices.ContainsFunc(args, isOmitted) {
		return l.applyLabelled(l.expr(function), args)
	}
	return l.call(e, function, argumentValues(args))
}

// withTailWish puts [@tailcall] on a lowered application, if that is still a call.
func withTailWish(lowered ir.Expr, attribute typed.TailAttribute) ir.Expr {
	call, isCall := lowered.(*ir.Apply)
	switch {
	case isCall && attribute == typed.TailCall:
		call.Tail = ir.TailWanted
	case isCall && attribute == typed.NotTailCall:
		call.Tail = ir.TailRefused
	}
	return lowered
}

// call lowers e, which applies function to args. It joins nested applications, so
// that a send or a primitive gets all its arguments at once.
func (l *lowerer) call(e, function *typed.Expr, args []*typed.Expr) ir.Expr {
	switch d := function.Desc.(type) {
	case *typed.Apply:
		if !slices.ContainsFunc(d.Args, isOmitted) {
			l.noteStage(function, d)
			return l.call(e, d.Func, append(argumentValues(d.Args), args...))
		}
	case *typed.Var:
		p := d.Decl.Primitive
		saturated := p != nil && p.Arity > 0 && len(args) >= p.Arity
		if saturated {
			return l.primitiveCall(e, function, p, args)
		}
		if onlyRaises(d.Path) {
			// As a tail call, it would take its caller out of the backtrace.
			return notInTailPosition(ir.Call(l.expr(function), l.exprs(args)...))
		}
	}
	return l.noteCall(l.callOrSend(function, args), e, function, args)
}

func (l *lowerer) callOrSend(function *typed.Expr, args []*typed.Expr) ir.Expr {
	switch d := function.Desc.(type) {
	case *typed.Send:
		return &ir.Labelled{Op: code.Send, Label: d.Method, Args: l.exprs(slices.Insert(args, 0, d.Object))}
	case *typed.SelfSend:
		return l.selfSend(function, d, l.exprs(args))
	case *typed.SuperSend:
		return l.superSend(function, d, l.exprs(args))
	case *typed.New:
		return apply(l.instantiate(d.Class), l.exprs(args)...)
	}
	return ir.Call(l.expr(function), l.exprs(args)...)
}

// onlyRaises reports whether p names the library's failwith or invalid_arg.
func onlyRaises(p *types.Path) bool {
	if p.Name != "failwith" && p.Name != "invalid_arg" {
		return false
	}
	module := p.Parent.Ident
	return module != nil && module.Unit && module.Name == "Stdlib"
}

// notInTailPosition makes "let result = call in result".
func notInTailPosition(call ir.Expr) ir.Expr {
	result := &ir.Var{}
	return &ir.Let{Var: result, Value: call, Body: result}
}

// apply applies function to any number of arguments. Joining two applications
// keeps the order of evaluation, since arguments come before their function.
func apply(function ir.Expr, args ...ir.Expr) ir.Expr {
	if len(args) == 0 {
		return function
	}
	if inner, ok := function.(*ir.Apply); ok {
		return ir.Call(inner.Function, slices.Concat(inner.Args, args)...)
	}
	return ir.Call(function, args...)
}

// applyLabelled lowers an application that may leave out arguments.
func (l *lowerer) applyLabelled(function ir.Expr, args []typed.Argument) ir.Expr {
	values := make([]ir.Expr, len(args))
	for i, arg := range args {
		if !isOmitted(arg) {
			values[i] = l.expr(arg.Value)
		}
	}
	return l.fillGaps(function, args, values)
}

// fillGaps applies function to values, in which nil stands for an omitted argument.
// The result is a function of those, made one gap at a time. With the parameters
// ~a ~b ~c, the application "f ~a:x ~c:z" becomes
//
//	let g = f x in let c = z in fun b -> g b c
//
// So the arguments before a gap are applied at once, as in OCaml, unless all of them
// are optional. The others are evaluated once, outside the new function.
func (l *lowerer) fillGaps(function ir.Expr, args []typed.Argument, values []ir.Expr) ir.Expr {
	gap := slices.Index(values, nil)
	if gap < 0 {
		return l.noteArguments(apply(function, values...), args)
	}
	if !all(args[:gap], isOptional) {
		applied := l.noteArguments(apply(function, values[:gap]...), args[:gap])
		return l.fillGaps(applied, args[gap:], values[gap:])
	}
	var c chain
	function = c.atom(function)
	for i, value := range values {
		if value != nil {
			values[i] = c.atom(value)
		}
	}
	missing := &ir.Var{}
	values[gap] = missing
	return c.end(l.glue(l.fillGaps(function, args, values), missing))
}
