package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks structures, item by item.

// moduleState is the part of the checker that concerns declarations and modules.
type moduleState struct {
	typeVars typeVars
	// inSignature is set while the identifiers being made are only components
	// of a module type.
	inSignature bool
	// inFunctor is set in the body of an applicative functor, where no module
	// may make fresh types.
	inFunctor bool
	// itemSpan is the innermost item of a structure being checked.
	itemSpan source.Span
	// structureDepth counts the structures around the item being checked.
	structureDepth int
	// undefinedModules are the recursive modules whose types are being outlined.
	undefinedModules map[*types.Path]bool
	// anchors maps the definitions in a recursive module's body to its path.
	anchors map[syntax.Any]*types.Path

	// moduleName is that of the innermost binding, which names its class in .oml.
	moduleName string
	// scopedVars are the type variables that enclosing modules of .oml bind.
	scopedVars map[string]scopedVar
	// typeDefinitions counts the definitions around the type expression being read.
	typeDefinitions int
	// moduleLevels holds the level at which each module expression of .oml started.
	moduleLevels map[*typed.ModuleExpr]int
}

// setting gives a flag a value until restore is called.
func setting(flag *bool, value bool) (restore func()) {
	saved := *flag
	*flag = value
	return func() { *flag = saved }
}

// newScope returns the scope of a new type or module, which older weak variables
// may not come to mention. A signature has no weak variables, and needs no scope.
func (c *Checker) newScope() int {
	if c.inSignature {
		return 0
	}
	return c.ctx.NewScope()
}

// structure checks the items of a module, a file or a phrase. It also returns
// the exported signature, to which the structure's block must be coerced.
func (c *Checker) structure(env *types.Env, items []syntax.StructureItem) (*typed.Structure, *types.Signature) {
	b, s := c.structureItems(env, items)
	exported, stored := b.signatures()
	s.Signature = stored
	return s, exported
}

// structureItems checks items, and leaves it to the caller to make a signature.
func (c *Checker) structureItems(env *types.Env, items []syntax.StructureItem) (*components, *typed.Structure) {
	warnings := c.warnings
	outerItem := c.itemSpan
	c.structureDepth++
	defer setting(&c.inSignature, false)()
	s := &typed.Structure{}
	b := newComponents(env)
	b.class = c.classOfStructure(items)
	for _, item := range items {
		c.resetTypeVars()
		c.startItem(item.Pos())
		before := b.env
		firstNew := len(b.items)
		desc := c.structureItem(b, item)
		if desc != nil {
			s.Items = append(s.Items, &typed.Item{Desc: desc, Span: item.Pos(), Env: before})
		}
		if b.class != nil {
			c.joinClass(b, item.Pos(), b.items[firstNew:])
		}
	}
	s.Items = append(s.Items, c.classDefinitions(b)...)
	c.structureDepth--
	if c.structureDepth > 0 {
		c.startItem(outerItem)
	}
	s.Env = b.env
	c.warnings = warnings
	return b, s
}

// structureItem adds an item's components to b, and returns what it does at run time, or nil.
func (c *Checker) structureItem(b *components, item syntax.StructureItem) typed.ItemDesc {
	defer c.withAttrs(item.Base().Attrs)()
	env, span := b.env, item.Pos()
	switch item := item.(type) {
	case *syntax.ItemEval:
		return &typed.Eval{Expr: c.topExpr(env, item.Expr)}
	case *syntax.ItemLet:
		definitions, values, _ := c.letItem(env, item)
		b.add(span, defined, values...)
		return definitions
	case *syntax.ItemTypeExtension:
		extensions := c.typeExtension(env, item, true)
		b.add(span, defined, extensionItems(extensions)...)
		return &typed.Extensions{Constructors: extensions}
	case *syntax.ItemException:
		e := c.exception(env, item.Constructor)
		b.add(span, defined, types.Item{Ident: e.Ident, Decl: e.Decl})
		return &typed.Extensions{Constructors: []*typed.Extension{e}}
	case *syntax.ItemModule:
		binding, decl := c.moduleBinding(env, span, item.Name, item.Module)
		if binding.Ident != nil {
			c.addAnchored(b, item, types.Item{Ident: binding.Ident, Decl: decl})
		}
		return binding
	case *syntax.ItemRecModules:
		group, modules := c.recursiveModules(env, item)
		b.add(span, defined, modules...)
		return group
	case *syntax.ItemClass:
		_, items, classes := c.classDecls(env, item.Decls)
		b.add(span, defined, items...)
		return &typed.Classes{Classes: classes}
	case *syntax.ItemOpen:
		return c.openItem(b, item)
	case *syntax.ItemInclude:
		module, items := c.includedModule(env, item.Module)
		include := &typed.Include{Module: module, Fields: fieldIdents(items)}
		if b.class == nil {
			items = without(items, types.IsClassPart)
		}
		b.add(span, included, items...)
		return include
	case *syntax.ItemMethod:
		c.moduleMethod(b, item)
		return nil
	}
	c.commonItem(b, item)
	return nil
}

// commonItem checks an item that means the same in a structure and a signature.
func (c *Checker) commonItem(b *components, item syntax.Any) {
	env, span := b.env, item.Pos()
	switch item := item.(type) {
	case *syntax.ItemValue:
		b.add(span, defined, c.valueDecl(env, item))
	case *syntax.ItemType:
		c.addAnchored(b, item, c.typeDecls(env, item)...)
	case *syntax.ItemModuleType:
		b.add(span, defined, c.moduleTypeDecl(env, item))
	case *syntax.ItemClassType:
		_, items := c.classTypeDecls(env, item.Decls)
		b.add(span, defined, items...)
	case *syntax.FloatingAttribute:
		c.applyAttr(item.Attribute)
	default:
		panic(c.unsupported(item.(*syntax.Extension)))
	}
}

// includedModule checks a module whose components come into scope, and gives
// them fresh identifiers.
func (c *Checker) includedModule(env *types.Env, written syntax.ModuleExpr) (*typed.ModuleExpr, []types.Item) {
	scope := c.newScope()
	module := c.moduleExpr(env, written, strengthened)
	sig, ok := modtype.Expand(env, module.Type).(*types.Signature)
	if !ok {
		c.fail(written.Pos(), "This module has no components: it is %s.", modtype.Describe(env, module.Type))
	}
	return module, modtype.Rescope(c.ctx, modtype.Instance(c.ctx, sig), scope).(*types.Signature).Items
}

// openItem checks "open M". Unless M is a name, the structure must also store
// M's components, although it does not export them.
func (c *Checker) openItem(b *components, item *syntax.ItemOpen) *typed.Open {
	if path, ok := item.Module.(*syntax.ModulePath); ok {
		b.env = c.openPath(b.env, path.Name)
		return &typed.Open{}
	}
	module, items := c.includedModule(b.env, item.Module)
	b.add(item.Span, opened, items...)
	return &typed.Open{Module: module, Fields: fieldIdents(items)}
}

// fieldIdents returns the identifiers of the items that take a field, in order.
func fieldIdents(items []types.Item) []*types.Ident {
	var idents []*types.Ident
	for _, item := range typed.FieldItems(items) {
		idents = append(idents, item.Ident)
	}
	return idents
}
