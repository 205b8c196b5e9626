package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file has steps 2 and 3 of the algorithm in class_decl.go: it infers the type of one
// class, ties the class's abbreviations to that type, and generalises them.

// inferClass checks one class, after which the later ones may inherit it.
func (c *Checker) inferClass(env *types.Env, p *pendingClass, kind classKind) {
	defer c.withAttrs(p.node.Attrs)()
	if kind != localClassDefinition {
		c.resetTypeVars()
	}
	c.ctx.Enter()
	if kind == localClassDefinition {
		// It sees the type variables named around it, except where its parameters hide them.
		defer c.saveTypeVars()()
		for _, param := range p.Params {
			delete(c.typeVars.named, param.Name.Text)
		}
	}
	params := c.typeParams(p.Params)
	t := p.body(env)
	c.ctx.Leave()

	sig := types.SigOf(t)
	row := types.RowEnd(sig.Self)
	// State that all instances share would fix the row for every subclass:
	//	class c = let all = ref [] in object (self) initializer all := [self] end
	rowIsOwn := row.Level() > c.ctx.Level
	if !row.IsVar() || !rowIsOwn {
		c.fail(p.node.Span, "The type of self in the %s %s is %s, which is closed or comes from outside.\n"+
			"It must stay open, since subclasses may add methods.", kind.word(), p.Name.Text, showType(env, sig.Self))
	}
	c.ctx.GeneralizeRow(row, append(typesOfClass(t), params...)...)
	c.checkVirtuals(p, sig, kind)
	c.tieObjectType(env, p, params, t)
	p.class.Params = params
	p.class.Type = t
	p.signature.Params = params
	p.signature.Type = classBodyType(t)
	if p.openTypeUsed {
		c.tieOpenType(env, p)
	}
	for _, use := range p.instantiated {
		use.Type = t
	}
	delete(c.classes.pending, p.class)
	delete(c.classes.pending, p.signature)
}

func typesOfClass(t types.ClassType) (all []*types.Type) {
	types.EachInClassType(t, func(t *types.Type) { all = append(all, t) })
	return all
}

// classBodyType returns a class's type past its parameters.
func classBodyType(t types.ClassType) types.ClassType {
	for {
		arrow, ok := t.(*types.ClassArrow)
		if !ok {
			return t
		}
		t = arrow.Result
	}
}

// constructorType returns the type of a function from a class's parameters to result.
func (c *Checker) constructorType(t types.ClassType, result *types.Type) *types.Type {
	if arrow, ok := t.(*types.ClassArrow); ok {
		return c.ctx.NewArrow(arrow.Label, arrow.Param, c.constructorType(arrow.Result, result))
	}
	return result
}

// tieObjectType unifies the abbreviation c, and the type of "new c", with their uses. An
// instance has the type of self, less the private methods, and closed.
func (c *Checker) tieObjectType(env *types.Env, p *pendingClass, params []*types.Type, t types.ClassType) {
	params, t = c.ctx.InstanceClass(params, t)
	self := types.SigOf(t).Self
	c.ctx.HidePrivate(self)
	c.ctx.CloseObject(self)
	c.tieParameters(env, p, params, p.object.Params, "")
	named := c.ctx.NewConstr(p.objectID.Path(), p.object.Params...)
	if m := env.Unify(self, p.object.Manifest); m != nil {
		panic(mismatch(env, p.node.Span, m, "The abbreviation "+p.Name.Text+" expands to type", "but is used with type"))
	}
	// A method that returns self is to show as returning c. So self's node becomes that
	// name, and the abbreviation gets a new node over the same row.
	if object, ok := self.Desc().(*types.Object); ok {
		p.object.Manifest = types.NewAt(self.Level(), &types.Object{Row: object.Row})
		c.ctx.Link(self, named)
	}
	if p.class.New == nil {
		return
	}
	if m := env.Unify(c.constructorType(t, named), p.class.New); m != nil {
		panic(mismatch(env, p.node.Span, m, "The expression new "+p.Name.Text+" has type", "but is used with type"))
	}
}

// tieOpenType unifies the abbreviation #c with its uses within the group.
func (c *Checker) tieOpenType(env *types.Env, p *pendingClass) {
	params := c.freshVariables(len(p.Params))
	open, _ := env.OpenClassType(p.signature, params)
	c.tieParameters(env, p, params, p.open.Params, "#")
	if m := env.Unify(types.SigOf(p.open.Type).Self, open); m != nil {
		panic(mismatch(env, p.node.Span, m.Swap(), "The abbreviation #"+p.Name.Text+" expands to type", "but is used with type"))
	}
}

// tieParameters unifies the parameters of a class with those that its abbreviation is used at.
// The mark is "#" or "".
func (c *Checker) tieParameters(env *types.Env, p *pendingClass, declared, used []*types.Type, mark string) {
	for i, param := range declared {
		if m := env.Unify(used[i], param); m != nil {
			intro := "The abbreviation " + mark + p.Name.Text + " is used with the parameter"
			panic(mismatch(env, p.node.Span, m, intro, "but the class requires"))
		}
	}
}

// generalizeClass quantifies the types of the three declarations of p.
func (c *Checker) generalizeClass(env *types.Env, p *pendingClass) {
	if m := env.CollapseConjunctions(p.class.Params); m != nil {
		panic(mismatch(env, p.node.Span, m, "A parameter of "+p.Name.Text+" gives one tag the type", "and the type"))
	}
	all := slices.Concat(p.class.Params, typesOfClass(p.class.Type), p.object.Params, []*types.Type{p.object.Manifest})
	if p.class.New != nil {
		all = append(all, p.class.New)
	}
	c.ctx.GeneralizeBelow(all...)
	c.ctx.Normalize(all...)
}
