package typing

import (
	"maps"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks the polymorphic modules of .oml (Vouillon's thesis, 6.3 and 6.7).

// A scopedVar is a type variable that ['a] or 'a. binds around a module or its type.
type scopedVar struct {
	typ *types.Type
	// definitions counts the definitions of types around its binder. A definition
	// further in may not mention the variable.
	definitions int
}

// scopeVars binds names to unknown types that no inner definition generalises,
// until restore is called.
func (c *Checker) scopeVars(names ...syntax.Name) (restore func()) {
	outer := c.scopedVars
	c.ctx.ModuleSchemes = true
	c.scopedVars = map[string]scopedVar{}
	maps.Copy(c.scopedVars, outer)
	for _, name := range names {
		c.checkTypeVarName(name.Text, name.Span)
		c.scopedVars[name.Text] = scopedVar{c.ctx.New(&types.Var{Name: name.Text}), c.typeDefinitions}
	}
	return func() { c.scopedVars = outer }
}

// definingType marks the definition of a type, an exception or a module type,
// until the result is called.
func (c *Checker) definingType() (leave func()) {
	c.typeDefinitions++
	return func() { c.typeDefinitions-- }
}

// scopedVariable returns the variable of that name that a module binds, or nil.
// The parameter of a type or a class hides it.
func (c *Checker) scopedVariable(name string, span source.Span) *types.Type {
	v, ok := c.scopedVars[name]
	if !ok || c.typeVars.named[name] != nil {
		return nil
	}
	if v.definitions != c.typeDefinitions {
		c.fail(span, "The type variable '%s belongs to an enclosing module: the definition of a type, an exception or a module type may not mention it.", name)
	}
	return v.typ
}

// quantifiedType translates 'a 'b. mtype.
func (c *Checker) quantifiedType(env *types.Env, written *syntax.ModuleTypeForall) types.ModuleType {
	level := c.ctx.NewScope()
	defer c.scopeVars(written.Vars...)()
	return modtype.Generalize(c.ctx, c.moduleType(env, written.Body), level)
}

// generalizeModule quantifies the variables that a binding of that scope has
// made, unless its evaluation may have stored something at their types.
func (c *Checker) generalizeModule(m *typed.ModuleExpr, scope int) {
	if isObjective(m.Span) && c.moduleIsValue(m) {
		m.Type = modtype.Generalize(c.ctx, m.Type, scope)
	}
}

// noteLevel records that the variables which m has made have at least that level.
func (c *Checker) noteLevel(m *typed.ModuleExpr, level int) {
	if c.moduleLevels == nil {
		c.moduleLevels = map[*typed.ModuleExpr]int{}
	}
	c.moduleLevels[m] = level
}

// generalizeFor applies the rule Gen to m, and to the body of a functor, wherever
// the type that m must have is quantified. Elsewhere the variables stay unknown,
// so that inclusion may still make them equal to the module's own types.
func (c *Checker) generalizeFor(m *typed.ModuleExpr, wanted types.ModuleType) {
	level, known := c.moduleLevels[m]
	if !known {
		return
	}
	wanted = modtype.Unfold(m.Env, wanted)
	functor, isFunctor := m.Desc.(*typed.Functor)
	if wantedFunctor, ok := wanted.(*types.Functor); ok && isFunctor {
		c.generalizeFor(functor.Body, wantedFunctor.Result)
		general := *m.Type.(*types.Functor)
		general.Result = functor.Body.Type
		m.Type = &general
	}
	if len(types.Quantified(wanted)) > 0 {
		c.generalizeModule(m, level)
	}
}
