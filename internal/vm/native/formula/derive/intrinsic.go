package main

// This file lists the functions that are single operations.

import (
	"go/types"

	"github.com/omlvm/omlvm/internal/vm/native/formula"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// intrinsics has the step for each such function. That of math.IsNaN is only a condition.
var intrinsics = map[string]formula.Step{
	"math.Abs":             {Op: ssa.FloatAbs, Rep: ssa.Float},
	"math.Sqrt":            {Op: ssa.FloatSqrt, Rep: ssa.Float},
	"math.Copysign":        {Op: ssa.FloatCopySign, Rep: ssa.Float},
	"math.FMA":             {Op: ssa.FloatMulAdd, Rep: ssa.Float},
	"math.Float64bits":     {Op: ssa.Bits, Rep: ssa.Word},
	"math.Float64frombits": {Op: ssa.Bits, Rep: ssa.Float},
	"math.IsNaN":           {Op: ssa.Branch, Cond: ssa.FloatNotEqual},
	"libm.Floor":           {Op: ssa.FloatRound, Rep: ssa.Float, Aux: ssa.RoundDown},
	"libm.Ceil":            {Op: ssa.FloatRound, Rep: ssa.Float, Aux: ssa.RoundUp},
	"libm.Trunc":           {Op: ssa.FloatRound, Rep: ssa.Float, Aux: ssa.RoundToZero},
}

func qualifiedName(function types.Object) string {
	if function.Pkg() == nil { // one of Go's built-in functions
		return function.Name()
	}
	return function.Pkg().Name() + "." + function.Name()
}

func isIntrinsic(function types.Object) bool {
	_, found := intrinsics[qualifiedName(function)]
	return found
}

// intrinsic returns the result of a call, if the function is one of intrinsics.
func (d *derivation) intrinsic(function types.Object, arguments []symbol) (symbol, bool) {
	step, found := intrinsics[qualifiedName(function)]
	if !found {
		return nil, false
	}
	var args []number
	for _, argument := range arguments {
		args = append(args, argument.(number))
	}
	switch step.Op {
	case ssa.Branch:
		return condition{step.Cond, args[0], args[0]}, true
	case ssa.FloatMulAdd:
		step.Aux = d.absorbNegations(args)
	}
	return d.compute(step, args...), true
}

// absorbNegations takes the negations off the arguments of a FloatMulAdd, and returns the
// Aux that makes up for them.
func (d *derivation) absorbNegations(args []number) (aux int64) {
	for i, negation := range [...]int64{ssa.NegateProduct, ssa.NegateProduct, ssa.NegateAddend} {
		if step := d.steps[args[i]]; step.Op == ssa.FloatNegate {
			args[i] = number(step.Args[0])
			aux ^= negation
		}
	}
	return aux
}
