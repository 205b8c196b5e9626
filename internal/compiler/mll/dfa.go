package mll

import (
	"encoding/binary"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// The subset construction: a state of the deterministic automaton is the set of instructions
// that the nondeterministic one could be waiting at. States are numbered as they are found, and
// each gets its row in that order.

const (
	// maxStates bounds one rule, whose states are numbered in 16 bits.
	maxStates = 50_000
	// maxWork bounds a file. A unit of work is a look at one instruction.
	maxWork = 100_000_000
	// cellWork is charged for each cell of a table, which keeps the tables to a few megabytes.
	cellWork = 25
	// workPerStep converts work to steps of the compilation's budget.
	workPerStep = 4
)

// The columns of a row, which Omlvm_lexer knows too. A clause or a state is stored as its number
// plus one, and 0 means none.
const (
	columnClause  = 0 // the clause that has matched
	columnIsLast  = 1 // 1 if the token ends here, so that no more input is to be read
	columnEOF     = 2 // the state after the end of the input
	columnClasses = 3 // and on, the state after a byte of each class
)

// A dfa is the table of a rule. It starts in state 0.
type dfa struct {
	classOf [256]byte
	width   int
	rows    []int
	// function is the name of the initial state, if the automaton is also written as code.
	function string
}

type determiniser struct {
	*nfa
	rule    *rule
	work    *int
	states  [][]int
	numbers map[string]int // of the states, by their instructions
	// visitedIn[pc] is the last call of stateAt that reached pc.
	visitedIn []int
	unbilled  int // work that makes less than a step of the budget
	calls     int
}

// newDFA adds what it costs to work.
func newDFA(r *rule, work *int) *dfa {
	d := determiniser{nfa: newNFA(nil), rule: r, work: work, numbers: map[string]int{}}
	var starts []int
	for i, c := range r.clauses {
		starts = append(starts, d.addClause(c.pattern, i))
	}
	d.visitedIn = make([]int, len(d.program))
	d.charge(cellWork * (len(d.program) + 256*len(d.sets)))
	classOf, examples := d.classes()
	result := &dfa{classOf: classOf, width: columnClasses + len(examples)}
	d.stateAt(starts)
	for i := 0; i < len(d.states); i++ {
		d.charge(result.width * (cellWork + len(d.states[i])))
		result.rows = append(result.rows, d.row(d.states[i], examples)...)
	}
	return result
}

func (d *determiniser) charge(work int) {
	*d.work += work
	d.unbilled += work
	d.rule.name.File.Budget.SpendAt(d.rule.name, d.unbilled/workPerStep)
	d.unbilled %= workPerStep
	if *d.work > maxWork || len(d.states) > maxStates {
		panic(source.Errorf(d.rule.name, "The automaton of this lexer is too large, from the rule %s on.", d.rule.name.Text()).
			WithHint("A rule may have %d states, or fewer if they are costly. Keywords can be looked up in a table.", maxStates))
	}
}

// row returns the row of a state, given a byte of each class.
func (d *determiniser) row(state []int, examples []int) []int {
	row := make([]int, columnClasses+len(examples))
	// Of two clauses that match, the earlier wins, and its instructions come first.
	accept := slices.IndexFunc(state, func(pc int) bool { return d.program[pc].op == opAccept })
	if accept >= 0 {
		row[columnClause] = d.program[state[accept]].operand + 1
	}
	if accept < 0 || !d.rule.shortest {
		row[columnEOF] = d.successor(state, func(i instruction) bool { return i.op == opEOF })
		for class, c := range examples {
			takesByte := func(i instruction) bool { return i.op == opByte && d.sets[i.operand].has(c) }
			row[columnClasses+class] = d.successor(state, takesByte)
		}
	}
	if slices.Max(row[columnEOF:]) == 0 {
		row[columnIsLast] = 1
	}
	return row
}

// successor returns the cell for a transition, given which instructions take its symbol.
func (d *determiniser) successor(state []int, takes func(instruction) bool) int {
	var next []int
	for _, pc := range state {
		if takes(d.program[pc]) {
			next = append(next, d.program[pc].next)
		}
	}
	if next == nil {
		return 0
	}
	return d.stateAt(next) + 1
}

// stateAt returns the state that the pending instructions lead to without consuming input.
func (d *determiniser) stateAt(pending []int) int {
	d.calls++
	var state []int
	for len(pending) > 0 {
		d.charge(1)
		pc := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if d.visitedIn[pc] == d.calls {
			continue
		}
		d.visitedIn[pc] = d.calls
		if i := d.program[pc]; i.op == opSplit {
			pending = append(pending, i.operand, i.next)
		} else {
			state = append(state, pc)
		}
	}
	slices.Sort(state)
	var key []byte
	for _, pc := range state {
		key = binary.AppendUvarint(key, uint64(pc))
	}
	number, known := d.numbers[string(key)]
	if !known {
		number = len(d.states)
		d.numbers[string(key)] = number
		d.states = append(d.states, state)
	}
	return number
}
