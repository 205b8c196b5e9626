package types

import "slices"

// This file unifies variant types (Garrigue, "Programming with Polymorphic
// Variants"). The joint row has the larger lower bound and the smaller upper bound:
//
//	[> `A ]  and  [< `A | `B | `C ]  give  [< `A | `B | `C > `A ]
//	[< `A | `B ]  and  [< `B | `C ]  give  [< `B ]
//
//  1. A tag that only one row lists is gained by the other, if that is open. If
//     that is closed, the tag must be merely possible, and becomes absent.
//  2. Each row variable is bound to the tags that its row gains, and a common end.
//  3. The states of the common tags are unified, in unify_tag.go.
//
// A fixed row, which is private or universal, can neither gain a tag nor be closed.
// Its end is the common one.

func (u *unifier) unifyVariants(a, b *Variant) *Mismatch {
	u.ctx.work += len(a.Tags) + len(b.Tags)
	p := u.ctx.pairRows(a, b)
	shareRowVariable := a.Rest == b.Rest && !is[*Nil](a.Rest) && !a.IsStatic()
	if shareRowVariable {
		// They have the same tags, whose arguments may still differ: see twin.go.
		return u.unifyCommonTags(p)
	}
	if m := p.collision(); m != nil {
		return m
	}
	if p.disjoint() {
		return &Mismatch{Reason: NoCommonTag}
	}
	joint := p.jointEnd()
	var gained [2][]Tag
	for _, side := range [...]Side{WantedSide, FoundSide} {
		tags, m := u.gainedTags(p, side, joint.Closed)
		if m != nil {
			return m
		}
		gained[side] = tags
	}
	m := u.joinVariants(p, joint, gained)
	if m != nil {
		u.ctx.unlink(a.Rest)
		u.ctx.unlink(b.Rest)
	}
	return m
}

// jointEnd returns what both rows end in once they are unified.
func (p *rowPair) jointEnd() Variant {
	a, b := p.rows[0], p.rows[1]
	joint := Variant{Closed: a.Closed || b.Closed, Fixed: a.IsFixed() || b.IsFixed(), Name: p.survivingName()}
	switch {
	case a.IsFixed():
		joint.Rest = a.Rest
	case b.IsFixed():
		joint.Rest = b.Rest
	default:
		joint.Rest = NewAt(min(a.Rest.Level(), b.Rest.Level()), &Var{})
	}
	return joint
}

// gainedTags does step 1. It returns the tags that the row on one side takes from the other.
func (u *unifier) gainedTags(p *rowPair, side Side, jointIsClosed bool) ([]Tag, *Mismatch) {
	row, other := p.rows[side], p.rows[side.Other()]
	tags := p.lackedBy(side)
	switch {
	case row.Closed && !other.IsFixed():
		tags = u.ctx.withdraw(tags)
	case jointIsClosed:
		tags = occurring(tags)
	}
	getsClosed := jointIsClosed && !row.Closed
	switch {
	case len(tags) > 0 && row.Closed:
		return nil, &Mismatch{Reason: MissingTag, Name: tags[0].Name, Side: side}
	case len(tags) > 0 && row.IsFixed():
		return nil, &Mismatch{Reason: FixedRow, Name: tags[0].Name, Side: side}
	case getsClosed && row.IsFixed():
		return nil, &Mismatch{Reason: FixedRow, Side: side}
	}
	return tags, nil
}

// joinVariants does steps 2 and 3.
func (u *unifier) joinVariants(p *rowPair, joint Variant, gained [2][]Tag) *Mismatch {
	for _, side := range [...]Side{WantedSide, FoundSide} {
		if m := u.extendVariant(p.rows[side], joint, gained[side]); m != nil {
			m.Steps = nil
			if m.Reason == Clash {
				m.Reason = FixedRow
				m.Side = side
			}
			return m
		}
	}
	if m := u.unifyCommonTags(p); m != nil {
		return m
	}
	// A row that has become exact has no more use for a variable.
	whole := &Variant{Tags: slices.Concat(p.rows[0].Tags, gained[0]), Closed: joint.Closed}
	if end := joint.Rest.Repr(); end.IsVar() && !joint.Fixed && whole.IsStatic() {
		u.ctx.Link(end, NewAt(end.Level(), &Nil{}))
	}
	return nil
}

// extendVariant continues row with the tags that it gains and the joint end.
func (u *unifier) extendVariant(row *Variant, joint Variant, gained []Tag) *Mismatch {
	end := row.Rest.Repr()
	if row.IsFixed() {
		return u.unify(end, joint.Rest)
	}
	if !end.IsVar() {
		// An exact row has nothing to learn, and is neither universal nor private.
		if is[*Univar](joint.Rest) || is[*Constr](joint.Rest) {
			return &Mismatch{}
		}
		return nil
	}
	joint.Tags = gained
	// Binding lowers the new stretch, and the arguments with it, to the level of the end.
	return u.bind(end, NewGeneric(&joint))
}

// collision finds two tags that would have one representation.
func (p *rowPair) collision() *Mismatch {
	if len(p.only[0]) == 0 || len(p.only[1]) == 0 {
		return nil
	}
	few, many := p.only[0], p.only[1]
	if len(few) > len(many) {
		few, many = many, few
	}
	names := make(map[int]string, len(few))
	for _, tag := range few {
		names[HashTag(tag.Name)] = tag.Name
	}
	for _, tag := range many {
		if other, ok := names[HashTag(tag.Name)]; ok {
			return &Mismatch{Reason: TagCollision, Name: "`" + other + " and `" + tag.Name}
		}
	}
	return nil
}

// bringsTags reports whether the row on one side has tags that the other lacks, and takes.
func (p *rowPair) bringsTags(side Side) bool {
	return !p.rows[side.Other()].Closed && len(occurring(p.only[side])) > 0
}

// disjoint reports whether the joint row would be closed and allow no tag.
func (p *rowPair) disjoint() bool {
	a, b := p.rows[0], p.rows[1]
	staysOpen := !a.Closed && !b.Closed
	if staysOpen || p.bringsTags(FoundSide) || p.bringsTags(WantedSide) {
		return false
	}
	bothWereEmpty := len(a.Tags)+len(b.Tags) == 0
	occursInBoth := func(pair [2]Tag) bool { return !isAbsent(pair[0]) && !isAbsent(pair[1]) }
	return !bothWereEmpty && !slices.ContainsFunc(p.both, occursInBoth)
}

// survivingName returns the abbreviation of a row whose tags the joint row has, no
// more and no fewer; or nil.
func (p *rowPair) survivingName() *RowName {
	for _, side := range [...]Side{FoundSide, WantedSide} {
		name := p.rows[side].Name
		if name != nil && !p.bringsTags(side.Other()) && !p.losesTags(side) {
			return name
		}
	}
	return nil
}

// losesTags reports whether the row on one side has a tag that the other forbids.
func (p *rowPair) losesTags(side Side) bool {
	if !p.rows[side.Other()].Closed {
		return false
	}
	isAbsentOpposite := func(pair [2]Tag) bool { return !isAbsent(pair[side]) && isAbsent(pair[side.Other()]) }
	return len(occurring(p.only[side])) > 0 || slices.ContainsFunc(p.both, isAbsentOpposite)
}
