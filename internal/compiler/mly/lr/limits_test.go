package lr

import (
	"errors"
	"testing"
)

// sketch returns a grammar with no productions yet, and a function that gives its ith nonterminal.
func sketch(terminals, nonterminals int) (g *Grammar, x func(i int) Symbol) {
	g = &Grammar{Terminals: terminals, Symbols: terminals + nonterminals, Precedences: make([]Precedence, terminals)}
	x = func(i int) Symbol { return Symbol(terminals + i) }
	g.Starts = []Symbol{x(0)}
	return g, x
}

func (g *Grammar) add(left Symbol, right ...Symbol) {
	g.Productions = append(g.Productions, Production{Left: left, Right: right})
}

const firstToken = Error + 1

// slowFirstSets learns of one more nonterminal in each round.
func slowFirstSets(n int) *Grammar {
	g, x := sketch(3, n+1)
	g.add(x(0), firstToken)
	for i := range n {
		g.add(x(i+1), x(i))
	}
	return g
}

// slowClosure passes each of n lookaheads down a chain of n nonterminals.
func slowClosure(n int) *Grammar {
	g, x := sketch(n+2, n+1)
	for i := n - 1; i >= 0; i-- {
		g.add(x(i), x(i+1), firstToken+Symbol(i))
		g.add(x(i+1), x(i))
	}
	return g
}

// manyStates has a state for each subset of n tokens.
func manyStates(n int) *Grammar {
	g, x := sketch(n+2, n+1)
	for i := range n {
		g.add(x(0), x(i+1))
		g.add(x(i+1), firstToken+Symbol(i))
		for j := range n {
			if j != i {
				g.add(x(i+1), firstToken+Symbol(j), x(i+1))
			}
		}
	}
	return g
}

// manyReductions has one state in which each of n productions is tried on each of n terminals.
func manyReductions(n int) *Grammar {
	g, x := sketch(n, 1)
	for range n {
		g.add(x(0))
	}
	return g
}

func TestEachPhaseStopsAtTheBudget(t *testing.T) {
	const budget = 3_000_000
	for name, g := range map[string]*Grammar{
		"first sets": slowFirstSets(2000), "closure": slowClosure(1000), "states": manyStates(9), "table": manyReductions(1700),
	} {
		b := newBuilder(g, budget)
		_, err := b.build()
		if !errors.Is(err, ErrTooLarge) || b.work > 4*budget {
			t.Errorf("%s: got %v after %d units of work", name, err, b.work)
		}
	}
}

func TestAHugeGrammarIsRefusedBeforeItsSetsAreMade(t *testing.T) {
	b := newBuilder(slowFirstSets(2000), 1000)
	_, err := b.build()
	if !errors.Is(err, ErrTooLarge) || b.items != nil {
		t.Errorf("got %v after making %d items", err, len(b.items))
	}
}

func TestTheSearchForLoopsStopsAtTheBudget(t *testing.T) {
	g := slowClosure(20)
	table, err := Build(g)
	if err != nil {
		t.Fatal(err)
	}
	err = removeLoops(g, table, 10)
	if !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
