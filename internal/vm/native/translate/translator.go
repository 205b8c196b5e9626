// Package translate turns verified bytecode into the graphs of package ssa.
//
// It walks a function once, in order, keeping a graph value for each slot of the
// frame. Along the way it folds constants, reuses what is already known, and walks
// into the functions that it inlines.
//
// A unit is first translated plainly, with probes that count its branches and note
// the targets of its calls. When it has spent a budget of runs it is translated
// again, optimised for that profile. Paths that had not run keep their probes, and
// may ask for a few more translations. A running loop moves to newer code by a tail
// call of a continuation: a unit that starts at the loop's head, and whose arguments
// are the slots of the frame.
//
// Invariants:
//   - Code never becomes wrong. Each guess is guarded, and has a general fallback.
//   - Translation reads the heap but never allocates in it.
//   - The cost is proportional to the function's length: a deep frame stays in
//     memory, and both inlining and the set of known facts are bounded.
package translate

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/arena"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A Store holds the words that generated code names by their position.
type Store interface {
	// NewWords returns the position of n new words that hold zero.
	NewWords(n int) int32
	// Word returns the word at a position.
	Word(position int32) *uint64
	// Root returns the position of a word that the collector keeps equal to v.
	Root(v heap.Value) int32
	// NewEntry returns the position of a new word that leads to the compiler.
	NewEntry() int32
}

// A Translator holds the units of one machine, and what is known of their runs.
type Translator struct {
	m      *machine.Machine
	store  Store
	warmUp int64

	units     map[unitKey]*Unit
	byEntry   map[int32]*Unit
	profiles  map[*dispatch.Instance]*profile
	summaries map[*code.Function]*summary
	// updates says whether the first scanned functions hold an UpdateMethod.
	updates bool
	scanned int

	// The memory of the unit being translated.
	graph     ssa.Graph
	frames    arena.Arena[frame]
	joins     arena.Arena[join]
	edges     arena.Arena[edge]
	allFacts  arena.Arena[fact]
	factCells arena.Arena[factCell]
}

// New returns a translator that optimises a unit after warmUp calls or iterations.
func New(m *machine.Machine, store Store, warmUp int) *Translator {
	return &Translator{
		m: m, store: store, warmUp: int64(warmUp),
		units: map[unitKey]*Unit{}, byEntry: map[int32]*Unit{},
		profiles: map[*dispatch.Instance]*profile{}, summaries: map[*code.Function]*summary{},
	}
}

// A Unit is what is compiled as a whole: an instance, a variant of one for known
// arguments, a continuation, or an adaptor.
type Unit struct {
	unitKey
	// Entry is the position of the word that holds the address of the unit's code.
	Entry int32
	// Installed is set by the engine once Entry leads to the unit's own code.
	Installed bool
	// generation is that of the next translation. Generation 0 is not optimised.
	generation int
}

type unitKey struct {
	instance *dispatch.Instance
	resume   int32 // for a continuation, one more than the head of its loop
	known    [maxKnown]knownSlot
	adaptor  Mismatch
}

// A Mismatch is an application of a function to another number of arguments than it
// takes. Closed says that the function captures nothing, and may lack a closure.
type Mismatch struct {
	Arity, Count int32
	Closed       bool
}

// lastGeneration has no probes, so it is never replaced.
const lastGeneration = 5

// Unit returns the unit that runs an instance on any arguments.
func (t *Translator) Unit(instance *dispatch.Instance) *Unit {
	return t.unitFor(unitKey{instance: instance})
}

// Adaptor returns the unit that carries out a mismatched application.
func (t *Translator) Adaptor(m Mismatch) *Unit { return t.unitFor(unitKey{adaptor: m}) }

// UnitAt returns the unit with a given Entry.
func (t *Translator) UnitAt(entry int32) *Unit { return t.byEntry[entry] }

// Instance returns what the unit runs, or nil for an adaptor.
func (u *Unit) Instance() *dispatch.Instance { return u.instance }

// String names the unit and its latest generation.
func (u *Unit) String() string {
	if u.instance == nil {
		return fmt.Sprintf("adaptor from %d arguments to %d", u.adaptor.Count, u.adaptor.Arity)
	}
	name := strconv.Quote(u.instance.Function.Name)
	if u.resume != 0 {
		name += fmt.Sprint(" from ", u.resume-1)
	} else if !u.isGeneral() {
		name += " specialised"
	}
	return fmt.Sprint(name, ", generation ", u.generation-1, ",")
}

func (k unitKey) isGeneral() bool { return k == unitKey{instance: k.instance} }

func (t *Translator) unitFor(key unitKey) *Unit {
	u := t.units[key]
	if u == nil {
		u = &Unit{unitKey: key, Entry: t.store.NewEntry()}
		t.units[key], t.byEntry[u.Entry] = u, u
	}
	return u
}

// Translate returns the next generation of a unit, and whether it is worth
// optimising. The graph is valid until the next call.
func (t *Translator) Translate(u *Unit) (g *ssa.Graph, optimise bool) {
	t.graph.Reset()
	t.frames.Reset()
	t.joins.Reset()
	t.edges.Reset()
	t.allFacts.Reset()
	t.factCells.Reset()
	b := &builder{Translator: t, g: &t.graph, unit: u}
	if u.instance == nil {
		b.adaptor()
	} else {
		b.function()
	}
	u.generation++
	return b.g, b.optimising
}

// updatesMethods reports whether an object may have a class derived from its own.
func (t *Translator) updatesMethods() bool {
	functions := t.m.Program.Functions
	for ; t.scanned < len(functions) && !t.updates; t.scanned++ {
		t.updates = slices.ContainsFunc(functions[t.scanned].Code, func(in code.Instr) bool { return in.Op == code.UpdateMethod })
	}
	return t.updates
}
