package menhir

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file reads rules in the old syntax, and what that shares with the new (sequence.go).

// maxNesting is how deep arguments and patterns may nest.
const maxNesting = 200

// definition parses one of
//
//	[%public] [%inline] name [(parameters)] : branches {;}
//	[%public] let name [(parameters)] (:= | ==) choice
func (r *reader) definition() *definition {
	d := &definition{file: r.file}
	for {
		if r.acceptKeyword("%public") {
			d.isPublic = true
		} else if r.acceptKeyword("%inline") {
			d.isInline = true
		} else {
			break
		}
	}
	isNewSyntax := r.AcceptWord("let")
	d.name = r.name("the name of a rule")
	r.skipAttributes()
	if r.Accept("(") {
		r.list(func() { d.parameters = append(d.parameters, r.name("a parameter")) })
	}
	switch {
	case !isNewSyntax:
		r.Expect(":")
		d.branches = r.branches()
		r.skipSemicolons()
	case r.Accept("=="):
		d.isInline = true
		d.branches = r.choice()
	default:
		r.Expect(":=")
		d.branches = r.choice()
	}
	return d
}

func (r *reader) skipSemicolons() {
	for r.Accept(";") {
	}
}

// list parses what follows "(": items between commas, and ")".
func (r *reader) list(item func()) {
	r.deepen()
	for !r.At(")") {
		item()
		if !r.Accept(",") {
			break
		}
	}
	r.Expect(")")
	r.nesting--
}

func (r *reader) deepen() {
	r.nesting++
	if r.nesting > maxNesting {
		panic(source.Errorf(r.File.Span(r.Offset, r.Offset), "This is nested too deeply: the limit is %d levels.", maxNesting))
	}
}

// branches parses
//
//	["|"] group {"|" group}
func (r *reader) branches() (branches []*branch) {
	r.Accept("|")
	for more := true; more; more = r.Accept("|") {
		branches = append(branches, r.group(r.production())...)
		if r.atSemicolonAndBar() {
			r.skipSemicolons()
		}
	}
	return branches
}

func (r *reader) atSemicolonAndBar() bool {
	ahead := *r.Reader
	return ahead.Accept(";") && ahead.At("|")
}

// group parses the rest of some productions that share an action:
//
//	production {"|" production} {action} [%prec name]
func (r *reader) group(first *branch) []*branch {
	group := []*branch{first}
	for r.Accept("|") {
		group = append(group, r.production())
	}
	shared := r.codeAction()
	precedence := r.precedence()
	last := group[len(group)-1]
	last.span = r.From(int(last.span.Start))
	for _, b := range group {
		b.action = shared
		if b.precedence.IsZero() {
			b.precedence = precedence
		}
		if !slices.Equal(b.sortedVariables(), first.sortedVariables()) {
			panic(source.Errorf(b.span, "This production shares an action with another, so it must name the same values.").
				WithNote(first.span, "This is the other production."))
		}
	}
	return group
}

func (b *branch) sortedVariables() (names []string) {
	for _, p := range b.producers {
		names = append(names, p.pattern.variables()...)
	}
	slices.Sort(names)
	return names
}

// production parses
//
//	{[name =] actual {;}} [%prec name]
func (r *reader) production() *branch {
	start := r.Offset
	b := &branch{}
	for r.atSymbol() {
		var p producer
		if r.atBinding() {
			p.pattern = r.pattern()
			r.Expect("=")
		}
		p.actual = r.actual(r.argument)
		b.producers = append(b.producers, p)
		r.skipSemicolons()
	}
	b.precedence = r.precedence()
	b.span = r.From(start)
	return b
}

// atBinding reports whether a name and "=" come next.
func (r *reader) atBinding() bool {
	ahead := *r.Reader
	return r.atName() && ahead.Accept(r.Word()) && ahead.At("=")
}

func (r *reader) precedence() source.Span {
	if r.acceptKeyword("%prec") {
		return r.symbolName()
	}
	return source.Span{}
}

// actual parses
//
//	name [(argument {, argument})] {? | + | *} {attribute}
func (r *reader) actual(argument func() *actual) *actual {
	start := r.Offset
	a := &actual{name: r.symbolName().Text()}
	if r.Accept("(") {
		r.list(func() { a.arguments = append(a.arguments, argument()) })
	}
	a.span = r.From(start)
	outerNesting := r.nesting
	for r.AtAny("?+*") {
		r.deepen()
		name := "list"
		switch r.Take(r.Offset + 1).Text() {
		case "?":
			name = "option"
		case "+":
			name = "nonempty_list"
		}
		a = &actual{name: name, span: r.From(start), arguments: []*actual{a}}
	}
	r.nesting = outerNesting
	r.skipAttributes()
	return a
}

// argument parses an actual, or the branches of an anonymous rule.
func (r *reader) argument() *actual {
	start := r.Offset
	r.Accept("|")
	first := r.production()
	if r.AtAny(",)") && len(first.producers) == 1 && first.producers[0].pattern == nil {
		return first.producers[0].actual
	}
	branches := r.group(first)
	if r.At("|") {
		branches = append(branches, r.branches()...)
	}
	return &actual{span: r.From(start), anonymous: branches}
}
