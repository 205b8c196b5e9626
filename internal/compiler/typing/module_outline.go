package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file outlines the signatures of recursive modules, as the first step in
// translating them (see module_rec.go). An outline has a signature's types, made
// abstract, and its modules and module types. It can be made without reading any
// type expression, and it is enough to read those that name the module.

// outline returns the outline of a module type.
func (c *Checker) outline(env *types.Env, written syntax.ModuleType) types.ModuleType {
	switch mt := written.(type) {
	case *syntax.ModuleTypeSig:
		sig := &types.Signature{}
		for _, item := range mt.Items {
			var items []types.Item
			items, env = c.outlineItem(env, item)
			sig.Items = append(sig.Items, items...)
			env = env.AddItems(items)
		}
		return sig
	case *syntax.ModuleTypeFunctor:
		f, inner := c.functorParam(env, mt.Param, c.outline)
		f.Result = c.outline(inner, mt.Result)
		return f
	case *syntax.ModuleTypeForall:
		return c.outline(env, mt.Body)
	case *syntax.ModuleTypeWith:
		// The constraints are left out, but may not name a module of the group.
		for _, constraint := range mt.Constraints {
			if constraint.Module != nil {
				c.lookupModule(env, constraint.Module)
			}
		}
		return c.outline(env, mt.Type)
	}
	return c.moduleType(env, written)
}

// outlineItem returns the outlines of an item's components, and the scope that they extend.
func (c *Checker) outlineItem(env *types.Env, item syntax.SignatureItem) ([]types.Item, *types.Env) {
	var items []types.Item
	declare := func(name syntax.Name, d types.Decl) {
		items = append(items, types.Item{Ident: c.ctx.NewIdent(name.Text, name.Span), Decl: d})
	}
	switch item := item.(type) {
	case *syntax.ItemType:
		for _, d := range item.Decls {
			if !item.Substitute {
				declare(d.Name, abstractType(d))
			}
		}
	case *syntax.SigModule:
		items = c.moduleSpec(item, c.outline(env, item.Type))
	case *syntax.SigRecModules:
		for _, module := range item.Modules {
			items = append(items, c.moduleSpec(module, c.outline(env, module.Type))...)
		}
	case *syntax.SigModuleSubst:
		target, _ := c.lookupModule(env, item.Target)
		declare(item.Name, &types.Module{Type: &types.Alias{Path: target}, Absent: true})
	case *syntax.ItemModuleType:
		d := &types.ModuleTypeDecl{Span: item.Span}
		if item.Type != nil {
			d.Type = c.outline(env, item.Type)
		}
		declare(item.Name, d)
	case *syntax.ItemOpen:
		env = c.openPath(env, item.Module.(*syntax.ModulePath).Name)
	case *syntax.SigInclude:
		items = c.freshSignature(env, item.Type, c.outline(env, item.Type)).Items
	case *syntax.SigClass:
		items = c.approxClassTypes(env, item.Decls)
	case *syntax.ItemClassType:
		items = c.approxClassTypes(env, item.Decls)
	}
	return items, env
}
