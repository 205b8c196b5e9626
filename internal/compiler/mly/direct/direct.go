// Package direct writes an LR parser as OCaml functions that call one another in tail position.
// Each decision then has a branch of its own for the processor to predict, and the engines can
// inline what follows it. The stack is a list of the library's Omlvm_cell.
//
//	shiftS p stack token    pushes the token in the state S, and does as S says
//	rowR p stack token      looks at the token, for the states whose actions are the row R
//	reduceP p stack token   pops the symbols of the production P, and runs its action
//	gotoN p below value start stop token   pushes the nonterminal N, and does as its state says
//
// Such a parser cannot recover from errors, and a very large one would be slow to compile. Those
// grammars are left to tables.
package direct

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// maxSize bounds the functions and the cases of a parser.
const maxSize = 20_000

// A Parser is an automaton, with the OCaml text that depends on its front end.
type Parser struct {
	*lr.Grammar
	*lr.Table
	// TokenType is the type of the tokens, and Patterns has one for each terminal that is a token.
	TokenType string
	Patterns  []string
	// Error is the exception of a syntax error.
	Error string
	// Value returns code that runs a production's action, and then the name of its result. It may
	// use the cells of the symbols, from c1 on, and the cell c0 that is below them.
	Value func(production int) (code, name string)

	rows     []int              // the number of each state's row
	examples []*lr.State        // a state for each row
	bare     map[lr.Symbol]bool // the symbols whose cells have no positions
}

// IsSuitable reports whether the parser can be written as functions. It is to be called first.
func (p *Parser) IsSuitable() bool {
	if slices.ContainsFunc(p.Productions, func(q lr.Production) bool { return slices.Contains(q.Right, lr.Error) }) {
		return false
	}
	var distinct weave.Matrix
	size := len(p.States)
	for i := range p.States {
		s := &p.States[i]
		cells := s.Row()
		row := distinct.RowFor(cells)
		p.rows = append(p.rows, row)
		size += len(s.Gotos)
		if row == len(p.examples) {
			p.examples = append(p.examples, s)
			size += len(slices.DeleteFunc(cells, func(cell int) bool { return cell == 0 }))
		}
	}
	return size <= maxSize
}

// Functions returns the definition of the functions.
func (p *Parser) Functions() string {
	p.bare = p.findBareSymbols()
	var text strings.Builder
	fmt.Fprintf(&text, ` let[@ocaml.warning "-a"] rec __omlvm_fail () = Stdlib.raise %s`, p.Error)
	shifted := map[int]lr.Symbol{} // the terminal that leads to each state
	for row, s := range p.examples {
		p.writeRow(&text, row, s)
		for terminal, a := range s.Actions {
			if a.Kind() == lr.Shift {
				shifted[a.Target()] = lr.Symbol(terminal)
			}
		}
	}
	for _, state := range slices.Sorted(maps.Keys(shifted)) {
		push := fmt.Sprintf("Omlvm_cell.push_token p stack %d token", state)
		if p.bare[shifted[state]] {
			push = fmt.Sprintf("Omlvm_cell.push_bare stack %d (Stdlib.Obj.repr token)", state)
		}
		fmt.Fprintf(&text, " and __omlvm_shift%d p stack (token : %s) = let stack = %s in %s",
			state, p.TokenType, push, p.enter(state))
	}
	p.writeReductions(&text)
	return text.String()
}

// Entry returns code that parses from an initial state, given lexer and lexbuf. Its result is an Obj.t.
func (p *Parser) Entry(state int) string {
	return fmt.Sprintf("let p = Omlvm_cell.input lexer lexbuf in let stack = Omlvm_cell.bottom p %d in %s", state, p.enter(state))
}

// enter returns what a state does when no token is waiting. Menhir reads one unless the input may
// end there, and ocamlyacc only if it has to choose.
func (p *Parser) enter(state int) string {
	s := &p.States[state]
	reads := !s.EndsInput()
	if p.Conventions == lr.Yacc {
		reads = s.Default.Kind() != lr.Reduce
	}
	if reads {
		return "let token = Omlvm_cell.read p in " + p.step(state)
	}
	return "let token = Omlvm_cell.no_token () in let _ = token in " + p.step(state)
}

// resume returns what a state does after a reduction, when a token may be waiting.
func (p *Parser) resume(state int) string {
	if p.Conventions == lr.Yacc && p.States[state].Default.Kind() != lr.Reduce {
		return "let token = Omlvm_cell.read_unless p token in " + p.step(state)
	}
	return p.step(state)
}

func (p *Parser) step(state int) string {
	if always := p.States[state].Default; always.Kind() == lr.Reduce {
		return p.perform(always)
	}
	return fmt.Sprintf("__omlvm_row%d p stack token", p.rows[state])
}

func (p *Parser) perform(a lr.Action) string {
	switch {
	case a.Kind() == lr.Shift:
		return fmt.Sprintf("__omlvm_shift%d p stack token", a.Target())
	case a.Target() >= len(p.Productions):
		return "Omlvm_cell.value stack"
	}
	return fmt.Sprintf("__omlvm_reduce%d p stack token", a.Target())
}

// writeRow turns warnings off, since the row need not fail on any token.
func (p *Parser) writeRow(text *strings.Builder, row int, s *lr.State) {
	patterns := map[lr.Action][]string{}
	for terminal, cell := range s.Row() {
		a := lr.Action(cell)
		if a.Kind() != lr.Fail && p.Patterns[terminal] != "" {
			patterns[a] = append(patterns[a], p.Patterns[terminal])
		}
	}
	fmt.Fprintf(text, ` and[@ocaml.warning "-a"] __omlvm_row%d p stack (token : %s) : Stdlib.Obj.t = match token with`,
		row, p.TokenType)
	for _, a := range slices.Sorted(maps.Keys(patterns)) {
		fmt.Fprintf(text, " | %s -> %s", strings.Join(patterns[a], " | "), p.perform(a))
	}
	text.WriteString(" | _ -> __omlvm_fail ()")
}

func (p *Parser) writeReductions(text *strings.Builder) {
	// origins[n][t] has the states that the nonterminal n takes to the state t.
	origins := map[lr.Symbol]map[int][]string{}
	for state, s := range p.States {
		for _, g := range s.Gotos {
			if origins[g.Nonterminal] == nil {
				origins[g.Nonterminal] = map[int][]string{}
			}
			origins[g.Nonterminal][g.Target] = append(origins[g.Nonterminal][g.Target], fmt.Sprint(state))
		}
	}
	for i, production := range p.Productions {
		if origins[production.Left] != nil { // or else no state can reduce it
			goTo := fmt.Sprintf("__omlvm_goto%d", production.Left)
			fmt.Fprintf(text, " and __omlvm_reduce%d p stack token = %s", i, p.Reducer(i, goTo))
		}
	}
	for _, nonterminal := range slices.Sorted(maps.Keys(origins)) {
		p.writeGoto(text, nonterminal, origins[nonterminal])
	}
}

// Reducer returns the body of a function of p, stack and token, which reduces a production and
// then calls the function goTo. An empty symbol lies at the end of the symbol before it.
func (p *Parser) Reducer(production int, goTo string) string {
	length := len(p.Productions[production].Right)
	var text strings.Builder
	fmt.Fprintf(&text, "let c%d = stack in ", length)
	for cell := length; cell > 0; cell-- {
		fmt.Fprintf(&text, "let c%d = Omlvm_cell.below c%d in ", cell-1, cell)
	}
	positions := Start(1) + " " + Stop(length)
	switch {
	case p.bare[p.Productions[production].Left]:
		positions = ""
	case length == 0:
		positions = Stop(0) + " " + Stop(0)
	}
	code, value := p.Value(production)
	fmt.Fprintf(&text, "%s %s p c0 (Stdlib.Obj.repr %s) %s token", code, goTo, value, positions)
	return text.String()
}

// Operand returns the code for the value of a cell's symbol.
func Operand(cell int, isToken bool) string {
	if isToken {
		return fmt.Sprintf("(Omlvm_cell.payload c%d)", cell)
	}
	return fmt.Sprintf("(Omlvm_cell.value c%d)", cell)
}

// writeGoto leaves the target with the most origins to the last case, which needs no test.
func (p *Parser) writeGoto(text *strings.Builder, nonterminal lr.Symbol, origins map[int][]string) {
	targets := slices.Sorted(maps.Keys(origins))
	slices.SortStableFunc(targets, func(a, b int) int { return len(origins[a]) - len(origins[b]) })
	origins[targets[len(targets)-1]] = []string{"_"}
	push, positions := "push", "start stop"
	if p.bare[nonterminal] {
		push, positions = "push_bare", ""
	}
	fmt.Fprintf(text, " and __omlvm_goto%d p below value %s token = match Omlvm_cell.state below with", nonterminal, positions)
	for _, target := range targets {
		fmt.Fprintf(text, " | %s -> let stack = Omlvm_cell.%s below %d value %s in %s",
			strings.Join(origins[target], " | "), push, target, positions, p.resume(target))
	}
}
