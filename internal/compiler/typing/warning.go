package typing

import (
	"slices"
	"strings"
	"sync"

	"github.com/omlvm/omlvm/internal/compiler/coverage"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// statement types an expression whose value is dropped.
func (c *Checker) statement(env *types.Env, e syntax.Expr) *typed.Expr {
	defer c.withAttrs(e.Base().Attrs)()
	c.ctx.Enter()
	x := c.expr(env, e)
	c.ctx.Leave()
	if t := env.Expand(x.Type); t.IsVar() && t.Level() > c.ctx.Level {
		c.warn(x.Span, source.WarnNonReturningStatement, "this statement never returns, or its type is unsound.")
	} else {
		c.checkDiscarded(x, true)
	}
	return x
}

// checkDiscarded warns if a dropped value is a partial application or, in a statement, anything but ().
func (c *Checker) checkDiscarded(x *typed.Expr, isStatement bool) {
	check := func() {
		t := x.Env.Expand(x.Type)
		_, isFunction := t.Desc().(*types.Arrow)
		switch call := finalCall(x); {
		case isFunction && call != nil:
			c.warn(call.Span, source.WarnPartialApplication, "this application is partial, and its result is dropped. Is an argument missing?")
		case isStatement && !t.IsVar() && types.BuiltinOf(t) != types.Unit && c.warnings.Enabled(source.WarnNonUnitStatement):
			c.warn(x.Span, source.WarnNonUnitStatement, "this statement has type %s rather than unit, and its value is dropped.", showType(x.Env, x.Type))
		}
	}
	if x.Type.IsVar() {
		c.delay(check)
	} else {
		check()
	}
}

// finalCall returns an application that gives x its value, or nil.
func finalCall(x *typed.Expr) *typed.Expr {
	switch d := x.Desc.(type) {
	case *typed.Apply, *typed.Send, *typed.SelfSend, *typed.SuperSend, *typed.New:
		return x
	case *typed.Let:
		return finalCall(d.Body)
	case *typed.LetOpen:
		return finalCall(d.Body)
	case *typed.LetModule:
		return finalCall(d.Body)
	case *typed.LetException:
		return finalCall(d.Body)
	case *typed.Try:
		return finalCall(d.Body)
	case *typed.Match:
		return finalCall(d.Cases[0].Body)
	case *typed.If:
		return finalCall(d.Then)
	case *typed.Sequence:
		return finalCall(d.Exprs[len(d.Exprs)-1])
	}
	return nil
}

// checkExtraArguments warns of an argument given to a function, such as raise,
// whose result may have any type because it never returns.
func (c *Checker) checkExtraArguments(f *typed.Expr, args []typed.Argument) {
	v, ok := f.Desc.(*typed.Var)
	if !ok || primitiveOf(f) == "%identity" {
		return
	}
	t, taken := v.Decl.Type, 0
	for arrow, ok := t.Desc().(*types.Arrow); ok && taken < len(args); arrow, ok = t.Desc().(*types.Arrow) {
		t, taken = arrow.Result, taken+1
	}
	if taken == len(args) || args[taken].Value == nil || !t.IsVar() || !t.IsGeneric() {
		return
	}
	for arrow, ok := v.Decl.Type.Desc().(*types.Arrow); ok; arrow, ok = arrow.Result.Desc().(*types.Arrow) {
		if slices.Contains(types.FreeVariables(arrow.Param), t.Repr()) {
			return
		}
	}
	c.warn(args[taken].Value.Span, source.WarnIgnoredExtraArgument, "the function never returns, so it will not use this argument.")
}

func (c *Checker) warnOfUnusedCases(analysis *coverage.Match, cases []*typed.Case) {
	if !c.warnings.Enabled(source.WarnUnusedCase) && !c.warnings.Enabled(source.WarnUnusedSubpattern) &&
		!c.warnings.Enabled(source.WarnUnreachableCase) {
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

func (c *Checker) watchesVariables() bool {
	return c.warnings.Enabled(source.WarnUnusedVariable) || c.warnings.Enabled(source.WarnUnusedVariableStrict)
}

func (c *Checker) warnIfUnused(id *types.Ident, w source.Warning) {
	if c.exprs.unused[id] && !strings.HasPrefix(id.Name, "_") {
		c.warn(id.Span, w, "the variable %s is never used.", id.Name)
	}
}

// watchPatternVariables arranges to warn of the variables of a case that stay unused.
func (c *Checker) watchPatternVariables(names []boundName) {
	for _, name := range names {
		w := source.WarnUnusedVariableStrict
		if name.kind == aliasName {
			w = source.WarnUnusedVariable
		}
		if name.kind != moduleName && c.warnings.Enabled(w) {
			c.exprs.unused[name.ident] = true
			c.delay(func() { c.warnIfUnused(name.ident, w) })
		}
	}
}

// watchDefinition does the same for a local let, before its body is typed: the
// functions of a let rec count as used only if the body names one of them.
func (c *Checker) watchDefinition(e *syntax.ExprLet, d definition) {
	all := make([]*types.Ident, 0, len(d.bound))
	for _, name := range d.bound {
		all = append(all, name.ident)
	}
	groupIsUsed := sync.OnceValue(func() bool { return e.Rec && c.anyIsUsed(all) })
	for i, b := range d.bindings {
		restore := c.withAttrs(e.Bindings[i].Attrs)
		if c.watchesVariables() {
			c.watchBinding(b.Pattern, groupIsUsed)
		}
		restore()
	}
}

func (c *Checker) anyIsUsed(ids []*types.Ident) bool {
	return slices.ContainsFunc(ids, func(id *types.Ident) bool { return !c.exprs.unused[id] })
}

func (c *Checker) watchBinding(p *typed.Pattern, excused func() bool) {
	var ids []*types.Ident
	p.Variables(func(id *types.Ident, _ *typed.Pattern) {
		if !isCapitalised(id.Name) {
			c.exprs.unused[id], ids = true, append(ids, id)
		}
	})
	c.delay(func() {
		if excused() {
			return
		}
		w := source.WarnUnusedVariable
		if c.anyIsUsed(ids) {
			w = source.WarnUnusedVariableStrict
		}
		for _, id := range ids {
			c.warnIfUnused(id, w)
		}
	})
}
