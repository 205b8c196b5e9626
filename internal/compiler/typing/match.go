package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/coverage"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types the cases of match, try and functions.
//
// All the patterns are typed before any body, because together they decide the type of
// the subject: "function `A -> ... | `B -> ..." closes its row only when no wildcard is
// found. The steps are:
//
//  1. Each pattern is typed against an instance of the subject's type, in a scope of its
//     own for the existential types and the equations that its constructors bring.
//  2. The instances are unified, and the rows of variants are closed.
//  3. The variables of the patterns are generalised. They are polymorphic where the
//     subject is, as after a let.
//  4. Each guard and body is typed in the scope of its pattern.
//  5. The cases are checked for coverage.

// A matching is a list of cases, with what its construct asks of them.
type matching struct {
	span  source.Span
	cases []*syntax.Case
	// subject may have quantified nodes: the variables of patterns are then polymorphic.
	subject, result *types.Type
	catches         bool   // exception patterns are allowed
	mayFail         bool   // values that no case matches are no fault
	afterPatterns   func() // runs between the patterns and the bodies; may be nil
}

func (m matching) hasPattern(test func(syntax.Pattern) bool) bool {
	return slices.ContainsFunc(m.cases, func(k *syntax.Case) bool { return containsPattern(k.Pattern, test) })
}

// A clause is a case whose pattern has been typed.
type clause struct {
	*binder
	pattern *typed.Pattern
	subject *types.Type // this case's own instance
	// continuation, in a case for an effect, binds a name that the guard does not see.
	continuation *binder
}

func (c *Checker) match(env *types.Env, e *syntax.ExprMatch, expected *types.Type) typed.ExprDesc {
	subject := c.evalItem(env, e.Subject)
	cases, effects := splitEffectCases(e.Cases)
	if len(cases) == 0 {
		c.fail(e.Span, "This match has only cases for effects; it needs a case for values too.")
	}
	x := c.cases(env, matching{span: e.Span, cases: cases, subject: subject.Type, result: expected, catches: true})
	x.Subject = subject
	x.Effects = c.effectCases(env, e.Span, effects, expected)
	return x
}

func (c *Checker) try(env *types.Env, e *syntax.ExprTry, expected *types.Type) typed.ExprDesc {
	x := &typed.Try{Body: c.check(env, e.Body, expected)}
	cases, effects := splitEffectCases(e.Cases)
	if len(cases) > 0 {
		exn := c.ctx.Builtin(types.Exn)
		x.Handlers = c.cases(env, matching{span: e.Span, cases: cases, subject: exn, result: expected, mayFail: true}).Cases
	}
	x.Effects = c.effectCases(env, e.Span, effects, expected)
	return x
}

// cases types all the patterns, then all the bodies. The result has no Subject.
func (c *Checker) cases(env *types.Env, m matching) *typed.Match {
	if m.isOnSum() {
		return c.sumCases(env, m)
	}
	mayRefine := m.hasPattern(isConstructorPattern)
	if mayRefine {
		c.ctx.Enter() // the scope of existential types and equations
		defer c.ctx.Leave()
	}
	clauses, matched := c.casePatterns(env, m, mayRefine)
	if m.afterPatterns != nil {
		m.afterPatterns()
	}
	x := &typed.Match{}
	for i, cl := range clauses {
		guard, body := c.caseBody(cl, m.cases[i], m.result)
		value, exception := cl.separate(cl.pattern)
		if value != nil {
			x.Cases = append(x.Cases, &typed.Case{Pattern: value, Guard: guard, Body: body})
		}
		if exception != nil {
			x.Handlers = append(x.Handlers, &typed.Case{Pattern: exception, Guard: guard, Body: body})
		}
		if value != nil && exception != nil && guard != nil {
			c.fail(cl.pattern.Span, "A case with a guard cannot match both values and exceptions.")
		}
	}
	if len(x.Cases) == 0 {
		c.fail(m.span, "This match has only exception cases; it needs a case for values too.")
	}
	x.Exhaustive = c.checkCoverage(env, m.span, matched, x.Cases, m.mayFail)
	if len(x.Handlers) > 0 {
		c.checkCoverage(env, m.span, c.ctx.Builtin(types.Exn), x.Handlers, true)
	}
	return x
}

// casePatterns gives each pattern its own copy of the subject's type, so that
// the equations of one case leave no mark on the types of another. It also
// returns the type at which the patterns together match the subject.
func (c *Checker) casePatterns(env *types.Env, m matching, mayRefine bool) (clauses []clause, matched *types.Type) {
	scope := c.ctx.Level
	subject := m.subject
	// Whether a row is closed must not depend on the order of inference. So if the subject
	// has tags that are only possible, as in [< `A | `B ], the patterns start without them.
	forget := m.hasPattern(isVariantPattern) && hasUndecidedTag(c.ctx, subject)
	if forget || mayRefine {
		subject = c.ctx.Duplicate(subject)
	}
	c.ctx.Enter()
	clauses = make([]clause, len(m.cases))
	for i, k := range m.cases {
		cl := clause{binder: c.newBinder(env, scope, ""), subject: c.caseSubject(subject, forget)}
		cl.pattern = cl.outermost(k.Pattern, cl.subject, m.catches)
		if cl.refines { // the subject is older than the pattern's types, and must not come to mention them
			if escape := cl.env.CheckScope(cl.subject, scope-1); escape != nil {
				panic(patternMismatch(cl.env, cl.pattern.Span, escape))
			}
		}
		clauses[i] = cl
	}
	matched = c.reconcile(env, clauses, subject, forget)
	c.ctx.Leave()
	for _, cl := range clauses {
		cl.generalize()
		cl.confineExistentials()
	}
	return clauses, matched
}

// caseSubject returns the type that one pattern is to match, with its structure quantified if it is a copy.
func (c *Checker) caseSubject(subject *types.Type, forget bool) *types.Type {
	if !subject.IsGeneric() && !forget {
		return subject
	}
	c.ctx.Enter()
	if forget {
		subject = c.ctx.PartialInstance(subject)
	} else {
		subject = c.ctx.Instance(subject)
	}
	c.ctx.Leave()
	c.ctx.GeneralizeStructure(subject)
	return subject
}

// reconcile makes the cases agree on one type, and settles the rows of their variants.
// It returns that type, which is an instance of a polymorphic subject.
func (c *Checker) reconcile(env *types.Env, clauses []clause, subject *types.Type, forgotten bool) *types.Type {
	common := c.ctx.NewVar()
	var patterns []*typed.Pattern
	hasVariants := false
	for _, cl := range clauses {
		if subject.IsGeneric() || forgotten {
			c.unifyPattern(env, cl.pattern.Span, c.ctx.Instance(cl.subject), common)
		}
		if value, _ := cl.separate(cl.pattern); value != nil {
			patterns = append(patterns, value)
		}
		hasVariants = hasVariants || len(cl.variants) > 0
	}
	if hasVariants {
		coverage.CloseRows(env, patterns)
	}
	for _, cl := range clauses {
		cl.settle()
	}
	if forgotten {
		c.unifyPattern(env, clauses[0].pattern.Span, common, c.ctx.Instance(subject))
	}
	if subject.IsGeneric() {
		return common
	}
	return subject
}

func (c *Checker) caseBody(cl clause, k *syntax.Case, result *types.Type) (guard, body *typed.Expr) {
	env, modules := cl.extend(cl.env), cl.modules()
	c.watchPatternVariables(cl.bound)
	switch {
	case k.Guard == nil:
	case len(modules) == 0:
		guard = c.condition(env, k.Guard)
	default:
		guard = c.unpacking(env, modules, k.Guard, c.ctx.Builtin(types.Bool))
	}
	if cl.continuation != nil {
		env = cl.continuation.extend(env)
		c.watchPatternVariables(cl.continuation.bound)
	}
	if _, refuted := k.Body.(*syntax.ExprUnreachable); refuted {
		modules = nil // so the body stays a bare refutation
	}
	if cl.refines {
		// The body gets a copy, so that the equations it uses leave no mark for the other cases.
		result = c.ctx.Instance(c.ctx.Duplicate(result))
	}
	return guard, c.unpacking(env, modules, k.Body, result)
}
