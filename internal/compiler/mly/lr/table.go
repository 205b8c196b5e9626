package lr

import "slices"

// A Table is a parser. The start symbol numbered i is parsed from the state i, and is accepted by
// reducing the production numbered len(Productions) + i.
type Table struct {
	States    []State
	Conflicts []Conflict
}

// A State says what to do with each symbol.
type State struct {
	// Default, if it is a reduction, is done whatever the next terminal.
	Default Action
	Actions []Action // for each terminal
	Gotos   []Goto   // in the order of the nonterminals

	from int
	by   Symbol
}

// EndsInput reports whether a state takes the input to have ended, under Menhir's conventions.
func (s *State) EndsInput() bool { return s.Actions[End] != failure }

// LastSymbol returns the symbol that leads to a state, unless that is an initial one.
func (s *State) LastSymbol() Symbol { return s.by }

// Row returns the actions as numbers. They all fail if the state never looks at a token.
func (s *State) Row() []int {
	cells := make([]int, len(s.Actions))
	if s.Default == failure {
		for terminal, a := range s.Actions {
			cells[terminal] = int(a)
		}
	}
	return cells
}

// After returns the state that a symbol leads to, if there is one.
func (s *State) After(symbol Symbol) (next int, exists bool) {
	if int(symbol) < len(s.Actions) {
		return s.Actions[symbol].Target(), s.Actions[symbol].Kind() == Shift
	}
	i, exists := slices.BinarySearchFunc(s.Gotos, symbol, func(g Goto, s Symbol) int { return int(g.Nonterminal - s) })
	if !exists {
		return 0, false
	}
	return s.Gotos[i].Target, true
}

// A Goto gives the state that follows a nonterminal, once that has been reduced.
type Goto struct {
	Nonterminal Symbol
	Target      int
}

// An Action is a step of the parser: 0 to fail, 2s + 1 to shift to the state s, or 2p + 2 to
// reduce the production p. The library's parsers read the same numbers.
type Action uint16

const failure Action = 0

func shiftTo(state int) Action       { return Action(2*state + 1) }
func reduceBy(production int) Action { return Action(2*production + 2) }

// Target returns the state to shift to, or the production to reduce.
func (a Action) Target() int { return (int(a) - 1) / 2 }

// Kind tells actions apart.
type Kind uint8

// The kinds of actions.
const (
	Fail Kind = iota
	Shift
	Reduce
)

// Kind returns the kind of the action.
func (a Action) Kind() Kind {
	switch {
	case a == failure:
		return Fail
	case a%2 == 1:
		return Shift
	}
	return Reduce
}

// A Conflict is a choice that no precedence settles. Shifting wins over reducing, and an earlier
// production over a later one. Under Menhir's conventions, reading a terminal also wins over
// taking the input to have ended, and then Terminal is End and Winner fails. Only the first
// conflict is kept of those in which one production loses to one kind of action.
type Conflict struct {
	State      int
	Terminal   Symbol
	Winner     Action
	Production int // which is not reduced
}

// Path returns a shortest sequence of symbols that leads to a state.
func (t *Table) Path(state int) []Symbol {
	var path []Symbol
	for s := t.States[state]; s.by != none; s = t.States[s.from] {
		path = append(path, s.by)
	}
	slices.Reverse(path)
	return path
}

// A loss is a production, and the kind of action that has won over it.
type loss struct {
	production int
	to         Kind
}

// A reduction is a production that a state may reduce, and the terminals on which it may.
type reduction struct {
	production int
	lookaheads terminalSet
}

func (b *builder) table() *Table {
	t := &Table{}
	reported := map[loss]bool{}
	report := func(c Conflict) {
		c.State = len(t.States)
		l := loss{c.Production, c.Winner.Kind()}
		if !reported[l] {
			reported[l] = true
			t.Conflicts = append(t.Conflicts, c)
		}
	}
	for _, s := range b.states {
		b.Budget.Spend(1 + b.Terminals*(1+len(s.core.completed))/keptWork)
		row := b.shiftsOf(s)
		if b.Conventions == Menhir {
			b.settleAsMenhir(&row, b.reductionsOf(s), report)
		} else {
			b.settleAsYacc(&row, b.reductionsOf(s), report)
		}
		t.States = append(t.States, row)
	}
	return t
}

func (b *builder) shiftsOf(s *state) State {
	row := State{Actions: make([]Action, b.Terminals), from: s.from, by: s.by}
	for i, t := range s.core.transitions {
		target := s.successors[i].number
		if b.isTerminal(t.symbol) {
			row.Actions[t.symbol] = shiftTo(target)
		} else {
			row.Gotos = append(row.Gotos, Goto{t.symbol, target})
		}
	}
	return row
}

// reductionsOf returns a state's reductions, in the order of the productions.
func (b *builder) reductionsOf(s *state) (reductions []reduction) {
	sets := b.evaluate(s)
	for _, e := range s.core.completed {
		reductions = append(reductions, reduction{b.items[e.item].production, sets[e.source]})
	}
	return reductions
}

// byPrecedence chooses between reducing a production and shifting a terminal, if it can.
func (b *builder) byPrecedence(production int, terminal Symbol) (winner Kind, isSettled bool) {
	level, next := 0, b.Precedences[terminal]
	if production < len(b.Productions) {
		level = b.Productions[production].Level
	}
	switch {
	case level == 0 || next.Level == 0:
		return Shift, false
	case level > next.Level, level == next.Level && next.Associativity == Left:
		return Reduce, true
	case level < next.Level, next.Associativity == Right:
		return Shift, true
	}
	return Fail, true
}

// soleReduction returns the reduction that is all that some actions do, or else a failure.
func soleReduction(actions []Action) Action {
	sole := failure
	for _, a := range actions {
		switch {
		case a == failure:
			continue
		case a.Kind() == Shift, sole != failure && a != sole:
			return failure
		}
		sole = a
	}
	return sole
}
