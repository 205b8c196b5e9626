package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks the open sums of .oml, after Leroy, "Typage et programmation", section
// 6.6 and exercise 6.4. They have the rows of extensible records, read as "or":
//
//	[: C e :]                       has type  [: C : Pre t; 'rest :]
//	function [: C x :] -> ...       takes     [: C : Pre t :]
//	function [: C x :] -> ... | z   takes     [: C : Pre t; 'rest :], and z is [: C : Abs; 'rest :]
//
// So a match is always exhaustive. In the typed tree, sums are polymorphic variants.

func (c *Checker) sumType(constructors []types.Field, rest *types.Type) *types.Type {
	return c.ctx.New(&types.Record{Row: c.ctx.NewRow(constructors, rest), IsSum: true})
}

// checkHashes refuses two constructors of one row that the machine could not tell apart.
func (c *Checker) checkHashes(span source.Span, constructors []types.Field) {
	if collision := types.CollidingConstructors(constructors); collision != nil {
		c.fail(span, "The constructors %s have the same hash; rename one of them.", collision.Name)
	}
}

func (c *Checker) injection(env *types.Env, e *syntax.ExprSum) (typed.ExprDesc, *types.Type) {
	arg := c.expr(env, e.Arg)
	constructor := types.Field{Name: e.Constructor.Text, Type: c.present(arg.Type)}
	return &typed.Variant{Tag: constructor.Name, Arg: arg}, c.sumType([]types.Field{constructor}, c.ctx.NewVar())
}

func misplacedSum(p *syntax.PatSum) *source.Diagnostic {
	return source.Errorf(p.Span, "The constructor %s of an open sum can be matched only by the whole pattern of a case.", p.Constructor.Text)
}

func (m matching) isOnSum() bool {
	return slices.ContainsFunc(m.cases, func(k *syntax.Case) bool {
		_, isSum := k.Pattern.(*syntax.PatSum)
		return isSum
	})
}

// sumPatterns checks the form of a match on a sum. It returns its patterns, and the default or nil.
func (c *Checker) sumPatterns(m matching) (patterns []*syntax.PatSum, byDefault syntax.Pattern) {
	seen := map[string]bool{}
	for i, k := range m.cases {
		if k.Guard != nil {
			c.fail(k.Guard.Pos(), "A match on an open sum cannot have a guard.")
		}
		if _, isRefutation := k.Body.(*syntax.ExprUnreachable); isRefutation {
			c.fail(k.Body.Pos(), "A case of a match on an open sum cannot be refuted.")
		}
		switch p := k.Pattern.(type) {
		case *syntax.PatSum:
			if seen[p.Constructor.Text] {
				c.fail(p.Span, "The constructor %s is matched twice.", p.Constructor.Text)
			}
			seen[p.Constructor.Text] = true
			patterns = append(patterns, p)
		case *syntax.PatVar, *syntax.PatAny:
			if i < len(m.cases)-1 {
				c.fail(p.Pos(), "In a match on an open sum, the default case must be the last.")
			}
			byDefault = p
		default:
			c.fail(p.Pos(), "In a match on an open sum, a pattern is a constructor such as [: C x :], or else a variable or _ in the last case.")
		}
	}
	return patterns, byDefault
}

// sumCases is cases for a match on a sum.
func (c *Checker) sumCases(env *types.Env, m matching) *typed.Match {
	clauses := c.sumClauses(env, m)
	if m.afterPatterns != nil {
		m.afterPatterns()
	}
	x := &typed.Match{Exhaustive: true}
	for i, cl := range clauses {
		_, body := c.caseBody(cl, m.cases[i], m.result)
		x.Cases = append(x.Cases, &typed.Case{Pattern: cl.pattern, Body: body})
	}
	return x
}

// sumClauses types the patterns. As in any match, their variables are polymorphic where the subject is.
func (c *Checker) sumClauses(env *types.Env, m matching) (clauses []clause) {
	patterns, byDefault := c.sumPatterns(m)
	scope := c.ctx.Level
	c.ctx.Enter()
	var args []*types.Type
	var present, absent []types.Field
	for _, p := range patterns {
		arg := c.ctx.NewVar()
		args = append(args, arg)
		present = append(present, types.Field{Name: p.Constructor.Text, Type: c.present(arg)})
		absent = append(absent, types.Field{Name: p.Constructor.Text, Type: c.absent()})
	}
	c.checkHashes(m.span, present)
	var rest *types.Type
	if byDefault != nil {
		rest = c.ctx.NewVar()
	}
	subject := c.sumType(present, rest)
	c.unifyPattern(env, patterns[0].Span, subject, c.ctx.Instance(m.subject))

	for i, p := range patterns {
		b := c.newBinder(env, scope, "")
		desc := &typed.VariantPattern{Tag: p.Constructor.Text, Arg: b.check(p.Arg, args[i])}
		clauses = append(clauses, clause{binder: b, pattern: b.node(p, desc, subject)})
	}
	if byDefault != nil {
		b := c.newBinder(env, scope, "")
		clauses = append(clauses, clause{binder: b, pattern: b.check(byDefault, c.sumType(absent, rest))})
	}
	c.ctx.Leave()
	for _, cl := range clauses {
		cl.generalize()
	}
	return clauses
}
