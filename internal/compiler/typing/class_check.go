package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file has the checks made on a class once the type of its whole group is known.

// checkClassIsClosed refuses a class whose abbreviations would have free variables:
//
//	class c = object method id x = x end   (* c would stand for < id : 'a -> 'a > *)
//
// Private methods and instance variables are not part of c, so they may have any. A local
// class may also use the variables of its surroundings.
func (c *Checker) checkClassIsClosed(env *types.Env, p *pendingClass, kind classKind) {
	sig := types.SigOf(p.class.Type)
	if kind != localClassDefinition {
		c.checkClassIsGeneral(env, p)
	}
	// What is bound counts as seen: self, its row variable, and the parameters' variables.
	seen := map[*types.Type]bool{types.RowEnd(sig.Self): true, sig.Self.Repr(): true}
	for _, v := range c.ctx.FreeVariables(p.class.Params...) {
		seen[v] = true
	}
	methods, _ := types.Methods(sig.Self)
	for _, f := range methods {
		if !f.IsPublic() {
			continue
		}
		if v, holder := c.unboundVariable(f.Type, sig.Self, seen); v != nil {
			panic(unboundInClass(env, p, f, v, holder))
		}
	}
}

// checkClassIsGeneral refuses weak variables, except in private methods.
func (c *Checker) checkClassIsGeneral(env *types.Env, p *pendingClass) {
	self := types.SigOf(p.class.Type).Self
	for _, t := range slices.Concat(typesOfClass(p.class.Type), p.class.Params, []*types.Type{p.object.Manifest}) {
		if t == self {
			continue
		}
		if v := env.WeakVariable(t); v != nil {
			show := printer.New(env)
			c.fail(p.node.Span, "The type of the class %s, %s, contains the type variable %s, which cannot be generalised.",
				p.Name.Text, show.ClassType(p.class.Type), show.Type(v))
		}
	}
}

// unboundVariable returns a generic variable of t that is not yet seen, or nil. If that is a
// row variable, holder is its object or variant type, and otherwise the variable again. It does
// not look into the type of self.
func (c *Checker) unboundVariable(t, self *types.Type, seen map[*types.Type]bool) (v, holder *types.Type) {
	t = t.Repr()
	if seen[t] || !t.IsGeneric() {
		return nil, nil
	}
	if named, ok := t.Desc().(*types.Constr); ok && len(named.Args) == 0 {
		return nil, nil
	}
	seen[t] = true
	if t.IsVar() {
		return t, t
	}
	if _, ok := t.Desc().(*types.Object); ok && types.RowEnd(t) == types.RowEnd(self) {
		return nil, nil
	}
	if d, ok := t.Desc().(*types.Variant); ok && d.Row().IsStatic() {
		seen[d.Row().Rest] = true // the row of an exact variant type stands for nothing
	}
	c.ctx.EachChild(t, func(child *types.Type) {
		if v == nil {
			v, holder = c.unboundVariable(child, self, seen)
		}
	})
	if v != nil && types.Proxy(t) == v {
		holder = t
	}
	return v, holder
}

func unboundInClass(env *types.Env, p *pendingClass, method types.Field, v, holder *types.Type) *source.Diagnostic {
	show := printer.New(env)
	whole := show.Type(method.Type)
	culprit := "the type variable " + show.Type(holder)
	if holder != v {
		culprit = "the row of " + showType(env, holder)
	}
	return source.Errorf(p.node.Span,
		"Some type variables are unbound in the type of %s.\nThe method %s has type %s, where %s is unbound.",
		p.Name.Text, method.Name, whole, culprit).
		WithHint("Annotate the method, with \"'a. ...\" if it is polymorphic, or make the variable a parameter of the class.")
}

// checkSelfCoercions checks the (self :> c) in the body of c, which were taken on trust while
// c was unknown. The coercion must hold in every subclass, so #c must be a subtype of c and stay
// open. That fails for a binary method:
//
//	class c = object (self : 'self) method equal (_ : 'self) = true method up = (self :> c) end
func (c *Checker) checkSelfCoercions(env *types.Env, p *pendingClass) {
	if len(p.selfCoercions) == 0 {
		return
	}
	span := p.selfCoercions[0]
	args := c.ctx.Instances(p.object.Params...)
	defer c.ctx.Rollback(c.ctx.Snapshot())
	self, m := env.OpenClassType(p.signature, args)
	if m == nil {
		m = subtypeAtOnce(env, self, c.ctx.NewConstr(p.objectID.Path(), args...))
	}
	if m != nil {
		panic(mismatch(env, span, m, "The type of self,", "is not a subtype of"))
	}
	if !types.RowEnd(env.Expand(self)).IsVar() {
		c.fail(span, "Self cannot be coerced to the type of its class %s: "+
			"the type of self occurs contravariantly in a method.", p.Name.Text)
	}
}
