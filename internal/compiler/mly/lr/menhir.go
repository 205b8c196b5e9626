package lr

import "slices"

// settleAsMenhir adds a state's reductions to its shifts. It looks at all that could be done with
// a terminal at once, and then at the end of the input.
func (b *builder) settleAsMenhir(s *State, reductions []reduction, report func(Conflict)) {
	isAnyForbidden := false
	var candidates []int
	for terminal := range Symbol(b.Terminals) {
		candidates = candidates[:0]
		for _, r := range reductions {
			if r.lookaheads.has(terminal) {
				candidates = append(candidates, r.production)
			}
		}
		if len(candidates) > 0 {
			s.Actions[terminal] = b.choose(terminal, s.Actions[terminal], candidates, report)
			isAnyForbidden = isAnyForbidden || s.Actions[terminal] == failure
		}
	}

	// No lexer returns End, so a state can act on it only if it has no use for a terminal.
	atEnd := s.Actions[End]
	if atEnd != failure && slices.Max(s.Actions[End+1:]) != failure {
		if soleReduction(s.Actions) == failure {
			report(Conflict{Terminal: End, Winner: failure, Production: atEnd.Target()})
		}
		s.Actions[End] = failure
	}
	if !isAnyForbidden || s.Actions[End] != failure {
		s.Default = soleReduction(s.Actions)
	}
	if s.Default == failure && !isAnyForbidden {
		b.reduceOnError(s)
	}
}

// reduceOnError replaces a state's failures with its reduction of the highest OnError, if just one has that.
func (b *builder) reduceOnError(s *State) {
	best, highest := failure, 0
	for _, a := range s.Actions {
		if a.Kind() != Reduce || a.Target() >= len(b.Productions) {
			continue
		}
		switch level := b.Productions[a.Target()].OnError; {
		case level > highest:
			best, highest = a, level
		case level == highest && a != best:
			best = failure
		}
	}
	for terminal := int(Error) + 1; terminal < len(s.Actions); terminal++ {
		if s.Actions[terminal] == failure {
			s.Actions[terminal] = best
		}
	}
}

// choose decides among a shift, which may be a failure, and some productions. Precedences settle
// a conflict with several productions only if they all agree not to reduce.
func (b *builder) choose(terminal Symbol, shift Action, productions []int, report func(Conflict)) Action {
	winner, losers := shift, productions
	if shift == failure {
		winner, losers = reduceBy(productions[0]), productions[1:]
	} else {
		verdict, isSettled := b.byPrecedence(productions[0], terminal)
		disagrees := func(production int) bool {
			other, isOtherSettled := b.byPrecedence(production, terminal)
			return !isOtherSettled || other != verdict || other == Reduce
		}
		if isSettled && !slices.ContainsFunc(productions[1:], disagrees) {
			return [...]Action{Fail: failure, Shift: shift, Reduce: reduceBy(productions[0])}[verdict]
		}
	}
	for _, production := range losers {
		report(Conflict{Terminal: terminal, Winner: winner, Production: production})
	}
	return winner
}
