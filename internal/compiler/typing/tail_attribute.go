package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file reads the attributes about tail calls, which lowering acts on.

func hasTailModCons(node syntax.Any) bool { return node.Base().Attr("tail_mod_cons") != nil }

// markTailModCons records the attribute on x, if that is a function.
func markTailModCons(x *typed.Expr) {
	if f, ok := x.Desc.(*typed.Function); ok {
		f.TailModCons = true
	}
}

// tailAttribute reads [@tailcall] on the function of an application.
func (c *Checker) tailAttribute(function syntax.Expr) typed.TailAttribute {
	attr := function.Base().Attr("tailcall")
	if attr == nil {
		return typed.TailUnstated
	}
	if len(attr.Payload.Structure) == 0 {
		return typed.TailCall
	}
	if flag, ok := attr.Payload.Expr().(*syntax.ExprConstruct); ok {
		switch flag.Name.String() {
		case "true":
			return typed.TailCall
		case "false":
			return typed.NotTailCall
		}
	}
	c.warn(attr.Span, source.WarnAttributePayload, "the attribute %s takes true, false or nothing.", attr.Name)
	return typed.TailUnstated
}
