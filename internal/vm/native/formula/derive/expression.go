package main

// This file evaluates expressions on symbols.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"

	"github.com/omlvm/omlvm/internal/vm/libm"
	"github.com/omlvm/omlvm/internal/vm/native/formula"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (d *derivation) number(e ast.Expr, scope variables) number { return d.evaluate(e, scope).(number) }

func (d *derivation) evaluateEach(list []ast.Expr, scope variables) (values tuple) {
	for _, e := range list {
		values = append(values, d.evaluate(e, scope))
	}
	return values
}

// evaluateAll returns the value of one expression, or a tuple for several.
func (d *derivation) evaluateAll(list []ast.Expr, scope variables) symbol {
	if len(list) == 1 {
		return d.evaluate(list[0], scope)
	}
	return d.evaluateEach(list, scope)
}

func (d *derivation) evaluate(expression ast.Expr, scope variables) symbol {
	if d.Types[expression].Value != nil {
		return d.constant(expression)
	}
	switch e := ast.Unparen(expression).(type) {
	case *ast.Ident:
		if value, found := scope[d.Uses[e]]; found {
			return value
		}
	case *ast.CompositeLit:
		return d.evaluateEach(e.Elts, scope)
	case *ast.SelectorExpr:
		return d.evaluate(e.X, scope).(tuple)[d.Selections[e].Index()[0]]
	case *ast.IndexExpr:
		return d.tableEntry(e, scope)
	case *ast.UnaryExpr:
		return d.unary(e, scope)
	case *ast.BinaryExpr:
		return d.binary(e, scope)
	case *ast.CallExpr:
		if d.Types[e.Fun].IsType() {
			return d.convert(e, scope)
		}
		return d.call(d.callee(e), d.arguments(e, scope), e)
	}
	return d.refuse(expression, "a formula cannot have this expression")
}

func (d *derivation) constant(e ast.Expr) number {
	value := d.Types[e].Value
	if d.isFloat(e) {
		x, _ := constant.Float64Val(value)
		return d.compute(formula.Step{Op: ssa.FloatConst, Rep: ssa.Float, Aux: int64(math.Float64bits(x))})
	}
	n, fits := constant.Int64Val(constant.ToInt(value))
	if !fits {
		d.refuse(e, "this constant does not fit an int64")
	}
	return d.compute(formula.Step{Op: ssa.Const, Rep: ssa.Word, Aux: n})
}

// tableEntry proves that the index is within the table, since generated code will not check.
func (d *derivation) tableEntry(e *ast.IndexExpr, scope variables) number {
	name := types.ExprString(e.X)
	length := int64(len(libm.Table(name)))
	index := d.number(e.Index, scope)
	masking := d.steps[index]
	mask := d.steps[masking.Args[1]]
	isMasked := masking.Op == ssa.And && mask.Op == ssa.Const
	if !isMasked || mask.Aux < 0 || mask.Aux >= length {
		d.refuse(e, "the index must be masked to lie within the table")
	}
	return d.compute(formula.Step{Op: ssa.TableEntry, Rep: ssa.Float, Table: name}, index)
}

func (d *derivation) unary(e *ast.UnaryExpr, scope variables) symbol {
	switch {
	case e.Op == token.NOT:
		c := d.evaluate(e.X, scope).(condition)
		return condition{c.cond.Not(), c.a, c.b}
	case e.Op == token.SUB && d.isFloat(e):
		return d.compute(formula.Step{Op: ssa.FloatNegate, Rep: ssa.Float}, d.number(e.X, scope))
	}
	return d.refuse(e, "a formula cannot have this operator")
}

// An arithmetic has the operators of one kind of number that need no further check.
type arithmetic struct {
	rep         ssa.Rep
	operators   map[token.Token]ssa.Op
	comparisons map[token.Token]ssa.Cond
}

var onFloats = arithmetic{
	ssa.Float,
	map[token.Token]ssa.Op{token.ADD: ssa.FloatAdd, token.SUB: ssa.FloatSub, token.MUL: ssa.FloatMul, token.QUO: ssa.FloatDiv},
	map[token.Token]ssa.Cond{
		token.EQL: ssa.FloatEqual, token.NEQ: ssa.FloatNotEqual, token.LSS: ssa.FloatLess, token.LEQ: ssa.FloatLessEqual,
	},
}

var onWords = arithmetic{
	ssa.Word,
	map[token.Token]ssa.Op{token.ADD: ssa.Add, token.SUB: ssa.Sub, token.AND: ssa.And, token.OR: ssa.Or, token.XOR: ssa.Xor},
	map[token.Token]ssa.Cond{token.EQL: ssa.Equal, token.NEQ: ssa.NotEqual},
}

// mirrored turns a comparison into the one with its operands exchanged.
var mirrored = map[token.Token]token.Token{token.GTR: token.LSS, token.GEQ: token.LEQ}

func (d *derivation) binary(e *ast.BinaryExpr, scope variables) symbol {
	if e.Op == token.LAND || e.Op == token.LOR {
		d.refuse(e, "a formula cannot have this operator")
	}
	a := d.number(e.X, scope)
	b := d.number(e.Y, scope)
	operator := e.Op
	if other, found := mirrored[operator]; found {
		operator = other
		a, b = b, a
	}
	kind := onWords
	if d.isFloat(e.X) {
		kind = onFloats
	}
	if op, found := kind.operators[operator]; found {
		return d.compute(formula.Step{Op: op, Rep: kind.rep}, a, b)
	}
	if cond, found := kind.comparisons[operator]; found {
		return condition{cond, a, b}
	}

	// Go and SSA agree on a shift only if the count is less than 64.
	isSmallCount := d.steps[b].Op == ssa.Const && d.steps[b].Aux < 64
	switch {
	case operator == token.LSS && d.isUnsigned(e.X):
		return condition{ssa.Below, a, b}
	case operator == token.SHL && isSmallCount:
		return d.compute(formula.Step{Op: ssa.Shl, Rep: ssa.Word}, a, b)
	case operator == token.SHR && isSmallCount && !d.isUnsigned(e.X):
		return d.compute(formula.Step{Op: ssa.Sar, Rep: ssa.Word}, a, b)
	}
	return d.refuse(e, "a formula cannot have this operator")
}

func (d *derivation) convert(e *ast.CallExpr, scope variables) symbol {
	x := d.number(e.Args[0], scope)
	switch d.TypeOf(e.Args[0]).String() + " to " + d.TypeOf(e).String() {
	case "float64 to float64", "int64 to uint64", "uint64 to int64":
		return x
	case "int64 to float64":
		return d.compute(formula.Step{Op: ssa.FloatOfWord, Rep: ssa.Float}, x)
	}
	return d.refuse(e, "a formula cannot have this conversion")
}

func (d *derivation) callee(call *ast.CallExpr) types.Object {
	if selector, isSelector := call.Fun.(*ast.SelectorExpr); isSelector {
		return d.Uses[selector.Sel]
	}
	return d.Uses[call.Fun.(*ast.Ident)]
}

// arguments evaluates those of a call, after its receiver if it has one.
func (d *derivation) arguments(call *ast.CallExpr, scope variables) []symbol {
	selector, isSelector := call.Fun.(*ast.SelectorExpr)
	if isSelector && d.Selections[selector] != nil {
		return d.evaluateEach(append([]ast.Expr{selector.X}, call.Args...), scope)
	}
	return d.evaluateEach(call.Args, scope)
}
