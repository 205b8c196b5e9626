// Package object defines a compiled unit before linking.
//
// A unit's code is a code.Program with tables of its own. It refers to other units
// only by symbol: through its Globals, and through Functions that have no code.
package object

import (
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Unit is one compiled source file or toplevel phrase.
type Unit struct {
	Name    string
	Library bool
	// Code has no Inits: the Steps choose them.
	Code  *code.Program
	Steps []Step
	// Borrowed are the other files that its debug information has offsets of, as when a
	// functor includes another unit and so has variables that were declared there.
	Borrowed []*source.File
}

// A Step is a top-level definition. It has exactly one of Function, Init and
// Constant; the others are code.None.
type Step struct {
	Function int32   // a known function, which costs nothing at start
	Init     int32   // a function to run
	Constant int32   // the value of Defines[0]
	Defines  []int32 // globals
	Optional bool    // linked only if something uses it
}

// UnitOf returns the name of the unit that defines a symbol.
func UnitOf(symbol string) string {
	unit, _, _ := strings.Cut(symbol, ":")
	return unit
}
