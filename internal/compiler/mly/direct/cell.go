package direct

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
)

// What the stack keeps of each symbol. A symbol's cell is a tuple of the stack below it and of
// the fields that may come to be read. A symbol with no such field has no cell.
//
//   - A field is kept if an action reads it.
//   - The state that a symbol was pushed in, its origin, is kept for a nonterminal that leads to
//     different states from different origins.
//   - A nonterminal gets its origin and its start from its first symbol, and its stop from its
//     last, so those keep what it needs.
//   - An empty symbol lies at the stop of the one below it, which may be any. If that is read,
//     all symbols keep their stops.

// A field is something that is known of a symbol. Cells have them in this order, so those with
// positions begin as an Omlvm_cell.t does.
type field uint8

const (
	stopField field = iota
	startField
	valueField
	originField
	fieldCount
)

// A fieldSet says of each field whether a symbol keeps it.
type fieldSet [fieldCount]bool

var fieldNames = [fieldCount]string{"stop", "start", "value", "origin"}

// variablePrefix is in no name of the user's.
const variablePrefix = "__omlvm_the_"

// of returns the variable for a field of a production's nth symbol.
func (f field) of(n int) string { return fmt.Sprintf("%s%s_%d_", variablePrefix, fieldNames[f], n) }

// Start returns the code for the position at which a production's nth symbol starts.
func Start(n int) string { return startField.of(n) }

// Stop returns the code for the position at which it ends. The symbol 0 is the one before the first.
func Stop(n int) string { return stopField.of(n) }

// Operand returns the code for its value.
func Operand(n int) string { return "(Stdlib.Obj.obj " + valueField.of(n) + ")" }

// A use is a field of the nth symbol of a production.
type use struct {
	field field
	n     int
}

// usesIn returns the fields whose variables are in some code, each once.
func usesIn(code string) (uses []use) {
	seen := map[use]bool{}
	for _, after := range strings.Split(code, variablePrefix)[1:] {
		name, rest, _ := strings.Cut(after, "_")
		digits, _, _ := strings.Cut(rest, "_")
		n, _ := strconv.Atoi(digits) // field.of wrote it
		u := use{field(slices.Index(fieldNames[:], name)), n}
		if !seen[u] {
			seen[u] = true
			uses = append(uses, u)
		}
	}
	return uses
}

// A planner finds the fields of each symbol.
type planner struct {
	kept          []fieldSet
	productionsOf map[lr.Symbol][]lr.Production
	pending       []need
	keepsAllStops bool
}

// A need is a field that has been found to be kept.
type need struct {
	symbol lr.Symbol
	field  field
}

func (p *Parser) planCells(origins gotoOrigins) []fieldSet {
	plan := planner{kept: make([]fieldSet, p.Symbols), productionsOf: map[lr.Symbol][]lr.Production{}}
	for i, production := range p.Productions {
		plan.productionsOf[production.Left] = append(plan.productionsOf[production.Left], production)
		code, _ := p.Value(i)
		for _, u := range usesIn(code) {
			if u.n == 0 {
				plan.keepAllStops()
			} else {
				plan.keep(production.Right[u.n-1], u.field)
			}
		}
	}
	for _, s := range p.Starts {
		plan.keep(s, valueField)
	}
	for nonterminal, targets := range origins {
		if len(targets) > 1 {
			plan.keep(nonterminal, originField)
		}
	}
	if p.ShowsPositions {
		plan.keepAllStops()
		for s := range lr.Symbol(p.Symbols) {
			plan.keep(s, startField)
		}
	}
	for i := 0; i < len(plan.pending); i++ {
		plan.passOn(plan.pending[i])
	}
	return plan.kept
}

func (plan *planner) keep(s lr.Symbol, f field) {
	if !plan.kept[s][f] {
		plan.kept[s][f] = true
		plan.pending = append(plan.pending, need{s, f})
	}
}

func (plan *planner) keepAllStops() {
	if plan.keepsAllStops {
		return
	}
	plan.keepsAllStops = true
	for s := range lr.Symbol(len(plan.kept)) {
		plan.keep(s, stopField)
	}
}

// passOn keeps what a nonterminal's field is taken from.
func (plan *planner) passOn(n need) {
	for _, production := range plan.productionsOf[n.symbol] {
		right := production.Right
		switch {
		case n.field == valueField: // the action makes it
		case len(right) == 0 && n.field == originField: // it is the current state
		case len(right) == 0:
			plan.keepAllStops()
		case n.field == stopField:
			plan.keep(right[len(right)-1], stopField)
		default:
			plan.keep(right[0], n.field)
		}
	}
}

// list returns the code for each field of the set.
func (set fieldSet) list(code func(field) string) (words []string) {
	for f := range fieldCount {
		if set[f] {
			words = append(words, code(f))
		}
	}
	return words
}

// names returns the variables that hold the fields of the symbol on top.
func (set fieldSet) names() []string {
	return set.list(func(f field) string { return fieldNames[f] })
}

// variables returns those that hold the fields of a production's nth symbol.
func (set fieldSet) variables(n int) []string {
	return set.list(func(f field) string { return f.of(n) })
}

// push returns the code for the stack with one more cell.
func push(fields []string) string {
	if len(fields) == 0 {
		return "stack"
	}
	return "(Stdlib.Obj.repr (stack, " + strings.Join(fields, ", ") + "))"
}

// pop returns code that binds the fields of the cell on top, and then stack to what is below.
func pop(fields []string) string {
	if len(fields) == 0 {
		return ""
	}
	return "let (stack : Stdlib.Obj.t), " + strings.Join(fields, ", ") + " = Stdlib.Obj.obj stack in "
}
