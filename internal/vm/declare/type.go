package declare

// This file writes the ML type of a Go type. Each text may be the operand of any other, so
// tuples and functions come in parentheses.

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/omlvm/omlvm/internal/vm/convert"
)

func (w *writer) typeOf(t reflect.Type) (string, error) {
	isAny := t.Kind() == reflect.Interface && t.NumMethod() == 0
	if isAny || convert.IsHandle(t) || t == w.anyVariant {
		return "", fmt.Errorf("the Go type %v may hold any ML type, so its declaration must be written by hand", t)
	}
	if w.definitions[t] != nil || needsDefinition(t) {
		return w.mention(t)
	}
	return w.spelledOut(t)
}

// needsDefinition reports whether the ML type of t exists only once it is declared.
func needsDefinition(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Struct:
		return t.Name() != "" && !isTime(t)
	case reflect.Pointer:
		return isOpaque(t.Elem())
	case reflect.Interface:
		return t.NumMethod() > 0
	default:
		return false
	}
}

// isOpaque reports whether t is a struct that shows nothing of what it holds.
func isOpaque(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.Name() != "" && !isTime(t) && len(recordFields(t)) == 0
}

func isTime(t reflect.Type) bool {
	return t == reflect.TypeFor[time.Time]() || t == reflect.TypeFor[time.Duration]()
}

func isInteger(t reflect.Type) bool { return t.Kind() >= reflect.Int && t.Kind() <= reflect.Uint64 }

func errHoldsItself(t reflect.Type) error {
	return fmt.Errorf("the Go type %v holds itself, but not through a struct or an interface", t)
}

// spelledOut writes a type in terms of its parts.
func (w *writer) spelledOut(t reflect.Type) (string, error) {
	if slices.Contains(w.unfolding, t) {
		return "", errHoldsItself(t)
	}
	w.unfolding = append(w.unfolding, t)
	defer func() { w.unfolding = w.unfolding[:len(w.unfolding)-1] }()

	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return "bool", nil
	case isTime(t), kind == reflect.Float32, kind == reflect.Float64:
		return "float", nil
	case isInteger(t):
		return "int", nil
	case kind == reflect.String, kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		return "string", nil
	case kind == reflect.Pointer:
		return w.applied(t.Elem(), "option")
	case kind == reflect.Slice:
		return w.applied(t.Elem(), "list")
	case kind == reflect.Map && convert.IsOrdered(t.Key()):
		return w.bindings(t)
	case kind == reflect.Struct:
		return w.tuple(t)
	case kind == reflect.Func:
		text, err := w.function(t)
		return "(" + text + ")", err
	default:
		return "", fmt.Errorf("the Go type %v cannot cross to ML", t)
	}
}

func (w *writer) applied(argument reflect.Type, constructor string) (string, error) {
	text, err := w.typeOf(argument)
	return text + " " + constructor, err
}

func (w *writer) bindings(t reflect.Type) (string, error) {
	key, err := w.typeOf(t.Key())
	if err != nil {
		return "", err
	}
	value, err := w.typeOf(t.Elem())
	return "(" + key + " * " + value + ") list", err
}

func (w *writer) tuple(t reflect.Type) (string, error) {
	fields := convert.ConvertedFields(t)
	switch {
	case t.NumField() == 0:
		return "unit", nil
	case len(fields) < 2:
		return "", fmt.Errorf("the Go type %v has no name for a record, and too few exported fields for a tuple", t)
	}
	text, err := w.product(fields)
	return "(" + text + ")", err
}

// product writes the types of some fields as a * b.
func (w *writer) product(fields []reflect.StructField) (string, error) {
	texts := make([]string, len(fields))
	for i, field := range fields {
		text, err := w.typeOf(field.Type)
		if err != nil {
			return "", within("field "+field.Name, err)
		}
		texts[i] = text
	}
	return strings.Join(texts, " * "), nil
}

// function writes the type of a func, with no parentheses around it.
func (w *writer) function(t reflect.Type) (string, error) {
	text, err := w.method(t)
	if convert.Parameters(t) == 0 {
		text = "unit -> " + text
	}
	return text, err
}

// method is function for a method, which needs no unit in place of parameters.
func (w *writer) method(t reflect.Type) (string, error) {
	if t.IsVariadic() {
		return "", fmt.Errorf("%v is variadic", t)
	}
	var text strings.Builder
	count := convert.Parameters(t)
	for i := range count {
		param, err := w.typeOf(t.In(t.NumIn() - count + i))
		if err != nil {
			return "", within(fmt.Sprint("argument ", i+1), err)
		}
		text.WriteString(param + " -> ")
	}
	result, err := w.result(t)
	return text.String() + result, within("the result", err)
}

func (w *writer) result(function reflect.Type) (string, error) {
	values := slices.Collect(function.Outs())
	if len(values) > 0 && values[len(values)-1] == reflect.TypeFor[error]() {
		values = values[:len(values)-1]
	}
	switch {
	case len(values) == 0:
		return "unit", nil
	case len(values) == 2 && values[1].Kind() == reflect.Bool:
		return w.applied(values[0], "option")
	}
	texts := make([]string, len(values))
	for i, value := range values {
		text, err := w.typeOf(value)
		if err != nil {
			return "", err
		}
		texts[i] = text
	}
	return strings.Join(texts, " * "), nil
}
