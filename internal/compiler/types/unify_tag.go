package types

import "slices"

// This file unifies the states that two variant types give one tag.
//
// Two tags that are decided must both be absent, or both be present with equal
// arguments. A possible tag that meets a decided one is decided likewise. Two
// possible tags stay possible, and their arguments are not unified but gathered:
//
//	let f = function `A n -> n + 1 | `B -> 0
//	let g = function `A s -> String.length s | `B -> 0
//	fun x -> f x + g x
//
// takes [< `A of int & string | `B ], and can be applied to `B. The conjuncts are
// unified only if the tag becomes present.

func (u *unifier) unifyCommonTags(p *rowPair) *Mismatch {
	for _, pair := range p.both {
		if m := u.unifyTags(p, pair[0].Name, pair[0].State, pair[1].State); m != nil {
			return m
		}
	}
	return nil
}

func (u *unifier) unifyTags(p *rowPair, name string, s, t *TagState) *Mismatch {
	s, t = s.Repr(), t.Repr()
	bothPossible := s.Kind == TagPossible && t.Kind == TagPossible
	switch {
	case s == t:
		return nil
	case bothPossible && u.pattern != nil:
		return u.refinePossible(p, name, s, t)
	case bothPossible:
		return u.unifyPossible(p, name, s, t)
	case s.Kind == TagPossible:
		return u.decideTag(p.rows[0].IsFixed(), name, s, t, u.unify)
	case t.Kind == TagPossible:
		unifySwapped := func(a, b *Type) *Mismatch { return u.unify(b, a).Swap() }
		return u.decideTag(p.rows[1].IsFixed(), name, t, s, unifySwapped).Swap()
	}
	return compareDecided(name, s, t, u.unify)
}

// compareDecided compares two tags that are each present or absent.
func compareDecided(name string, s, t *TagState, compare func(a, b *Type) *Mismatch) *Mismatch {
	switch {
	case s.Kind == TagAbsent && t.Kind == TagAbsent:
		return nil
	case s.Kind == TagAbsent:
		return &Mismatch{Reason: MissingTag, Name: name}
	case t.Kind == TagAbsent:
		return &Mismatch{Reason: MissingTag, Name: name, Side: WantedSide}
	case s.Kind != t.Kind || len(s.Args) != len(t.Args):
		return &Mismatch{Reason: TagArguments, Name: name}
	case len(s.Args) == 0:
		return nil
	}
	return compare(s.Args[0], t.Args[0]).inTag(name)
}

// decideTag makes s, a possible tag of the found row, present or absent like t.
func (op *operation) decideTag(rowIsFixed bool, name string, s, t *TagState, compare func(a, b *Type) *Mismatch) *Mismatch {
	switch {
	case rowIsFixed:
		return &Mismatch{Reason: FixedRow, Name: name}
	case t.Kind == TagAbsent && s.Matched:
		return &Mismatch{Reason: MissingTag, Name: name, Side: WantedSide}
	case t.Kind == TagAbsent:
		op.ctx.SetTag(s, t)
		return nil
	}
	sameArity := s.Constant == (len(t.Args) == 0) && !s.hasBothArities()
	if !sameArity || s.isBarred() {
		return &Mismatch{Reason: TagArguments, Name: name}
	}
	// The tag keeps its own argument, whose names and variables are in scope in its row.
	op.ctx.SetTag(s, PresentTag(s.Arg()))
	for _, conjunct := range s.Args {
		if m := compare(conjunct, t.Args[0]); m != nil {
			assign(op.ctx, &s.link, nil) // the message shows the tag as possible
			return m.inTag(name)
		}
	}
	return nil
}

// hasBothArities reports whether a possible tag asks for an argument and for none.
func (s *TagState) hasBothArities() bool { return s.Constant && len(s.Args) > 0 }

// unifyPossible joins two possible tags. Their arguments form a conjunction, but
// must be equal if a pattern matches the tag, which binds one type to the argument,
// or if a row is fixed, and so can take no new conjunct.
func (u *unifier) unifyPossible(p *rowPair, name string, s, t *TagState) *Mismatch {
	fixed := p.rows[0].IsFixed() || p.rows[1].IsFixed()
	joint := &TagState{Kind: TagPossible, Constant: s.Constant || t.Constant, Matched: s.Matched || t.Matched}
	if fixed && !joint.Constant && len(s.Args) == len(t.Args) {
		joint.Args = s.Args
		u.ctx.setTags(s, t, joint)
		return u.unifyAll(s.Args, t.Args).inTag(name)
	}
	conjuncts := slices.Concat(t.Args, s.Args)
	u.ctx.work += len(conjuncts) * len(conjuncts) / 16
	u.ctx.Budget.Spend(nodeSteps + len(conjuncts)*len(conjuncts)/2)
	mustBeEqual := fixed || joint.Matched
	if mustBeEqual && joint.Constant && len(conjuncts) > 0 {
		return &Mismatch{Reason: TagArguments, Name: name}
	}
	// A conjunction would bar a twin from being present, so equal arguments are better.
	collapsed := false
	if (s.isTwin() || t.isTwin()) && !joint.Constant {
		collapsed = u.attempt(func() *Mismatch { return u.unifyConjuncts(conjuncts) })
	}
	var m *Mismatch
	switch {
	case collapsed:
		// The oldest of the equal arguments is in scope wherever either tag is.
		conjuncts = []*Type{slices.MinFunc(conjuncts, func(a, b *Type) int { return a.Level() - b.Level() })}
	case mustBeEqual:
		m = u.unifyConjuncts(conjuncts).inTag(name)
		conjuncts = conjuncts[:min(1, len(conjuncts))]
	default:
		conjuncts, m = u.collapseUniversalConjuncts(name, s, t)
	}
	if m != nil {
		return m
	}
	if s.Repr() != s || t.Repr() != t {
		// The arguments hold the row again, and unifying them has changed this tag.
		return u.unifyTags(p, name, s, t)
	}
	if !collapsed {
		level := min(p.rows[0].Rest.Repr().level, p.rows[1].Rest.Repr().level)
		conjuncts, m = u.settleConjuncts(conjuncts, level)
		if m != nil {
			return m
		}
	}
	joint.Args = conjuncts
	u.ctx.setTags(s, t, joint)
	return nil
}

func (c *Ctx) setTags(s, t, joint *TagState) {
	c.SetTag(s, joint)
	c.SetTag(t, joint)
}

// unifyConjuncts makes some types all equal.
func (u *unifier) unifyConjuncts(conjuncts []*Type) *Mismatch {
	for i := 1; i < len(conjuncts); i++ {
		if m := u.unify(conjuncts[0], conjuncts[i]); m != nil {
			return m
		}
	}
	return nil
}

// collapseUniversalConjuncts returns the conjuncts of two tags, after unifying the
// ones that hold a universal variable. Both tags must have such a conjunct, or
// neither: else the variable would enter a row that its quantifier does not cover.
func (u *unifier) collapseUniversalConjuncts(name string, s, t *TagState) ([]*Type, *Mismatch) {
	foundEscape := u.checkUnivars(s.Args...)
	wantedEscape := u.checkUnivars(t.Args...)
	if foundEscape != nil && wantedEscape == nil {
		return nil, foundEscape
	}
	if wantedEscape != nil && foundEscape == nil {
		return nil, wantedEscape
	}
	var kept, universal []*Type
	for _, conjunct := range slices.Concat(t.Args, s.Args) {
		isUniversal := u.checkUnivars(conjunct) != nil
		if !isUniversal || len(universal) == 0 {
			kept = append(kept, conjunct)
		}
		if isUniversal {
			universal = append(universal, conjunct)
		}
	}
	return kept, u.unifyConjuncts(universal).inTag(name)
}

// settleConjuncts lowers conjuncts to the level of their row, and drops repeated ones.
func (u *unifier) settleConjuncts(conjuncts []*Type, level int32) (distinct []*Type, m *Mismatch) {
	for _, conjunct := range conjuncts {
		if m := u.lower(conjunct, level); m != nil {
			return nil, m
		}
		isSame := func(t *Type) bool { return u.ctx.sameSpelling([]*Type{t}, []*Type{conjunct}, spellingDepth) }
		if !slices.ContainsFunc(distinct, isSame) {
			distinct = append(distinct, conjunct)
		}
	}
	return distinct, nil
}
