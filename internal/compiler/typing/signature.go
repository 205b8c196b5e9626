package typing

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file translates module types and the items of signatures.

// libraryUnitPrefix starts the names of the library's units. Stdlib has an alias
// of each, and a program must pay only for those that it uses.
const libraryUnitPrefix = "Stdlib__"

// moduleType translates a module type.
func (c *Checker) moduleType(env *types.Env, written syntax.ModuleType) types.ModuleType {
	c.ctx.Budget.Spend(nodeSteps)
	defer setting(&c.inSignature, true)()
	defer c.withAttrs(written.Base().Attrs)()
	switch mt := written.(type) {
	case *syntax.ModuleTypePath:
		path, _ := c.lookup(env, types.ModuleTypes, mt.Name)
		return &types.NamedModuleType{Path: path}
	case *syntax.ModuleTypeAlias:
		target := c.aliasTarget(env, mt.Name)
		if c.ctx.Edition == source.OCaml53 && env.IsParameter(target) {
			c.fail(mt.Span, "%s comes from the parameter of a functor, so it cannot have an alias.", mt.Name)
		}
		return &types.Alias{Path: target}
	case *syntax.ModuleTypeSig:
		return c.signature(env, mt.Items, mt.Self)
	case *syntax.ModuleTypeForall:
		return c.quantifiedType(env, mt)
	case *syntax.ModuleTypeFunctor:
		f, inner := c.functorParam(env, mt.Param, c.parameterType)
		f.Result = c.moduleType(inner, mt.Result)
		return f
	case *syntax.ModuleTypeWith:
		return c.constrainedSignature(env, mt)
	case *syntax.ModuleTypeOf:
		return c.typeOfModule(env, mt)
	}
	panic(c.unsupported(written.(*syntax.Extension)))
}

// aliasTarget resolves the N of "module M = N" in a signature.
func (c *Checker) aliasTarget(env *types.Env, name *syntax.LongName) *types.Path {
	if c.isLateUnit(env, name) {
		return c.ctx.UnitIdent(name.Name).Path()
	}
	path, _ := c.lookupModule(env, name)
	return path
}

// isLateUnit reports whether name is a unit that an alias must not load. Such are the units
// of a wrapped library, which themselves open the unit that holds the aliases.
func (c *Checker) isLateUnit(env *types.Env, name *syntax.LongName) bool {
	switch {
	case !name.IsSimple():
		return false
	case strings.HasPrefix(name.Name, libraryUnitPrefix):
		return true
	case c.options.AliasUnit == nil, !strings.Contains(name.Name, "__"):
		return false
	}
	return !env.BindsModule(name.Name) && c.options.AliasUnit(name.Name)
}

// functorParam returns a functor type without its result, and the scope of that result.
func (c *Checker) functorParam(env *types.Env, param syntax.FunctorParam, translate func(*types.Env, syntax.ModuleType) types.ModuleType) (*types.Functor, *types.Env) {
	f := &types.Functor{}
	if param.Type == nil {
		return f, env
	}
	f.ParamType = translate(env, param.Type)
	if param.Name.Text != "_" && param.Name.Text != "" {
		f.Param = c.ctx.NewScopedIdent(param.Name.Text, param.Name.Span, c.newScope())
	}
	return f, modtype.EnterFunctor(env, f)
}

// parameterType translates the type of a functor's parameter.
func (c *Checker) parameterType(env *types.Env, written syntax.ModuleType) types.ModuleType {
	return modtype.ParameterType(env, c.moduleType(env, written))
}

// typeOfModule translates "module type of M". Only an alias is strengthened.
func (c *Checker) typeOfModule(env *types.Env, written *syntax.ModuleTypeOf) types.ModuleType {
	var mt types.ModuleType
	if name, ok := written.Module.(*syntax.ModulePath); ok {
		_, decl := c.lookupModule(env, name.Name)
		mt = decl.Type
	} else {
		defer setting(&c.inSignature, false)()
		defer setting(&c.inFunctor, false)()
		defer c.saveTypeVars()()
		mt = c.moduleExpr(env, written.Module, strengthened).Type
	}
	removeAliases := written.Module.Base().Attr("remove_aliases") != nil
	mt = modtype.OwnType(env, mt, removeAliases)
	if weak := weakComponent(env, mt); weak != nil {
		c.fail(written.Module.Pos(), "The type of this module cannot be named: that of %s has variables that cannot be generalized.",
			weak.Ident.Name)
	}
	return modtype.Seal(mt)
}

// moduleTypeDecl checks "module type S = ...", or an abstract "module type S".
func (c *Checker) moduleTypeDecl(env *types.Env, item *syntax.ItemModuleType) types.Item {
	defer c.definingType()()
	decl := &types.ModuleTypeDecl{Span: item.Span}
	if item.Type != nil {
		decl.Type = c.moduleType(env, item.Type)
	}
	return types.Item{Ident: c.ctx.NewScopedIdent(item.Name.Text, item.Name.Span, c.newScope()), Decl: decl}
}

// signatureOf expands a module type that must be a signature.
func (c *Checker) signatureOf(env *types.Env, written syntax.Any, mt types.ModuleType) *types.Signature {
	sig, ok := modtype.Expand(env, mt).(*types.Signature)
	if !ok {
		c.fail(written.Pos(), "This module type is not a signature: it describes %s.", modtype.Describe(env, mt))
	}
	return sig
}

// signature translates the items of a signature; self is the type of self that
// .oml may write, or nil. A definition with := is in scope like any component
// until the end of the signature, and is then replaced.
func (c *Checker) signature(env *types.Env, items []syntax.SignatureItem, self syntax.Type) *types.Signature {
	warnings := c.warnings
	b := newComponents(env)
	local := &replacements{}
	for _, item := range items {
		c.signatureItem(b, local, item)
	}
	c.warnings = warnings
	c.selfSpec(b, self)
	if len(local.list) == 0 {
		exported, _ := b.signatures()
		return exported
	}
	return local.finishSignature(b)
}

// signatureItem adds the components of item to b, or its replacements to local.
func (c *Checker) signatureItem(b *components, local *replacements, item syntax.SignatureItem) {
	defer c.withAttrs(item.Base().Attrs)()
	env, span := b.env, item.Pos()
	c.resetTypeVars()
	switch item := item.(type) {
	case *syntax.ItemTypeExtension:
		b.add(span, defined, extensionItems(c.typeExtension(env, item, false))...)
	case *syntax.ItemException:
		e := c.exception(env, item.Constructor)
		b.add(span, defined, types.Item{Ident: e.Ident, Decl: e.Decl})
	case *syntax.SigModule:
		b.add(span, defined, c.moduleSpec(item, c.moduleType(env, item.Type))...)
	case *syntax.SigRecModules:
		b.add(span, defined, namedOnly(c.recursiveSpecs(env, item.Modules))...)
	case *syntax.ItemOpen:
		b.env = c.openPath(env, item.Module.(*syntax.ModulePath).Name)
	case *syntax.SigInclude:
		sig := c.signatureOf(env, item.Type, c.moduleType(env, item.Type))
		if len(sig.Vars) > 0 {
			c.fail(span, "A polymorphic signature cannot be included in another.")
		}
		b.add(span, included, c.ctx.NewSubst().Items(sig.Items)...)
	case *syntax.SigMethod:
		b.add(span, defined, c.methodItem(item.Name))
	case *syntax.SigClass:
		_, items := c.classDescriptions(env, item.Decls)
		b.add(span, defined, items...)
	default:
		if isSubstitution(item) {
			b.env = env.AddItems(c.localSubstitution(env, local, item))
		} else {
			c.commonItem(b, item)
		}
	}
}

// moduleSpec returns the component "module M : mt", or none for "module _".
func (c *Checker) moduleSpec(item *syntax.SigModule, mt types.ModuleType) []types.Item {
	if item.Name.Text == "_" {
		return nil
	}
	_, isAlias := mt.(*types.Alias)
	decl := &types.Module{Type: mt, Absent: isAlias, Span: item.Span}
	return []types.Item{{Ident: c.ctx.NewIdent(item.Name.Text, item.Name.Span), Decl: decl}}
}

// isSubstitution reports whether item is written with :=.
func isSubstitution(item syntax.SignatureItem) bool {
	switch item := item.(type) {
	case *syntax.ItemType:
		return item.Substitute
	case *syntax.ItemModuleType:
		return item.Substitute
	case *syntax.SigModuleSubst:
		return true
	}
	return false
}

// localSubstitution adds to local an item that is written with :=, and returns
// what the item brings into scope.
func (c *Checker) localSubstitution(env *types.Env, local *replacements, item syntax.SignatureItem) []types.Item {
	switch item := item.(type) {
	case *syntax.ItemModuleType:
		moduleType := c.moduleTypeDecl(env, item)
		local.add(item.Span, moduleType.Ident.Path(), moduleType.Decl)
		return []types.Item{moduleType}
	case *syntax.SigModuleSubst:
		target, decl := c.lookupModule(env, item.Target)
		id := c.ctx.NewIdent(item.Name.Text, item.Name.Span)
		local.add(item.Span, id.Path(), &types.Module{Type: &types.Alias{Path: target}})
		return []types.Item{{Ident: id, Decl: modtype.StrengthenModule(env, decl, target, !env.IsParameter(target))}}
	}
	return c.typeSubstitutions(env, local, item.(*syntax.ItemType))
}

func (c *Checker) typeSubstitutions(env *types.Env, local *replacements, item *syntax.ItemType) []types.Item {
	for _, d := range item.Decls {
		if d.Kind != syntax.AbstractKind || d.Manifest == nil || d.Private {
			c.fail(d.Span, "Only a type expression may follow :=.")
		}
	}
	group := *item
	group.NonRec = true
	items := c.typeDecls(env, &group)
	for _, t := range items {
		c.checkSubstitutable(t.Decl.(*types.TypeDecl))
		local.add(item.Span, t.Ident.Path(), t.Decl)
	}
	return items
}

// checkSubstitutable refuses a definition whose constraints would be lost if its
// manifest took the place of each use.
func (c *Checker) checkSubstitutable(d *types.TypeDecl) {
	if typedecl.IsConstrained(d.Params) && renamedType(d) == nil {
		c.fail(d.Span, "A type with constrained parameters cannot be substituted.")
	}
}
