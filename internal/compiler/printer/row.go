package printer

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// This file prints objects, extensible records and polymorphic variants.

// className returns the class that an object type is printed by, or nil.
func className(object *types.Object) *types.RowName {
	if object.Name == nil || len(object.Name.Args) == 0 {
		return nil
	}
	extra, end := types.Methods(object.Name.Args[0])
	if len(extra) > 0 || types.IsSelfType(object.Row) {
		return nil
	}
	switch end.Desc().(type) {
	case *types.Var, *types.Univar, *types.Nil:
		return object.Name
	}
	return nil
}

func isClosed(rowEnd *types.Type) bool {
	_, closed := rowEnd.Desc().(*types.Nil)
	return closed
}

// shorten keeps, of a long row in a message, the members in focus or else the first few.
func shorten[T any](p *Printer, members []T, name func(T) string) (kept []T, cut bool) {
	const longRow, sample = 6, 3
	if !p.brief || len(members) <= longRow {
		return members, false
	}
	kept = slices.DeleteFunc(slices.Clone(members), func(m T) bool { return !p.focus[name(m)] })
	if len(kept) == 0 {
		kept = members[:sample]
	}
	return kept, len(kept) < len(members)
}

func (p *Printer) shownMethods(t *types.Type) (fields []types.Field, cut bool) {
	fields, _ = types.Methods(t)
	if slices.ContainsFunc(fields, types.Field.IsPrivate) {
		fields = slices.DeleteFunc(slices.Clone(fields), types.Field.IsPrivate)
	}
	return shorten(p, fields, func(f types.Field) string { return f.Name })
}

func (p *Printer) weakMark(rowEnd *types.Type) string {
	if p.isWeak(rowEnd) && !p.is53() { // 5.3 names the row, as in (< .. > as '_weak1)
		return "_"
	}
	return ""
}

func (p *Printer) field(f types.Field) doc {
	return []doc{p.spell(f.Name), " : ", p.typeAt(f.Type, loose)}
}

// object prints an object type, or a bare row as one.
func (p *Printer) object(t *types.Type) doc {
	if d, ok := t.Desc().(*types.Object); ok && className(d) != nil {
		if end := types.RowEnd(t); !isClosed(end) {
			return p.applied(d.Name.Args[1:], p.weakMark(end)+"#", d.Name.Path)
		}
		return p.applied(d.Name.Args[1:], "", d.Name.Path)
	}
	fields, cut := p.shownMethods(t)
	parts := layout.Map(fields, p.field)
	if cut {
		parts = append(parts, "...")
	}
	if end := types.RowEnd(t); !isClosed(end) {
		parts = append(parts, p.weakMark(end)+"..")
	}
	return layout.Box(2, "< ", layout.Join(parts, ";", layout.Space()), " >")
}

// record prints an extensible record type or an open sum.
func (p *Printer) record(t *types.Type) doc {
	opening, closing := "{: ", ":}"
	if types.IsSum(t) {
		opening, closing = "[: ", ":]"
	}
	fields, end := types.Methods(t)
	var parts []doc
	for _, f := range fields {
		if presence, ok := f.Type.Desc().(*types.Presence); !ok || presence.Type != nil || !isClosed(end) {
			parts = append(parts, p.field(f))
		}
	}
	if !isClosed(end) {
		parts = append(parts, p.typeAt(end, atomic))
	}
	if len(parts) == 0 {
		return opening + closing
	}
	return layout.Box(3, opening, layout.Join(parts, ";", layout.Space()), " "+closing)
}

// showsName reports whether a variant's abbreviation says all about its tags.
func (p *Printer) showsName(row *types.Variant) bool {
	if row.Name == nil || row.Name.Path == p.defining {
		return false
	}
	needsSpelling := func(tag types.Tag) bool {
		s := tag.State
		isConjunction := len(s.Args) > 1 || s.Constant != (len(s.Args) == 0)
		return s.Kind == types.TagPossible && (!row.Closed || isConjunction)
	}
	return !slices.ContainsFunc(row.Tags, needsSpelling)
}

func (p *Printer) shownTags(row *types.Variant) (tags []types.Tag, cut bool) {
	tags = slices.DeleteFunc(slices.Clone(row.Tags), func(tag types.Tag) bool {
		return row.Closed && tag.State.Kind == types.TagAbsent
	})
	return shorten(p, tags, func(tag types.Tag) string { return tag.Name })
}

func (p *Printer) variant(row *types.Variant) doc {
	var present []doc
	allPresent := true
	for _, tag := range row.Tags {
		if tag.State.Kind == types.TagPresent {
			present = append(present, "`"+p.spell(tag.Name))
		} else if tag.State.Kind == types.TagPossible || !row.Closed {
			allPresent = false
		}
	}
	var cases doc
	if p.showsName(row) {
		cases = p.applied(row.Name.Args, "", row.Name.Path)
		if row.Closed && allPresent {
			return cases
		}
	} else {
		tags, cut := p.shownTags(row)
		parts := layout.Map(tags, p.tag)
		if cut {
			parts = append(parts, "...")
		}
		cases = layout.Join(parts, layout.Break(1, -2), "| ")
	}
	opening := p.weakMark(row.Rest)
	switch {
	case row.Closed && allPresent:
		opening = "[ "
	case row.Closed:
		opening += "[< "
	case allPresent:
		opening += "[> "
	default:
		opening += "[? "
	}
	lower := layout.If(!allPresent && len(present) > 0, layout.Break(1, -2), "> ", layout.Fill(0, layout.Join(present, layout.Space())))
	return []doc{opening, layout.Group(0, layout.Group(0, cases), lower, " ]")}
}

func (p *Printer) tag(tag types.Tag) doc {
	s := tag.State
	if len(s.Args) == 0 || s.Kind == types.TagAbsent {
		return layout.Group(2, "`", p.spell(tag.Name))
	}
	return layout.Group(2, "`", p.spell(tag.Name), " of", layout.Space(), layout.If(s.Constant, "&", layout.Space()),
		layout.Join(p.typesAt(s.Args, loose), " &", layout.Space()))
}
