package lower

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// objectExpr lowers immediate objects and the uses of instance variables, or returns nil.
func (l *lowerer) objectExpr(e *typed.Expr) ir.Expr {
	switch d := e.Desc.(type) {
	case *typed.Object:
		sig := &types.ClassSig{Self: d.Body.SelfType}
		return l.anonymousInstance(&typed.ClassExpr{Desc: d.Body, Span: e.Span, Type: sig, Env: e.Env}, sig)
	case *typed.GetVariable:
		if parameter := l.importVariable(d); parameter != nil {
			return parameter
		}
		return l.onSelf(e, d.Self, d.Name, nil, func(plan *classPlan, args []ir.Expr) ir.Expr {
			return &ir.Op{Op: code.Variable, A: plan.variables[d.Name], Args: args}
		})
	case *typed.SetVariable:
		immediate := flag(isImmediate(d.Value))
		key := fmt.Sprint(d.Name, "<-", immediate)
		return l.onSelf(e, d.Self, key, []ir.Expr{l.expr(d.Value)}, func(plan *classPlan, args []ir.Expr) ir.Expr {
			return &ir.Op{Op: code.SetVariable, A: plan.variables[d.Name], B: immediate, Args: args}
		})
	case *typed.Override:
		return l.override(e, d)
	}
	return nil
}

// simpleObject makes an object without parents or initializers in one instruction.
func (l *lowerer) simpleObject(plan *classPlan, body *typed.ClassBody) ir.Expr {
	var c chain
	values := make([]ir.Expr, len(plan.class.Variables))
	for _, member := range body.Members {
		switch m := member.(type) {
		case *typed.VariableDef:
			values[plan.variables[m.Name]] = c.atom(l.initialValue(m))
		case *typed.Local:
			l.bindings(&c, false, []*typed.Binding{m.Binding})
		}
	}
	defer l.enterClass(plan)()
	l.defineMethods(plan, body)
	return c.end(plan.bridges.end(&ir.Object{Class: plan.class, Values: values}))
}

// override lowers {< fields >}.
func (l *lowerer) override(e *typed.Expr, d *typed.Override) ir.Expr {
	values := each(d.Fields, func(f typed.NamedExpr) ir.Expr { return l.expr(f.Value) })
	unshared := fmt.Sprintf("{<%p>}", d)
	return l.onSelf(e, d.Self, unshared, values, func(plan *classPlan, args []ir.Expr) ir.Expr {
		var c chain
		copied := c.atom(ir.Do(code.CopySelf, args[0]))
		for i, f := range d.Fields {
			c.do(&ir.Op{Op: code.InitVariable, A: plan.variables[f.Name], Args: []ir.Expr{copied, args[i+1]}})
		}
		return c.end(copied)
	})
}

// selfSend lowers self#m args. From an inner class, a public method needs no bridge.
func (l *lowerer) selfSend(e *typed.Expr, d *typed.SelfSend, args []ir.Expr) ir.Expr {
	owner, _ := l.ownerOf(d.Self)
	if owner != l.plan && owner.method(d.Method).Public {
		return &ir.Labelled{Op: code.Send, Label: d.Method, Args: append([]ir.Expr{l.variable(d.Self)}, args...)}
	}
	key := fmt.Sprint("#", d.Method, " ", len(args))
	return l.onSelf(e, d.Self, key, args, func(plan *classPlan, args []ir.Expr) ir.Expr {
		return &ir.Op{Op: code.SelfSend, A: plan.methods[d.Method], Args: args}
	})
}

// superSend lowers super#m args. A debugger's expression cannot add to a class that
// is already linked, so it can make only the super sends that the class makes.
func (l *lowerer) superSend(e *typed.Expr, d *typed.SuperSend, args []ir.Expr) ir.Expr {
	key := fmt.Sprint(d.Parent, "#", d.Method, " ", len(args))
	return l.onSelf(e, d.Self, key, args, func(plan *classPlan, args []ir.Expr) ir.Expr {
		_, compiled := plan.supers[code.Super{Parent: int32(d.Parent), Method: plan.methods[d.Method]}]
		if l.query != nil && !compiled {
			panic(source.Errorf(e.Span,
				"The class never calls its parent's %s, so that method cannot be called here.", d.Method))
		}
		return &ir.Op{Op: code.SuperSend, A: plan.super(d.Parent, d.Method), Args: args}
	})
}

// ownerOf returns the enclosing class whose receiver is self. If the current code is
// in a class nested in that one, inner is the outermost such class.
func (l *lowerer) ownerOf(self *types.Ident) (owner, inner *classPlan) {
	owner = l.plan
	for owner.self != self {
		inner = owner
		owner = owner.outer
	}
	return owner, inner
}

// A memberOperation makes the code of an operation on a member of plan. Its args
// start with the receiver.
type memberOperation func(plan *classPlan, args []ir.Expr) ir.Expr

// onSelf lowers an operation on a member of self.
//
// Slots and private labels are constants of a binding, so only the code of self's own
// class can use them. In
//
//	object val mutable n = 0 method counter = object method bump = n <- n + 1 end end
//
// bump cannot. So counter makes closures that read and assign n, called bridges, just
// before it makes the inner object, and bump calls those. Operations with equal keys
// share a bridge.
func (l *lowerer) onSelf(e *typed.Expr, self *types.Ident, key string, args []ir.Expr, build memberOperation) ir.Expr {
	owner, inner := l.ownerOf(self)
	receiver := []ir.Expr{l.variable(self)}
	if inner == nil {
		return build(owner, append(receiver, args...))
	}
	if l.query != nil && owner != l.query.plan {
		panic(source.Errorf(e.Span, "This belongs to an enclosing object, which cannot be reached from here."))
	}
	bridge := inner.bridged[key]
	if bridge == nil {
		// A function has at least one parameter, so a bridge of none takes unit.
		params, values := freshVars(max(len(args), 1))
		operation := build(owner, append(receiver, values[:len(args)]...))
		bridge = &ir.Var{}
		inner.bridges.let(bridge, l.glue(operation, params...))
		inner.bridged[key] = bridge
	}
	if len(args) == 0 {
		return ir.Call(bridge, ir.UnitValue)
	}
	return ir.Call(bridge, args...)
}
