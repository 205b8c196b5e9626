package enginetest

import (
	"math"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
)

// PlantBug makes the machine's own Go code fail wherever p calls Gc.minor, as a bug in
// omlvm would. It puts there an instruction that the verifier would have refused: one
// that reads a field of a record by a label that does not exist.
func PlantBug(p *bytecode.Program) *bytecode.Program {
	program := Open(p)
	for _, f := range program.Functions {
		for pc, in := range f.Code {
			if in.Op == code.Primitive && program.Primitives[in.A].Name == "gc_minor" {
				f.Code[pc] = code.Instr{Op: code.RecordField, A: math.MaxInt32}
			}
		}
	}
	return p
}
