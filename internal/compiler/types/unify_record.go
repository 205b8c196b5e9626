package types

import "slices"

// This file unifies the extensible records and open sums of .oml (Leroy, "Typage et
// programmation", sections 6.3 and 6.6). Their rows are unified like those of objects, but
// a label's type is a presence: Pre t, Abs or a variable.

// IsSum reports whether t, unexpanded, is an open sum.
func IsSum(t *Type) bool {
	r, ok := t.Desc().(*Record)
	return ok && r.IsSum
}

// isLike reports whether r and t are both records or both sums.
func (r *Record) isLike(t *Type) bool { return is[*Record](t) && r.IsSum == IsSum(t) }

// CollidingConstructors reports two of the constructors that would be one at run time, or returns nil.
func CollidingConstructors(constructors []Field) *Mismatch {
	names := make(map[int]string, len(constructors))
	for _, k := range constructors {
		hash := HashTag(k.Name)
		if other, ok := names[hash]; ok {
			return &Mismatch{Reason: TagCollision, Name: other + " and " + k.Name}
		}
		names[hash] = k.Name
	}
	return nil
}

func (u *unifier) unifyRecords(a, b *Type) *Mismatch {
	s, ends := u.ctx.splitRecords(a, b)
	bothGrow := len(s.only[0]) > 0 && len(s.only[1]) > 0
	if IsSum(a) && bothGrow {
		if m := CollidingConstructors(slices.Concat(s.only[0], s.only[1])); m != nil {
			return m
		}
	}
	for side, end := range ends {
		if extra := s.only[1-side]; len(extra) > 0 && !end.IsVar() {
			return &Mismatch{Reason: AbstractRow, Name: extra[0].Name, Side: Side(side)}
		}
	}
	// This comes before the rows are joined, so that the message shows them as they were.
	for _, pair := range s.both {
		if m := presenceClash(pair); m != nil {
			return m
		}
	}
	if m := u.joinEnds(s.only, ends); m != nil {
		return m
	}
	return comparePresences(s.both, u.unify)
}

// comparePresences applies compare to the presences of each common label.
func comparePresences(pairs [][2]Field, compare func(a, b *Type) *Mismatch) *Mismatch {
	for _, pair := range pairs {
		m := presenceClash(pair)
		if m == nil {
			m = compare(pair[0].Type, pair[1].Type).inMethod(pair[0].Name)
		}
		if m != nil {
			return m
		}
	}
	return nil
}

// presenceClash reports a label that is present on one side and absent on the other.
func presenceClash(pair [2]Field) *Mismatch {
	p, foundIsKnown := pair[0].Type.Desc().(*Presence)
	q, wantedIsKnown := pair[1].Type.Desc().(*Presence)
	if !foundIsKnown || !wantedIsKnown {
		return nil
	}
	if (p.Type == nil) == (q.Type == nil) {
		return nil
	}
	m := &Mismatch{Reason: LabelPresence, Name: pair[0].Name}
	if q.Type == nil {
		m.Side = WantedSide
	}
	return m
}
