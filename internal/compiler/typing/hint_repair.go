package typing

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file looks for a small change of syntax that mends an error: the commas
// and parentheses that habits from other languages put in the wrong place.

// Each repair is checked in full, so these limits keep the cost of an error
// proportional to that of checking.
const (
	repairedFrames    = 3 // the expression at fault, and those around it
	repairedArguments = 6
)

// A repair is an expression that the programmer may have meant.
type repair struct {
	expr syntax.Expr
	hint string
}

// repairHint offers the first repair that is well typed.
func (c *Checker) repairHint() string {
	for steps := range repairedFrames {
		f := c.enclosing(steps)
		for _, r := range c.repairs(f) {
			if c.isMendedBy(f, r.expr) {
				return r.hint
			}
		}
	}
	return ""
}

// isMendedBy reports whether an expression can take the place of f's. A partial
// application is too easy to type: it counts only where a function is expected.
func (c *Checker) isMendedBy(f frame, repaired syntax.Expr) bool {
	wantsFunction := f.expected != nil && isArrow(f.env.Expand(f.expected))
	return c.tentatively(func() bool {
		x := c.check(f.env, repaired, f.expected)
		return wantsFunction || !isArrow(f.env.Expand(x.Type))
	})
}

// repairs lists the repairs of one expression, the likeliest first.
func (c *Checker) repairs(f frame) []repair {
	if f.function == nil {
		return commaList(f.expr)
	}
	if len(f.args) > repairedArguments || slices.ContainsFunc(f.args, hasLabel) {
		return nil
	}
	call := plainCall{c, f, make([]syntax.Expr, len(f.args))}
	for i, arg := range f.args {
		call.values[i] = arg.Value
	}
	if call.isInfix() {
		return slices.Concat(call.commaLists(), call.negativeArgument(), call.operatorInArgument())
	}
	return slices.Concat(call.commaLists(), call.spreadTuples(), call.gatheredTuple(), call.nestedCalls(), call.exchanges())
}

// commaList repairs [1, 2, 3] and [|1, 2, 3|].
func commaList(e syntax.Expr) []repair {
	const sentence = "A comma makes a tuple. Elements are separated by semicolons"
	switch e := e.(type) {
	case *syntax.ExprList:
		if elems := splitAtCommas(e.Elems); elems != nil {
			code := "[" + joinTexts(elems, plainText, "; ") + "]"
			return []repair{{&syntax.ExprList{Node: e.Node, Elems: elems}, withExample(sentence, code)}}
		}
	case *syntax.ExprArray:
		if elems := splitAtCommas(e.Elems); elems != nil {
			code := "[|" + joinTexts(elems, plainText, "; ") + "|]"
			return []repair{{&syntax.ExprArray{Node: e.Node, Elems: elems}, withExample(sentence, code)}}
		}
	}
	return nil
}

// splitAtCommas returns the elements with each tuple that has no parentheses replaced
// by its components. It returns nil if there is none, or if the elements are several
// and all such tuples, as in [1, "a"; 2, "b"].
func splitAtCommas(elems []syntax.Expr) (split []syntax.Expr) {
	tuples := 0
	for _, elem := range elems {
		tuple, ok := elem.(*syntax.ExprTuple)
		if ok && !isParenthesised(plainText(tuple)) {
			tuples++
			split = append(split, tuple.Elems...)
		} else {
			split = append(split, elem)
		}
	}
	if tuples == 0 || tuples > 1 && tuples == len(elems) {
		return nil
	}
	return split
}

// isBareElement reports whether a span has no parentheses and is all that stands
// between [ and ], or between [| and |].
func isBareElement(span source.Span) bool {
	before, after := textAround(span)
	inList := strings.HasSuffix(before, "[") && strings.HasPrefix(after, "]")
	inArray := strings.HasSuffix(before, "[|") && strings.HasPrefix(after, "|]")
	return (inList || inArray) && !isParenthesised(span.Text())
}

// A plainCall is an application whose arguments have no labels.
type plainCall struct {
	c *Checker
	frame
	values []syntax.Expr
}

// application builds the syntax of a call.
func application(function syntax.Expr, values ...syntax.Expr) *syntax.ExprApply {
	call := &syntax.ExprApply{Node: syntax.Node{Span: function.Pos()}, Func: function}
	for _, value := range values {
		call.Args = append(call.Args, syntax.Argument{Value: value})
	}
	return call
}

// replacing returns the call with other arguments in the place of values[from:until].
func (call plainCall) replacing(from, until int, others ...syntax.Expr) syntax.Expr {
	return application(call.function, slices.Concat(call.values[:from], others, call.values[until:])...)
}

// quoting returns the source of the call, with a text in the place of values[from:until].
func (call plainCall) quoting(from, until int, text string) string {
	before := joinTexts(append([]syntax.Expr{call.function}, call.values[:from]...), argumentText, " ")
	after := joinTexts(call.values[until:], argumentText, " ")
	return strings.TrimSpace(before + " " + text + " " + after)
}

// isInfix reports whether the call is written with its function between or around its
// arguments, as in x + y and a.(i). In x |> f, the function is not the operator.
func (call plainCall) isInfix() bool {
	written := call.expr.(*syntax.ExprApply)
	return written.Func == call.function && !isPrefixCall(written)
}

// isPrefixCall reports whether the function of a call is written before its arguments.
func isPrefixCall(e *syntax.ExprApply) bool { return e.Func.Pos().End <= e.Args[0].Value.Pos().Start }

// commaLists repairs the arguments in [1, 2] @ [3].
func (call plainCall) commaLists() (repairs []repair) {
	for i, value := range call.values {
		for _, r := range commaList(value) {
			repairs = append(repairs, repair{call.replacing(i, i+1, r.expr), r.hint})
		}
	}
	return repairs
}

// spreadTuples repairs add(1, 2).
func (call plainCall) spreadTuples() (repairs []repair) {
	params := call.parameters()
	takesFormat := slices.ContainsFunc(params, func(t *types.Type) bool { return formatPath(call.env, t) != nil })
	for i, value := range call.values {
		tuple, ok := value.(*syntax.ExprTuple)
		// A function that never returns, such as failwith, would accept any number of arguments.
		if !ok || i+len(tuple.Elems) > len(params) && !takesFormat {
			continue
		}
		code := call.quoting(i, i+1, joinTexts(tuple.Elems, argumentText, " "))
		hint := withExample("Arguments are separated by spaces, with no commas", code)
		repairs = append(repairs, repair{call.replacing(i, i+1, tuple.Elems...), hint})
	}
	return repairs
}

// gatheredTuple repairs "distance 1 2" when the function takes a pair.
func (call plainCall) gatheredTuple() []repair {
	params, count := call.parameters(), len(call.values)
	if len(params) == 0 {
		return nil
	}
	wanted, ok := params[0].Desc().(*types.Tuple)
	if !ok || len(wanted.Elems) != count {
		return nil
	}
	tuple := &syntax.ExprTuple{Node: *call.expr.Base(), Elems: call.values}
	code := call.quoting(0, count, "("+joinTexts(call.values, plainText, ", ")+")")
	return []repair{{call.replacing(0, count, tuple), withExample("The function takes one tuple", code)}}
}

// nestedCalls repairs "print_int fact 5" and "f Some 1".
func (call plainCall) nestedCalls() (repairs []repair) {
	const sentence = "An application that is an argument needs parentheses"
	nest := func(from, until int, nested syntax.Expr) {
		code := call.quoting(from, until, "("+joinTexts(call.values[from:until], argumentText, " ")+")")
		repairs = append(repairs, repair{call.replacing(from, until, nested), withExample(sentence, code)})
	}
	for from, head := range call.values[:len(call.values)-1] {
		k, isConstructor := head.(*syntax.ExprConstruct)
		switch {
		case isConstructor && k.Arg == nil:
			nest(from, from+2, &syntax.ExprConstruct{Node: k.Node, Name: k.Name, Arg: call.values[from+1]})
		case call.c.hasType(call.env, head, isArrow):
			for until := len(call.values); until > from+1; until-- {
				nest(from, until, application(head, call.values[from+1:until]...))
			}
		}
	}
	return repairs
}

// exchanges repairs "List.map items f".
func (call plainCall) exchanges() (repairs []repair) {
	// An argument whose type is not known would fit anywhere.
	isKnown := func(e syntax.Expr) bool {
		return call.c.hasType(call.env, e, func(t *types.Type) bool { return !t.IsVar() })
	}
	for i := range call.values {
		for j := range i {
			if !isKnown(call.values[i]) || !isKnown(call.values[j]) {
				continue
			}
			values := slices.Clone(call.values)
			values[i], values[j] = values[j], values[i]
			code := call.quoting(0, len(values), joinTexts(values, argumentText, " "))
			hint := withExample("The arguments would fit in another order", code)
			repairs = append(repairs, repair{application(call.function, values...), hint})
		}
	}
	return repairs
}

// negativeArgument repairs "abs -1", which is a subtraction.
func (call plainCall) negativeArgument() []repair {
	operator := libraryName(call.env, call.function)
	if operator != "-" && operator != "-." {
		return nil
	}
	function, operand := call.values[0], call.values[1]
	if call.function.Pos().End != operand.Pos().Start {
		return nil
	}
	// Negation does not change the type, so the operand can stand for the negative argument.
	repaired := application(function, operand)
	negated := operand
	if more, ok := operand.(*syntax.ExprApply); ok && isPrefixCall(more) {
		negated = more.Func // in "max -1 2", the operand is "1 2"
		repaired = application(function, negated)
		repaired.Args = append(repaired.Args, more.Args...)
	}
	return []repair{{repaired, withExample("A negative argument needs parentheses", "("+operator+argumentText(negated)+")")}}
}

// operatorInArgument repairs "print_int x + 1", which adds to the result of the call.
func (call plainCall) operatorInArgument() []repair {
	left, ok := call.values[0].(*syntax.ExprApply)
	if !ok || len(call.values) != 2 || call.function.Pos().Start < left.Span.End {
		return nil
	}
	last := left.Args[len(left.Args)-1]
	if !isPrefixCall(left) || hasLabel(last) {
		return nil
	}
	// In "float n / 2" the operator is more likely to be at fault.
	isUnitOrString := func(t *types.Type) bool {
		return types.BuiltinOf(t) == types.Unit || types.BuiltinOf(t) == types.String
	}
	if !call.c.hasType(call.env, left, isUnitOrString) {
		return nil
	}
	repaired := *left
	repaired.Args = slices.Clone(left.Args)
	repaired.Args[len(left.Args)-1].Value = application(call.function, last.Value, call.values[1])
	code := "(" + argumentText(last.Value) + " " + plainText(call.function) + " " + plainText(call.values[1]) + ")"
	const sentence = "A function is applied before any operator, so this argument needs parentheses"
	return []repair{{&repaired, withExample(sentence, code)}}
}
