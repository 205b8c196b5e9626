package convert

// This file matches the fields of a Go struct with those of a tuple or a record.

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
)

func (c *Converter) matchStruct(codec *Codec, depth int) error {
	codec.form = asStruct
	fields, err := fieldsFor(codec)
	if err != nil {
		return err
	}
	parts := codec.mlType.args
	if codec.mlType.kind == code.RecordType {
		parts = c.fields(codec.mlType)
	}
	for i, field := range fields {
		part, err := c.match(field.Type, parts[i], depth)
		if err != nil {
			return inPart(err, "field "+field.Name, depth)
		}
		codec.parts = append(codec.parts, part)
		codec.fields = append(codec.fields, field.Index)
	}
	return nil
}

// fieldsFor returns the field of the struct for each ML field.
func fieldsFor(codec *Codec) (fields []reflect.StructField, err error) {
	t := codec.mlType
	if t.kind == code.TupleType {
		fields = convertedFields(codec.goType)
		if len(fields) != len(t.args) {
			return nil, codec.mismatch(fmt.Sprintf("the struct has %d exported fields, not %d", len(fields), len(t.args)))
		}
		return fields, nil
	}
	candidates := recordFields(codec.goType)
	for _, label := range t.record.Labels {
		i := indexOfField(candidates, label)
		if i < 0 {
			return nil, codec.mismatch("the struct has no exported field for " + label)
		}
		fields = append(fields, candidates[i])
	}
	return fields, nil
}

func isConverted(field reflect.StructField) bool {
	return field.IsExported() && field.Tag.Get("ml") != "-"
}

// convertedFields returns the exported fields of a struct, but those tagged `ml:"-"`.
func convertedFields(structure reflect.Type) (fields []reflect.StructField) {
	for field := range structure.Fields() {
		if isConverted(field) {
			fields = append(fields, field)
		}
	}
	return fields
}

// recordFields returns the converted fields of a struct and those that it promotes from
// embedded structs, the least deep first.
func recordFields(structure reflect.Type) []reflect.StructField {
	fields := slices.DeleteFunc(reflect.VisibleFields(structure), func(field reflect.StructField) bool {
		for n := 1; n < len(field.Index); n++ {
			if !promotes(structure.FieldByIndex(field.Index[:n])) {
				return true
			}
		}
		return !isConverted(field)
	})
	slices.SortStableFunc(fields, func(a, b reflect.StructField) int { return cmp.Compare(len(a.Index), len(b.Index)) })
	return fields
}

// promotes reports whether the fields of an embedded struct count as the outer one's.
// Reflection cannot set an unexported pointer.
func promotes(embedded reflect.StructField) bool {
	_, tagged := embedded.Tag.Lookup("ml")
	return !tagged && (embedded.IsExported() || embedded.Type.Kind() != reflect.Pointer)
}

// indexOfField finds the field that is tagged with an ML name, or else the first untagged
// one that is spelt like it. It returns -1 if there is none.
func indexOfField(fields []reflect.StructField, name string) int {
	found := -1
	for i, field := range fields {
		tag, tagged := field.Tag.Lookup("ml")
		if tagged && tag == name {
			return i
		}
		if !tagged && found < 0 && sameName(field.Name, name) {
			found = i
		}
	}
	return found
}

// sameName reports whether a Go name stands for an ML one, as FirstName does for first_name.
func sameName(goName, mlName string) bool { return folded(goName) == folded(mlName) }

func folded(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

// fieldToSet returns a field of a struct, and makes the embedded structs that lead to it.
func (c *Converter) fieldToSet(x reflect.Value, index []int) (reflect.Value, error) {
	for _, i := range index {
		if x.Kind() == reflect.Pointer && x.IsNil() {
			if err := c.allocate(x); err != nil {
				return x, err
			}
		}
		x = reflect.Indirect(x).Field(i)
	}
	return x, nil
}
