package printer

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// This file prints classes and class types.

func selfNode(ct types.ClassType) *types.Type { return types.Proxy(types.SigOf(ct).Self) }

// mustExpand reports whether a class type's name would leave something unsaid:
// the type of self, where it is mentioned outside, or a constraint.
func (p *Printer) mustExpand(named *types.NamedClassType, params []*types.Type) bool {
	return p.Objective || p.vars.openRows[selfNode(named)] ||
		slices.ContainsFunc(params, func(t *types.Type) bool { return !t.IsVar() })
}

func (p *Printer) surveyClass(ct types.ClassType, params []*types.Type) {
	switch ct := ct.(type) {
	case *types.ClassArrow:
		p.survey(ct.Param)
		p.surveyClass(ct.Result, params)
	case *types.NamedClassType:
		self := types.SigOf(ct).Self.Repr()
		mentioned := false
		p.env.Ctx().Walk(func(t *types.Type) bool {
			mentioned = mentioned || t == self
			return true
		}, ct.Args...)
		if mentioned || p.mustExpand(ct, params) {
			p.surveyClass(ct.Body, params)
			return
		}
		for _, arg := range ct.Args {
			p.survey(arg)
		}
	case *types.ClassSig:
		if self := selfNode(ct); p.vars.openRows[self] {
			p.vars.aliased[self] = true
		} else {
			p.vars.openRows[self] = true
		}
		methods, _ := types.Methods(ct.Self)
		for _, method := range methods {
			p.survey(methodScheme(method).Body)
		}
		for _, v := range ct.Vars {
			p.survey(v.Type)
		}
	}
}

// methodScheme opens a method's quantifier, which a class type leaves unsaid if it is public.
func methodScheme(method types.Field) *types.Poly {
	if poly, ok := method.Type.Desc().(*types.Poly); ok && !method.IsPrivate() {
		return poly
	}
	return &types.Poly{Body: method.Type}
}

// classHead is what is declared along with a class type.
type classHead struct {
	types   []*types.Type
	params  []typeParam
	virtual bool
}

func (p *Printer) classType(ct types.ClassType, head classHead) doc {
	p.refill()
	switch ct := ct.(type) {
	case *types.ClassArrow:
		return layout.Box(0, p.parameter(ct.Label, ct.Param), " ->", layout.Space(), p.classType(ct.Result, head))
	case *types.NamedClassType:
		if p.mustExpand(ct, head.types) {
			return p.classType(ct.Body, head)
		}
		return layout.Box(0, bracketed(p.typesAt(ct.Args, loose)), p.path(types.ClassTypes, ct.Path))
	}
	return p.classSig(ct.(*types.ClassSig), head)
}

// bracketed prints the type arguments of a class.
func bracketed(args []doc) doc {
	return layout.If(len(args) > 0, layout.Box(1, "[", layout.Join(args, ",", layout.Space()), "]"), layout.Space())
}

func (p *Printer) classSig(sig *types.ClassSig, head classHead) doc {
	opening, variable := []doc{"object"}, "val "
	if p.Objective {
		opening, variable = []doc{"sig", layout.If(head.virtual, " virtual")}, "field "
	}
	if self := selfNode(sig); p.vars.aliased[self] {
		opening = append(opening, layout.Space(), layout.Box(0, "(", p.variable(self, false), ")"))
	}
	members := p.constraints(head.params)
	member := func(t *types.Type, words ...doc) {
		members = append(members, layout.Box(2, words, " :", layout.Space(), p.whole(t)))
	}
	for _, v := range sig.Vars {
		member(v.Type, variable, layout.If(v.Mutable, "mutable "), layout.If(v.Virtual, "virtual "), p.spell(v.Name))
	}
	methods, _ := types.Methods(sig.Self)
	for _, m := range methods {
		virtual := !sig.Concrete[m.Name]
		keyword := layout.If(!p.Objective || !virtual || m.IsPrivate(), "method ")
		scheme := methodScheme(m)
		member(scheme.Body, keyword, layout.If(m.IsPrivate(), "private "), layout.If(virtual, "virtual "), p.spell(m.Name))
		p.vars.release(scheme.Vars)
	}
	return layout.Group(2, layout.Box(2, opening...), layout.Space(), layout.Join(members, layout.Space()), layout.Break(1, -2), "end")
}

// classDecl prints a class or a class type, which differ in keyword and separator.
func (p *Printer) classDecl(keyword, name, separator string, d types.ClassTypeDecl, virtual bool) doc {
	p.restart(true)
	for _, param := range d.Params {
		p.vars.aliased[types.Proxy(param)] = true
	}
	p.surveyClass(d.Type, d.Params)
	p.surveyParams(d.Params)
	head := classHead{types: d.Params, params: p.nameParams(d.Params), virtual: virtual}
	if self := selfNode(d.Type); p.vars.aliased[self] {
		p.name(self, false)
	}
	params := make([]doc, len(d.Params))
	for i, param := range head.params {
		params[i] = param.name
		if param.equals != nil && i < len(d.Variance) && !p.Objective {
			params[i] = varianceMark(d.Variance[i]) + param.name
		}
	}
	title := []doc{keyword, layout.If(virtual, " virtual"), layout.Space(), bracketed(params), p.spell(name)}
	if p.Objective {
		title = []doc{keyword, layout.Space(), declaredName(params, name)}
	}
	return layout.Box(2, title, layout.Space(), separator, layout.Space(), p.classType(d.Type, head))
}
