package types

import "slices"

// This file compares rows without unifying them. The first row may have less than
// the second only if its end is flexible, and is then bound to what remains.

func (k *comparer) compareObjects(x, y *Type) *Mismatch {
	s, ends := k.ctx.splitFields(x, y)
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
		becomesPublic := k.instantiate && !g.IsPrivate()
		if f.IsPrivate() != g.IsPrivate() && !becomesPublic {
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
	s, ends := k.ctx.splitRecords(x, y)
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
	p := k.ctx.pairRows(a, b)
	shareRowVariable := a.Rest == b.Rest && !a.IsStatic()
	if shareRowVariable && !k.isRenaming() {
		// They have the same tags, whose arguments may still differ: see twin.go.
		return k.compareCommonTags(p, false)
	}
	flexible := k.isFlexible(a.Rest)
	if b.Closed {
		if flexible {
			k.ctx.withdraw(p.only[0])
		}
		p.only[0], p.only[1] = occurring(p.only[0]), occurring(p.only[1])
	}
	mayGrow := flexible && !a.Closed
	switch {
	case len(p.only[0]) > 0:
		return &Mismatch{Reason: MissingTag, Name: p.only[0][0].Name, Side: WantedSide}
	case len(p.only[1]) > 0 && !mayGrow:
		return &Mismatch{Reason: MissingTag, Name: p.only[1][0].Name}
	case a.Closed != b.Closed && !mayGrow:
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

// compareVariantEnds compares the end of a with what remains of b.
func (k *comparer) compareVariantEnds(a, b *Variant, remaining []Tag) *Mismatch {
	isUniversal := is[*Univar](a.Rest) || is[*Univar](b.Rest)
	if a.IsStatic() && !isUniversal {
		return nil
	}
	if !k.isFlexible(a.Rest) {
		return k.compare(a.Rest, b.Rest)
	}
	// A weak row cannot be a quantified one. This is not left to bind, for which the
	// remainder of [< `A | `B ], being closed and without tags, has no variable.
	isWeak := !a.Rest.IsGeneric()
	if isWeak && !b.IsStatic() && isQuantified(b.Rest) {
		return &Mismatch{}
	}
	remainder := &Variant{Tags: remaining, Rest: b.Rest, Closed: b.Closed, Fixed: b.Fixed}
	return k.bind(a.Rest, NewAt(rigidLevel, remainder))
}

// compareTags compares two states of a tag. If flexible is set, s may be changed.
func (k *comparer) compareTags(flexible bool, name string, s, t *TagState) *Mismatch {
	switch {
	case s == t && !k.isRenaming():
		return nil
	case s.Kind == TagPossible && t.Kind == TagPossible:
		return k.compareConjunctions(flexible, name, s, t)
	case s.Kind == TagPossible && flexible:
		return k.decideTag(false, name, s, t, k.compare)
	}
	return compareDecided(name, s, t, k.compare)
}

// compareConjunctions compares two possible tags. An instance may have more
// conjuncts than its scheme, and may add the demand that there be no argument.
func (k *comparer) compareConjunctions(flexible bool, name string, s, t *TagState) *Mismatch {
	addsConstant := k.instantiate && t.Constant
	constantsAgree := s.Constant == t.Constant || addsConstant
	dropsArguments := len(s.Args) > 0 && len(t.Args) == 0
	liftsBar := s.isBarred() && !t.isBarred() && !t.isConjunction()
	if !constantsAgree || dropsArguments || liftsBar {
		return &Mismatch{Reason: TagArguments, Name: name}
	}
	if flexible {
		k.ctx.SetTag(s, t)
	}
	if len(s.Args) == len(t.Args) {
		return k.compareAll(s.Args, t.Args).inTag(name)
	}
	// The conjuncts cannot be paired, so each must be the first of the other tag.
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
