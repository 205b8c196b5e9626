package printer

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// This file explains why two types differ.

// Mismatch explains why two types differ. The first sentence puts the words
// found and wanted before the two whole types, with long rows cut down to the
// members at fault. The next ones name the part that differs, and the reason.
func (p *Printer) Mismatch(span source.Span, m *types.Mismatch, found, wanted string) *source.Diagnostic {
	p.schemes, p.brief = false, true
	p.focus = map[string]bool{m.Name: true}
	for _, step := range m.Steps {
		p.focus[step.Method], p.focus[step.Tag] = true, true
	}
	var sentences []doc
	if len(m.Steps) > 0 {
		first := m.Steps[0]
		sentences = append(sentences, sentence(found, p.side(first, types.FoundSide), wanted, p.side(first, types.WantedSide)))
		sentences = append(sentences, p.differingPart(m)...)
	}
	if reason := p.reason(m); reason != nil {
		sentences = append(sentences, reason)
	}
	d := p.errorAt(span, sentences)
	if len(m.Steps) > 0 {
		p.advise(d, m)
	}
	return d
}

// A quotation is a type inside a sentence.
type quotation struct{ doc }

// sentence fills lines with the words of its strings, and indents a quotation
// that needs a line of its own.
func sentence(parts ...any) doc {
	var docs []doc
	for _, part := range parts {
		if q, ok := part.(quotation); ok {
			docs = append(docs, layout.Break(1, 2), q.doc)
			continue
		}
		text := part.(string)
		if punctuation := len(text) - len(strings.TrimLeft(text, ".,;")); punctuation > 0 {
			docs = append(docs, text[:punctuation])
			text = text[punctuation:]
		}
		for word := range strings.FieldsSeq(text) {
			docs = append(docs, layout.If(len(docs) > 0, layout.Space()), word)
		}
	}
	return layout.Box(0, docs...)
}

// quote surveys and prints one type of a message. Variables keep their names,
// but a row is spelt out again, as the reader should not have to look back for it.
func (p *Printer) quote(t *types.Type) quotation {
	clear(p.vars.openRows)
	for node := range p.vars.aliased {
		p.vars.unshown[node] = true
	}
	clear(p.vars.aliased)
	p.survey(t)
	return quotation{p.whole(t)}
}

func sideOf(step types.Step, side types.Side) (written, expanded *types.Type) {
	written, expanded = step.Found, step.FoundExpanded
	if side == types.WantedSide {
		written, expanded = step.Wanted, step.WantedExpanded
	}
	if expanded == nil {
		expanded = written
	}
	return written, expanded
}

// side prints a type and, unless that is a row, what it abbreviates.
func (p *Printer) side(step types.Step, side types.Side) quotation {
	written, expanded := sideOf(step, side)
	q := p.quote(written)
	name, abbreviated := written.Desc().(*types.Constr)
	switch d := expanded.Desc().(type) {
	case *types.Object, *types.Variant, *types.Var:
		return q
	case *types.Constr:
		abbreviated = abbreviated && p.env.NormalizePath(d.Path) != p.env.NormalizePath(name.Path)
	}
	if !abbreviated {
		return q
	}
	return quotation{layout.Box(2, q.doc, " =", layout.Space(), p.quote(expanded).doc)}
}

// differingPart describes the innermost method or tag on the way to the fault,
// and the two types that finally clash.
func (p *Printer) differingPart(m *types.Mismatch) (sentences []doc) {
	var members []string
	shown := 0 // the step into the innermost member
	for i, step := range m.Steps {
		switch {
		case step.Method != "":
			members = append(members, memberNoun(m.Steps[:i])+" "+step.Method)
		case step.Tag != "":
			members = append(members, "tag `"+step.Tag)
		default:
			continue
		}
		shown = i
	}
	if len(members) > 0 {
		const maxMembers = 4
		slices.Reverse(members)
		step, where := m.Steps[shown], strings.Join(members[:min(len(members), maxMembers)], " of the ")
		sentences = append(sentences, sentence("The "+where+" has type", p.side(step, types.FoundSide),
			"but is expected to have type", p.side(step, types.WantedSide), "."))
	}
	last := m.Steps[len(m.Steps)-1]
	if m.Reason == types.Clash && len(m.Steps)-1 > shown && !sameBodies(last, m.Steps[shown]) {
		sentences = append(sentences, sentence("The type", p.side(last, types.FoundSide),
			"is not compatible with", p.side(last, types.WantedSide), "."))
	}
	return sentences
}

// memberNoun says what the members are called in the row that some steps lead to.
func memberNoun(steps []types.Step) string {
	if len(steps) == 0 {
		return "method"
	}
	_, expanded := sideOf(steps[len(steps)-1], types.FoundSide)
	record, isRecord := expanded.Desc().(*types.Record)
	switch {
	case !isRecord:
		return "method"
	case record.IsSum:
		return "constructor"
	}
	return "field"
}

// sameBodies reports whether inner only opens the empty quantifiers or the abbreviations of outer.
func sameBodies(inner, outer types.Step) bool {
	same := func(side types.Side) bool {
		t, _ := sideOf(inner, side)
		written, expanded := sideOf(outer, side)
		if poly, ok := written.Desc().(*types.Poly); ok && len(poly.Vars) == 0 {
			written = poly.Body
		}
		return t.Repr() == written.Repr() || t.Repr() == expanded.Repr()
	}
	return same(types.FoundSide) && same(types.WantedSide)
}

// blame says something of one of the two innermost types.
func (p *Printer) blame(m *types.Mismatch, predicate string) doc {
	if len(m.Steps) < 2 {
		return sentence([...]string{"The first type", "The second type"}[m.Side], predicate)
	}
	written, _ := sideOf(m.Steps[len(m.Steps)-1], m.Side)
	return sentence("The type", p.quote(written), predicate)
}

func (p *Printer) reason(m *types.Mismatch) doc {
	switch m.Reason {
	case types.Cycle:
		return sentence("The type", p.quote(m.Var), "occurs inside", p.quote(m.Type), ", so it would contain itself.")
	case types.ConstructorEscape:
		return sentence("The type", quotation{p.path(types.Types, m.Path)}, "would escape its scope.")
	case types.ModuleTypeEscape:
		return sentence("The module type", quotation{p.path(types.ModuleTypes, m.Path)}, "would escape its scope.")
	case types.UnivarEscape:
		return sentence("The universal variable", p.quote(m.Var), "would escape its scope.")
	case types.AmbiguousEscape:
		return sentence("This instance of", p.quote(m.Type), "is ambiguous: it would escape the scope of its equation.")
	case types.SelfEscape:
		return sentence("The type of self cannot escape its class.")
	case types.SelfClosed:
		return sentence("The type of self cannot be a closed object type, since subclasses may add methods.")
	case types.MissingMethod:
		return p.blame(m, "has no method "+m.Name+".")
	case types.AbstractRow:
		return p.blame(m, "has an abstract row, which cannot be closed or extended.")
	case types.MissingTag:
		return p.blame(m, "does not allow the tag `"+m.Name+".")
	case types.TagArguments:
		return sentence("The arguments of the tag `" + m.Name + " do not agree.")
	case types.NoCommonTag:
		return sentence("These two variant types have no tag in common.")
	case types.FixedRow:
		return p.blame(m, "is private or universally quantified, so its tags cannot change.")
	case types.TagCollision:
		return sentence("The tags " + m.Name + " have the same hash; rename one of them.")
	case types.LabelPresence:
		return p.blame(m, "lacks the "+memberNoun(m.Steps)+" "+m.Name+", which the other has.")
	}
	return nil
}
