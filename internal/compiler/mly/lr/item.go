package lr

import "slices"

// An item is a production with a dot in it. It has its number in builder.items, and moving its
// dot adds one to that number.
type item struct {
	production int
	next       Symbol // after the dot, or none
	// first has the terminals that can start what follows next, and restIsNullable tells that
	// what follows next can be empty.
	first          terminalSet
	restIsNullable bool
}

const none Symbol = -1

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

// addItems numbers the items, and returns the first item of each start symbol. The start symbol
// numbered i gets a production of its own, which is the ith after the grammar's.
func (b *builder) addItems() (starts []int) {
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
		starts = append(starts, add(len(b.Productions)+i, []Symbol{start}))
	}
	return starts
}
