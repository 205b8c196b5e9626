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
	// Default, if it is a reduction, is done without reading a terminal.
	Default Action
	// Actions is indexed by symbol. A nonterminal is shifted after it has been reduced.
	Actions []Action

	from int
	by   Symbol
}

// An Action is a step of the parser.
type Action struct {
	Kind   Kind
	Target int // the state to shift to, or the production to reduce
}

// Kind tells actions apart.
type Kind uint8

// The kinds of actions.
const (
	Fail Kind = iota
	Shift
	Reduce
)

// A Conflict is a choice that no precedence settles. Shifting wins over reducing, and an earlier
// production over a later one. Only the first conflict is kept of those in which one production
// loses to one kind of action.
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

func (b *builder) table() *Table {
	t := &Table{}
	reported := map[loss]bool{}
	report := func(c Conflict) {
		if l := (loss{c.Production, c.Winner.Kind}); !reported[l] {
			reported[l] = true
			t.Conflicts = append(t.Conflicts, c)
		}
	}
	for number, s := range b.states {
		actions := b.actions(number, report)
		sole := soleReduction(actions[:b.Terminals])
		t.States = append(t.States, State{Default: sole, Actions: actions, from: s.from, by: s.by})
	}
	return t
}

// actions starts from a state's shifts, and sets each reduction in turn against the action that
// has won so far.
func (b *builder) actions(number int, report func(Conflict)) []Action {
	s := b.states[number]
	actions := make([]Action, b.Symbols)
	for symbol, target := range s.transitions {
		actions[symbol] = Action{Shift, target}
	}
	// A shift that %nonassoc has forbidden still takes on the later reductions.
	var forbidden []Symbol
	for _, e := range s.reductions {
		reduce := Action{Reduce, b.items[e.item].production}
		for _, terminal := range e.lookaheads.members() {
			rival := actions[terminal]
			if rival.Kind == Fail {
				actions[terminal] = reduce
				continue
			}
			winner, isSettled := b.byPrecedence(reduce.Target, terminal)
			switch {
			case rival.Kind == Reduce || !isSettled:
				report(Conflict{State: number, Terminal: terminal, Winner: rival, Production: reduce.Target})
			case winner == Reduce:
				actions[terminal] = reduce
			case winner == Fail:
				forbidden = append(forbidden, terminal)
			}
		}
	}
	for _, terminal := range forbidden {
		if actions[terminal].Kind == Shift {
			actions[terminal] = Action{}
		}
	}
	return actions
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

// soleReduction returns the reduction that is all that a state does with terminals, if there is
// one. As in ocamlyacc, this holds even where %nonassoc has forbidden a terminal, and not where
// Error is the only lookahead.
func soleReduction(actions []Action) Action {
	var sole Action
	onlyOnError := true
	for terminal, a := range actions {
		switch {
		case a.Kind == Fail:
			continue
		case a.Kind == Shift, sole.Kind == Reduce && a != sole:
			return Action{}
		}
		sole = a
		onlyOnError = onlyOnError && Symbol(terminal) == Error
	}
	if onlyOnError {
		return Action{}
	}
	return sole
}
