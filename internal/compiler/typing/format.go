package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/formats"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types a string literal where a format is expected. Package formats lists
// the conversions; each one adds its parameters to the type of the format:
//
//	"%d: %a" : (int -> ('b -> 'x -> 'c) -> 'x -> 'f, 'b, 'c, 'e, 'e, 'f) format6

// A formatType holds the parameters of ('a, 'b, 'c, 'd, 'e, 'f) format6 while
// the conversions are added to it, last first.
type formatType struct {
	function *types.Type // 'a: the arguments, then 'f
	channel  *types.Type // 'b
	printed  *types.Type // 'c: what a %a printer returns
	readers  *types.Type // 'd: the %r readers, then 'e
	receiver *types.Type // 'e
	result   *types.Type // 'f
}

// formatLiteral returns the type of a string literal as a format, or nil if no format is expected.
func (c *Checker) formatLiteral(env *types.Env, e *syntax.ExprConstant, expected *types.Type) *types.Type {
	path := formatPath(env, expected)
	if path == nil {
		return nil
	}
	args, err := formats.Parse(e.Value.Text)
	if err != nil {
		c.fail(e.Span, "This format string is invalid: %v.", err)
	}
	f := c.emptyFormat()
	c.addConversions(path, args, f)
	return c.formatNamed(path, f)
}

// formatPath returns the path of the type format6 if t is a format type, or else nil.
func formatPath(env *types.Env, t *types.Type) *types.Path {
	name, ok := env.Expand(t).Desc().(*types.Constr)
	if !ok || name.Path.Name != "format6" {
		return nil
	}
	path := env.NormalizePath(name.Path)
	if !isMemberOfUnit(path, "CamlinternalFormatBasics") {
		return nil
	}
	return path
}

// emptyFormat returns the type of a format without conversions.
func (c *Checker) emptyFormat() *formatType {
	result, receiver := c.ctx.NewVar(), c.ctx.NewVar()
	return &formatType{
		function: result, result: result,
		readers: receiver, receiver: receiver,
		channel: c.ctx.NewVar(), printed: c.ctx.NewVar(),
	}
}

func (c *Checker) formatNamed(format6 *types.Path, f *formatType) *types.Type {
	return c.ctx.NewConstr(format6, f.function, f.channel, f.printed, f.readers, f.receiver, f.result)
}

// arrows returns parts[0] -> parts[1] -> ...
func (c *Checker) arrows(parts ...*types.Type) *types.Type {
	t := parts[len(parts)-1]
	for _, param := range slices.Backward(parts[:len(parts)-1]) {
		t = c.ctx.NewArrow(types.Label{}, param, t)
	}
	return t
}

// addConversions puts args in front of each of the formats. A %( %) adds its
// conversions to two at once: the format that it takes, and the one around it.
func (c *Checker) addConversions(format6 *types.Path, args []formats.Argument, targets ...*formatType) {
	for _, arg := range slices.Backward(args) {
		value := c.convertedType(format6, arg, targets)
		for _, f := range targets {
			switch arg.Kind {
			case formats.Printer:
				f.function = c.arrows(c.arrows(f.channel, value, f.printed), value, f.function)
			case formats.Action:
				f.function = c.arrows(c.arrows(f.channel, f.printed), f.function)
			case formats.Reader:
				f.function = c.arrows(value, f.function)
				fallthrough
			case formats.SkippedReader:
				f.readers = c.arrows(c.arrows(f.channel, value), f.readers)
			default:
				f.function = c.arrows(value, f.function)
			}
		}
	}
}

// convertedType returns the type of the value that a conversion prints or reads.
func (c *Checker) convertedType(format6 *types.Path, arg formats.Argument, targets []*formatType) *types.Type {
	switch arg.Kind {
	case formats.Printer, formats.Action, formats.Reader, formats.SkippedReader:
		return c.ctx.NewVar()
	case formats.Format:
		inner := c.emptyFormat()
		c.addConversions(format6, arg.Inner, inner)
		return c.formatNamed(format6, inner)
	case formats.Substitution:
		inner := c.emptyFormat()
		c.addConversions(format6, arg.Inner, append(slices.Clip(targets), inner)...)
		return c.formatNamed(format6, inner)
	}
	return c.ctx.Builtin(scalarType(arg.Kind))
}

// scalarType returns the type of a conversion that takes one plain value, or 0 for any other.
func scalarType(kind formats.Kind) types.Builtin {
	return [...]types.Builtin{
		formats.Int: types.Int, formats.Int32: types.Int32, formats.Int64: types.Int64, formats.Nativeint: types.Nativeint,
		formats.Float: types.Float, formats.Char: types.Char, formats.String: types.String, formats.Bool: types.Bool,
		formats.Substitution: 0, // the last kind, so that the table covers all
	}[kind]
}
