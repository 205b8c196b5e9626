package mll

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// A quick way to scan most tokens. Each state of an automaton is also a function, which looks at
// one byte and calls the function of the next state in tail position:
//
//	state buffer limit position = if position >= limit then unsure else match CLASS OF THE BYTE with
//	  | 3 | 4 -> other_state buffer limit (position + 1)
//	  | _ -> matched CLAUSE position
//
// It is sure of a token only if that ends inside the buffer, in a state where a clause has matched.
// So it need not note the matches that it passes. Any other token is scanned again, by the tables.

// maxCodeCells bounds the cells of those tables of a file that are also written as code.
const maxCodeCells = 100_000

// A coder writes the functions of one rule.
type coder struct {
	*dfa
	prefix string // of the names
}

// writeCode returns the function of the initial state, or "" if the automaton is too large.
func (g *generator) writeCode(automaton *dfa, rule int, at source.Span) string {
	if g.codeCells+len(automaton.rows) > maxCodeCells {
		return ""
	}
	g.codeCells += len(automaton.rows)
	c := coder{automaton, fmt.Sprintf("__omlvm_rule%d_", rule)}
	g.Printf(at, `open struct let %sclasses = %s let[@ocaml.warning "-a"] rec `, c.prefix, weave.Bytes(c.classOf[:]))
	for state := range len(c.rows) / c.width {
		if state > 0 && c.row(state)[columnIsLast] == 1 {
			continue
		}
		if state > 0 {
			g.Printf(at, " and ")
		}
		g.Printf(at, "%s", c.function(state))
	}
	g.Printf(at, " end ")
	return c.prefix + "0"
}

func (c coder) row(state int) []int { return c.rows[state*c.width:][:c.width] }

func (c coder) function(state int) string {
	classesTo := map[int][]string{}
	for class, cell := range c.row(state)[columnClasses:] {
		classesTo[cell] = append(classesTo[cell], strconv.Itoa(class))
	}
	cells := slices.Sorted(maps.Keys(classesTo))
	slices.SortStableFunc(cells, func(a, b int) int { return len(classesTo[a]) - len(classesTo[b]) })
	classesTo[cells[len(cells)-1]] = []string{"_"}

	var text strings.Builder
	fmt.Fprintf(&text, `%s%d buffer limit position = if Omlvm_lexer.is_past position limit then Omlvm_lexer.unsure
		else match Omlvm_lexer.class_at %[1]sclasses buffer position with`, c.prefix, state)
	for _, cell := range cells {
		fmt.Fprintf(&text, " | %s -> %s", strings.Join(classesTo[cell], "|"), c.follow(state, cell))
	}
	return text.String()
}

// follow returns what a state does with a byte for which its row has a cell.
func (c coder) follow(state, cell int) string {
	const after = "(Stdlib.succ position)"
	next := cell - 1
	switch {
	case cell == 0:
		return c.stop(state, "position")
	case c.row(next)[columnIsLast] == 1:
		return c.stop(next, after)
	}
	return fmt.Sprintf("%s%d buffer limit %s", c.prefix, next, after)
}

func (c coder) stop(state int, position string) string {
	clause := c.row(state)[columnClause] - 1
	if clause < 0 {
		return "Omlvm_lexer.unsure"
	}
	return fmt.Sprintf("Omlvm_lexer.matched %d %s", clause, position)
}
