package letrec

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file gives the modes for local definitions and for modules.

// scope covers the forms that bind names, and first-class modules.
func (u uses) scope(x *typed.Expr, m mode) {
	switch d := x.Desc.(type) {
	case *typed.Let:
		u.expr(d.Body, m)
		u.bindings(d.Bindings, m)
	case *typed.LetModule:
		u.expr(d.Body, m)
		u.moduleBinding(d.Binding, m)
	case *typed.LetException:
		u.expr(d.Body, m)
		u.rebinding(d.Extension, m)
	case *typed.LetOpen:
		u.expr(d.Body, m)
		u.included(d.Open.Module, d.Open.Fields, m)
	case *typed.Pack:
		u.module(d.Module, m)
	}
}

func (u uses) rebinding(e *typed.Extension, m mode) {
	if e.Rebind != nil {
		u.path(e.Rebind, m)
	}
}

func (u uses) moduleBinding(b *typed.ModuleBinding, m mode) {
	u.module(b.Module, max(m.around(guarded), u.modes[b.Ident]))
}

// included visits a module, which may be nil, whose fields are given names.
func (u uses) included(module *typed.ModuleExpr, fields []*types.Ident, m mode) {
	if module == nil {
		return
	}
	// The fields are read out of the module, unless it is written in place and none of them is needed.
	use := m.around(read)
	if _, literal := module.Desc.(*typed.Structure); literal {
		use = m
		for _, id := range fields {
			if u.modes[id] >= returned {
				use = read
			}
		}
	}
	u.module(module, use)
}

func (u uses) module(module *typed.ModuleExpr, m mode) {
	switch d := module.Desc.(type) {
	case *typed.ModulePath:
		u.path(d.Path, m)
	case *typed.Functor:
		u.module(d.Body, m.around(delayed))
	case *typed.FunctorApply:
		u.module(d.Functor, m.around(read))
		u.module(d.Arg, m.around(read))
	case *typed.Constrained:
		if d.Coercion != nil {
			m = m.around(read) // a coercion copies the fields
		}
		u.module(d.Module, m)
	case *typed.Unpack:
		u.expr(d.Expr, m)
	case *typed.Structure:
		for _, item := range slices.Backward(d.Items) {
			u.item(item, m)
		}
	}
}

func (u uses) item(item *typed.Item, m mode) {
	switch d := item.Desc.(type) {
	case *typed.Eval:
		u.expr(d.Expr, m.around(guarded))
	case *typed.Definitions:
		u.bindings(d.Bindings, m)
	case *typed.Extensions:
		for _, e := range d.Constructors {
			u.rebinding(e, m)
		}
	case *typed.ModuleBinding:
		u.moduleBinding(d, m)
	case *typed.RecModules:
		for _, member := range d.Modules {
			u.module(member.Module, m.around(read))
		}
	case *typed.Include:
		u.included(d.Module, d.Fields, m)
	case *typed.Open:
		u.included(d.Module, d.Fields, m)
	case *typed.Classes:
		u.classes(d.Classes, m)
	}
}
