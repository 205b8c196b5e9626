package typing

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks "new M" in .oml, which makes an object of a module.

// newModule is the rule New.
func (c *Checker) newModule(env *types.Env, e *syntax.ExprNewModule) (typed.ExprDesc, *types.Type) {
	if named, ok := e.Module.(*syntax.ModulePath); ok {
		path, _ := c.lookupModule(env, named.Name)
		instance := c.moduleInstance(env, e.Span, path, "The module "+named.Name.String())
		return instance.Desc, instance.Type
	}
	// This variable is older than the module, so it cannot name the module's types.
	t := c.ctx.NewVar()
	c.ctx.Enter()
	binding, inner := c.localModule(env, syntax.Name{Text: "(module)", Span: e.Span}, e.Module)
	instance := c.moduleInstance(inner, e.Span, binding.Ident.Path(), "This module")
	m := inner.Unify(instance.Type, t)
	if m != nil {
		panic(source.Errorf(e.Span, "The type of this object, %s, names a type that is local to its module.", showType(inner, instance.Type)).
			WithHint("Bind the module to a name first."))
	}
	c.ctx.Leave()
	return &typed.LetModule{Binding: binding, Body: instance}, t
}

// moduleInstance makes an object of the module at path, whose methods must all be defined.
func (c *Checker) moduleInstance(env *types.Env, span source.Span, path *types.Path, subject string) *typed.Expr {
	mt := env.Resolve(env.FindModule(path).Type)
	sig, ok := mt.(*types.Signature)
	if !ok {
		c.fail(span, "%s has no instances: it is %s.", subject, modtype.Describe(env, mt))
	}
	self := env.FindValue(path.Dot(types.SelfName))
	if self == nil {
		return c.emptyObject(env, span)
	}
	t := env.Expand(env.Instance(self.Type))
	if missing := shownOf(t, definedMethods(sig.Items), nil).Virtual; len(missing) > 0 {
		c.fail(span, "%s has no instances: these methods are undefined: %s.", subject, strings.Join(missing, ", "))
	}
	end := types.RowEnd(env.Expand(self.Type))
	endIsWeak := end.IsVar() && !end.IsGeneric()
	if endIsWeak || types.PrivateRowEnd(t) != nil {
		c.fail(span, "%s has no instances: the type of self, %s, may have more methods.", subject, showType(env, t))
	}
	if len(definedMethods(sig.Items)) == 0 {
		return c.emptyObject(env, span)
	}
	c.ctx.CloseObject(t)
	// The class is a field of the module: let id = M.(self) in new id.
	id := c.ctx.NewIdent(types.SelfName, span)
	class := &typed.Expr{Desc: &typed.Var{Path: path.Dot(types.SelfName), Decl: self}, Span: span, Type: t, Env: env}
	named := &typed.ClassExpr{Desc: &typed.ClassVar{Path: id.Path()}, Span: span, Type: &types.ClassSig{Self: t}, Env: env}
	object := &typed.Expr{Desc: &typed.New{Class: named}, Span: span, Type: t, Env: env}
	let := &typed.Let{Bindings: []*typed.Binding{plainBinding(id, class)}, Body: object}
	return &typed.Expr{Desc: let, Span: span, Type: t, Env: env}
}

// emptyObject is the instance of a module without methods.
func (c *Checker) emptyObject(env *types.Env, span source.Span) *typed.Expr {
	t := c.ctx.NewObject(nil, nil)
	body := &typed.ClassBody{Self: c.ctx.NewIdent("self", span), SelfType: t, Span: span}
	return &typed.Expr{Desc: &typed.Object{Body: body}, Span: span, Type: t, Env: env}
}
