package types

// splitRecords is [splitFields] for extensible records, where a closed row says
// that every label it does not list is absent (Leroy, section 6.3).
func splitRecords(a, b *Type) (split[Field], [2]*Type) {
	s, ends := splitFields(a, b)
	for side, end := range ends {
		if !is[*Nil](end) {
			continue
		}
		for _, f := range s.only[1-side] {
			pair := [2]Field{f, f}
			pair[side].Type = NewAt(end.Level(), &Presence{})
			s.both = append(s.both, pair)
		}
		s.only[1-side] = nil
	}
	return s, ends
}

func (u *unifier) unifyRecords(a, b *Type) *Mismatch {
	s, ends := splitRecords(a, b)
	for side, end := range ends {
		if extra := s.only[1-side]; len(extra) > 0 && !end.IsVar() {
			return &Mismatch{Reason: AbstractRow, Name: extra[0].Name, Side: Side(side)}
		}
	}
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
	p, known := pair[0].Type.Desc().(*Presence)
	q, alsoKnown := pair[1].Type.Desc().(*Presence)
	if !known || !alsoKnown || (p.Type == nil) == (q.Type == nil) {
		return nil
	}
	m := &Mismatch{Reason: LabelPresence, Name: pair[0].Name}
	if q.Type == nil {
		m.Side = WantedSide
	}
	return m
}
