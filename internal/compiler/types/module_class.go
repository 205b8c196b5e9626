package types

import (
	"slices"
	"strings"
)

// This file represents the modules of .oml, which are also classes and whose
// types may be polymorphic (Vouillon's thesis, chapter 6). The type of self and
// the defined methods are values of the signature, under names that no program
// can spell, so that they are substituted, shadowed and compared like any other.

// SelfName names the value whose type is that of self. Its field holds the class.
const SelfName = "(self)"

const methodPrefix = "method "

// MethodName returns the name of the value that says that a method is defined.
func MethodName(method string) string { return methodPrefix + method }

// MethodOf returns the method that item says is defined, if it is such an item.
func MethodOf(item Item) (method string, ok bool) {
	return strings.CutPrefix(item.Ident.Name, methodPrefix)
}

// DefinesMethods reports whether some item says that a method is defined.
func DefinesMethods(items []Item) bool {
	return slices.ContainsFunc(items, func(item Item) bool { return strings.HasPrefix(item.Ident.Name, methodPrefix) })
}

// IsPolymorphicOrExternal reports whether v is a value that no instance variable can stand for.
func (v *Value) IsPolymorphicOrExternal(c *Ctx) bool {
	return v.Primitive != nil || slices.ContainsFunc(c.FreeVariables(v.Type), (*Type).IsGeneric)
}

// WithPin returns a pinned copy of the item of a value.
func WithPin(item Item) Item {
	value := *item.Decl.(*Value)
	value.Pinned = true
	item.Decl = &value
	return item
}

// IsClassPart reports whether item is the type of self or a defined method.
func IsClassPart(item Item) bool {
	_, isMethod := MethodOf(item)
	return isMethod || item.Ident.Name == SelfName
}

// SelfOf returns the item that has the type of self, or nil.
func SelfOf(items []Item) *Item {
	for i, item := range slices.Backward(items) {
		if item.Ident.Name == SelfName && !item.Hidden {
			return &items[i]
		}
	}
	return nil
}

// Quantified returns the variables that mt binds in all its components.
func Quantified(mt ModuleType) []*Type {
	switch mt := mt.(type) {
	case *Signature:
		return mt.Vars
	case *Functor:
		return mt.Vars
	}
	return nil
}

// WithQuantified returns a copy of a signature or a functor type that binds vars.
func WithQuantified(mt ModuleType, vars []*Type) ModuleType {
	switch mt := mt.(type) {
	case *Signature:
		return &Signature{mt.Items, vars}
	case *Functor:
		return &Functor{mt.Param, mt.ParamType, mt.Result, vars}
	}
	return mt
}

func isModuleVariable(t *Type) bool {
	v, ok := t.desc.(*Var)
	return ok && v.OfModule
}

// An opening replaces the variables of a module type, alike in all its components.
type opening struct {
	fresh  func(old *Type) *Type
	images map[*Type]*Type // of the variables replaced so far
	rows   map[*Type]*Type // shared by the copiers of all the components
}

func (o *opening) image(v *Type) *Type {
	if o.images[v] == nil {
		o.images[v] = o.fresh(v)
	}
	return o.images[v]
}

// OpenModuleType copies mt with a type from fresh in place of each variable that
// it quantifies, or that the type of an enclosing module does.
func (c *Ctx) OpenModuleType(mt ModuleType, fresh func(old *Type) *Type) ModuleType {
	s := c.NewSubst()
	s.opening = &opening{fresh: fresh, images: map[*Type]*Type{}, rows: map[*Type]*Type{}}
	return s.ModuleType(WithQuantified(mt, nil))
}

// under returns s for the inside of a module type that quantifies vars.
func (s *Subst) under(vars []*Type) *Subst {
	if s.opening == nil || len(vars) == 0 {
		return s
	}
	inner := s.Extend()
	inner.bound = slices.Concat(s.bound, vars)
	return inner
}

// keeps reports whether s leaves the node t as it is.
func (s *Subst) keeps(t *Type) bool {
	if isUnknown(t) {
		return true
	}
	// The components of a module share its variables, so only an opening replaces one.
	return isModuleVariable(t) && (s.opening == nil || slices.Contains(s.bound, t))
}
