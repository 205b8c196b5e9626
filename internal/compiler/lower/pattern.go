package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file answers the questions that the compilation of matches asks of one pattern.

// A form is what the outermost test of a pattern looks for.
type form struct {
	block   bool    // a constructor with arguments
	number  int64   // an integer, a tag, a variant's hash or an array's length
	literal ir.Expr // a constant that is not an integer
}

// forms calls visit with each form that p admits. The pattern is neither a variable
// nor an or-pattern that needs expansion.
func forms(p *typed.Pattern, visit func(form)) {
	switch d := p.Desc.(type) {
	case *typed.ConstantPattern:
		if n, ok := constant(d.Value).(ir.Int); ok {
			visit(form{number: int64(n)})
		} else {
			visit(form{literal: constant(d.Value)})
		}
	case *typed.RangePattern:
		for n := int64(d.Low); n <= int64(d.High); n++ {
			visit(form{number: n})
		}
	case *typed.ConstructPattern:
		visit(form{block: d.Constructor.Kind == types.BlockConstructor, number: int64(d.Constructor.Tag)})
	case *typed.VariantPattern:
		visit(form{block: d.Arg != nil, number: int64(types.HashTag(d.Tag))})
	case *typed.ArrayPattern:
		visit(form{number: int64(len(d.Elems))})
	case *typed.OrPattern:
		for _, alternative := range d.Alternatives {
			forms(alternative, visit)
		}
	default:
		visit(form{})
	}
}

// firstAlternative returns the part of p that tells what kind of test it needs.
func firstAlternative(p *typed.Pattern) *typed.Pattern {
	for hasAlternatives(p) {
		p = p.Children()[0]
	}
	return p
}

// hasOneForm reports whether all values of p's type have the same form.
func hasOneForm(p *typed.Pattern) bool {
	switch d := p.Desc.(type) {
	case *typed.TuplePattern, *typed.RecordPattern, *typed.LazyPattern:
		return true
	case *typed.ConstructPattern:
		return len(d.Constructor.All) == 1
	}
	return false
}

// isChoice reports whether p may admit several forms.
func isChoice(p *typed.Pattern) bool {
	if p == nil {
		return false
	}
	switch p.Desc.(type) {
	case *typed.OrPattern, *typed.RangePattern:
		return true
	}
	return false
}

// needsExpansion reports whether p is an or-pattern whose alternatives need rows of
// their own, because they bind variables or look inside the value.
func needsExpansion(p *typed.Pattern) bool { return isChoice(p) && !isFormSet(p) }

// isFormSet reports whether the outermost test alone decides if p matches, as it does
// for 'a'..'z' | '_' and for None | Some _.
func isFormSet(p *typed.Pattern) bool {
	switch p.Desc.(type) {
	case *typed.ConstantPattern, *typed.RangePattern:
		return true
	case *typed.OrPattern:
		return all(p.Children(), isFormSet)
	case *typed.ConstructPattern, *typed.VariantPattern:
		return extensionOf(p) == nil && all(p.Children(), isWildcard)
	}
	return false
}

func isWildcard(p *typed.Pattern) bool {
	_, ok := p.Desc.(*typed.AnyPattern)
	return ok
}

// extensionOf returns the path of p's constructor if that is an exception or extends an open type.
func extensionOf(p *typed.Pattern) *types.Path {
	if d, ok := p.Desc.(*typed.ConstructPattern); ok {
		return d.Constructor.Path
	}
	return nil
}

// testedTogether reports whether one test can tell the forms of two patterns apart.
// That fails in two cases. Two extension constructors may be the same one at run time,
// after "exception B = A". And a GADT can put values of different types in one column:
//
//	match witness, x with Int, 0 -> ... | Text, "" -> ...
func testedTogether(first, other *typed.Pattern) bool {
	if other == nil || needsExpansion(first) || needsExpansion(other) {
		return true
	}
	first, other = firstAlternative(first), firstAlternative(other)
	return extensionOf(first) == extensionOf(other) && familyOf(first) == familyOf(other)
}

// A family tells apart the types whose values need different tests or have different parts.
type family struct {
	kind string
	size int
}

func familyOf(p *typed.Pattern) family {
	switch d := p.Desc.(type) {
	case *typed.ConstantPattern:
		if _, ok := constant(d.Value).(ir.Int); !ok {
			return family{"literal", int(d.Value.Kind)}
		}
	case *typed.TuplePattern:
		return family{"tuple", len(d.Elems)}
	case *typed.RecordPattern:
		declared := d.Fields[0].Field.All
		return family{"." + declared[0].Name, len(declared)}
	case *typed.ConstructPattern:
		if declared := d.Constructor.All; len(declared) > 0 {
			return family{declared[0].Name, len(declared)}
		}
	case *typed.VariantPattern:
		return family{kind: "variant"}
	case *typed.ArrayPattern:
		return family{kind: "array"}
	case *typed.LazyPattern:
		return family{kind: "lazy"}
	}
	return family{}
}

// subpatterns returns what p, which may be nil, asks of each part of its value.
func subpatterns(p *typed.Pattern) []*typed.Pattern {
	if p == nil || isChoice(p) {
		return nil
	}
	d, ok := p.Desc.(*typed.RecordPattern)
	if !ok {
		return p.Children()
	}
	byField := make([]*typed.Pattern, len(d.Fields[0].Field.All))
	for _, f := range d.Fields {
		byField[f.Field.Index] = f.Pattern
	}
	return byField
}

// partsOf returns a column for each subpattern of p, once whole is known to have p's
// form. The columns are not read yet, but a lazy value is forced, by code added to c.
func (l *lowerer) partsOf(c *chain, p *typed.Pattern, whole *column) []*column {
	if whole.parts != nil {
		return whole.parts
	}
	value := whole.atom
	read := func(i int) ir.Expr { return ir.Field(value, i) }
	switch d := p.Desc.(type) {
	case *typed.LazyPattern:
		return []*column{atomColumn(c.atom(l.force(value)))}
	case *typed.ConstructPattern:
		if isItsArgument(d.Constructor) {
			return []*column{atomColumn(value)}
		}
		if d.Constructor.Kind == types.ExtensionConstructor {
			read = func(i int) ir.Expr { return ir.Field(value, i+1) }
		}
	case *typed.VariantPattern:
		read = func(int) ir.Expr { return ir.Field(value, 1) }
	case *typed.RecordPattern:
		read = func(i int) ir.Expr { return getField(value, d.Fields[0].Field.All[i]) }
	case *typed.ArrayPattern:
		kind := elementsOf(p.Env, p.Type)
		read = func(i int) ir.Expr {
			const unchecked = 1 // the length has been tested
			return &ir.Op{Op: code.ArrayGet, A: kind, B: unchecked, Args: []ir.Expr{value, ir.Int(i)}}
		}
	}
	parts := make([]*column, len(subpatterns(p)))
	for i := range parts {
		parts[i] = &column{read: func() ir.Expr { return read(i) }}
	}
	return parts
}

// disjoint reports whether it is evident that no value matches both patterns, either
// of which may be nil. It may answer false for patterns that are disjoint.
func (l *lowerer) disjoint(a, b *typed.Pattern) bool {
	l.types.Budget.Spend(1)
	switch {
	case a == nil || b == nil || isOpaque(a) || isOpaque(b):
		return false
	case hasAlternatives(a):
		return all(a.Children(), func(p *typed.Pattern) bool { return l.disjoint(p, b) })
	case hasAlternatives(b):
		return all(b.Children(), func(p *typed.Pattern) bool { return l.disjoint(a, p) })
	case !testedTogether(a, b):
		return false
	case onlyForm(a) != onlyForm(b):
		return true
	}
	partsA, partsB := subpatterns(a), subpatterns(b)
	for i := range min(len(partsA), len(partsB)) {
		if l.disjoint(partsA[i], partsB[i]) {
			return true
		}
	}
	return false
}

// isOpaque reports whether disjoint takes p to match any value.
func isOpaque(p *typed.Pattern) bool {
	switch p.Desc.(type) {
	case *typed.AnyPattern, *typed.VarPattern, *typed.LazyPattern, *typed.RangePattern:
		return true
	}
	return false
}

// hasAlternatives reports whether p matches just what one of its children does.
func hasAlternatives(p *typed.Pattern) bool {
	switch p.Desc.(type) {
	case *typed.OrPattern, *typed.AliasPattern:
		return true
	}
	return false
}

// onlyForm returns the form of a pattern that is not a choice.
func onlyForm(p *typed.Pattern) (only form) {
	forms(p, func(f form) { only = f })
	return only
}

// containsPattern reports whether p or a pattern inside it passes test.
func containsPattern(p *typed.Pattern, test func(*typed.Pattern) bool) bool {
	return test(p) || slices.ContainsFunc(p.Children(), func(child *typed.Pattern) bool { return containsPattern(child, test) })
}

func isConstructorPattern(p *typed.Pattern) bool {
	_, ok := p.Desc.(*typed.ConstructPattern)
	return ok
}

func isLazyPattern(p *typed.Pattern) bool {
	_, ok := p.Desc.(*typed.LazyPattern)
	return ok
}

// readsMutablePart reports whether p itself looks at an array's cell or a mutable field.
func readsMutablePart(p *typed.Pattern) bool {
	switch d := p.Desc.(type) {
	case *typed.ArrayPattern:
		return len(d.Elems) > 0
	case *typed.RecordPattern:
		return slices.ContainsFunc(d.Fields, func(f typed.FieldPattern) bool { return f.Field.Mutable })
	}
	return false
}

// isInert reports whether matching p gives the same result at any time, and has no effect.
func isInert(p *typed.Pattern) bool {
	return !containsPattern(p, isLazyPattern) && !containsPattern(p, readsMutablePart)
}
