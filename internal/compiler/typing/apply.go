package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types applications.
//
// Labelled arguments may come in any order, so a call is typed in two steps. First the
// parameters of the function are gone through in their order, and each takes the first
// argument left that has its label. A parameter that finds none is omitted, and stays a
// parameter of the result; but an optional one gets None if a positional argument is
// still to come. Then the arguments are checked, in the order of the parameters.
//
//	val f : a:int -> ?b:int -> int -> unit
//	f 1 ~a:2   (* a is passed, b is defaulted: unit *)
//	f ~b:1     (* a is omitted, b is wrapped in Some: a:int -> int -> unit *)
//
// If the type of the function is not known, as for a parameter f in "fun f -> f ~a:1 2",
// it is guessed from the call. Other calls must then give the same labels in the same order.

func (c *Checker) apply(env *types.Env, e *syntax.ExprApply) *typed.Expr {
	function, args := e.Func, e.Args
	f := c.expr(env, function)
	if callee, operand := pipedCall(f, args); callee != nil {
		function, args = callee, operand
		f = c.expr(env, function)
	}
	c.noteCall(function, f.Type, args)
	given, result := c.arguments(env, f.Span, f.Type, args)
	if primitiveOf(f) == "%ignore" && given[0].Value != nil {
		c.checkDiscarded(given[0].Value, false)
	}
	c.checkExtraArguments(f, given)
	return newExpr(env, e, &typed.Apply{Func: f, Args: given, Tail: c.tailAttribute(function)}, result)
}

func hasLabel(arg syntax.Argument) bool { return arg.Label.Kind != syntax.Positional }

func isPositional(arg syntax.Argument) bool { return !hasLabel(arg) }

// pipedCall returns the f and the x of "f @@ x" or "x |> f", or nils for any other call.
// They are typed as "f x", so that the optional parameters of f get their defaults.
func pipedCall(operator *typed.Expr, args []syntax.Argument) (function syntax.Expr, operand []syntax.Argument) {
	if len(args) != 2 || slices.ContainsFunc(args, hasLabel) {
		return nil, nil
	}
	switch primitiveOf(operator) {
	case "%apply":
		if appliesParameter(operator, 0) {
			return args[0].Value, args[1:]
		}
	case "%revapply":
		// In "x |> fun y -> ...", the function needs the type of x first.
		if appliesParameter(operator, 1) && isInferred(args[1].Value) {
			return args[1].Value, args[:1]
		}
	}
	return nil, nil
}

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
	if !ok {
		return false
	}
	a, b := f.Param.Repr(), f.Result.Repr()
	isGeneral := a.IsVar() && b.IsVar() && a != b
	return isGeneral && a == params[1-position].Repr() && b == second.Result.Repr()
}

// A call pairs the arguments of an application with the parameters of its
// function. No argument is typed until all are paired.
type call struct {
	env     *types.Env
	span    source.Span // of the function
	callee  *types.Type
	rest    *types.Type       // what follows the parameters in slots
	pending []syntax.Argument // not paired yet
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
	passed                   // given its argument as it is
	wrapped                  // optional, and passed Some value
	guessed                  // of a function whose type was not known
)

// arguments types the arguments given to a function of type f, found at span.
func (c *Checker) arguments(env *types.Env, span source.Span, f *types.Type,
	args []syntax.Argument,
) ([]typed.Argument, *types.Type) {
	k := call{env: env, span: span, callee: f, rest: f, pending: args, slots: make([]slot, 0, len(args))}
	inOrder := k.omitsLabels()
	if inOrder && !c.ctx.NoLabels {
		c.warn(span, source.WarnLabelsOmitted, "the labels of this function were left out of its application.")
	}
	inOrder = inOrder || c.ctx.NoLabels
	for len(k.pending) > 0 {
		arrow, ok := env.Expand(k.rest).Desc().(*types.Arrow)
		if !ok || !arrow.Known() {
			break
		}
		k.slots = append(k.slots, k.pair(arrow, inOrder))
		k.rest = arrow.Result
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

// omitsLabels reports whether the call has no labels, although the function has, and
// gives exactly the required arguments. They are then taken in order.
func (k *call) omitsLabels() bool {
	if slices.ContainsFunc(k.pending, hasLabel) {
		return false
	}
	required := 0
	labelled := false
	end := eachArrow(k.env, k.callee, func(a *types.Arrow) bool {
		if !a.Label.Optional {
			required++
			labelled = labelled || a.Label.Name != ""
		}
		return required <= len(k.pending)
	})
	return labelled && required == len(k.pending) && !end.IsVar()
}

// pair takes the argument for one parameter, if there is one. With inOrder, an argument
// without a label will do for a labelled parameter.
func (k *call) pair(arrow *types.Arrow, inOrder bool) slot {
	s := slot{label: arrow.Label, param: arrow.Param}
	budget := k.env.Ctx().Budget
	budget.Spend(nodeSteps)
	i := slices.IndexFunc(k.pending, func(arg syntax.Argument) bool { return arg.Label.Name == s.label.Name })
	if i != 0 { // the search, and the copy of the other arguments
		budget.Spend(len(k.pending))
	}
	if i < 0 && inOrder && !s.label.Optional {
		i = slices.IndexFunc(k.pending, isPositional)
	}
	if i < 0 {
		if s.label.Optional && slices.ContainsFunc(k.pending, isPositional) {
			s.use = defaulted
		}
		if len(k.slots) > maxParameters {
			panic(types.TooLarge{})
		}
		return s
	}
	s.use = passed
	s.value = k.pending[i].Value
	if s.label.Optional && k.pending[i].Label.Kind != syntax.Optional {
		s.use = wrapped
	}
	// The list belongs to the syntax tree, so it is not changed in place.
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
		guess := &types.Arrow{Label: label, Param: param, Result: c.ctx.NewVar(), Guess: &types.Guess{}}
		c.unifyExpr(k.env, k.span, t, c.ctx.New(guess))
	}
	arrow, ok := t.Desc().(*types.Arrow)
	if !ok || !c.ctx.LabelsAgree(arrow.Label, label) {
		panic(c.refusedArgument(k, arg))
	}
	k.slots = append(k.slots, slot{label, arrow.Param, guessed, arg.Value})
	k.rest = arrow.Result
}

// callResult returns the type of a call: a function of the omitted parameters, if there are any.
func (c *Checker) callResult(k *call) *types.Type {
	result := k.rest
	for _, s := range slices.Backward(k.slots) {
		if s.use == omitted {
			result = c.ctx.NewArrow(s.label, s.param, result)
		}
	}
	return result
}

// fill types what a call passes for one parameter. It returns nil for an omitted one.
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
