package types

// This file lines up two rows, which every comparison of rows starts by doing.

// A split divides the members of two sorted rows by where their names occur.
type split[T any] struct {
	both [][2]T
	only [2][]T // by [Side]
}

// lackedBy returns the members that only the row on the other side has.
func (s *split[T]) lackedBy(side Side) []T { return s.only[side.Other()] }

func splitRows[T any](as, bs []T, compare func(a, b T) int) (s split[T]) {
	s.both = make([][2]T, 0, min(len(as), len(bs)))
	for len(as) > 0 && len(bs) > 0 {
		order := compare(as[0], bs[0])
		switch {
		case order < 0:
			s.only[0] = append(s.only[0], as[0])
			as = as[1:]
		case order > 0:
			s.only[1] = append(s.only[1], bs[0])
			bs = bs[1:]
		default:
			s.both = append(s.both, [2]T{as[0], bs[0]})
			as, bs = as[1:], bs[1:]
		}
	}
	s.only[0] = append(s.only[0], as...)
	s.only[1] = append(s.only[1], bs...)
	return s
}

// splitFields divides the fields of two objects or records, and returns their rows' ends.
func (c *Ctx) splitFields(a, b *Type) (split[Field], [2]*Type) {
	as, aEnd := flatten(a)
	bs, bEnd := flatten(b)
	c.Budget.Spend(2 * (len(as) + len(bs)))
	return splitRows(as, bs, compareFields), [2]*Type{aEnd, bEnd}
}

// splitRecords is [splitFields] for extensible records, where a closed row says
// that every label it does not list is absent.
func (c *Ctx) splitRecords(a, b *Type) (split[Field], [2]*Type) {
	s, ends := c.splitFields(a, b)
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

// A rowPair holds two whole variant rows that are being compared.
type rowPair struct {
	split[Tag]
	rows [2]*Variant
}

func (c *Ctx) pairRows(a, b *Variant) *rowPair {
	c.Budget.Spend(2 * (len(a.Tags) + len(b.Tags)))
	return &rowPair{splitRows(a.Tags, b.Tags, compareTags), [2]*Variant{a, b}}
}
