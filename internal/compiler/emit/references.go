package emit

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// promoteReferences replaces each reference that its own function only reads and
// writes by an assigned variable. Lowering marks the candidates as Cell.
func promoteReferences(budget *source.Budget, root *ir.Lambda) {
	p := promoter{budget: budget, owners: map[*ir.Var]*ir.Lambda{}}
	p.findEscapes(root.Body, root)
	if len(p.owners) > 0 {
		p.rewrite(&root.Body)
	}
}

type promoter struct {
	budget *source.Budget
	owners map[*ir.Var]*ir.Lambda // the function that binds each candidate
}

// accessedCell returns the candidate that e reads or writes, if any.
func accessedCell(e ir.Expr) (*ir.Var, *ir.Op) {
	op, ok := e.(*ir.Op)
	if !ok || op.A != 0 || op.Op != code.MutableField && op.Op != code.SetField {
		return nil, nil
	}
	if v, ok := op.Args[0].(*ir.Var); ok && v.Cell {
		return v, op
	}
	return nil, nil
}

func (p *promoter) findEscapes(e ir.Expr, function *ir.Lambda) {
	p.budget.Spend(1)
	if cell, op := accessedCell(e); cell != nil && p.owners[cell] == function {
		if op.Op == code.SetField {
			p.findEscapes(op.Args[1], function)
		}
		return
	}
	switch e := e.(type) {
	case *ir.Var:
		e.Cell = false
		return
	case *ir.Let:
		if e.Var.Cell {
			p.owners[e.Var] = function
		}
	}
	ir.Functions(e, func(f *ir.Lambda) { p.findEscapes(f.Body, f) })
	ir.Operands(e, func(child *ir.Expr) { p.findEscapes(*child, function) })
}

func (p *promoter) rewrite(e *ir.Expr) {
	p.budget.Spend(1)
	if cell, op := accessedCell(*e); cell != nil {
		if *e = cell; op.Op == code.SetField {
			*e = &ir.Assign{Var: cell, Value: op.Args[1]}
		}
	} else if let, ok := (*e).(*ir.Let); ok && let.Var.Cell {
		let.Var.Assigned = true
		allocation := &let.Value
		for at, ok := (*allocation).(*ir.At); ok; at, ok = (*allocation).(*ir.At) {
			allocation = &at.Body
		}
		*allocation = (*allocation).(*ir.Op).Args[0]
	}
	ir.Children(*e, p.rewrite)
}
