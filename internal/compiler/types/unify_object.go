package types

// This file unifies object types, by Rémy's rule for rows. Two rows
//
//	< a : s; m : t; 'r1 >    and    < b : u; m : v; 'r2 >
//
// become one when each end takes the methods that only the other row has, and the
// two continue alike: 'r1 = (b : u; 'r) and 'r2 = (a : s; 'r). Then the types of
// their common methods, t and v, are unified. An end that is closed or abstract
// takes no method.

func (u *unifier) unifyObjects(a, b *Type) *Mismatch {
	s, ends := u.ctx.splitFields(a, b)
	for _, side := range [...]Side{FoundSide, WantedSide} {
		if u.isRefinableRow(ends[side]) {
			continue
		}
		if m := refuseMethods(s.lackedBy(side), ends[side], side); m != nil {
			return m
		}
	}
	for _, side := range [...]Side{FoundSide, WantedSide} {
		// What a closed row lacks is private by now, and the other row loses it.
		if is[*Nil](ends[side]) {
			u.ctx.dropPrivate(s.lackedBy(side))
			s.only[side.Other()] = nil
		}
	}
	level := min(ends[0].level, ends[1].level)
	if m := u.joinEnds(s.only, ends); m != nil {
		return m
	}
	for _, pair := range s.both {
		u.ctx.mergePrivacy(pair[0], pair[1])
		if m := u.unifyMembers(pair[0].Type, pair[1].Type, level); m != nil {
			return m.inMethod(pair[0].Name)
		}
	}
	return nil
}

// unifyMembers unifies the types of a method in two rows whose common end is at
// the given level. Whatever knows the end knows the whole row, so an equation
// that is younger than the end may not serve to unify them.
func (u *unifier) unifyMembers(a, b *Type, level int32) *Mismatch {
	if u.ambivalent {
		if m := u.lower(a, level); m != nil {
			return m.under(a, b)
		}
	}
	return u.unify(a, b)
}

// refuseMethods checks that the row that ends in end, on that side, can do with
// more methods: an open one takes them, and a closed one ignores private ones.
func refuseMethods(methods []Field, end *Type, side Side) (m *Mismatch) {
	if end.IsVar() {
		return nil
	}
	for _, f := range methods {
		isIgnored := f.IsPrivate() && is[*Nil](end)
		switch {
		case f.Name == SelfMarker:
			// A missing method, if there is one, makes the better message.
			m = &Mismatch{Reason: SelfClosed, Side: side}
		case !isIgnored:
			return &Mismatch{Reason: MissingMethod, Name: f.Name, Side: side}
		}
	}
	return m
}

// joinEnds extends each row with the fields that only the other has. The caller
// has checked that the ends can take them.
func (u *unifier) joinEnds(only [2][]Field, ends [2]*Type) *Mismatch {
	if len(only[0])+len(only[1]) == 0 {
		return u.unifyEnds(ends[0], ends[1])
	}
	var common *Type // how both rows go on
	switch {
	case len(only[0]) == 0:
		common = ends[1]
	case len(only[1]) == 0:
		common = ends[0]
	case ends[0] == ends[1]:
		return &Mismatch{Reason: MissingMethod, Name: only[1][0].Name}
	case !ends[0].IsVar() && !ends[1].IsVar():
		// Only the equations of this pattern will name the new end.
		common = u.ctx.NewVar()
	default:
		common = NewAt(min(ends[0].Level(), ends[1].Level()), &Var{})
	}
	for side, end := range ends {
		gained := only[1-side]
		if len(gained) == 0 {
			continue
		}
		// Binding lowers the new stretch, and the fields with it, to the level of the end.
		if m := u.extendEnd(end, extendRow(Generic, gained, common)); m != nil {
			return m
		}
	}
	return nil
}

// extendEnd continues a row at its end, which is a variable or, in a pattern, an
// abstract type that gets an equation.
func (u *unifier) extendEnd(end, row *Type) *Mismatch {
	if name, ok := end.desc.(*Constr); ok {
		return u.addEquation(name.Path, row)
	}
	return u.bind(end, row)
}

// unifyEnds unifies the ends of two rows that have the same fields. An end is no
// type that a message could show, so a failure names the row that is abstract.
func (u *unifier) unifyEnds(a, b *Type) *Mismatch {
	m := u.unify(a, b)
	if m == nil {
		return nil
	}
	m.Steps = nil
	if m.Reason == Clash {
		m.Reason = AbstractRow
		if is[*Nil](a) {
			m.Side = WantedSide
		}
	}
	return m
}
