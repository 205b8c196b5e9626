package typing

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file words the errors for an argument that has no parameter to go to.

// refusedArgument returns the error for arg, which the call k cannot pass.
func (c *Checker) refusedArgument(k *call, arg syntax.Argument) *source.Diagnostic {
	var labels []string
	eachArrow(k.env, k.callee, func(a *types.Arrow) bool {
		labels = append(labels, a.Label.Name)
		return true
	})
	callee := showType(k.env, k.callee)
	switch {
	case len(labels) == 0:
		return c.notAFunction(k, arg)
	case isArrow(k.env.Expand(k.rest)):
		const message = "This function is applied to its labels in another order or form than before: its type was inferred as %s."
		return source.Errorf(k.span, message, callee).
			WithHint("A type annotation on the function lets its arguments commute.")
	case hasLabel(arg):
		const message = "The function has type %s, with no parameter left for the label %s."
		return source.Errorf(arg.Value.Pos(), message, callee, arg.Label).Suggest(arg.Label.Name, labels)
	case slices.ContainsFunc(k.slots, func(s slot) bool { return s.use == omitted }):
		return source.Errorf(arg.Value.Pos(), "This argument needs a label: the function has type %s.", callee)
	}
	return c.tooManyArguments(k, arg)
}

// calledExpr returns the function of a call, or nil if a class is applied.
func (c *Checker) calledExpr(k *call) syntax.Expr {
	function := c.enclosing(0).function
	if function == nil || !function.Pos().Contains(k.span) {
		return nil
	}
	return function
}

func (c *Checker) notAFunction(k *call, arg syntax.Argument) *source.Diagnostic {
	d := source.Errorf(k.span, "This expression has type %s. It is not a function, so it cannot be applied.",
		showType(k.env, k.callee))
	called := c.calledExpr(k)
	if called == nil {
		return d
	}
	if hint := c.notationHint(d.Span); hint != "" {
		return d.WithHint("%s", hint)
	}
	constructor, ok := arg.Value.(*syntax.ExprConstruct)
	if !ok || constructor.Name.Name != "()" {
		return d
	}
	if _, isDefined := definitionText(k.env, called); isDefined {
		return d.WithHint("%s", parameterlessHint(called))
	}
	if _, isSend := called.(*syntax.ExprSend); isSend {
		return d.WithHint("%s", withExample("A method without a parameter is called without ()", plainText(called)))
	}
	return d
}

func (c *Checker) tooManyArguments(k *call, extra syntax.Argument) *source.Diagnostic {
	called := c.calledExpr(k)
	d := source.Errorf(k.span, "%s has type %s, and is given too many arguments.",
		functionTitle(called), showType(k.env, k.callee)).
		WithNote(extra.Value.Pos(), "This is the first extra argument.")
	if called == nil {
		return d
	}
	if hint := c.notationHint(d.Span); hint != "" {
		return d.WithHint("%s", hint)
	}
	if types.BuiltinOf(k.env.Expand(k.rest)) == types.Unit && c.mayStartStatement(k.env, extra.Value) {
		d.AddHint("Is a ; missing before the extra argument?")
	}
	return d
}

// mayStartStatement reports whether an argument is a function, or the first thing on its line.
func (c *Checker) mayStartStatement(env *types.Env, e syntax.Expr) bool {
	span := e.Pos()
	before := span.File.Text[span.File.LineSpan(span.From().Line).Start:span.Start]
	return strings.TrimSpace(before) == "" || c.hasType(env, e, isArrow)
}

// functionTitle names a function, which may be nil, at the start of a sentence.
func functionTitle(function syntax.Expr) string {
	switch e := function.(type) {
	case *syntax.ExprIdent:
		return "The function " + e.Name.String()
	case *syntax.ExprSend:
		return "The method " + e.Method.Text
	case *syntax.ExprField:
		return "The function in the field " + e.Field.String()
	case *syntax.ExprNew:
		return "The constructor of the class " + e.Class.String()
	}
	return "This function"
}
