package printer

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file adds hints to a mismatch between rows.

// advise adds hints for the usual ways to mend a mismatch.
func (p *Printer) advise(d *source.Diagnostic, m *types.Mismatch) {
	last := m.Steps[len(m.Steps)-1]
	_, lacking := sideOf(last, m.Side)
	_, other := sideOf(last, m.Side.Other())
	switch m.Reason {
	case types.MissingMethod, types.MissingTag, types.LabelPresence:
		shared := memberNames(other)
		extra := slices.DeleteFunc(memberNames(lacking), func(name string) bool {
			_, found := slices.BinarySearch(shared, name)
			return found
		})
		if m.Reason == types.MissingMethod && m.Side == types.WantedSide && len(extra) == 0 {
			p.adviseCoercion(d, m)
		}
		if m.Side == types.WantedSide {
			d.AddSuggestion(m.Name, extra)
		} else if near := source.Nearest(m.Name, extra); len(near) > 0 {
			d.AddHint("It has %s. Is one of the two misspelt?", near[0])
		}
	case types.SelfEscape, types.SelfClosed:
		if _, wanted := sideOf(m.Steps[0], types.WantedSide); len(m.Steps) == 1 && isClosed(types.RowEnd(wanted)) {
			p.adviseCoercion(d, m)
		}
	}
}

// memberNames returns the sorted methods, fields or tags of a row type.
func memberNames(t *types.Type) (names []string) {
	if variant, ok := t.Desc().(*types.Variant); ok {
		for _, tag := range variant.Row().Tags {
			names = append(names, tag.Name)
		}
		return names
	}
	fields, _ := types.Methods(t)
	for _, field := range fields {
		names = append(names, field.Name)
	}
	return names
}

// adviseCoercion is for an object that only has methods to spare.
func (p *Printer) adviseCoercion(d *source.Diagnostic, m *types.Mismatch) {
	const maxQuoted = 30
	for _, step := range m.Steps[:len(m.Steps)-1] {
		_, expanded := sideOf(step, types.FoundSide)
		if b := types.BuiltinOf(expanded); b != types.List && b != types.Option {
			return
		}
	}
	subject, operator := "...", ":>"
	if text := d.Span.Text(); text != "" && len(text) <= maxQuoted && text == source.Printable(text) {
		subject = text
	}
	if p.Objective {
		operator = "<:"
	}
	d.AddHint("Extra methods are hidden only by a coercion: (%s %s %s).", subject, operator, p.Type(m.Steps[0].Wanted))
}
