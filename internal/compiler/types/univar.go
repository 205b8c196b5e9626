package types

import "slices"

// This file compares explicitly polymorphic types, after Garrigue and Rémy,
// "Semi-Explicit First-Class Polymorphism for ML".
//
// Two polytypes are equal if their bodies are, under a one-to-one correspondence of
// their variables. The order of the variables does not count: 'a 'b. 'a -> 'b is
// 'b 'a. 'a -> 'b. So the correspondence is built as the variables first meet.
// Meanwhile no ordinary variable may be bound to a type in which one of them is free.

// A binderPair holds two quantifiers whose bodies are being compared.
type binderPair struct {
	vars    [2][]*Type
	matched [][2]*Type // the correspondence so far
	outer   *binderPair
}

// binds reports whether the representative v is among vars.
func binds(vars []*Type, v *Type) bool {
	return slices.ContainsFunc(vars, func(w *Type) bool { return w.Repr() == v })
}

// bindsAny reports whether two lists have a variable in common.
func bindsAny(vars, others []*Type) bool {
	return slices.ContainsFunc(others, func(v *Type) bool { return binds(vars, v.Repr()) })
}

// underBinders compares the bodies of two polytypes.
func (op *operation) underBinders(a, b *Poly, compare func(a, b *Type) *Mismatch) *Mismatch {
	if len(a.Vars)+len(b.Vars) == 0 {
		return compare(a.Body, b.Body)
	}
	for _, pair := range [][2]*Poly{{a, b}, {b, a}} {
		if v := op.captured(pair[0], pair[1]); v != nil {
			return &Mismatch{Reason: UnivarEscape, Var: v}
		}
	}
	outer := op.binders
	op.binders = &binderPair{vars: [2][]*Type{a.Vars, b.Vars}, outer: outer}
	m := compare(a.Body, b.Body)
	op.binders = outer
	return m
}

// captured handles a cycle that enters the quantifier poly a second time, where
// its variables are bound anew. It returns a variable, free in other, that
// corresponds to one of the earlier binding, or nil. Without this, the first of
//
//	< m : 'a. 'a * (< m : 'b. 'a * 'c > as 'c) >
//	< m : 'a. 'a * 'd > as 'd
//
// would pass for the second, although its inner method returns the outer 'a.
func (op *operation) captured(poly, other *Poly) *Type {
	family := slices.Clone(poly.Vars) // and the variables that may correspond to them
	isReentered := false
	for pair := op.binders; pair != nil; pair = pair.outer {
		op.ctx.spendOnSearch(linksPerStep + len(family)*(len(pair.vars[0])+len(pair.vars[1])))
		if bindsAny(family, pair.vars[0]) || bindsAny(family, pair.vars[1]) {
			family = slices.Concat(family, pair.vars[0], pair.vars[1])
			isReentered = true
		}
	}
	if !isReentered {
		return nil
	}
	for _, v := range op.freeUnivars(NewGeneric(other)) {
		if binds(family, v) {
			return v
		}
	}
	return nil
}

// matchUnivars checks that two universal variables correspond. The innermost pair
// of quantifiers that binds either must bind both.
func (op *operation) matchUnivars(a, b *Type) *Mismatch {
	for pair := op.binders; pair != nil; pair = pair.outer {
		left, right := pair.vars[0], pair.vars[1]
		op.ctx.spendOnSearch(linksPerStep + len(left) + len(right))
		switch {
		case binds(left, a) && binds(right, b):
			return pair.match(a, b)
		case binds(left, b) && binds(right, a):
			return pair.match(b, a)
		case pair.binds(a) || pair.binds(b):
			return &Mismatch{}
		}
	}
	return &Mismatch{}
}

func (pair *binderPair) binds(v *Type) bool { return binds(pair.vars[0], v) || binds(pair.vars[1], v) }

// match adds (a, b) to the correspondence, unless either has another partner.
func (pair *binderPair) match(a, b *Type) *Mismatch {
	for _, known := range pair.matched {
		hasA := known[0].Repr() == a
		hasB := known[1].Repr() == b
		switch {
		case hasA && hasB:
			return nil
		case hasA || hasB:
			return &Mismatch{}
		}
	}
	pair.matched = append(pair.matched, [2]*Type{a, b})
	return nil
}

// checkUnivars refuses types that would carry a universal variable out of the
// quantifiers being compared.
func (op *operation) checkUnivars(ts ...*Type) *Mismatch {
	if op.binders == nil {
		return nil
	}
	for _, t := range ts {
		if free := op.freeUnivars(t); len(free) > 0 {
			return &Mismatch{Reason: UnivarEscape, Var: free[0]}
		}
	}
	return nil
}

// FreeUnivar returns a universal variable that t depends on and does not bind, or nil.
func (env *Env) FreeUnivar(t *Type) *Type {
	if free := env.operation().freeUnivars(t); len(free) > 0 {
		return free[0]
	}
	return nil
}

// freeUnivars lists the universal variables that t depends on and does not bind.
func (op *operation) freeUnivars(t *Type) (free []*Type) {
	// A node is visited again only if fewer variables are bound on the way to it.
	seen := map[*Type][]*Type{} // the variables bound on every way so far
	var visit func(t *Type, bound []*Type)
	visit = func(t *Type, bound []*Type) {
		t = t.Repr()
		if before, met := seen[t]; met {
			op.ctx.spendOnSearch(len(before) * len(bound))
			bound = slices.DeleteFunc(slices.Clone(before), func(v *Type) bool { return !binds(bound, v.Repr()) })
			if len(bound) == len(before) {
				return
			}
		}
		op.ctx.spend(len(bound))
		op.ctx.Descend(VisitSteps)
		defer op.ctx.Ascend()
		seen[t] = bound
		switch d := t.desc.(type) {
		case *Univar:
			if !binds(bound, t) {
				free = append(free, t)
			}
		case *Poly:
			visit(d.Body, slices.Concat(bound, d.Vars))
		case *Constr:
			for i, arg := range d.Args {
				if op.declaration(d.Path).VarianceOf(i) != 0 {
					visit(arg, bound)
				}
			}
		default:
			op.ctx.EachChild(t, func(child *Type) { visit(child, bound) })
		}
	}
	visit(t, nil)
	return free
}
