package dialect

import "strings"

// Inferred holds the types that a front end has inferred. Each is spelt only when it is
// asked for, since a type of a few nodes may take pages to write.
type Inferred struct {
	// Definitions are the named top-level values, in order.
	Definitions []Definition
	// Methods describes the methods of each class, by the class's symbol.
	Methods map[string]MethodNotes
}

// A Definition is a top-level value.
type Definition struct {
	Name       string
	IsFunction bool // it has no global
	Note       Note
}

// MethodNotes gives the note for the result of a method, or the zero Note if that is only the compiler's.
type MethodNotes func(name string) Note

// Signature returns what check -i prints.
func (i *Inferred) Signature() string {
	var listing strings.Builder
	for _, d := range i.Definitions {
		listing.WriteString("val " + d.Name + " : " + d.Note.Type.String() + "\n")
	}
	return listing.String()
}
