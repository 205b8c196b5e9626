package declare

// This file declares variant types, which Go has no syntax for.

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/omlvm/omlvm/internal/vm/convert"
)

// isVariant reports whether t is a struct that says it has a field for each constructor.
func isVariant(t reflect.Type) bool {
	if t.Kind() != reflect.Struct {
		return false
	}
	for field := range t.Fields() {
		if field.Name == "_" && field.Tag.Get("ml") == "variant" {
			return true
		}
	}
	return false
}

func (w *writer) variant(t reflect.Type) (string, error) {
	var cases []string
	names := nameSet{}
	for _, field := range convert.ConvertedFields(t) {
		place := fmt.Sprintf("the field %s of %v", field.Name, t)
		name, isTagged := field.Tag.Lookup("ml")
		if !isTagged {
			name = constructorName(field.Name)
		}
		if err := names.add(name, isUpperName); err != nil {
			return "", within(place, err)
		}
		args, err := w.arguments(field.Type)
		if err != nil {
			return "", within(place, err)
		}
		cases = append(cases, name+args)
	}
	return strings.Join(cases, " | "), nil
}

// arguments writes what follows the name of a constructor, given the type of its field.
func (w *writer) arguments(t reflect.Type) (string, error) {
	switch kind := t.Kind(); {
	case kind == reflect.Bool, t == reflect.TypeFor[*struct{}]():
		return "", nil
	case kind != reflect.Pointer && kind != reflect.Interface && kind != reflect.Func:
		return "", fmt.Errorf("a constructor must be a bool, or a pointer to its argument, not %v", t)
	case kind == reflect.Pointer && w.definitions[t] == nil && !needsDefinition(t):
		t = t.Elem()
	}
	if t.Kind() == reflect.Struct && t.Name() == "" && len(convert.ConvertedFields(t)) > 1 {
		args, err := w.product(convert.ConvertedFields(t))
		return " of " + args, err
	}
	arg, err := w.typeOf(t)
	return " of " + arg, err
}

// enumeration has a constructor for each name that an integer type's String method gives.
func enumeration(t reflect.Type) (string, error) {
	var cases []string
	names := nameSet{}
	for _, text := range convert.NamedNumbers(t) {
		name := constructorName(text)
		if names.add(name, isUpperName) == nil {
			cases = append(cases, name)
		}
	}
	if len(cases) == 0 {
		return "", fmt.Errorf("the String method of %v gives no name that a constructor can have", t)
	}
	return strings.Join(cases, " | "), nil
}
