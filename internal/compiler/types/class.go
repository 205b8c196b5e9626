package types

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file defines the types of classes.

// A ClassType is *ClassSig, *ClassArrow or *NamedClassType.
type ClassType interface{ isClassType() }

// A ClassSig is the type of a class body.
type ClassSig struct {
	// Self is an open object type that holds every method, private ones too.
	Self     *Type
	Vars     []InstanceVar   // sorted by name
	Concrete map[string]bool // the methods that are not virtual
	// Ancestors are the named class types it inherits, for error messages and
	// the debugger.
	Ancestors []*Path
}

// An InstanceVar is an instance variable in a class's type.
type InstanceVar struct {
	Name             string
	Mutable, Virtual bool
	Type             *Type
}

// A ClassArrow is the type of a class that takes a parameter.
type ClassArrow struct {
	Label  Label
	Param  *Type
	Result ClassType
}

// A NamedClassType is a class type's name, applied, with what it stands for.
type NamedClassType struct {
	Path *Path // in ClassTypes
	Args []*Type
	Body ClassType
}

// A Class is the declaration of a class.
type Class struct {
	Params   []*Type
	Type     ClassType
	TypePath *Path // the abbreviation for its instances' type
	SigPath  *Path // the class type of the same name
	New      *Type // the type of "new c"; nil if the class is virtual
	Variance []Variance
	// StateMadeAfter is the number of arguments after which "new c" makes state of a
	// polymorphic type. It is nil if the class makes none, or if only its type is known.
	StateMadeAfter *int
	Span           source.Span
}

// A ClassTypeDecl is the declaration of a class type.
type ClassTypeDecl struct {
	Params   []*Type
	Type     ClassType
	TypePath *Path // the abbreviation for its instances' type
	Variance []Variance
	Span     source.Span
}

// SigOf returns the body of a class type, past its parameters and names.
func SigOf(t ClassType) *ClassSig {
	for {
		switch u := t.(type) {
		case *ClassArrow:
			t = u.Result
		case *NamedClassType:
			t = u.Body
		default:
			return t.(*ClassSig)
		}
	}
}

// Var returns the instance variable of that name, or nil.
func (s *ClassSig) Var(name string) *InstanceVar {
	i, ok := slices.BinarySearchFunc(s.Vars, name, func(v InstanceVar, name string) int {
		return strings.Compare(v.Name, name)
	})
	if !ok {
		return nil
	}
	return &s.Vars[i]
}

// HasVirtuals reports whether a method or a variable of s lacks a definition.
func (s *ClassSig) HasVirtuals() bool {
	methods, _ := Methods(s.Self)
	return slices.ContainsFunc(methods, func(f Field) bool { return !s.Concrete[f.Name] }) ||
		slices.ContainsFunc(s.Vars, func(v InstanceVar) bool { return v.Virtual })
}

// mapClassType returns t with f applied to its types and path to its names.
func mapClassType(t ClassType, f func(*Type) *Type, path func(*Path) *Path) ClassType {
	switch t := t.(type) {
	case *ClassArrow:
		return &ClassArrow{t.Label, f(t.Param), mapClassType(t.Result, f, path)}
	case *NamedClassType:
		return &NamedClassType{path(t.Path), mapSlice(t.Args, f), mapClassType(t.Body, f, path)}
	}
	s := t.(*ClassSig)
	vars := mapSlice(s.Vars, func(v InstanceVar) InstanceVar {
		v.Type = f(v.Type)
		return v
	})
	return &ClassSig{f(s.Self), vars, s.Concrete, mapSlice(s.Ancestors, path)}
}

// EachInClassType calls f on the types that t holds.
func EachInClassType(t ClassType, f func(*Type)) {
	switch t := t.(type) {
	case *ClassArrow:
		f(t.Param)
		EachInClassType(t.Result, f)
	case *NamedClassType:
		each(t.Args, f)
		EachInClassType(t.Body, f)
	case *ClassSig:
		f(t.Self)
		for _, v := range t.Vars {
			f(v.Type)
		}
	}
}

// Namespace implements [Decl].
func (*Class) Namespace() Namespace { return Classes }

// Namespace implements [Decl].
func (*ClassTypeDecl) Namespace() Namespace { return ClassTypes }

// Where implements [Decl].
func (d *Class) Where() source.Span { return d.Span }

// Where implements [Decl].
func (d *ClassTypeDecl) Where() source.Span { return d.Span }

func (*ClassSig) isClassType()       {}
func (*ClassArrow) isClassType()     {}
func (*NamedClassType) isClassType() {}
