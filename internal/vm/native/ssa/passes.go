package ssa

// This file runs the passes.

import (
	"fmt"
	"io"
)

// A pass changes a graph, or adds to what is known of it.
type pass struct {
	name string
	run  func(*Graph)
	// required is set for a pass that code generation needs.
	required bool
	// promise, unless nil, checks what the pass achieves. The verifier checks it along
	// with what every pass promises: see snapshot.
	promise func(*Graph) error
}

// passes lists the passes in the order in which they run. From unbox to absorb they leave
// replacements behind them, which the second prune applies.
var passes = [...]pass{
	{"prune", (*Graph).prune, true, (*Graph).checkPruned},
	{"analyse", (*Graph).analyse, true, (*Graph).checkLoops},
	{"split", (*Graph).split, false, nil},
	{"unbox", (*Graph).unbox, false, (*Graph).checkUnboxed},
	{"hoist", (*Graph).hoist, false, nil},
	{"absorb", (*Graph).absorb, false, nil},
	{"prune", (*Graph).prune, false, (*Graph).checkPruned},
	{"sink", (*Graph).sink, false, nil},
	{"unmask", (*Graph).unmask, false, nil},
	{"lookouts", (*Graph).lookouts, true, nil},
	{"liveness", (*Graph).liveness, true, (*Graph).checkLiveness},
}

// Options say how to prepare a graph.
type Options struct {
	// Optimise adds the passes that only improve the code.
	Optimise bool
	// NoDeadline leaves out the pass lookouts.
	NoDeadline bool
	// Check runs the verifier before the first pass and after each.
	Check bool
	// Dump, unless nil, receives the graph before the first pass and after each that changes it.
	Dump io.Writer
}

func (o Options) wants(p pass) bool {
	if p.name == "lookouts" {
		return !o.NoDeadline
	}
	return p.required || o.Optimise
}

// Prepare makes a graph ready for code generation. Only the verifier can make it fail.
func (g *Graph) Prepare(o Options) error {
	dump := dumper{out: o.Dump}
	dump.list(g, "translate")
	if o.Check {
		if err := g.Check(); err != nil {
			return fmt.Errorf("after translate: %w", err)
		}
	}
	for _, p := range passes {
		if !o.wants(p) {
			continue
		}
		var err error
		if o.Check {
			err = p.runChecked(g)
		} else {
			p.run(g)
		}
		dump.list(g, p.name)
		if err != nil {
			return fmt.Errorf("after %s: %w", p.name, err)
		}
	}
	return nil
}

// runChecked runs the pass, and then checks the invariants and the promises.
func (p pass) runChecked(g *Graph) error {
	before := g.snapshot()
	p.run(g)
	if err := g.Check(); err != nil {
		return err
	}
	if err := g.checkSince(before); err != nil {
		return err
	}
	if p.promise == nil {
		return nil
	}
	return p.promise(g)
}
