package typing

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// valueDecl checks "val x : t" or an external.
func (c *Checker) valueDecl(env *types.Env, item *syntax.ItemValue) types.Item {
	v := &types.Value{Type: c.typeScheme(env, item.Type), Span: item.Span}
	if len(item.Primitive) > 0 {
		v.Primitive = c.primitive(env, item, v.Type)
	}
	return types.Item{Ident: c.ctx.NewIdent(item.Name.Text, item.Name.Span), Decl: v}
}

// primitive describes an external. Its arity is the number of arrows written.
func (c *Checker) primitive(env *types.Env, item *syntax.ItemValue, t *types.Type) *types.Primitive {
	p := &types.Primitive{Name: item.Primitive[0], Names: item.Primitive}
	for _, name := range []string{"unboxed", "untagged", "noalloc"} {
		if item.Attr(name) != nil {
			p.Attributes = append(p.Attributes, name)
		}
	}
	written := item.Type
	for {
		arrow, ok := written.(*syntax.TypeArrow)
		if !ok {
			break
		}
		function := t.Desc().(*types.Arrow)
		c.checkNativeForm(env, item, arrow.Param, function.Param)
		written, t = arrow.Result, function.Result
		p.Arity++
	}
	c.checkNativeForm(env, item, written, t)
	if p.Arity == 0 && !strings.HasPrefix(p.Name, "%") {
		c.fail(item.Type.Pos(), "An external must have a function type.")
	}
	return p
}

// checkNativeForm checks [@unboxed] and [@untagged] on a parameter or the result
// of an external. They only concern native code, but must fit the type.
func (c *Checker) checkNativeForm(env *types.Env, item *syntax.ItemValue, written syntax.Type, t *types.Type) {
	var marks []string
	for _, attr := range slices.Concat(item.Attrs, written.Base().Attrs) {
		if attr.Is("unboxed") || attr.Is("untagged") {
			marks = append(marks, strings.TrimPrefix(attr.Name, "ocaml."))
		}
	}
	if len(marks) == 0 {
		return
	}
	builtin := types.BuiltinOf(env.ExpandPrivate(t))
	switch {
	case len(marks) > 1:
		c.fail(written.Pos(), "This type has too many [@unboxed] and [@untagged] attributes.")
	case marks[0] == "untagged" && builtin != types.Int:
		c.fail(written.Pos(), "Only int can be untagged.")
	case marks[0] == "unboxed" && !slices.Contains([]types.Builtin{types.Float, types.Int32, types.Int64, types.Nativeint}, builtin):
		c.fail(written.Pos(), "Only float, int32, int64 and nativeint can be unboxed.")
	case len(item.Primitive) < 2:
		c.fail(item.Span, "An external with [@%s] must also name its native version.", marks[0])
	}
}
