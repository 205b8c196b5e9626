package typedecl

import (
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file infers variance, after Garrigue, "On Variance, Injectivity, and
// Abstraction". Every parameter of a group starts as unused, and takes on the
// variance of its occurrences (occurrence.go) until none changes. A last pass checks
// the annotations. The parameters of an abstract, private, open or generalised
// algebraic type are never more variant than their annotations say.

// A Mark is the annotation of a parameter: +, - and !.
type Mark struct{ Covariant, Contravariant, Injective bool }

const mayOccur = types.MayBePositive | types.MayBeNegative

// allows returns the occurrences that m permits.
func (m Mark) allows() types.Variance {
	switch {
	case m.Covariant:
		return types.MayBePositive
	case m.Contravariant:
		return types.MayBeNegative | types.MayBeWeak
	}
	return types.UnknownVariance
}

func (m Member) mark(i int) Mark {
	if m.Marks == nil {
		return Mark{}
	}
	return m.Marks[i]
}

// when returns v if condition holds, and else no bit.
func when(condition bool, v types.Variance) types.Variance {
	if condition {
		return v
	}
	return 0
}

// InferVariance sets the Variance of each declaration to the least solution for
// the group, and checks the annotations against it.
func InferVariance(env *types.Env, group []Member) {
	var open []Member
	for _, m := range group {
		if len(m.Decl.Params) > 0 {
			m.Decl.Variance = make([]types.Variance, len(m.Decl.Params))
			open = append(open, m)
		}
	}
	solve(env.Ctx(), open, func(m Member) (changed bool) {
		for i, v := range (varianceRule{env: env, Member: m}).ofDecl() {
			changed = changed || !m.Decl.Variance[i].Has(v)
			m.Decl.Variance[i] |= v
		}
		return changed
	})
	for _, m := range open {
		varianceRule{env: env, Member: m, checking: true}.ofDecl()
	}
}

// CheckExtensionVariance checks a new constructor against the variance of the
// open type d.
func CheckExtensionVariance(env *types.Env, d *types.TypeDecl, e *types.Extension) {
	extended := *d
	extended.Params = e.TypeParams
	m := Member{Decl: &extended, Span: e.Span}
	for i := range d.Params {
		v := d.VarianceOf(i)
		m.Marks = append(m.Marks, Mark{Covariant: !v.Has(types.MayBeNegative), Contravariant: !v.Has(types.MayBePositive)})
	}
	varianceRule{env: env, Member: m, checking: true}.ofConstructor(&e.ConstructorDecl)
}

// A varianceRule computes the variance of one declaration from those of the
// types that it uses.
type varianceRule struct {
	env *types.Env
	Member
	checking bool // the variances are final, so a wrong annotation is refused
}

func (r varianceRule) ofDecl() []types.Variance {
	d := r.Decl
	result := make([]types.Variance, len(d.Params))
	if d.Manifest == nil && (d.Kind == types.AbstractType || d.Kind == types.OpenType) {
		for i := range result {
			result[i] = r.mark(i).allows() | when(r.mark(i).Injective || d.Kind == types.OpenType, types.Injective)
		}
		return result
	}
	uses := newOccurrences(r.env)
	if d.Manifest != nil {
		uses.add(d.Manifest, types.Covariant)
	}
	if !slices.ContainsFunc(d.Constructors, func(k *types.ConstructorDecl) bool { return k.Result != nil }) {
		uses.addFields(d.Fields)
		for _, k := range d.Constructors {
			uses.addConstructor(k)
		}
		return r.ofParams(d.Params, uses, d.Private)
	}
	if d.Manifest != nil {
		result = r.ofParams(d.Params, uses, d.Private)
	}
	for _, k := range d.Constructors {
		for i, v := range r.ofConstructor(k) {
			result[i] = saturate(result[i] | v)
		}
	}
	return result
}

// saturate makes a parameter that surely occurs on both sides invariant.
func saturate(v types.Variance) types.Variance {
	return v | when(v.Has(types.Positive|types.Negative), types.Invariant)
}

func (r varianceRule) ofConstructor(k *types.ConstructorDecl) []types.Variance {
	uses := newOccurrences(r.env)
	uses.addConstructor(k)
	params := r.Decl.Params
	if k.Result != nil {
		params = k.Result.Desc().(*types.Constr).Args
		for i, param := range params {
			r.env.Ctx().Budget.Spend(len(params))
			others := slices.Delete(slices.Clone(params), i, i+1)
			if r.mark(i).allows() == types.UnknownVariance {
				continue
			}
			if !param.IsVar() || slices.Contains(r.env.Ctx().FreeVariables(others...), param.Repr()) {
				panic(source.Errorf(k.Span, "The variance of parameter %d cannot be checked, since the constructor %s constrains it.", i+1, k.Name))
			}
		}
	}
	return r.ofParams(params, uses, true)
}

// ofParams turns the occurrences of params into their variance. If asDeclared,
// the annotations are taken as the variance, where they say less.
func (r varianceRule) ofParams(params []*types.Type, uses *occurrences, asDeclared bool) []types.Variance {
	concrete := r.Decl.Kind != types.AbstractType
	if !concrete {
		r.inferInjectivity(params, uses)
	}
	if r.checking {
		r.checkMarks(params, uses)
		r.checkHiddenVariables(params, uses)
	}
	result := make([]types.Variance, len(params))
	for i, param := range params {
		v := uses.of[param.Repr()]
		v |= when(asDeclared || !param.IsVar(), r.mark(i).allows())
		v |= when(concrete, types.Injective)
		if concrete {
			v = saturate(v)
		}
		if concrete || asDeclared {
			v = v&^types.MayBeWeak | when(v.Has(types.MayBeNegative), types.MayBeWeak)
		}
		result[i] = v
	}
	return result
}

// inferInjectivity makes a constrained parameter injective if all its variables are.
func (r varianceRule) inferInjectivity(params []*types.Type, uses *occurrences) {
	for _, param := range params {
		if !param.IsVar() && r.determines(uses, param, map[*types.Type]bool{}) {
			uses.of[param.Repr()] |= types.Injective
		}
	}
}

// determines reports whether the definition, whose occurrences are uses, determines t.
func (r varianceRule) determines(uses *occurrences, t *types.Type, seen map[*types.Type]bool) bool {
	t = t.Repr()
	if seen[t] || uses.of[t].Has(types.Injective) {
		return true
	}
	seen[t] = true
	determined := !t.IsVar()
	r.env.Ctx().EachChild(t, func(part *types.Type) { determined = determined && r.determines(uses, part, seen) })
	if determined {
		return true
	}
	expanded := r.env.Expand(t)
	determined = expanded != t && r.determines(uses, expanded, seen)
	delete(seen, t)
	return determined
}

func (r varianceRule) checkMarks(params []*types.Type, uses *occurrences) {
	for i, param := range params {
		found, mark := uses.of[param.Repr()], r.mark(i)
		switch {
		case param.IsVar() && found&mayOccur&^mark.allows() != 0:
			r.refuse("Parameter "+strconv.Itoa(i+1), mark.allows(), found)
		case mark.Injective && r.Decl.Kind == types.AbstractType && !found.Has(types.Injective):
			panic(source.Errorf(r.Span, "Parameter %d of this type is declared injective, but the definition does not determine it.", i+1))
		}
	}
}

// checkHiddenVariables compares the uses of the variables inside constrained
// parameters with the places where the parameters hold them.
func (r varianceRule) checkHiddenVariables(params []*types.Type, uses *occurrences) {
	hidden := setOf(r.env.Ctx().FreeVariables(params...))
	declared := newOccurrences(r.env)
	for i, param := range params {
		delete(hidden, param.Repr())
		mark := r.mark(i)
		switch {
		case param.IsVar():
		case mark.Covariant:
			declared.add(param, types.Covariant)
		case mark.Contravariant:
			declared.add(param, types.Covariant.Flip())
		default:
			declared.add(param, types.Invariant)
		}
	}
	if len(hidden) == 0 {
		return
	}
	r.env.Ctx().Walk(func(t *types.Type) bool {
		found := uses.of[t]
		allowed := declared.ofEqual(t)
		// A use is justified only by a place where the parameters surely hold t.
		justified := when(allowed.Has(types.Positive), types.MayBePositive) | when(allowed.Has(types.Negative), types.MayBeNegative)
		if justified.Has(found & mayOccur) {
			return false
		}
		if hidden[t] && !allowed.Has(types.Injective) {
			panic(source.Errorf(r.Span, "In this definition, a type variable cannot be deduced from the type parameters."))
		}
		if hidden[t] {
			r.refuse("A variable inside the parameters", allowed, found)
		}
		return true
	}, uses.roots...)
}

func (r varianceRule) refuse(subject string, allowed, found types.Variance) {
	panic(source.Errorf(r.Span, "The variance annotations of this definition are not satisfied.\n%s should be %s, but it is %s.",
		subject, varianceName(allowed), varianceName(found)))
}

func varianceName(v types.Variance) string {
	return [...]string{"unused", "covariant", "contravariant", "invariant"}[v&mayOccur]
}
