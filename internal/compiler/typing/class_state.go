package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file has the value restriction for classes, which concerns the state that several
// objects share. Such state is made at two moments.
//
// The lets at the head of a class run once, so their types stay weak:
//
//	class ['a] c = let r : 'a list ref = ref [] in object method r = r end   (* refused *)
//
// The arguments and lets before a parameter run when that parameter is reached. All the
// objects made by one partial application share their results. So "new d" is a value only
// if it makes no polymorphic state while it waits for its first argument:
//
//	class ['a] c (r : 'a list ref) () = object method r = r end
//	class ['a] d = ['a] c (ref [])
//	let make = new d   (* unit -> '_weak d *)

// keepSharedStateWeak applies the value restriction to the definitions at the
// head of a class, which all its objects share.
func (c *Checker) keepSharedStateWeak(e *typed.ClassExpr, level int) {
	switch d := e.Desc.(type) {
	case *typed.ClassConstraint:
		c.keepSharedStateWeak(d.Class, level)
	case *typed.ClassApply:
		c.keepSharedStateWeak(d.Class, level)
	case *typed.ClassLet:
		for _, b := range d.Bindings {
			if !c.isValue(b.Expr) {
				b.Expr.Env.LowerContravariantTo(b.Pattern.Type, level)
			}
		}
		c.keepSharedStateWeak(d.Body, level)
	}
}

// stateMadeAfter returns the number of arguments after which e makes state of a polymorphic
// type, or nil if it is not known to. The types of e have been generalised.
func (c *Checker) stateMadeAfter(e *typed.ClassExpr) *int {
	switch d := e.Desc.(type) {
	case *typed.ClassVar:
		return e.Env.Find(types.Classes, d.Path).(*types.Class).StateMadeAfter
	case *typed.ClassConstraint:
		return c.stateMadeAfter(d.Class)
	case *typed.ClassFun:
		return shifted(c.stateMadeAfter(d.Body), 1)
	case *typed.ClassLet:
		if slices.ContainsFunc(d.Bindings, func(b *typed.Binding) bool { return c.makesPolymorphicState(b.Expr) }) {
			return new(0)
		}
		return c.stateMadeAfter(d.Body)
	case *typed.ClassApply:
		given := 0
		for _, arg := range d.Args {
			if c.makesPolymorphicState(arg.Value) {
				return new(0)
			}
			if arg.Value != nil {
				given++
			}
		}
		return shifted(c.stateMadeAfter(d.Class), -given)
	}
	return nil
}

// shifted adds to a number of arguments that may be nil.
func shifted(count *int, by int) *int {
	if count == nil {
		return nil
	}
	return new(max(0, *count+by))
}

func (c *Checker) makesPolymorphicState(x *typed.Expr) bool {
	return !c.isValue(x) && slices.ContainsFunc(c.ctx.FreeVariables(x.Type), (*types.Type).IsGeneric)
}

// pastLeadingLets returns what is left of e after the lets that run once.
func pastLeadingLets(e *typed.ClassExpr) *typed.ClassExpr {
	if let, ok := e.Desc.(*typed.ClassLet); ok {
		return pastLeadingLets(let.Body)
	}
	return e
}

// newIsValue reports whether "new e" only waits for an argument.
func (c *Checker) newIsValue(e *typed.ClassExpr) bool {
	_, takesArguments := e.Type.(*types.ClassArrow)
	_, named := e.Desc.(*typed.ClassVar)
	if !takesArguments || !named {
		return false
	}
	after := c.stateMadeAfter(e)
	return after == nil || *after > 0
}
