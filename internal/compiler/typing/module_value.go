package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file is the value restriction for modules: it decides whether evaluating
// one may create something that a polymorphic type would make unsafe.

// moduleIsValue reports whether evaluating m creates no mutable state.
func (c *Checker) moduleIsValue(m *typed.ModuleExpr) bool {
	switch d := m.Desc.(type) {
	case *typed.FunctorApply:
		return false
	case *typed.Constrained:
		return c.moduleIsValue(d.Module)
	case *typed.Unpack:
		return c.isValue(d.Expr)
	case *typed.Structure:
		for _, item := range d.Items {
			if !c.itemIsValue(item.Desc) {
				return false
			}
		}
	}
	return true
}

func (c *Checker) itemIsValue(item typed.ItemDesc) bool {
	switch item := item.(type) {
	case *typed.Eval:
		return true
	case *typed.Definitions:
		return c.bindsValues(item.Bindings)
	case *typed.Extensions:
		// Like a reference, a new constructor carries values from one use to another.
		return !slices.ContainsFunc(item.Constructors, func(e *typed.Extension) bool { return e.Rebind == nil })
	case *typed.ModuleBinding:
		return c.moduleIsValue(item.Module)
	case *typed.RecModules:
		return !slices.ContainsFunc(item.Modules, func(m *typed.RecModule) bool { return !c.moduleIsValue(m.Module) })
	case *typed.Classes:
		return item.OfModule
	case *typed.Include:
		return c.moduleIsValue(item.Module)
	case *typed.Open:
		return item.Module == nil || c.moduleIsValue(item.Module)
	}
	return false
}
