package types

import (
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A refinement is the state of unification in a pattern of a GADT, after
// Garrigue and Rémy, "Ambivalent Types for Principal Type Inference with GADTs".
// There, two types that differ clash only if no equation could make them equal.
type refinement struct {
	scope    int
	refuting bool
	// mute is set below a parameter that is not injective: nothing can be learnt.
	mute    bool
	unnamed int
	// hints are the pairs that need not be equal, tried once all else is known.
	hints []hint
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

// refine is unification of two expanded nodes in a pattern. It merges neither.
func (u *unifier) refine(x, y *Type) *Mismatch {
	p, xNamed := x.desc.(*Constr)
	q, yNamed := y.desc.(*Constr)
	xOpen, yOpen := xNamed && u.isRefinable(p), yNamed && u.isRefinable(q)
	switch {
	case xNamed && yNamed && p.Path == q.Path:
		return u.refineArguments(p, q)
	case xOpen && (!yOpen || p.Path.Scope() > q.Path.Scope()):
		return u.addEquation(p.Path, y)
	case yOpen:
		return u.addEquation(q.Path, x)
	case xNamed || yNamed:
		return u.assumeCompatible(x, y)
	case is[*Variant](x) && is[*Variant](y), is[*Package](x) && is[*Package](y):
		if u.attempt(func() *Mismatch { return u.unifyShapes(x, y) }) {
			return nil
		}
		return u.assumeCompatible(x, y)
	case is[*Object](x) && is[*Object](y) && (is[*Constr](RowEnd(x)) || is[*Constr](RowEnd(y))):
		if s, _ := splitFields(x, y); len(s.only[0])+len(s.only[1]) > 0 {
			if u.attempt(func() *Mismatch { return u.unifyShapes(x, y) }) {
				return nil
			}
			return u.assumeCompatible(x, y)
		}
	case is[*Poly](x) && is[*Poly](y):
		return u.underBinders(u.ctx.renameApart(x.desc.(*Poly)), u.ctx.renameApart(y.desc.(*Poly)), u.unify)
	}
	m := u.unifyShapes(x, y)
	if m == nil && is[*Univar](x) {
		u.ctx.Link(x, y)
	}
	return m
}

// isRefinable reports whether a type may be given an equation: it is abstract
// and may stand for another, which a type declared in this module cannot.
func (u *unifier) isRefinable(t *Constr) bool {
	if u.pattern.mute || len(t.Args) > 0 {
		return false
	}
	d := u.env.FindType(t.Path)
	return d != nil && d.Kind == AbstractType && !d.Private && d.Manifest == nil && !isGenerative(t.Path, d)
}

// isRefinableRow reports whether the end of an object's row may be given an equation.
func (u *unifier) isRefinableRow(end *Type) bool {
	name, ok := end.desc.(*Constr)
	return ok && u.pattern != nil && u.isRefinable(name)
}

// isGenerative reports whether the abstract type d is known to differ from all others.
func isGenerative(p *Path, d *TypeDecl) bool { return p.Ident != nil && !d.Local && !d.Sealed }

// attempt runs a unification, and undoes it if it fails.
func (u *unifier) attempt(unify func() *Mismatch) bool {
	snapshot, env := u.ctx.Snapshot(), u.env
	var pattern refinement
	if u.pattern != nil {
		pattern = *u.pattern
	}
	if unify() == nil {
		u.ctx.Commit(snapshot)
		return true
	}
	u.ctx.Rollback(snapshot)
	u.env, u.assumed = env, nil
	if u.pattern != nil {
		u.pattern.hints = pattern.hints
	}
	return false
}

func (u *unifier) refineArguments(p, q *Constr) *Mismatch {
	d := u.declaration(p.Path)
	for i, a := range p.Args {
		b := q.Args[i]
		if u.pattern.mute || u.depth == 1 || d.Kind != AbstractType || isGenerative(p.Path, d) || d.VarianceOf(i).Has(Injective) {
			if m := u.unify(a, b); m != nil {
				return m
			}
			continue
		}
		u.postpone(func() *Mismatch { return u.unify(a, b) }, a, b)
	}
	return nil
}

// refinePossible joins two possible tags in a pattern. The tag may be absent, so
// equal rows say nothing about its arguments: given
//
//	type 'a t = private [< `A of 'a | `B ]
//
// both int t and string t may be [ `B ].
func (u *unifier) refinePossible(p *rowPair, name string, s, t *TagState) *Mismatch {
	if wasMute := u.pattern.mute; wasMute || !p.rows[0].IsFixed() && !p.rows[1].IsFixed() {
		u.pattern.mute = true
		defer func() { u.pattern.mute = wasMute }()
		return u.unifyPossible(p, name, s, t)
	}
	u.postpone(func() *Mismatch { return u.unifyTags(p, name, s.Repr(), t.Repr()) }, slices.Concat(s.Args, t.Args)...)
	return nil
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
		if u.attempt(h.unify) {
			continue
		}
		if m := u.reify(h.types...); m != nil {
			return m
		}
	}
	return nil
}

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

func (u *unifier) addEquation(p *Path, t *Type) *Mismatch {
	if u.dependsOnUnivar(t) {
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
		Manifest: u.ctx.Duplicate(t), Local: true, EquationScope: max(u.pattern.scope, p.Scope()),
		Span: u.declaration(p).Span,
	})
	u.expansions = nil
	return nil
}

// mentionsUnguarded reports whether the equation p = t would be a forbidden cycle.
func (u *unifier) mentionsUnguarded(t *Type, p *Path) (found bool) {
	seen := map[*Type]bool{}
	var visit func(*Type)
	visit = func(t *Type) {
		if t = u.expand(t, true); found || seen[t] {
			return
		}
		seen[t] = true
		switch d := t.desc.(type) {
		case *Object, *Fields, *Variant:
		case *Constr:
			if found = d.Path == p; !u.ctx.RecTypes || !u.env.IsContractive(d.Path) {
				each(d.Args, visit)
				parts, ok := u.projections(t)
				found = found || !ok
				each(parts, visit)
			}
		default:
			if !u.ctx.RecTypes {
				EachChild(t, visit)
			}
		}
	}
	visit(t)
	return found
}

// reify replaces the variables of some types by new abstract types: the pattern
// knows that they exist, and may not choose them.
func (u *unifier) reify(ts ...*Type) *Mismatch {
	rows := map[*Type]*Variant{}
	Walk(func(t *Type) bool {
		if d, ok := t.desc.(*Variant); ok {
			rows[d.Row().Rest] = d.Row()
		}
		return true
	}, ts...)
	for _, v := range variablesOf(ts...) {
		p := u.newExistential(v.desc.(*Var).Name)
		if v.Level() < u.pattern.scope {
			return &Mismatch{Reason: ConstructorEscape, Path: p}
		}
		t := NewAt(v.Level(), &Constr{Path: p})
		if row := rows[v]; row != nil && !row.IsFixed() {
			t = NewAt(v.Level(), &Variant{nil, t, row.Closed, true, row.Name})
		}
		u.ctx.Link(v, t)
	}
	return nil
}

func (u *unifier) newExistential(name string) *Path {
	base := "$'" + name
	if name == "" {
		base = "$"
	}
	for i := 0; ; i++ {
		if name = base; i > 0 || base == "$" {
			name += strconv.Itoa(u.pattern.unnamed)
			u.pattern.unnamed++
		}
		if p, _ := u.env.Lookup(Types, name); p == nil {
			break
		}
	}
	var id *Ident
	u.env, id = u.env.NewLocalType(name, source.Span{}, u.pattern.scope)
	return id.Path()
}
