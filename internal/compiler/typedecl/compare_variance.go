package typedecl

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks that a type has the variance that a declaration promises.

// variances checks what want promises about its parameters, as far as that does
// not follow from the definitions being equal.
func (c comparison) variances() string {
	for i := range c.want.Params {
		if !c.varianceAgrees(i) {
			return fmt.Sprintf("The variances of parameter %d do not agree.", i+1)
		}
	}
	return ""
}

func (c comparison) varianceAgrees(i int) bool {
	have, want := c.have.VarianceOf(i), c.want.VarianceOf(i)
	switch {
	case IsAbstract(c.want):
		return want.Has(have&mayOccur) && have.Has(want&^types.UnknownVariance)
	case c.wantsRow():
		// The members that the row hides must respect its annotations too.
		have = c.varianceOfExpansion(i)
		return want.Has(have&mayOccur) && have.Has(want&types.Injective)
	case c.want.Private && c.hasDeclaredVariance():
		return want.Has(c.varianceOfExpansion(i) & mayOccur)
	case c.want.Private, c.have.Kind != types.OpenType && !c.have.Private:
		// The definitions are equal, and the variance of have follows from its own.
		return true
	}
	// Constructors are added to an open type under its declared variance.
	isOpen := c.want.Kind == types.OpenType && c.want.Manifest == nil
	if isOpen || !c.want.Params[i].IsVar() {
		return have&mayOccur == want&mayOccur
	}
	return true
}

// hasDeclaredVariance reports whether have may be less variant than want's
// definition: have is private or open, or reaches want's manifest only through a
// private abbreviation.
func (c comparison) hasDeclaredVariance() bool {
	if c.have.Private || c.have.Kind == types.OpenType {
		return true
	}
	return c.want.Kind == types.AbstractType && !c.equal([]*types.Type{c.haveAsType()}, []*types.Type{c.want.Manifest})
}

// varianceOfExpansion returns the variance of parameter i of have. The recorded
// one may date from inside a functor, where the manifest was still abstract, so
// it is sharpened by what a public abbreviation now expands to.
func (c comparison) varianceOfExpansion(i int) types.Variance {
	recorded, param := c.have.VarianceOf(i), c.have.Params[i]
	if c.have.Manifest == nil || c.have.Private || IsConstrained(c.have.Params) {
		return recorded
	}
	uses := newOccurrences(c.env)
	uses.add(c.env.Expand(c.have.Manifest), types.Covariant)
	found := uses.of[param.Repr()]
	// Both are true, so take the smaller upper bound and the greater lower bound.
	return recorded&found | (recorded|found)&^types.UnknownVariance
}
