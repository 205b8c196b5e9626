package views

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A typePrinter names each bound variable after its depth.
type typePrinter struct {
	strings.Builder
	bound []*variable
	taken int // names left to the free variables
}

func show(k kind) string {
	p := &typePrinter{}
	for _, v := range k.free() {
		if len(v.name) == 2 && v.name[1] >= 'a' && v.name[1] <= 'z' {
			p.taken = max(p.taken, int(v.name[1]-'a')+1)
		}
	}
	p.print(k, false)
	return p.String()
}

func (p *typePrinter) print(k kind, leftOfArrow bool) {
	switch k := k.(type) {
	case base:
		p.WriteString(string(k))
	case *variable:
		p.WriteString(p.nameOf(k))
	case *arrow:
		if leftOfArrow {
			p.WriteByte('(')
			p.print(k, false)
			p.WriteByte(')')
			return
		}
		p.print(k.param, true)
		p.WriteString(" -> ")
		p.print(k.result, false)
	case *object:
		p.object(k)
	}
}

func (p *typePrinter) object(o *object) {
	p.bound = append(p.bound, o.self)
	p.WriteString("Obj(" + p.nameOf(o.self) + ")[")
	for i, m := range o.list {
		p.WriteString(strings.Repeat("; ", min(i, 1)) + m.name + " : ")
		p.print(m.kind, false)
	}
	separator := " | "
	for _, v := range o.views {
		p.WriteString(separator + v.name)
		separator = ", "
	}
	p.WriteByte(']')
	p.bound = p.bound[:len(p.bound)-1]
}

func (p *typePrinter) nameOf(v *variable) string {
	const letters = 26
	for depth, bound := range slices.Backward(p.bound) {
		if n := depth + p.taken; bound == v && n < letters {
			return fmt.Sprintf("'%c", 'a'+n)
		} else if bound == v {
			return fmt.Sprintf("'%c%d", 'a'+n%letters, n/letters)
		}
	}
	return cmp.Or(v.name, "'self")
}
