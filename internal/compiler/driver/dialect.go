package driver

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A dialect is the front end of a language that is not ML. It adds the definitions
// of unit.File to unit, and returns what check -i prints.
type dialect func(unit *ir.Unit, library lower.Library) (signature string, err error)

// dialectOf returns the front end for a file, or nil if the file is ML.
func dialectOf(_ *source.File) dialect {
	return nil
}
