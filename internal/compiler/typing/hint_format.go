package typing

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/formats"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file explains a clash in a call of printf or one of its kind.

// format is for a format and the values that follow it.
func (k clash) format() string {
	if k.has == types.String && formatPath(k.env, k.wanted) != nil {
		return withExample("A format must be a literal. Any other string is printed through one", `"%s" `+argumentText(k.expr))
	}
	conversions, values, ok := k.formatInCall()
	if !ok {
		return ""
	}
	if formatPath(k.env, k.wanted) != nil && len(values) > len(conversions) {
		return k.surplus(len(conversions), values)
	}
	i := slices.IndexFunc(values, func(arg syntax.Argument) bool { return arg.Value == k.expr })
	if i < 0 || i >= len(conversions) {
		return ""
	}
	if conversions[i].Text == "" || scalarType(conversions[i].Kind) != k.wants {
		return ""
	}
	hint := fmt.Sprintf("The conversion %s in the format is for the type %s.", conversions[i].Text, k.wants)
	other := map[types.Builtin]string{
		types.Int: "%d", types.Int32: "%ld", types.Int64: "%Ld", types.Nativeint: "%nd",
		types.Float: "%f", types.Char: "%c", types.String: "%s", types.Bool: "%b",
	}[k.has]
	if other != "" {
		hint += fmt.Sprintf(" The one for %s is %s.", k.has, other)
	}
	return hint
}

// formatInCall finds a literal format among the arguments of the enclosing call. It
// returns the arguments after the format, and the conversion that takes each.
func (k clash) formatInCall() (conversions []formats.Argument, values []syntax.Argument, ok bool) {
	if k.call.function == nil || slices.ContainsFunc(k.call.args, hasLabel) {
		return nil, nil, false
	}
	i := slices.IndexFunc(k.call.parameters(), func(t *types.Type) bool { return formatPath(k.env, t) != nil })
	if i < 0 || i >= len(k.call.args) {
		return nil, nil, false
	}
	literal, ok := k.call.args[i].Value.(*syntax.ExprConstant)
	if !ok || literal.Value.Kind != syntax.StringConstant {
		return nil, nil, false
	}
	parsed, err := formats.Parse(literal.Value.Text)
	for _, conversion := range parsed {
		switch conversion.Kind {
		case formats.Reader, formats.SkippedReader, formats.Substitution:
			return nil, nil, false
		case formats.Printer:
			conversions = append(conversions, conversion, conversion)
		default:
			conversions = append(conversions, conversion)
		}
	}
	return conversions, k.call.args[i+1:], err == nil
}

// surplus is for a format that takes fewer arguments than the values that follow it.
func (k clash) surplus(taken int, values []syntax.Argument) string {
	params := k.wanted.Desc().(*types.Constr).Args
	result := types.BuiltinOf(k.env.Expand(params[len(params)-1]))
	if result != types.Unit && result != types.String {
		return "" // the result of the call may take the others
	}
	hint := fmt.Sprintf("The format takes %s, but is given %d.", countArguments(taken), len(values))
	if result == types.Unit && k.c.mayStartStatement(k.env, values[taken].Value) {
		hint += " Is a ; missing?"
	}
	return hint
}
