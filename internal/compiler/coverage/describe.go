package coverage

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// This file prints an example as a pattern.

// maxExample is the length, in bytes, after which an example is cut short.
const maxExample = 400

// A description writes an example as a pattern.
type description struct {
	strings.Builder
	chosen map[*shape]*shape
}

// describe prints an example. Of an or-pattern it shows the chosen alternative, or else the first.
func describe(example *shape, chosen map[*shape]*shape) string {
	d := description{chosen: chosen}
	d.write(example, false)
	if d.Len() > maxExample {
		return strings.ToValidUTF8(d.String()[:maxExample], "") + "..."
	}
	return d.String()
}

// write prints s, in parentheses if it is an operand that needs them.
func (d *description) write(s *shape, operand bool) {
	if d.Len() > maxExample {
		return
	}
	switch s.kind {
	case anyKind:
		d.WriteString("_")
	case orKind:
		d.write(cmp.Or(d.chosen[s], s.args[0]), operand)
	case constantKind:
		d.WriteString(literal(s.constant))
	case tupleKind:
		d.sequence("(", s.args, ", ", ")")
	case arrayKind:
		d.sequence("[|", s.args, "; ", "|]")
	case recordKind:
		d.record(s)
	case constructorKind:
		d.application(s.constructor.Name, s.args, operand)
	case variantKind:
		d.application("`"+s.tag, s.args, operand)
	case lazyKind:
		d.application("lazy", s.args, operand)
	}
}

func (d *description) sequence(opening string, elems []*shape, separator, closing string) {
	d.WriteString(opening)
	for i, elem := range elems {
		if i > 0 {
			d.WriteString(separator)
		}
		d.write(elem, false)
	}
	d.WriteString(closing)
}

func (d *description) application(name string, args []*shape, operand bool) {
	if len(args) == 0 {
		d.WriteString(name)
		return
	}
	if operand {
		d.WriteString("(")
		defer d.WriteString(")")
	}
	switch {
	case name == "::" && len(args) == 2:
		d.write(args[0], true)
		d.WriteString(" :: ")
		d.write(args[1], false)
	case len(args) == 1:
		d.WriteString(name + " ")
		d.write(args[0], true)
	default:
		d.sequence(name+" (", args, ", ", ")")
	}
}

func (d *description) record(s *shape) {
	separator, closing := "{", "}"
	for i, arg := range s.args {
		if arg.kind == anyKind {
			closing = "; _}"
			continue
		}
		d.WriteString(separator + s.fields[i].Name + " = ")
		d.write(arg, false)
		separator = "; "
	}
	if separator == "{" {
		closing = "_"
	}
	d.WriteString(closing)
}

func literal(k syntax.Constant) string {
	switch k.Kind {
	case syntax.StringConstant:
		return strconv.Quote(k.Text)
	case syntax.CharConstant:
		isPrintable := ' ' <= k.Int && k.Int <= '~'
		if !isPrintable || k.Int == '\'' || k.Int == '\\' {
			return fmt.Sprintf(`'\%03d'`, k.Int)
		}
		return fmt.Sprintf("'%c'", k.Int)
	case syntax.FloatConstant:
		return cmp.Or(k.Text, fmt.Sprintf("%.0f.", k.Float))
	}
	suffixes := [...]string{syntax.Int32Constant: "l", syntax.Int64Constant: "L", syntax.NativeintConstant: "n"}
	return fmt.Sprintf("%d%s", k.Int, suffixes[k.Kind])
}
