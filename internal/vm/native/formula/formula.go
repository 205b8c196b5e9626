// Package formula has the functions of libm as lists of SSA operations, which the translator
// expands in place of calls. The command in derive makes the lists from libm's source, so
// that a function is written once and gives the same bits in Go and in generated code.
//
// Invariants:
//   - A formula is a tree. Its steps run in order, but for a Branch that fails, and each
//     path ends in a Return or a Math.
//   - The arguments of a step are earlier steps on its path.
//   - The argument of a TableEntry is an And with a constant below the table's length.
package formula

//go:generate go run ./derive

import "github.com/omlvm/omlvm/internal/vm/native/ssa"

// A Step is an operation, with the meaning that package ssa gives it, except that:
//   - Param is the function's argument Aux, as a float.
//   - TableEntry has only an index. It reads the table that libm.Table gives for the name Table.
//   - Branch goes on to the next step if Cond holds, and otherwise to step Aux.
//   - Math leaves the whole job to the function in Go.
type Step struct {
	Op    ssa.Op
	Rep   ssa.Rep
	Cond  ssa.Cond
	Arity uint8
	Args  [3]uint8 // the first Arity are the numbers of steps
	Aux   int64
	Table string
}

// Lookup returns the formula of one of libm's exported functions, by its name in lower
// case. It returns nil if there is none.
func Lookup(name string) []Step {
	for i := range formulas {
		if formulas[i].name == name {
			return formulas[i].steps
		}
	}
	return nil
}

type namedFormula struct {
	name  string
	steps []Step
}
