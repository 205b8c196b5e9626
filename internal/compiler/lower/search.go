package lower

import (
	"cmp"
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
)

// search fills hole with the choice of an outlet by a number or a literal. If
// otherwise is nil, one of them applies.
func search(hole *ir.Expr, value ir.Expr, outlets []outlet, otherwise *join) {
	if otherwise == nil {
		otherwise, outlets = outlets[len(outlets)-1].target, outlets[:len(outlets)-1]
	}
	slices.SortFunc(outlets, compareOutlets)
	var ranges []outlet
	for _, o := range outlets {
		if n := len(ranges) - 1; n >= 0 && o.literal == nil && ranges[n].target == o.target && ranges[n].last+1 == o.number {
			ranges[n].last = o.last
		} else {
			ranges = append(ranges, o)
		}
	}
	if len(ranges) > 0 {
		c := chainAt(hole)
		value, hole = c.atom(value), c.next()
	}
	bisect(hole, value, ranges, otherwise)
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

// bisect chooses among sorted outlets by a table where they are dense, and
// otherwise by halving them until few are left.
func bisect(hole *ir.Expr, value ir.Expr, outlets []outlet, otherwise *join) {
	if len(outlets) == 0 {
		otherwise.enter(hole)
		return
	}
	first, inTurn := outlets[0], 3
	if first.literal != nil {
		inTurn = 8 // telling literals apart is cheaper than ordering them
	}
	test := &ir.If{}
	switch {
	case len(outlets) > inTurn && isDense(outlets):
		targets := slices.Repeat([]*join{otherwise}, int(outlets[len(outlets)-1].last-first.number+1))
		for _, o := range outlets {
			for n := o.number; n <= o.last; n++ {
				targets[n-first.number] = o.target
			}
		}
		jumpTable(hole, value, int32(first.number), targets, nil, otherwise)
		return
	case len(outlets) > inTurn:
		middle := len(outlets) / 2
		test.Condition = outlets[middle].test(code.Less, value)
		bisect(&test.Then, value, outlets[:middle], otherwise)
		outlets = outlets[middle:]
	default:
		if test.Condition = first.test(code.Equal, value); first.last > first.number {
			upTo := ir.Test(code.IntOperands, code.LessEqual, value, ir.Int(first.last))
			test.Condition = &ir.If{Condition: first.test(code.GreaterEqual, value), Then: upTo, Else: ir.False}
		}
		first.target.enter(&test.Then)
		outlets = outlets[1:]
	}
	*hole = test
	bisect(&test.Else, value, outlets, otherwise)
}

func isDense(outlets []outlet) bool {
	const smallTable, entriesPerOutlet = 256, 4
	low, high := outlets[0].number, outlets[len(outlets)-1].last
	return outlets[0].literal == nil && low >= math.MinInt32 && high < math.MaxInt32 &&
		high-low < max(smallTable, entriesPerOutlet*int64(len(outlets)))
}

// jumpTable fills hole with a switch on the integers from low and on tags.
func jumpTable(hole *ir.Expr, value ir.Expr, low int32, ints, tags []*join, otherwise *join) {
	var targets []*join
	arms := map[*join]int{}
	armOf := func(target *join) int {
		if _, ok := arms[target]; !ok {
			arms[target], targets = len(targets), append(targets, target)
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
