package typing

import (
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks the extensible records of .oml, after Leroy, "Typage et
// programmation", section 6.3. A row gives each label a presence: Pre t, Abs or a
// variable. So r.x wants the row (x : Pre t; 'rest), and an extension turns
// (x : 'any; 'rest) into (x : Pre t; 'rest).

func (c *Checker) rowExpr(env *types.Env, e syntax.Expr) (typed.ExprDesc, *types.Type) {
	switch e := e.(type) {
	case *syntax.ExprRowRecord:
		fields, added := c.rowFields(env, e.Fields)
		return &typed.RowExtend{Fields: fields}, c.recordType(added, nil)
	case *syntax.ExprSum:
		return c.injection(env, e)
	case *syntax.ExprRowField:
		record := c.expr(env, e.Record)
		t := c.ctx.NewVar()
		c.unifyRecord(env, record, []types.Field{{Name: e.Label.Text, Type: c.present(t)}}, c.ctx.NewVar())
		return &typed.RowField{Record: record, Label: e.Label.Text}, t
	}
	return c.rowExtension(env, e.(*syntax.ExprRowExtend))
}

func (c *Checker) present(t *types.Type) *types.Type { return c.ctx.New(&types.Presence{Type: t}) }

func (c *Checker) absent() *types.Type { return c.ctx.New(&types.Presence{}) }

func (c *Checker) recordType(fields []types.Field, rest *types.Type) *types.Type {
	return c.ctx.New(&types.Record{Row: c.ctx.NewRow(fields, rest)})
}

func (c *Checker) unifyRecord(env *types.Env, record *typed.Expr, fields []types.Field, rest *types.Type) {
	c.unifyExpr(env, record.Span, record.Type, c.recordType(fields, rest))
}

func (c *Checker) rowFields(env *types.Env, fields []syntax.NamedExpr) (values []typed.NamedExpr, row []types.Field) {
	for _, f := range fields {
		value := c.expr(env, f.Value)
		values = append(values, typed.NamedExpr{Name: f.Name.Text, Value: value})
		row = append(row, types.Field{Name: f.Name.Text, Type: c.present(value.Type)})
	}
	return values, row
}

// rowExtension checks r @{...}, which ignores what r has under the new labels,
// and r @!{...}, which wants them absent.
func (c *Checker) rowExtension(env *types.Env, e *syntax.ExprRowExtend) (typed.ExprDesc, *types.Type) {
	record := c.expr(env, e.Record)
	rest := c.ctx.NewVar()
	before := make([]types.Field, len(e.Fields))
	for i, f := range e.Fields {
		before[i] = types.Field{Name: f.Name.Text, Type: c.ctx.NewVar()}
		if e.Strict {
			before[i].Type = c.absent()
		}
	}
	c.unifyRecord(env, record, before, rest)
	fields, after := c.rowFields(env, e.Fields)
	return &typed.RowExtend{Record: record, Fields: fields}, c.recordType(after, rest)
}

// The sorts of type variables, as messages word them. That of a row also lists
// the labels that it follows.
const (
	typeSort     = "a type"
	presenceSort = "a presence"
)

// noteSort checks that a named type variable keeps one sort (Leroy, section 6.3.3).
func (c *Checker) noteSort(span source.Span, name, sort string) {
	if !isObjective(span) {
		return
	}
	if c.typeVars.sorts == nil {
		c.typeVars.sorts = map[string]string{}
	}
	if known, ok := c.typeVars.sorts[name]; ok && known != sort {
		c.fail(span, "The type variable '%s is used here as %s, but elsewhere as %s.", name, sort, known)
	}
	c.typeVars.sorts[name] = sort
}

// rowRecord translates {: row :} and [: row :].
func (r *typeReader) rowRecord(t *syntax.TypeRowRecord) *types.Type {
	c := r.Checker
	noun, row := "record", "a row"
	if t.IsSum {
		noun, row = "sum", "the row of a sum"
	}
	variableOfSort := func(v *syntax.TypeVar, sort string) *types.Type {
		c.noteSort(v.Span, v.Name, sort)
		return r.variable(v.Name, v.Span)
	}
	fields := make([]types.Field, len(t.Fields))
	labels := map[string]bool{}
	for i, f := range t.Fields {
		if labels[f.Label.Text] {
			c.fail(f.Span, "The label %s occurs twice in this %s type.", f.Label.Text, noun)
		}
		labels[f.Label.Text] = true
		fields[i].Name = f.Label.Text
		switch {
		case f.Var != nil:
			fields[i].Type = variableOfSort(f.Var, presenceSort)
		case f.Present != nil:
			fields[i].Type = c.present(r.read(f.Present))
		default:
			fields[i].Type = c.absent()
		}
	}
	var rest *types.Type
	if t.Rest != nil {
		rest = variableOfSort(t.Rest, row+" after the labels {"+strings.Join(slices.Sorted(maps.Keys(labels)), ", ")+"}")
	}
	if t.IsSum {
		c.checkHashes(t.Span, fields)
		return c.sumType(fields, rest)
	}
	return c.recordType(fields, rest)
}

// printedName returns the name that a written variable keeps: none for a row or a presence.
func (c *Checker) printedName(name string) string {
	if sort, ok := c.typeVars.sorts[name]; ok && sort != typeSort {
		return ""
	}
	return name
}
