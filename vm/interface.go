package vm

import (
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/vm/declare"
)

// HostInterface derives the text for compiler.Options.Host from the value for
// Config.Functions, so that Host is written once, in Go.
//
// A func is a function, an error under a capitalised name is an exception, and any
// other value is a constant. Their Go types give the ML types:
//
//	an integer, a float, a bool        int, float, bool
//	string, []byte                     string
//	time.Time, time.Duration           float, in seconds
//	[]T, map[K]V, *T                   t list, (k * v) list, t option
//	a struct with no name              a tuple, or unit
//	a struct with exported fields      a record
//	any other struct, a pointer to one an abstract type
//	an interface with methods          a class type
//
// A struct with a field _ that is tagged `ml:"variant"` is a variant, with a
// constructor for each other field. Names are spelt as first_name is for FirstName,
// and one that is a keyword of ML gets an underscore after it.
//
// A reflect.Type in the map declares that type under its key, even if no function
// mentions it. A pointer or channel type is then abstract, and an integer type with a
// String method is a variant of the names that this gives.
func HostInterface(functions map[string]any) (string, error) {
	text, err := declare.Interface(functions, reflect.TypeFor[Variant]())
	if err != nil {
		return "", fmt.Errorf("vm: %w", err)
	}
	return text, nil
}
