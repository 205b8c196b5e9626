package ir

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// The constants of the types unit and bool.
const (
	UnitValue Int = 0
	False     Int = 0
	True      Int = 1
)

// Do makes an instruction without operands A and B.
func Do(op code.Op, args ...Expr) *Op { return &Op{Op: op, Args: args} }

// Call makes an application.
func Call(function Expr, args ...Expr) *Apply { return &Apply{Function: function, Args: args} }

// Sequence runs steps in order.
func Sequence(steps ...Expr) Expr {
	if len(steps) == 1 {
		return steps[0]
	}
	return &Seq{steps}
}

// Component reads a field of a module, a class or a bigarray, which nothing ever writes.
func Component(block Expr, index int) *Op {
	return &Op{Op: code.Component, A: int32(index), Args: []Expr{block}}
}

// Field reads a field that the source declares immutable.
func Field(block Expr, index int) *Op {
	return &Op{Op: code.Field, A: int32(index), Args: []Expr{block}}
}

// Test compares two values of a kind, such as code.IntOperands.
func Test(kind, condition int32, a, b Expr) *Op {
	return &Op{Op: code.Test, A: kind, B: condition, Args: []Expr{a, b}}
}

// Allocate makes a fresh block of at least one field.
func Allocate(tag code.Tag, fields ...Expr) *Op {
	return &Op{Op: code.Block, A: int32(len(fields)), B: int32(tag), Args: fields}
}

// Immutable makes a block that is never changed: a constant, if its fields are.
func Immutable(tag code.Tag, fields ...Expr) Expr {
	for _, field := range fields {
		if !IsConstant(field) {
			return Allocate(tag, fields...)
		}
	}
	return &Block{tag, fields}
}

// Predefined is the constructor of a predefined exception.
func Predefined(exception code.Exception) *Op { return &Op{Op: code.Predefined, A: int32(exception)} }

// Raise raises an exception with a new backtrace.
func Raise(exception Expr) *Op { return Do(code.Raise, exception) }

// Locate attributes body to span.
func Locate(span source.Span, body Expr) Expr { return &At{Span: span, Body: body} }

// Statement makes body a place where the debugger stops.
func Statement(span source.Span, body Expr) Expr { return &At{Span: span, Stop: true, Body: body} }

// Share gives use an expression for value that it may repeat.
func Share(value Expr, use func(Expr) Expr) Expr {
	if IsAtom(value) {
		return use(value)
	}
	v := &Var{}
	return &Let{v, value, use(v)}
}

// IsConstant reports whether e is a literal.
func IsConstant(e Expr) bool {
	switch e.(type) {
	case Int, Float, String, Wide, *Block, *Floats:
		return true
	}
	return false
}

// IsAtom reports whether e can be repeated or moved at no cost and with no change
// of meaning, physical equality included.
func IsAtom(e Expr) bool {
	switch e := e.(type) {
	case Int, Global, Known:
		return true
	case *Var:
		return !e.Assigned
	}
	return false
}

// Bare returns e without the positions around it.
func Bare(e Expr) Expr {
	for {
		at, ok := e.(*At)
		if !ok {
			return e
		}
		e = at.Body
	}
}
