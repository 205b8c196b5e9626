package types

import "slices"

// A comparer checks that one type is another, up to the instantiation of the
// first or the renaming of both. Unlike a unifier, it merges no structure.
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
	m := k.report(k.compare(env.ctx.instanceAt(Generic, general), env.ctx.instanceAt(rigidLevel, specific)))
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

func (k *comparer) compare(a, b *Type) *Mismatch {
	if a, b = a.Repr(), b.Repr(); a == b && k.renamed[0] == nil {
		return nil
	}
	k.descend()
	m := k.compareNodes(a, b)
	k.depth--
	return m.under(a, b)
}

func (k *comparer) isFlexible(t *Type) bool {
	return k.instantiate && t.IsVar() && (t.IsGeneric() || k.bindWeak && t.Level() != rigidLevel)
}

func (k *comparer) compareNodes(a, b *Type) *Mismatch {
	if xs, _, same := sameShape(a, b); same && len(xs) == 0 {
		return nil
	}
	x, y := k.head(a), k.head(b)
	switch {
	case k.renamed[0] != nil && x.IsVar() && y.IsVar():
		return k.rename(x, y)
	case x == y:
		return nil
	case k.isFlexible(x):
		return k.bind(x, b)
	case k.assume(x, y):
		return nil
	}
	switch p := x.desc.(type) {
	case *Object:
		if is[*Object](y) {
			return k.compareObjects(x, y)
		}
	case *Record:
		if is[*Record](y) {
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
	case *Univar:
		delete(k.assumed, [2]*Type{x, y})
		return k.matchUnivars(x, y)
	}
	return k.relateParts(x, y, k.compareAll)
}

func (k *comparer) rename(x, y *Type) *Mismatch {
	if k.renamed[0][x] == nil && k.renamed[1][y] == nil {
		k.renamed[0][x], k.renamed[1][y] = y, x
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
	if !v.IsGeneric() && slices.ContainsFunc(variablesOf(t), isQuantified) {
		return &Mismatch{}
	}
	m := k.admit(v, t, k.ctx.RecTypes)
	if m == nil {
		k.ctx.save(v)
		v.link = t
	}
	return m
}

func (k *comparer) compareObjects(x, y *Type) *Mismatch {
	s, ends := splitFields(x, y)
	if whole := k.head(ends[1]); is[*Object](whole) && whole != y {
		return k.compare(x, whole)
	}
	if extra := s.only[0]; len(extra) > 0 {
		return &Mismatch{Reason: MissingMethod, Name: extra[0].Name, Side: WantedSide}
	}
	if m := k.compareEnds(ends, s.only[1], MissingMethod); m != nil {
		return m
	}
	for _, pair := range s.both {
		f, g := pair[0], pair[1]
		if f.IsPrivate() != g.IsPrivate() && (!k.instantiate || g.IsPrivate()) {
			return &Mismatch{Reason: MissingMethod, Name: f.Name}
		}
		k.ctx.mergePrivacy(f, g)
		if m := k.compare(f.Type, g.Type); m != nil {
			return m.inMethod(f.Name)
		}
	}
	return nil
}

// compareEnds compares the end of the first row with what remains of the second.
func (k *comparer) compareEnds(ends [2]*Type, remaining []Field, lacking Reason) *Mismatch {
	if len(remaining) > 0 && !k.isFlexible(ends[0]) {
		return &Mismatch{Reason: lacking, Name: remaining[0].Name}
	}
	m := k.compare(ends[0], extendRow(rigidLevel, remaining, ends[1]))
	if m != nil {
		m.Steps = nil
	}
	return m
}

func (k *comparer) compareRecords(x, y *Type) *Mismatch {
	s, ends := splitRecords(x, y)
	if extra := s.only[0]; len(extra) > 0 {
		return &Mismatch{Reason: AbstractRow, Name: extra[0].Name, Side: WantedSide}
	}
	if m := k.compareEnds(ends, s.only[1], AbstractRow); m != nil {
		return m
	}
	return comparePresences(s.both, k.compare)
}

func (k *comparer) compareVariants(a, b *Variant) *Mismatch {
	if whole, ok := k.head(b.Rest).desc.(*Variant); ok {
		b = whole.Row()
	}
	p := pairRows(a, b)
	if a.Rest == b.Rest && !a.IsStatic() && k.renamed[0] == nil {
		return k.compareCommonTags(p, false)
	}
	flexible := k.isFlexible(a.Rest)
	if b.Closed {
		if flexible {
			k.ctx.withdraw(p.only[0])
		}
		p.only[0], p.only[1] = occurring(p.only[0]), occurring(p.only[1])
	}
	switch {
	case len(p.only[0]) > 0:
		return &Mismatch{Reason: MissingTag, Name: p.only[0][0].Name, Side: WantedSide}
	case len(p.only[1]) > 0 && (a.Closed || !flexible):
		return &Mismatch{Reason: MissingTag, Name: p.only[1][0].Name}
	case a.Closed != b.Closed && (a.Closed || !flexible):
		return &Mismatch{}
	}
	if m := k.compareVariantEnds(a, b, p.only[1]); m != nil {
		m.Steps = nil
		return m
	}
	return k.compareCommonTags(p, flexible)
}

func (k *comparer) compareCommonTags(p *rowPair, flexible bool) *Mismatch {
	for _, pair := range p.both {
		if m := k.compareTags(flexible, pair[0].Name, pair[0].State.Repr(), pair[1].State.Repr()); m != nil {
			return m
		}
	}
	return nil
}

func (k *comparer) compareVariantEnds(a, b *Variant, remaining []Tag) *Mismatch {
	switch {
	case a.IsStatic() && !is[*Univar](a.Rest) && !is[*Univar](b.Rest):
		return nil
	case k.isFlexible(a.Rest):
		// Without its tags the rest of b may look exact, so bind would miss its variable.
		if !a.Rest.IsGeneric() && !b.IsStatic() && isQuantified(b.Rest) {
			return &Mismatch{}
		}
		return k.bind(a.Rest, NewAt(rigidLevel, &Variant{remaining, b.Rest, b.Closed, b.Fixed, nil}))
	}
	return k.compare(a.Rest, b.Rest)
}

func (k *comparer) compareTags(flexible bool, name string, s, t *TagState) *Mismatch {
	switch {
	case s == t && k.renamed[0] == nil:
		return nil
	case s.Kind == TagPossible && t.Kind == TagPossible:
		return k.compareConjunctions(flexible, name, s, t)
	case s.Kind == TagPossible && flexible:
		return k.decideTag(false, name, s, t, k.compare)
	}
	return compareDecided(name, s, t, k.compare)
}

func (k *comparer) compareConjunctions(flexible bool, name string, s, t *TagState) *Mismatch {
	if s.Constant != t.Constant && (s.Constant || !k.instantiate) || len(s.Args) > 0 && len(t.Args) == 0 {
		return &Mismatch{Reason: TagArguments, Name: name}
	}
	if s.isBarred() && !t.isBarred() && !t.isConjunction() {
		return &Mismatch{Reason: TagArguments, Name: name}
	}
	if flexible {
		k.ctx.SetTag(s, t)
	}
	if len(s.Args) == len(t.Args) {
		return k.compareAll(s.Args, t.Args).inTag(name)
	}
	for _, arg := range s.Args {
		if m := k.compare(arg, t.Args[0]); m != nil {
			return m.inTag(name)
		}
	}
	if k.instantiate {
		return nil
	}
	if len(s.Args) == 0 {
		return &Mismatch{Reason: TagArguments, Name: name}
	}
	return k.compareAll(slices.Repeat(s.Args[:1], len(t.Args)), t.Args).inTag(name)
}
