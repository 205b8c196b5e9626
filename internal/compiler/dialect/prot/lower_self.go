package prot

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// This file lowers methods, and what they do with self: internal sends and updates.
//
// The dictionary of a method (section 2.2.1) is the binding that it runs for, in which the
// target of a send to self is a constant. An update must reach those sends too, and hidden
// methods have no label for the instruction UpdateMethod to name. So a method that the
// program may update comes with an override: an instance variable, shared and hidden
// along with the method, that holds 0 or the closure that has replaced it. An update
// sets it in a copy of the object, and every send of that name looks there first.

// A frame is a method of a prototype or a class, while its body is lowered.
type frame struct {
	class *class
	// A closure runs for the binding of its method only if it captures something.
	// So one that needs the binding captures the anchor, which is nil until then.
	anchor *ir.Var
	// The methods of a prototype inside this one have other bindings. They reach this one's
	// through accessors, which are closures that this method makes when it starts.
	accessors map[access]*ir.Var
	prelude   []*ir.Let // binds those
}

// An access is an internal send or an update.
type access struct {
	label    string
	isUpdate bool
}

// asFunction takes the receiver of a method and the parameters of its body together.
func (m *method) asFunction() *function {
	if f, isFunction := m.body.(*function); isFunction {
		return &function{m.node, slices.Concat([]*binder{m.self}, f.params), f.body, f.result}
	}
	return &function{m.node, []*binder{m.self}, m.body, m.result}
}

func (l *lowerer) method(c *class, m *method) *ir.Lambda {
	defer l.keepPlace()()
	f := &frame{class: c, accessors: map[access]*ir.Var{}}
	l.frames[m] = f
	l.place = place{title: l.title, function: c.methodName(m.label.Text), frame: f}
	lambda := l.code(l.function, m.asFunction())
	for _, let := range f.prelude {
		let.Body = lambda.Body
		lambda.Body = let
	}
	if f.anchor != nil {
		lambda.Body = &ir.Let{Var: f.anchor, Value: ir.UnitValue, Body: lambda.Body}
	}
	return lambda
}

// anchored makes the closures around body run for the binding of the frame.
func (f *frame) anchored(body ir.Expr) ir.Expr {
	if f.anchor == nil {
		f.anchor = &ir.Var{}
	}
	return ir.Sequence(f.anchor, body)
}

// perform carries out an access to a copy of the receiver of owner, which is the first operand.
func (l *lowerer) perform(owner *method, a access, operands []ir.Expr) ir.Expr {
	f := l.frames[owner]
	switch {
	case f != l.frame:
		return ir.Call(f.accessor(a), operands...)
	case l.inClosure:
		return f.anchored(f.class.perform(a, operands))
	}
	return f.class.perform(a, operands)
}

func (f *frame) accessor(a access) *ir.Var {
	if known := f.accessors[a]; known != nil {
		return known
	}
	params := []*ir.Var{{}}
	operands := []ir.Expr{params[0]}
	if a.isUpdate {
		closure := &ir.Var{}
		params = append(params, closure)
		operands = append(operands, closure)
	}
	let := &ir.Let{Var: &ir.Var{}, Value: glue(f.class.methodName(a.label), f.anchored(f.class.perform(a, operands)), params...)}
	f.prelude = append(f.prelude, let)
	f.accessors[a] = let.Var
	return let.Var
}

// perform is the code of an access, in a function of the class. The operands are atoms.
func (c *class) perform(a access, operands []ir.Expr) ir.Expr {
	override, isUpdated := c.overrides[a.label]
	switch {
	case a.isUpdate:
		copied := &ir.Var{}
		set := &ir.Op{Op: code.InitVariable, A: override, Args: []ir.Expr{copied, operands[1]}}
		return &ir.Let{Var: copied, Value: ir.Do(code.CopySelf, operands[0]), Body: ir.Sequence(set, copied)}
	case isUpdated:
		return c.unlessOverridden(a.label, operands, selfSend(c.methods[a.label], operands...))
	}
	return selfSend(c.methods[a.label], operands...)
}

func selfSend(method int32, operands ...ir.Expr) ir.Expr {
	return &ir.Op{Op: code.SelfSend, A: method, Args: operands}
}

// unlessOverridden is send, unless the first operand has an override to apply to the operands.
func (c *class) unlessOverridden(label string, operands []ir.Expr, send ir.Expr) ir.Expr {
	override := &ir.Op{Op: code.Variable, A: c.overrides[label], Args: []ir.Expr{operands[0]}}
	return ir.Share(override, func(closure ir.Expr) ir.Expr {
		return &ir.If{Condition: closure, Then: ir.Call(closure, slices.Clone(operands)...), Else: send}
	})
}

func (l *lowerer) update(e *update) ir.Expr {
	label := e.method.label.Text
	target := l.expr(e.target)
	closure := l.lambda(l.innerName(label), e.method.asFunction())
	return dialect.LeftToRight(func(atoms ...ir.Expr) ir.Expr {
		return l.perform(e.owner, access{label: label, isUpdate: true}, atoms)
	}, target, closure)
}
