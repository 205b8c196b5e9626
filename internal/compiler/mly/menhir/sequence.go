package menhir

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file reads the right-hand sides of the new syntax, that of "let".

// pun is the variable of the pattern "~", until it is given a name.
const pun = "~"

// choice parses
//
//	["|"] sequence {"|" sequence}
func (r *reader) choice() (branches []*branch) {
	r.Accept("|")
	for more := true; more; more = r.Accept("|") {
		branches = append(branches, r.sequence())
	}
	return branches
}

// sequence parses
//
//	{[pattern =] actual ;} (actual | [%prec name] action [%prec name])
func (r *reader) sequence() *branch {
	start := r.Offset
	b := &branch{}
	for !r.AtAny("{<") && !r.At("%prec") {
		var p producer
		if r.atBinding() || r.AtAny("~(") {
			p.pattern = r.pattern()
			r.Expect("=")
		}
		p.actual = r.actual(r.choiceAsArgument)
		if p.pattern == nil && !r.At(";") {
			const last = "__omlvm_last"
			p.pattern = &pattern{variable: last, span: p.actual.span.Generated()}
			b.producers = append(b.producers, p)
			b.namePuns()
			b.span = r.From(start)
			b.action = &action{span: b.span.Generated(), variables: []string{last}}
			return b
		}
		r.Expect(";")
		b.producers = append(b.producers, p)
	}
	b.namePuns()
	b.precedence = r.precedence()
	if r.At("{") {
		b.action = r.codeAction()
	} else {
		b.action = r.pointFreeAction(b)
	}
	if b.precedence.IsZero() {
		b.precedence = r.precedence()
	}
	r.skipAttributes()
	b.span = r.From(start)
	return b
}

// pointFreeAction parses <f>, which applies f to all the variables of a branch, or <>.
func (r *reader) pointFreeAction(b *branch) *action {
	start := r.Offset
	a := &action{}
	if !r.Accept("<>") {
		a.function = r.AngleType()
	}
	a.span = r.From(start)
	for _, p := range b.producers {
		a.variables = append(a.variables, p.pattern.variables()...)
	}
	return a
}

func (r *reader) choiceAsArgument() *actual {
	start := r.Offset
	branches := r.choice()
	only := branches[0]
	if len(branches) == 1 && len(only.producers) == 1 && only.action.span.IsGenerated() {
		return only.producers[0].actual
	}
	return &actual{span: r.From(start), anonymous: branches}
}

// pattern parses
//
//	name | _ | ~ | (pattern {, pattern})
func (r *reader) pattern() *pattern {
	start := r.Offset
	p := &pattern{}
	switch {
	case r.Accept("("):
		r.list(func() { p.parts = append(p.parts, r.pattern()) })
	case r.Accept("~"):
		p.variable = pun
	default:
		p.variable = r.name("a pattern").Text()
	}
	p.span = r.From(start)
	if p.variable != "" && isCapitalised(p.variable) {
		panic(source.Errorf(p.span, "The name of a value cannot start with a capital letter."))
	}
	return p
}

// namePuns gives each "~" the name of its symbol, if that is free to be a variable, and otherwise
// a name of its own.
func (b *branch) namePuns() {
	uses := map[string]int{}
	for _, p := range b.producers {
		for _, name := range p.pattern.variables() {
			uses[name]++
		}
		if p.pattern != nil && p.pattern.variable == pun && len(p.actual.arguments) == 0 {
			uses[p.actual.name]++
		}
	}
	count := 0
	var rename func(p *pattern)
	rename = func(p *pattern) {
		if p.variable == pun {
			count++
			p.variable = fmt.Sprintf("__omlvm_%d", count)
			p.span = p.span.Generated()
		}
		for _, part := range p.parts {
			rename(part)
		}
	}
	for _, p := range b.producers {
		if p.pattern == nil {
			continue
		}
		name := p.actual.name
		isPlainPun := p.pattern.variable == pun && len(p.actual.arguments) == 0
		if isPlainPun && uses[name] == 1 && canBeVariable(name) {
			p.pattern.variable = name
		}
		rename(p.pattern)
	}
}

func canBeVariable(name string) bool { return !isAlias(name) && !isCapitalised(name) }
