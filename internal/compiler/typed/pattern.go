package typed

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Pattern is a pattern with the type of the values that it is matched against.
type Pattern struct {
	Desc PatternDesc
	Span source.Span
	Type *types.Type
	Env  *types.Env
}

// PatternDesc is one form of pattern: a pointer to a struct of this package.
type PatternDesc interface{ pattern() }

type (
	// AnyPattern is _.
	AnyPattern struct{}

	// VarPattern binds a variable.
	VarPattern struct{ Ident *types.Ident }

	// AliasPattern is pattern as name.
	AliasPattern struct {
		Pattern *Pattern
		Ident   *types.Ident
	}

	// ConstantPattern is a literal.
	ConstantPattern struct{ Value syntax.Constant }

	// RangePattern matches the characters from Low to High, which is greater.
	RangePattern struct{ Low, High byte }

	// TuplePattern has two or more elements.
	TuplePattern struct{ Elems []*Pattern }

	// ConstructPattern has as many arguments as the constructor's arity. For an
	// inline record, the one argument matches the value itself.
	ConstructPattern struct {
		Constructor *types.Constructor
		Args        []*Pattern
	}

	// VariantPattern is `Tag or `Tag arg.
	VariantPattern struct {
		Tag string
		Arg *Pattern // may be nil
	}

	// RecordPattern lists one field or more, in declaration order.
	RecordPattern struct{ Fields []FieldPattern }

	// ArrayPattern is [|a; b; ...|].
	ArrayPattern struct{ Elems []*Pattern }

	// OrPattern has two alternatives or more, which bind the same Idents.
	OrPattern struct{ Alternatives []*Pattern }

	// LazyPattern is lazy pattern.
	LazyPattern struct{ Pattern *Pattern }
)

// FieldPattern is field = pattern.
type FieldPattern struct {
	Field   *types.RecordField
	Pattern *Pattern
}

func (*AnyPattern) pattern()       {}
func (*VarPattern) pattern()       {}
func (*AliasPattern) pattern()     {}
func (*ConstantPattern) pattern()  {}
func (*RangePattern) pattern()     {}
func (*TuplePattern) pattern()     {}
func (*ConstructPattern) pattern() {}
func (*VariantPattern) pattern()   {}
func (*RecordPattern) pattern()    {}
func (*ArrayPattern) pattern()     {}
func (*OrPattern) pattern()        {}
func (*LazyPattern) pattern()      {}

// Children returns the patterns directly inside p. The caller must not change the slice.
func (p *Pattern) Children() []*Pattern {
	switch d := p.Desc.(type) {
	case *AliasPattern:
		return []*Pattern{d.Pattern}
	case *LazyPattern:
		return []*Pattern{d.Pattern}
	case *TuplePattern:
		return d.Elems
	case *ArrayPattern:
		return d.Elems
	case *ConstructPattern:
		return d.Args
	case *OrPattern:
		return d.Alternatives
	case *VariantPattern:
		if d.Arg != nil {
			return []*Pattern{d.Arg}
		}
	case *RecordPattern:
		children := make([]*Pattern, len(d.Fields))
		for i, field := range d.Fields {
			children[i] = field.Pattern
		}
		return children
	}
	return nil
}

// Walk calls visit on p and on every pattern inside it, outermost first.
func (p *Pattern) Walk(visit func(*Pattern)) {
	visit(p)
	for _, child := range p.Children() {
		child.Walk(visit)
	}
}

// Variables calls visit once for each variable that p binds, from left to
// right, with the pattern that binds it.
func (p *Pattern) Variables(visit func(*types.Ident, *Pattern)) {
	switch d := p.Desc.(type) {
	case *VarPattern:
		visit(d.Ident, p)
	case *AliasPattern:
		d.Pattern.Variables(visit)
		visit(d.Ident, p)
	case *OrPattern:
		d.Alternatives[0].Variables(visit)
	default:
		for _, child := range p.Children() {
			child.Variables(visit)
		}
	}
}
