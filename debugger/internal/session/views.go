package session

// This file shows the objects of .views programs in the terms of their source.

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect/views"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// sourceName returns the name of the method that has a label. A fresh label adds a number to it, as in "x/3".
func sourceName(label string) string {
	name, _, _ := strings.Cut(label, "/")
	return name
}

// isStub reports whether the closure of an updated method only leads from a name to a fresh label.
func (s *Session) isStub(closure heap.Value) bool {
	return s.timeline.Machine.InstanceOf(closure).Function.Name == views.StubName
}

// prototypeMethods returns the defined methods in the main dictionary of an object that was built
// from a prototype, in order of allocation. The layout is that of the library's Omlvm_views.
func (s *Session) prototypeMethods(class *dispatch.Class, dictionaries heap.Value) (parts []show.Part) {
	const mainField, bodiesField = 0, 1
	m := s.timeline.Machine
	if !m.Is(dictionaries, 0) || m.Length(dictionaries) <= bodiesField {
		return nil
	}
	bodies := map[heap.Value]heap.Value{}
	s.eachAssociation(m.Field(dictionaries, bodiesField), func(internal, option heap.Value) {
		if m.Is(option, 0) && m.Length(option) == 1 {
			bodies[internal] = m.Field(option, 0)
		}
	})
	stubs := class.Root.Class.Methods
	s.eachAssociation(m.Field(dictionaries, mainField), func(name, internal heap.Value) {
		body, isDefined := bodies[internal]
		if isDefined && m.Is(body, code.TagClosure) && uint64(name.Int()) < uint64(len(stubs)) {
			parts = append(parts, show.Part{Label: stubs[name.Int()].Name, Value: show.Value{Word: body}})
		}
	})
	slices.Reverse(parts)
	return parts
}

// eachAssociation visits the pairs of a list, up to maxListed.
func (s *Session) eachAssociation(list heap.Value, visit func(key, value heap.Value)) {
	m := s.timeline.Machine
	isPair := func(v heap.Value) bool { return m.Is(v, 0) && m.Length(v) == 2 }
	for i := 0; i < maxListed && isPair(list) && isPair(m.Field(list, 0)); i++ {
		pair := m.Field(list, 0)
		visit(m.Field(pair, 0), m.Field(pair, 1))
		list = m.Field(list, 1)
	}
}
