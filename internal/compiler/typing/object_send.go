package typing

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks e#m. There are three kinds of send, which lowering compiles differently:
//
//   - to self, where private methods are visible;
//   - to an ancestor, named by "inherit c as super", which must define the method;
//   - to any other object, whose type must have the method or be open enough to get it.

// send checks e#m. A polymorphic method is instantiated, if its type is known by now.
func (c *Checker) send(env *types.Env, e *syntax.ExprSend) (typed.ExprDesc, *types.Type) {
	desc, method := c.findMethod(env, e)
	c.makeMonomorphic(method)
	_, t := c.ctx.InstancePoly(env.Instance(method), false)
	return desc, t
}

// findMethod returns the kind of a send, and the method's type with its quantifier.
func (c *Checker) findMethod(env *types.Env, e *syntax.ExprSend) (typed.ExprDesc, *types.Type) {
	name := e.Method.Text
	m := memberAt(env, e.Object)
	switch {
	case m != nil && m.kind == selfMember:
		return &typed.SelfSend{Self: m.body.result.Self, Method: name}, c.ownMethod(env, m.body, e)
	case m != nil && m.kind == ancestorMember:
		concrete := m.body.parents[m.parent].Concrete
		if !concrete[name] {
			d := source.Errorf(e.Span, "This ancestor has no definition of the method %s.", name)
			panic(d.Suggest(name, slices.Collect(maps.Keys(concrete))))
		}
		return &typed.SuperSend{Self: m.body.result.Self, Parent: m.parent, Method: name}, c.ownMethod(env, m.body, e)
	}
	object := c.expr(env, e.Object)
	c.checkUnambiguous(env, object.Span, typeAsBound(env, object))
	method, failure := env.FilterMethod(object.Type, name)
	if failure != nil {
		panic(noMethod(env, object.Span, object.Type, name))
	}
	return &typed.Send{Object: object, Method: name}, method
}

// ownMethod returns the type of a method sent to self. One that is not declared
// becomes virtual: public in a struct of .oml, and otherwise private.
func (c *Checker) ownMethod(env *types.Env, b *classBody, e *syntax.ExprSend) *types.Type {
	name := e.Method.Text
	if f, ok := types.FindMethod(b.row, name); ok {
		return c.ctx.CopySpine(f.Type)
	}
	if b.finished {
		// The debugger checks expressions after private methods are hidden.
		if i := slices.IndexFunc(b.result.Methods, func(f types.Field) bool { return f.Name == name }); i >= 0 {
			return b.result.Methods[i].Type
		}
	}
	if b.finished || !types.RowEnd(b.row).IsVar() {
		panic(noMethod(env, e.Object.Pos(), b.row, name))
	}
	if !b.syntax.Struct {
		c.warn(e.Span, source.WarnUndeclaredVirtual, "the virtual method %s is not declared.", name)
	}
	return c.declareMethod(env, &b.classShape, e.Method, !b.syntax.Struct)
}

// noMethod returns the error for sending name to a value of type t.
func noMethod(env *types.Env, span source.Span, t *types.Type, name string) *source.Diagnostic {
	object := env.Expand(t)
	if _, ok := object.Desc().(*types.Object); !ok {
		d := source.Errorf(span, "This expression has type %s, which is not an object type; it has no method %s.",
			showType(env, t), name)
		if hint := recordFieldHint(env, t, name); hint != "" {
			d.AddHint("%s", hint)
		}
		return d
	}
	d := source.Errorf(span, "This expression has type %s\nIt has no method %s.", showType(env, t), name)
	if named, ok := t.Desc().(*types.Constr); ok {
		if class := env.ClassNamed(named.Path); class != nil {
			if _, private := types.FindMethod(types.SigOf(class.Type).Self, name); private {
				return d.WithHint("The method %s is private: it can only be sent to self.", name)
			}
		}
	}
	var names []string
	methods, _ := types.Methods(object)
	for _, f := range methods {
		names = append(names, f.Name)
	}
	return d.Suggest(name, names)
}

// typeAsBound returns the type of x, but not a copy of it if x is a variable bound under all
// the equations in scope. Such a variable can share its type with one from outside only
// by unification, which an equation must not decide.
func typeAsBound(env *types.Env, x *typed.Expr) *types.Type {
	v, ok := x.Desc.(*typed.Var)
	if ok && v.Path.Ident != nil && env.FollowsEquations(v.Path.Ident) && !v.Decl.Type.IsGeneric() {
		return v.Decl.Type
	}
	return x.Type
}
