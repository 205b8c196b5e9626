package vm

// This file has what the machines of one program share.

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// A sharedProgram is made by a program's first machine, and lives as long as the program.
type sharedProgram struct {
	template *machine.Template
	// imports has the functions of Host that the program uses, and then its constants.
	imports []sharedImport
	// importNamed finds an index in imports by the name of its primitive.
	importNamed map[string]int
	// values and classes find an index in the interface's Exports, and labels one in Labels.
	values, classes map[string]int
	labels          func() map[string]int32
}

// A sharedImport is a value of Host.
type sharedImport struct {
	code.Export
	activity string // its name in a profile
	given    int    // the number of arguments that the program gives it
	// fitting is the reflect.Type of the last Go func that was found to fit. Another of that type
	// need not be checked, so a machine binds it only if it calls it.
	fitting atomic.Value
}

// share returns what a program's machines share. A failure is not kept, since memory may be freed.
func share(program *code.Sealed) (*sharedProgram, error) {
	if program.Loaded.Load() == nil {
		template, err := machine.NewTemplate(program.Open(), prim.Lookup)
		if errors.Is(err, heap.ErrNoMemory) {
			return nil, ErrOutOfMemory
		}
		if err != nil {
			return nil, err
		}
		program.Loaded.CompareAndSwap(nil, newSharedProgram(program.Open(), template))
	}
	return program.Loaded.Load().(*sharedProgram), nil
}

func newSharedProgram(p *code.Program, template *machine.Template) *sharedProgram {
	s := &sharedProgram{
		template: template,
		labels:   sync.OnceValue(func() map[string]int32 { return indexLabels(p.Labels) }),
	}
	if p.Interface != nil {
		s.listImports(p)
		s.indexExports(p.Interface.Exports)
	}
	return s
}

func (s *sharedProgram) listImports(p *code.Program) {
	declared := slices.Concat(p.Interface.Imports, p.Interface.Constants)
	s.imports = make([]sharedImport, len(declared))
	s.importNamed = make(map[string]int, len(declared))
	for i, value := range declared {
		s.imports[i].Export = value
		s.imports[i].activity = "[Host." + value.Name + "]"
		s.importNamed[code.ImportPrefix+value.Name] = i
	}
	for _, ref := range p.Primitives {
		if i, isImported := s.importNamed[ref.Name]; isImported {
			s.imports[i].given = int(ref.Arity)
		}
	}
}

func (s *sharedProgram) indexExports(exports []code.Export) {
	s.values = make(map[string]int, len(exports))
	s.classes = map[string]int{}
	for i, e := range exports {
		s.exports(e.Class)[e.Name] = i
	}
}

func (s *sharedProgram) exports(areClasses bool) map[string]int {
	if areClasses {
		return s.classes
	}
	return s.values
}

func indexLabels(labels []string) map[string]int32 {
	indices := make(map[string]int32, len(labels))
	for i, label := range labels {
		indices[label] = int32(i)
	}
	return indices
}
