package printer

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// This file prints type declarations and extensions.

// A typeParam is a parameter of a type or a class, as it is declared.
type typeParam struct {
	name   string
	equals *types.Type // what a constraint makes it, or nil
	repeat bool        // it is an earlier parameter again
}

// surveyParams starts a declaration. The parameters are named by nameParams,
// once the rest is surveyed and the names that the user wrote are known.
func (p *Printer) surveyParams(params []*types.Type) {
	for _, param := range params {
		p.vars.aliased[types.Proxy(param)] = true
		p.survey(param)
	}
}

func (p *Printer) nameParams(params []*types.Type) []typeParam {
	named := make([]typeParam, len(params))
	seen := map[*types.Type]bool{}
	for i, param := range params {
		node := types.Proxy(param)
		switch {
		case seen[node]:
			named[i] = typeParam{name: "'" + p.vars.fresh(), equals: param, repeat: true}
		case canBeAliased(param):
			named[i] = typeParam{name: p.variable(node, false), equals: param}
		default:
			named[i] = typeParam{name: p.variable(node, false)}
		}
		seen[node] = true
	}
	return named
}

func (p *Printer) constraints(params []typeParam) []doc {
	var constraints []doc
	for _, param := range params {
		if param.equals == nil {
			continue
		}
		p.refill()
		print := p.shape
		if param.repeat {
			print = p.node
		}
		right, _ := print(param.equals)
		constraints = append(constraints, layout.Box(2, "constraint ", param.name, " =", layout.Space(), right))
	}
	return constraints
}

func varianceMark(v types.Variance) string {
	switch {
	case !v.Has(types.MayBeNegative):
		return "+"
	case !v.Has(types.MayBePositive):
		return "-"
	}
	return ""
}

// hidesVariance reports whether the variance of d cannot be read off its definition.
func hidesVariance(d *types.TypeDecl) bool {
	switch d.Kind {
	case types.AbstractType:
		return d.Manifest == nil || d.Private
	case types.OpenType:
		return d.Manifest == nil
	}
	return d.Private || slices.ContainsFunc(d.Constructors, func(k *types.ConstructorDecl) bool { return k.Result != nil })
}

// hidesInjectivity reports whether d is abstract, or a row with an abstract end.
func hidesInjectivity(d *types.TypeDecl) bool {
	if d.Kind != types.AbstractType || d.Manifest == nil {
		return d.Kind == types.AbstractType
	}
	end := types.Proxy(d.Manifest)
	_, abstract := end.Desc().(*types.Constr)
	return d.Private && abstract && end != d.Manifest.Repr()
}

func declaredParams(d *types.TypeDecl, params []typeParam) []doc {
	docs := make([]doc, len(params))
	for i, param := range params {
		marks := ""
		if v := d.VarianceOf(i); hidesVariance(d) || !d.Params[i].IsVar() {
			marks = varianceMark(v)
			if v.Has(types.Injective) && hidesInjectivity(d) {
				marks += "!"
			}
		}
		docs[i] = marks + param.name
	}
	return docs
}

func declaredName(params []doc, name doc) doc {
	switch len(params) {
	case 0:
		return name
	case 1:
		return layout.Box(0, params[0], layout.Space(), name)
	}
	return layout.Box(0, "(", layout.Box(0, layout.Join(params, ",", layout.Space()), ")"), layout.Space(), name)
}

// nameWildcards gives a name to each parameter written "_" that the manifest uses.
func (p *Printer) nameWildcards(d *types.TypeDecl) {
	if d.Manifest == nil || len(d.Params) == 0 {
		return
	}
	used := map[*types.Type]bool{}
	p.env.Ctx().Walk(func(t *types.Type) bool {
		used[t] = true
		return true
	}, d.Manifest)
	for _, param := range d.Params {
		if used[param.Repr()] && writtenName(param) == "_" {
			p.vars.assign(param.Repr(), p.vars.fresh())
		}
	}
}

func (p *Printer) typeDecl(keyword string, id *types.Ident, d *types.TypeDecl) doc {
	p.restart(false)
	p.defining = id.Path()
	defer func() { p.defining = nil }()
	p.surveyParams(d.Params)
	p.nameWildcards(d)
	params := p.nameParams(d.Params)
	body := *d
	body.Params = nil
	types.EachInDecl(&body, p.survey)
	constraints := p.constraints(params)

	parts := []doc{keyword, " ", declaredName(declaredParams(d, params), p.spell(id.Name))}
	equals := []doc{" =", layout.If(d.Private, " private")}
	switch {
	case d.Manifest == nil:
	case d.Kind == types.AbstractType:
		parts = append(parts, equals, layout.Break(1, 2), p.whole(d.Manifest))
	default:
		parts = append(parts, " =", layout.Space(), p.whole(d.Manifest))
	}
	switch d.Kind {
	case types.RecordType:
		parts = append(parts, equals, " ", p.recordFields(d.Fields))
	case types.VariantType:
		constructors := layout.Join(layout.Map(d.Constructors, p.constructor), layout.Space(), "| ")
		parts = append(parts, equals, layout.Break(1, 2), constructors, layout.If(len(d.Constructors) == 0, "|"))
	case types.OpenType:
		parts = append(parts, equals, " ..")
	}
	return layout.Box(2, layout.Group(2, parts...), eachAfterSpace(constraints), typeAttributes(d))
}

func eachAfterSpace(docs []doc) doc {
	return layout.Map(docs, func(d doc) doc { return []doc{layout.Space(), d} })
}

func typeAttributes(d *types.TypeDecl) doc {
	return []doc{
		layout.If(d.Claimed == types.Immediate, " [@@immediate]"),
		layout.If(d.Claimed == types.Immediate64, " [@@immediate64]"),
		layout.If(d.Unboxed, " [@@unboxed]"),
	}
}

func (p *Printer) recordFields(fields []*types.FieldDecl) doc {
	return []doc{"{", layout.Map(fields, func(f *types.FieldDecl) doc {
		return []doc{layout.Space(), layout.Box(2, layout.If(f.Mutable, "mutable "), p.spell(f.Name), " :", layout.Space(), p.whole(f.Type)), ";"}
	}), layout.Break(1, -2), "}"}
}

func (p *Printer) constructor(k *types.ConstructorDecl) doc {
	name := k.Name
	if name == "::" {
		name = "(::)"
	}
	constant := len(k.Args)+len(k.Fields) == 0
	if k.Result == nil {
		if constant {
			return name
		}
		return layout.Box(2, name, " of", layout.Space(), p.constructorArgs(k))
	}
	// The variables of a constructor with a result type are its own.
	v := p.vars
	names, taken := v.names, v.taken
	v.names, v.taken = map[*types.Type]string{}, map[string]bool{}
	defer func() { v.names, v.taken = names, taken }()
	result := p.wholeAt(k.Result, atomic)
	if constant {
		return layout.Box(2, name, " :", layout.Space(), result)
	}
	return layout.Box(2, name, " :", layout.Space(), p.constructorArgs(k), " -> ", result)
}

func (p *Printer) constructorArgs(k *types.ConstructorDecl) doc {
	if len(k.Fields) > 0 {
		return p.recordFields(k.Fields)
	}
	p.refill()
	return p.factors(k.Args)
}

// extensions prints an exception, or the constructors that one "+=" adds.
func (p *Printer) extensions(items []types.Item) doc {
	var head doc
	constructors := layout.Map(items, func(item types.Item) doc {
		e := item.Decl.(*types.Extension)
		p.restart(false)
		p.surveyParams(e.TypeParams)
		params := layout.Map(p.nameParams(e.TypeParams), func(param typeParam) doc { return param.name })
		e.Each(p.survey)
		if head == nil {
			head = []doc{"type ", declaredName(params, p.path(types.Types, e.TypePath)), " +=", layout.If(e.Private, " private")}
		}
		k := e.ConstructorDecl
		k.Name = item.Ident.Name
		return p.constructor(&k)
	})
	if items[0].Rec == types.NotRec && items[0].Decl.(*types.Extension).TypePath.Builtin() == types.Exn {
		return layout.Box(2, "exception ", constructors[0])
	}
	return layout.Group(2, head, layout.Break(1, 2), layout.Join(constructors, layout.Space(), "| "))
}
