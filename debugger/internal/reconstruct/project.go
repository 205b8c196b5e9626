package reconstruct

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file reads an unknown off a pair of types that one value has: a pattern, such as a
// parameter's 'a list, and an actual type, such as an argument's suit list.
//
// This is not unification. The two may differ without fault, since a signature may hide one's
// definition, or a coercion drop methods. Where they differ, nothing is concluded.

// project returns the part of actual that lies where pattern has an unknown, or nil.
func (s *Solver) project(u unknown, pattern, actual *types.Type) *types.Type {
	const steps = 2000 // an irregular type may unfold for ever
	p := projection{Solver: s, sought: u, seen: map[[2]any]bool{}, steps: steps}
	return p.find(pattern, actual)
}

type projection struct {
	*Solver
	sought unknown
	// seen has the pairs of nodes, and of declared types, that have been entered.
	seen      map[[2]any]bool
	expanding []*types.Constr
	steps     int
}

func (p *projection) isNew(pattern, actual any) bool {
	isNew := !p.seen[[2]any{pattern, actual}]
	p.seen[[2]any{pattern, actual}] = true
	return isNew
}

func (p *projection) find(pattern, actual *types.Type) *types.Type {
	if pattern == nil || actual == nil || p.steps == 0 {
		return nil
	}
	p.steps--
	pattern = p.outside(withoutQuantifier(pattern))
	actual = p.outside(withoutQuantifier(actual))
	if u, isUnknown := p.unknownAt(pattern); isUnknown && u == p.sought {
		return actual
	}
	if !p.isNew(pattern, actual) || !p.mentions(pattern, p.sought) {
		return nil
	}
	if expanded := p.env.ExpandPrivateOnce(pattern); expanded != nil {
		return p.inAbbreviation(pattern.Desc().(*types.Constr), expanded, actual)
	}
	if expanded := p.env.ExpandPrivateOnce(actual); expanded != nil {
		return p.find(pattern, expanded)
	}
	if found := p.inParts(pattern, actual); found != nil {
		return found
	}
	if name, isNamed := actual.Desc().(*types.Constr); isNamed {
		return p.find(pattern, p.Reveal(name))
	}
	return nil
}

// inAbbreviation looks into what a name stands for, unless that is where the search already is.
// Each expansion makes new nodes, so a recursive abbreviation never comes back to an old one.
func (p *projection) inAbbreviation(name *types.Constr, expanded, actual *types.Type) *types.Type {
	sameNode := func(a, b *types.Type) bool { return a.Repr() == b.Repr() }
	isSame := func(outer *types.Constr) bool {
		return outer.Path == name.Path && slices.EqualFunc(outer.Args, name.Args, sameNode)
	}
	if slices.ContainsFunc(p.expanding, isSame) {
		return nil
	}
	p.expanding = append(p.expanding, name)
	defer func() { p.expanding = p.expanding[:len(p.expanding)-1] }()
	return p.find(expanded, actual)
}

func withoutQuantifier(t *types.Type) *types.Type {
	if poly, isPoly := t.Desc().(*types.Poly); isPoly {
		return poly.Body
	}
	return t
}

func (p *projection) findIn(patterns, actuals []*types.Type) *types.Type {
	if len(patterns) != len(actuals) {
		return nil
	}
	for i := range patterns {
		if found := p.find(patterns[i], actuals[i]); found != nil {
			return found
		}
	}
	return nil
}

// inParts looks below two types of the same form.
func (p *projection) inParts(pattern, actual *types.Type) *types.Type {
	if !p.isNew(pattern, nil) { // a cycle, such as that of a method which returns self
		return nil
	}
	defer delete(p.seen, [2]any{pattern, nil})
	switch own := pattern.Desc().(type) {
	case *types.Arrow:
		if other, ok := actual.Desc().(*types.Arrow); ok && other.Label == own.Label {
			return p.findIn([]*types.Type{own.Param, own.Result}, []*types.Type{other.Param, other.Result})
		}
	case *types.Tuple:
		if other, ok := actual.Desc().(*types.Tuple); ok {
			return p.findIn(own.Elems, other.Elems)
		}
	case *types.Package:
		if other, ok := actual.Desc().(*types.Package); ok && slices.Equal(own.Names, other.Names) {
			return p.findIn(own.Types, other.Types)
		}
	case *types.Presence:
		if other, ok := actual.Desc().(*types.Presence); ok {
			return p.find(own.Type, other.Type)
		}
	case *types.Constr:
		if other, ok := actual.Desc().(*types.Constr); ok {
			return p.inNamed(own, other)
		}
	case *types.Variant:
		if other, ok := actual.Desc().(*types.Variant); ok {
			return p.inTags(own.Row(), other.Row())
		}
	case *types.Object:
		return p.inFields(pattern, actual)
	case *types.Record:
		_, isRecord := actual.Desc().(*types.Record)
		if isRecord && types.RowEnd(pattern) == p.sought.variable {
			return otherFields(pattern, actual)
		}
		return p.inFields(pattern, actual)
	}
	return nil
}

func (p *projection) inFields(pattern, actual *types.Type) *types.Type {
	fields, _ := types.Methods(pattern)
	for _, own := range fields {
		// An heir may have hidden a private method, and given its name to another.
		other, isShared := types.FindMethod(actual, own.Name)
		if !isShared || own.IsPrivate() {
			continue
		}
		if found := p.find(own.Type, other.Type); found != nil {
			return found
		}
	}
	return nil
}

// otherFields returns the row of the fields of an extensible record that a pattern does not list.
// Records that share a row variable may differ in the rest, so it stands for only that row.
func otherFields(pattern, actual *types.Type) *types.Type {
	fields, end := types.Methods(actual)
	others := slices.DeleteFunc(slices.Clone(fields), func(field types.Field) bool {
		_, isListed := types.FindMethod(pattern, field.Name)
		return isListed
	})
	if len(others) == 0 {
		return end
	}
	return types.NewGeneric(&types.Fields{Fields: others, Rest: end})
}

func (p *projection) inTags(pattern, actual *types.Variant) *types.Type {
	for _, tag := range pattern.Tags {
		other := actual.Tag(tag.Name)
		if other == nil {
			continue
		}
		if found := p.find(tag.State.Repr().Arg(), other.Repr().Arg()); found != nil {
			return found
		}
	}
	return nil
}

// inNamed looks below two named types. They may be one declaration under two names, as the
// type of a functor's body is inside the functor and in its result.
func (p *projection) inNamed(pattern, actual *types.Constr) *types.Type {
	own, other := p.env.FindType(pattern.Path), p.env.FindType(actual.Path)
	if own == nil || other == nil || len(pattern.Args) != len(actual.Args) {
		return nil
	}
	isSameType := p.env.NormalizePath(pattern.Path) == p.env.NormalizePath(actual.Path)
	if isSameType || own.Kind != types.AbstractType && sameForm(own, other) {
		for i, arg := range pattern.Args {
			// A coercion may change an argument that the type makes no use of.
			isUsed := own.VarianceOf(i)&(types.MayBePositive|types.MayBeNegative) != 0
			if !isUsed || !isSameType && own.Span != other.Span {
				continue
			}
			if found := p.find(arg, actual.Args[i]); found != nil {
				return found
			}
		}
	}
	if own.Kind == types.AbstractType || !sameForm(own, other) || !p.isNew(pattern.Path, actual.Path) {
		return nil
	}
	return p.findIn(p.componentsOf(own, pattern.Args), p.componentsOf(other, actual.Args))
}

// sameForm reports whether two declarations have the same constructors or fields.
func sameForm(a, b *types.TypeDecl) bool {
	sameField := func(a, b *types.FieldDecl) bool { return a.Name == b.Name }
	return a.Kind == b.Kind && slices.EqualFunc(a.Fields, b.Fields, sameField) &&
		slices.EqualFunc(a.Constructors, b.Constructors, func(a, b *types.ConstructorDecl) bool {
			return a.Name == b.Name && len(a.Args) == len(b.Args) && slices.EqualFunc(a.Fields, b.Fields, sameField)
		})
}

// componentsOf lists the types of the fields and the constructors' arguments of a declared type.
// The constructors of a GADT are left out, since their variables are their own.
func (p *projection) componentsOf(decl *types.TypeDecl, args []*types.Type) (components []*types.Type) {
	add := func(t *types.Type) {
		instance, _ := p.env.Apply(decl.Params, t, args)
		components = append(components, instance)
	}
	for _, k := range decl.Constructors {
		if k.Result == nil {
			k.Each(add)
		}
	}
	for _, field := range decl.Fields {
		add(field.Type)
	}
	return components
}

// shapeOf makes one type of all that a class type holds, so that two can be compared.
func (s *Solver) shapeOf(class types.ClassType) *types.Type {
	if arrow, takesParameter := class.(*types.ClassArrow); takesParameter {
		return types.NewGeneric(&types.Arrow{Label: arrow.Label, Param: arrow.Param, Result: s.shapeOf(arrow.Result)})
	}
	sig := types.SigOf(class)
	var variables []types.Field
	for _, v := range sig.Vars {
		variables = append(variables, types.Field{Name: v.Name, Type: v.Type})
	}
	return types.NewGeneric(&types.Tuple{Elems: []*types.Type{sig.Self, s.ctx.NewObject(variables, nil)}})
}
