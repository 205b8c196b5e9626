package dialect

import "strings"

// This file is how a front end that infers types tells them to check -i and to a debugger.

// Inferred holds the types of a program. Each is put into words only when it is asked
// for, since a type of a few nodes may take pages to write.
type Inferred struct {
	// Definitions are the named top-level values, in order.
	Definitions []Definition
	// Variables gives the type of a local variable by the offset of its binder.
	Variables map[int32]Type
	// Classes gives what is known of a class by its symbol.
	Classes map[string]Class
}

// A Definition is a top-level value.
type Definition struct {
	Name, Symbol string
	IsFunction   bool // it has no global
	Type         Type
}

// A Class tells the types of the methods that a class names.
type Class interface {
	// Method returns nil for a method that is only the compiler's.
	Method(name string) Type
}

// A Type is a type of a dialect.
type Type interface {
	// String spells the type as the dialect does.
	String() string
	// Base is "bool", "unit" or the like for a base type, and otherwise "".
	Base() string
	// Summary stands for any value of the type. It is "" unless values have nothing more to show.
	Summary() string
}

// Signature returns what check -i prints.
func (i *Inferred) Signature() string {
	var listing strings.Builder
	for _, d := range i.Definitions {
		listing.WriteString("val " + d.Name + " : " + d.Type.String() + "\n")
	}
	return listing.String()
}
