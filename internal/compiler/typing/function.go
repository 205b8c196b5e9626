package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types functions and their parameters. In the typed tree each function has one parameter.

// function types "fun param -> ..." and "function cases", for which param is zero.
func (c *Checker) function(env *types.Env, e syntax.Expr, param syntax.Param, cases []*syntax.Case,
	expected *types.Type,
) typed.ExprDesc {
	f := &typed.Function{Label: labelOf(param.Label), TailModCons: hasTailModCons(e)}
	switch e := e.(type) {
	case *syntax.ExprFun:
		f.Continues = e.Continues
		f.Failure = c.failurePlace(e, param.Span)
	case *syntax.ExprFunction:
		f.Failure = c.failurePlace(e, e.Keyword)
	}
	c.checkUnambiguous(env, e.Pos(), expected)
	subject, result, ok := env.FilterArrow(expected, f.Label)
	if !ok {
		panic(c.unexpectedFunction(env, e.Pos(), param.Label, expected))
	}
	m := matching{span: e.Pos(), cases: cases, subject: subject, result: result}
	if param.Default != nil {
		// In ?(x = default), the argument is an option, but the pattern matches its contents.
		m.subject = c.contents(env, e, types.Option, subject)
		m.afterPatterns = func() { f.Default = c.check(env, param.Default, m.subject) }
	}
	checked := c.cases(env, m)
	f.Cases, f.Exhaustive = checked.Cases, checked.Exhaustive
	c.checkSyntacticArity(env, e, f, expected)
	if f.Label.Optional && !takesPositional(env, result) {
		c.warn(param.Pattern.Pos(), source.WarnUnerasableOptional,
			"no call can leave out this optional argument, as no positional parameter follows it.")
	}
	return f
}

// optionalParam types the label and the default of a class's parameter. It
// returns the type of the parameter, and the type that its pattern matches.
func (c *Checker) optionalParam(env *types.Env, p syntax.Param) (param, matched *types.Type, byDefault *typed.Expr) {
	param = c.ctx.NewVar()
	if p.Label.Kind != syntax.Optional {
		return param, param, nil
	}
	option := c.ctx.Builtin(types.Option, param)
	if p.Default == nil {
		return option, option, nil
	}
	return option, param, c.check(env, p.Default, param)
}

// takesPositional reports whether t has, or may yet have, a parameter without a label.
func takesPositional(env *types.Env, t *types.Type) bool {
	rest := eachArrow(env, t, func(a *types.Arrow) bool { return a.Label.Name != "" })
	return mayBeFunction(rest)
}

func (c *Checker) unexpectedFunction(env *types.Env, span source.Span, label syntax.Label, expected *types.Type) *source.Diagnostic {
	if _, ok := env.Expand(expected).Desc().(*types.Arrow); !ok {
		d := source.Errorf(span, "This is a function, but it is expected to have type %s.", showType(env, expected))
		_, isAfterParameter := c.enclosing(1).expr.(*syntax.ExprFun)
		hint := c.repairHint()
		if hint == "" && isAfterParameter {
			hint = "Is there one parameter too many?"
		}
		return withHint(d, hint)
	}
	has := "no label"
	if label.Kind != syntax.Positional {
		has = "the label " + label.String()
	}
	return source.Errorf(span, "The first parameter of this function has %s, but the function is expected to have type %s.",
		has, showType(env, expected))
}

// maxParameters bounds a walk along a function type, which -rectypes can make endless.
const maxParameters = 20_000

// eachArrow visits the arrows of t while visit returns true, and returns the type where it stopped.
func eachArrow(env *types.Env, t *types.Type, visit func(*types.Arrow) bool) *types.Type {
	for range maxParameters {
		t = env.Expand(t)
		arrow, ok := t.Desc().(*types.Arrow)
		if !ok || !visit(arrow) {
			break
		}
		t = arrow.Result
	}
	return t
}

func isArrow(t *types.Type) bool {
	_, ok := t.Desc().(*types.Arrow)
	return ok
}

func mayBeFunction(t *types.Type) bool { return isArrow(t) || t.IsVar() }
