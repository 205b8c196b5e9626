package types

import (
	"slices"
	"strings"
)

// A split divides the members of two sorted rows by where their names occur.
type split[T any] struct {
	both [][2]T
	only [2][]T
}

func splitRows[T any](as, bs []T, compare func(a, b T) int) (s split[T]) {
	s.both = make([][2]T, 0, min(len(as), len(bs)))
	for len(as) > 0 && len(bs) > 0 {
		switch order := compare(as[0], bs[0]); {
		case order < 0:
			s.only[0], as = append(s.only[0], as[0]), as[1:]
		case order > 0:
			s.only[1], bs = append(s.only[1], bs[0]), bs[1:]
		default:
			s.both, as, bs = append(s.both, [2]T{as[0], bs[0]}), as[1:], bs[1:]
		}
	}
	s.only[0], s.only[1] = append(s.only[0], as...), append(s.only[1], bs...)
	return s
}

// splitFields divides the fields of two objects or records, and returns their rows' ends.
func splitFields(a, b *Type) (split[Field], [2]*Type) {
	as, aEnd := flatten(a)
	bs, bEnd := flatten(b)
	return splitRows(as, bs, compareFields), [2]*Type{aEnd, bEnd}
}

func (u *unifier) unifyObjects(a, b *Type) *Mismatch {
	s, ends := splitFields(a, b)
	for _, side := range [...]Side{FoundSide, WantedSide} {
		if u.isRefinableRow(ends[side]) {
			continue
		}
		if m := refuseMethods(s.only[side.Other()], ends[side], side); m != nil {
			return m
		}
	}
	for side, end := range ends {
		if is[*Nil](end) {
			u.ctx.dropPrivate(s.only[1-side])
			s.only[1-side] = nil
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
// the given level. The end identifies the row, so they must be as old as it is.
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
		switch {
		case f.Name == SelfMarker:
			m = &Mismatch{Reason: SelfClosed, Side: side}
		case !f.IsPrivate() || !is[*Nil](end):
			return &Mismatch{Reason: MissingMethod, Name: f.Name, Side: side}
		}
	}
	return m
}

func (c *Ctx) dropPrivate(fields []Field) {
	for _, f := range fields {
		if f.IsPrivate() {
			assign(c, &f.Privacy.repr().state, dropped)
		}
	}
}

func (c *Ctx) mergePrivacy(f, g Field) {
	switch p, q := f.Privacy.repr(), g.Privacy.repr(); {
	case p == q:
	case f.IsPrivate() && g.IsPrivate():
		assign(c, &p.link, q)
	case f.IsPublic():
		c.Publish(g)
	case g.IsPublic():
		c.Publish(f)
	}
}

// Publish makes a private method public.
func (c *Ctx) Publish(f Field) {
	if f.IsPrivate() {
		assign(c, &f.Privacy.repr().state, public)
	}
}

// joinEnds extends each row, whose end is a variable if need be, with the fields
// that only the other has.
func (u *unifier) joinEnds(only [2][]Field, ends [2]*Type) *Mismatch {
	level := min(ends[0].Level(), ends[1].Level())
	var common *Type
	switch {
	case len(only[0])+len(only[1]) == 0:
		return u.unifyEnds(ends[0], ends[1])
	case sameSpelling(ends[:1], ends[1:], 1) && !is[*Nil](ends[0]) && !ends[0].IsVar():
		return &Mismatch{Reason: AbstractRow}
	case len(only[0]) == 0:
		common = ends[1]
	case len(only[1]) == 0:
		common = ends[0]
	case ends[0] == ends[1]:
		return &Mismatch{Reason: MissingMethod, Name: only[1][0].Name}
	default:
		if !ends[0].IsVar() && !ends[1].IsVar() {
			level = u.ctx.Level // only equations will name the new end
		}
		common = NewAt(level, &Var{})
	}
	for side, end := range ends {
		if extra := only[1-side]; len(extra) > 0 {
			if m := u.extendEnd(end, extendRow(Generic, extra, common)); m != nil {
				return m
			}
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

func (u *unifier) unifyEnds(a, b *Type) *Mismatch {
	m := u.unify(a, b)
	if m == nil {
		return nil
	}
	if m.Steps = nil; m.Reason == Clash {
		if m.Reason = AbstractRow; is[*Nil](a) {
			m.Side = WantedSide
		}
	}
	return m
}

// FilterMethod returns the type of a public method of t, which it adds if t is open.
func (env *Env) FilterMethod(t *Type, name string) (*Type, *Mismatch) {
	c := env.ctx
	if method := env.methodOfAbbreviation(t, name); method != nil {
		return method, nil
	}
	object := env.expandInUse(t)
	if object.IsVar() {
		c.Link(object, NewAt(object.Level(), &Object{Row: NewAt(object.Level(), &Var{})}))
	}
	if !is[*Object](object) {
		return nil, &Mismatch{}
	}
	if f, ok := FindMethod(object, name); ok {
		c.Publish(f)
		return f.Type, nil
	}
	if !RowEnd(object).IsVar() {
		return nil, &Mismatch{Reason: MissingMethod, Name: name}
	}
	return c.AddMethods(object, []Field{{Name: name}})[0].Type, nil
}

// methodOfAbbreviation instantiates one method of a named object type, since a
// send should not cost the size of the class. It returns nil if it cannot.
func (env *Env) methodOfAbbreviation(t *Type, name string) *Type {
	d, ok := t.Desc().(*Constr)
	if !ok {
		return nil
	}
	decl := env.FindType(d.Path)
	if decl == nil || !decl.isTransparent() || decl.EquationScope != 0 || !is[*Object](decl.Manifest) ||
		!decl.Manifest.IsGeneric() || len(decl.Params) != len(d.Args) {
		return nil
	}
	f, ok := FindMethod(decl.Manifest, name)
	if !ok {
		return nil
	}
	method, _ := env.operation().apply(t.Level(), decl.Params, f.Type, &Constr{Args: d.Args})
	return method
}

// AddMethods extends an open object type with methods that it lacks. It sorts
// them, gives each a variable for its type, and returns them.
func (c *Ctx) AddMethods(object *Type, methods []Field) []Field {
	end := RowEnd(object)
	for i := range methods {
		methods[i].Type = NewAt(end.Level(), &Var{})
	}
	slices.SortFunc(methods, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	c.Link(end, extendRow(end.Level(), methods, NewAt(end.Level(), &Var{})))
	c.compactRow(rowOf(object).Repr())
	return methods
}

// compactRow joins the stretches of a row once they are many, to keep lookups short.
func (c *Ctx) compactRow(row *Type) {
	const many = 32
	stretches := 0
	for t := row; is[*Fields](t); t = t.Desc().(*Fields).Rest {
		stretches++
	}
	if stretches > many {
		fields, end := flatten(row)
		c.SetDesc(row, &Fields{fields, end})
	}
}
