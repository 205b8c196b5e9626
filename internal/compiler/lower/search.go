package lower

import (
	"cmp"
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// This file chooses among many constants. The outlets are sorted, and neighbouring
// numbers with one target become a range. A few ranges are tested in turn, dense ones
// by a jump table, and the rest by halving.

// search fills hole with the choice of an outlet by a number or a literal. If
// otherwise is nil, one of them applies.
func search(hole *ir.Expr, value ir.Expr, outlets []outlet, otherwise *join) {
	if otherwise == nil {
		// The last needs no test of its own.
		last := len(outlets) - 1
		otherwise = outlets[last].target
		outlets = outlets[:last]
	}
	slices.SortFunc(outlets, compareOutlets)
	ranges := mergeNeighbours(outlets)
	if len(ranges) > 0 {
		c := chainAt(hole)
		value = c.atom(value)
		hole = c.next()
	}
	bisect(hole, value, ranges, otherwise)
}

// mergeNeighbours makes one outlet of each run of consecutive numbers with one target.
func mergeNeighbours(sorted []outlet) []outlet {
	var ranges []outlet
	for _, o := range sorted {
		last := len(ranges) - 1
		if last >= 0 && o.continues(ranges[last]) {
			ranges[last].last = o.last
		} else {
			ranges = append(ranges, o)
		}
	}
	return ranges
}

func (o outlet) continues(previous outlet) bool {
	return o.literal == nil && o.target == previous.target && o.number == previous.last+1
}

func compareOutlets(a, b outlet) int {
	switch literal := a.literal.(type) {
	case ir.String:
		return cmp.Compare(literal, b.literal.(ir.String))
	case ir.Float:
		return cmp.Compare(literal, b.literal.(ir.Float))
	case ir.Wide:
		return cmp.Compare(literal.Value, b.literal.(ir.Wide).Value)
	}
	return cmp.Compare(a.number, b.number)
}

// test compares value with the outlet's least value.
func (o outlet) test(condition int32, value ir.Expr) ir.Expr {
	switch o.literal.(type) {
	case ir.String:
		return ir.Test(code.StringOperands, condition, value, o.literal)
	case ir.Float:
		return ir.Test(code.FloatOperands, condition, value, o.literal)
	case ir.Wide:
		return ir.Test(code.WideOperands, condition, value, o.literal)
	}
	return ir.Test(code.IntOperands, condition, value, ir.Int(o.number))
}

// admits tests whether value goes to the outlet.
func (o outlet) admits(value ir.Expr) ir.Expr {
	if o.last == o.number {
		return o.test(code.Equal, value)
	}
	upToLast := ir.Test(code.IntOperands, code.LessEqual, value, ir.Int(o.last))
	return &ir.If{Condition: o.test(code.GreaterEqual, value), Then: upToLast, Else: ir.False}
}

// bisect chooses among sorted outlets.
func bisect(hole *ir.Expr, value ir.Expr, outlets []outlet, otherwise *join) {
	if len(outlets) == 0 {
		otherwise.enter(hole)
		return
	}
	first := outlets[0]
	testedInTurn := 3
	if first.literal != nil {
		testedInTurn = 8 // telling literals apart is cheaper than ordering them
	}
	switch {
	case len(outlets) <= testedInTurn:
		test := &ir.If{Condition: first.admits(value)}
		*hole = test
		first.target.enter(&test.Then)
		bisect(&test.Else, value, outlets[1:], otherwise)
	case isDense(outlets):
		jumpTable(hole, value, int32(first.number), targetsByNumber(outlets, otherwise), nil, otherwise)
	default:
		middle := len(outlets) / 2
		test := &ir.If{Condition: outlets[middle].test(code.Less, value)}
		*hole = test
		bisect(&test.Then, value, outlets[:middle], otherwise)
		bisect(&test.Else, value, outlets[middle:], otherwise)
	}
}

// targetsByNumber lists where each number goes, from the least of the outlets to the greatest.
func targetsByNumber(sorted []outlet, otherwise *join) []*join {
	low, high := sorted[0].number, sorted[len(sorted)-1].last
	targets := slices.Repeat([]*join{otherwise}, int(high-low+1))
	for _, o := range sorted {
		for n := o.number; n <= o.last; n++ {
			targets[n-low] = o.target
		}
	}
	return targets
}

// isDense reports whether a jump table for sorted outlets would be small for their number.
func isDense(outlets []outlet) bool {
	const smallTable, entriesPerOutlet = 256, 4
	if outlets[0].literal != nil {
		return false
	}
	low, high := outlets[0].number, outlets[len(outlets)-1].last
	fitsOperand := low >= math.MinInt32 && high < math.MaxInt32
	return fitsOperand && high-low < max(smallTable, entriesPerOutlet*int64(len(outlets)))
}

// jumpTable fills hole with a switch on the integers from low and on tags.
func jumpTable(hole *ir.Expr, value ir.Expr, low int32, ints, tags []*join, otherwise *join) {
	var targets []*join
	arms := map[*join]int{}
	armOf := func(target *join) int {
		if _, ok := arms[target]; !ok {
			arms[target] = len(targets)
			targets = append(targets, target)
		}
		return arms[target]
	}
	table := &ir.Switch{Value: value, Low: low, Ints: each(ints, armOf), Tags: each(tags, armOf), Default: armOf(otherwise)}
	table.Arms = make([]ir.Expr, len(targets))
	for i, target := range targets {
		target.enter(&table.Arms[i])
	}
	*hole = table
}
