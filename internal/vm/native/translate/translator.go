package translate

// This file holds what lasts from one translation to the next.

import (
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
	// Words returns so many words from a position.
	Words(position, n int32) []heap.Value
	// Root returns the position of a word that the collector keeps equal to v. A block
	// has only one such position.
	Root(v heap.Value) int32
	// NewEntry returns the position of a new word that leads to the compiler.
	NewEntry() int32
}

// A Pace says how soon code is compiled, and compiled again.
type Pace struct {
	// WarmUp is the least number of runs: calls, or turns of a loop.
	WarmUp int64
	// WeighsWork makes code wait longer, the more it costs to compile.
	WeighsWork bool
}

// A Translator holds the units of one machine, and what is known of their runs.
type Translator struct {
	// FusesAndRounds says that the processor has ssa.FloatMulAdd and ssa.FloatRound.
	FusesAndRounds bool
	// Look is that of the Meter of each graph.
	Look func()

	m     *machine.Machine
	store Store // nil until UseStore
	pace  Pace

	units     map[unitKey]*Unit
	byEntry   map[int32]*Unit
	profiles  map[*dispatch.Instance]*profile
	early     []*Recorder // those made before UseStore
	summaries map[*code.Function]*summary
	tables    map[string]int32 // the positions of those of libm's tables that formulas have needed

	// keepsSlots is the answer of seesLifetimes for the program examined.
	examined   *code.Program
	keepsSlots bool
	// interruptible says whether the program, as it was at UseStore, isInterruptible.
	interruptible bool

	*scratch // nil until it is needed
}

// A scratch is the memory of the unit being translated.
type scratch struct {
	graph     ssa.Graph
	frames    arena.Arena[frame]
	joins     arena.Arena[join]
	edges     arena.Arena[edge]
	allFacts  arena.Arena[fact]
	factCells arena.Arena[factCell]
}

// New returns a translator for a machine. Until UseStore, it only analyses and records.
func New(m *machine.Machine, pace Pace) *Translator {
	return &Translator{m: m, pace: pace, summaries: map[*code.Function]*summary{}}
}

// DropScratch gives up the memory that is kept from one translation to the next.
func (t *Translator) DropScratch() { t.scratch = nil }

// Bytes returns the memory that the latest translation takes, with its graph.
func (t *Translator) Bytes() int64 {
	return t.graph.Bytes() + t.frames.Bytes() + t.joins.Bytes() + t.edges.Bytes() + t.allFacts.Bytes() + t.factCells.Bytes()
}

// resetScratch makes the scratch ready for a translation.
func (t *Translator) resetScratch() {
	if t.scratch == nil {
		t.scratch = &scratch{}
		t.graph.Meter.Look = t.Look
	}
	t.graph.Reset()
	t.frames.Reset()
	t.joins.Reset()
	t.edges.Reset()
	t.allFacts.Reset()
	t.factCells.Reset()
}

// Translate returns the next generation of a unit, and whether it is worth
// optimising. The graph is valid until the next call.
func (t *Translator) Translate(u *Unit) (g *ssa.Graph, optimise bool) {
	t.resetScratch()
	b := &unitBuilder{Translator: t, g: &t.graph, unit: u}
	switch {
	case u.routine != "":
		b.buildRoutine()
	case u.instance == nil:
		b.buildAdaptor()
	case u.forwards:
		b.buildForwarder()
	default:
		b.buildFunction()
	}
	u.generation++
	u.budget = b.budget
	b.g.Interruptible = t.interruptible || t.m.Extended
	return b.g, b.optimising
}
