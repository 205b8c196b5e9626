// Package declare writes the interface of the module Host from the Go values that implement it.
//
// This file writes the values, exceptions and submodules, type.go the types that they mention,
// and definition.go the declarations of those.
//
// Invariants:
//   - Package convert matches each Go value with the type that is written for it.
//   - The text depends only on the names and types, and not on the order of a map.
package declare

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/convert"
)

// A writer holds the state of one interface.
type writer struct {
	anyVariant  reflect.Type
	definitions map[reflect.Type]*definition
	ordered     []*definition // as they were met
	taken       map[string]bool
	// current is the definition being written, or nil.
	current *definition
	// unfolding has the types being written out in place, in order to find a cycle.
	unfolding []reflect.Type
}

// A module has the members of Host or of a submodule. A submodule's is another module.
type module map[string]any

// Interface returns the text of an .mli file that values implement. The Go type anyVariant
// converts as any variant type.
func Interface(values map[string]any, anyVariant reflect.Type) (string, error) {
	host := module{}
	if err := host.addAll(values, 0); err != nil {
		return "", err
	}
	w := &writer{anyVariant: anyVariant, definitions: map[reflect.Type]*definition{}, taken: map[string]bool{}}
	if err := w.nameTypes(host, "Host."); err != nil {
		return "", err
	}
	var members strings.Builder
	if err := w.writeModule(&members, host, "Host.", ""); err != nil {
		return "", err
	}
	return w.declarations() + members.String(), nil
}

func (m module) addAll(values map[string]any, depth int) error {
	if depth > convert.MaxModuleDepth {
		return errors.New("the submodules of Host nest too deeply")
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if err := m.add(key, values[key], depth); err != nil {
			return err
		}
	}
	return nil
}

// add enters a value under a key such as "f" or "M.f".
func (m module) add(key string, value any, depth int) error {
	name, rest, isQualified := strings.Cut(key, ".")
	members, isMap := value.(map[string]any)
	if isQualified {
		members = map[string]any{rest: value}
	}
	isModule := isUpperName(name) && (isQualified || isMap)
	if !isModule {
		name = key
	}
	earlier, isTaken := m[name]
	submodule, wasModule := earlier.(module)
	switch {
	case isTaken && (!isModule || !wasModule):
		return fmt.Errorf("a module has two members named %s", name)
	case !isModule:
		m[name] = value
		return nil
	case !isTaken:
		submodule = module{}
		m[name] = submodule
	}
	return submodule.addAll(members, depth+1)
}

// nameTypes gives the types that are listed their names, before any is mentioned.
func (w *writer) nameTypes(m module, path string) error {
	for _, key := range slices.Sorted(maps.Keys(m)) {
		var err error
		switch member := m[key].(type) {
		case module:
			err = w.nameTypes(member, path+key+".")
		case reflect.Type:
			err = within(path+key, w.list(member, key))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) writeModule(text *strings.Builder, m module, path, indent string) error {
	for _, key := range slices.Sorted(maps.Keys(m)) {
		submodule, isModule := m[key].(module)
		if isModule {
			fmt.Fprintf(text, "%smodule %s : sig\n", indent, key)
			if err := w.writeModule(text, submodule, path+key+".", indent+"  "); err != nil {
				return err
			}
			text.WriteString(indent + "end\n")
			continue
		}
		line, err := w.member(key, m[key], indent == "")
		if err != nil {
			return within(path+key, err)
		}
		if line != "" {
			text.WriteString(indent + line + "\n")
		}
	}
	return nil
}

// member returns the declaration of what is no submodule, or "" if it needs none.
func (w *writer) member(key string, value any, isOutermost bool) (string, error) {
	listed, isType := value.(reflect.Type)
	failure, isError := value.(error)
	switch {
	case isType:
		_, err := w.typeOf(listed)
		return "", err
	case isError && isOutermost && isPredefined(key):
		return "", nil
	case isError && isUpperName(key):
		return w.exception(key, failure)
	case !isLowerName(key):
		return "", errors.New("the name of a value must start with a small letter, and have only letters, digits and _")
	case value == nil:
		return "", errors.New("nil has no type")
	}
	describe := w.typeOf
	if reflect.TypeOf(value).Kind() == reflect.Func {
		describe = w.function
	}
	text, err := describe(reflect.TypeOf(value))
	return "val " + apartFromKeywords(key) + " : " + text, err
}

func isPredefined(name string) bool {
	for e := range code.ExceptionCount {
		if e.String() == name {
			return true
		}
	}
	return false
}

func (w *writer) exception(name string, example error) (string, error) {
	fields := convert.ErrorFields(reflect.TypeOf(example))
	if len(fields) == 0 {
		return "exception " + name, nil
	}
	args, err := w.product(fields)
	return "exception " + name + " of " + args, err
}

// within says where an error lies, if there is one.
func within(place string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", place, err)
}
