package dialect

// This file tells a debugger, which knows no types of these languages, where an integer
// stands for something else.

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Words are what the integers 0 and 1 stand for. Where a word is empty, the integer is itself.
type Words = [2]string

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

// Note records the words for a place. If it has been given others, as when two anonymous
// functions share a line, it gets none.
func (b *Builder) Note(place Place, words Words) {
	if b.Words == nil {
		b.Words = map[Place]Words{}
	}
	if earlier, isNoted := b.Words[place]; isNoted && earlier != words {
		words = Words{}
	}
	b.Words[place] = words
}

// NoteVariable records the words for the variable that is bound at binder.
func (b *Builder) NoteVariable(binder source.Span, words Words) {
	if words != (Words{}) {
		b.Note(VariablePlace(b.Unit.Name, binder.Start), words)
	}
}

// NoteResult records the words for what a function returns.
func (b *Builder) NoteResult(function *ir.Lambda, words Words) {
	b.Note(ResultPlace(function.Name, function.Span.From().Line), words)
}
