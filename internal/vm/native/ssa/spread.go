package ssa

// This file has the one data-flow analysis that the passes share.

// spread finds the phis that some values can reach, through any number of other phis.
//
// isSource is asked of each argument of a phi that is not itself a phi. reach is called
// for a phi with each argument that is a source, or is a phi that has been reached. It
// returns true to say that the phi is newly reached, and must do so at most once for each.
func (g *Graph) spread(isSource, reach func(phi, arg *Value) bool) {
	var phisUsing map[*Value][]*Value // made only if some phi uses another
	var work []*Value
	for _, b := range g.Blocks {
		for _, phi := range b.Phis {
			for _, arg := range phi.Args {
				g.Meter.Work(MakeWork)
				if arg.Op == Phi {
					if phisUsing == nil {
						phisUsing = map[*Value][]*Value{}
					}
					phisUsing[arg] = append(phisUsing[arg], phi)
				} else if isSource(phi, arg) && reach(phi, arg) {
					work = append(work, phi)
				}
			}
		}
	}
	for len(work) > 0 {
		reached := pop(&work)
		for _, phi := range phisUsing[reached] {
			g.Meter.Work(MakeWork)
			if reach(phi, reached) {
				work = append(work, phi)
			}
		}
	}
}

// addNew adds v to a set, and reports whether it was absent.
func addNew(set map[*Value]bool, v *Value) bool {
	absent := !set[v]
	set[v] = true
	return absent
}
