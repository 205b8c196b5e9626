package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// maxParameters bounds a walk along a function type, which -rectypes can make endless.
const maxParameters = 20_000

func (c *Checker) apply(env *types.Env, e *syntax.ExprApply) *typed.Expr {
	function, args := e.Func, e.Args
	f := c.expr(env, function)
	if len(args) == 2 && !hasLabel(args[0]) && !hasLabel(args[1]) {
		// f @@ x and x |> f are typed as f x, with all that this does for labels.
		switch primitive := primitiveOf(f); {
		case primitive == "%apply" && appliesParameter(f, 0):
			function, args = args[0].Value, args[1:]
			f = c.expr(env, function)
		case primitive == "%revapply" && appliesParameter(f, 1) && isInferred(args[1].Value):
			function, args = args[1].Value, args[:1]
			f = c.expr(env, function)
		}
	}
	c.noteCall(function, f.Type, args)
	passed, result := c.arguments(env, f.Span, f.Type, args)
	if primitiveOf(f) == "%ignore" && passed[0].Value != nil {
		c.checkDiscarded(passed[0].Value, false)
	}
	c.checkExtraArguments(f, passed)
	return newExpr(env, e, &typed.Apply{Func: f, Args: passed}, result)
}

func hasLabel(arg syntax.Argument) bool { return arg.Label.Kind != syntax.Positional }

// appliesParameter reports whether a primitive is declared as taking a function
// 'a -> 'b, at the given position, and an 'a, to give a 'b.
func appliesParameter(primitive *typed.Expr, position int) bool {
	first, ok := primitive.Type.Desc().(*types.Arrow)
	if !ok {
		return false
	}
	second, ok := first.Result.Desc().(*types.Arrow)
	if !ok {
		return false
	}
	params := [2]*types.Type{first.Param, second.Param}
	f, ok := params[position].Desc().(*types.Arrow)
	return ok && f.Param.IsVar() && f.Result.IsVar() && f.Param.Repr() != f.Result.Repr() &&
		f.Param.Repr() == params[1-position].Repr() && f.Result.Repr() == second.Result.Repr()
}

// A call pairs the arguments of an application with the parameters of its
// function. No argument is typed until all are paired.
type call struct {
	env     *types.Env
	span    source.Span // of the function
	callee  *types.Type
	rest    *types.Type // what follows the parameters in slots
	pending []syntax.Argument
	slots   []slot
}

// A slot is a parameter and what the call does with it.
type slot struct {
	label types.Label
	param *types.Type
	use   slotUse
	value syntax.Expr
}

type slotUse uint8

const (
	omitted   slotUse = iota // stays a parameter of the result
	defaulted                // optional, and passed None
	passed
	wrapped // optional, and passed Some value
	guessed // of a function whose type was not known
)

// arguments types the arguments given to a function of type f, found at span.
func (c *Checker) arguments(env *types.Env, span source.Span, f *types.Type, args []syntax.Argument) ([]typed.Argument, *types.Type) {
	k := call{env: env, span: span, callee: f, rest: f, pending: args, slots: make([]slot, 0, len(args))}
	inOrder := k.omitsLabels()
	if inOrder {
		c.warn(span, source.WarnLabelsOmitted, "the labels of this function were left out of its application.")
	}
	for len(k.pending) > 0 {
		arrow, ok := env.Expand(k.rest).Desc().(*types.Arrow)
		if !ok || !arrow.Known() {
			break
		}
		k.slots, k.rest = append(k.slots, k.pair(arrow, inOrder)), arrow.Result
	}
	for _, arg := range k.pending {
		c.guessParameter(&k, arg)
	}
	xs := make([]typed.Argument, len(k.slots))
	for i, s := range k.slots {
		xs[i] = typed.Argument{Label: s.label, Value: c.fill(env, span, s)}
	}
	return xs, c.callResult(&k)
}

// omitsLabels reports whether the call is total and has no labels, although the function has.
func (k *call) omitsLabels() bool {
	if slices.ContainsFunc(k.pending, hasLabel) {
		return false
	}
	required, labelled := 0, false
	end := eachArrow(k.env, k.callee, func(a *types.Arrow) bool {
		if !a.Label.Optional {
			required++
			labelled = labelled || a.Label.Name != ""
		}
		return required <= len(k.pending)
	})
	return labelled && required == len(k.pending) && !end.IsVar()
}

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

// pair takes the argument for one parameter, if there is one.
func (k *call) pair(arrow *types.Arrow, inOrder bool) slot {
	s := slot{label: arrow.Label, param: arrow.Param}
	i := slices.IndexFunc(k.pending, func(arg syntax.Argument) bool {
		return arg.Label.Name == s.label.Name || inOrder && !s.label.Optional
	})
	if i < 0 {
		if s.label.Optional && slices.ContainsFunc(k.pending, func(arg syntax.Argument) bool { return !hasLabel(arg) }) {
			s.use = defaulted
		}
		if len(k.slots) > maxParameters {
			panic(types.TooLarge{})
		}
		return s
	}
	s.use, s.value = passed, k.pending[i].Value
	if s.label.Optional && k.pending[i].Label.Kind != syntax.Optional {
		s.use = wrapped
	}
	if i == 0 {
		k.pending = k.pending[1:]
	} else {
		k.pending = slices.Concat(k.pending[:i], k.pending[i+1:])
	}
	return s
}

// guessParameter passes arg to a function whose labels are not known for certain.
func (c *Checker) guessParameter(k *call, arg syntax.Argument) {
	label := labelOf(arg.Label)
	t := k.env.Expand(k.rest)
	if t.IsVar() {
		param := c.ctx.NewVar()
		if label.Optional {
			param = c.ctx.Builtin(types.Option, param)
		}
		c.unifyExpr(k.env, k.span, t, c.ctx.New(&types.Arrow{Label: label, Param: param, Result: c.ctx.NewVar(), Guess: &types.Guess{}}))
	}
	arrow, ok := t.Desc().(*types.Arrow)
	if !ok || arrow.Label != label {
		panic(c.refusedArgument(k, arg))
	}
	k.slots, k.rest = append(k.slots, slot{label, arrow.Param, guessed, arg.Value}), arrow.Result
}

func (c *Checker) callResult(k *call) *types.Type {
	result := k.rest
	for _, s := range slices.Backward(k.slots) {
		if s.use == omitted {
			result = c.ctx.NewArrow(s.label, s.param, result)
		}
	}
	return result
}

// fill types what a call passes for one parameter.
func (c *Checker) fill(env *types.Env, span source.Span, s slot) *typed.Expr {
	switch s.use {
	case defaulted:
		return c.optionExpr(env, span, s.param)
	case passed:
		return c.argument(env, s.value, s.param)
	case wrapped:
		inner := c.contents(env, s.value, types.Option, s.param)
		return c.optionExpr(env, s.value.Pos(), s.param, c.argument(env, s.value, inner))
	case guessed:
		return c.check(env, s.value, s.param)
	}
	return nil
}

// optionExpr is None, or Some of its one argument.
func (c *Checker) optionExpr(env *types.Env, span source.Span, t *types.Type, arg ...*typed.Expr) *typed.Expr {
	k := c.ctx.InitialEnv().ConstructorsOf(c.ctx.BuiltinPath(types.Option))[len(arg)]
	return &typed.Expr{Desc: &typed.Construct{Constructor: k, Args: arg}, Span: span, Type: t, Env: env}
}

// argument is check, except that a function with leading optional parameters
// is given their defaults where a function without them is expected.
func (c *Checker) argument(env *types.Env, e syntax.Expr, expected *types.Type) *typed.Expr {
	want := positionalArrow(env, expected)
	if want == nil || !isInferred(e) {
		return c.check(env, e, expected)
	}
	return c.adapt(env, e, c.expr(env, e), expected, want)
}

// positionalArrow returns t if it is a function type whose first parameter has no label, or else nil.
func positionalArrow(env *types.Env, t *types.Type) *types.Arrow {
	arrow, ok := env.Expand(t).Desc().(*types.Arrow)
	if !ok || arrow.Label.Name != "" {
		return nil
	}
	return arrow
}

// adapt finishes [Checker.argument] for e, which has been inferred as x. Want is
// the [positionalArrow] that expected was before that.
func (c *Checker) adapt(env *types.Env, e syntax.Expr, x *typed.Expr, expected *types.Type, want *types.Arrow) *typed.Expr {
	c.enterExpr(env, e, expected)
	defer c.leaveExpr()
	var defaults []typed.Argument
	rest := eachArrow(env, x.Type, func(a *types.Arrow) bool {
		if a.Label.Optional {
			defaults = append(defaults, typed.Argument{Label: a.Label, Value: c.optionExpr(env, x.Span, a.Param)})
		}
		return a.Label.Optional
	})
	if want == nil || len(defaults) == 0 || !canErase(env, rest, want) {
		c.unifyExpr(env, e.Pos(), x.Type, expected)
		return x
	}
	c.unifyExpr(env, e.Pos(), rest, expected)
	return newExpr(env, e, &typed.Apply{Func: x, Args: append(defaults, typed.Argument{})}, rest)
}

// canErase reports whether the function type rest, which follows some optional
// parameters, can stand for want with no doubt about any other label.
func canErase(env *types.Env, rest *types.Type, want *types.Arrow) bool {
	have, ok := rest.Desc().(*types.Arrow)
	if ok && have.Label.Name != "" || !ok && !rest.IsVar() {
		return false
	}
	return ok && isLabelFree(env, have.Result) || isLabelFree(env, want.Result)
}

func isLabelFree(env *types.Env, t *types.Type) bool {
	switch eachArrow(env, t, func(a *types.Arrow) bool { return a.Label.Name == "" }).Desc().(type) {
	case *types.Arrow, *types.Var:
		return false
	}
	return true
}

// isInferred reports whether the type of e owes nothing to the type expected of it.
func isInferred(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.ExprIdent, *syntax.ExprApply, *syntax.ExprField, *syntax.ExprConstraint,
		*syntax.ExprCoerce, *syntax.ExprSend, *syntax.ExprNew:
		return true
	case *syntax.ExprSequence:
		return isInferred(e.Exprs[len(e.Exprs)-1])
	case *syntax.ExprOpen:
		return isInferred(e.Body)
	case *syntax.ExprIf:
		return e.Else != nil && isInferred(e.Then) && isInferred(e.Else)
	}
	return false
}
