package lr

import (
	"encoding/binary"
	"maps"
	"slices"
)

// A core is an LR(0) state: what the LR(1) states with the same items have in common. It is known
// by its kernel, the items whose dots the last symbol has moved. Its closure adds the productions
// of each nonterminal that is after a dot.
//
// The closure is found once for each core. A lookahead, which is a terminal that may follow a
// production, is then known only as a formula over the lookaheads of the kernel.
type core struct {
	kernel []int // items, in order
	// formulas has one for each nonterminal of the closure, whose productions share it.
	formulas    []formula
	transitions []transition // in the order of the symbols
	completed   []entry      // the items with the dot at the end, in order
	isClosed    bool

	states []*state
}

// A formula is a set of lookaheads: some terminals, and those of some items of the kernel.
type formula struct {
	terminals terminalSet
	inherited []int // places in the kernel
}

// An entry is an item of a closure. Its lookaheads are those of the place source in the kernel,
// or, past the kernel's length, those of a formula.
type entry struct{ item, source int }

type transition struct {
	symbol  Symbol
	target  *core
	sources []int // of the lookaheads of each item of the target's kernel
}

func (b *builder) coreFor(kernel []int) *core {
	var key []byte
	for _, item := range kernel {
		key = binary.AppendUvarint(key, uint64(item))
	}
	c := b.cores[string(key)]
	if c == nil {
		c = &core{kernel: kernel}
		b.cores[string(key)] = c
	}
	return c
}

// close finds a core's formulas, transitions and completed items.
func (b *builder) close(c *core) {
	c.isClosed = true
	var entries []entry
	for place, item := range c.kernel {
		entries = append(entries, entry{item, place})
	}
	for _, p := range b.predictions(c.kernel) {
		for _, initial := range b.initials[p.nonterminal] {
			entries = append(entries, entry{initial, len(c.kernel) + len(c.formulas)})
		}
		f := formula{terminals: p.terminals}
		for _, place := range p.inherited.members() {
			f.inherited = append(f.inherited, int(place))
		}
		c.formulas = append(c.formulas, f)
		b.work += b.costOfKeptSets(1) + keptWork*len(f.inherited)
	}
	slices.SortFunc(entries, func(a, b entry) int { return a.item - b.item })
	b.work += keptWork * len(entries)

	moving := map[Symbol][]entry{}
	for _, e := range entries {
		if next := b.items[e.item].next; next == none {
			c.completed = append(c.completed, e)
		} else {
			moving[next] = append(moving[next], e)
		}
	}
	for _, symbol := range slices.Sorted(maps.Keys(moving)) {
		var kernel, sources []int
		for _, e := range moving[symbol] {
			kernel = append(kernel, e.item+1)
			sources = append(sources, e.source)
		}
		c.transitions = append(c.transitions, transition{symbol, b.coreFor(kernel), sources})
	}
}

// A prediction is a nonterminal of a closure, with its formula so far.
type prediction struct {
	nonterminal Symbol
	terminals   terminalSet
	inherited   terminalSet // has a bit for each place in the kernel, not for each terminal
	isPending   bool        // its productions have not passed on all that it has
}

// predictions returns the nonterminals of a kernel's closure. Each passes its lookaheads on to
// those that its productions start with, until none grows.
func (b *builder) predictions(kernel []int) []*prediction {
	var all, pending []*prediction
	bySymbol := map[Symbol]*prediction{}
	kernelWords := (len(kernel) + 63) / 64
	// predict handles an item whose own lookaheads are those of from.
	predict := func(i item, from *prediction) {
		b.work += b.costOfItems(1) + kernelWords
		if i.next == none || b.isTerminal(i.next) {
			return
		}
		p, isKnown := bySymbol[i.next]
		if !isKnown {
			p = &prediction{nonterminal: i.next, terminals: b.newSet(), inherited: make(terminalSet, kernelWords)}
			bySymbol[i.next] = p
			all = append(all, p)
		}
		grown := p.terminals.addAll(i.first)
		if i.restIsNullable {
			hasMoreTerminals := p.terminals.addAll(from.terminals)
			inheritsMore := p.inherited.addAll(from.inherited)
			grown = grown || hasMoreTerminals || inheritsMore
		}
		if (grown || !isKnown) && !p.isPending {
			p.isPending = true
			pending = append(pending, p)
		}
	}
	own := &prediction{inherited: make(terminalSet, kernelWords)}
	for place, item := range kernel {
		clear(own.inherited)
		own.inherited.add(Symbol(place))
		predict(b.items[item], own)
	}
	for len(pending) > 0 && b.withinLimits() {
		p := pending[0]
		pending = pending[1:]
		p.isPending = false
		for _, initial := range b.initials[p.nonterminal] {
			predict(b.items[initial], p)
		}
	}
	return all
}
