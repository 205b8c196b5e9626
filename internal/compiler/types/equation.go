package types

import "slices"

// This file implements unification in a pattern of a GADT, after Garrigue and Rémy,
// "Ambivalent Types for Principal Type Inference with GADTs".
//
// The result type of the constructor is unified with the type of the value matched.
// If the case is reached the two are equal, although each may hide parts behind
// abstract types. So where ordinary unification would fail, a pattern
//
//   - learns an equation, if one side is an abstract type that may stand for another;
//   - goes on, having learnt nothing, if the two might still be equal (compatible.go);
//   - fails only if they cannot be, which also shows that no value reaches the case.
//
// It merges no nodes, since what it learns holds in the case alone.

// A refinement is the state of unification in a pattern.
type refinement struct {
	scope    int  // of the equations and of the existential types
	refuting bool // the pattern is only tried, to see whether a value could match it
	// mute is set where the two types need not be equal, so that nothing can be learnt.
	mute    bool
	hints   []hint
	unnamed int // numbers the existential types
}

// UnifyPattern unifies the result type of a GADT constructor with the type of
// the value matched, and returns env with the equations learnt, which hold in
// that scope. A refutation sets refuting, so that cyclic equations are possible.
func (env *Env) UnifyPattern(found, wanted *Type, scope int, refuting bool) (*Env, *Mismatch) {
	u := unifier{*env.operation(), &refinement{scope: scope, refuting: refuting}}
	m := u.unify(found, wanted)
	if m == nil {
		m = u.tryHints()
	}
	m = u.report(m)
	return u.env, m
}

// refine unifies two expanded nodes that are not variables.
func (u *unifier) refine(x, y *Type) *Mismatch {
	if is[*Constr](x) || is[*Constr](y) {
		return u.refineNames(x, y)
	}
	if u.ctx.mayDifferInHiddenParts(x, y) {
		unified := u.attempt(func() *Mismatch { return u.unifyShapes(x, y) })
		if unified {
			return nil
		}
		return u.assumeCompatible(x, y)
	}
	if is[*Poly](x) && is[*Poly](y) {
		p := u.ctx.renameApart(x.desc.(*Poly))
		q := u.ctx.renameApart(y.desc.(*Poly))
		return u.underBinders(p, q, u.unify)
	}
	m := u.unifyShapes(x, y)
	if m == nil && is[*Univar](x) {
		u.ctx.Link(x, y)
	}
	return m
}

// mayDifferInHiddenParts reports whether x and y might be equal even if their shapes
// do not unify, because an abstract row or a module type hides the difference.
func (c *Ctx) mayDifferInHiddenParts(x, y *Type) bool {
	switch x.desc.(type) {
	case *Variant:
		return is[*Variant](y)
	case *Package:
		return is[*Package](y)
	case *Object:
		if !is[*Object](y) || !hasAbstractRow(x) && !hasAbstractRow(y) {
			return false
		}
		methods, _ := c.splitFields(x, y)
		return len(methods.only[0])+len(methods.only[1]) > 0
	}
	return false
}

// refineNames is refine when x or y is a type constructor that abbreviates nothing.
func (u *unifier) refineNames(x, y *Type) *Mismatch {
	p, xNamed := x.desc.(*Constr)
	q, yNamed := y.desc.(*Constr)
	if xNamed && yNamed && p.Path == q.Path {
		return u.refineArguments(p, q)
	}
	xRefinable := xNamed && u.isRefinable(p)
	yRefinable := yNamed && u.isRefinable(q)
	// Of two abstract types, the younger comes to stand for the older.
	switch {
	case xRefinable && (!yRefinable || p.Path.Scope() > q.Path.Scope()):
		return u.addEquation(p.Path, y)
	case yRefinable:
		return u.addEquation(q.Path, x)
	}
	return u.assumeCompatible(x, y)
}

// isRefinable reports whether a type may be given an equation: it is abstract
// and may stand for another, which a type declared in this module cannot.
func (u *unifier) isRefinable(t *Constr) bool {
	if u.pattern.mute || len(t.Args) > 0 {
		return false
	}
	d := u.env.FindType(t.Path)
	if d == nil || d.Kind != AbstractType || d.Manifest != nil {
		return false
	}
	return !d.Private && !isGenerative(t.Path, d)
}

// isRefinableRow reports whether the end of an object's row may be given an equation.
func (u *unifier) isRefinableRow(end *Type) bool {
	name, ok := end.desc.(*Constr)
	return ok && u.pattern != nil && u.isRefinable(name)
}

// isGenerative reports whether the abstract type d is known to differ from all others.
func isGenerative(p *Path, d *TypeDecl) bool { return p.Ident != nil && !d.Local && !d.Sealed }

// refineArguments unifies two applications of one type constructor. Their arguments
// are equal only if the constructor is injective: a M.t = b M.t says nothing of a
// and b, since M may define 'a t as unit.
func (u *unifier) refineArguments(p, q *Constr) *Mismatch {
	d := u.declaration(p.Path)
	isTheGADT := u.depth == 1
	isNewType := isTheGADT || d.Kind != AbstractType || isGenerative(p.Path, d)
	for i, a := range p.Args {
		b := q.Args[i]
		isInjective := isNewType || d.VarianceOf(i).Has(Injective)
		if !isInjective && !u.pattern.mute {
			u.postpone(func() *Mismatch { return u.unify(a, b) }, a, b)
			continue
		}
		if m := u.unify(a, b); m != nil {
			return m
		}
	}
	return nil
}

// refinePossible joins two possible tags. The tag may be absent, so equal rows say
// nothing about its arguments: given
//
//	type 'a t = private [< `A of 'a | `B ]
//
// both int t and string t may be [ `B ].
func (u *unifier) refinePossible(p *rowPair, name string, s, t *TagState) *Mismatch {
	wasMute := u.pattern.mute
	fixed := p.rows[0].IsFixed() || p.rows[1].IsFixed()
	if fixed && !wasMute {
		u.postpone(func() *Mismatch { return u.unifyTags(p, name, s, t) }, slices.Concat(s.Args, t.Args)...)
		return nil
	}
	u.pattern.mute = true
	m := u.unifyPossible(p, name, s, t)
	u.pattern.mute = wasMute
	return m
}

// A hint is a unification that equal types do not imply. It may fill in variables,
// but it may neither teach an equation nor fail. It comes last, or a variable that
// it fills in would reach an equation:
//
//	type (_, _) k = K : ('a M.t, 'a) k
//
// Matching K at (int M.t, b) k must not conclude that b is int.
type hint struct {
	unify   func() *Mismatch
	types   []*Type
	binders *binderPair
}

func (u *unifier) postpone(unify func() *Mismatch, types ...*Type) {
	u.pattern.hints = append(u.pattern.hints, hint{unify, types, u.binders})
}

// tryHints applies each hint that succeeds, and reifies the types of the others.
func (u *unifier) tryHints() *Mismatch {
	u.pattern.mute = true
	for _, h := range u.pattern.hints {
		u.binders = h.binders
		applied := u.attempt(h.unify)
		if applied {
			continue
		}
		if m := u.reify(h.types...); m != nil {
			return m
		}
	}
	return nil
}

// assumeCompatible lets two types pass that do not unify, if they might be equal.
func (u *unifier) assumeCompatible(x, y *Type) *Mismatch {
	if u.pattern.mute {
		return &Mismatch{}
	}
	if m := u.reify(x, y); m != nil {
		return m
	}
	if !u.env.Compatible(x, y) {
		return &Mismatch{}
	}
	return nil
}

// addEquation learns that the abstract type at p is t.
func (u *unifier) addEquation(p *Path, t *Type) *Mismatch {
	if u.dependsOnUnivar(t) {
		// One type cannot be 'a list for every 'a.
		return &Mismatch{}
	}
	if m := u.reify(t); m != nil {
		return m
	}
	if len(u.freeUnivars(t)) > 0 || u.mentionsUnguarded(t, p) {
		// The case may be reached, but the equation cannot be written.
		return nil
	}
	u.env = u.env.addEquation(p, &TypeDecl{
		Manifest:      u.ctx.Duplicate(t),
		Local:         true,
		EquationScope: max(u.pattern.scope, p.Scope()),
		Span:          u.declaration(p).Span,
	})
	u.expansions = nil
	return nil
}

// mentionsUnguarded reports whether the equation p = t would be a forbidden cycle.
func (u *unifier) mentionsUnguarded(t *Type, p *Path) (found bool) {
	seen := map[*Type]bool{}
	var visit func(*Type)
	visit = func(t *Type) {
		t = u.expand(t, true)
		if found || seen[t] {
			return
		}
		seen[t] = true
		u.ctx.Descend(VisitSteps)
		defer u.ctx.Ascend()
		switch d := t.desc.(type) {
		case *Object, *Fields, *Variant:
		case *Constr:
			found = d.Path == p
			if u.ctx.RecTypes && u.env.IsContractive(d.Path) {
				return
			}
			each(d.Args, visit)
			parts, ok := u.projections(t)
			found = found || !ok
			each(parts, visit)
		default:
			if !u.ctx.RecTypes {
				u.ctx.EachChild(t, visit)
			}
		}
	}
	visit(t)
	return found
}
