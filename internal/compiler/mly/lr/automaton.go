package lr

import (
	"errors"
	"slices"
)

// A state is a core with lookaheads for each item of its kernel. To expand a state is to pass
// lookaheads along each of its core's transitions, to a state of the target that may take them
// (merge.go), or else to a new one. A state whose lookaheads have grown is expanded again, until
// none grows.
//
// A state that is expanded again may choose other successors. Its old ones may then be out of
// reach, or have lookaheads that nothing gives them any more. So a second pass keeps the
// transitions as they are, and finds the states and their lookaheads afresh.

// ErrTooLarge refuses a grammar that is past a limit.
var ErrTooLarge = errors.New("the automaton is too large")

const (
	// MaxStates bounds the states, and also the productions, since both are numbered in 16 bits.
	MaxStates = 30_000
	// maxWork is counted in words of lookaheads handled.
	maxWork = 1_000_000_000
	// itemWork is what it costs to handle an item, apart from its lookaheads.
	itemWork = 10
	// keptWork is charged for each word that is kept, which bounds the memory.
	keptWork = 25
)

type state struct {
	core       *core
	lookaheads []terminalSet // for each item of the kernel
	successors []*state      // for each transition
	isQueued   bool

	// The second pass gives a state its number, and notes the state from which it was first
	// reached, by the symbol by.
	isReached    bool
	number, from int
	by           Symbol
}

type builder struct {
	*Grammar
	items    []item
	initials [][]int // for each nonterminal, its items with the dot at the start
	cores    map[string]*core
	states   []*state
	queue    []*state
	work     int
	billed   int // the work that Grammar.Budget knows of
	budget   int // of work
	// evaluated is the memory that each call of evaluate reuses.
	evaluated []terminalSet
}

// Build returns the parser of a grammar, or ErrTooLarge.
func Build(g *Grammar) (*Table, error) { return newBuilder(g, maxWork).build() }

func newBuilder(g *Grammar, budget int) *builder {
	return &builder{Grammar: g, budget: budget, cores: map[string]*core{}}
}

func (b *builder) build() (*Table, error) {
	g := b.Grammar
	sets := g.Symbols
	for _, p := range g.Productions {
		sets += len(p.Right)
	}
	b.work += b.costOfKeptSets(sets)
	if len(g.Productions)+len(g.Starts) > MaxStates || !b.withinLimits() {
		return nil, ErrTooLarge
	}
	end := b.newSet()
	end.add(End)
	for _, start := range b.addItems() {
		b.grow(b.newState(b.coreFor([]int{start})), []terminalSet{end})
	}
	b.drain(b.stateFor)
	b.secondPass()
	for _, s := range b.states {
		b.work += len(s.core.completed) * g.Terminals
	}
	if !b.withinLimits() {
		return nil, ErrTooLarge
	}
	return b.table(), nil
}

// withinLimits is checked by each loop that could be long. Once it fails, Build discards the result.
func (b *builder) withinLimits() bool {
	b.bill()
	return b.work <= b.budget && len(b.states) <= MaxStates
}

// bill charges the compilation for the work done since the last call.
func (b *builder) bill() {
	const workPerStep = keptWork // a step is one word
	steps := (b.work - b.billed) / workPerStep
	b.billed += steps * workPerStep
	b.Budget.Spend(steps)
}

func (b *builder) costOfItems(count int) int { return count * (itemWork + b.Terminals/64) }

func (b *builder) costOfKeptSets(count int) int { return count * keptWork * (4 + b.Terminals/64) }

func (b *builder) newState(c *core) *state {
	s := &state{core: c}
	for range c.kernel {
		s.lookaheads = append(s.lookaheads, b.newSet())
	}
	c.states = append(c.states, s)
	b.states = append(b.states, s)
	b.work += b.costOfKeptSets(len(c.kernel))
	b.work += keptWork * b.Terminals // for its row of the table
	b.enqueue(s)
	return s
}

func (b *builder) enqueue(s *state) {
	if !s.isQueued {
		s.isQueued = true
		b.queue = append(b.queue, s)
	}
}

// grow adds lookaheads to a state, and queues it if any is new.
func (b *builder) grow(s *state, lookaheads []terminalSet) {
	b.work += b.costOfItems(len(lookaheads))
	for i, set := range lookaheads {
		if s.lookaheads[i].addAll(set) {
			b.enqueue(s)
		}
	}
}

// evaluate returns the lookaheads of each source of a state's closure, until its next call.
func (b *builder) evaluate(s *state) []terminalSet {
	for len(b.evaluated) < len(s.core.formulas) {
		b.evaluated = append(b.evaluated, b.newSet())
	}
	for i, f := range s.core.formulas {
		copy(b.evaluated[i], f.terminals)
		for _, place := range f.inherited {
			b.evaluated[i].addAll(s.lookaheads[place])
		}
		b.work += b.costOfItems(1 + len(f.inherited))
	}
	return slices.Concat(s.lookaheads, b.evaluated[:len(s.core.formulas)])
}

// A chooser returns the successor of a state by its ith transition, which passes some lookaheads.
type chooser func(s *state, i int, lookaheads []terminalSet) *state

// drain expands the queued states, until there are none.
func (b *builder) drain(choose chooser) {
	var passed []terminalSet
	for len(b.queue) > 0 && b.withinLimits() {
		s := b.queue[0]
		b.queue = b.queue[1:]
		s.isQueued = false
		if !s.core.isClosed {
			b.close(s.core)
		}
		if s.successors == nil {
			s.successors = make([]*state, len(s.core.transitions))
			b.work += keptWork * len(s.successors)
		}
		sets := b.evaluate(s)
		for i, t := range s.core.transitions {
			passed = passed[:0]
			for _, source := range t.sources {
				passed = append(passed, sets[source])
			}
			s.successors[i] = choose(s, i, passed)
			b.grow(s.successors[i], passed)
			b.bill()
		}
	}
}

// secondPass numbers the states that can be reached, nearest first, and gives them the lookaheads
// that their predecessors pass.
func (b *builder) secondPass() {
	if !b.withinLimits() {
		return
	}
	b.states = b.states[:len(b.Starts)]
	for number, s := range b.states {
		s.isReached = true
		s.number = number
		s.by = none
		b.enqueue(s)
	}
	b.drain(func(s *state, i int, _ []terminalSet) *state {
		next := s.successors[i]
		if next.isReached {
			return next
		}
		next.isReached = true
		next.number = len(b.states)
		next.from, next.by = s.number, s.core.transitions[i].symbol
		for _, set := range next.lookaheads {
			clear(set)
		}
		b.states = append(b.states, next)
		b.enqueue(next)
		return next
	})
}
