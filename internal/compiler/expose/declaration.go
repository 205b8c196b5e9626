package expose

// This file describes the types that have cases or fields: records, variants and
// polymorphic variants.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// record returns the index of a declaration in Records.
func (d *describer) record(path *types.Path, decl *types.TypeDecl) int32 {
	if index, described := d.records[path]; described {
		return index
	}
	record := code.Record{
		Params:  d.all(decl.Params...),
		Flat:    decl.Layout == types.FloatRecord,
		Unboxed: decl.Layout == types.UnboxedRecord,
		Private: d.isPrivate(path, decl),
	}
	record.Labels, record.Fields = d.fields(decl.Fields)
	d.records[path] = int32(len(d.result.Records))
	d.result.Records = append(d.result.Records, record)
	return d.records[path]
}

func (d *describer) fields(fields []*types.FieldDecl) (labels []string, indices []int32) {
	for _, field := range fields {
		labels = append(labels, field.Name)
		indices = append(indices, d.index(field.Type))
	}
	return labels, indices
}

// variant returns the index of a declaration in Variants.
func (d *describer) variant(path *types.Path, decl *types.TypeDecl) int32 {
	if index, described := d.variants[path]; described {
		return index
	}
	variant := code.Variant{Params: d.all(decl.Params...), Unboxed: decl.Unboxed, Private: d.isPrivate(path, decl)}
	for _, k := range decl.Constructors {
		variant.Constructors = append(variant.Constructors, d.constructor(k))
		variant.Generalized = variant.Generalized || k.Result != nil
	}
	d.variants[path] = int32(len(d.result.Variants))
	d.result.Variants = append(d.result.Variants, variant)
	return d.variants[path]
}

func (d *describer) constructor(k *types.ConstructorDecl) code.Constructor {
	if len(k.Fields) == 0 {
		return code.Constructor{Name: k.Name, Args: d.all(k.Args...)}
	}
	labels, args := d.fields(k.Fields)
	return code.Constructor{Name: k.Name, Args: args, Labels: labels}
}

// isPrivate reports whether Go may not make values of a type. Go implements Host, so
// it may make those of the private types there.
func (d *describer) isPrivate(path *types.Path, decl *types.TypeDecl) bool {
	return decl.Private && path.Head() != d.env.Ctx().UnitIdent(HostUnit)
}

// isPlainRow reports whether a code.TagsType can describe a row. It cannot if the row is
// private or is quantified in a method, or if a tag has a conjunction of types.
func isPlainRow(row *types.Variant) bool {
	isConjunction := func(tag types.Tag) bool {
		state := tag.State
		return state.Kind != types.TagAbsent && (len(state.Args) > 1 || state.Constant && len(state.Args) > 0)
	}
	return (row.IsStatic() || !row.IsFixed()) && !slices.ContainsFunc(row.Tags, isConjunction)
}

// identityOf returns what stands for t in the graph. Rows that end in one variable are one type.
func identityOf(t *types.Type) *types.Type {
	variant, ok := t.Desc().(*types.Variant)
	if !ok {
		return t
	}
	if row := variant.Row(); isPlainRow(row) && !row.IsStatic() {
		return row.Rest.Repr()
	}
	return t
}

func (d *describer) tags(row *types.Variant) code.Type {
	node := code.Type{Kind: code.TagsType, Open: !row.Closed}
	for _, tag := range row.Tags {
		if tag.State.Kind == types.TagAbsent {
			continue
		}
		var flags code.TagFlags
		if tag.State.Kind == types.TagPossible {
			flags |= code.TagIsOptional
		}
		argument := tag.State.Arg()
		if argument == nil {
			argument = d.env.Ctx().Builtin(types.Unit)
		} else {
			flags |= code.TagHasArgument
		}
		node.Labels = append(node.Labels, tag.Name)
		node.Tags = append(node.Tags, flags)
		node.Args = append(node.Args, d.index(argument))
	}
	return node
}
