package typing

import (
	"cmp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types the expressions that build, copy, read and assign records.

// recordOperand infers an expression whose fields alone are used, so that it may be an inline record.
func (c *Checker) recordOperand(env *types.Env, e syntax.Expr) *typed.Expr {
	switch e := e.(type) {
	case *syntax.ExprIdent:
		return c.variable(env, e)
	case *syntax.ExprRecord:
		t := c.ctx.NewVar()
		return newExpr(env, e, c.record(env, e, t, c.recordOperand), t)
	}
	return c.expr(env, e)
}

// record types {...}; inferOld types the record before "with".
func (c *Checker) record(env *types.Env, e *syntax.ExprRecord, expected *types.Type,
	inferOld func(*types.Env, syntax.Expr) *typed.Expr,
) typed.ExprDesc {
	x := &typed.Record{}
	owner := concreteType(env, expected, types.RecordType)
	if e.From != nil {
		x.From = inferOld(env, e.From)
		owner = cmp.Or(owner, concreteType(env, x.From.Type, types.RecordType))
	}
	names := make([]*syntax.LongName, len(e.Fields))
	for i, f := range e.Fields {
		names[i] = f.Field
	}
	fields := c.fieldsNamed(env, names, owner, e.From == nil)
	if fields[0].Private {
		c.fail(e.Span, "The record type %s is private: its fields can be read, but it cannot be built.",
			showType(env, fields[0].Record))
	}
	var missing []*types.RecordField
	x.Fields = make([]typed.RecordField, len(fields[0].All))
	for index, position := range c.placeFields(names, fields) {
		if position == notWritten {
			x.Fields[index].Field = fields[0].All[index]
			missing = append(missing, fields[0].All[index])
			continue
		}
		value := c.fieldValue(env, e.Span, fields[position], e.Fields[position].Value, expected)
		x.Fields[index] = typed.RecordField{Field: fields[position], Value: value}
	}
	if x.From != nil {
		c.keepFields(env, e.Span, x.From, fields[0], missing, expected)
	} else if len(missing) > 0 {
		c.fail(e.Span, "This record gives no value for %s.", listFields(missing))
	}
	return x
}

// notWritten is the position of a field that a record or its pattern does not mention.
const notWritten = -1

// placeFields returns, for each field of the type, its position among the written names.
func (c *Checker) placeFields(names []*syntax.LongName, fields []*types.RecordField) []int {
	places := slices.Repeat([]int{notWritten}, len(fields[0].All))
	for i, f := range fields {
		if places[f.Index] != notWritten {
			c.fail(names[i].Span, "The field %s occurs twice in this record.", f.Name)
		}
		places[f.Index] = i
	}
	return places
}

func listFields(fields []*types.RecordField) string {
	const maxListed = 12
	var names []string
	for _, f := range fields[:min(len(fields), maxListed)] {
		names = append(names, f.Name)
	}
	if len(fields) > maxListed {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}

// keepFields relates the old record of { old with ... } to the result. Only the fields
// that are kept must have one type in both, so a parameter of the type may change:
//
//	type 'a box = { item : 'a; count : int }
//	let relabel box = { box with item = "a" }  (* 'a box -> string box *)
//
// Sample is any field of the record.
func (c *Checker) keepFields(env *types.Env, span source.Span, old *typed.Expr,
	sample *types.RecordField, kept []*types.RecordField, result *types.Type,
) {
	if len(kept) == 0 {
		c.warn(span, source.WarnUselessRecordWith, "every field is given, so the record before \"with\" is of no use.")
	}
	template := []*types.Type{sample.Record}
	for _, f := range kept {
		template = append(template, f.Type)
	}
	// A tuple lets the record and its kept fields be instantiated together.
	recordAndFields := types.NewGeneric(&types.Tuple{Elems: template})
	olds := c.ctx.Instance(recordAndFields).Desc().(*types.Tuple).Elems
	news := c.ctx.Instance(recordAndFields).Desc().(*types.Tuple).Elems
	c.unifyExpr(env, old.Span, old.Type, olds[0])
	for i := range kept {
		c.unifyExpr(env, span, olds[i+1], news[i+1])
	}
	c.unifyExpr(env, span, news[0], result)
}

// fieldValue types the value e for a field of a record of the given type. The value of
// a polymorphic field is computed once for all its uses, so the value restriction applies.
func (c *Checker) fieldValue(env *types.Env, span source.Span, f *types.RecordField,
	e syntax.Expr, record *types.Type,
) *typed.Expr {
	poly, ok := f.Type.Desc().(*types.Poly)
	isPolymorphic := ok && len(poly.Vars) > 0
	if isPolymorphic && isInferred(e) {
		return c.inferredFieldValue(env, span, f, e, record)
	}
	c.ctx.Enter()
	vars, expected, owner := c.ctx.InstanceField(f, true)
	c.unifyExpr(env, span, owner, record)
	x := c.argument(env, e, expected)
	c.ctx.Leave()
	if len(vars) > 0 {
		if !c.isValue(x) {
			env.LowerContravariant(expected)
		}
		c.checkGenerality(env, x.Span, vars, expected, f.Type)
	}
	return x
}

// inferredFieldValue types { f = e }, for a polymorphic field, as let v = e in { f = v }.
// The value restriction then looks at the type of e, which may be covariant where
// the field's is not: failwith "unset" suits a field of type 'a. 'a ref.
func (c *Checker) inferredFieldValue(env *types.Env, span source.Span, f *types.RecordField,
	e syntax.Expr, record *types.Type,
) *typed.Expr {
	value := *c.evalItem(env, e)
	c.ctx.Enter()
	vars, expected, owner := c.ctx.InstanceField(f, true)
	c.unifyExpr(env, span, owner, record)
	value.Type = env.Instance(value.Type)
	x := c.adapt(env, e, &value, expected, positionalArrow(env, expected))
	c.ctx.Leave()
	c.checkGenerality(env, x.Span, vars, expected, f.Type)
	return x
}

// accessed resolves the field of record.name.
func (c *Checker) accessed(env *types.Env, record syntax.Expr, name *syntax.LongName) (*typed.Expr, *types.RecordField) {
	x := c.recordOperand(env, record)
	if c.options.Unseal != nil {
		x.Type = c.options.Unseal(env, x.Type)
	}
	owner := concreteType(env, x.Type, types.RecordType)
	if owner == nil {
		c.checkMayBeRecord(env, record, x.Type, name)
	}
	return x, c.fieldsNamed(env, []*syntax.LongName{name}, owner, false)[0]
}

func (c *Checker) getField(env *types.Env, e *syntax.ExprField) *typed.Expr {
	record, f := c.accessed(env, e.Record, e.Field)
	_, t, owner := c.ctx.InstanceField(f, false)
	c.unifyExpr(env, record.Span, record.Type, owner)
	return newExpr(env, e, &typed.GetField{Record: record, Field: f}, t)
}

func (c *Checker) setField(env *types.Env, e *syntax.ExprSetField) *typed.Expr {
	record, f := c.accessed(env, e.Record, e.Field)
	owner := c.ctx.Instance(f.Record)
	c.unifyExpr(env, record.Span, record.Type, owner)
	switch {
	case f.Private:
		c.fail(e.Span, "The field %s cannot be assigned, as the type %s is private.", f.Name, showType(env, owner))
	case !f.Mutable:
		panic(source.Errorf(e.Span, "The field %s cannot be assigned, as it is not declared mutable.", f.Name).
			WithHint("{ r with %s = ... } makes a changed copy.", f.Name))
	}
	value := c.fieldValue(env, e.Span, f, e.Value, owner)
	return newExpr(env, e, &typed.SetField{Record: record, Field: f, Value: value}, c.ctx.Builtin(types.Unit))
}
