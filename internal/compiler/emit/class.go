package emit

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

func (e *emitter) class(c *ir.Class) int32 {
	return intern(e.classes, &e.program.Classes, c, func() *code.Class {
		compiled := &code.Class{
			Name: c.Name, Symbol: c.Symbol, Variables: slices.Clip(c.Variables), Parents: c.Parents, Supers: c.Supers,
			Methods: make([]code.Method, len(c.Methods)),
		}
		e.budget.Spend(nodeSteps * len(c.Methods))
		for i, m := range c.Methods {
			compiled.Methods[i] = code.Method{Name: m.Name, Label: code.None, Function: code.None}
			if m.Public {
				compiled.Methods[i].Label = e.label(m.Name)
			}
		}
		return compiled
	})
}

// methods compiles the methods of c, and returns the locals that they use, for
// each of which it has added an anonymous variable.
func (a *assembler) methods(c *ir.Class) []*ir.Var {
	index := a.class(c)
	compiled := a.program.Classes[index]
	var captured []*ir.Var
	slots := map[*ir.Var]int32{}
	c.Bodies(func(body *ir.Lambda) {
		for _, v := range a.captures(body, nil) {
			if _, ok := slots[v]; !ok {
				slots[v], captured = int32(len(compiled.Variables)), append(captured, v)
				compiled.Variables = append(compiled.Variables, code.ClassVariable{Name: v.Name, Anonymous: true})
			}
		}
	})
	checkCount(a.span, len(compiled.Variables), "instance variables")
	for i, m := range c.Methods {
		if m.Body == nil {
			continue
		}
		compiled.Methods[i].Function = a.declare(m.Body, 0, index)
		a.define(compiled.Methods[i].Function, m.Body, func(method *assembler) {
			// A debugger may show them all; past a few, that would be quadratic.
			const shownToAll = 32
			for _, v := range slices.Concat(captured[:min(len(captured), shownToAll)], a.captures(m.Body, nil)) {
				if _, bound := method.homes[v]; !bound {
					method.bindAnonymous(v, slots[v])
				}
			}
		})
	}
	return captured
}

// bindAnonymous is bind, but that an enclosing object's self is not this method's.
func (a *assembler) bindAnonymous(v *ir.Var, variable int32) {
	h := home{code.InVariable, variable}
	a.homes[v] = h
	if v.Name != "" {
		a.name(v.Name, v, h)
	}
}

func (a *assembler) object(o *ir.Object) {
	a.loadAll(a.methods(o.Class))
	a.operands(o.Values)
	a.op(code.Object, a.class(o.Class), 0)
}

func (a *assembler) capture(c *ir.Capture) {
	for i, v := range a.methods(c.Class) {
		a.load(v)
		a.load(c.Self)
		a.op(code.InitVariable, int32(len(c.Class.Variables)+i), 0)
	}
}

func (a *assembler) boundClosure(b *ir.Bind) {
	captured := a.captures(b.Function, nil)
	index := a.declare(b.Function, len(captured), a.class(b.Class))
	a.defineInner(index, b.Function, captured, nil)
	a.loadAll(captured)
	a.expr(b.Binding, toStack)
	a.op(code.BoundClosure, index, 0)
}
