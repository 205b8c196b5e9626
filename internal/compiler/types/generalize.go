package types

// This file turns types into schemes.
//
// The definition of a let is checked one level deeper than its surroundings, and
// unification lowers every node that an outer binding comes to reach. So the nodes
// that are still deep afterwards belong to the definition alone, and may be quantified:
//
//	fun r -> let keep x = r := Some x in let id y = y in ...
//
// Here r has lowered the type of x, and only that of y is generalised.

// Generalize quantifies the nodes of t that are deeper than the current level.
func (c *Ctx) Generalize(t *Type) {
	t = c.find(t)
	if c.isGeneralizable(t) {
		c.SetLevel(t, Generic)
		c.EachChild(t, c.Generalize)
	}
}

// isGeneralizable reports whether t is deeper than the current level, and not yet quantified.
func (c *Ctx) isGeneralizable(t *Type) bool { return t.Level() > c.Level && !t.IsGeneric() }

// GeneralizeStructure is [Ctx.Generalize] for all but the variables, which come
// down to the current level. Each instance then has a structure of its own.
func (c *Ctx) GeneralizeStructure(t *Type) {
	t = t.Repr()
	if !c.isGeneralizable(t) {
		return
	}
	if t.IsVar() {
		c.SetLevel(t, c.Level)
		return
	}
	c.SetLevel(t, Generic)
	if v, ok := t.desc.(*Variant); ok {
		// Instances share the possible tags, along with the row variable.
		for _, tag := range v.Row().Tags {
			if isPossible(tag) {
				each(tag.State.Args, c.keepMonomorphic)
			}
		}
	}
	c.EachChild(t, c.GeneralizeStructure)
}

func (c *Ctx) keepMonomorphic(t *Type) {
	if t.Level() > c.Level {
		c.SetLevel(t, c.Level)
		c.EachChild(t, c.keepMonomorphic)
	}
}

// GeneralizeRow quantifies the row variable of a class's self type and the nodes
// that lead to it from the roots. The other deep nodes come down to the current level.
func (c *Ctx) GeneralizeRow(row *Type, roots ...*Type) {
	deep := c.deepNodes(roots)
	if row.Level() > c.Level {
		c.SetLevel(row, Generic)
	}
	// Children come first, so only cycles call for more than one pass.
	for changed := true; changed; {
		changed = c.generalizeParents(deep)
	}
	for _, t := range deep {
		if t.level != Generic {
			c.SetLevel(t, c.Level)
		}
	}
}

// deepNodes lists the nodes below the roots that are deeper than the current level,
// children first.
func (c *Ctx) deepNodes(roots []*Type) (deep []*Type) {
	epoch := c.newEpoch()
	var gather func(*Type)
	gather = func(t *Type) {
		t = t.Repr()
		if int(t.level) > c.Level && t.mark != epoch {
			t.setMark(epoch)
			c.EachChild(t, gather)
			deep = append(deep, t)
		}
	}
	each(roots, gather)
	return deep
}

// generalizeParents quantifies each of the nodes that has a quantified child.
func (c *Ctx) generalizeParents(nodes []*Type) (changed bool) {
	for _, t := range nodes {
		if t.level == Generic || !c.hasGenericChild(t) {
			continue
		}
		c.SetLevel(t, Generic)
		changed = true
		if is[*Variant](t) && Proxy(t).Level() > c.Level {
			// Each instance is to decide the possible tags for itself.
			c.SetLevel(Proxy(t), Generic)
		}
	}
	return changed
}

func (c *Ctx) hasGenericChild(t *Type) (found bool) {
	c.EachChild(t, func(child *Type) { found = found || child.IsGeneric() })
	return found
}

// GeneralizeBelow is [Ctx.Generalize] for types that [Ctx.GeneralizeRow] has
// quantified in part.
func (c *Ctx) GeneralizeBelow(ts ...*Type) {
	c.eachNode(ts, func(t *Type) bool {
		deep := t.Level() > c.Level
		if deep {
			c.SetLevel(t, Generic)
		}
		return deep
	})
}

// LowerContravariant keeps the variables of t that are not purely covariant from
// being generalised, after Garrigue, "Relaxing the Value Restriction". It is for the
// type of a computation: List.rev [] stays an 'a list, but ref [] becomes weak.
func (env *Env) LowerContravariant(t *Type) { env.LowerContravariantTo(t, env.ctx.Level) }

// LowerContravariantTo is [Env.LowerContravariant] for an outer level.
func (env *Env) LowerContravariantTo(t *Type, level int) {
	op := env.operation()
	// A node is visited at most twice: in a covariant position, then in a weak one.
	wasWeak := map[*Type]bool{}
	var visit func(t *Type, weak bool)
	visit = func(t *Type, weak bool) {
		t = t.Repr()
		weakBefore, met := wasWeak[t]
		isNewVisit := !met || weak && !weakBefore
		if int(t.level) <= level || !isNewVisit {
			return
		}
		wasWeak[t] = weak
		env.ctx.Descend(VisitSteps)
		defer env.ctx.Ascend()
		switch d := t.desc.(type) {
		case *Var:
			if weak {
				env.ctx.SetLevel(t, level)
			}
		case *Arrow:
			visit(d.Param, true)
			visit(d.Result, weak)
		case *Constr:
			op.eachUsedArgument(t, func(arg *Type, v Variance) { visit(arg, weak || v.Has(MayBeWeak)) })
		case *Package:
			// The module may have a reference to values of these types.
			each(d.Types, func(constrained *Type) { visit(constrained, true) })
		default:
			env.ctx.EachChild(t, func(child *Type) { visit(child, weak) })
		}
	}
	visit(t, false)
}

// eachUsedArgument calls f on the expansion of the constructed type t or, if it
// has none, on the arguments that it depends on.
func (op *operation) eachUsedArgument(t *Type, f func(*Type, Variance)) {
	d := t.desc.(*Constr)
	if len(d.Args) == 0 {
		return
	}
	decl := op.declaration(d.Path)
	if decl.Kind == AbstractType {
		if expansion := op.step(t, false); expansion != nil {
			f(expansion, Covariant)
			return
		}
	}
	for i, arg := range d.Args {
		if v := decl.VarianceOf(i); v != 0 {
			f(arg, v)
		}
	}
}
