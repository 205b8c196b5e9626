package code

import "sort"

// A File is a source file of the program.
type File struct {
	Name string // as given to the compiler
	Unit string // the compilation unit that it implements or specifies
	// Text is the decoded source, from which the debugger recovers the types in
	// scope at each place. Library files have none.
	Text    string
	Library bool
	// Directives are in order of From. The lines of places are those of Text all the same.
	Directives []LineDirective
}

// A LineDirective says that line From of a file, which a tool generated, comes from the
// given line of the file Name. The lines after it count on from there.
type LineDirective struct {
	From int32
	Name string
	Line int32
}

// Origin returns the file and the number that a line of f is reported under.
func (f *File) Origin(line int) (name string, number int) {
	following := sort.Search(len(f.Directives), func(i int) bool { return int(f.Directives[i].From) > line })
	if following == 0 {
		return f.Name, line
	}
	d := f.Directives[following-1]
	return d.Name, int(d.Line) + line - int(d.From)
}

// FunctionDebug ties a function to its source. In a stripped program, File is
// None and the lists are empty.
type FunctionDebug struct {
	File int32
	Line int32 // where the function starts
	// Hidden marks glue that the compiler made up, which backtraces and stepping
	// pass over.
	Hidden bool
	Places []Place // in order of PC
	Locals []LocalName
}

// A Place attributes the instructions from PC up to the next place to a source
// expression.
type Place struct {
	PC           int32
	Line, Column int32 // of Start; lines count from 1 and columns from 0
	Start, End   int32 // byte offsets in the file's text
	// Stop marks the start of a statement: a function's body once its arguments
	// are bound, a let's definition or body, an element of a sequence, a branch.
	Stop bool
}

// A LocalName says where a source variable is while From <= pc < To.
type LocalName struct {
	Name     string
	Binder   int32 // the byte offset of the name where it is bound
	From, To int32
	Home     Home
	Index    int32
	// Cell marks a reference that never escapes, so that the slot holds its
	// contents and no block exists.
	Cell bool
}

// A Home is a kind of place for a variable's value.
type Home uint8

// The homes, and what LocalName.Index means for each.
const (
	InSlot     Home = iota // a slot of the frame
	InClosure              // a capture
	InVariable             // an anonymous variable of self, by index in the class
)

// SelfName is the LocalName of the receiver in methods and the functions inside
// them, whatever the source calls it.
const SelfName = "<self>"

// PlaceAt returns the place that covers the instruction at pc.
func (d *FunctionDebug) PlaceAt(pc int32) (Place, bool) {
	next := sort.Search(len(d.Places), func(i int) bool { return d.Places[i].PC > pc })
	if next == 0 {
		return Place{}, false
	}
	return d.Places[next-1], true
}
