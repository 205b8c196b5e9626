// Package lr builds the LR(1) parser of a context-free grammar, and settles conflicts as ocamlyacc
// or Menhir does. It knows nothing of files, names or actions.
//
// core.go finds the LR(0) states, automaton.go gives them lookaheads and splits those that need
// it, and table.go decides what each state does, by the conventions of yacc.go or menhir.go.
// loop.go then sees to it that the parser cannot reduce for ever.
// The work is bounded, so a grammar whose automaton would be huge is refused quickly.
package lr

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Symbol is a terminal if it is below Grammar.Terminals, and otherwise a nonterminal.
type Symbol int

// The terminals that every grammar has.
const (
	End   Symbol = 0 // follows a start symbol
	Error Symbol = 1 // is shifted to recover from an error
)

// A Grammar is the input of Build.
type Grammar struct {
	Terminals, Symbols int
	Productions        []Production
	Starts             []Symbol
	Precedences        []Precedence // of each terminal
	Merging            Merging
	Conventions        Conventions
	// Recovers says that Menhir's parser pops states until one can act on Error.
	Recovers bool
	// Budget, unless nil, is charged for the work on the grammar.
	Budget *source.Budget
}

// Merging says which LR(1) states with the same items become one.
type Merging uint8

// The ways of merging.
const (
	LALR  Merging = iota // all of them
	Pager                // those that cannot gain a conflict by it
)

// Conventions are a tool's ways of settling conflicts, and of reducing without a lookahead.
type Conventions uint8

// The tools whose conventions are known.
const (
	Yacc Conventions = iota
	Menhir
)

// A Production says that Left may be made of Right.
type Production struct {
	Left  Symbol
	Right []Symbol
	Level int // of its precedence
	// OnError, unless 0, lets Menhir's parser reduce it before failing. The highest is preferred.
	OnError int
}

// A Precedence with a higher Level binds tighter. Level 0 means that there is none.
type Precedence struct {
	Level         int
	Associativity Associativity
}

// Associativity decides between a production and a terminal of one level.
type Associativity uint8

// The associativities.
const (
	Left Associativity = iota
	Right
	NonAssociative
)

func (g *Grammar) isTerminal(s Symbol) bool { return int(s) < g.Terminals }

// A terminalSet has a bit for each terminal.
type terminalSet []uint64

func (g *Grammar) newSet() terminalSet { return make(terminalSet, (g.Terminals+63)/64) }

func (s terminalSet) add(t Symbol) { s[t/64] |= 1 << (t % 64) }

func (s terminalSet) has(t Symbol) bool { return s[t/64]&(1<<(t%64)) != 0 }

func (s terminalSet) includes(other terminalSet) bool {
	for i, word := range other {
		if word&^s[i] != 0 {
			return false
		}
	}
	return true
}

// addAll reports whether s has grown.
func (s terminalSet) addAll(other terminalSet) (grown bool) {
	for i, word := range other {
		grown = grown || word&^s[i] != 0
		s[i] |= word
	}
	return grown
}

func (s terminalSet) members() (members []Symbol) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			members = append(members, Symbol(64*i+bits.TrailingZeros64(word)))
		}
	}
	return members
}
