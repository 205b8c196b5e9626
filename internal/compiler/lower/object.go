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
		return l.onSelf(e, d.Self, d.Name, nil, func(s *site, args []ir.Expr) ir.Expr {
			return &ir.Op{Op: code.Variable, A: s.variables[d.Name], Args: args}
		})
	case *typed.SetVariable:
		immediate := flag(isImmediate(d.Value))
		key := fmt.Sprint(d.Name, "<-", immediate)
		return l.onSelf(e, d.Self, key, []ir.Expr{l.expr(d.Value)}, func(s *site, args []ir.Expr) ir.Expr {
			return &ir.Op{Op: code.SetVariable, A: s.variables[d.Name], B: immediate, Args: args}
		})
	case *typed.Override:
		return l.override(e, d)
	}
	return nil
}

// simpleObject makes an object without parents or initializers in one instruction.
func (l *lowerer) simpleObject(s *site, body *typed.ClassBody) ir.Expr {
	var c chain
	values := make([]ir.Expr, len(s.class.Variables))
	for _, member := range body.Members {
		switch m := member.(type) {
		case *typed.VariableDef:
			values[s.variables[m.Name]] = c.atom(l.initialValue(m))
		case *typed.Local:
			l.bindings(&c, false, []*typed.Binding{m.Binding})
		}
	}
	defer l.enterSite(s)()
	l.defineMethods(s, body)
	return c.end(s.bridges.end(&ir.Object{Class: s.class, Values: values}))
}

func (l *lowerer) override(e *typed.Expr, d *typed.Override) ir.Expr {
	values := each(d.Fields, func(f typed.NamedExpr) ir.Expr { return l.expr(f.Value) })
	return l.onSelf(e, d.Self, fmt.Sprintf("{<%p>}", d), values, func(s *site, args []ir.Expr) ir.Expr {
		var c chain
		copied := c.atom(ir.Do(code.CopySelf, args[0]))
		for i, f := range d.Fields {
			c.do(&ir.Op{Op: code.InitVariable, A: s.variables[f.Name], Args: []ir.Expr{copied, args[i+1]}})
		}
		return c.end(copied)
	})
}

func (l *lowerer) selfSend(e *typed.Expr, d *typed.SelfSend, args []ir.Expr) ir.Expr {
	if owner, _ := l.ownerOf(d.Self); owner != l.site && owner.class.Methods[owner.methods[d.Method]].Public {
		return &ir.Labelled{Op: code.Send, Label: d.Method, Args: append([]ir.Expr{l.variable(d.Self)}, args...)}
	}
	return l.onSelf(e, d.Self, fmt.Sprint("#", d.Method, " ", len(args)), args, func(s *site, args []ir.Expr) ir.Expr {
		return &ir.Op{Op: code.SelfSend, A: s.methods[d.Method], Args: args}
	})
}

func (l *lowerer) superSend(e *typed.Expr, d *typed.SuperSend, args []ir.Expr) ir.Expr {
	return l.onSelf(e, d.Self, fmt.Sprint(d.Parent, "#", d.Method, " ", len(args)), args, func(s *site, args []ir.Expr) ir.Expr {
		if _, compiled := s.supers[code.Super{Parent: int32(d.Parent), Method: s.methods[d.Method]}]; l.query != nil && !compiled {
			panic(source.Errorf(e.Span, "The class never calls its parent's %s, so that method cannot be called here.", d.Method))
		}
		return &ir.Op{Op: code.SuperSend, A: s.super(d.Parent, d.Method), Args: args}
	})
}

// ownerOf returns the enclosing site whose self is given, and the site directly
// inside it, if the current code is in one.
func (l *lowerer) ownerOf(self *types.Ident) (owner, inner *site) {
	for owner = l.site; owner.self != self; owner = owner.outer {
		inner = owner
	}
	return owner, inner
}

// onSelf lowers an operation that only code of self's own site can do. The function
// build gets self and then args. Operations with equal keys share a bridge.
func (l *lowerer) onSelf(e *typed.Expr, self *types.Ident, key string, args []ir.Expr, build func(*site, []ir.Expr) ir.Expr) ir.Expr {
	owner, inner := l.ownerOf(self)
	receiver := []ir.Expr{l.variable(self)}
	if inner == nil {
		return build(owner, append(receiver, args...))
	}
	if l.query != nil && owner != l.query.site {
		panic(source.Errorf(e.Span, "This belongs to an enclosing object, which cannot be reached from here."))
	}
	bridge := inner.bridged[key]
	if bridge == nil {
		params, values := freshVars(max(len(args), 1))
		bridge = &ir.Var{}
		inner.bridges.let(bridge, l.glue(build(owner, append(receiver, values[:len(args)]...)), params...))
		if inner.bridged == nil {
			inner.bridged = map[string]*ir.Var{}
		}
		inner.bridged[key] = bridge
	}
	if len(args) == 0 {
		args = []ir.Expr{ir.UnitValue}
	}
	return ir.Call(bridge, args...)
}
