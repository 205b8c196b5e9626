package types

import "slices"

// This file opens and closes the quantifier of an explicitly polymorphic type.
// Levels do not tell which nodes hold a universal variable, so opening one copies
// exactly the nodes from which its variables can be reached.

// InstancePoly replaces the variables that t binds by fresh ones; any other type
// is its own body. To check a definition against t, rigid keeps their names and
// fixes their rows.
func (c *Ctx) InstancePoly(t *Type, rigid bool) (vars []*Type, body *Type) {
	return c.openPoly(t, rigid, rigid)
}

// OpenScheme returns the body of t with ordinary variables, which keep their names.
func (c *Ctx) OpenScheme(t *Type) *Type {
	_, body := c.openPoly(t, false, true)
	return body
}

func (c *Ctx) openPoly(t *Type, rigid, keepNames bool) (vars []*Type, body *Type) {
	poly, ok := t.Desc().(*Poly)
	if !ok {
		return nil, t
	}
	if len(poly.Vars) == 0 {
		return nil, poly.Body
	}
	dependent := c.dependents(poly)
	k := c.copierAt(c.Level)
	k.rigid = rigid
	k.keeps = func(t *Type) bool { return !dependent[t] }
	for _, bound := range poly.Vars {
		v := &Var{}
		if univar, ok := bound.Desc().(*Univar); ok && keepNames {
			v.Name = univar.Name
		}
		fresh := c.New(v)
		k.setImage(bound.Repr(), fresh)
		vars = append(vars, fresh)
	}
	return vars, k.copy(poly.Body)
}

// renameApart returns poly with new universal variables in its body. Unification
// merges the universal variables that it matches, which is right only if it also
// merges their quantifiers; whoever keeps those apart must work on such copies.
// The result binds the old variables too, so that [operation.captured] knows it again.
func (c *Ctx) renameApart(poly *Poly) *Poly {
	if len(poly.Vars) == 0 {
		return poly
	}
	dependent := c.dependents(poly)
	k := c.copierAt(keepLevel)
	k.keeps = func(t *Type) bool { return !dependent[t] }
	return &Poly{slices.Concat(poly.Vars, k.copyAll(poly.Vars)), k.copy(poly.Body)}
}

// dependents returns the nodes of poly's body in which its variables are free.
func (c *Ctx) dependents(poly *Poly) map[*Type]bool {
	c.Budget.Spend(nodeSteps * len(poly.Vars))
	bound := mapSlice(poly.Vars, (*Type).Repr)
	parents := map[*Type][]*Type{}
	c.Walk(func(t *Type) bool {
		if inner, ok := t.desc.(*Poly); ok && bindsAny(inner.Vars, bound) {
			return false // a cycle has come back to the quantifier
		}
		c.EachChild(t, func(child *Type) {
			c.Budget.Spend(nodeSteps)
			parents[child.Repr()] = append(parents[child.Repr()], t)
		})
		return true
	}, poly.Body)
	return ancestors(parents, bound)
}

// ancestors returns the nodes from which one of the leaves can be reached.
func ancestors(parents map[*Type][]*Type, leaves []*Type) map[*Type]bool {
	found := map[*Type]bool{}
	for len(leaves) > 0 {
		t := leaves[len(leaves)-1]
		leaves = leaves[:len(leaves)-1]
		if !found[t] {
			found[t] = true
			leaves = append(leaves, parents[t]...)
		}
	}
	return found
}

// Quantify returns an instance of the scheme body in which vars are universal.
// It also reports whether they all were distinct generic variables.
func (env *Env) Quantify(vars []*Type, body *Type) (poly *Type, ok bool) {
	c := env.ctx
	vars = mapSlice(vars, env.Expand)
	k := c.copierAt(c.Level)
	var univars []*Type
	for _, v := range vars {
		d, isVar := v.desc.(*Var)
		isRepeated := k.imageOf(v) != nil
		if isVar && v.level == Generic && !isRepeated {
			univar := c.New(&Univar{d.Name})
			k.setImage(v, univar)
			univars = append(univars, univar)
		}
	}
	return c.New(&Poly{univars, k.copy(body)}), len(univars) == len(vars)
}
