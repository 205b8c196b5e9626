package main

// This file runs functions and their statements on symbols.

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"math"
	"strings"

	"github.com/omlvm/omlvm/internal/vm/native/formula"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A symbol stands for a value of Go. It is a number, a condition or a tuple.
type symbol any

// A number is the result of the step that has this place in the formula.
type number uint8

type condition struct {
	cond ssa.Cond
	a, b number
}

// A tuple has the fields of a struct, or the results of a function.
type tuple []symbol

type variables map[types.Object]symbol

// A derivation makes the formula of one function.
type derivation struct {
	*source
	function *ast.FuncDecl
	steps    []formula.Step
	// known finds the steps of the current path, so that none is repeated.
	known map[formula.Step]number
}

// A refusal is a panic that ends a derivation with an error.
type refusal struct{ error }

func (d *derivation) refuse(at ast.Node, message string) symbol {
	panic(refusal{d.errorAt(at, message)})
}

func (s *source) derive(function *ast.FuncDecl) (steps []formula.Step, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case refusal:
			err = cause.error
		default:
			panic(cause)
		}
	}()
	d := &derivation{source: s, function: function, known: map[formula.Step]number{}}
	var arguments []symbol
	for i := range function.Type.Params.NumFields() {
		arguments = append(arguments, d.compute(formula.Step{Op: ssa.Param, Rep: ssa.Float, Aux: int64(i)}))
	}
	d.finishWithCall(s.Defs[function.Name], arguments, function)
	return d.steps, nil
}

func withArgs(step formula.Step, args []number) formula.Step {
	step.Arity = uint8(len(args))
	for i, arg := range args {
		step.Args[i] = uint8(arg)
	}
	return step
}

func (d *derivation) add(step formula.Step, args ...number) number {
	if len(d.steps) > math.MaxUint8 {
		d.refuse(d.function, "the formula has too many steps")
	}
	d.steps = append(d.steps, withArgs(step, args))
	return number(len(d.steps) - 1)
}

// compute is add for a step that has a result, which the path may have already.
func (d *derivation) compute(step formula.Step, args ...number) number {
	key := withArgs(step, args)
	if _, found := d.known[key]; !found {
		d.known[key] = d.add(step, args...)
	}
	return d.known[key]
}

// bind returns the variables with which a function starts. A receiver is the first argument.
func (d *derivation) bind(callee types.Object, arguments []symbol) variables {
	signature := callee.Type().(*types.Signature)
	bound := variables{}
	if signature.Recv() != nil {
		bound[signature.Recv()] = arguments[0]
		arguments = arguments[1:]
	}
	for i, argument := range arguments {
		bound[signature.Params().At(i)] = argument
	}
	return bound
}

// call returns the result of a function that has no branches.
func (d *derivation) call(callee types.Object, arguments []symbol, at ast.Node) symbol {
	if result, isIntrinsic := d.intrinsic(callee, arguments); isIntrinsic {
		return result
	}
	function := d.functions[callee]
	if function == nil {
		d.refuse(at, "a formula cannot call this function")
	}
	scope := d.bind(callee, arguments)
	for _, statement := range function.Body.List {
		end, isEnd := statement.(*ast.ReturnStmt)
		if isEnd {
			return d.evaluateAll(end.Results, scope)
		}
		d.assign(statement, scope)
	}
	return d.refuse(function, "this function has no result")
}

// finishWithCall ends the current path with the result of a function, which may branch.
func (d *derivation) finishWithCall(callee types.Object, arguments []symbol, at ast.Node) {
	function := d.functions[callee]
	if function == nil || isIntrinsic(callee) {
		d.add(formula.Step{Op: ssa.Return}, d.call(callee, arguments, at).(number))
		return
	}
	d.finish(function.Body, d.bind(callee, arguments))
}

// finish ends the current path by running a block.
func (d *derivation) finish(block *ast.BlockStmt, scope variables) {
	for _, statement := range block.List {
		switch s := statement.(type) {
		case *ast.IfStmt:
			d.branch(s, scope)
		case *ast.ReturnStmt:
			d.finishWith(s.Results[0], scope)
			return
		default:
			d.assign(s, scope)
		}
	}
	d.refuse(block, "this block must end in a return")
}

func (d *derivation) finishWith(result ast.Expr, scope variables) {
	call, isCall := result.(*ast.CallExpr)
	switch {
	case !isCall || d.Types[call.Fun].IsType():
		d.add(formula.Step{Op: ssa.Return}, d.number(result, scope))
	case strings.HasPrefix(d.callee(call).Name(), "slow"):
		d.add(formula.Step{Op: ssa.Math})
	default:
		d.finishWithCall(d.callee(call), d.arguments(call, scope), call)
	}
}

// branch runs the body of an if as a path of its own. The current path goes on after it.
func (d *derivation) branch(s *ast.IfStmt, scope variables) {
	if s.Init != nil || s.Else != nil {
		d.refuse(s, "an if may have only a condition and a body")
	}
	c := d.evaluate(s.Cond, scope).(condition)
	branch := d.add(formula.Step{Op: ssa.Branch, Cond: c.cond}, c.a, c.b)
	knownBefore := maps.Clone(d.known)
	d.finish(s.Body, maps.Clone(scope))
	d.known = knownBefore
	d.steps[branch].Aux = int64(len(d.steps))
}

// assign runs a statement that does not end or fork the path.
func (d *derivation) assign(statement ast.Stmt, scope variables) {
	declaration, isDeclaration := statement.(*ast.DeclStmt)
	if isDeclaration && declaration.Decl.(*ast.GenDecl).Tok == token.CONST {
		return // the type checker has evaluated its uses
	}
	s, isAssignment := statement.(*ast.AssignStmt)
	if !isAssignment || s.Tok != token.DEFINE && s.Tok != token.ASSIGN {
		d.refuse(statement, "a formula cannot have this statement here")
	}
	values := tuple{d.evaluateAll(s.Rhs, scope)}
	if len(s.Lhs) > 1 {
		values = values[0].(tuple)
	}
	for i, target := range s.Lhs {
		name, isName := target.(*ast.Ident)
		if !isName {
			d.refuse(target, "a formula can assign only to a variable")
		}
		scope[d.ObjectOf(name)] = values[i]
	}
}
