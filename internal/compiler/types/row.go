package types

import (
	"slices"
	"strings"
)

// This file reads the rows of objects and records. Unification extends a row by
// binding its end to more fields, so a row is a chain of sorted stretches.

// SelfMarker is the private method that keeps the type of self from being
// closed while its class is checked. [Methods] leaves it out.
const SelfMarker = "*self*"

// Methods returns the sorted fields of an object type, a record type or a row,
// and the node that ends the row. Private methods are included. The slice must
// not be changed.
func Methods(t *Type) ([]Field, *Type) {
	fields, rest := flatten(t)
	if i, ok := findField(fields, SelfMarker); ok {
		fields = slices.Delete(slices.Clone(fields), i, i+1)
	}
	return fields, rest
}

// IsSelfType reports whether t is the type of self in a class being checked.
func IsSelfType(t *Type) bool {
	_, ok := FindMethod(t, SelfMarker)
	return ok
}

// FindMethod looks for one field without flattening the row.
func FindMethod(t *Type, name string) (Field, bool) {
	row := rowOf(t)
	for {
		stretch, ok := row.Desc().(*Fields)
		if !ok {
			return Field{}, false
		}
		if i, ok := findField(stretch.Fields, name); ok && stretch.Fields[i].visibility() != dropped {
			return stretch.Fields[i], true
		}
		row = stretch.Rest
	}
}

// RowEnd returns the node that ends the row of an object or a record.
func RowEnd(t *Type) *Type {
	row := rowOf(t)
	for {
		stretch, ok := row.Desc().(*Fields)
		if !ok {
			return row.Repr()
		}
		row = stretch.Rest
	}
}

// rowOf returns the row of an object or a record. A row is its own.
func rowOf(t *Type) *Type {
	switch d := t.Desc().(type) {
	case *Object:
		return d.Row
	case *Record:
		return d.Row
	}
	return t
}

// flatten returns the sorted fields of a whole row, but for the dropped ones, and its
// end. The usual row of one stretch is not copied.
func flatten(t *Type) (fields []Field, end *Type) {
	size := countFields(rowOf(t))
	stretches := 0
	end = rowOf(t).Repr()
	for is[*Fields](end) {
		stretch := end.desc.(*Fields)
		if stretches == 0 {
			fields = slices.Clip(stretch.Fields)
		} else {
			fields = append(slices.Grow(fields, size-len(fields)), stretch.Fields...)
		}
		stretches++
		end = stretch.Rest.Repr()
	}
	isDropped := func(f Field) bool { return f.visibility() == dropped }
	if slices.ContainsFunc(fields, isDropped) {
		fields = slices.DeleteFunc(slices.Clone(fields), isDropped)
	}
	if stretches > 1 && !slices.IsSortedFunc(fields, compareFields) {
		slices.SortStableFunc(fields, compareFields)
	}
	return fields, end
}

func countFields(row *Type) (count int) {
	for is[*Fields](row) {
		stretch := row.Desc().(*Fields)
		count += len(stretch.Fields)
		row = stretch.Rest
	}
	return count
}

func compareFields(a, b Field) int { return strings.Compare(a.Name, b.Name) }

func findField(fields []Field, name string) (int, bool) {
	return slices.BinarySearchFunc(fields, name, func(f Field, name string) int {
		return strings.Compare(f.Name, name)
	})
}

// Proxy returns the node that identifies t when it is shared: the row variable
// of an open object or an inexact variant, and otherwise t itself.
func Proxy(t *Type) *Type {
	switch d := t.Desc().(type) {
	case *Variant:
		if row := d.Row(); !row.IsStatic() {
			return row.Rest
		}
	case *Object:
		if end := RowEnd(t); !is[*Nil](end) {
			return end
		}
	}
	return t.Repr()
}
