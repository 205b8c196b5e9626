package printer

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// This file prints what .oml adds to module types: quantifiers, self and methods.

// A moduleVariable is quantified by a module type of .oml, and has one name in
// all its components.
type moduleVariable struct {
	node *types.Type
	name string
}

// moduleScheme prints 'a 'b. mt.
func (p *Printer) moduleScheme(mt types.ModuleType) doc {
	outer := p.moduleVars
	defer func() { p.moduleVars = outer }()
	p.restart(true)
	vars := types.Quantified(mt)
	for _, v := range vars {
		p.survey(v)
	}
	names := layout.Map(vars, func(v *types.Type) doc {
		p.moduleVars = append(slices.Clip(p.moduleVars), moduleVariable{v, p.name(v, false)})
		return p.variable(v, false)
	})
	return []doc{layout.Join(names, " "), ". ", p.moduleType(types.WithQuantified(mt, nil))}
}

// classSignature prints sig (self) items end. The type of self may name the items.
func (p *Printer) classSignature(items []types.Item, self *types.Item) doc {
	env := p.env
	p.env = env.AddItems(items)
	head := p.selfType(self.Decl.(*types.Value))
	p.env = env
	rest := slices.DeleteFunc(slices.Clone(items), func(item types.Item) bool { return item.Ident == self.Ident })
	return layout.Group(2, "sig ", head, layout.If(len(rest) > 0, layout.Space(), p.items(rest)), layout.Break(1, -2), "end")
}

func (p *Printer) selfType(self *types.Value) doc {
	return layout.Box(1, "(", p.SchemeDoc(self.Type), ")")
}

// classPart prints the type of self or a defined method on its own.
func (p *Printer) classPart(item types.Item) doc {
	if method, ok := types.MethodOf(item); ok {
		return []doc{"method ", method}
	}
	return p.selfType(item.Decl.(*types.Value))
}
