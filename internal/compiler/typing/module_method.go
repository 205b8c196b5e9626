package typing

import (
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks the methods of modules in .oml, their signatures, and new M.

// moduleMethod is the rule Method.
func (c *Checker) moduleMethod(b *components, item *syntax.ItemMethod) {
	k, name := b.class, item.Name.Text
	if k == nil {
		c.fail(item.Span, "The method %s must be inside a structure: a file has no methods.", name)
	}
	body := k.top().body
	c.extendSelf(b, item.Span, func(self *types.Type) {
		t, m := b.env.FilterMethod(self, name)
		if m != nil {
			c.fail(item.Name.Span, "The type of self is %s, which cannot get the method %s.", showType(b.env, self), name)
		}
		c.makeMonomorphic(t)
		env, value := b.env, &types.Value{Type: self, Member: &receiver{k, body.Self}, Span: item.Self.Span}
		for _, key := range []string{k.receiverKey, innermostSelf, item.Self.Text} {
			env = env.Add(c.ctx.NewIdent(key, item.Self.Span), value)
		}
		body.Members = append(body.Members, &typed.MethodDef{Name: name, Body: c.checkPoly(env, item.Body, t), Span: item.Span})
	})
	k.defined[name] = true
	b.add(item.Span, defined, c.methodItem(item.Name))
}

func (c *Checker) methodItem(name syntax.Name) types.Item {
	unit := types.NewGeneric(&types.Constr{Path: c.ctx.BuiltinPath(types.Unit)})
	return types.Item{Ident: c.ctx.NewIdent(types.MethodName(name.Text), name.Span), Decl: &types.Value{Type: unit, Method: true, Span: name.Span}}
}

// receiverNamed returns the receiver that a name stands for, with its type, or nils.
func receiverNamed(env *types.Env, name string) (*receiver, *types.Type) {
	if _, decl := env.Lookup(types.Values, name); decl != nil {
		if r, ok := decl.(*types.Value).Member.(*receiver); ok {
			return r, decl.(*types.Value).Type
		}
	}
	return nil, nil
}

// isReplaceable reports whether a clone may hold another value in s. If not,
// methods read the module's own.
func (s *valueSlot) isReplaceable() bool {
	return s.value.Primitive == nil && !slices.ContainsFunc(types.FreeVariables(s.value.Type), (*types.Type).IsGeneric)
}

// moduleMember returns the meaning of self or of a value of a module with
// methods, or nil if value is neither.
func moduleMember(env *types.Env, path *types.Path, value *types.Value) typed.ExprDesc {
	switch m := value.Member.(type) {
	case *receiver:
		return &typed.Var{Path: m.self.Path(), Decl: value}
	case *valueSlot:
		if r, _ := receiverNamed(env, m.class.receiverKey); r != nil && r.class == m.class && m.isReplaceable() {
			m.unread = nil
			return &typed.GetVariable{Self: r.self, Name: path.Last()}
		}
		return &typed.Var{Path: path, Decl: m.value}
	}
	return nil
}

// moduleOverride checks {< >} in a method of a module.
func (c *Checker) moduleOverride(env *types.Env, e *syntax.ExprOverride, r *receiver) *typed.Override {
	result, given := &typed.Override{Self: r.self}, map[string]bool{}
	for _, field := range e.Fields {
		name := field.Name.Text
		s := r.class.slots[name]
		switch {
		case s == nil:
			panic(source.Errorf(field.Name.Span, "Unbound instance variable %s.", name).Suggest(name, slices.Collect(maps.Keys(r.class.slots))))
		case !s.isReplaceable():
			c.fail(field.Name.Span, "The value %s cannot be replaced in a copy: it is polymorphic or external, with type %s.", name, showType(env, s.value.Type))
		case given[name]:
			c.fail(field.Name.Span, "The instance variable %s is overridden several times.", name)
		}
		given[name], s.unread = true, nil
		result.Fields = append(result.Fields, typed.NamedExpr{Name: name, Value: c.check(env, field.Value, env.Instance(s.value.Type))})
	}
	return result
}

// selfSpec adds the type of self to a signature whose items are in b. It may be
// nil, if the signature includes one or has no methods.
func (c *Checker) selfSpec(b *components, written syntax.Type) {
	if written != nil {
		c.declareSelf(b, written)
	}
	self := types.SelfOf(b.items)
	for _, item := range b.items {
		if method, ok := types.MethodOf(item); ok {
			c.checkMethodInSelf(b.env, self, method, item.Ident.Span)
		}
	}
	if self != nil {
		// With no method to inherit or to call, the module needs no class at run time.
		value := *self.Decl.(*types.Value)
		value.Method = len(definedMethods(b.items)) == 0
		self.Decl = &value
	}
}

// declareSelf adds the written type of self to b. A variable says nothing of the
// methods, just like a signature without the type of self, so it adds nothing.
func (c *Checker) declareSelf(b *components, written syntax.Type) {
	c.resetTypeVars()
	self := &types.Value{Type: c.typeScheme(b.env, written), Span: written.Pos()}
	switch b.env.Expand(self.Type).Desc().(type) {
	case *types.Var:
	case *types.Object:
		b.add(self.Span, defined, types.Item{Ident: c.ctx.NewIdent(types.SelfName, self.Span), Decl: self})
	default:
		c.fail(self.Span, "The type of self must be an object type, but it is %s.", showType(b.env, self.Type))
	}
}

func (c *Checker) checkMethodInSelf(env *types.Env, self *types.Item, method string, span source.Span) {
	if self == nil {
		c.fail(span, "The method %s needs a signature that gives the type of self, as in sig (< %s : ...; .. >).", method, method)
	}
	if _, found := types.FindMethod(env.Expand(self.Decl.(*types.Value).Type), method); !found {
		c.fail(span, "The method %s is not in the type of self.", method)
	}
}

// newModule is the rule New.
func (c *Checker) newModule(env *types.Env, e *syntax.ExprNewModule) (typed.ExprDesc, *types.Type) {
	if named, ok := e.Module.(*syntax.ModulePath); ok {
		path, _ := c.lookupModule(env, named.Name)
		instance := c.moduleInstance(env, e.Span, path, "The module "+named.Name.String())
		return instance.Desc, instance.Type
	}
	t := c.ctx.NewVar()
	c.ctx.Enter()
	binding, inner := c.localModule(env, syntax.Name{Text: "(module)", Span: e.Span}, e.Module)
	instance := c.moduleInstance(inner, e.Span, binding.Ident.Path(), "This module")
	if m := inner.Unify(instance.Type, t); m != nil {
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
	if end := types.RowEnd(env.Expand(self.Type)); types.PrivateRowEnd(t) != nil || end.IsVar() && !end.IsGeneric() {
		c.fail(span, "%s has no instances: the type of self, %s, may have more methods.", subject, showType(env, t))
	}
	if len(definedMethods(sig.Items)) == 0 {
		return c.emptyObject(env, span)
	}
	c.ctx.CloseObject(t)
	id := c.ctx.NewIdent(types.SelfName, span)
	class := &typed.Expr{Desc: &typed.Var{Path: path.Dot(types.SelfName), Decl: self}, Span: span, Type: t, Env: env}
	named := &typed.ClassExpr{Desc: &typed.ClassVar{Path: id.Path()}, Span: span, Type: &types.ClassSig{Self: t}, Env: env}
	object := &typed.Expr{Desc: &typed.New{Class: named}, Span: span, Type: t, Env: env}
	return &typed.Expr{Desc: &typed.Let{Bindings: []*typed.Binding{plainBinding(id, class)}, Body: object}, Span: span, Type: t, Env: env}
}

// emptyObject is the instance of a module without methods.
func (c *Checker) emptyObject(env *types.Env, span source.Span) *typed.Expr {
	t := c.ctx.NewObject(nil, nil)
	body := &typed.ClassBody{Self: c.ctx.NewIdent("self", span), SelfType: t, Span: span}
	return &typed.Expr{Desc: &typed.Object{Body: body}, Span: span, Type: t, Env: env}
}
