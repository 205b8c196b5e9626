package types

import "slices"

// A rowPair holds two whole variant rows that are being compared.
type rowPair struct {
	split[Tag]
	rows [2]*Variant
}

func pairRows(a, b *Variant) *rowPair {
	return &rowPair{splitRows(a.Tags, b.Tags, compareTags), [2]*Variant{a, b}}
}

// compactVariant replaces a row that has been extended by the whole row, to keep reading it short.
func (c *Ctx) compactVariant(t *Type) {
	if v, ok := t.desc.(*Variant); ok {
		if row := v.Row(); row != v {
			c.SetDesc(t, row)
		}
	}
}

func isAbsent(tag Tag) bool { return tag.State.Repr().Kind == TagAbsent }

// occurring returns the tags that are not absent.
func occurring(tags []Tag) []Tag {
	if !slices.ContainsFunc(tags, isAbsent) {
		return tags
	}
	return slices.DeleteFunc(slices.Clone(tags), isAbsent)
}

// withdraw makes absent the tags that are merely allowed, and returns those that remain.
func (c *Ctx) withdraw(tags []Tag) []Tag {
	for _, tag := range tags {
		if s := tag.State.Repr(); s.Kind == TagPossible && !s.Matched {
			c.SetTag(s, &TagState{Kind: TagAbsent})
		}
	}
	return occurring(tags)
}

func (u *unifier) unifyVariants(a, b *Variant) *Mismatch {
	u.ctx.work += len(a.Tags) + len(b.Tags)
	p := pairRows(a, b)
	if a.Rest == b.Rest && !is[*Nil](a.Rest) && !a.IsStatic() {
		return u.unifyCommonTags(p)
	}
	if m := p.collision(); m != nil {
		return m
	}
	if p.disjoint() {
		return &Mismatch{Reason: NoCommonTag}
	}
	joint := Variant{Closed: a.Closed || b.Closed, Fixed: a.IsFixed() || b.IsFixed(), Name: p.name()}
	switch {
	case a.IsFixed():
		joint.Rest = a.Rest
	case b.IsFixed():
		joint.Rest = b.Rest
	default:
		joint.Rest = NewAt(min(a.Rest.Level(), b.Rest.Level()), &Var{})
	}
	var gained [2][]Tag
	for _, side := range [...]Side{WantedSide, FoundSide} {
		var m *Mismatch
		if gained[side], m = u.gainedTags(p, side, joint.Closed); m != nil {
			return m
		}
	}
	// Arguments that are known on both sides can still be shown apart.
	undo := u.ctx.endsRestorer(a.Rest, b.Rest)
	m := u.joinVariants(p, joint, gained)
	if m != nil {
		undo()
	}
	return m
}

// endsRestorer returns a function that detaches two row variables again.
func (c *Ctx) endsRestorer(ends ...*Type) func() {
	return func() {
		for _, end := range ends {
			c.save(end)
			end.link = nil
		}
	}
}

func (u *unifier) joinVariants(p *rowPair, joint Variant, gained [2][]Tag) *Mismatch {
	for _, side := range [...]Side{WantedSide, FoundSide} {
		if m := u.extendVariant(p.rows[side], joint, gained[side]); m != nil {
			if m.Steps = nil; m.Reason == Clash {
				m.Reason, m.Side = FixedRow, side
			}
			return m
		}
	}
	if m := u.unifyCommonTags(p); m != nil {
		return m
	}
	whole := &Variant{Tags: slices.Concat(p.rows[0].Tags, gained[0]), Closed: joint.Closed}
	if end := joint.Rest.Repr(); end.IsVar() && !joint.Fixed && whole.IsStatic() {
		u.ctx.Link(end, NewAt(end.Level(), &Nil{}))
	}
	return nil
}

func (u *unifier) unifyCommonTags(p *rowPair) *Mismatch {
	for _, pair := range p.both {
		if m := u.unifyTags(p, pair[0].Name, pair[0].State.Repr(), pair[1].State.Repr()); m != nil {
			return m
		}
	}
	return nil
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

// disjoint reports whether the joint row would be closed and allow no tag.
func (p *rowPair) disjoint() bool {
	a, b := p.rows[0], p.rows[1]
	if !a.Closed && !b.Closed || !b.Closed && len(occurring(p.only[0])) > 0 || !a.Closed && len(occurring(p.only[1])) > 0 {
		return false
	}
	if len(a.Tags)+len(b.Tags) == 0 {
		return false
	}
	return !slices.ContainsFunc(p.both, func(pair [2]Tag) bool { return !isAbsent(pair[0]) && !isAbsent(pair[1]) })
}

// name returns the abbreviation of a row whose tags the joint row has, no more and no fewer.
func (p *rowPair) name() *RowName {
	for side, row := range p.rows {
		loses := func(pair [2]Tag) bool { return !isAbsent(pair[side]) && isAbsent(pair[1-side]) }
		gains := !row.Closed && len(occurring(p.only[1-side])) > 0
		shrinks := p.rows[1-side].Closed && (len(occurring(p.only[side])) > 0 || slices.ContainsFunc(p.both, loses))
		if row.Name != nil && !gains && !shrinks {
			return row.Name
		}
	}
	return nil
}

// gainedTags returns the tags that the row on one side takes from the other.
func (u *unifier) gainedTags(p *rowPair, side Side, closed bool) ([]Tag, *Mismatch) {
	row, tags := p.rows[side], p.only[side.Other()]
	switch {
	case row.Closed && !p.rows[side.Other()].IsFixed():
		tags = u.ctx.withdraw(tags)
	case closed:
		tags = occurring(tags)
	}
	switch {
	case len(tags) > 0 && row.Closed:
		return nil, &Mismatch{Reason: MissingTag, Name: tags[0].Name, Side: side}
	case len(tags) > 0 && row.IsFixed():
		return nil, &Mismatch{Reason: FixedRow, Name: tags[0].Name, Side: side}
	case closed && !row.Closed && row.IsFixed():
		return nil, &Mismatch{Reason: FixedRow, Side: side}
	}
	return tags, nil
}

// extendVariant continues row with the tags that it gains and the joint end.
func (u *unifier) extendVariant(row *Variant, joint Variant, gained []Tag) *Mismatch {
	end := row.Rest.Repr()
	if row.IsFixed() {
		return u.unify(end, joint.Rest)
	}
	if !end.IsVar() {
		// An exact row has nothing to learn.
		if is[*Univar](joint.Rest) || is[*Constr](joint.Rest) {
			return &Mismatch{}
		}
		return nil
	}
	joint.Tags = gained
	return u.bind(end, NewGeneric(&joint))
}

func (u *unifier) unifyTags(p *rowPair, name string, s, t *TagState) *Mismatch {
	switch {
	case s == t || s.Kind == TagAbsent && t.Kind == TagAbsent:
		return nil
	case s.Kind == TagPossible && t.Kind == TagPossible && u.pattern != nil:
		return u.refinePossible(p, name, s, t)
	case s.Kind == TagPossible && t.Kind == TagPossible:
		return u.unifyPossible(p, name, s, t)
	case s.Kind == TagPossible:
		return u.decideTag(p.rows[0].IsFixed(), name, s, t, u.unify)
	case t.Kind == TagPossible:
		return u.decideTag(p.rows[1].IsFixed(), name, t, s, func(a, b *Type) *Mismatch { return u.unify(b, a).Swap() }).Swap()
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
func (op *operation) decideTag(fixed bool, name string, s, t *TagState, compare func(a, b *Type) *Mismatch) *Mismatch {
	switch {
	case fixed:
		return &Mismatch{Reason: FixedRow, Name: name}
	case t.Kind == TagAbsent && s.Matched:
		return &Mismatch{Reason: MissingTag, Name: name, Side: WantedSide}
	case t.Kind == TagAbsent:
		op.ctx.SetTag(s, t)
		return nil
	case s.Constant != (len(t.Args) == 0) || s.Constant && len(s.Args) > 0 || s.isBarred():
		return &Mismatch{Reason: TagArguments, Name: name}
	}
	// The tag keeps its own argument, whose names and variables are in scope in its row.
	op.ctx.SetTag(s, PresentTag(s.Arg()))
	var m *Mismatch
	for _, arg := range s.Args {
		if m = compare(arg, t.Args[0]).inTag(name); m != nil {
			break
		}
	}
	if m != nil {
		assign(op.ctx, &s.link, nil)
	}
	return m
}

// unifyPossible joins two possible tags. Their arguments form a conjunction,
// unless a pattern or a fixed row demands that they be equal.
func (u *unifier) unifyPossible(p *rowPair, name string, s, t *TagState) *Mismatch {
	fixed := p.rows[0].IsFixed() || p.rows[1].IsFixed()
	joint := &TagState{Kind: TagPossible, Constant: s.Constant || t.Constant, Matched: s.Matched || t.Matched}
	if fixed && !joint.Constant && len(s.Args) == len(t.Args) {
		joint.Args = s.Args
		u.ctx.SetTag(s, joint)
		u.ctx.SetTag(t, joint)
		return u.unifyAll(s.Args, t.Args).inTag(name)
	}
	args := slices.Concat(t.Args, s.Args)
	u.ctx.work += len(args) * len(args) / 16
	if (fixed || joint.Matched) && joint.Constant && len(args) > 0 {
		return &Mismatch{Reason: TagArguments, Name: name}
	}
	if (s.isTwin() || t.isTwin()) && !joint.Constant && u.attempt(func() *Mismatch { return u.unifyConjuncts(args) }) {
		if s.Repr() != s || t.Repr() != t {
			return u.unifyTags(p, name, s.Repr(), t.Repr())
		}
		// The oldest of the equal arguments is in scope wherever either tag is.
		joint.Args = []*Type{slices.MinFunc(args, func(a, b *Type) int { return a.Level() - b.Level() })}
		u.ctx.SetTag(s, joint)
		u.ctx.SetTag(t, joint)
		return nil
	}
	for _, pair := range [][2][]*Type{{s.Args, t.Args}, {t.Args, s.Args}} {
		if m := u.loneUnivar(pair[0], pair[1]); m != nil && !fixed && !joint.Matched {
			return m
		}
	}
	var equal []*Type
	for _, arg := range args {
		// A conjunction may not hold a universal variable beside anything else.
		if fixed || joint.Matched || u.checkUnivars(arg) != nil {
			equal = append(equal, arg)
		}
	}
	if m := u.unifyConjuncts(equal); m != nil {
		return m.inTag(name)
	}
	if s.Repr() != s || t.Repr() != t {
		return u.unifyTags(p, name, s.Repr(), t.Repr())
	}
	if len(equal) > 0 {
		args = slices.DeleteFunc(args, func(arg *Type) bool { return arg != equal[0] && slices.Contains(equal, arg) })
	}
	level := min(p.rows[0].Rest.Repr().level, p.rows[1].Rest.Repr().level)
	for _, arg := range args {
		if m := u.lower(arg, level); m != nil {
			return m
		}
		if !slices.ContainsFunc(joint.Args, func(t *Type) bool { return sameSpelling([]*Type{t}, []*Type{arg}, 4) }) {
			joint.Args = append(joint.Args, arg)
		}
	}
	u.ctx.SetTag(s, joint)
	u.ctx.SetTag(t, joint)
	return nil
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

// loneUnivar finds a universal variable among some conjuncts, if the others have none to meet it.
func (u *unifier) loneUnivar(conjuncts, others []*Type) *Mismatch {
	if slices.ContainsFunc(others, func(t *Type) bool { return u.checkUnivars(t) != nil }) {
		return nil
	}
	for _, t := range conjuncts {
		if m := u.checkUnivars(t); m != nil {
			return m
		}
	}
	return nil
}
