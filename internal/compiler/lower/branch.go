package lower

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// An arm is the rows that remain possible after a test.
type arm struct {
	join
	rows    []int
	pattern *typed.Pattern // one that looks inside the value, or nil
}

// An outlet sends the values of a form, or the numbers from there to last, to target.
type outlet struct {
	form
	last   int64
	target *join
}

// branch tests the form of one column, and compiles the rows that each form leaves.
func (m *matcher) branch(hole *ir.Expr, x matrix, index int, fail *join) {
	arms, outlets, others := sortRows(x.rows, index)
	otherwise := fail
	if len(others.rows) > 0 {
		otherwise = &others.join
	}
	m.test(hole, example(x.rows[0].patterns[index]), x.columns[index].atom, outlets, otherwise)
	m.budget += len(x.rows)
	for _, a := range append(arms, others) {
		body := a.place(hole)
		if body == nil {
			continue
		}
		m.budget -= len(a.rows)
		c := chainAt(body)
		var parts []*column
		if a.pattern != nil {
			parts = m.partsOf(c, a.pattern, x.columns[index])
		}
		remaining := specialize(x, index, a.rows, parts)
		if !m.ordered {
			remaining.dropUntested()
		}
		m.compile(c.next(), remaining, fail)
	}
}

// sortRows finds the arm of each form in a column, and that of all other forms.
// Forms that leave the same rows, and whose parts no row needs, share an arm.
func sortRows(rows []row, index int) (arms []*arm, outlets []outlet, others *arm) {
	others = &arm{}
	byForm := map[form]*arm{}
	for i, r := range rows {
		p := r.patterns[index]
		if p == nil {
			others.rows = append(others.rows, i)
			for _, a := range arms {
				a.rows = append(a.rows, i)
			}
			continue
		}
		forms(p, func(f form) {
			a := byForm[f]
			if a == nil {
				a = &arm{rows: slices.Clone(others.rows)}
				byForm[f], arms, outlets = a, append(arms, a), append(outlets, outlet{form: f, last: f.number})
			}
			if len(a.rows) == 0 || a.rows[len(a.rows)-1] != i {
				a.rows = append(a.rows, i)
			}
			if len(subpatterns(p)) > 0 {
				a.pattern = p
			}
		})
	}
	shared := map[string]*arm{}
	for i, a := range arms {
		if a.pattern == nil {
			key := fmt.Sprint(a.rows)
			shared[key] = cmp.Or(shared[key], a)
			a = shared[key]
		}
		outlets[i].target = &a.join
	}
	return arms, outlets, others
}

// test fills hole with the choice among outlets, for values of the type of p. If
// otherwise is nil, the value has one of their forms.
func (m *matcher) test(hole *ir.Expr, p *typed.Pattern, value ir.Expr, outlets []outlet, otherwise *join) {
	if hasOneForm(p) || otherwise == nil && len(outlets) == 1 {
		outlets[0].target.enter(hole)
		return
	}
	switch d := p.Desc.(type) {
	case *typed.ConstructPattern:
		if k := d.Constructor; k.Kind != types.ExtensionConstructor {
			testConstructor(hole, k, value, outlets, otherwise)
			return
		} else if len(k.Args) > 0 {
			value = ir.Field(value, 0)
		}
		fork(hole, same(value, m.path(p.Env, types.Constructors, d.Constructor.Path)), outlets[0].target, otherwise)
	case *typed.VariantPattern:
		testVariant(hole, value, outlets, otherwise)
	case *typed.ArrayPattern:
		search(hole, ir.Do(code.ArrayLength, value), outlets, otherwise)
	default:
		search(hole, value, outlets, otherwise)
	}
}

func fork(hole *ir.Expr, condition ir.Expr, yes, no *join) {
	test := &ir.If{Condition: condition}
	*hole = test
	yes.enter(&test.Then)
	no.enter(&test.Else)
}

func testConstructor(hole *ir.Expr, k *types.Constructor, value ir.Expr, outlets []outlet, otherwise *join) {
	if otherwise == nil || len(outlets) == len(k.All) {
		otherwise = outlets[len(outlets)-1].target
	}
	ints, tags := slices.Repeat([]*join{otherwise}, k.Constants), slices.Repeat([]*join{otherwise}, k.Blocks)
	for _, o := range outlets {
		if o.block {
			tags[o.number] = o.target
		} else {
			ints[o.number] = o.target
		}
	}
	switch {
	case len(k.All) == 2 && k.Constants > 0:
		fork(hole, value, slices.Concat(ints, tags)[1], ints[0])
	case len(outlets) == 1 && !outlets[0].block:
		fork(hole, same(value, ir.Int(outlets[0].number)), outlets[0].target, otherwise)
	default:
		jumpTable(hole, value, 0, ints, tags, otherwise)
	}
}

func testVariant(hole *ir.Expr, value ir.Expr, outlets []outlet, otherwise *join) {
	var constants, blocks []outlet
	for _, o := range outlets {
		if o.block {
			blocks = append(blocks, o)
		} else {
			constants = append(constants, o)
		}
	}
	switch {
	case otherwise == nil && blocks == nil:
		search(hole, value, constants, nil)
	case otherwise == nil && constants == nil:
		search(hole, ir.Field(value, 0), blocks, nil)
	default:
		test := &ir.If{Condition: ir.Do(code.IsInt, value)}
		*hole = test
		search(&test.Then, value, constants, otherwise)
		search(&test.Else, ir.Field(value, 0), blocks, otherwise)
	}
}
