package ir

import (
	"cmp"
	"fmt"
	"strings"
)

// Dump returns the unit as indented s-expressions, without positions.
func (u *Unit) Dump() string {
	d := dumper{numbers: map[any]int{}}
	for _, definition := range u.Definitions {
		fmt.Fprintf(&d.text, "%s =", cmp.Or(definition.Symbol, "_"))
		d.expr(definition.Body, 1)
		d.text.WriteByte('\n')
	}
	return d.text.String()
}

type dumper struct {
	text    strings.Builder
	numbers map[any]int // of variables and labels, by first occurrence
}

func (d *dumper) name(key any, prefix string) string {
	if d.numbers[key] == 0 {
		d.numbers[key] = len(d.numbers) + 1
	}
	return fmt.Sprintf("%s/%d", prefix, d.numbers[key])
}

func (d *dumper) expr(e Expr, depth int) {
	const maxIndent = 40
	switch e := Bare(e).(type) {
	case *Var:
		d.text.WriteString(" " + d.name(e, e.Name))
	case String:
		fmt.Fprintf(&d.text, " %q", string(e))
	case Int, Float, Wide, Global, Known, *Floats:
		fmt.Fprintf(&d.text, " %v", e)
	default:
		fmt.Fprintf(&d.text, "\n%s(%s", strings.Repeat("  ", min(depth, maxIndent)), d.head(e))
		Binds(e, func(v *Var) { d.expr(v, depth) })
		Functions(e, func(f *Lambda) {
			for _, v := range f.Params {
				d.expr(v, depth)
			}
			d.text.WriteString(" ->")
			d.expr(f.Body, depth+1)
		})
		Operands(e, func(child *Expr) { d.expr(*child, depth+1) })
		if block, ok := e.(*Block); ok {
			for _, field := range block.Fields {
				d.expr(field, depth+1)
			}
		}
		d.text.WriteByte(')')
	}
}

func (d *dumper) head(e Expr) string {
	switch e := e.(type) {
	case *Op:
		return fmt.Sprint(e.Op, " ", e.A, " ", e.B, ":")
	case *Labelled:
		return e.Op.String() + " #" + e.Label
	case *Primitive:
		return "primitive " + e.Name
	case *SetGlobal:
		return "set " + e.Symbol
	case *Assign:
		return "assign " + d.name(e.Var, e.Var.Name)
	case *Block:
		return fmt.Sprint("constant ", e.Tag, ":")
	case *Switch:
		return fmt.Sprint("switch ", e.Low, e.Ints, e.Tags, e.Default, ":")
	case *Catch:
		return "catch " + d.name(e.Label, "label")
	case *Exit:
		return "exit " + d.name(e.Label, "label")
	}
	return strings.ToLower(strings.TrimPrefix(fmt.Sprintf("%T", e), "*ir."))
}
