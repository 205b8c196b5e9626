package types

import "slices"

// A binderPair holds two quantifiers whose bodies are being compared. Their
// variables correspond as they first meet, whatever their order, after Garrigue
// and Rémy, "Semi-Explicit First-Class Polymorphism for ML".
type binderPair struct {
	vars    [2][]*Type
	matched [][2]*Type
	outer   *binderPair
}

func binds(vars []*Type, v *Type) bool {
	return slices.ContainsFunc(vars, func(w *Type) bool { return w.Repr() == v })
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

// captured handles a cycle that enters the quantifier again a second time. It
// returns a variable, free in other, that stands for one of again's earlier binding.
func (op *operation) captured(again, other *Poly) *Type {
	family := slices.Clone(again.Vars)
	related := false
	for pair := op.binders; pair != nil; pair = pair.outer {
		for _, vars := range pair.vars {
			if slices.ContainsFunc(vars, func(v *Type) bool { return binds(family, v.Repr()) }) {
				family, related = slices.Concat(family, pair.vars[0], pair.vars[1]), true
				break
			}
		}
	}
	if related {
		for _, v := range op.freeUnivars(NewGeneric(other)) {
			if binds(family, v) {
				return v
			}
		}
	}
	return nil
}

// matchUnivars checks that two universal variables correspond.
func (op *operation) matchUnivars(a, b *Type) *Mismatch {
	for pair := op.binders; pair != nil; pair = pair.outer {
		left, right := pair.vars[0], pair.vars[1]
		switch {
		case binds(left, a) && binds(right, b):
			return pair.match(a, b)
		case binds(left, b) && binds(right, a):
			return pair.match(b, a)
		case binds(left, a) || binds(left, b) || binds(right, a) || binds(right, b):
			return &Mismatch{}
		}
	}
	return &Mismatch{}
}

func (pair *binderPair) match(a, b *Type) *Mismatch {
	for _, known := range pair.matched {
		switch left, right := known[0].Repr() == a, known[1].Repr() == b; {
		case left && right:
			return nil
		case left || right:
			return &Mismatch{}
		}
	}
	pair.matched = append(pair.matched, [2]*Type{a, b})
	return nil
}

// checkUnivars refuses a type that would carry a universal variable out of the
// quantifiers being compared.
func (op *operation) checkUnivars(t *Type) *Mismatch {
	if op.binders != nil {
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
	// A node is seen again only with fewer variables bound.
	seen := map[*Type][]*Type{}
	var visit func(t *Type, bound []*Type)
	visit = func(t *Type, bound []*Type) {
		t = t.Repr()
		if before, met := seen[t]; met {
			bound = slices.DeleteFunc(slices.Clone(before), func(v *Type) bool { return !binds(bound, v.Repr()) })
			if len(bound) == len(before) {
				return
			}
		}
		op.ctx.spend()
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
			EachChild(t, func(child *Type) { visit(child, bound) })
		}
	}
	visit(t, nil)
	return free
}
