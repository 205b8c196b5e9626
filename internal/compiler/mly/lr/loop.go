package lr

// Loops. Once its conflicts are settled, a table may reduce for ever with one terminal next. That
// happens if a symbol derives itself, perhaps among empty symbols, or if recovery keeps popping
// what it has just reduced.
//
// For each terminal, each state has an outcome: what the parser does from when the state is on
// top until it is popped. That depends on nothing below the state. So if a state leads back to
// itself, no input can get past it with that terminal, and its action becomes a failure.
//
// What is left is a ring of several nonterminals, each reduced to the next. Whether that closes
// depends on the state below, so no action can be blamed, and the grammar is refused.

// maxLoopWork bounds the gotos that are followed, for all terminals together.
const maxLoopWork = 100_000_000

// A RingError refuses a grammar whose parser would reduce a nonterminal to itself through others.
type RingError struct{ Production int }

func (RingError) Error() string { return "the parser would reduce for ever" }

type ending uint8

const (
	unknown ending = iota
	underWay
	goesOn // it shifts or accepts
	fails
	reduces
)

// An outcome is how the parser leaves a state.
type outcome struct {
	ending     ending
	production int // that reduces
	popped     int // how many states it pops, from this one down
}

type loopFinder struct {
	*Grammar
	*Table
	terminal Symbol
	outcomes []outcome
	budget   int // of gotos still to follow
	err      error
}

// RemoveLoops makes the parser fail wherever it would otherwise reduce for ever. It may return a
// RingError or ErrTooLarge.
func RemoveLoops(g *Grammar, t *Table) error { return removeLoops(g, t, maxLoopWork) }

func removeLoops(g *Grammar, t *Table, budget int) error {
	f := loopFinder{Grammar: g, Table: t, budget: budget, outcomes: make([]outcome, len(t.States))}
	for terminal := range Symbol(g.Terminals) {
		if terminal != Error {
			f.examine(terminal)
		}
	}
	f.examine(Error) // last, since recovery goes on from the failures that the others add
	return f.err
}

func (f *loopFinder) examine(terminal Symbol) {
	f.terminal = terminal
	clear(f.outcomes)
	for state := 0; state < len(f.States) && f.err == nil; state++ {
		f.Budget.Spend(1 + len(f.States[state].Gotos)/2)
		f.outcomeOf(state)
		for _, g := range f.States[state].Gotos {
			f.follow(state, g.Target)
		}
	}
}

func (f *loopFinder) outcomeOf(state int) outcome {
	known := &f.outcomes[state]
	switch known.ending {
	case underWay:
		f.cut(state)
	case unknown:
		known.ending = underWay
		o := f.run(state)
		isSelfMade := o.popped == 1 && f.Productions[o.production].Left == f.States[state].by
		if isSelfMade {
			f.cut(state)
		} else if known.ending == underWay { // or else it has been cut meanwhile
			*known = o
		}
	default:
	}
	return *known
}

func (f *loopFinder) cut(state int) {
	f.States[state].Default = failure
	f.States[state].Actions[f.terminal] = failure
	f.outcomes[state] = outcome{ending: fails}
}

// run finds the outcome of a state from its action.
func (f *loopFinder) run(state int) outcome {
	s := &f.States[state]
	action := s.Default
	if action == failure {
		action = s.Actions[f.terminal]
	}
	switch {
	case action == failure:
		return outcome{ending: fails}
	case action.Kind() == Shift || action.Target() >= len(f.Productions):
		return outcome{ending: goesOn}
	}
	production := f.Productions[action.Target()]
	if len(production.Right) > 0 {
		return outcome{reduces, action.Target(), len(production.Right)}
	}
	above, _ := s.After(production.Left)
	o := f.follow(state, above)
	// Recovery pops back to this state, and tries it again unless its reduction is a default one.
	isTriedAgain := f.terminal == Error && f.Recovers && s.Default == failure
	if o.ending == fails && isTriedAgain {
		f.cut(state)
	}
	return o
}

// follow returns the outcome of a state that has another above it, or that other's failure.
func (f *loopFinder) follow(state, above int) outcome {
	s := &f.States[state]
	for turns := 0; f.err == nil; turns++ {
		o := f.outcomeOf(above)
		f.budget--
		f.Budget.Spend(min(turns, 1)) // most gotos end at their first turn, which examine counts
		switch {
		case f.budget < 0:
			f.err = ErrTooLarge
		case o.ending != reduces:
			return o
		case o.popped > 1:
			o.popped--
			return o
		case turns > len(s.Gotos):
			f.err = RingError{o.production}
		default:
			above, _ = s.After(f.Productions[o.production].Left)
		}
	}
	return outcome{ending: goesOn}
}
