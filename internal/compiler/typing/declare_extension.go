package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks exceptions and the other constructors of open types.

// typeExtension checks "type t += ...". Only a signature may extend a private type.
func (c *Checker) typeExtension(env *types.Env, item *syntax.ItemTypeExtension, inStructure bool) []*typed.Extension {
	path, decl := c.lookupType(env, item.Name)
	isNew := func(k *syntax.ConstructorDecl) bool { return k.Rebind == nil }
	createsConstructor := inStructure && slices.ContainsFunc(item.Constructors, isNew)
	switch {
	case decl.Kind != types.OpenType:
		c.fail(item.Span, "The type %s is not extensible.", item.Name)
	case decl.Private && createsConstructor:
		c.fail(item.Span, "The type %s is private, so it cannot be extended.", item.Name)
	case len(item.Params) != len(decl.Params):
		c.fail(item.Span, "The type %s has %d parameter(s), but this extension has %d.", item.Name, len(decl.Params), len(item.Params))
	}
	for i, param := range item.Params {
		declared := decl.VarianceOf(i)
		wronglyCovariant := param.Covariant && declared.Has(types.MayBeNegative)
		wronglyContravariant := param.Contravariant && declared.Has(types.MayBePositive)
		if wronglyCovariant || wronglyContravariant {
			c.fail(item.Span, "The variance of parameter %d differs from that in the definition of %s.", i+1, item.Name)
		}
	}
	var extensions []*typed.Extension
	for _, k := range item.Constructors {
		e := c.extension(env, k, path, item.Params, item.Private)
		typedecl.CheckExtensionVariance(env, decl, e.Decl)
		extensions = append(extensions, e)
	}
	return extensions
}

// exception checks "exception C".
func (c *Checker) exception(env *types.Env, k *syntax.ConstructorDecl) *typed.Extension {
	return c.extension(env, k, c.ctx.BuiltinPath(types.Exn), nil, false)
}

// localException checks "let exception C".
func (c *Checker) localException(env *types.Env, k *syntax.ConstructorDecl) (*typed.Extension, *types.Env) {
	e := c.exception(env, k)
	return e, env.Add(e.Ident, e.Decl)
}

// extension checks one new constructor of the open type at path.
func (c *Checker) extension(env *types.Env, k *syntax.ConstructorDecl, path *types.Path, params []syntax.TypeParam, private bool) *typed.Extension {
	defer c.saveTypeVars()()
	defer c.definingType()()
	c.ctx.Enter()
	c.typeVars = typeVars{level: c.ctx.Level}
	d := &types.Extension{TypePath: path, TypeParams: c.typeParams(params), Private: private}
	// The parameters take on the constraints of the open type's.
	for i, param := range c.ctx.Instances(env.FindType(path).Params...) {
		c.ctx.Link(d.TypeParams[i], param)
	}
	e := &typed.Extension{Ident: c.ctx.NewIdent(k.Name.Text, k.Name.Span), Decl: d, Span: k.Span, Env: env}
	if k.Rebind != nil {
		e.Rebind = c.rebind(env, k, d)
	} else {
		d.ConstructorDecl = *c.constructorDecl(env, k)
	}
	c.ctx.Leave()
	asType := &types.TypeDecl{Params: d.TypeParams, Constructors: []*types.ConstructorDecl{&d.ConstructorDecl}}
	types.EachInDecl(asType, c.ctx.Generalize)
	typedecl.CheckResult(env, path, &d.ConstructorDecl)
	typedecl.CheckClosed(env, k.Span, asType)
	return e
}

// rebind completes d as another name for the constructor k.Rebind, and returns its path.
func (c *Checker) rebind(env *types.Env, k *syntax.ConstructorDecl, d *types.Extension) *types.Path {
	path := c.lookupExtension(env, k.Rebind).Path
	original := env.Find(types.Constructors, path).(*types.Extension)
	instance := c.ctx.Instantiator(false)
	d.ConstructorDecl = *original.Map(instance)
	d.Name, d.Span = k.Name.Text, k.Span
	var params []*types.Type
	for _, param := range original.TypeParams {
		params = append(params, instance(param))
	}
	if !c.unifyExtended(env, original.TypePath, params, d) {
		c.fail(k.Rebind.Span, "The constructor %s extends the type %s, which is not the type %s.", k.Rebind, original.TypePath, d.TypePath)
	}
	if original.Private && !d.Private {
		c.fail(k.Rebind.Span, "The constructor %s is private.", k.Rebind)
	}
	if d.Result != nil {
		d.Result = c.ctx.NewConstr(d.TypePath, d.Result.Desc().(*types.Constr).Args...)
	}
	return path
}

// unifyExtended identifies params with the parameters of d. It reports whether
// the type at path is the one that d extends, parameter for parameter.
func (c *Checker) unifyExtended(env *types.Env, path *types.Path, params []*types.Type, d *types.Extension) bool {
	if len(params) != len(d.TypeParams) {
		return false
	}
	found := c.ctx.NewConstr(path, params...)
	wanted := c.ctx.NewConstr(d.TypePath, d.TypeParams...)
	if env.Equal(append(slices.Clip(params), found), append(slices.Clip(d.TypeParams), wanted), true) != nil {
		return false
	}
	return env.Unify(found, wanted) == nil
}

func (c *Checker) lookupExtension(env *types.Env, name *syntax.LongName) *types.Constructor {
	var candidates []*types.Constructor
	if name.IsSimple() {
		candidates = env.LookupConstructors(name.Name)
	} else {
		candidates = env.LookupConstructorsIn(c.lookupQualifier(env, types.Constructors, name), name.Name)
	}
	if len(candidates) == 0 {
		panic(c.unbound(env, types.Constructors, name))
	}
	if k := candidates[0]; k.Kind != types.ExtensionConstructor {
		c.fail(name.Span, "The constructor %s belongs to the type %s, which is not extensible.", name, k.TypePath())
	}
	return candidates[0]
}

// extensionItems returns the components that a type extension declares.
func extensionItems(extensions []*typed.Extension) []types.Item {
	items := make([]types.Item, len(extensions))
	for i, e := range extensions {
		items[i] = types.Item{Ident: e.Ident, Decl: e.Decl, Rec: recursionAt(i)}
	}
	return items
}
