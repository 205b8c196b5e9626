package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks recursive modules, after Leroy, "A Proposal for Recursive
// Modules in Objective Caml":
//  1. The signatures are outlined (module_outline.go), and translated among the
//     outlines. They are translated again among those first results, which know
//     the constraints on the types' parameters.
//  2. Each body is checked with all the modules at their declared types. In the
//     body of M, a type t that it defines is known to be M.t (module_anchor.go).
//  3. Each body's type is included in its declared one, by includeRecursive.

// recursiveSpecs translates the types of a recursive group.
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
	translateAndCheck := func() {
		pass(c.moduleType)
		checkRecursiveGroup(amongRecursive(env, items), items)
	}
	// Only the second translation warns, so that nothing is said twice.
	warnings := c.warnings
	c.warnings = source.WarningSet{}
	translateAndCheck()
	c.warnings = warnings
	translateAndCheck()
	return items
}

// amongRecursive binds a group's modules as they see each other. Like a functor's
// parameter, none may be the target of an alias.
func amongRecursive(env *types.Env, items []types.Item) *types.Env {
	for _, item := range items {
		d := *item.Decl.(*types.Module)
		d.Parameter = true
		env = env.Add(item.Ident, &d)
	}
	return env
}

// namedOnly leaves out the modules named "_".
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
	specs := make([]*syntax.SigModule, len(item.Modules))
	bodies := make([]syntax.ModuleExpr, len(item.Modules))
	for i, m := range item.Modules {
		annotated, ok := m.Module.(*syntax.ModuleConstraint)
		if !ok {
			c.fail(m.Module.Pos(), "A recursive module needs an explicit module type.")
		}
		specs[i] = &syntax.SigModule{Node: m.Node, Name: m.Name, Type: annotated.Type}
		bodies[i] = annotated.Module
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
			// The group is inside another recursive module, which exports these types.
			actual[i].Type = modtype.Identify(inner, actual[i].Type, outer.Dot(items[i].Ident.Name))
		}
	}
	group := &typed.RecModules{}
	for i, coercion := range c.includeRecursive(inner, items, actual) {
		declared := items[i].Decl.(*types.Module).Type
		coerced := &typed.Constrained{Module: actual[i], Coercion: coercion}
		module := &typed.ModuleExpr{Desc: coerced, Span: actual[i].Span, Type: declared, Env: inner}
		m := &typed.RecModule{ModuleBinding: typed.ModuleBinding{Module: module, Span: specs[i].Span}}
		if specs[i].Name.Text != "_" {
			m.Ident = items[i].Ident
			m.Shape = modtype.ShapeOf(inner, declared)
		}
		group.Modules = append(group.Modules, m)
	}
	return group, namedOnly(items)
}

// includeRecursive checks the bodies against their declared types.
//
// The declared types name the modules themselves. If M is declared with an
// abstract t and N with "val x : M.t", the check must find what the body of M
// makes of t. So the bodies' types are unrolled. Each round binds a new name for
// each module to the type of its body, in which the modules stand for the names
// of the round before. The inclusion is then checked among the last names. Each
// round lets an equation pass through one more module.
func (c *Checker) includeRecursive(env *types.Env, items []types.Item, actual []*typed.ModuleExpr) []typed.Coercion {
	rename := c.ctx.NewSubst() // from the modules to their latest names
	unrolled := func(i int) types.ModuleType {
		latest := rename.Path(types.Modules, items[i].Ident.Path())
		return modtype.Strengthen(env, rename.ModuleType(actual[i].Type), latest, false)
	}
	for round := range min(len(items), maxUnrolling) {
		nextEnv := env
		nextRename := c.ctx.NewSubst()
		for i, item := range items {
			id := c.ctx.NewScopedIdent(item.Ident.Name, item.Ident.Span, item.Ident.Scope)
			mt := actual[i].Type
			if round > 0 {
				mt = unrolled(i)
			}
			nextEnv = nextEnv.Add(id, &types.Module{Type: mt, Parameter: true})
			nextRename.Add(item.Ident.Path(), id.Path())
		}
		env, rename = nextEnv, nextRename
	}
	coercions := make([]typed.Coercion, len(items))
	for i, item := range items {
		have := unrolled(i)
		want := rename.ModuleType(item.Decl.(*types.Module).Type)
		coercions[i] = c.include(env, actual[i].Span, have, want, "Signature mismatch.")
	}
	return coercions
}

// maxUnrolling bounds the chain of modules through which an equation between a
// hidden type and its definition is followed, to keep the cost linear.
const maxUnrolling = 16
