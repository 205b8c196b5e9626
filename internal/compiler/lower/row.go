package lower

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// rowExtension builds an extensible record one field at a time, from left to right.
func (l *lowerer) rowExtension(d *typed.RowExtend) ir.Expr {
	var c chain
	var record ir.Expr = ir.Int(0) // the empty record
	if d.Record != nil {
		record = l.expr(d.Record)
	}
	for _, field := range d.Fields {
		soFar := c.atom(record)
		record = &ir.Labelled{Op: code.RecordExtend, Label: field.Name, Args: []ir.Expr{soFar, l.expr(field.Value)}}
	}
	return c.end(record)
}

func (l *lowerer) rowField(d *typed.RowField) ir.Expr {
	return &ir.Labelled{Op: code.RecordField, Label: d.Label, Args: []ir.Expr{l.expr(d.Record)}}
}
