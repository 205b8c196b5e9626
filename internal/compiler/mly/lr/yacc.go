package lr

// settleAsYacc adds a state's reductions to its shifts. Each reduction in turn is set against the
// action that has won so far.
func (b *builder) settleAsYacc(s *State, reductions []reduction, report func(Conflict)) {
	// A shift that %nonassoc has forbidden still takes on the later reductions.
	var forbidden []Symbol
	for _, r := range reductions {
		for _, terminal := range r.lookaheads.members() {
			rival := s.Actions[terminal]
			if rival.Kind() == Fail {
				s.Actions[terminal] = reduceBy(r.production)
				continue
			}
			winner, isSettled := b.byPrecedence(r.production, terminal)
			switch {
			case rival.Kind() == Reduce || !isSettled:
				report(Conflict{Terminal: terminal, Winner: rival, Production: r.production})
			case winner == Reduce:
				s.Actions[terminal] = reduceBy(r.production)
			case winner == Fail:
				forbidden = append(forbidden, terminal)
			}
		}
	}
	for _, terminal := range forbidden {
		if s.Actions[terminal].Kind() == Shift {
			s.Actions[terminal] = failure
		}
	}
	// A default reduction holds even where %nonassoc has forbidden a terminal, but not where Error
	// is the only lookahead.
	if soleReduction(s.Actions[:Error]) != failure || soleReduction(s.Actions[Error+1:]) != failure {
		s.Default = soleReduction(s.Actions)
	}
}
