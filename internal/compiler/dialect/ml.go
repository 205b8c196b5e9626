package dialect

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// This file holds the small part of ML that .views and .prot have in common: its
// literals, its operators and seven predefined functions.

// A Predefined is a function that every program may name. Param and Result name base types.
type Predefined struct {
	Name, Param, Result string
	Code                ir.Expr
}

// Predefined lists the predefined functions.
func (b *Builder) Predefined() []Predefined {
	standard := func(name, param, result string) Predefined {
		return Predefined{name, param, result, b.Library("Stdlib", name)}
	}
	return []Predefined{
		standard("print_int", "int", "unit"),
		standard("print_string", "string", "unit"),
		standard("print_endline", "string", "unit"),
		standard("print_newline", "unit", "unit"),
		standard("string_of_int", "int", "string"),
		standard("string_of_bool", "bool", "string"),
		{"not", "bool", "bool", b.Runtime("negate")},
	}
}

// UnitLiteral is the kind of the token that a parser makes for ().
const UnitLiteral = ")"

// Literal returns the value of a token and the name of its type, or nil if it is no literal.
func Literal(word Token) (value ir.Expr, baseType string) {
	switch word.Kind {
	case Number:
		return ir.Int(word.Value), "int"
	case String:
		return ir.String(word.Text), "string"
	case "true":
		return ir.True, "bool"
	case "false":
		return ir.False, "bool"
	case UnitLiteral:
		return ir.UnitValue, "unit"
	}
	return nil, ""
}

// NegativeNumber consumes a minus sign and a number, if they are next, and makes one token of them.
func (p *Parser) NegativeNumber() (number Token, found bool) {
	if !p.At("-") || p.Following().Kind != Number {
		return Token{}, false
	}
	sign := p.Take()
	number = p.Take()
	number.Value = -number.Value
	number.Span = p.Since(sign.Span)
	return number, true
}

// OperatorLevels lists the binary operators for Infix. Those given join the level of ^.
func OperatorLevels(concatenations ...string) [][]string {
	return [][]string{
		{"||"}, {"&&"}, {"=", "<>", "<", ">", "<=", ">="}, append([]string{"^"}, concatenations...), {"+", "-"}, {"*", "/", "mod"},
	}
}

// OperandType names the type of an operator's operands and of its result. It is "" for a comparison.
func OperandType(operator string) string {
	_, isArithmetic := Arithmetic(operator)
	switch {
	case isArithmetic:
		return "int"
	case operator == "^":
		return "string"
	case operator == "&&" || operator == "||":
		return "bool"
	}
	return ""
}

// Operation applies a binary operator, from left to right. A comparison is of values
// of the kind compared, such as code.IntOperands.
func (b *Builder) Operation(operator string, compared int32, left, right ir.Expr) ir.Expr {
	switch operator {
	case "&&":
		return &ir.If{Condition: left, Then: right, Else: ir.False}
	case "||":
		return &ir.If{Condition: left, Then: ir.True, Else: right}
	}
	op, isArithmetic := Arithmetic(operator)
	return LeftToRight(func(atoms ...ir.Expr) ir.Expr {
		switch {
		case isArithmetic:
			return ir.Do(op, atoms...)
		case operator == "^":
			return ir.Call(b.Library("Stdlib", "^"), atoms...)
		}
		return ir.Test(compared, Condition(operator), atoms[0], atoms[1])
	}, left, right)
}

// Compared returns the kind of operands for a comparison at the type of that name.
func Compared(typeName string) int32 {
	switch typeName {
	case "int", "bool", "unit":
		return code.IntOperands
	case "string":
		return code.StringOperands
	}
	return code.AnyOperands
}

// WordsOf returns what 0 and 1 stand for at the type of that name.
func WordsOf(typeName string) Words {
	switch typeName {
	case "bool":
		return Words{"false", "true"}
	case "unit":
		return Words{"()"}
	}
	return Words{}
}
