package views

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// coerce translates e, which is described by what, as a value of a type.
func (t *translator) coerce(e *expr, wanted kind, what string) ir.Expr {
	v := t.expr(e)
	t.require(v.kind, wanted, e.span, what)
	return v.code
}

// stop makes the code of e a place where the debugger stops, unless its parts are.
func stop(e *expr, lowered ir.Expr) ir.Expr {
	switch e.form {
	case local, sequence, localDeclaration, opening:
		return lowered
	}
	return ir.Statement(e.span, lowered)
}

func (t *translator) statement(e *expr) value {
	v := t.expr(e)
	v.code = stop(e, v.code)
	return v
}

func (t *translator) expr(e *expr) (v value) {
	t.Spend(e.span, 2)
	switch e.form {
	case leaf:
		return t.leaf(e.token)
	case creation:
		v = t.creation(e)
	case local:
		return t.local(e)
	case function:
		return t.function(e.binding, t.title+".(fun)")
	case conditional:
		v = t.conditional(e)
	case sequence:
		steps := make([]ir.Expr, len(e.parts))
		for i, step := range e.parts {
			v = t.statement(step)
			steps[i] = v.code
		}
		return value{code: ir.Sequence(steps...), kind: v.kind}
	case operation:
		v = t.operation(e)
	case application:
		v = t.application(e)
	case selection:
		v = t.selection(e)
	case viewSelection:
		v = t.viewSelection(e)
	case redefinition:
		v = t.redefinition(e)
	case viewRedefinition:
		v = t.viewRedefinition(e)
	case emptyPrototype:
		v = t.emptyPrototype(e)
	case extension:
		v = t.extension(e)
	case restriction:
		v = t.restriction(e)
	case capture:
		v = t.capture(e)
	case replacement:
		v = t.replacement(e)
	case packing:
		v = t.pack(e)
	case opening:
		return t.open(e)
	case localDeclaration:
		return t.localDeclaration(e)
	case annotation:
		v.kind = t.kindOf(e.kind)
		v.code = t.coerce(e.parts[0], v.kind, "This expression")
	}
	v.code = ir.Locate(e.span, v.code)
	return v
}

func (t *translator) leaf(word token) value {
	if literal, baseType := dialect.Literal(word); literal != nil {
		return value{code: literal, kind: base(baseType)}
	}
	return t.values.Find(word, "value")
}

// declare brings a new variable into scope until the result is called.
func (t *translator) declare(name token, k kind) (*ir.Var, func()) {
	v := &ir.Var{Name: name.Text, Binder: name.Span}
	t.NoteVariable(name.Span, noteOf(k))
	return v, t.values.Bind(name.Text, value{code: v, kind: k})
}

// kindsOf returns the types of parameters.
func (t *translator) kindsOf(params []typed) []kind {
	kinds := make([]kind, len(params))
	for i, p := range params {
		kinds[i] = t.kindOf(p.kind)
	}
	return kinds
}

// withParams runs body with parameters, of the given types, in scope.
func (t *translator) withParams(params []typed, kinds []kind, body func(vars []*ir.Var)) {
	vars := make([]*ir.Var, len(params))
	for i, p := range params {
		var unbind func()
		vars[i], unbind = t.declare(p.name, kinds[i])
		defer unbind()
	}
	body(vars)
}

func (t *translator) functionKind(params []typed, result kind) kind {
	for _, p := range slices.Backward(params) {
		result = small(newArrow(t.kindOf(p.kind), result), p.name.Span)
	}
	return result
}

// body translates the body of a binding, whose parameters are in scope.
func (t *translator) body(b *binding) value {
	v := t.statement(b.body)
	if b.result != nil {
		result := t.kindOf(b.result)
		t.require(v.kind, result, b.body.span, "This expression")
		v.kind = result
	}
	return value{code: v.code, kind: v.kind}
}

func (t *translator) function(b *binding, name string) (v value) {
	t.withParams(b.params, t.kindsOf(b.params), func(vars []*ir.Var) {
		body := t.body(b)
		lambda := &ir.Lambda{Name: name, Span: b.span, Params: vars, Body: body.code}
		t.NoteResult(lambda, noteOf(body.kind))
		v = value{lambda, t.functionKind(b.params, body.kind), len(vars)}
	})
	return v
}

// bound translates the right side of a binding. A recursive one is known as self.
func (t *translator) bound(b *binding, self ir.Expr) value {
	switch {
	case b.name.Text == "":
		return value{code: stop(b.body, t.coerce(b.body, unitType, "This expression"))}
	case len(b.params) == 0:
		return t.body(b)
	case b.recursive:
		defer t.values.Bind(b.name.Text, value{self, t.functionKind(b.params, t.kindOf(b.result)), len(b.params)})()
	}
	return t.function(b, t.prefix+b.name.Text)
}

func (t *translator) local(e *expr) value {
	name := e.binding.name
	self := &ir.Var{Name: name.Text, Binder: name.Span}
	bound := t.bound(e.binding, self)
	t.NoteVariable(name.Span, noteOf(bound.kind))
	defer t.values.Bind(name.Text, value{self, bound.kind, bound.waits})()
	body := t.statement(e.parts[0])
	if e.binding.recursive {
		return value{code: &ir.LetRec{Vars: []*ir.Var{self}, Functions: []*ir.Lambda{bound.code.(*ir.Lambda)}, Body: body.code}, kind: body.kind}
	}
	return value{code: &ir.Let{Var: self, Value: bound.code, Body: body.code}, kind: body.kind}
}

func (t *translator) conditional(e *expr) value {
	condition := t.coerce(e.parts[0], boolType, "This condition")
	then, otherwise := t.statement(e.parts[1]), t.statement(e.parts[2])
	larger := t.largerOf(then.kind, otherwise.kind)
	t.require(otherwise.kind, larger, e.parts[2].span, "This branch")
	return value{code: &ir.If{Condition: condition, Then: then.code, Else: otherwise.code}, kind: larger}
}

// largerOf returns the one of two types that is above the other, if need be as an object's
// type in place of a prototype's. If there is none, it returns the first.
func (t typer) largerOf(first, second kind) kind {
	for _, candidate := range []kind{second, first, asObject(second), asObject(first)} {
		coversFirst, _ := t.subtype(first, candidate)
		coversSecond, _ := t.subtype(second, candidate)
		if coversFirst && coversSecond {
			return candidate
		}
	}
	return first
}

func (t *translator) operation(e *expr) value {
	operator, what := e.token.Kind, "This operand of "+e.token.Kind
	left := t.expr(e.parts[0])
	operands := base(dialect.OperandType(operator))
	result := operands
	if isComparison := operands == ""; isComparison {
		operands, _ = left.kind.(base)
		result = boolType
	}
	if operands == "" || operands == unitType {
		panic(source.Errorf(e.parts[0].span, "%s has type %s, but only int, bool and string can be compared.", what, t.show(left.kind)))
	}
	t.require(left.kind, operands, e.parts[0].span, what)
	right := t.coerce(e.parts[1], operands, what)
	return value{code: t.Operation(operator, dialect.Compared(string(operands)), left.code, right), kind: result}
}

// application passes arguments together as long as no one can tell that a later one
// was evaluated before an earlier one was passed.
func (t *translator) application(e *expr) value {
	f := t.expr(e.parts[0])
	operands := []ir.Expr{f.code}
	for _, arg := range e.parts[1:] {
		a, ok := f.kind.(*arrow)
		if !ok {
			panic(source.Errorf(arg.span, "This argument is given to something of type %s, which is not a function.", t.show(f.kind)))
		}
		lowered := t.coerce(arg, a.param, "This argument")
		if len(operands) > max(f.waits, 1) && arg.form != leaf {
			operands, f.waits = []ir.Expr{call(operands)}, 0
		}
		operands, f.kind = append(operands, lowered), a.result
	}
	return value{code: call(operands), kind: f.kind}
}

func call(operands []ir.Expr) ir.Expr {
	send, isSend := ir.Bare(operands[0]).(*ir.Labelled)
	if isSend && send.Op == code.Send && !slices.ContainsFunc(operands[1:], func(arg ir.Expr) bool { return !ir.IsAtom(arg) }) {
		send.Args = append(send.Args, operands[1:]...)
		return operands[0]
	}
	return dialect.LeftToRight(func(atoms ...ir.Expr) ir.Expr { return ir.Call(atoms[0], atoms[1:]...) }, operands...)
}
