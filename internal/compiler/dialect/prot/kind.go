package prot

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file defines the types of the calculus (section 2.2.3), as section 3.1.1 restricts them.

// A kind is the type of an expression: simple, complete, *template or *generator.
type kind interface {
	// parts lists the simple types that it is made of, in the order in which they are written.
	parts() []*types.Type
}

// A simple type is a type of ML.
type simple struct{ *types.Type }

// A labelSet holds its members, mapped to true.
type labelSet = map[string]bool

// A template is Prot(methods, self, defined) or Cl(methods, self, defined, public).
// Only the layer that is building one changes it.
type template struct {
	isClass         bool
	methods         map[string]*types.Type
	self            *types.Type // the public type of the instances
	defined, public labelSet
}

// A complete type is Obj(methods, self): that of a method's receiver, and of its copies.
type complete struct {
	*template
	owner *method
}

// A generator is the type of a function that gives a template in the end.
type generator struct {
	params []*types.Type
	result *template
}

func (s simple) parts() []*types.Type { return []*types.Type{s.Type} }

func (t *template) parts() []*types.Type {
	parts := make([]*types.Type, 0, len(t.methods)+1)
	for _, label := range t.labels() {
		parts = append(parts, t.methods[label])
	}
	return append(parts, t.self)
}

func (g *generator) parts() []*types.Type { return slices.Concat(g.params, g.result.parts()) }

func (t *template) labels() []string { return sorted(t.methods) }

func sorted[T any](byLabel map[string]T) []string { return slices.Sorted(maps.Keys(byLabel)) }

func (t *template) has(label string) bool { return t.methods[label] != nil }

// noun is what messages call a value of the type.
func (t *template) noun() string {
	if t.isClass {
		return "class"
	}
	return "prototype"
}

// withParts returns a template like t, whose parts are those given.
func (t *template) withParts(parts []*types.Type) *template {
	copied := *t
	copied.methods = make(map[string]*types.Type, len(t.methods))
	for i, label := range t.labels() {
		copied.methods[label] = parts[i]
	}
	copied.self = parts[len(parts)-1]
	return &copied
}

// sameLabels reports whether two templates differ at most in their simple types.
func sameLabels(a, b *template) bool {
	return a.isClass == b.isClass && slices.Equal(a.labels(), b.labels()) &&
		maps.Equal(a.defined, b.defined) && maps.Equal(a.public, b.public)
}

// generating returns the type of a function from params, which may be none, to a template.
func generating(params []*types.Type, result *template) kind {
	if len(params) == 0 {
		return result
	}
	return &generator{params, result}
}

// generated is the inverse of generating. It gives nil for a type that leads to no template.
func generated(k kind) (params []*types.Type, result *template) {
	switch k := k.(type) {
	case *template:
		return nil, k
	case *generator:
		return k.params, k.result
	}
	return nil, nil
}

// forget is the function Oubli of section 3.1.1: it drops the private part of a complete type.
func forget(k kind) kind {
	if object, ok := k.(complete); ok {
		return simple{object.self}
	}
	return k
}
