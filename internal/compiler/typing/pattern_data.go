package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types the patterns of ranges, tuples, arrays, lazy values and records.

func (b *binder) characters(p *syntax.PatRange, expected *types.Type) typed.PatternDesc {
	if p.Low.Kind != syntax.CharConstant || p.High.Kind != syntax.CharConstant {
		b.c.fail(p.Span, "Only characters can form a range in a pattern.")
	}
	b.expect(p.Span, b.c.ctx.Builtin(types.Char), expected)
	if p.Low.Int == p.High.Int {
		return &typed.ConstantPattern{Value: p.Low}
	}
	return &typed.RangePattern{Low: byte(min(p.Low.Int, p.High.Int)), High: byte(max(p.Low.Int, p.High.Int))}
}

func (b *binder) tuple(p *syntax.PatTuple, expected *types.Type) typed.PatternDesc {
	elems := b.decompose(func() []*types.Type {
		elems := b.c.newVars(len(p.Elems))
		b.expect(p.Span, b.c.ctx.NewTuple(elems...), expected)
		return elems
	})
	return &typed.TuplePattern{Elems: b.checkAll(p.Elems, elems)}
}

// contents makes expected an array or a lazy type, and returns its one parameter.
func (b *binder) contents(p syntax.Pattern, container types.Builtin, expected *types.Type) []*types.Type {
	return b.decompose(func() []*types.Type {
		elem := b.c.newVars(1)
		b.expect(p.Pos(), b.c.ctx.Builtin(container, elem...), expected)
		return elem
	})
}

func (b *binder) record(p *syntax.PatRecord, expected *types.Type) typed.PatternDesc {
	names := make([]*syntax.LongName, len(p.Fields))
	for i, f := range p.Fields {
		names[i] = f.Field
	}
	fields := b.c.fieldsNamed(b.env, names, concreteType(b.env, expected, types.RecordType), false)
	var missing []*types.RecordField
	record := &typed.RecordPattern{}
	for index, position := range b.c.placeFields(names, fields) {
		if position == notWritten {
			missing = append(missing, fields[0].All[index])
			continue
		}
		t := b.decompose(func() []*types.Type {
			_, field, owner := b.c.ctx.InstanceField(fields[position], false)
			b.expect(p.Span, owner, expected)
			return []*types.Type{field}
		})[0]
		inner := b.check(p.Fields[position].Pattern, t)
		record.Fields = append(record.Fields, typed.FieldPattern{Field: fields[position], Pattern: inner})
	}
	if len(missing) > 0 && !p.Open {
		b.c.warn(p.Span, source.WarnMissingRecordFields,
			"this pattern does not mention %s. End it with ; _ if that is meant.", listFields(missing))
	}
	return record
}
