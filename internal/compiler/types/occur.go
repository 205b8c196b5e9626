package types

// This file decides whether a variable may be bound to a type.

// admit checks that the variable v may become t, and lowers t to its level. It refuses
//
//	fun x -> x x
//
// since t may contain v only below an object or a variant, or with recTypes;
//
//	fun (o : < m : 'a. 'a -> 'a >) -> (o : < m : 'a. 'a -> 'v >)
//
// since a universal variable may not leave its quantifier; and
//
//	fun v -> let module M = struct type t = T end in v = M.T
//
// since t may name no type that is younger than v.
func (op *operation) admit(v, t *Type, recTypes bool) *Mismatch {
	if !t.IsVar() && op.occurs(v, t, recTypes) {
		return &Mismatch{Reason: Cycle, Var: v, Type: t}
	}
	if m := op.checkUnivars(t); m != nil {
		return m
	}
	if m := op.lower(t, v.level); m != nil {
		return m
	}
	return op.ctx.widenScope(t, v.scope)
}

// guardsCycles reports whether a cycle may pass through t without recursive types.
func guardsCycles(t *Type) bool { return is[*Object](t) || is[*Variant](t) }

// occurs reports whether equating v with t would make a forbidden cycle. With
// recTypes, every type constructor but an abbreviation may be on a cycle.
//
// A fast search that ignores abbreviations settles most cases. Only if it finds v
// does a second one expand them, since an abbreviation may drop or guard its argument.
func (op *operation) occurs(v, t *Type, recTypes bool) bool {
	if !op.ctx.reachesUnguarded(v, t) {
		return false
	}
	seen := map[*Type]bool{}
	found := false
	var visit func(*Type)
	visit = func(t *Type) {
		t = t.Repr()
		if t == v {
			found = true
		}
		if found || seen[t] {
			return
		}
		seen[t] = true
		op.ctx.Descend(VisitSteps)
		defer op.ctx.Ascend()
		switch d := t.desc.(type) {
		case *Object, *Variant:
		case *Constr:
			isGuard := recTypes && op.env.IsContractive(d.Path)
			if isGuard || !op.ctx.reachesUnguarded(v, t) {
				return
			}
			if expansion := op.step(t, false); expansion != nil {
				visit(expansion)
			} else {
				each(d.Args, visit)
			}
		case *Fields:
			// No row may continue as itself, even with recursive types.
			visit(d.Rest)
			if !recTypes {
				op.ctx.EachChild(t, visit)
			}
		default:
			if !recTypes {
				op.ctx.EachChild(t, visit)
			}
		}
	}
	visit(t)
	return found
}

// reaches reports whether target is among or below the roots.
func (c *Ctx) reaches(target *Type, roots ...*Type) bool {
	return c.search(target, roots, true)
}

// reachesUnguarded is [Ctx.reaches] that does not look inside objects and variants.
func (c *Ctx) reachesUnguarded(target *Type, roots ...*Type) bool {
	return c.search(target, roots, false)
}

func (c *Ctx) search(target *Type, roots []*Type, throughGuards bool) (found bool) {
	c.eachNode(roots, func(t *Type) bool {
		c.spend(0)
		found = found || t == target
		tooOldToHoldTarget := t.level < target.level
		if found || tooOldToHoldTarget {
			return false
		}
		return throughGuards || !guardsCycles(t)
	})
	return found
}
