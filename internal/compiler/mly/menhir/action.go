package menhir

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// This file writes the actions, each as a function of the values and positions that it names.

// word returns a symbol's name as a part of an OCaml name.
func (s *symbol) word() string {
	isSeparator := func(c rune) bool {
		return c >= utf8.RuneSelf || !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_'
	}
	return strings.Join(strings.FieldsFunc(s.name, isSeparator), "_")
}

// typeOfValues returns the OCaml type of a symbol's values. The parser's stack is untyped, so
// these variables are what ties each value to the actions that make it. A named variable has one
// meaning throughout a definition, and so all the actions are in one definition.
func (s *symbol) typeOfValues() string {
	switch {
	case !s.isTerminal:
		return fmt.Sprintf("'of_%s_%d", s.word(), s.id)
	case len(s.types) > 0:
		return "'token_" + s.name
	}
	return "Stdlib.Unit.t"
}

func (w *writer) declaredTypes(p *parser) {
	w.printf(" let _ = () ")
	for _, s := range w.tokens {
		if len(s.types) > 0 {
			w.printf("and _ = fun (x : %s) -> %s x ", s.typeOfValues(), w.constructor(s))
		}
	}
	for _, s := range p.nonterminals {
		for _, typ := range s.types {
			w.printf("and _ = fun (_ : ")
			w.Type(typ)
			w.printf(" as %s) -> () ", s.typeOfValues())
		}
	}
}

// actions defines a function for the action of each production. It is written once, however often
// the production is inlined, and sees no name of the productions around it.
//
// They are checked in the order that Menhir's inference of types has, since what is known of a
// type by then can choose among the records or constructors of one name.
func (w *writer) actions(p *parser) {
	nonterminals := slices.SortedStableFunc(slices.Values(p.nonterminals), func(a, b *symbol) int {
		return cmp.Compare(b.word(), a.word())
	})
	w.declaredTypes(p)
	for _, s := range nonterminals {
		for _, production := range slices.Backward(s.productions) {
			w.Printf(production.place, " and %s = fun", production.function())
			w.parametersOf(production)
			w.body(production)
		}
	}
}

// function returns the name of a production's action, which backtraces and profiles show.
func (p *production) function() string {
	name := p.left.word()
	mayClash := p.left.name != name || name == "anonymous" || p.file.rank > 0
	if mayClash || !unicode.IsLower(rune(name[0])) {
		name = fmt.Sprintf("_%s_%d", name, p.left.id)
	}
	return fmt.Sprintf("%s'%d", name, p.index+1)
}

// distinctKeywords returns one keyword for each variable that stands for some.
func (a *action) distinctKeywords() (distinct []keyword) {
	seen := map[string]bool{}
	for _, k := range a.keywords {
		if !seen[k.variable()] {
			seen[k.variable()] = true
			distinct = append(distinct, k)
		}
	}
	return distinct
}

// parametersOf writes the patterns of a production, then its keywords, and then "()".
func (w *writer) parametersOf(p *production) {
	for i, producer := range p.producers {
		if producer.pattern != nil {
			w.Printf(p.place, " (")
			w.pattern(producer.pattern, p)
			w.Printf(p.place, " : %s)", p.right[i].typeOfValues())
		}
	}
	for _, k := range p.action.distinctKeywords() {
		w.Printf(p.place, " (")
		w.Name(k.span, k.variable())
		w.Printf(p.place, " : %s)", p.typeOf(k))
	}
	w.Printf(p.place, " () -> ")
}

func (p *production) typeOf(k keyword) string {
	switch {
	case k.word == "":
		return p.right[p.subjectOf(k)].typeOfValues()
	case strings.HasSuffix(k.word, "ofs"):
		return "Stdlib.Int.t"
	case strings.HasSuffix(k.word, "loc"):
		return "Stdlib.Lexing.position * Stdlib.Lexing.position"
	}
	return "Stdlib.Lexing.position"
}

func (w *writer) pattern(pattern *pattern, in *production) {
	if pattern.variable != "" {
		w.Name(in.visible(pattern.span), pattern.variable)
		return
	}
	w.Printf(pattern.span, "(")
	for i, part := range pattern.parts {
		if i > 0 {
			w.Printf(pattern.span, ", ")
		}
		w.pattern(part, in)
	}
	w.Printf(pattern.span, ")")
}

// visible returns a span of a production's text, or a generated one if that is a standard rule's.
func (p *production) visible(span source.Span) source.Span {
	if p.file.isStandard {
		return p.place.Generated()
	}
	return span
}

func (w *writer) body(p *production) {
	a := p.action
	place := p.visible(a.span)
	w.Printf(p.place, "((); ") // in a sequence, the action is a place for the debugger to stop at
	switch {
	case a.code.Span.IsZero() && a.function.IsZero():
		w.Name(place, "("+strings.Join(a.variables, ", ")+")")
	case a.code.Span.IsZero():
		w.Name(place, "(")
		w.Name(p.visible(a.function), a.function.Text())
		w.Name(place, " ("+strings.Join(a.variables, ", ")+"))")
	case p.file.isStandard:
		w.Name(place, "("+a.code.Inside().Text()+")")
	default:
		var variables []weave.Replacement
		for _, k := range a.keywords {
			variables = append(variables, weave.Replacement{Span: k.span, Name: k.variable()})
		}
		w.Expr(a.code, variables...)
	}
	w.Printf(p.place, " : %s)", p.left.typeOfValues())
}
