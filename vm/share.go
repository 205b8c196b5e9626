package vm

// This file has what the machines of one program share.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// A sharedProgram is made by a program's first machine, and lives as long as the program.
type sharedProgram struct {
	template *machine.Template
}

// share returns what a program's machines share. A failure is not kept, since memory may be freed.
func share(program *code.Sealed) (*sharedProgram, error) {
	if program.Loaded.Load() == nil {
		template, err := machine.NewTemplate(program.Open(), prim.Lookup)
		if err != nil {
			return nil, memoryError(err)
		}
		program.Loaded.CompareAndSwap(nil, &sharedProgram{template: template})
	}
	return program.Loaded.Load().(*sharedProgram), nil
}
