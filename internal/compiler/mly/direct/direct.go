// Package direct writes an LR parser as OCaml functions that call one another in tail position.
// Each decision then has a branch of its own for the processor to predict, and the engines can
// inline what follows it.
//
//	shiftS stack state token    takes the token, and does as the state S says
//	rowR stack TOP state token  looks at the token, for the states whose actions are the row R
//	reduceP stack TOP token     pops the symbols of the production P, and runs its action
//	gotoN stack TOP token       does as the state after the nonterminal N says
//
// Each also takes the lexer and its buffer.
//
// The stack is a list of cells, which cell.go lays out. TOP is the fields of the last symbol. They
// stay in arguments while that symbol may be reduced, and go to a cell only when another symbol
// is to follow it. So a row that reduces no symbol has no TOP, and an empty production has the
// current state in its place.
//
// Such a parser cannot recover from errors, and a very large one would be slow to compile. Those
// grammars are left to tables.
package direct

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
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
	// use the results of Operand, Start and Stop.
	Value func(production int) (code, name string)
	// ShowsPositions lets the functions of Parsing see the positions of each production's symbols.
	ShowsPositions bool

	rows    []int      // the number of each state's row
	sharers [][]int    // the states that have each row
	kept    []fieldSet // for each symbol
}

// IsSuitable reports whether the parser can be written as functions. It is to be called first.
func (p *Parser) IsSuitable() bool {
	if slices.ContainsFunc(p.Productions, func(q lr.Production) bool { return slices.Contains(q.Right, lr.Error) }) {
		return false
	}
	var distinct weave.Matrix
	size := len(p.States)
	for state := range p.States {
		s := &p.States[state]
		p.Budget.Spend(p.Terminals / 2)
		cells := s.Row()
		row := distinct.RowFor(cells)
		p.rows = append(p.rows, row)
		size += len(s.Gotos)
		if row == len(p.sharers) {
			p.sharers = append(p.sharers, nil)
			size += len(slices.DeleteFunc(cells, func(cell int) bool { return cell == 0 }))
		}
		p.sharers[row] = append(p.sharers[row], state)
	}
	return size <= maxSize
}

// Functions returns the definition of the functions.
func (p *Parser) Functions() string {
	origins := p.findOrigins()
	p.kept = p.planCells(origins)
	var text strings.Builder
	fmt.Fprintf(&text, ` let[@ocaml.warning "-a"] rec __omlvm_fail () = Stdlib.raise %s`, p.Error)
	for row := range p.sharers {
		p.writeRow(&text, row)
	}
	for state := len(p.Starts); state < len(p.States); state++ {
		if int(p.States[state].LastSymbol()) < p.Terminals {
			p.writeShift(&text, state)
		}
	}
	for i, production := range p.Productions {
		if origins[production.Left] != nil { // or else no state can reduce it
			p.writeReduction(&text, i)
		}
	}
	for _, nonterminal := range slices.Sorted(maps.Keys(origins)) {
		p.writeGoto(&text, nonterminal, origins[nonterminal])
	}
	return text.String()
}

// Entry returns code that parses from an initial state with the last result of Functions, given
// lexer and lexbuf. Its result is an Obj.t.
func (p *Parser) Entry(state int) string {
	const prepare = "let stack = Stdlib.Obj.repr (Omlvm_cell.bottom_at lexbuf.Stdlib.Lexing.lex_curr_p 0) in "
	return prepare + p.enter(state)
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
		return p.step(state, "let token = lexer lexbuf in ")
	}
	return p.step(state, "let token = Omlvm_cell.no_token () in let _ = token in ")
}

// resume returns what a state does after a reduction, when a token may be waiting.
func (p *Parser) resume(state int) string {
	if p.Conventions == lr.Yacc && p.States[state].Default.Kind() != lr.Reduce {
		return p.step(state, "let token = Omlvm_cell.read_unless lexer lexbuf token in ")
	}
	return p.step(state, "")
}

// step returns what a state does, given the code that finds its token.
func (p *Parser) step(state int, findToken string) string {
	s := &p.States[state]
	if s.Default.Kind() == lr.Reduce {
		return findToken + p.perform(s.Default, p.top(state), strconv.Itoa(state))
	}
	held := p.heldBy(state)
	call := fmt.Sprintf("__omlvm_row%d lexer lexbuf stack %s %d token", p.rows[state], strings.Join(held, " "), state)
	if held != nil {
		return findToken + call
	}
	return fmt.Sprintf("let stack = %s in %s%s", push(p.top(state)), findToken, call)
}

// top returns the variables for the fields of the symbol that leads to a state.
func (p *Parser) top(state int) []string {
	if state < len(p.Starts) {
		return nil
	}
	return p.kept[p.States[state].LastSymbol()].names()
}

// heldBy returns the TOP of a state's row. The states that share one have the same last symbol,
// since they reduce the same production.
func (p *Parser) heldBy(state int) []string {
	s := &p.States[state]
	if s.Default.Kind() == lr.Reduce || !slices.ContainsFunc(s.Actions, p.popsSymbols) {
		return nil
	}
	return p.top(state)
}

func (p *Parser) accepts(a lr.Action) bool {
	return a.Kind() == lr.Reduce && a.Target() >= len(p.Productions)
}

func (p *Parser) popsSymbols(a lr.Action) bool {
	return p.accepts(a) || a.Kind() == lr.Reduce && len(p.Productions[a.Target()].Right) > 0
}

// perform returns the code of an action, given the fields that are not yet on the stack and the
// code for the current state.
func (p *Parser) perform(a lr.Action, top []string, state string) string {
	switch {
	case a.Kind() == lr.Shift:
		return fmt.Sprintf("__omlvm_shift%d lexer lexbuf %s %s token", a.Target(), push(top), state)
	case p.accepts(a):
		return fieldNames[valueField]
	case p.popsSymbols(a):
		return fmt.Sprintf("__omlvm_reduce%d lexer lexbuf stack %s token", a.Target(), strings.Join(top, " "))
	}
	return fmt.Sprintf("__omlvm_reduce%d lexer lexbuf %s %s token", a.Target(), push(top), state)
}

// begin starts the definition of a function. Warnings are off, since it may have no use for a
// parameter, and a row need not fail on any token.
func (p *Parser) begin(text *strings.Builder, kind string, number int, parameters ...string) {
	fmt.Fprintf(text, ` and[@ocaml.warning "-a"] __omlvm_%s%d lexer lexbuf`, kind, number)
	fmt.Fprintf(text, " (stack : Stdlib.Obj.t) %s (token : %s) : Stdlib.Obj.t = ", strings.Join(parameters, " "), p.TokenType)
}

func (p *Parser) writeRow(text *strings.Builder, row int) {
	example := p.sharers[row][0]
	patterns := map[lr.Action][]string{}
	for terminal, cell := range p.States[example].Row() {
		a := lr.Action(cell)
		if a.Kind() != lr.Fail && p.Patterns[terminal] != "" {
			patterns[a] = append(patterns[a], p.Patterns[terminal])
		}
	}
	state := "state"
	if len(p.sharers[row]) == 1 {
		state = strconv.Itoa(example) // a constant lets the engine skip the test of a goto
	}
	held := p.heldBy(example)
	p.begin(text, "row", row, strings.Join(held, " "), "state")
	text.WriteString("match token with")
	for _, a := range slices.Sorted(maps.Keys(patterns)) {
		fmt.Fprintf(text, " | %s -> %s", strings.Join(patterns[a], " | "), p.perform(a, held, state))
	}
	text.WriteString(" | _ -> __omlvm_fail ()")
}

func (p *Parser) writeShift(text *strings.Builder, state int) {
	ofToken := [fieldCount]string{
		stopField:   "lexbuf.Stdlib.Lexing.lex_curr_p",
		startField:  "lexbuf.Stdlib.Lexing.lex_start_p",
		valueField:  "Omlvm_cell.argument_of token",
		originField: "state",
	}
	bind := func(f field) string { return fmt.Sprintf("let %s = %s in ", fieldNames[f], ofToken[f]) }
	bindings := p.kept[p.States[state].LastSymbol()].list(bind)
	p.begin(text, "shift", state, "state")
	text.WriteString(strings.Join(bindings, "") + p.enter(state))
}
