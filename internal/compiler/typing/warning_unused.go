package typing

import (
	"slices"
	"strings"
	"sync"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file warns of unused variables. A variable that is watched enters the set
// exprState.unused, a use takes it out, and a delayed check reports what is left.
//
// As in OCaml there are two warnings. The strict one, off by default, is for the
// variables that often only document a pattern: parameters, the variables of cases,
// and those of a let whose pattern binds another that is used.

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

// watchDefinition watches the variables of a local let, before its body is typed. The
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

// watchBinding watches the variables of one pattern of a let. None is reported if excused returns true.
func (c *Checker) watchBinding(p *typed.Pattern, excused func() bool) {
	var ids []*types.Ident
	p.Variables(func(id *types.Ident, _ *typed.Pattern) {
		if !isCapitalised(id.Name) { // not the M of (module M)
			c.exprs.unused[id] = true
			ids = append(ids, id)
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
