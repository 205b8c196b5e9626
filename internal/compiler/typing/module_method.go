package typing

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks the methods of modules in .oml, and the type of self in their
// signatures. The rules are named as in Vouillon's thesis, figure 6.10.

// moduleMethod is the rule Method.
func (c *Checker) moduleMethod(b *components, item *syntax.ItemMethod) {
	k := b.class
	name := item.Name.Text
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
		value := &types.Value{Type: self, Member: &receiver{class: k, self: body.Self}, Span: item.Self.Span}
		k.receivers = append(k.receivers, value)
		env := b.env
		for _, key := range []string{k.receiverKey, innermostSelf, item.Self.Text} {
			env = env.Add(c.ctx.NewIdent(key, item.Self.Span), value)
		}
		body.Members = append(body.Members, &typed.MethodDef{Name: name, Body: c.checkPoly(env, item.Body, t), Span: item.Span})
	})
	k.defined[name] = true
	b.add(item.Span, defined, c.methodItem(item.Name))
}

// methodItem returns the component that says that a method is defined.
func (c *Checker) methodItem(name syntax.Name) types.Item {
	unit := types.NewGeneric(&types.Constr{Path: c.ctx.BuiltinPath(types.Unit)})
	id := c.ctx.NewIdent(types.MethodName(name.Text), name.Span)
	return types.Item{Ident: id, Decl: &types.Value{Type: unit, Method: true, Span: name.Span}}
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
func (s *valueSlot) isReplaceable(ctx *types.Ctx) bool {
	s.wasReplaceable = s.wasReplaceable || !s.value.IsPolymorphicOrExternal(ctx)
	return s.wasReplaceable && !s.isGone
}

// pinValues pins the values of b that its methods have read from the module.
func pinValues(b *components) {
	for i, item := range b.items {
		value, isValue := item.Decl.(*types.Value)
		if isValue && b.class.readInPlace[value] {
			b.items[i] = types.WithPin(item)
		}
	}
}

// moduleMember returns the meaning of self or of a value of a module with
// methods, or nil if value is neither.
func moduleMember(env *types.Env, path *types.Path, value *types.Value) typed.ExprDesc {
	switch m := value.Member.(type) {
	case *receiver:
		return &typed.Var{Path: m.self.Path(), Decl: value}
	case *valueSlot:
		r, _ := receiverNamed(env, m.class.receiverKey)
		inOwnMethod := r != nil && r.class == m.class
		if inOwnMethod && m.isReplaceable(env.Ctx()) {
			m.unread = nil
			return &typed.GetVariable{Self: r.self, Name: path.Last()}
		}
		if inOwnMethod {
			m.class.readInPlace[m.value] = true
		}
		return &typed.Var{Path: path, Decl: m.value}
	}
	return nil
}

// moduleOverride checks {< >} in a method of a module.
func (c *Checker) moduleOverride(env *types.Env, e *syntax.ExprOverride, r *receiver) *typed.Override {
	result := &typed.Override{Self: r.self}
	given := map[string]bool{}
	for _, field := range e.Fields {
		name := field.Name.Text
		s := r.class.slots[name]
		if s == nil {
			panic(source.Errorf(field.Name.Span, "Unbound instance variable %s.", name).Suggest(name, slices.Collect(maps.Keys(r.class.slots))))
		}
		c.checkReplaceable(env, field.Name, s)
		if given[name] {
			c.fail(field.Name.Span, "The instance variable %s is overridden several times.", name)
		}
		given[name] = true
		s.unread = nil
		value := c.check(env, field.Value, env.Instance(s.value.Type))
		result.Fields = append(result.Fields, typed.NamedExpr{Name: name, Value: value})
	}
	return result
}

// checkReplaceable refuses to replace a value that some method may read from the module.
func (c *Checker) checkReplaceable(env *types.Env, name syntax.Name, s *valueSlot) {
	mayBePinned := c.ctx.NoteReplacement(s.value, name.Span)
	switch {
	case mayBePinned && !s.value.IsPolymorphicOrExternal(c.ctx):
		panic(source.Errorf(name.Span, "The value %s cannot be replaced in a copy: it is polymorphic or external where it is defined,\n"+
			"so the inherited methods would not see the new one.", name.Text).
			WithHint("Annotate its definition with the type %s.", showType(env, s.value.Type)))
	case !s.isReplaceable(c.ctx):
		c.fail(name.Span, "The value %s cannot be replaced in a copy: it is polymorphic or external, with type %s.", name.Text, showType(env, s.value.Type))
	}
}

// selfSpec adds the written type of self to a signature whose items are in b, and
// checks the methods against it. A signature need not write one if it includes one
// or has no methods.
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
		value.Method = !types.DefinesMethods(b.items)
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
