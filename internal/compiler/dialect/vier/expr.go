package vier

import (
	"fmt"
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const null = ir.Int(0)

// coerce translates e by way of translate, where what is described must be of a type.
func (t *translator) coerce(e *expr, wanted *class, translate func(*expr) (ir.Expr, *class), what string) ir.Expr {
	lowered, found := translate(e)
	if !t.isSubtype(found, wanted) {
		panic(source.Errorf(e.span, "%s must have type %s, but this has type %s.", what, wanted.name, found.name))
	}
	return lowered
}

func (t *translator) integer(e *expr, what string) ir.Expr {
	return t.coerce(e, t.intType, t.expr, what)
}

// statement is expr, at a place where the debugger stops.
func (t *translator) statement(e *expr) (ir.Expr, *class) {
	lowered, kind := t.expr(e)
	if e.form == block {
		return lowered, kind
	}
	return ir.Statement(e.span, lowered), kind
}

func (t *translator) expr(e *expr) (lowered ir.Expr, kind *class) {
	t.Spend(e.span, 1)
	switch e.form {
	case leaf:
		return t.leaf(e.token)
	case creation:
		kind = t.classes.Find(e.token, "class")
		lowered = ir.Call(kind.constructor, ir.UnitValue)
	case selection, assignment:
		lowered, kind = t.fieldAccess(e)
	case call:
		lowered, kind = t.call(e)
	case conditional:
		lowered, kind = t.conditional(e)
	case unary:
		lowered, kind = t.unary(e.token.Kind, t.integer(e.parts[0], "The operand of "+e.token.Text)), t.intType
	case binary:
		lowered, kind = t.binary(e), t.intType
	case block:
		steps := make([]ir.Expr, len(e.parts))
		for i, part := range e.parts {
			steps[i], kind = t.statement(part)
		}
		lowered = ir.Sequence(steps...)
	}
	return ir.Locate(e.span, lowered), kind
}

func (t *translator) leaf(word token) (ir.Expr, *class) {
	switch word.Kind {
	case dialect.Number, "false":
		return ir.Int(word.Value), t.intType
	case "true":
		return ir.True, t.intType
	case "null":
		return null, t.nullType
	case "readInt":
		return ir.Call(t.Runtime("read_number"), ir.UnitValue), t.intType
	case "readChar":
		return ir.Call(t.Runtime("read_byte"), ir.UnitValue), t.intType
	}
	p := t.params.Find(word, "name")
	return p.value, p.kind
}

func findMember[T any](members dialect.Names[T], c *class, what string, name token) T {
	found, ok := members[name.Text]
	if !ok {
		panic(source.Errorf(name.Span, "The type %s has no %s %s.", c.name, what, name.Text).Suggest(name.Text, slices.Sorted(maps.Keys(members))))
	}
	return found
}

// onObject evaluates operands, of which the first must not be null, and then use.
func onObject(e *expr, verb string, use func(...ir.Expr) ir.Expr, operands ...ir.Expr) ir.Expr {
	return dialect.LeftToRight(func(atoms ...ir.Expr) ir.Expr {
		return dialect.Require(atoms[0], e.token.Span, fmt.Sprintf("cannot %s %s of null", verb, e.token.Text), use(atoms...))
	}, operands...)
}

func (t *translator) fieldAccess(e *expr) (ir.Expr, *class) {
	object, c := t.expr(e.parts[0])
	f := findMember(c.fields, c, "field", e.token)
	if e.form == selection {
		return onObject(e, "read the field", func(atoms ...ir.Expr) ir.Expr { return f.get(atoms[0]) }, object), f.kind
	}
	value := t.coerce(e.parts[1], f.kind, t.expr, "The field "+e.token.Text)
	assign := func(atoms ...ir.Expr) ir.Expr { return ir.Sequence(f.set(atoms[0], atoms[1]), atoms[0]) }
	return onObject(e, "assign the field", assign, object, value), c
}

func (t *translator) call(e *expr) (ir.Expr, *class) {
	object, c := t.expr(e.parts[0])
	m, name := findMember(c.methods, c, "method", e.token), e.token.Text
	if given := len(e.parts) - 1; given != len(m.params) {
		panic(source.Errorf(e.token.Span, "The method %s of %s takes %d arguments, but is given %d.", name, c.name, len(m.params), given))
	}
	operands := []ir.Expr{object}
	for i, kind := range m.params {
		operands = append(operands, t.coerce(e.parts[i+1], kind, t.expr, fmt.Sprintf("Argument %d of %s", i+1, name)))
	}
	return onObject(e, "call the method", func(atoms ...ir.Expr) ir.Expr { return dialect.Send(name, atoms...) }, operands...), m.result
}

func (t *translator) conditional(e *expr) (ir.Expr, *class) {
	condition := t.integer(e.parts[0], "A condition")
	then, thenType := t.statement(e.parts[1])
	otherwise, otherwiseType := t.statement(e.parts[2])
	bound := t.upperBound(thenType, otherwiseType)
	if bound == nil {
		panic(source.Errorf(e.span, "The branches have types %s and %s, which have no upper bound.", thenType.name, otherwiseType.name))
	}
	return &ir.If{Condition: condition, Then: then, Else: otherwise}, bound
}

func (t *translator) unary(operator string, operand ir.Expr) ir.Expr {
	switch operator {
	case "-":
		return ir.Do(code.Negate, operand)
	case "!":
		return ir.Test(code.IntOperands, code.Equal, operand, ir.False)
	case "printInt":
		return ir.Call(t.Runtime("echo_int"), operand)
	default:
		return ir.Call(t.Runtime("echo_byte"), operand)
	}
}

func (t *translator) binary(e *expr) ir.Expr {
	operator := e.token.Kind
	left, right := t.operands(e)
	truth := ir.Test(code.IntOperands, code.NotEqual, right, ir.False)
	switch operator {
	case "&&":
		return &ir.If{Condition: left, Then: truth, Else: ir.False}
	case "||":
		return &ir.If{Condition: left, Then: ir.True, Else: truth}
	}
	return dialect.LeftToRight(func(atoms ...ir.Expr) ir.Expr {
		if op, ok := dialect.Arithmetic(operator); ok {
			return ir.Do(op, atoms...)
		}
		return ir.Test(code.IntOperands, dialect.Condition(operator), atoms[0], atoms[1])
	}, left, right)
}

func (t *translator) operands(e *expr) (left, right ir.Expr) {
	if operator := e.token.Kind; operator != "==" && operator != "!=" {
		return t.integer(e.parts[0], "An operand of "+operator), t.integer(e.parts[1], "An operand of "+operator)
	}
	left, leftType := t.expr(e.parts[0])
	right, rightType := t.expr(e.parts[1])
	if !t.isSubtype(leftType, rightType) && !t.isSubtype(rightType, leftType) {
		panic(source.Errorf(e.span, "The types %s and %s cannot be compared, as neither is a subtype of the other.", leftType.name, rightType.name))
	}
	return left, right
}
