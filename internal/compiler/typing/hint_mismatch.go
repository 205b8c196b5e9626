package typing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file states the facts that explain why an expression has one type where
// another is wanted.

// A clash is an expression whose type is not the wanted one. Its methods give hints.
type clash struct {
	c             *Checker
	env           *types.Env
	expr          syntax.Expr
	found, wanted *types.Type // with their abbreviations expanded
	has, wants    types.Builtin
	call          frame // that has expr as an argument, or the zero frame
}

// explainMismatch adds at most one hint to d, which says that an expression has the type found.
func (c *Checker) explainMismatch(env *types.Env, d *source.Diagnostic, found, wanted *types.Type) {
	if c.exprs.tentative || len(d.Hints) > 0 {
		return
	}
	if hint := c.notationHint(d.Span); hint != "" {
		d.AddHint("%s", hint)
		return
	}
	k := clash{c: c, env: env, found: env.Expand(found), wanted: env.Expand(wanted)}
	k.has, k.wants = types.BuiltinOf(k.found), types.BuiltinOf(k.wanted)
	if innermost := c.enclosing(0).expr; innermost != nil && innermost.Pos() == d.Span {
		k.expr = innermost
	}
	outer := c.enclosing(1)
	if slices.ContainsFunc(outer.args, func(arg syntax.Argument) bool { return arg.Value == k.expr }) {
		k.call = outer
	}
	// What is missing is named first: a conversion would not mend it.
	hint := cmp.Or(k.missingArguments(), k.missingDereference(), k.comparedReference())
	if hint == "" && k.expr != nil {
		hint = cmp.Or(k.missingThunk(), k.commasInDefinition(), k.format(), k.printing(), k.joining(), k.numbers(), k.text())
	}
	if hint != "" {
		d.AddHint("%s", hint)
	}
}

// missingArguments is for a function whose result, after some arguments, would fit.
func (k clash) missingArguments() string {
	if isArrow(k.wanted) || k.wanted.IsVar() {
		return ""
	}
	var missing []*types.Arrow
	result := eachArrow(k.env, k.found, func(a *types.Arrow) bool {
		if !a.Label.Optional {
			missing = append(missing, a)
		}
		return true
	})
	switch {
	case len(missing) == 0 || !k.c.canUnify(k.env, result, k.wanted):
		return ""
	case len(missing) > 1:
		return fmt.Sprintf("This is a function. Are %d arguments missing?", len(missing))
	case missing[0].Label.Name != "":
		return "This is a function. Is the argument ~" + missing[0].Label.Name + " missing?"
	case types.BuiltinOf(k.env.Expand(missing[0].Param)) == types.Unit:
		return "Is the argument () missing?"
	}
	return "This is a function. Is an argument missing?"
}

// missingDereference is for a reference whose contents would fit.
func (k clash) missingDereference() string {
	if !k.refersTo(k.found, k.wanted) {
		return ""
	}
	return "This is a reference. Is a ! missing?"
}

// comparedReference is for count = 0, where count is a reference.
func (k clash) comparedReference() string {
	if libraryName(k.env, k.call.function) != "=" || !k.refersTo(k.wanted, k.found) {
		return ""
	}
	return "The left operand is a reference: := assigns it, and ! reads it."
}

// refersTo reports whether t is the type of a reference that could hold contents.
func (k clash) refersTo(t, contents *types.Type) bool {
	name, ok := t.Desc().(*types.Constr)
	isReference := ok && name.Path.Name == "ref" && isMemberOfUnit(name.Path, "Stdlib")
	return isReference && !contents.IsVar() && k.c.canUnify(k.env, name.Args[0], contents)
}

// missingThunk is for at_exit (print_string "bye").
func (k clash) missingThunk() string {
	thunk, ok := k.wanted.Desc().(*types.Arrow)
	if !ok || thunk.Label.Name != "" || types.BuiltinOf(k.env.Expand(thunk.Param)) != types.Unit {
		return ""
	}
	isCompared := slices.Contains([]string{"=", "<>", "==", "!=", "<", "<=", ">", ">="}, libraryName(k.env, k.call.function))
	if isCompared || isArrow(k.found) || !k.c.canUnify(k.env, k.found, thunk.Result) {
		return ""
	}
	if _, isDefined := definitionText(k.env, k.expr); isDefined && k.has == types.Unit {
		return parameterlessHint(k.expr)
	}
	const sentence = "A function is expected, so that the work is done later"
	if k.call.function == nil {
		return sentence + ". Is fun () -> missing?" // the expression may be the last part of a longer one
	}
	return withExample(sentence, "(fun () -> "+bareText(k.expr)+")")
}

// parameterlessHint is for a name that is used as a function of (), but was defined without a parameter.
func parameterlessHint(name syntax.Expr) string {
	const sentence = "A definition without a parameter is evaluated once, where it stands. A function needs one"
	return withExample(sentence, "let "+plainText(name)+" () = ...")
}

// commasInDefinition is for a use of l after let l = [1, 2, 3].
func (k clash) commasInDefinition() string {
	text, _ := definitionText(k.env, k.expr)
	contents, _, _ := strings.Cut(text, "]")
	isOneBareElement := strings.HasPrefix(text, "[") && !strings.Contains(contents, ";") &&
		strings.Contains(contents, ",") && !strings.HasPrefix(strings.TrimLeft(contents, "[| \t\n"), "(")
	isSequence := k.has == types.List || k.has == types.Array
	if !isOneBareElement || !isSequence || k.has != k.wants {
		return ""
	}
	element := func(t *types.Type) *types.Type { return k.env.Expand(t.Desc().(*types.Constr).Args[0]) }
	tuple, ok := element(k.found).Desc().(*types.Tuple)
	if !ok || slices.ContainsFunc(tuple.Elems, func(t *types.Type) bool { return !k.c.canUnify(k.env, t, element(k.wanted)) }) {
		return ""
	}
	return "The commas in the definition of " + plainText(k.expr) + " make one tuple. Elements are separated by semicolons."
}

// printing is for print_int 1.5.
func (k clash) printing() string {
	printers := map[types.Builtin]string{
		types.Int: "print_int", types.Float: "print_float", types.Char: "print_char", types.String: "print_string",
	}
	if printers[k.has] == "" || printers[k.wants] == "" || libraryName(k.env, k.call.function) != printers[k.wants] {
		return ""
	}
	return fmt.Sprintf("The function that prints the type %s is %s.", k.has, printers[k.has])
}

// joining is for "a" + "b" and [1] ^ [2].
func (k clash) joining() string {
	operator := libraryName(k.env, k.call.function)
	if operator != "+" && operator != "^" && operator != "@" {
		return ""
	}
	// If the other operand is a number, or the operator suits it, nothing is to be joined that way.
	for _, arg := range k.call.args {
		differs := func(t *types.Type) bool { return !t.IsVar() && types.BuiltinOf(t) != k.has }
		_, isVariable := arg.Value.(*syntax.ExprIdent)
		mayOweTypeToOperator := isVariable && operator == "+" && k.has == types.String
		if !mayOweTypeToOperator && k.c.hasType(k.env, arg.Value, differs) {
			return ""
		}
	}
	return map[types.Builtin]string{types.String: "Strings are joined with ^.", types.List: "Lists are joined with @."}[k.has]
}

// numbers is for an int in the place of a float, and the reverse.
func (k clash) numbers() string {
	const mixing = " To mix the two, convert with float_of_int."
	operator := libraryName(k.env, k.call.function)
	switch {
	case k.has == types.Int && k.wants == types.Float:
		if _, isLiteral := k.expr.(*syntax.ExprConstant); isLiteral && strings.Trim(bareText(k.expr), "-0123456789_") == "" {
			return withExample("A float is written with a dot", bareText(k.expr)+".0")
		}
		if slices.Contains([]string{"+.", "-.", "*.", "/."}, operator) {
			return fmt.Sprintf("The operator %s is for floats, and %s is for integers."+mixing, operator, operator[:1])
		}
		return "An int does not become a float by itself: float_of_int converts it."
	case k.has == types.Float && k.wants == types.Int:
		if slices.Contains([]string{"+", "-", "*", "/", "~-"}, operator) {
			operator = strings.TrimPrefix(operator, "~")
			return fmt.Sprintf("The operator %s is for integers, and %s. is for floats."+mixing, operator, operator)
		}
		if operator == "mod" {
			return "The operator mod is for integers, and Float.rem is for floats."
		}
		return "A float does not become an int by itself: int_of_float converts it, and drops the fraction."
	}
	return ""
}

// text is for 'a' in the place of "a" and the reverse, and for a number in the place of its digits.
func (k clash) text() string {
	literal, isLiteral := k.expr.(*syntax.ExprConstant)
	function := libraryName(k.env, k.call.function)
	takesText := function == "^" || function == "print_endline"
	hasConversion := k.has == types.Int || k.has == types.Float || k.has == types.Bool
	isOneLetter := isLiteral && len(literal.Value.Text) == 1
	switch {
	case isLiteral && k.has == types.Char && k.wants == types.String:
		return "Single quotes make a character. A string has double quotes."
	case isOneLetter && k.has == types.String && k.wants == types.Char:
		return "Double quotes make a string. A character has single quotes."
	case takesText && k.wants == types.String && hasConversion:
		return fmt.Sprintf("The function string_of_%s turns it into a string.", k.has)
	}
	return ""
}
