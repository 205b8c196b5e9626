package dialect

// This file tells a debugger, which knows no types of these languages, how to show their values.

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Words are what the integers 0 and 1 stand for. Where a word is empty, the integer is itself.
type Words = [2]string

// A Note says how to show a value. The zero Note leaves it to its shape.
type Note struct {
	Words Words
	// Summary, unless empty, is shown in place of the value.
	Summary string
	// Type, unless nil, spells the value's type. It must be comparable.
	Type fmt.Stringer
}

// A Place is something that holds a value when a program runs.
type Place struct {
	sort, owner, field string
	position           int
}

// FieldPlace is a field of the objects of a class.
func FieldPlace(class, field string) Place { return Place{sort: "field", owner: class, field: field} }

// GlobalPlace is the global that has a symbol.
func GlobalPlace(symbol string) Place { return Place{sort: "global", owner: symbol} }

// VariablePlace is the variable that is bound at an offset in the file of a unit.
func VariablePlace(unit string, binder int32) Place {
	return Place{sort: "variable", owner: unit, position: int(binder)}
}

// ResultPlace is the result of the function that has a name and starts on a line.
func ResultPlace(function string, line int) Place {
	return Place{sort: "result", owner: function, position: line}
}

// Note records the note for a place. If it has been given another, as when two anonymous
// functions share a line, it gets none.
func (b *Builder) Note(place Place, note Note) {
	if b.Notes == nil {
		b.Notes = map[Place]Note{}
	}
	if earlier, isNoted := b.Notes[place]; isNoted && earlier != note {
		note = Note{}
	}
	b.Notes[place] = note
}

// NoteVariable records the note for the variable that is bound at binder.
func (b *Builder) NoteVariable(binder source.Span, note Note) {
	if note != (Note{}) {
		b.Note(VariablePlace(b.Unit.Name, binder.Start), note)
	}
}

// NoteResult records the note for what a function returns.
func (b *Builder) NoteResult(function *ir.Lambda, note Note) {
	b.Note(ResultPlace(function.Name, function.Span.From().Line), note)
}
