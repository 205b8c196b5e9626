package lr

// Which lookaheads may share a state. The test is the weak compatibility of Pager, "A practical
// general method for constructing LR(k) parsers" (1977), taken a terminal at a time: merging must
// not give two items a common lookahead that they had in neither state. So an LR(1) grammar gets
// no conflict, and hardly more states than under LALR.

// stateFor is the chooser of the first pass. It prefers a state that has the lookaheads already.
func (b *builder) stateFor(s *state, i int, lookaheads []terminalSet) *state {
	target := s.core.transitions[i].target
	if b.Merging == LALR && len(target.states) > 0 {
		return target.states[0]
	}
	b.work += len(target.states) * b.costOfItems(len(lookaheads))
	if current := s.successors[i]; current != nil && current.includes(lookaheads) {
		return current
	}
	for _, candidate := range target.states {
		if candidate.includes(lookaheads) && b.endAlike(candidate.lookaheads, lookaheads) {
			return candidate
		}
	}
	for _, candidate := range target.states {
		if b.endAlike(candidate.lookaheads, lookaheads) && b.areCompatible(candidate.lookaheads, lookaheads) {
			return candidate
		}
	}
	return b.newState(target)
}

func (s *state) includes(lookaheads []terminalSet) bool {
	for i, set := range lookaheads {
		if !s.lookaheads[i].includes(set) {
			return false
		}
	}
	return true
}

// areCompatible applies Pager's test to two kernels x and y. A terminal can do harm only if each
// kernel has it for an item for which the other has not. Those two items would gain it in common.
func (b *builder) areCompatible(x, y []terminalSet) bool {
	b.work += b.costOfItems(len(x))
	for word := range x[0] {
		var onlyInX, onlyInY uint64
		for i := range x {
			onlyInX |= x[i][word] &^ y[i][word]
			onlyInY |= y[i][word] &^ x[i][word]
		}
		if onlyInX&onlyInY != 0 {
			return false
		}
	}
	return true
}

// endAlike reports whether merging two kernels would keep what Menhir's parsers do at the end of
// the input and on an error. An item that only End may follow is reduced without reading on, which
// a further lookahead could prevent. And Error, unlike other terminals, causes reductions whose
// actions can be seen before the parser fails.
func (b *builder) endAlike(x, y []terminalSet) bool {
	if b.Conventions != Menhir {
		return true
	}
	for i := range x {
		losesEnd := x[i].isOnly(End) && !y[i].has(End) || y[i].isOnly(End) && !x[i].has(End)
		if losesEnd || x[i].has(Error) != y[i].has(Error) {
			return false
		}
	}
	return true
}

// isOnly reports whether a set has one of the first 64 terminals, and no other.
func (s terminalSet) isOnly(t Symbol) bool {
	if s[0] != 1<<t {
		return false
	}
	for _, word := range s[1:] {
		if word != 0 {
			return false
		}
	}
	return true
}
