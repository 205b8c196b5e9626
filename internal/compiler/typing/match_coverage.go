package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/coverage"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file turns the answers of package coverage into errors and warnings. Lowering
// leaves out the last test of an exhaustive match, so that answer must be sure.

// checkCoverage reports whether cases match every value. It warns of missing
// and unused cases, and verifies refutations.
func (c *Checker) checkCoverage(env *types.Env, span source.Span, subject *types.Type, cases []*typed.Case, mayFail bool) bool {
	if len(cases) == 1 && takesAll(cases[0]) {
		return true // as most parameters do
	}
	analysis := coverage.New(env, subject, cases)
	c.checkRefutations(analysis, cases)
	exhaustive := false
	if !mayFail {
		exhaustive = c.checkExhaustive(analysis, span, cases)
	}
	c.warnOfUnusedCases(analysis, cases)
	return exhaustive
}

// takesAll reports whether a case is a variable or _, with no guard and a real body.
func takesAll(k *typed.Case) bool {
	switch k.Pattern.Desc.(type) {
	case *typed.AnyPattern, *typed.VarPattern:
		return k.Guard == nil && !isRefutation(k)
	}
	return false
}

// checkRefutations refuses a case "p -> ." that a value may reach.
func (c *Checker) checkRefutations(analysis *coverage.Match, cases []*typed.Case) {
	for i, k := range cases {
		if !isRefutation(k) {
			continue
		}
		if example, reached := analysis.Reaching(i); reached {
			c.fail(k.Pattern.Span, "This case cannot be refuted: it may be reached by the value %s.", example)
		}
	}
}

// checkExhaustive reports whether the cases match every value, and warns if not.
func (c *Checker) checkExhaustive(analysis *coverage.Match, span source.Span, cases []*typed.Case) bool {
	example, missing := analysis.Missing()
	if !missing {
		return true
	}
	qualifier := ""
	if slices.ContainsFunc(cases, func(k *typed.Case) bool { return k.Guard != nil }) {
		qualifier = " without a guard"
	}
	c.warn(span, source.WarnPartialMatch, "this match is not exhaustive. It has no case%s for: %s", qualifier, example)
	return false
}

func isRefutation(k *typed.Case) bool {
	if k.Body == nil {
		return false
	}
	_, ok := k.Body.Desc.(*typed.Unreachable)
	return ok
}

// isIrrefutable reports whether a lone pattern matches every value, and warns if not.
func (c *Checker) isIrrefutable(env *types.Env, p *typed.Pattern) bool {
	return c.checkCoverage(env, p.Span, p.Type, []*typed.Case{{Pattern: p}}, false)
}

func (c *Checker) warnOfUnusedCases(analysis *coverage.Match, cases []*typed.Case) {
	warnings := []source.Warning{source.WarnUnusedCase, source.WarnUnusedSubpattern, source.WarnUnreachableCase}
	if !slices.ContainsFunc(warnings, c.warnings.Enabled) {
		return
	}
	for _, unused := range analysis.Unused() {
		switch {
		case isRefutation(cases[unused.Case]):
		case unused.Impossible:
			c.warn(unused.Span, source.WarnUnreachableCase, "the types rule out this case. A body of \".\" says so.")
		case unused.Alternative:
			c.warn(unused.Span, source.WarnUnusedSubpattern, "this alternative is never used.")
		default:
			c.warn(unused.Span, source.WarnUnusedCase, "this case is never used.")
		}
	}
}
