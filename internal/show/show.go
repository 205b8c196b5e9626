// Package show prints run-time values by their types, as OCaml's toplevel does.
// For the debugger it also looks inside objects and abstract types.
//
// A Printer decodes a value one level at a time into a View; text, variable
// trees and graphs are all built from views. It only reads the heap, trusts no
// value to fit its type, and stops at cycles and at its limits.
package show

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Value is a word of the heap with what is known of its type.
type Value struct {
	Word heap.Value
	Type *types.Type // nil if unknown
	Flat bool        // Word is the bits of a float in a flat array or record
	// Note takes the place of Type in a dialect.
	Note dialect.Note

	blank  bool      // print only "_"
	viewer *viewFunc // of what is no word of the heap, such as a row of a bigarray
}

type viewFunc func(limit int) View

// madeUp returns a value that is only its view.
func madeUp(view viewFunc) Value { return Value{Word: heap.Unit, viewer: &view} }

// A Kind is a way of laying out the parts of a view.
type Kind uint8

// The kinds of view.
const (
	Leaf        Kind = iota // only Text
	Text                    // a string, whose contents are Text
	Bytes                   // the same for a byte sequence
	Tuple                   // (parts)
	List                    // [parts]
	Array                   // [|parts|]
	Record                  // {label = part; ...}; Text is the prefix "M." of the first label
	RowRecord               // {: label = part; ... :}
	Sum                     // [: Text part :]
	Constructor             // Text (parts), also for "lazy" and for a block of unknown type
	Tag                     // `Text part
	Instance                // <Text label = part; ...>
	Collection              // <Text part; ...>, or <Text key -> part; ...>
	Partial                 // <fun Text part ...>, a function and the arguments that it has been given
	Verbatim                // Text from a user's printer, which may have several lines
)

// A Part is a component of a value. Only fields and instance variables have labels.
type Part struct {
	Label string
	Value
	Key *Value // of a binding in a Collection
}

// A View is the outermost level of a value.
type View struct {
	Kind  Kind
	Text  string
	Parts []Part
	// Cut tells that there are more parts than were asked for, and Cyclic that
	// a list leads back into itself.
	Cut, Cyclic bool
	// Wrapper tells that the only part is the same word under another type, as
	// with an unboxed constructor or an inline record.
	Wrapper bool
	// IsGuess tells that the value has been read by its shape alone, which other types share.
	IsGuess bool
	// IsContinuation tells that the value is one. Any parts are its frames.
	IsContinuation bool
	// Length is that of a whole string, of which Text may be the start.
	Length int

	isBinary bool       // a string is not text, and so each byte past ASCII is escaped
	count    func() int // gives the number of all the parts, if Cut
}

// Count returns the number of parts that the view would have without a limit, up to MaxCount.
func (v View) Count() int {
	if v.Cut && v.count != nil {
		return v.count()
	}
	return len(v.Parts)
}

// An Object describes an object for the debugger.
type Object struct {
	Class     string // "" for an immediate object
	Identity  int64
	Variables []Part
}

// The limits of OCaml's toplevel.
const (
	DefaultDepth = 100
	DefaultSteps = 300
)

// A Printer shows the values of one heap. Nothing may allocate there while it works.
type Printer struct {
	Heap *heap.State
	Env  *types.Env
	// Depth bounds nesting, and Steps the number of parts and the length of strings.
	Depth, Steps int

	// Extension, if set, returns the value of the extension constructor at a
	// path. It tells an exception from a later one of the same name.
	Extension func(path *types.Path) (heap.Value, bool)
	// Declaration, if set, returns the declaration of an extension constructor, or nil. It is
	// given what the constructor's name means in Env, which may be nil.
	Declaration func(name string, constructor heap.Value, inScope *types.Constructor) *types.Constructor
	// Object, if set, describes an object.
	Object func(v Value) (Object, bool)
	// RowFields, if set, returns the fields of an extensible record, in label order.
	RowFields func(record heap.Value) []Part
	// Applied, if set, takes a partial application apart.
	Applied func(closure Value) (function string, arguments []Part)
	// Library, if set, has the library's containers shown by their contents.
	Library *Library
	// Abstract, if set, returns the definition of an abstract type, or nil. It may widen Env.
	Abstract func(*types.Constr) *types.Type
	// Custom, if set, returns the text that a user's printer gives a value of a known type. It must
	// not run that printer, since nothing may allocate. So print twice: note the values the first
	// time, run their printers, and give out the texts the second time.
	Custom func(v Value) (text string, ok bool)
	// RunCustom, if set, is called by Doc after it has printed, and may run the printers if
	// it puts the heap back as it was. Doc prints again for as long as it returns true.
	RunCustom func() bool
	// Reveal shows a value of an abstract or unknown type by its shape.
	Reveal bool
	// MarksGuesses prints such a value inside <poly ...>.
	MarksGuesses bool
	// IsBrief says that the value shares a line with others. A lexer's buffer is then only named.
	IsBrief bool
}

// New returns a printer with the toplevel's limits.
func New(h *heap.State, env *types.Env) *Printer {
	return &Printer{Heap: h, Env: env, Depth: DefaultDepth, Steps: DefaultSteps}
}

func leaf(text string) View { return View{Text: text} }

// fields makes parts of a block's fields from first on, of unknown types, at most limit of them.
func (p *Printer) fields(kind Kind, block heap.Value, first, limit int) View {
	count := max(0, p.Heap.Length(block)-first)
	view := View{Kind: kind, Parts: make([]Part, min(count, limit)), Cut: count > limit}
	view.count = func() int { return min(count, MaxCount) }
	for i := range view.Parts {
		view.Parts[i].Word, view.Parts[i].Flat = p.Heap.Field(block, first+i), p.isFlat(block)
	}
	return view
}
