package printer

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// This file is the second pass over a type, which builds its document.

// binding says how tightly a printed type holds together, loosest first.
type binding uint8

const (
	loose binding = iota // an alias or a quantified type
	arrow
	product
	atomic
)

// whole prints a type that has been surveyed, with a limit of its own.
func (p *Printer) whole(t *types.Type) doc { return p.wholeAt(t, loose) }

func (p *Printer) wholeAt(t *types.Type, least binding) doc {
	p.refill()
	return p.typeAt(t, least)
}

// typeAt prints t, in parentheses if it binds less tightly than least.
func (p *Printer) typeAt(t *types.Type, least binding) doc {
	d, b := p.node(t)
	return enclose(d, b, least)
}

func enclose(d doc, b, least binding) doc {
	if b < least {
		return layout.Box(1, "(", d, ")")
	}
	return d
}

func (p *Printer) typesAt(ts []*types.Type, least binding) []doc {
	return layout.Map(ts, func(t *types.Type) doc { return p.typeAt(t, least) })
}

// node prints t by its name if it has one, and otherwise by its shape.
func (p *Printer) node(t *types.Type) (doc, binding) {
	if !p.spend() {
		return "...", atomic
	}
	v, node := p.vars, types.Proxy(t)
	isWeakRow := p.is53() && p.isWeak(node)
	if _, named := v.names[node]; named && !v.unshown[node] {
		return p.variable(node, p.isWeak(t) || isWeakRow), atomic
	}
	if !v.aliased[node] || !canBeAliased(t) {
		return p.shape(t)
	}
	delete(v.unshown, node)
	name := p.variable(node, isWeakRow)
	shape, _ := p.shape(t)
	return layout.Box(0, shape, layout.Space(), "as ", name), loose
}

func (p *Printer) shape(t *types.Type) (doc, binding) {
	switch d := t.Desc().(type) {
	case *types.Var, *types.Univar:
		return p.variable(t.Repr(), p.isWeak(t)), atomic
	case *types.Arrow:
		return layout.Box(0, p.parameter(d.Label, d.Param), " ->", layout.Space(), p.typeAt(d.Result, arrow)), arrow
	case *types.Tuple:
		return layout.Box(0, p.factors(d.Elems)), product
	case *types.Constr:
		return p.applied(d.Args, "", d.Path), atomic
	case *types.Poly:
		return p.quantified(d)
	case *types.Package:
		return p.packageType(d), atomic
	case *types.Variant:
		return p.variant(d.Row()), atomic
	case *types.Record:
		return p.record(t), atomic
	case *types.Presence:
		if d.Type == nil {
			return "Abs", atomic
		}
		return []doc{"Pre ", p.typeAt(d.Type, atomic)}, atomic
	}
	return p.object(t), atomic
}

func (p *Printer) factors(ts []*types.Type) doc {
	return layout.Join(p.typesAt(ts, atomic), " *", layout.Space())
}

// parameter prints the left of an arrow.
func (p *Printer) parameter(label types.Label, t *types.Type) doc {
	switch {
	case label.Name == "":
		return p.typeAt(t, product)
	case !label.Optional:
		return []doc{p.spell(label.Name), ":", p.typeAt(t, product)}
	case types.BuiltinOf(t) != types.Option:
		return []doc{"?", p.spell(label.Name), ":<hidden>"}
	}
	return []doc{"?", p.spell(label.Name), ":", p.typeAt(t.Desc().(*types.Constr).Args[0], product)}
}

// applied prints arguments, a mark such as "#", and a type's name.
func (p *Printer) applied(args []*types.Type, mark string, path *types.Path) doc {
	var before doc
	switch len(args) {
	case 0:
	case 1:
		before = []doc{p.typeAt(args[0], atomic), layout.Space()}
	default:
		before = []doc{layout.Box(1, "(", layout.Join(p.typesAt(args, loose), ",", layout.Space()), ")"), layout.Space()}
	}
	return layout.Box(0, before, layout.If(mark != "", mark), p.path(types.Types, path))
}

func (p *Printer) quantified(poly *types.Poly) (doc, binding) {
	if len(poly.Vars) == 0 {
		return p.node(poly.Body)
	}
	names := layout.Map(poly.Vars, func(v *types.Type) doc {
		p.vars.unshown[v.Repr()] = true
		return p.variable(v.Repr(), false)
	})
	body := p.typeAt(poly.Body, loose)
	p.vars.release(poly.Vars)
	return layout.Fill(2, layout.Join(names, layout.Space()), ".", layout.Space(), body), loose
}

func (p *Printer) packageType(d *types.Package) doc {
	parts := []doc{"(module ", p.path(types.ModuleTypes, d.Path)}
	keyword := " with type "
	for _, dotted := range []bool{false, true} {
		for i, name := range d.Names {
			if strings.Contains(name, ".") == dotted {
				parts = append(parts, keyword, name, " = ", p.typeAt(d.Types[i], loose))
				keyword = " and type "
			}
		}
	}
	return layout.Box(1, parts, ")")
}
