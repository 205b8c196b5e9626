package direct

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
)

// Reductions, and the gotos that follow them.

// In gotoOrigins, [n][t] has the states that the nonterminal n takes to the state t.
type gotoOrigins map[lr.Symbol]map[int][]string

func (p *Parser) findOrigins() gotoOrigins {
	origins := gotoOrigins{}
	for state, s := range p.States {
		for _, g := range s.Gotos {
			if origins[g.Nonterminal] == nil {
				origins[g.Nonterminal] = map[int][]string{}
			}
			origins[g.Nonterminal][g.Target] = append(origins[g.Nonterminal][g.Target], strconv.Itoa(state))
		}
	}
	return origins
}

func (p *Parser) writeReduction(text *strings.Builder, production int) {
	left, right := p.Productions[production].Left, p.Productions[production].Right
	length := len(right)
	parameters := []string{originField.of(1)}
	var top []string
	if length > 0 {
		top = p.kept[right[length-1]].variables(length)
		parameters = top
	}
	p.begin(text, "reduce", production, parameters...)
	if p.ShowsPositions {
		fmt.Fprintf(text, "Omlvm_parse_stack.begin_rule_on (Stdlib.Obj.obj %s) %d; ", push(top), length)
	}
	for n := length - 1; n > 0; n-- {
		text.WriteString(pop(p.kept[right[n-1]].variables(n)))
	}
	code, value := p.Value(production)
	results := p.kept[left].list(func(f field) string { return fieldOfResult(f, length, value) })
	code += fmt.Sprintf(" __omlvm_goto%d lexer lexbuf stack %s token", left, strings.Join(results, " "))
	if strings.Contains(code, Stop(0)) {
		fmt.Fprintf(text, "let %s = Omlvm_cell.stop (Stdlib.Obj.obj stack) in ", Stop(0))
	}
	text.WriteString(code)
}

// fieldOfResult returns the code for a field of the symbol that a production makes, given the name
// of its value. An empty symbol lies at the end of the symbol before it.
func fieldOfResult(f field, length int, value string) string {
	switch {
	case f == valueField:
		return "(Stdlib.Obj.repr " + value + ")"
	case f == stopField, f == startField && length == 0:
		return Stop(length)
	}
	return f.of(1)
}

// writeGoto leaves the target with the most origins to the last case, which needs no test.
func (p *Parser) writeGoto(text *strings.Builder, nonterminal lr.Symbol, origins map[int][]string) {
	targets := slices.Sorted(maps.Keys(origins))
	p.begin(text, "goto", int(nonterminal), p.kept[nonterminal].names()...)
	if len(targets) == 1 {
		text.WriteString(p.resume(targets[0]))
		return
	}
	slices.SortStableFunc(targets, func(a, b int) int { return len(origins[a]) - len(origins[b]) })
	origins[targets[len(targets)-1]] = []string{"_"}
	fmt.Fprintf(text, "match %s with", fieldNames[originField])
	for _, target := range targets {
		fmt.Fprintf(text, " | %s -> %s", strings.Join(origins[target], " | "), p.resume(target))
	}
}

// Reducer returns a reduction for a parser that runs from tables, whose stack has a whole
// Omlvm_cell.t for each symbol. It is the body of a function of p, stack and token, which ends by
// calling the function goTo.
func (p *Parser) Reducer(production int, goTo string) string {
	right := p.Productions[production].Right
	length := len(right)
	var text strings.Builder
	fmt.Fprintf(&text, "let c%d = stack in ", length)
	for n := length; n > 0; n-- {
		fmt.Fprintf(&text, "let c%d = Omlvm_cell.below c%d in ", n-1, n)
	}
	code, value := p.Value(production)
	code += fmt.Sprintf(" %s p c0 %s %s %s token", goTo,
		fieldOfResult(valueField, length, value), fieldOfResult(startField, length, value), Stop(length))
	for _, u := range usesIn(code) {
		accessor := fieldNames[u.field]
		if u.field == valueField && int(right[u.n-1]) < p.Terminals {
			accessor = "payload"
		}
		fmt.Fprintf(&text, "let %s = Omlvm_cell.%s c%d in ", u.field.of(u.n), accessor, u.n)
	}
	return text.String() + code
}
