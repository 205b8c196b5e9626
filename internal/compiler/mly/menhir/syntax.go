package menhir

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// This file has the rules as they are written, in terms common to Menhir's two syntaxes.

// A rule is all the definitions of a name, which are alternatives.
type rule struct {
	name        string
	definitions []*definition
}

func (r *rule) arity() int     { return len(r.definitions[0].parameters) }
func (r *rule) isInline() bool { return r.definitions[0].isInline }

type definition struct {
	name               source.Span
	parameters         []source.Span
	isInline, isPublic bool
	branches           []*branch
	file               *file
}

// A branch is one right-hand side.
type branch struct {
	span       source.Span
	producers  []producer
	precedence source.Span // the name after %prec, or zero
	action     *action
}

// A producer is a symbol of a branch, with the pattern that takes its value.
type producer struct {
	pattern *pattern // or nil
	actual  *actual
}

// A pattern is a variable, or else a tuple. The empty tuple is "()".
type pattern struct {
	variable string
	span     source.Span // is generated, for a variable that the user cannot name
	parts    []*pattern
}

// An actual is a name with its arguments, or an anonymous rule.
type actual struct {
	name      string // a token's alias has its quotes
	span      source.Span
	arguments []*actual
	anonymous []*branch
}

// An action is code in braces, or else a function that is applied to a tuple of variables.
type action struct {
	code     weave.Code
	keywords []keyword

	span      source.Span
	function  source.Span // zero for the identity
	variables []string
}

// variables returns the variables of a pattern, from left to right.
func (p *pattern) variables() (names []string) {
	if p == nil || p.variable == "_" {
		return nil
	}
	if p.variable != "" {
		return []string{p.variable}
	}
	for _, part := range p.parts {
		names = append(names, part.variables()...)
	}
	return names
}
