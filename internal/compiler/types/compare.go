package types

import "slices"

// This file compares types without unifying them.
//
// A scheme is more general than another if some instance of it is the other. To find
// out, the variables of the other are made rigid, and the two are walked together.
// Only the first's variables may be bound, so this is matching, not unification.
//
// A weak variable of the first may be bound too, since it is an unknown that is yet
// to be found. But it is one type for good, and so cannot depend on a rigid variable:
//
//	module M : sig val r : 'a list ref end = struct let r = ref [] end
//
// Equality is the same walk with no variable to bind, perhaps up to a renaming.

// A comparer is the state of one comparison.
type comparer struct {
	operation
	// instantiate lets the first type's generic variables be bound, and
	// bindWeak its other ones too.
	instantiate, bindWeak bool
	// renamed, if not nil, pairs the variables of each side with the other's.
	renamed [2]map[*Type]*Type
}

// rigidLevel is the level of the variables that stand for any type in a comparison.
const rigidLevel = Generic - 1

// MoreGeneral checks that every instance of specific is one of general. If
// bindWeak is set, it may bind the variables of general that are not generic.
func (env *Env) MoreGeneral(general, specific *Type, bindWeak bool) *Mismatch {
	k := comparer{operation: *env.operation(), instantiate: true, bindWeak: bindWeak}
	flexible := env.ctx.instanceAt(Generic, general)
	rigid := env.ctx.instanceAt(rigidLevel, specific)
	m := k.report(k.compare(flexible, rigid))
	if m != nil {
		m.Steps[0].Found, m.Steps[0].Wanted = general, specific
	}
	return m
}

// Equal checks that two lists of types are equal, up to one renaming of their
// variables if rename is set.
func (env *Env) Equal(as, bs []*Type, rename bool) *Mismatch {
	if len(as) != len(bs) {
		return &Mismatch{}
	}
	k := env.equality(rename)
	return k.report(k.compareAll(as, bs))
}

func (env *Env) equality(rename bool) *comparer {
	k := &comparer{operation: *env.operation()}
	if rename {
		k.renamed = [2]map[*Type]*Type{{}, {}}
	}
	return k
}

func (k *comparer) compareAll(as, bs []*Type) *Mismatch {
	for i, a := range as {
		if m := k.compare(a, bs[i]); m != nil {
			return m
		}
	}
	return nil
}

// isRenaming reports whether variables are compared by their partners. A node is
// then not known to match itself: ('a, 'b) t and ('b, 'a) t may both hold 'a list.
func (k *comparer) isRenaming() bool { return k.renamed[0] != nil }

func (k *comparer) compare(a, b *Type) *Mismatch {
	a, b = a.Repr(), b.Repr()
	if a == b && !k.isRenaming() {
		return nil
	}
	k.descend()
	m := k.compareNodes(a, b)
	k.ascend()
	return m.under(a, b)
}

// isFlexible reports whether t is a variable that the comparison may bind.
func (k *comparer) isFlexible(t *Type) bool {
	if !k.instantiate || !t.IsVar() {
		return false
	}
	return t.IsGeneric() || k.bindWeak && t.Level() != rigidLevel
}

func (k *comparer) compareNodes(a, b *Type) *Mismatch {
	if parts, _, same := sameShape(a, b); same && len(parts) == 0 {
		return nil
	}
	x := k.head(a)
	y := k.head(b)
	switch {
	case k.isRenaming() && x.IsVar() && y.IsVar():
		return k.rename(x, y)
	case x == y:
		return nil
	case k.isFlexible(x):
		return k.bind(x, b)
	case is[*Univar](x):
		// The answer depends on the quantifiers around, so it is never assumed.
		return k.matchUnivars(x, y)
	}
	metBefore := k.assume(x, y)
	if metBefore {
		return nil
	}
	return k.compareShapes(x, y)
}

// compareShapes compares the parts of two expanded nodes.
func (k *comparer) compareShapes(x, y *Type) *Mismatch {
	switch p := x.desc.(type) {
	case *Object:
		if is[*Object](y) {
			return k.compareObjects(x, y)
		}
	case *Record:
		if p.isLike(y) {
			return k.compareRecords(x, y)
		}
	case *Variant:
		if q, ok := y.desc.(*Variant); ok {
			return k.compareVariants(p.Row(), q.Row())
		}
	case *Poly:
		if q, ok := y.desc.(*Poly); ok {
			return k.underBinders(p, q, k.compare)
		}
	}
	return k.relateParts(x, y, k.compareAll)
}

// rename makes two variables partners, unless either has another.
func (k *comparer) rename(x, y *Type) *Mismatch {
	if k.renamed[0][x] == nil && k.renamed[1][y] == nil {
		k.renamed[0][x] = y
		k.renamed[1][y] = x
	}
	if k.renamed[0][x] != y {
		return &Mismatch{}
	}
	return nil
}

// isQuantified reports whether t is a variable of one of the schemes being compared.
func isQuantified(t *Type) bool { return t.IsVar() && t.Level() >= rigidLevel }

// bind instantiates v. A weak variable cannot stand for a quantified one.
func (k *comparer) bind(v, t *Type) *Mismatch {
	isWeak := !v.IsGeneric()
	if isWeak && slices.ContainsFunc(k.ctx.FreeVariables(t), isQuantified) {
		return &Mismatch{}
	}
	m := k.admit(v, t, k.ctx.RecTypes)
	if m == nil {
		k.ctx.save(v)
		v.link = t
	}
	return m
}

// Matches reports whether t is an instance of pattern, whose variables may be bound.
// It unifies the two, sees whether the variables of t are still distinct variables,
// and undoes everything.
func (env *Env) Matches(t, pattern *Type) bool {
	snapshot := env.ctx.Snapshot()
	defer env.ctx.Rollback(snapshot)
	vars := env.ctx.FreeVariables(t)
	env.ctx.fixRows(t, vars)
	if env.Unify(t, pattern) != nil {
		return false
	}
	for i, v := range vars {
		vars[i] = env.Expand(v)
		if !vars[i].IsVar() || binds(vars[:i], vars[i]) {
			return false
		}
	}
	return true
}

// fixRows keeps unification from refining the variant rows of t. It gives each a
// new row variable, which takes the place of the old one in vars.
func (c *Ctx) fixRows(t *Type, vars []*Type) {
	c.Walk(func(t *Type) bool {
		variant, ok := t.desc.(*Variant)
		if !ok {
			return true
		}
		row := variant.Row()
		if row.Rest.IsVar() && !row.IsFixed() && !row.IsStatic() {
			rest := NewAt(row.Rest.Level(), &Var{})
			c.Link(row.Rest, NewAt(rest.Level(), &Variant{Rest: rest, Closed: row.Closed, Fixed: true, Name: row.Name}))
			vars[slices.Index(vars, row.Rest)] = rest
		}
		return true
	}, t)
}
