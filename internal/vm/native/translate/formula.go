package translate

// This file expands the functions of libm in place, from the lists of package formula. The
// floats then stay in registers, and no register is saved for a call. The special arguments
// for which a formula gives up share one cold exit to Go.

import (
	"math"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/libm"
	"github.com/omlvm/omlvm/internal/vm/native/formula"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

const (
	// A formula of up to shortFormula steps is no larger than the exit that it replaces.
	shortFormula = 8
	// maxFormulaSize bounds the steps of the longer formulas in one unit.
	maxFormulaSize = 6000
)

// affords reports whether a formula should be expanded here, and counts its size if so.
func (b *unitBuilder) affords(steps []formula.Step) bool {
	switch {
	case steps == nil || !b.FusesAndRounds:
		return false
	case len(steps) <= shortFormula:
		return true
	case !b.optimising || b.block.Cold || b.formulaSize+len(steps) > maxFormulaSize:
		return false
	}
	b.formulaSize += len(steps)
	return true
}

// An expansion emits one formula.
type expansion struct {
	*unitBuilder
	steps     []formula.Step
	arguments []*ssa.Value
	values    []*ssa.Value // by step
	origin    *ssa.Value   // the ssa.Tables
	// The paths of the formula end in one of these.
	returned, gaveUp join
}

// expandFormula applies a formula to unboxed floats. Where it gives up, inGo gives the result.
func (b *unitBuilder) expandFormula(steps []formula.Step, arguments []*ssa.Value, inGo func() *ssa.Value) *ssa.Value {
	e := expansion{unitBuilder: b, steps: steps, arguments: arguments, values: b.g.Lists().Make(len(steps))}
	e.origin = b.emit(ssa.Tables, ssa.Word, 0)
	e.runFrom(0)
	b.merge(&e.gaveUp)
	if b.isAlive() {
		b.arrive(&e.returned, inGo())
	}
	return b.merge(&e.returned)[0]
}

// runFrom emits the steps of the current path.
func (e *expansion) runFrom(start int) {
	for i := start; e.isAlive(); i++ {
		step := &e.steps[i]
		var buffer [len(step.Args)]*ssa.Value
		args := buffer[:step.Arity]
		for n := range args {
			args[n] = e.values[step.Args[n]]
		}
		switch step.Op {
		case ssa.Return:
			e.arrive(&e.returned, args[0])
		case ssa.Math:
			e.arrive(&e.gaveUp)
		case ssa.Branch:
			e.fork(i, condition{step.Cond, args[0], args[1]})
		default:
			e.values[i] = e.compute(step, args)
		}
	}
}

// fork emits both paths from the Branch at a step.
func (e *expansion) fork(at int, c condition) {
	onYes, onNo := at+1, int(e.steps[at].Aux)
	if c.a.Op == ssa.FloatConst && c.b.Op == ssa.FloatConst {
		if floatsSatisfy(c) {
			e.runFrom(onYes)
		} else {
			e.runFrom(onNo)
		}
		return
	}
	probability := float32(0.5)
	testsForNaN := c.cond == ssa.FloatNotEqual && c.a == c.b
	switch {
	case testsForNaN || e.steps[onYes].Op == ssa.Math:
		probability = 0
	case e.steps[onNo].Op == ssa.Math:
		probability = 1
	}
	yes, no := e.split(c, probability)
	e.resume(yes)
	e.runFrom(onYes)
	e.resume(no)
	e.runFrom(onNo)
}

func (e *expansion) compute(step *formula.Step, args []*ssa.Value) *ssa.Value {
	switch step.Op {
	case ssa.Param:
		return e.arguments[step.Aux]
	case ssa.Const, ssa.FloatConst:
		return e.g.Constant(step.Op, step.Aux)
	case ssa.Add:
		return e.add(args[0], args[1], 0)
	case ssa.Bits:
		return e.bits(args[0], step.Rep)
	case ssa.TableEntry:
		return e.tableEntry(step.Table, args[0])
	}
	if step.Rep == ssa.Word {
		return e.binary(step.Op, args[0], args[1])
	}
	return e.floatOperation(step.Op, step.Aux, args...)
}

func (e *expansion) tableEntry(name string, index *ssa.Value) *ssa.Value {
	if index.Op == ssa.Const {
		return e.float(libm.Table(name)[index.Aux])
	}
	return e.emit(ssa.TableEntry, ssa.Float, int64(e.positionOfTable(name)), e.origin, index)
}

// positionOfTable finds one of libm's tables in the store, where it is copied when first needed.
func (t *Translator) positionOfTable(name string) int32 {
	position, found := t.tables[name]
	if found {
		return position
	}
	table := libm.Table(name)
	position = t.store.NewWords(len(table))
	for i, x := range table {
		*t.store.Word(position + int32(i)*heap.WordSize) = math.Float64bits(x)
	}
	if t.tables == nil {
		t.tables = map[string]int32{}
	}
	t.tables[name] = position
	return position
}
