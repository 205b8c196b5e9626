// Package bytecode holds compiled programs, and reads and writes .omlb files.
//
// Every Program has passed the verifier, is immutable, and may be run by any number
// of machines at once. The package links neither the compiler nor the machine.
package bytecode

import (
	"fmt"
	"io"

	"github.com/omlvm/omlvm/internal/code"
)

// A Program is a compiled and linked program.
type Program code.Sealed

func (p *Program) open() *code.Program { return (*code.Sealed)(p).Open() }

// Decode loads the contents of an .omlb file. An error starts with name.
func Decode(name string, data []byte) (*Program, error) {
	p, err := code.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s %w", name, err)
	}
	return (*Program)(code.Seal(p)), nil
}

// Encode returns the contents of the program's .omlb file, which are the same for
// the same sources.
func (p *Program) Encode() []byte { return code.Encode(p.open()) }

// Strip returns the program without its sources and debug information.
func (p *Program) Strip() *Program { return (*Program)(code.Seal(code.Strip(p.open()))) }

// Disassemble lists the program's code between its source lines, with that of the
// library if asked. The listing is for people, and its form may change.
func (p *Program) Disassemble(w io.Writer, library bool) error {
	return code.Disassemble(w, p.open(), library)
}
