package typedecl

import "github.com/omlvm/omlvm/internal/compiler/types"

// This file finds at which variance each node occurs in a definition. The variance
// of a context goes down the type: it flips on the left of an arrow, and is composed
// with a parameter's under a type constructor. A node is visited again whenever its
// variance grows, which ends because there are few bits.

// An occurrences records the variance at which each node occurs in some types.
type occurrences struct {
	env   *types.Env
	roots []*types.Type
	of    map[*types.Type]types.Variance
	nodes []*types.Type // the keys of the map, in order of first visit
}

func newOccurrences(env *types.Env) *occurrences {
	return &occurrences{env: env, of: map[*types.Type]types.Variance{}}
}

func (o *occurrences) add(root *types.Type, v types.Variance) {
	o.roots = append(o.roots, root)
	o.visit(root, v)
}

func (o *occurrences) addFields(fields []*types.FieldDecl) {
	for _, field := range fields {
		o.add(field.Type, types.Covariant|when(field.Mutable, types.Invariant))
	}
}

func (o *occurrences) addConstructor(k *types.ConstructorDecl) {
	o.addFields(k.Fields)
	for _, arg := range k.Args {
		o.add(arg, types.Covariant)
	}
}

func (o *occurrences) visit(t *types.Type, v types.Variance) {
	t = t.Repr()
	if o.of[t].Has(v) {
		return
	}
	o.env.Ctx().Descend(2 * types.VisitSteps)
	defer o.env.Ctx().Ascend()
	if o.of[t] == 0 {
		o.nodes = append(o.nodes, t)
	}
	v |= o.of[t]
	o.of[t] = v
	switch d := t.Desc().(type) {
	case *types.Arrow:
		o.visit(d.Param, v.Flip()|when(v&mayOccur != 0, types.MayBeWeak))
		o.visit(d.Result, v)
	case *types.Constr:
		o.visitArguments(d, v)
	case *types.Variant:
		row := d.Row()
		for _, tag := range row.Tags {
			for _, arg := range tag.State.Args {
				// A tag that may be absent gives no lower bound.
				o.visit(arg, v&(types.UnknownVariance|when(tag.State.Kind == types.TagPresent, types.Invariant)))
			}
		}
		o.visit(row.Rest, v)
	case *types.Object:
		o.visit(d.Row, v)
	case *types.Package:
		for _, arg := range d.Types {
			o.visit(arg, types.UnknownVariance|when(v&surelyOccurs != 0, types.Invariant))
		}
	default:
		o.env.Ctx().EachChild(t, func(child *types.Type) { o.visit(child, v) })
	}
}

const surelyOccurs = types.Positive | types.Negative

func (o *occurrences) visitArguments(use *types.Constr, v types.Variance) {
	if len(use.Args) == 0 {
		return
	}
	d := o.env.FindType(use.Path)
	for i, arg := range use.Args {
		if d == nil {
			o.visit(arg, types.UnknownVariance)
		} else {
			o.visit(arg, compose(v, d.VarianceOf(i)))
		}
	}
}

// compose returns the variance of a parameter of variance inner, in a type that
// occurs at outer.
func compose(outer, inner types.Variance) types.Variance {
	invariantContext := outer.Has(types.StrictlyInvariant) && inner.Has(types.Injective)
	invariantParameter := outer&surelyOccurs != 0 && inner.Has(types.StrictlyInvariant)
	if invariantContext || invariantParameter {
		return types.Invariant
	}
	// The rule of signs: like signs give a positive occurrence, unlike ones a negative.
	alike, opposite := outer&inner, outer&inner.Flip()
	positive := (alike | alike.Flip()) & types.Covariant
	negative := (opposite | opposite.Flip()) & types.Covariant.Flip()
	weakContext := outer.Has(types.MayBeWeak) && inner&mayOccur != 0
	weakParameter := outer&mayOccur != 0 && inner.Has(types.MayBeWeak)
	return positive | negative | when(weakContext || weakParameter, types.MayBeWeak)
}

// ofEqual returns the variance of all the nodes that are equal to t.
func (o *occurrences) ofEqual(t *types.Type) (v types.Variance) {
	o.env.Ctx().Budget.Spend(len(o.nodes))
	for _, other := range o.nodes {
		if w := o.of[other]; !v.Has(w) && o.env.Equal([]*types.Type{t}, []*types.Type{other}, false) == nil {
			v |= w
		}
	}
	return v
}
