package lr

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"
)

// An item is a production with a dot in it, and a lookahead is a terminal that may follow the
// production. A state is known by its kernel: the items whose dots the last symbol has moved.
//
// To expand a state is to close its kernel, by adding the productions of each nonterminal after
// a dot, and then to pass each item, with its lookaheads, to the state after its next symbol. A
// state whose lookaheads have grown is expanded again, until none grows.
//
// Kernels with the same items share a state, whatever their lookaheads. That rule, in stateFor,
// is all that makes the automaton LALR(1) and not LR(1).

// ErrTooLarge refuses a grammar that is past a limit.
var ErrTooLarge = errors.New("the automaton is too large")

const (
	// MaxStates bounds the states, and also the productions, since both are numbered in 16 bits.
	MaxStates = 30_000
	// maxWork is counted in words of lookaheads handled.
	maxWork = 400_000_000
	// itemWork is what it costs to handle an item, apart from its lookaheads.
	itemWork = 10
	// keptWork is charged for each word that is kept, which bounds the memory.
	keptWork = 25
)

// An item has its number in builder.items. Moving its dot adds one to that number.
type item struct {
	production int
	next       Symbol // after the dot, or none
	// first has the terminals that can start what follows next, and restIsNullable tells that
	// what follows next can be empty.
	first          terminalSet
	restIsNullable bool
}

const none Symbol = -1

// An entry is an item of a state.
type entry struct {
	item       int
	lookaheads terminalSet
}

type state struct {
	kernel      []entry // in the order of the items
	transitions map[Symbol]int
	reductions  []entry // the items with the dot at the end, in order
	queued      bool

	// from is the state from which this one was first reached, by the symbol by.
	from int
	by   Symbol
}

type builder struct {
	*Grammar
	items    []item
	initials [][]int // for each nonterminal, its items with the dot at the start
	states   []*state
	byKernel map[string]int
	queue    []int
	work     int
}

// withinLimits is checked by each loop that could be long. Once it fails, Build discards the result.
func (b *builder) withinLimits() bool { return b.work <= maxWork && len(b.states) <= MaxStates }

func (b *builder) costOfItems(count int) int { return count * (itemWork + b.Terminals/64) }

func (b *builder) costOfKeptSets(count int) int { return count * keptWork * (4 + b.Terminals/64) }

// firstSets returns, for each symbol, the terminals that can start it and whether it can be empty.
func (b *builder) firstSets() (first []terminalSet, nullable []bool) {
	first, nullable = make([]terminalSet, b.Symbols), make([]bool, b.Symbols)
	for s := range Symbol(b.Symbols) {
		first[s] = b.newSet()
		if b.isTerminal(s) {
			first[s].add(s)
		}
	}
	for grown := true; grown && b.withinLimits(); {
		grown = false
		for _, p := range slices.Backward(b.Productions) { // most grammars are written from the top down
			b.work += b.costOfItems(len(p.Right) + 1)
			solid := slices.IndexFunc(p.Right, func(s Symbol) bool { return !nullable[s] })
			leading := p.Right
			if solid >= 0 {
				leading = p.Right[:solid+1]
			} else if !nullable[p.Left] {
				nullable[p.Left], grown = true, true
			}
			for _, s := range leading {
				isLarger := first[p.Left].addAll(first[s])
				grown = grown || isLarger
			}
		}
	}
	return first, nullable
}

// addItems numbers the items, and makes the initial states. The start symbol numbered i gets a
// production of its own, after the grammar's, and the state i.
func (b *builder) addItems() {
	first, nullable := b.firstSets()
	add := func(production int, right []Symbol) (initial int) {
		items := make([]item, len(right)+1)
		items[len(right)] = item{production: production, next: none}
		following, isNullable := b.newSet(), true
		for dot, s := range slices.Backward(right) {
			items[dot] = item{production: production, next: s, first: slices.Clone(following), restIsNullable: isNullable}
			if !nullable[s] {
				clear(following)
				isNullable = false
			}
			following.addAll(first[s])
		}
		b.items = append(b.items, items...)
		return len(b.items) - len(items)
	}
	b.initials = make([][]int, b.Symbols)
	for i, p := range b.Productions {
		b.initials[p.Left] = append(b.initials[p.Left], add(i, p.Right))
	}
	for i, start := range b.Starts {
		end := b.newSet()
		end.add(End)
		b.stateFor([]entry{{add(len(b.Productions)+i, []Symbol{start}), end}}, -1, none)
	}
}

// stateFor returns the state that takes a kernel, and queues it if it is new or has grown.
func (b *builder) stateFor(kernel []entry, from int, by Symbol) int {
	var key []byte
	for _, e := range kernel {
		key = binary.AppendUvarint(key, uint64(e.item))
	}
	number, known := b.byKernel[string(key)]
	if !known {
		number = len(b.states)
		b.byKernel[string(key)] = number
		s := &state{from: from, by: by, transitions: map[Symbol]int{}}
		for _, e := range kernel {
			s.kernel = append(s.kernel, entry{e.item, b.newSet()})
		}
		b.states = append(b.states, s)
		b.work += b.costOfKeptSets(len(kernel))
		b.work += 2 * keptWork * b.Symbols // for its row of the table
	}
	s, grown := b.states[number], !known
	for i, e := range kernel {
		isLarger := s.kernel[i].lookaheads.addAll(e.lookaheads)
		grown = grown || isLarger
	}
	if grown && !s.queued {
		s.queued = true
		b.queue = append(b.queue, number)
	}
	return number
}

// closure returns all the items of a state, in order. The productions of one nonterminal share
// their set of lookaheads.
func (b *builder) closure(kernel []entry) []entry {
	lookaheads := map[Symbol]terminalSet{}
	pending := slices.Clone(kernel)
	for len(pending) > 0 && b.withinLimits() {
		b.work += b.costOfItems(1)
		e := pending[0]
		pending = pending[1:]
		i := b.items[e.item]
		if i.next == none || b.isTerminal(i.next) {
			continue
		}
		set, known := lookaheads[i.next]
		if !known {
			set = b.newSet()
			lookaheads[i.next] = set
		}
		grown := set.addAll(i.first)
		if i.restIsNullable {
			isLarger := set.addAll(e.lookaheads)
			grown = grown || isLarger
		}
		if grown || !known {
			for _, initial := range b.initials[i.next] {
				pending = append(pending, entry{initial, set})
			}
			b.work += len(b.initials[i.next]) * itemWork
		}
	}
	entries := slices.Clone(kernel)
	for nonterminal, set := range lookaheads {
		for _, initial := range b.initials[nonterminal] {
			entries = append(entries, entry{initial, set})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return a.item - b.item })
	return entries
}

func (b *builder) expand(number int) {
	s := b.states[number]
	s.queued = false
	s.reductions = nil
	kernels := map[Symbol][]entry{}
	entries := b.closure(s.kernel)
	b.work += b.costOfItems(len(entries))
	for _, e := range entries {
		if next := b.items[e.item].next; next == none {
			s.reductions = append(s.reductions, e)
		} else {
			kernels[next] = append(kernels[next], entry{e.item + 1, e.lookaheads})
		}
	}
	for _, symbol := range slices.Sorted(maps.Keys(kernels)) {
		s.transitions[symbol] = b.stateFor(kernels[symbol], number, symbol)
	}
}

// Build returns the parser of a grammar, or ErrTooLarge.
func Build(g *Grammar) (*Table, error) {
	b := &builder{Grammar: g, byKernel: map[string]int{}}
	sets := g.Symbols
	for _, p := range g.Productions {
		sets += len(p.Right)
	}
	b.work += b.costOfKeptSets(sets)
	if len(g.Productions)+len(g.Starts) > MaxStates || !b.withinLimits() {
		return nil, ErrTooLarge
	}
	b.addItems()
	for len(b.queue) > 0 && b.withinLimits() {
		number := b.queue[0]
		b.queue = b.queue[1:]
		b.expand(number)
	}
	for _, s := range b.states {
		b.work += len(s.reductions) * g.Terminals
	}
	if !b.withinLimits() {
		return nil, ErrTooLarge
	}
	return b.table(), nil
}
