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

// This file makes one test of a match. The forms that a column's patterns look for
// are its outlets. Each outlet leads to an arm, which holds the rows that are still
// possible. The test then picks an outlet with the cheapest instructions for the type.

// An arm is the rows that remain possible after a test.
type arm struct {
	join
	rows    []int
	pattern *typed.Pattern // of a row that looks inside the value, or nil if none does
}

// An outlet sends the values of a form, or the numbers from there to last, to target.
type outlet struct {
	form
	last   int64
	target *join
}

// branch tests the form of one column, and compiles the rows that each form leaves.
func (m *matcher) branch(hole *ir.Expr, x matrix, index int, fail *join) {
	m.spend(len(x.rows))
	arms, outlets, others := sortRows(x.rows, index)
	m.spend(len(outlets))
	otherwise := fail
	if len(others.rows) > 0 {
		otherwise = &others.join
	}
	m.test(hole, firstAlternative(x.rows[0].patterns[index]), x.columns[index].atom, outlets, otherwise)
	// The budget pays for the copies: the rows of all arms, less those there were.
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
		m.types.Budget.Spend(2 * (1 + len(a.rows)) * (len(parts) + len(x.columns)))
		remaining := specialize(x, index, a.rows, parts)
		if !m.ordered {
			remaining.dropUntested()
		}
		m.compile(c.next(), remaining, fail)
	}
}

// sortRows finds the arm and the outlet of each form in a column, and the arm of all
// other forms. A row with a wildcard there goes to every arm.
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
				byForm[f] = a
				arms = append(arms, a)
				outlets = append(outlets, outlet{form: f, last: f.number})
			}
			listed := len(a.rows) > 0 && a.rows[len(a.rows)-1] == i // as for A | A
			if !listed {
				a.rows = append(a.rows, i)
			}
			if len(subpatterns(p)) > 0 {
				a.pattern = p
			}
		})
	}
	connect(outlets, arms)
	return arms, outlets, others
}

// connect leads each outlet to the arm at the same index. Arms that have the same
// rows, and whose parts no row needs, have the same code, so the first stands for all.
func connect(outlets []outlet, arms []*arm) {
	shared := map[string]*arm{}
	for i, a := range arms {
		if a.pattern == nil {
			key := fmt.Sprint(a.rows)
			shared[key] = cmp.Or(shared[key], a)
			a = shared[key]
		}
		outlets[i].target = &a.join
	}
}

// test fills hole with the choice among outlets, for values of the type of p. If
// otherwise is nil, the value has one of their forms.
func (m *matcher) test(hole *ir.Expr, p *typed.Pattern, value ir.Expr, outlets []outlet, otherwise *join) {
	onlyOutcome := otherwise == nil && len(outlets) == 1
	if hasOneForm(p) || onlyOutcome {
		outlets[0].target.enter(hole)
		return
	}
	switch d := p.Desc.(type) {
	case *typed.ConstructPattern:
		if d.Constructor.Kind == types.ExtensionConstructor {
			fork(hole, m.hasExtension(value, p.Env, d.Constructor), outlets[0].target, otherwise)
		} else {
			m.types.Budget.Spend(2 * len(d.Constructor.All)) // for a jump table
			testConstructor(hole, d.Constructor, value, outlets, otherwise)
		}
	case *typed.VariantPattern:
		testVariant(hole, value, outlets, otherwise)
	case *typed.ArrayPattern:
		search(hole, ir.Do(code.ArrayLength, value), outlets, otherwise)
	default:
		if _, isString := outlets[0].literal.(ir.String); isString {
			m.searchStrings(hole, value, outlets, otherwise, maxStringSwitches)
		} else {
			search(hole, value, outlets, otherwise)
		}
	}
}

// hasExtension tests whether k made value. Without arguments, the value is the
// constructor itself. With some, it is a block that starts with the constructor.
func (l *lowerer) hasExtension(value ir.Expr, env *types.Env, k *types.Constructor) ir.Expr {
	if len(k.Args) > 0 {
		value = ir.Field(value, 0)
	}
	return same(value, l.path(env, types.Constructors, k.Path))
}

// fork fills hole with a choice between two joins.
func fork(hole *ir.Expr, condition ir.Expr, yes, no *join) {
	test := &ir.If{Condition: condition}
	*hole = test
	yes.enter(&test.Then)
	no.enter(&test.Else)
}

// testConstructor chooses among the constructors of the type that k belongs to.
// Those without arguments are integers, and the others are blocks with a tag.
func testConstructor(hole *ir.Expr, k *types.Constructor, value ir.Expr, outlets []outlet, otherwise *join) {
	noOtherForm := otherwise == nil || len(outlets) == len(k.All)
	if noOtherForm {
		otherwise = outlets[len(outlets)-1].target
	}
	ints := slices.Repeat([]*join{otherwise}, k.Constants)
	tags := slices.Repeat([]*join{otherwise}, k.Blocks)
	for _, o := range outlets {
		if o.block {
			tags[o.number] = o.target
		} else {
			ints[o.number] = o.target
		}
	}
	switch {
	case len(k.All) == 2 && k.Constants > 0:
		// As for bool and list: one constructor is the integer 0, which If tests for.
		nonzero := slices.Concat(ints, tags)[1]
		fork(hole, value, nonzero, ints[0])
	case len(outlets) == 1 && !outlets[0].block:
		fork(hole, same(value, ir.Int(outlets[0].number)), outlets[0].target, otherwise)
	default:
		jumpTable(hole, value, 0, ints, tags, otherwise)
	}
}

// testVariant chooses among polymorphic variants. One without an argument is the hash
// of its tag, and one with an argument is a block that starts with the hash.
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
