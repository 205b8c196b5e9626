package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file follows Leroy, "A Proposal for Recursive Modules in Objective Caml".

// recursiveSpecs translates the types of a recursive group: once among their
// outlines, and again among those first results, which know the constraints.
func (c *Checker) recursiveSpecs(env *types.Env, specs []*syntax.SigModule) []types.Item {
	scope := c.newScope()
	defer setting(&c.inSignature, true)()
	items := make([]types.Item, len(specs))
	if c.undefinedModules == nil {
		c.undefinedModules = map[*types.Path]bool{}
	}
	for i, spec := range specs {
		id := c.ctx.NewScopedIdent(spec.Name.Text, spec.Name.Span, scope)
		items[i] = types.Item{Ident: id, Decl: &types.Module{Type: &types.Signature{}}, Rec: recursionAt(i)}
		c.undefinedModules[id.Path()] = true
	}
	pass := func(translate func(*types.Env, syntax.ModuleType) types.ModuleType) {
		inner := amongRecursive(env, items)
		for i, spec := range specs {
			items[i].Decl = &types.Module{Type: translate(inner, spec.Type), Span: spec.Span}
		}
	}
	pass(c.outline)
	for _, item := range items {
		delete(c.undefinedModules, item.Ident.Path())
	}
	warnings := c.warnings
	for _, c.warnings = range []source.WarningSet{{}, warnings} {
		pass(c.moduleType)
		checkRecursiveGroup(amongRecursive(env, items), items)
	}
	return items
}

// amongRecursive binds a group's modules as they see each other: not to be aliased.
func amongRecursive(env *types.Env, items []types.Item) *types.Env {
	for _, item := range items {
		d := *item.Decl.(*types.Module)
		d.Parameter = true
		env = env.Add(item.Ident, &d)
	}
	return env
}

func namedOnly(items []types.Item) []types.Item {
	return without(items, func(item types.Item) bool { return item.Ident.Name == "_" })
}

// checkRecursiveGroup refuses abbreviations that are cyclic or irregular across modules.
func checkRecursiveGroup(env *types.Env, modules []types.Item) {
	idents := map[*types.Ident]bool{}
	var members []typedecl.Member
	for _, m := range modules {
		idents[m.Ident] = true
		for _, path := range modtype.TypePaths(env, m.Ident.Path()) {
			members = append(members, typedecl.Member{Path: path, Decl: env.FindType(path), Span: m.Decl.Where()})
		}
	}
	inGroup := func(p *types.Path) bool { return p.Mentions(func(id *types.Ident) bool { return idents[id] }) }
	typedecl.CheckFounded(env, members, inGroup)
	typedecl.CheckRegular(env, members, inGroup)
	for _, m := range members {
		typedecl.CheckReexport(env, m)
		if !m.Decl.MayBeVacuous && env.MayAbbreviateItself(m.Path, inGroup) {
			panic(source.Errorf(m.Span, "The type abbreviation %s may be cyclic: a constraint can take it back out of the argument that guards it.", m.Path))
		}
	}
}

// checkRecursiveTypes checks again the recursive modules inside mt, which a
// substitution may have made cyclic.
func (c *Checker) checkRecursiveTypes(env *types.Env, span source.Span, mt types.ModuleType) {
	if !modtype.HasRecursiveModules(mt) {
		return
	}
	var group []types.Item
	modtype.EachItem(env, mt, func(env *types.Env, item types.Item) {
		module, ok := item.Decl.(*types.Module)
		if !ok || item.Rec == types.NotRec {
			return
		}
		if item.Rec == types.RecFirst {
			group = nil
		}
		item.Decl = &types.Module{Type: module.Type, Span: span}
		group = append(group, item)
		checkRecursiveGroup(env, group)
	})
}

// recursiveModules checks "module rec ... and ...".
func (c *Checker) recursiveModules(env *types.Env, item *syntax.ItemRecModules) (*typed.RecModules, []types.Item) {
	specs, bodies := make([]*syntax.SigModule, len(item.Modules)), make([]syntax.ModuleExpr, len(item.Modules))
	for i, m := range item.Modules {
		annotated, ok := m.Module.(*syntax.ModuleConstraint)
		if !ok {
			c.fail(m.Module.Pos(), "A recursive module needs an explicit module type.")
		}
		specs[i], bodies[i] = &syntax.SigModule{Node: m.Node, Name: m.Name, Type: annotated.Type}, annotated.Module
	}
	items := c.recursiveSpecs(env, specs)
	inner := amongRecursive(env, items)
	actual := make([]*typed.ModuleExpr, len(items))
	for i, body := range bodies {
		restore := c.withAttrs(specs[i].Attrs)
		actual[i] = c.recursiveBody(inner, body, items[i].Ident.Path())
		restore()
		c.generalizeFor(actual[i], items[i].Decl.(*types.Module).Type)
		if outer := c.anchors[item]; outer != nil {
			actual[i].Type = modtype.Identify(inner, actual[i].Type, outer.Dot(items[i].Ident.Name))
		}
	}
	group := &typed.RecModules{}
	for i, coercion := range c.includeRecursive(inner, items, actual) {
		declared := items[i].Decl.(*types.Module).Type
		module := &typed.ModuleExpr{Desc: &typed.Constrained{Module: actual[i], Coercion: coercion}, Span: actual[i].Span, Type: declared, Env: inner}
		m := &typed.RecModule{ModuleBinding: typed.ModuleBinding{Module: module, Span: specs[i].Span}}
		if specs[i].Name.Text != "_" {
			m.Ident, m.Shape = items[i].Ident, modtype.ShapeOf(inner, declared)
		}
		group.Modules = append(group.Modules, m)
	}
	return group, namedOnly(items)
}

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

// includeRecursive checks the bodies against their declared types. Those speak
// of the modules themselves, so the bodies' types are unrolled: each round binds
// new names to the actual types, which refer to the names of the round before.
func (c *Checker) includeRecursive(env *types.Env, items []types.Item, actual []*typed.ModuleExpr) []typed.Coercion {
	rename := c.ctx.NewSubst()
	unrolled := func(i int) types.ModuleType {
		return modtype.Strengthen(env, rename.ModuleType(actual[i].Type), rename.Path(types.Modules, items[i].Ident.Path()), false)
	}
	for round := range min(len(items), maxUnrolling) {
		next, inner := c.ctx.NewSubst(), env
		for i, item := range items {
			mt, id := actual[i].Type, c.ctx.NewScopedIdent(item.Ident.Name, item.Ident.Span, item.Ident.Scope)
			if round > 0 {
				mt = unrolled(i)
			}
			inner = inner.Add(id, &types.Module{Type: mt, Parameter: true})
			next.Add(item.Ident.Path(), id.Path())
		}
		env, rename = inner, next
	}
	coercions := make([]typed.Coercion, len(items))
	for i, item := range items {
		coercions[i] = c.include(env, actual[i].Span, unrolled(i), rename.ModuleType(item.Decl.(*types.Module).Type), "Signature mismatch.")
	}
	return coercions
}

// maxUnrolling bounds the chain of modules through which an equation between a
// hidden type and its definition is followed, to keep the cost linear.
const maxUnrolling = 16
