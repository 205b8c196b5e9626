package printer

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// This file prints signatures and module types.

// An Entry is a printed declaration.
type Entry struct {
	Item types.Item // the first, if the declaration covers several
	Doc  layout.Doc
}

// Entries prints the components of a signature, each in the scope of those before it.
func (p *Printer) Entries(items []types.Item) []Entry {
	saved := *p
	defer func() {
		p.env = saved.env
		p.vars = saved.vars
		p.group, p.idents = saved.group, saved.idents
	}()
	var entries []Entry
	for len(items) > 0 {
		together := items[:groupLength(items)]
		items = items[len(together):]
		p.group, p.idents = recursiveNames(together), homonyms{}
		if _, ok := together[0].Decl.(*types.Extension); ok {
			entries = append(entries, Entry{together[0], p.extensions(together)})
			continue
		}
		if together[0].Decl.Namespace() == types.Modules && together[0].Rec != types.NotRec {
			p.env = p.env.AddItems(together)
		}
		for _, item := range together {
			p.idents = homonyms{}
			if !item.Implied {
				entries = append(entries, Entry{item, p.item(item)})
			}
		}
		if together[0].Decl.Namespace() != types.Values {
			p.env = p.env.AddItems(together)
		}
	}
	return entries
}

// groupLength counts the first items that are defined together.
func groupLength(items []types.Item) int {
	first := slices.IndexFunc(items, func(item types.Item) bool { return !item.Implied })
	if first < 0 {
		return len(items)
	}
	ns := items[first].Decl.Namespace()
	continuesGroup := func(item types.Item) bool {
		if item.Implied && ns != types.Constructors {
			return true
		}
		return item.Rec == types.RecNext && item.Decl.Namespace() == ns
	}
	n := first + 1
	for n < len(items) && ns != types.Values && continuesGroup(items[n]) {
		n++
	}
	return n
}

// recursiveNames returns the names of a group whose definitions may mention them.
func recursiveNames(together []types.Item) homonyms {
	switch together[0].Decl.Namespace() {
	case types.Values, types.Constructors, types.ModuleTypes:
		return nil
	case types.Modules:
		if together[0].Rec == types.NotRec {
			return nil
		}
	}
	names := homonyms{}
	for _, item := range together {
		names[spelling{item.Decl.Namespace(), item.Ident.Name}] = &meanings{}
	}
	return names
}

func (p *Printer) items(items []types.Item) doc {
	return layout.Join(layout.Map(p.Entries(items), func(e Entry) doc { return e.Doc }), layout.Space())
}

func (p *Printer) item(item types.Item) doc {
	p.env.Ctx().SpendOnComponents(1)
	name := item.Ident.Name
	keyword := func(alone, first string) string {
		return [...]string{types.NotRec: alone, types.RecFirst: first, types.RecNext: "and"}[item.Rec]
	}
	switch d := item.Decl.(type) {
	case *types.Value:
		if types.IsClassPart(item) {
			return p.classPart(item)
		}
		return p.value(name, d)
	case *types.TypeDecl:
		return p.typeDecl(keyword("type nonrec", "type"), item.Ident, d)
	case *types.Module:
		if alias, ok := d.Type.(*types.Alias); ok {
			return layout.Box(2, "module ", name, " =", layout.Space(), p.path(types.Modules, alias.Path))
		}
		return layout.Box(2, keyword("module", "module rec"), " ", name, " :", layout.Space(), p.moduleType(d.Type))
	case *types.ModuleTypeDecl:
		if d.Type == nil {
			return layout.Box(2, "module type ", p.spell(name))
		}
		return layout.Box(2, "module type ", p.spell(name), " =", layout.Space(), p.moduleType(d.Type))
	case *types.Class:
		decl := types.ClassTypeDecl{Params: d.Params, Type: d.Type, Variance: d.Variance}
		return p.classDecl(keyword("class", "class"), name, ":", decl, d.New == nil)
	}
	d := item.Decl.(*types.ClassTypeDecl)
	return p.classDecl(keyword("class type", "class type"), name, "=", *d, types.SigOf(d.Type).HasVirtuals())
}

func (p *Printer) moduleType(mt types.ModuleType) doc {
	if len(types.Quantified(mt)) > 0 {
		return p.moduleScheme(mt)
	}
	switch mt := mt.(type) {
	case *types.NamedModuleType:
		return p.path(types.ModuleTypes, mt.Path)
	case *types.Alias:
		return []doc{"(module ", p.path(types.Modules, mt.Path), ")"}
	case *types.Functor:
		return p.functor(mt)
	}
	items := mt.(*types.Signature).Items
	if len(items) == 0 {
		return "sig end"
	}
	if self := types.SelfOf(items); self != nil {
		return p.classSignature(items, self)
	}
	return layout.Group(2, "sig", layout.Space(), p.items(items), layout.Break(1, -2), "end")
}

// functor prints parameters under one "functor" up to the last that needs it,
// and those after it as plain arrows.
func (p *Printer) functor(first *types.Functor) doc {
	env := p.env
	defer func() { p.env = env }()
	var chain []*types.Functor
	named := 0
	for f := first; f != nil && len(f.Vars) == 0; f, _ = f.Result.(*types.Functor) {
		chain = append(chain, f)
		if f.Param != nil || f.ParamType == nil {
			named = len(chain)
		}
	}
	var parts, params []doc
	for i, f := range chain {
		switch {
		case f.ParamType == nil:
			params = append(params, "()")
		case f.Param != nil:
			params = append(params, []doc{"(", f.Param.Name, " : ", p.moduleType(f.ParamType), ")"})
			p.env = p.env.Add(f.Param, &types.Module{Type: f.ParamType, Parameter: true})
		case len(params) > 0:
			params = append(params, []doc{"(_ : ", p.moduleType(f.ParamType), ")"})
		default:
			_, nested := f.ParamType.(*types.Functor)
			parts = append(parts, layout.If(nested, "("), p.moduleType(f.ParamType), layout.If(nested, ")"), " ->", layout.Space())
		}
		if i == named-1 {
			parts = append(parts, p.functorParams(params), layout.Space(), "->", layout.Space())
			params = nil
		}
	}
	return layout.Box(2, parts, p.moduleType(chain[len(chain)-1].Result))
}

// functorParams prints parameters in parentheses, which 5.3 writes without the keyword.
func (p *Printer) functorParams(params []doc) doc {
	if p.is53() {
		return layout.Box(0, layout.Join(params, layout.Space()))
	}
	return layout.Box(2, "functor", eachAfterSpace(params))
}
