package profiler

// pprof takes functions of one name for one function. So where a program has several, this file
// adds to each name as much of its place as tells it from the others.

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
)

// A nameAtLine is a function's name with the line where it starts.
type nameAtLine struct {
	name       string
	file, line int32
}

func nameAtLineOf(f *code.Function) nameAtLine { return nameAtLine{f.Name, f.Debug.File, f.Debug.Line} }

// distinctNames returns new names for the functions whose own are not unique.
func distinctNames(p *code.Program) map[*code.Function]string {
	functions := namedFunctions(p)
	withName := map[string]int{}
	atLine := map[nameAtLine]int{}
	for _, f := range functions {
		withName[f.Name]++
		atLine[nameAtLineOf(f)]++
	}
	names := map[*code.Function]string{}
	numbered := map[string]int{}
	for _, f := range functions {
		switch {
		case withName[f.Name] == 1:
		case len(f.Debug.Places) == 0:
			numbered[f.Name]++
			names[f] = fmt.Sprintf("%s (%d)", f.Name, numbered[f.Name])
		default:
			file, line := p.Files[f.Debug.File].Origin(int(f.Debug.Line))
			place := fmt.Sprintf("%s:%d", file, line)
			if atLine[nameAtLineOf(f)] > 1 {
				place += fmt.Sprintf(":%d", f.Debug.Places[0].Column)
			}
			names[f] = fmt.Sprintf("%s (%s)", f.Name, place)
		}
	}
	return names
}

// namedFunctions leaves out the compiler's glue, and the steps of each file's top level,
// which are meant to count as one.
func namedFunctions(p *code.Program) []*code.Function {
	isStep := make([]bool, len(p.Functions))
	for _, index := range p.Inits {
		isStep[index] = true
	}
	var functions []*code.Function
	for i, f := range p.Functions {
		if !isStep[i] && !f.Debug.Hidden {
			functions = append(functions, f)
		}
	}
	return functions
}
