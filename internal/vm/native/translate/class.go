package translate

// This file translates the steps in the building of a class.
//
// A local class, a class in a functor and an immediate object with parents all take these
// steps each time that they are evaluated. The machine keeps each answer, so a step whose
// operand is a constant is folded. Any other operand is guessed from the profile, behind a guard.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *unitBuilder) classInstruction(f *frame, in code.Instr, operands []*ssa.Value) *ssa.Value {
	if len(operands) == 0 || operands[0].Op == ssa.Const {
		return b.classStep(in, operands)
	}
	var results join
	seen := f.profile.targets[f.pc]
	if seen == nil || b.unprofiled {
		b.leaveProfile()
	} else {
		b.guessOperand(seen, in, operands, &results)
	}
	if b.isAlive() {
		b.observeWord(operands[0])
		b.arrive(&results, b.runtime(operands...))
	}
	return b.merge(&results)[0]
}

// guessOperand takes a step for each likely value of its first operand, and leaves the path
// on which that has none of them.
func (b *unitBuilder) guessOperand(seen *tally, in code.Instr, operands []*ssa.Value, results *join) {
	b.eachLikely(seen, func(t target, probability float32) {
		guess := b.word(int64(t.word))
		right, wrong := b.split(condition{ssa.Equal, operands[0], guess}, probability)
		if b.resume(right) {
			b.arrive(results, b.classStep(in, append([]*ssa.Value{guess}, operands[1:]...)))
		}
		b.path = wrong
	})
}

// classStep folds a step if it can, and otherwise leaves it to the machine.
func (b *unitBuilder) classStep(in code.Instr, operands []*ssa.Value) *ssa.Value {
	if !b.unprofiled {
		if v := b.foldClass(in, operands); v != nil {
			return v
		}
	}
	return b.runtime(operands...)
}

// foldClass returns the result of a step, or nil. Shapes and bindings are passed by number.
func (b *unitBuilder) foldClass(in code.Instr, operands []*ssa.Value) *ssa.Value {
	if in.Op == code.Shape {
		return b.foldShape(in.A, operands)
	}
	number := operands[0].Aux >> 1
	tables := &b.m.Tables
	switch in.Op {
	case code.Table:
		if class := tables.Table(number); class != nil {
			return b.integer(int64(class.Root.Number))
		}
	case code.ParentBinding:
		if binding := tables.Binding(number); binding != nil && int(in.A) < len(binding.Parents) {
			return b.integer(int64(binding.Parents[in.A].Number))
		}
	case code.BoundClosure:
		program := b.m.Program
		owner := program.Classes[program.Functions[in.A].Class]
		if binding := tables.Binding(number); binding != nil && binding.Class == owner {
			return b.closure(tables.InstanceFor(in.A, binding), operands[1:])
		}
	}
	return nil
}

// foldShape returns the number of the shape of a class with some parents, or nil.
func (b *unitBuilder) foldShape(class int32, parents []*ssa.Value) *ssa.Value {
	var numbers []int64
	for _, parent := range parents {
		if parent.Op != ssa.Const {
			return nil
		}
		numbers = append(numbers, parent.Aux>>1)
	}
	shape, exists := b.m.Tables.Shape(class, numbers)
	if !exists {
		return nil
	}
	return b.integer(int64(shape))
}
