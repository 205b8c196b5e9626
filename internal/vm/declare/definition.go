package declare

// This file declares the types that need a name: records, variants, abstract types and class types.

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/vm/convert"
)

// A definition declares the ML type of one Go type.
type definition struct {
	name    string
	started bool
	// body is what follows "type name =". It is "" for an abstract type and for a class type.
	body    string
	methods []string // of a class type, each as "name : type"
	uses    []*definition
}

// list gives a type the name that the host has chosen.
func (w *writer) list(t reflect.Type, key string) error {
	name := apartFromTypes(key)
	switch {
	case !isLowerName(key):
		return errors.New("the name of a type must start with a small letter, and have only letters, digits and _")
	case w.definitions[t] != nil:
		return fmt.Errorf("the Go type %v is already named %s", t, w.definitions[t].name)
	case w.taken[name]:
		return errors.New("another type has that name")
	}
	w.add(t, name)
	return nil
}

func (w *writer) add(t reflect.Type, name string) {
	d := &definition{name: name}
	w.definitions[t] = d
	w.ordered = append(w.ordered, d)
	w.taken[name] = true
}

// mention returns the name of a type, which it defines the first time.
func (w *writer) mention(t reflect.Type) (string, error) {
	if w.definitions[t] == nil {
		w.add(t, w.freeName(t))
	}
	d := w.definitions[t]
	if w.current != nil {
		w.current.uses = append(w.current.uses, d)
	}
	if d.started {
		return d.name, nil
	}
	d.started = true
	user, unfolding := w.current, w.unfolding
	w.current, w.unfolding = d, nil
	err := w.define(d, t)
	w.current, w.unfolding = user, unfolding
	return d.name, err
}

func (w *writer) define(d *definition, t reflect.Type) (err error) {
	switch {
	case t.Kind() == reflect.Pointer, t.Kind() == reflect.Chan, isOpaque(t):
		// It is abstract.
	case t.Kind() == reflect.Interface:
		d.methods, err = w.methods(t)
	case isVariant(t):
		d.body, err = w.variant(t)
	case t.Kind() == reflect.Struct && !isTime(t):
		d.body, err = w.record(t)
	case isInteger(t) && !isTime(t) && t.Implements(reflect.TypeFor[fmt.Stringer]()):
		d.body, err = enumeration(t)
	default:
		d.body, err = w.spelledOut(t)
		if slices.Contains(d.uses, d) {
			err = errHoldsItself(t)
		}
	}
	return err
}

func (w *writer) methods(t reflect.Type) (methods []string, err error) {
	names := nameSet{}
	for method := range t.Methods() {
		if !method.IsExported() {
			continue
		}
		place := fmt.Sprintf("the method %s of %v", method.Name, t)
		name := apartFromKeywords(snakeCase(method.Name))
		if err := names.add(name, isLowerName); err != nil {
			return nil, within(place, err)
		}
		text, err := w.method(method.Type)
		if err != nil {
			return nil, within(place, err)
		}
		methods = append(methods, name+" : "+text)
	}
	return methods, nil
}

// recordFields leaves out an embedded struct whose own fields are there in its place.
func recordFields(t reflect.Type) []reflect.StructField {
	all := convert.RecordFields(t)
	promotes := func(outer reflect.StructField) bool {
		return slices.ContainsFunc(all, func(inner reflect.StructField) bool {
			return len(inner.Index) > len(outer.Index) && slices.Equal(inner.Index[:len(outer.Index)], outer.Index)
		})
	}
	fields := slices.DeleteFunc(slices.Clone(all), promotes)
	slices.SortFunc(fields, func(a, b reflect.StructField) int { return slices.Compare(a.Index, b.Index) })
	return fields
}

func (w *writer) record(t reflect.Type) (string, error) {
	var fields []string
	labels := nameSet{}
	for _, field := range recordFields(t) {
		place := fmt.Sprintf("the field %s of %v", field.Name, t)
		label, isTagged := field.Tag.Lookup("ml")
		if !isTagged {
			label = apartFromKeywords(snakeCase(field.Name))
		}
		if err := labels.add(label, isLowerName); err != nil {
			return "", within(place, err)
		}
		text, err := w.typeOf(field.Type)
		if err != nil {
			return "", within(place, err)
		}
		fields = append(fields, label+" : "+text)
	}
	if len(fields) == 0 {
		return "", fmt.Errorf("the Go type %v has no exported field", t)
	}
	return "{ " + strings.Join(fields, "; ") + " }", nil
}
