package typing

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file warns of code that is valid but seldom means what its author thought.

// warnIn53 is warn for a warning that only the edition 5.3 reports. A program of 4.13 that
// makes all warnings errors must not come to be refused.
func (c *Checker) warnIn53(span source.Span, w source.Warning, format string, args ...any) {
	if c.ctx.Edition == source.OCaml53 {
		c.warn(span, w, format, args...)
	}
}

// warnOfEscapes reports a backslash that starts no escape, in a string literal.
func (c *Checker) warnOfEscapes(literal *syntax.ExprConstant) {
	if !strings.Contains(literal.Value.Text, `\`) {
		return
	}
	for _, escape := range syntax.UnknownEscapes(literal.Span) {
		c.warnIn53(escape, source.WarnIllegalBackslash,
			`this backslash starts no escape, so it stands for itself. Write \\ for that.`)
	}
}

// warnOfFragileLiteral reports a pattern such as Failure "hd", whose text a library may change.
func (c *Checker) warnOfFragileLiteral(k *types.Constructor, args []*typed.Pattern) {
	if k.Kind != types.ExtensionConstructor || len(args) != 1 || !carriesMessage(k) {
		return
	}
	if _, isLiteral := args[0].Desc.(*typed.ConstantPattern); isLiteral {
		c.warnIn53(args[0].Span, source.WarnFragileLiteral,
			"the text of %s is only for people to read, and may change. Match it with _.", k.Name)
	}
}

// carriesMessage reports whether k is a predefined exception with a message, or Stdlib's name for one.
func carriesMessage(k *types.Constructor) bool {
	isStandard := k.Path.Builtin() != 0 || isMemberOfUnit(k.Path, "Stdlib")
	return isStandard && slices.Contains([]string{"Failure", "Invalid_argument", "Sys_error"}, k.Name)
}

// warnOfNewUnit reports "type t = ()", which is usually a slip for "type t = unit".
func (c *Checker) warnOfNewUnit(d *syntax.TypeDecl) {
	if len(d.Constructors) == 1 && d.Constructors[0].Name.Text == "()" && d.Manifest == nil {
		c.warnIn53(d.Span, source.WarnRedefiningUnit,
			"this defines a new constructor (), which hides that of unit. Did you mean type %s = unit?", d.Name.Text)
	}
}
