package ssa

import (
	"fmt"
	"io"
)

type pass struct {
	name string
	run  func(*Graph)
	// always is set for a pass that code generation needs.
	always bool
}

func passes() [8]pass {
	return [...]pass{
		{"prune", (*Graph).prune, true},
		{"analyse", (*Graph).analyse, true},
		{"unbox", (*Graph).unbox, false},
		{"hoist", (*Graph).hoist, false},
		{"absorb", (*Graph).absorb, false},
		{"prune", (*Graph).prune, false},
		{"sink", (*Graph).sink, false},
		{"liveness", (*Graph).liveness, true},
	}
}

// Prepare runs the passes that code generation needs, and those that improve the
// code if asked to. It lists the graph to dump, unless that is nil, before the
// first pass and after each that changes it.
func (g *Graph) Prepare(optimise bool, dump io.Writer) {
	var listed string
	list := func(stage string) {
		if dump == nil {
			return
		}
		if text := g.String(); text != listed {
			listed = text
			_, _ = fmt.Fprintf(dump, "== %s after %s\n%s", g.Name, stage, text) // a dump must not end the run
		}
	}
	list("translate")
	for _, p := range passes() {
		if optimise || p.always {
			p.run(g)
			list(p.name)
		}
	}
}
