package views

import (
	"cmp"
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
	if e.form == local || e.form == sequence {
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
	case selection, override:
		v = t.access(e)
	case annotation:
		v.kind = t.kindOf(e.kind)
		v.code = t.coerce(e.parts[0], v.kind, "This expression")
	}
	v.code = ir.Locate(e.span, v.code)
	return v
}

func (t *translator) leaf(word token) value {
	switch word.Kind {
	case dialect.Number:
		return value{code: ir.Int(word.Value), kind: intType}
	case dialect.String:
		return value{code: ir.String(word.Text), kind: stringType}
	case "true":
		return value{code: ir.True, kind: boolType}
	case "false":
		return value{code: ir.False, kind: boolType}
	case ")":
		return value{code: ir.UnitValue, kind: unitType}
	}
	return t.values.Find(word, "value")
}

// declare brings a new variable into scope until the result is called.
func (t *translator) declare(name token, k kind) (*ir.Var, func()) {
	v := &ir.Var{Name: name.Text, Binder: name.Span}
	return v, t.values.Bind(name.Text, value{code: v, kind: k})
}

// withParams runs body with parameters in scope.
func (t *translator) withParams(params []typed, body func(vars []*ir.Var)) {
	vars := make([]*ir.Var, len(params))
	for i, p := range params {
		var unbind func()
		vars[i], unbind = t.declare(p.name, t.kindOf(p.kind))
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
	t.withParams(b.params, func(vars []*ir.Var) {
		body := t.body(b)
		v = value{&ir.Lambda{Name: name, Span: b.span, Params: vars, Body: body.code}, t.functionKind(b.params, body.kind), len(vars)}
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
	larger := otherwise.kind
	if holds, _ := subtype(then.kind, larger); !holds {
		larger = then.kind
		t.require(otherwise.kind, larger, e.parts[2].span, "This branch")
	}
	return value{code: &ir.If{Condition: condition, Then: then.code, Else: otherwise.code}, kind: larger}
}

func (t *translator) operation(e *expr) value {
	operator, what := e.token.Kind, "This operand of "+e.token.Kind
	left := t.expr(e.parts[0])
	op, isArithmetic := dialect.Arithmetic(operator)
	operands, result := left.kind, boolType
	switch {
	case isArithmetic:
		operands, result = intType, intType
	case operator == "^":
		operands, result = stringType, stringType
	case operator == "&&" || operator == "||":
		operands = boolType
	case operands != intType && operands != boolType && operands != stringType:
		panic(source.Errorf(e.parts[0].span, "%s has type %s, but only int, bool and string can be compared.", what, show(operands)))
	}
	t.require(left.kind, operands, e.parts[0].span, what)
	right := t.coerce(e.parts[1], operands, what)
	switch operator {
	case "&&":
		return value{code: &ir.If{Condition: left.code, Then: right, Else: ir.False}, kind: result}
	case "||":
		return value{code: &ir.If{Condition: left.code, Then: ir.True, Else: right}, kind: result}
	}
	return value{kind: result, code: dialect.LeftToRight(func(atoms ...ir.Expr) ir.Expr {
		switch {
		case isArithmetic:
			return ir.Do(op, atoms...)
		case operator == "^":
			return ir.Call(t.Library("Stdlib", "^"), atoms...)
		case operands == stringType:
			return ir.Test(code.StringOperands, dialect.Condition(operator), atoms[0], atoms[1])
		}
		return ir.Test(code.IntOperands, dialect.Condition(operator), atoms[0], atoms[1])
	}, left.code, right)}
}

// application passes arguments together as long as no one can tell that a later one
// was evaluated before an earlier one was passed.
func (t *translator) application(e *expr) value {
	f := t.expr(e.parts[0])
	operands := []ir.Expr{f.code}
	for _, arg := range e.parts[1:] {
		a, ok := f.kind.(*arrow)
		if !ok {
			panic(source.Errorf(arg.span, "This argument is given to something of type %s, which is not a function.", show(f.kind)))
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

// access selects or overrides a method, directly or through a view.
func (t *translator) access(e *expr) value {
	o, name := t.expr(e.parts[0]), e.token.Text
	var available methods
	if e.view.Text != "" {
		available = t.through(o.kind, e.view)
	} else if k, ok := o.kind.(*object); ok {
		available = k.methods
	} else if _, ok := o.kind.(*variable); ok {
		panic(source.Errorf(e.token.Span, "The method %s of an object of type %s can be reached only through a view.", name, show(o.kind)))
	}
	i := available.index(name)
	if i < 0 && e.view.Text != "" {
		panic(source.Errorf(e.token.Span, "The view %s has no method %s.", e.view.Text, name))
	} else if i < 0 {
		panic(source.Errorf(e.token.Span, "The type %s has no method %s.", show(o.kind), name))
	}
	m := available.list[i]
	if e.form == override {
		closure := t.replacement(e, &variable{views: viewsOf(o.kind)}, available.self, m)
		return value{code: &ir.Labelled{Op: code.UpdateMethod, Label: m.label, Args: []ir.Expr{o.code, closure}}, kind: o.kind}
	}
	if e.view.Text != "" {
		name = m.label
	}
	return value{code: dialect.Send(name, o.code), kind: small(substitute(m.kind, available.self, o.kind), e.span)}
}

// through returns the interface that an object of type k has through a view.
func (t *translator) through(k kind, name token) methods {
	v := t.views.Find(name, "view")
	switch {
	case !slices.Contains(viewsOf(k), v):
		panic(source.Errorf(name.Span, "The type %s does not have the view %s.", show(k), name.Text))
	case v.methods == nil:
		panic(source.Errorf(name.Span, "The view %s is abstract here, so no method can be reached through it.", name.Text))
	}
	return *v.methods
}

// replacement translates the new body of m, whose type calls its object old.
func (t *translator) replacement(e *expr, self, old *variable, m method) ir.Expr {
	if e.kind != nil {
		self.name = e.kind.token.Text
		defer t.variables.Bind(self.name, self)()
	}
	receiver, unbind := t.declare(e.binding.name, self)
	defer unbind()
	body := t.coerce(e.binding.body, substitute(m.kind, old, self), "The new method "+m.name)
	name := cmp.Or(t.title, "(object)") + ".(" + m.name + ")"
	return &ir.Lambda{Name: name, Span: e.binding.body.span, Params: []*ir.Var{receiver}, Body: stop(e.binding.body, body)}
}
