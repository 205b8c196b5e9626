package types

import "slices"

// This file lists the variables of types.

// FreeVariables lists the variables of some types, generic or not, in order of
// appearance. The row variable of an exact variant is not one, since it can stand for
// nothing. It uses no marks, so it may run during any other traversal.
func (c *Ctx) FreeVariables(roots ...*Type) []*Type {
	var vars []*Type
	exact := map[*Type]bool{}
	c.Walk(func(t *Type) bool {
		switch d := t.desc.(type) {
		case *Var:
			if !exact[t] {
				vars = append(vars, t)
			}
		case *Variant:
			if row := d.Row(); row.IsStatic() {
				exact[row.Rest] = true
			}
		}
		return true
	}, roots...)
	return vars
}

// WeakVariable returns a variable of t that is not generic, or nil. One that
// only an abbreviation's unused argument holds does not count.
func (env *Env) WeakVariable(t *Type) *Type {
	isWeak := func(v *Type) bool { return !v.IsGeneric() }
	// Most types have none even as they are written, and need no expansion.
	spellsWeakVariable := false
	env.ctx.eachNode([]*Type{t}, func(t *Type) bool {
		if t.IsVar() && isWeak(t) {
			spellsWeakVariable = true
		}
		return !spellsWeakVariable
	})
	if !spellsWeakVariable {
		return nil
	}
	vars := env.EssentialVariables(t)
	if i := slices.IndexFunc(vars, isWeak); i >= 0 {
		return vars[i]
	}
	return nil
}

// EssentialVariables is [FreeVariables] with abbreviations expanded.
func (env *Env) EssentialVariables(ts ...*Type) (vars []*Type) {
	op := env.operation()
	seen := map[*Type]bool{}
	var visit func(*Type)
	visit = func(t *Type) {
		t = t.Repr()
		if seen[t] {
			return
		}
		seen[t] = true
		env.ctx.Descend(VisitSteps)
		defer env.ctx.Ascend()
		switch d := t.desc.(type) {
		case *Var:
			vars = append(vars, t)
		case *Object:
			visit(d.Row) // and not the arguments of its name
			return
		case *Variant:
			if row := d.Row(); row.IsStatic() {
				seen[row.Rest] = true
			}
		case *Constr:
			if len(d.Args) == 0 {
				return
			}
			if expansion := op.step(t, false); expansion != nil {
				visit(expansion)
				return
			}
		}
		env.ctx.EachChild(t, visit)
	}
	each(ts, visit)
	return vars
}
