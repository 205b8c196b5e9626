package types

// This file defines variances, after Garrigue, "On Variance, Injectivity, and
// Abstraction". Package typedecl infers them.

// A Variance describes how a type 'a t depends on its parameter.
//
// The MayBe bits are an upper bound: where 'a may occur. They decide subtyping
// and the relaxed value restriction. The other bits are a lower bound: where 'a
// is known to occur. They decide what an equation u t = v t says of u and v.
type Variance uint8

// The bits of a variance.
const (
	MayBePositive     Variance = 1 << iota
	MayBeNegative              // as on the left of an arrow
	MayBeWeak                  // left of an arrow or in a mutable field, so not generalised in an expansive expression
	Injective                  // u t = v t implies u = v
	Positive                   // surely occurs positively
	Negative                   // surely occurs negatively
	StrictlyInvariant          // surely occurs in an invariant position

	// UnknownVariance is that of a parameter of an abstract type.
	UnknownVariance = MayBePositive | MayBeNegative | MayBeWeak
	// Covariant is that of the parameter of list.
	Covariant = MayBePositive | Positive | Injective
	// Invariant is that of the parameter of array.
	Invariant = UnknownVariance | Injective | Positive | Negative | StrictlyInvariant
)

// Has reports whether v has all the bits of w.
func (v Variance) Has(w Variance) bool { return v&w == w }

// Flip returns the variance seen from the left of an arrow.
func (v Variance) Flip() Variance {
	// Each negative bit is declared just after its positive one.
	const positive, negative = MayBePositive | Positive, MayBeNegative | Negative
	unsigned := v &^ (positive | negative)
	return unsigned | (v&positive)<<1 | (v&negative)>>1
}

// VarianceOf returns the variance of parameter i, unknown until it is computed.
func (d *TypeDecl) VarianceOf(i int) Variance {
	if i < len(d.Variance) {
		return d.Variance[i]
	}
	return UnknownVariance
}
