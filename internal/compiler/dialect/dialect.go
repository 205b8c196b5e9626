// Package dialect holds what the front ends of the languages other than ML share: a
// scanner, the base of a recursive-descent parser, and helpers for making the
// intermediate form.
//
// Like the rest of the compiler, it reports an error by panicking with a
// *source.Diagnostic, and it has the limits on nesting that ML has.
package dialect

import (
	"fmt"
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Builder adds definitions to a unit.
type Builder struct {
	Unit *ir.Unit
	// Library gives a value of a unit of the library.
	Library func(unit, name string) ir.Expr
	// Notes gathers for a debugger how to show the values of some places.
	Notes map[Place]Note
	// Inferred is set by a front end that infers types.
	Inferred *Inferred
	symbols  int
}

// Symbol returns a new symbol.
func (b *Builder) Symbol(name string) string {
	b.symbols++
	return ir.Symbol(b.Unit.Name, fmt.Sprintf("%s/%d", name, b.symbols))
}

// Add adds a definition, or a step if symbol is empty.
func (b *Builder) Add(symbol string, span source.Span, body ir.Expr) {
	b.Unit.Definitions = append(b.Unit.Definitions, ir.Definition{Symbol: symbol, Span: span, Body: body})
}

// Define adds a definition and returns what refers to it.
func (b *Builder) Define(name string, span source.Span, value ir.Expr) ir.Expr {
	symbol := b.Symbol(name)
	b.Add(symbol, span, value)
	if lambda, ok := value.(*ir.Lambda); ok {
		return ir.Known{Symbol: symbol, Arity: len(lambda.Params)}
	}
	return ir.Global{Symbol: symbol}
}

// Runtime returns a function of the library's unit for these languages.
func (b *Builder) Runtime(name string) ir.Expr { return b.Library("Omlvm_dialect", name) }

// LeftToRight evaluates values in order, and gives use what holds them.
func LeftToRight(use func(atoms ...ir.Expr) ir.Expr, values ...ir.Expr) ir.Expr {
	var result ir.Expr
	hole, atoms := &result, make([]ir.Expr, len(values))
	for i, value := range values {
		if atoms[i] = value; !ir.IsAtom(value) {
			let := &ir.Let{Var: &ir.Var{}, Value: value}
			*hole, hole, atoms[i] = let, &let.Body, let.Var
		}
	}
	*hole = use(atoms...)
	return result
}

// Send calls a public method of the first argument.
func Send(label string, args ...ir.Expr) ir.Expr {
	return &ir.Labelled{Op: code.Send, Label: label, Args: args}
}

// Require is body if condition holds, and otherwise a run-time error at span.
func Require(condition ir.Expr, span source.Span, complaint string, body ir.Expr) ir.Expr {
	message := ir.String(fmt.Sprintf("%s, line %d: %s", span.FileName(), span.From().Line, complaint))
	failure := ir.Locate(span, ir.Raise(ir.Allocate(0, ir.Predefined(code.Failure), message)))
	return &ir.If{Condition: condition, Then: body, Else: failure}
}

// Arithmetic returns the instruction of an operator on integers, if it is one.
func Arithmetic(operator string) (code.Op, bool) {
	switch operator {
	case "+":
		return code.Add, true
	case "-":
		return code.Sub, true
	case "*":
		return code.Mul, true
	case "/":
		return code.Div, true
	}
	return code.Mod, operator == "%" || operator == "mod"
}

// Condition returns the condition that a comparison operator tests.
func Condition(operator string) int32 {
	switch operator {
	case "=", "==":
		return code.Equal
	case "<>", "!=":
		return code.NotEqual
	case "<":
		return code.Less
	case "<=":
		return code.LessEqual
	case ">":
		return code.Greater
	default:
		return code.GreaterEqual
	}
}

// Names maps names to what they stand for, with nested scopes.
type Names[T any] map[string]T

// Bind gives a name a meaning until the result is called.
func (n Names[T]) Bind(name string, meaning T) (unbind func()) {
	outer, shadows := n[name]
	n[name] = meaning
	return func() {
		if delete(n, name); shadows {
			n[name] = outer
		}
	}
}

// Find returns the meaning of a name, which is a "variable" or some other kind of thing.
func (n Names[T]) Find(name Token, kind string) T {
	meaning, ok := n[name.Text]
	if !ok {
		panic(source.Errorf(name.Span, "Unbound %s %s.", kind, name.Text).Suggest(name.Text, slices.Sorted(maps.Keys(n))))
	}
	return meaning
}

// Indices returns the numbers below count: the members that come first in a class,
// and that its parent shows.
func Indices(count int) []int32 {
	indices := make([]int32, count)
	for i := range indices {
		indices[i] = int32(i)
	}
	return indices
}

// NodeSteps is the cost of checking or translating one node, in steps of a source.Budget.
const NodeSteps = 20

// Spend counts the work on some nodes, for the code at a place.
func (b *Builder) Spend(at source.Span, nodes int) { b.Unit.File.Budget.SpendAt(at, nodes*NodeSteps) }
