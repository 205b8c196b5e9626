package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file tells the body of a recursive module that its types are the ones that
// the module exports. Otherwise t and M.t would be two types here:
//
//	module rec M : sig type t val f : t -> t end =
//	  struct type t = A let f (x : t) = M.f x end
//
// A definition's anchor is the path of the module that will export it.

// recursiveBody checks the body of the recursive module at path. Within it, a
// new type is known to be the one that path exports.
func (c *Checker) recursiveBody(env *types.Env, body syntax.ModuleExpr, path *types.Path) *typed.ModuleExpr {
	saved := c.anchors
	c.anchors = map[syntax.Any]*types.Path{}
	c.anchor(body, path)
	module := c.moduleExpr(env, body, strengthened)
	c.anchors = saved
	return module
}

// anchor records the path of the module that each type definition of body is in.
func (c *Checker) anchor(body syntax.ModuleExpr, path *types.Path) {
	switch body := body.(type) {
	case *syntax.ModuleConstraint:
		c.anchor(body.Module, path)
	case *syntax.ModuleStruct:
		for _, item := range body.Items {
			switch item := item.(type) {
			case *syntax.ItemType, *syntax.ItemRecModules:
				c.anchors[item] = path
			case *syntax.ItemModule:
				c.anchors[item] = path
				c.anchor(item.Module, path.Dot(item.Name.Text))
			}
		}
	}
}

// addAnchored adds the types or the module that a definition makes. In the body
// of a recursive module, they are in scope with their anchor's equations.
func (c *Checker) addAnchored(b *components, definition syntax.Any, items ...types.Item) {
	b.add(definition.Pos(), defined, items...)
	if path := c.anchors[definition]; path != nil {
		for _, item := range slices.Backward(items) {
			b.env = b.env.Add(item.Ident, modtype.Enrich(b.env, path.Dot(item.Ident.Name), item))
		}
	}
}
