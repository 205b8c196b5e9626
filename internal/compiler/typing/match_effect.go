package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types the cases "effect p, k -> e" of a match or a try whose type is r.
//
// A handler must take an effect of any type. So p matches a value of type a eff, where a is a
// new abstract type, and k is an (a, r) continuation. The constructors of effects are those of
// a GADT, so in "effect Get, k" the equation a = int says what k may be given.

// splitEffectCases parts the cases for effects from the others.
func splitEffectCases(all []*syntax.Case) (others, effects []*syntax.Case) {
	for _, k := range all {
		if _, isEffect := k.Pattern.(*syntax.PatEffect); isEffect {
			effects = append(effects, k)
		} else {
			others = append(others, k)
		}
	}
	return others, effects
}

// effectCases types the cases for effects, if there are any.
func (c *Checker) effectCases(env *types.Env, span source.Span, cases []*syntax.Case, result *types.Type) []*typed.EffectCase {
	if len(cases) == 0 {
		return nil
	}
	c.ctx.Enter() // the scope of the abstract type, and of equations
	defer c.ctx.Leave()
	env, answer := env.NewLocalType("%eff", span, c.ctx.NewScope())
	c.ctx.Enter()
	defer c.ctx.Leave()

	m := matching{span: span, subject: c.ctx.Builtin(types.Effect, c.ctx.NewConstr(answer.Path())), result: result}
	for _, k := range cases {
		m.cases = append(m.cases, &syntax.Case{Pattern: k.Pattern.(*syntax.PatEffect).Pattern, Guard: k.Guard, Body: k.Body})
	}
	clauses, matched := c.casePatterns(env, m, m.hasPattern(isConstructorPattern))

	effects := make([]*typed.EffectCase, len(cases))
	plain := make([]*typed.Case, len(cases))
	for i, cl := range clauses {
		written := cases[i].Pattern.(*syntax.PatEffect).Continuation
		x := &typed.EffectCase{Continuation: c.bindContinuation(&cl, written, c.continuationType(answer, result))}
		x.Pattern = cl.pattern
		x.Guard, x.Body = c.caseBody(cl, m.cases[i], result)
		effects[i] = x
		plain[i] = &x.Case
	}
	c.checkCoverage(env, span, matched, plain, true)
	return effects
}

// continuationType returns (answer, result) continuation. Its structure is quantified, so that
// an equation that one use relies on leaves no mark for the next.
func (c *Checker) continuationType(answer *types.Ident, result *types.Type) *types.Type {
	c.ctx.Enter()
	t := c.ctx.Builtin(types.Continuation, c.ctx.NewConstr(answer.Path()), result)
	c.ctx.Leave()
	c.ctx.GeneralizeStructure(t)
	return t
}

// bindContinuation gives a clause its continuation.
func (c *Checker) bindContinuation(cl *clause, p syntax.Pattern, t *types.Type) *typed.Pattern {
	b := c.newBinder(cl.env, cl.scope, "")
	cl.continuation = b
	switch p := p.(type) {
	case *syntax.PatAny:
		return b.node(p, &typed.AnyPattern{}, t)
	case *syntax.PatVar:
		if cl.idents[p.Name] != nil {
			c.fail(p.Span, "The variable %s is bound twice here.", p.Name)
		}
		return b.node(p, &typed.VarPattern{Ident: b.bind(p.Name, p.Span, t, plainName)}, t)
	}
	panic(source.Errorf(p.Pos(), "A continuation can only be given a name, or be ignored with _."))
}
