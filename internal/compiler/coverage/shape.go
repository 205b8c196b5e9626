package coverage

import (
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file has the form in which the analysis sees patterns.

// A shape is a pattern without its variables, or an example of a value. The zero shape is _.
type shape struct {
	kind kind
	args []*shape // a record has all its fields; an or-pattern, its alternatives

	constant    syntax.Constant
	constructor *types.Constructor
	tag         string
	fields      []*types.RecordField

	pattern *typed.Pattern // nil in a shape that the analysis made
	target  bool           // a whole case or an alternative, whose use is tracked
	implied bool           // an alternative that #t stands for, which the programmer did not write
	reached bool           // some value is first matched by this target
}

type kind uint8

const (
	anyKind kind = iota
	orKind
	constantKind
	tupleKind
	constructorKind
	variantKind
	recordKind
	arrayKind
	lazyKind
)

func wildcards(n int) []*shape { return slices.Repeat([]*shape{{}}, n) }

func character(code int) *shape {
	return &shape{kind: constantKind, constant: syntax.Constant{Kind: syntax.CharConstant, Int: int64(code)}}
}

func constructed(k *types.Constructor) *shape {
	return &shape{kind: constructorKind, constructor: k, args: wildcards(len(k.Args))}
}

// shapeOf converts a pattern of the case k.
func (m *Match) shapeOf(p *typed.Pattern, k *matchCase) *shape {
	m.nodes++
	m.spendOnShapes(1)
	s := &shape{pattern: p}
	switch d := p.Desc.(type) {
	case *typed.AliasPattern:
		return m.shapeOf(d.Pattern, k)
	case *typed.OrPattern:
		s.kind = orKind
		for _, alternative := range d.Alternatives {
			place := len(k.targets) // before the alternatives that are nested in this one
			k.targets = append(k.targets, nil)
			arg := m.shapeOf(alternative, k)
			arg.target = true
			arg.implied = alternative.Span == p.Span
			k.targets[place] = arg
			s.args = append(s.args, arg)
		}
		return s
	case *typed.RangePattern:
		s.kind = orKind
		m.spendOnShapes(max(0, int(d.High)-int(d.Low)))
		for code := int(d.Low); code <= int(d.High); code++ {
			s.args = append(s.args, character(code))
		}
		return s
	case *typed.RecordPattern:
		s.kind, s.fields = recordKind, d.Fields[0].Field.All
		m.env.Ctx().Budget.Spend(len(s.fields))
		s.args = wildcards(len(s.fields))
		for _, f := range d.Fields {
			s.args[f.Field.Index] = m.shapeOf(f.Pattern, k)
		}
		return s
	case *typed.ConstantPattern:
		s.kind, s.constant = constantKind, d.Value
	case *typed.ConstructPattern:
		s.kind, s.constructor = constructorKind, d.Constructor
		m.refines = m.refines || d.Constructor.Generalized
	case *typed.VariantPattern:
		s.kind, s.tag = variantKind, d.Tag
	case *typed.TuplePattern:
		s.kind = tupleKind
	case *typed.ArrayPattern:
		s.kind = arrayKind
	case *typed.LazyPattern:
		s.kind = lazyKind
	}
	for _, child := range p.Children() {
		s.args = append(s.args, m.shapeOf(child, k))
	}
	return s
}

// A key is equal for the shapes that have the same head.
type key struct {
	kind   kind
	arity  int
	number int64
	text   string
	path   *types.Path
}

func (s *shape) key() key {
	k := key{kind: s.kind, arity: len(s.args), text: s.tag}
	switch {
	case s.kind == constructorKind && s.constructor.Path != nil: // an exception or an extension
		k.path = s.constructor.Path
	case s.kind == constructorKind:
		k.number = int64(s.constructor.Index)
	case s.kind == constantKind:
		k.number, k.text = constantKey(s.constant)
	}
	return k
}

func constantKey(k syntax.Constant) (number int64, text string) {
	switch {
	case k.Kind == syntax.StringConstant:
		return 0, k.Text
	case k.Kind != syntax.FloatConstant:
		return k.Int, ""
	case k.Float == 0: // 0. and -0. are one pattern
		return 0, ""
	}
	return int64(math.Float64bits(k.Float)), ""
}

// couldShareType reports whether two heads may belong to one type.
func (s *shape) couldShareType(other *shape) bool {
	if s.kind != other.kind {
		return false
	}
	switch s.kind {
	case constantKind:
		return s.constant.Kind == other.constant.Kind
	case constructorKind:
		return s.constructor.Constants == other.constructor.Constants && s.constructor.Blocks == other.constructor.Blocks
	case tupleKind, recordKind:
		return len(s.args) == len(other.args)
	}
	return true
}

// row returns the row of the variant type that s matches, or nil.
func (s *shape) row() *types.Variant {
	if s.kind != variantKind {
		return nil
	}
	if v, ok := s.pattern.Env.Expand(s.pattern.Type).Desc().(*types.Variant); ok {
		return v.Row()
	}
	return nil
}

// excludes reports whether a row, which may be nil, rules out a tag.
func excludes(row *types.Variant, tag string) bool {
	if row == nil {
		return false
	}
	state := row.Tag(tag)
	if state == nil {
		return row.Closed
	}
	return state.Kind == types.TagAbsent
}
