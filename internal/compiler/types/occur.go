package types

// reaches reports whether target is among or below the roots. It looks inside
// objects and variants only if deep is set.
func (c *Ctx) reaches(target *Type, deep bool, roots ...*Type) bool {
	found := false
	c.eachNode(roots, func(t *Type) bool {
		c.spend()
		found = found || t == target
		return !found && t.level >= target.level && (deep || !is[*Object](t) && !is[*Variant](t))
	})
	return found
}

// occurs reports whether equating v with t would make a forbidden cycle. If
// anyGuard is set, every type constructor but an abbreviation may be on a cycle.
func (op *operation) occurs(v, t *Type, anyGuard bool) bool {
	if !op.ctx.reaches(v, false, t) {
		return false
	}
	seen, found := map[*Type]bool{}, false
	var visit func(*Type)
	visit = func(t *Type) {
		t = t.Repr()
		if found = found || t == v; found || seen[t] {
			return
		}
		seen[t] = true
		switch d := t.desc.(type) {
		case *Object, *Variant:
		case *Constr:
			if anyGuard && op.env.IsContractive(d.Path) || !op.ctx.reaches(v, false, t) {
				return
			}
			if expansion := op.step(t, false); expansion != nil {
				visit(expansion)
			} else {
				each(d.Args, visit)
			}
		case *Fields:
			if visit(d.Rest); !anyGuard {
				EachChild(t, visit)
			}
		default:
			if !anyGuard {
				EachChild(t, visit)
			}
		}
	}
	visit(t)
	return found
}

// admit checks that the variable v may become t, and lowers t to its level.
func (op *operation) admit(v, t *Type, anyGuard bool) *Mismatch {
	if !t.IsVar() && op.occurs(v, t, anyGuard) {
		return &Mismatch{Reason: Cycle, Var: v, Type: t}
	}
	if m := op.checkUnivars(t); m != nil {
		return m
	}
	if m := op.lower(t, v.level); m != nil {
		return m
	}
	if !op.ctx.widenScope(t, v.scope) {
		return &Mismatch{Reason: AmbiguousEscape, Type: t}
	}
	return nil
}
