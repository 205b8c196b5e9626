package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file translates object and variant types, either of which may list another
// type among its members to inherit that type's.

func (r *typeReader) object(t *syntax.TypeObject) *types.Type {
	var fields []types.Field
	seen := map[string]*types.Type{}
	add := func(span source.Span, name string, method *types.Type) {
		earlier := seen[name]
		if earlier == nil {
			seen[name] = method
			fields = append(fields, types.Field{Name: name, Type: method})
			return
		}
		if m := r.agree(method, earlier); m != nil {
			panic(mismatch(r.env, span, m, "The method "+name+" has type", "but it was already given type"))
		}
	}
	for _, field := range t.Fields {
		if field.Name.Text != "" {
			add(field.Span, field.Name.Text, r.asPoly(r.read(field.Type)))
			continue
		}
		for _, method := range r.inheritedMethods(field.Span, field.Type) {
			add(field.Span, method.Name, method.Type)
		}
	}
	if t.Open {
		return r.ctx.NewObject(fields, r.anonymousVar())
	}
	return r.ctx.NewObject(fields, nil)
}

// inheritedMethods returns the methods of a type that an object type lists.
func (r *typeReader) inheritedMethods(span source.Span, written syntax.Type) []types.Field {
	inherited := r.expandInherited(span, r.read(written))
	methods, rest := types.Methods(inherited)
	if _, ok := inherited.Desc().(*types.Object); !ok {
		r.fail(span, "The type %s is not an object type.", showType(r.env, inherited))
	}
	if _, closed := rest.Desc().(*types.Nil); !closed {
		r.fail(span, "The object type %s is open, so its methods cannot be inherited.", showType(r.env, inherited))
	}
	return methods
}

// agree makes the two types of a repeated member the same. Types that are equal
// already are left alone, since one of them may be still under definition.
func (r *typeReader) agree(a, b *types.Type) *types.Mismatch {
	if r.env.Equal([]*types.Type{a}, []*types.Type{b}, false) == nil {
		return nil
	}
	return r.env.Unify(a, b)
}

// expandInherited expands a type that is listed among the members of a row.
func (r *typeReader) expandInherited(span source.Span, written *types.Type) *types.Type {
	expanded := r.env.Expand(written)
	if expanded.IsVar() && !written.IsVar() {
		r.fail(span, "The type %s is not yet completely defined.", showType(r.env, written))
	}
	return expanded
}

// openClass translates #c, which for a variant type is an old spelling of [< c ].
func (r *typeReader) openClass(t *syntax.TypeClass) *types.Type {
	if _, decl := r.lookupOptional(r.env, types.Types, t.Name); decl != nil {
		if manifest := decl.(*types.TypeDecl).Manifest; manifest != nil {
			if _, isVariant := r.env.Expand(manifest).Desc().(*types.Variant); isVariant {
				named := &syntax.TypeConstr{Node: t.Node, Name: t.Name, Args: t.Args}
				fields := []*syntax.VariantField{{Node: t.Node, Inherit: named}}
				return r.variant(&syntax.TypeVariant{Node: t.Node, Bound: syntax.AtMost, Fields: fields})
			}
		}
	}
	open := r.openClassType(r.env, t.Span, t.Name, r.readAll(t.Args))
	r.anonymous = append(r.anonymous, types.RowEnd(open))
	return open
}

// A rowReader gathers the tags of a variant type.
type rowReader struct {
	*typeReader
	written *syntax.TypeVariant
	present map[string]bool // the tags after > in [< ... > ... ]
	row     types.Variant
	byHash  map[int]types.Tag
}

func (r *typeReader) variant(t *syntax.TypeVariant) *types.Type {
	v := rowReader{typeReader: r, written: t, present: map[string]bool{}, byHash: map[int]types.Tag{}}
	for _, tag := range t.Present {
		v.present[tag.Text] = true
	}
	for _, field := range t.Fields {
		if field.Inherit != nil {
			v.inherit(field)
		} else {
			v.add(field.Span, field.Tag.Text, field.Constant, r.readAll(field.Args))
		}
	}
	for _, tag := range t.Present {
		if v.byHash[types.HashTag(tag.Text)].Name != tag.Text {
			r.fail(tag.Span, "The tag `%s is required, but it is not among those that this type allows.", tag.Text)
		}
	}
	v.row.Closed = t.Bound != syntax.AtLeast
	if v.row.IsStatic() {
		return r.ctx.NewVariant(&v.row)
	}
	v.row.Rest = r.anonymousVar()
	open := r.ctx.NewVariant(&v.row)
	r.openRows = append(r.openRows, open)
	return open
}

func (v *rowReader) inherit(field *syntax.VariantField) {
	written := v.read(field.Inherit)
	expanded := v.expandInherited(field.Span, written)
	row, ok := expanded.Desc().(*types.Variant)
	if !ok || !row.Row().IsStatic() {
		v.fail(field.Span, "The type %s does not expand to an exact polymorphic variant type.", showType(v.env, written))
	}
	if name, ok := written.Desc().(*types.Constr); ok && len(v.written.Fields) == 1 {
		v.row.Name = &types.RowName{Path: name.Path, Args: name.Args}
	}
	for _, tag := range row.Row().Tags {
		if tag.State.Kind == types.TagPresent {
			v.add(field.Span, tag.Name, tag.State.Constant, slices.Clip(tag.State.Args))
		}
	}
}

func (v *rowReader) add(span source.Span, name string, constant bool, args []*types.Type) {
	state := &types.TagState{Kind: types.TagPresent, Constant: constant, Args: args}
	isConjunction := len(args) > 1 || constant && len(args) > 0
	if v.written.Bound == syntax.AtMost && !v.present[name] {
		state.Kind = types.TagPossible
	} else if isConjunction {
		v.fail(span, "The tag `%s is present, so its type cannot be a conjunction.", name)
	}
	tag := types.Tag{Name: name, State: state}
	hash := types.HashTag(name)
	earlier, repeated := v.byHash[hash]
	switch {
	case !repeated:
		v.byHash[hash] = tag
		v.row.Tags = append(v.row.Tags, tag)
	case earlier.Name != name:
		v.fail(span, "The tags `%s and `%s have the same hash value; rename one of them.", earlier.Name, name)
	default:
		alone := func(tag types.Tag) *types.Type {
			return v.ctx.NewVariant(&types.Variant{Tags: []types.Tag{tag}, Closed: true})
		}
		if m := v.agree(alone(tag), alone(earlier)); m != nil {
			panic(mismatch(v.env, span, m, "This variant type has the case", "which contradicts"))
		}
	}
}
