package types

import "slices"

// A unifier merges two types. A node that meets an abbreviation is merged into
// the abbreviation, so names survive (Rémy and Vouillon, section 7). Rows and
// quantifiers are merged before their parts, which ends the cycles through
// them; other nodes after, so that the occurs check still sees them.
type unifier struct {
	operation
	pattern *refinement // non-nil in a pattern, where it may learn equations
}

// shallow is the depth down to which a unifier does not look for cycles.
const shallow = 24

// Unify makes two types equal.
func (env *Env) Unify(found, wanted *Type) *Mismatch {
	u := unifier{operation: operation{ctx: env.ctx, env: env, ambivalent: env.HasEquations()}}
	return u.report(u.unify(found, wanted))
}

func (u *unifier) unify(a, b *Type) *Mismatch {
	if a, b = u.ctx.find(a), u.ctx.find(b); a == b {
		return nil
	}
	u.descend()
	m := u.unifyNodes(a, b)
	u.depth--
	return m.under(a, b)
}

func (u *unifier) unifyAll(as, bs []*Type) *Mismatch {
	for i, a := range as {
		if m := u.unify(a, bs[i]); m != nil {
			return m
		}
	}
	return nil
}

func (u *unifier) unifyNodes(a, b *Type) *Mismatch {
	switch {
	case a.IsVar() && !u.mayAbbreviate(b, a):
		return u.bind(a, b)
	case b.IsVar() && !u.mayAbbreviate(a, b):
		return u.bind(b, a).Swap()
	case u.sameInjectiveName(a, b):
		return u.merge(a, b, a, b)
	}
	if u.ambivalent && u.olderEquationSuffices(a, b) && u.ambiguous == nil {
		return nil
	}
	x, y := u.head(a), u.head(b)
	if x != x.Repr() {
		// Enforcing the constraints of b has changed a.
		x = u.head(a)
	}
	switch {
	case u.ambiguous != nil:
		m := &Mismatch{Reason: AmbiguousEscape, Type: u.ambiguous}
		u.ambiguous = nil
		return m
	case x == y:
		return nil
	case x.IsVar():
		return u.bind(x, b)
	case y.IsVar():
		return u.bind(y, a).Swap()
	}
	return u.merge(a, b, x, y)
}

// olderEquationSuffices reports whether a and b both have equations, and the
// older one alone makes them equal. Only that one is then marked as used.
func (u *unifier) olderEquationSuffices(a, b *Type) bool {
	p, q := u.equationScope(a), u.equationScope(b)
	if p > q {
		a, b, p, q = b, a, q, p
	}
	return p > 0 && p < q && u.sameInjectiveName(u.step(a, false), b) && u.ctx.widenScope(b, int32(p))
}

// equationScope returns the scope of the equation that defines t, or 0.
func (u *unifier) equationScope(t *Type) int {
	if d, ok := t.desc.(*Constr); ok && len(d.Args) == 0 {
		return u.declaration(d.Path).EquationScope
	}
	return 0
}

// mayAbbreviate reports whether t is an abbreviation with v among its arguments.
func (u *unifier) mayAbbreviate(t, v *Type) bool {
	d, ok := t.desc.(*Constr)
	return ok && len(d.Args) > 0 && d.Path.Builtin() == 0 && t.level >= v.level &&
		u.declaration(d.Path).Manifest != nil && u.ctx.reaches(v, true, t)
}

// sameInjectiveName reports whether a and b are equal exactly if their arguments are.
func (u *unifier) sameInjectiveName(a, b *Type) bool {
	x, ok := a.desc.(*Constr)
	y, alike := b.desc.(*Constr)
	if !ok || !alike || x.Path != y.Path {
		return false
	}
	if len(x.Args) == 0 || x.Path.Builtin() != 0 {
		return true
	}
	d := u.declaration(x.Path)
	if !unconstrained(d.Params) {
		// To expand it, a constraint that mentions it would have to be solved first.
		return len(u.solving) > 0 || sameSpelling(x.Args, y.Args, 0)
	}
	return u.pattern == nil && len(d.Variance) == len(x.Args) &&
		!slices.ContainsFunc(d.Variance, func(v Variance) bool { return !v.Has(Injective) })
}

func (u *unifier) bind(v, t *Type) *Mismatch {
	m := u.admit(v, t, u.ctx.RecTypes || u.pattern != nil && u.pattern.refuting)
	if m == nil {
		u.ctx.Link(v, t)
	}
	return m
}

// merge unifies a and b, which expand to the nodes x and y.
func (u *unifier) merge(a, b, x, y *Type) *Mismatch {
	if (u.depth > shallow || u.pattern != nil) && u.assume(x, y) {
		return nil
	}
	if u.pattern != nil {
		return u.refine(x, y)
	}
	if m := u.align(a, b, min(x.level, y.level), max(x.scope, y.scope)); m != nil {
		return m
	}
	if x, y = x.Repr(), y.Repr(); x == y {
		return nil
	}
	from, to := x, u.survivor(x, b, y)
	if a.Repr() != x && b.Repr() == y {
		from, to = y, u.survivor(y, a, x)
	}
	switch x.desc.(type) {
	case *Object, *Variant, *Poly:
		return u.mergeFirst(x, y, from, to)
	}
	m := u.unifyShapes(x, y)
	if m == nil && from.link == nil && (to.link == nil && to.level <= from.level || u.head(to) != from) {
		u.ctx.Link(from, to)
	}
	return m
}

// align gives two types one level and one scope.
func (u *unifier) align(a, b *Type, level, scope int32) *Mismatch {
	for _, t := range [...]*Type{b, a} {
		if m := u.lower(t, level); m != nil {
			return m
		}
		if !u.ctx.widenScope(t, scope) {
			return &Mismatch{Reason: AmbiguousEscape, Type: t}
		}
	}
	return nil
}

// survivor returns what the node from may become: named, unless expanding that
// would need from's own shape.
func (u *unifier) survivor(from, named, expanded *Type) *Type {
	named = named.Repr()
	if d, ok := named.desc.(*Constr); ok && named != expanded && len(d.Args) > 0 && u.ctx.reaches(from, true, named) {
		if !is[*Object](from) && !is[*Variant](from) || !unconstrained(u.declaration(d.Path).Params) {
			return expanded
		}
	}
	return named
}

// mergeFirst links from, which is x or y, and then unifies their parts.
func (u *unifier) mergeFirst(x, y, from, to *Type) *Mismatch {
	u.ctx.compactVariant(x)
	u.ctx.compactVariant(y)
	p, q := &Type{desc: x.desc, level: x.level}, &Type{desc: y.desc, level: y.level}
	u.ctx.Link(from, to)
	m := u.unifyShapes(p, q)
	if m != nil {
		// The message shows two types.
		u.ctx.save(from)
		from.link = nil
	} else if object, ok := from.desc.(*Object); ok && object.Name != nil {
		if other, ok := to.Desc().(*Object); ok && !other.Name.holds() {
			u.ctx.SetDesc(to, &Object{other.Row, object.Name})
		}
	}
	return m
}

// holds reports whether an object still has just the methods of the class that names it.
func (n *RowName) holds() bool { return n != nil && !is[*Fields](n.Args[0]) }

// unifyShapes unifies the parts of two expanded nodes that are not variables.
func (u *unifier) unifyShapes(x, y *Type) *Mismatch {
	switch p := x.desc.(type) {
	case *Object:
		if is[*Object](y) {
			return u.unifyObjects(x, y)
		}
	case *Record:
		if is[*Record](y) {
			return u.unifyRecords(x, y)
		}
	case *Variant:
		if q, ok := y.desc.(*Variant); ok {
			return u.unifyVariants(p.Row(), q.Row())
		}
	case *Poly:
		if q, ok := y.desc.(*Poly); ok {
			return u.underBinders(p, q, u.unify)
		}
	case *Univar:
		return u.matchUnivars(x, y)
	case *Arrow:
		if q, ok := y.desc.(*Arrow); ok && p.Label == q.Label {
			u.ctx.mergeGuesses(p.Guess.repr(), q.Guess.repr())
		}
	}
	return u.relateParts(x, y, u.unifyAll)
}

func (c *Ctx) mergeGuesses(g, h *Guess) {
	switch {
	case g == h:
	case g == nil:
		assign(c, &h.confirmed, true)
	case h == nil:
		assign(c, &g.confirmed, true)
	default:
		assign(c, &g.link, h)
	}
}

// expandInUse is [Env.Expand] that marks the use of equations, as unification does.
func (env *Env) expandInUse(t *Type) *Type {
	if !env.HasEquations() {
		return env.Expand(t)
	}
	op := env.operation()
	op.ambivalent = true
	return op.head(t)
}

// FilterArrow makes t the type of a function with that label, if it can be one.
func (env *Env) FilterArrow(t *Type, label Label) (param, result *Type, ok bool) {
	c := env.ctx
	t = env.expandInUse(t)
	switch d := t.desc.(type) {
	case *Arrow:
		return d.Param, d.Result, d.Label == label
	case *Var:
		param, result = NewAt(t.Level(), &Var{}), NewAt(t.Level(), &Var{})
		if label.Optional {
			param = NewAt(t.Level(), &Constr{c.BuiltinPath(Option), []*Type{param}})
		}
		c.Link(t, &Type{desc: &Arrow{Label: label, Param: param, Result: result}, level: t.level, scope: t.scope})
		return param, result, true
	}
	return nil, nil, false
}

// Matches reports whether t is an instance of pattern, whose variables may be bound.
func (env *Env) Matches(t, pattern *Type) bool {
	defer env.ctx.Rollback(env.ctx.Snapshot())
	vars := variablesOf(t)
	Walk(func(t *Type) bool {
		if d, ok := t.desc.(*Variant); ok {
			if row := *d.Row(); row.Rest.IsVar() && !row.IsFixed() && !row.IsStatic() {
				rest := NewAt(row.Rest.Level(), &Var{})
				env.ctx.Link(row.Rest, NewAt(rest.Level(), &Variant{nil, rest, row.Closed, true, row.Name}))
				vars[slices.Index(vars, row.Rest)] = rest
			}
		}
		return true
	}, t)
	if env.Unify(t, pattern) != nil {
		return false
	}
	for i, v := range vars {
		if vars[i] = env.Expand(v); !vars[i].IsVar() || binds(vars[:i], vars[i]) {
			return false
		}
	}
	return true
}
