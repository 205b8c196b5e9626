package typing

import (
	"cmp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks value specifications and externals. The attributes that tell
// OCaml how to call C change nothing here, but they are checked and kept, because
// signatures print and compare them.

// valueDecl checks "val x : t" or an external.
func (c *Checker) valueDecl(env *types.Env, item *syntax.ItemValue) types.Item {
	v := &types.Value{Type: c.typeScheme(env, item.Type), Span: item.Span}
	if len(item.Primitive) > 0 {
		v.Primitive = c.primitive(env, item, v.Type)
	}
	if attr := item.Attr("omlvm.external"); attr != nil {
		v.StandsFor, _ = attr.Payload.Text()
	}
	return types.Item{Ident: c.ctx.NewIdent(item.Name.Text, item.Name.Span), Decl: v}
}

// primitive describes an external. Its arity is the number of arrows written.
func (c *Checker) primitive(env *types.Env, item *syntax.ItemValue, t *types.Type) *types.Primitive {
	p := &types.Primitive{Name: stdlib.OwnName(item.Primitive[0]), NoAlloc: item.Attr("noalloc") != nil}
	written := item.Type
	if poly, ok := written.(*syntax.TypePoly); ok {
		written = poly.Body
	}
	for {
		arrow, ok := written.(*syntax.TypeArrow)
		if !ok {
			break
		}
		function := t.Desc().(*types.Arrow)
		if attr := cmp.Or(arrow.Attr("unboxed"), arrow.Attr("untagged")); attr != nil {
			c.fail(attr.Span, "A function cannot be unboxed or untagged.")
		}
		p.Forms = append(p.Forms, c.nativeForm(env, item, arrow.Param, function.Param))
		written, t = arrow.Result, function.Result
		p.Arity++
	}
	p.Forms = append(p.Forms, c.nativeForm(env, item, written, t))
	c.readNames(item, p)
	if p.Arity == 0 && !strings.HasPrefix(p.Names[0], "%") {
		c.fail(item.Type.Pos(), "An external must have a function type.")
	}
	return p
}

// readNames reads an external's strings, among which "noalloc" and "float" are
// the old spellings of attributes.
func (c *Checker) readNames(item *syntax.ItemValue, p *types.Primitive) {
	names := item.Primitive
	if len(names) > 1 && names[1] == "noalloc" {
		if p.NoAlloc {
			c.fail(item.Span, `An external cannot have both "noalloc" and [@@noalloc].`)
		}
		names = slices.Concat(names[:1], names[2:])
		p.NoAlloc = true
	}
	form := cmp.Or(p.Forms...)
	isFloat := len(names) > 2 && names[2] == "float"
	switch {
	case form != "" && isFloat:
		c.fail(item.Span, `An external cannot have both "float" and [@%s].`, form)
	case form != "" && len(names) < 2:
		c.fail(item.Span, "An external with [@%s] must also name its native version.", form)
	case isFloat:
		p.Forms = slices.Repeat([]string{"unboxed"}, len(p.Forms))
		p.NoAlloc = true
	}
	p.Names = names[:min(len(names), 2)]
}

// nativeForm returns "unboxed" or "untagged" if a parameter or the result of an
// external is so marked. The mark must fit the type.
func (c *Checker) nativeForm(env *types.Env, item *syntax.ItemValue, written syntax.Type, t *types.Type) (form string) {
	c.refuseInnerForms(written)
	for _, attr := range slices.Concat(item.Attrs, written.Base().Attrs) {
		switch {
		case !attr.Is("unboxed") && !attr.Is("untagged"):
			continue
		case form != "":
			c.fail(written.Pos(), "This type has too many [@unboxed] and [@untagged] attributes.")
		case len(attr.Payload.Structure) > 0:
			c.fail(attr.Span, "The attribute %s takes no payload.", attr.Name)
		}
		form = strings.TrimPrefix(attr.Name, "ocaml.")
	}
	if form == "" {
		return ""
	}
	builtin := types.BuiltinOf(env.ExpandPrivate(t))
	canBeUntagged := builtin == types.Int || c.ctx.Edition == source.OCaml53 && typedecl.IsImmediate(env, t)
	unboxable := []types.Builtin{types.Float, types.Int32, types.Int64, types.Nativeint}
	switch {
	case form == "untagged" && !canBeUntagged:
		c.fail(written.Pos(), "Only int can be untagged, or in OCaml 5.3 another immediate type.")
	case form == "unboxed" && !slices.Contains(unboxable, builtin):
		c.fail(written.Pos(), "Only float, int32, int64 and nativeint can be unboxed.")
	}
	return form
}

// refuseInnerForms refuses [@unboxed] and [@untagged] on a part of written.
func (c *Checker) refuseInnerForms(written syntax.Type) {
	var parts []syntax.Type
	switch written := written.(type) {
	case *syntax.TypeArrow:
		parts = []syntax.Type{written.Param, written.Result}
	case *syntax.TypeTuple:
		parts = written.Elems
	case *syntax.TypeConstr:
		parts = written.Args
	}
	for _, part := range parts {
		if attr := cmp.Or(part.Base().Attr("unboxed"), part.Base().Attr("untagged")); attr != nil {
			c.fail(attr.Span, "[@%s] belongs on a whole parameter or the result of an external.", attr.Name)
		}
		c.refuseInnerForms(part)
	}
}
