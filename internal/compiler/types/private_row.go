package types

import "strings"

// This file handles private rows, after Garrigue, "Private Row Types: Abstracting
// the Unnamed". The declaration type t = private < m : int; .. > is read as two: an
// abstract type t#row, and type t = < m : int; t#row >, whose row ends in it.

// rowSuffix makes, from the name of a private row type, that of the abstract
// type that ends its row. No program can spell it.
const rowSuffix = "#row"

// PrivateRowName returns the name of the type that ends the private row type name.
func PrivateRowName(name string) string { return name + rowSuffix }

// PrivateRowOwner undoes [PrivateRowName].
func PrivateRowOwner(name string) (owner string, ok bool) { return strings.CutSuffix(name, rowSuffix) }

// PrivateRowEnd returns the abstract type that ends the object or variant t, or nil.
func PrivateRowEnd(t *Type) *Path {
	if end, ok := Proxy(t).Desc().(*Constr); ok && !is[*Constr](t) {
		return end.Path
	}
	return nil
}

// foldPrivateRow returns M.t for the expansion of that private row type, or nil.
// A module that is substituted for M has a type t, but perhaps no such row.
func foldPrivateRow(t *Type) *Constr {
	end := PrivateRowEnd(t)
	if end == nil {
		return nil
	}
	owner, ok := PrivateRowOwner(end.Name)
	if !ok {
		return nil
	}
	return &Constr{end.Parent.Dot(owner), Proxy(t).desc.(*Constr).Args}
}

// hasAbstractRow reports whether t is an object or a variant whose row ends in an abstract type.
func hasAbstractRow(t *Type) bool {
	switch d := t.Desc().(type) {
	case *Object:
		return is[*Constr](RowEnd(t))
	case *Variant:
		return is[*Constr](d.Row().Rest)
	}
	return false
}
