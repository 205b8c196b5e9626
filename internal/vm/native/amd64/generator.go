package amd64

// This file drives the one pass over the blocks.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/arena"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A Generator makes the code of one machine.
type Generator struct {
	x64.Assembler
	// AVX allows the instructions of x64/avx.go. Without it, a graph must have no
	// FloatMulAdd and no FloatRound.
	AVX bool

	machine Addresses
	stubs   Stubs

	// These concern the graph being generated.
	graph      *ssa.Graph
	optimising bool
	values     []valueInfo  // by ID
	blocks     []blockInfo  // by Index
	order      []*ssa.Block // the blocks, in the order of the code
	useTimes   []int32      // see valueInfo.uses
	states     arena.Arena[registerState]
	homes      []span // for each home, a span that covers the lifetimes of its values
	cells      int32  // how many are open: none or all
	sites      []Site
	roots      []int32 // the memory for the sites' Roots
	stack      stackUse
	rootCount  int      // in all the sites
	deferred   []func() // each emits some code that goes after the blocks
	// A block's final jump is held back, since its target may turn out to come next.
	heldJump  x64.Label
	holdsJump bool

	// These concern the block being generated.
	registerState
	block    *ssa.Block
	index    int32        // of the current value in the block
	live     []*ssa.Value // the live values, and perhaps dead ones: see liveBefore
	pinned   regSet       // the registers that the current operation needs
	reserved int32        // the bytes taken from the nursery for allocations still to come
	implied  *ssa.Value   // an ImpliedCheck that the next Check is to make
	moves    parallelMove
}

// Code is generated code. Its Bytes are valid until the generator's next use.
type Code struct {
	Bytes []byte
	Sites []Site
	// Entry is the position of the direct entry, and Applied that of the checking entry.
	Entry, Applied int32
}

// The alignments, in bytes, of a function's code and of a likely loop or a stub.
const (
	functionAlignment = 32
	loopAlignment     = 16
)

// NewGenerator returns a generator for a machine.
func NewGenerator(machine Addresses) *Generator { return &Generator{machine: machine} }

// DropScratch gives up the memory that is kept from one graph to the next. It must follow a
// Generate that has been given up.
func (g *Generator) DropScratch() { *g = Generator{AVX: g.AVX, machine: g.machine, stubs: g.stubs} }

// Bytes returns roughly the memory that the code being generated takes, with its sites.
func (g *Generator) Bytes() int64 {
	const siteBytes, rootBytes, deferredBytes = 64, 4, 128
	lists := siteBytes*len(g.sites) + rootBytes*g.rootCount + deferredBytes*len(g.deferred)
	return int64(g.Length()) + int64(lists) + g.states.Bytes()
}

// Release ends the life of the last Code, so that Bytes no longer counts it.
func (g *Generator) Release() { g.begin(0) }

// begin forgets the previous code, and starts some that will be placed at origin.
func (g *Generator) begin(origin int32) {
	g.Reset(origin)
	g.states.Reset()
	g.homes = g.homes[:0]
	g.sites = g.sites[:0]
	g.roots = nil // the sites of earlier code still use the old memory
	g.stack = stackUse{}
	g.rootCount = 0
	g.deferred = g.deferred[:0]
	g.holdsJump = false
	g.registerState = registerState{}
}

// Generate makes the code of a prepared graph, to be placed at origin. With optimise,
// neighbouring allocations share one check, and likely loops are aligned.
func (g *Generator) Generate(graph *ssa.Graph, origin int32, optimise bool) Code {
	g.begin(origin)
	g.graph = graph
	g.optimising = optimise
	g.plan()

	var code Code
	code.Applied, code.Entry = g.entries()
	body := g.Here()
	g.blocks[0].entry = g.stateOnEntry()
	for _, b := range g.order {
		g.generateBlock(b)
	}
	g.flushJump(g.NewLabel())
	g.emitDeferred()
	if !g.fitsRedZone() {
		code.Applied, code.Entry = g.entries()
		g.checkRoom(body)
		g.emitDeferred()
	}

	code.Bytes = g.Finish()
	code.Sites = slices.Clone(g.sites)
	return code
}

// entries starts some code, and returns the positions of its checking and its direct entry.
func (g *Generator) entries() (applied, direct int32) {
	g.Align(functionAlignment)
	applied = g.Position()
	if g.graph.Arity > 0 {
		g.checkArity()
	}
	return applied, g.Position()
}

// checkArity emits the checking entry.
func (g *Generator) checkArity() {
	g.OpImm32(x64.Cmp, x64.R(countReg), g.graph.Arity)
	g.JumpIf(x64.NotEqual, g.outOfLine(func() {
		g.LoadImm(tableReg, mismatchKey(g.graph.Arity, g.graph.Closed))
		g.JumpTo(g.stubs.Mismatch)
	}))
}

// stateOnEntry says which registers hold parameters at the direct entry.
func (g *Generator) stateOnEntry() *registerState {
	entry := g.states.New(registerState{})
	for _, v := range g.graph.Blocks[0].Values {
		if r := parameterReg(v); r != x64.NoReg {
			entry.put(r, v, isDirty)
		}
	}
	return entry
}

func (g *Generator) generateBlock(b *ssa.Block) {
	g.graph.Visit(len(b.LiveIn) + len(b.LiveOut) + len(b.Phis) + len(b.Values))
	g.enterBlock(b)
	label := g.blocks[b.Index].label
	onlyJumps := len(b.Values) == 1 && b.End().Op == ssa.Jump && len(b.Preds) == 1
	if onlyJumps && g.edgeNeedsNoCode(b.Succs[0]) {
		g.Redirect(label, g.blocks[b.Succs[0].Index].label)
		return
	}
	g.flushJump(label)
	if b.Loop == b && !b.Cold && g.optimising {
		g.Align(loopAlignment)
	}
	g.Bind(label)
	for i, v := range b.Values {
		g.graph.Meter.Work(ssa.MakeWork * (1 + len(v.Args)))
		g.index = int32(i)
		g.generateValue(v)
		g.finishValue(v)
	}
}

func (g *Generator) generateValue(v *ssa.Value) {
	switch v.Op.Family() {
	case ssa.Inputs:
		g.input(v)
	case ssa.Integers:
		g.integerOperation(v)
	case ssa.Floats:
		g.floatOperation(v)
	case ssa.Loads:
		g.load(v)
	case ssa.Allocations:
		g.allocate(v)
	case ssa.Stores:
		g.store(v)
	case ssa.Bulk:
		g.bulk(v)
	case ssa.Events:
		g.event(v)
	case ssa.Calls:
		g.call(v)
	case ssa.Services:
		g.service(v)
	case ssa.Controls:
		g.terminator(v)
	default:
		unhandled(v)
	}
}

// unhandled reports an operation that has no case in the code for its family.
func unhandled(v *ssa.Value) { panic("BUG: there is no code for the operation " + v.Op.String()) }

func (g *Generator) input(v *ssa.Value) {
	switch v.Op {
	case ssa.Param:
		g.parameter(v)
	case ssa.Caught:
		g.caught(v)
	default:
		unhandled(v)
	}
}

// parameter loads a parameter, unless it arrived in a register.
func (g *Generator) parameter(v *ssa.Value) {
	switch {
	case v.Aux == ssa.InstanceParam:
		g.Load(g.result(v), x64.At(appliedAt))
	case v.Aux >= registerArguments:
		g.Load(g.result(v), argumentInState(int(v.Aux)))
	}
}

// goTo ends the block with a jump, which is left out if its target comes next.
func (g *Generator) goTo(b *ssa.Block) {
	g.heldJump = g.blocks[b.Index].label
	g.holdsJump = true
}

// flushJump emits the jump that goTo held back, now that the next label is known.
func (g *Generator) flushJump(next x64.Label) {
	if g.holdsJump {
		g.JumpBefore(g.heldJump, next)
		g.holdsJump = false
	}
}

// outOfLine returns the label of rare code, which emit will put after all the blocks. By
// then the allocator has moved on, so emit must not ask where values are, or for g.depth.
func (g *Generator) outOfLine(emit func()) x64.Label {
	label := g.NewLabel()
	g.deferred = append(g.deferred, func() {
		g.Bind(label)
		emit()
	})
	return label
}

// detourIf runs some code out of line if a condition holds, and comes back.
func (g *Generator) detourIf(c x64.Cond, emit func()) {
	back := g.NewLabel()
	g.JumpIf(c, g.outOfLine(func() {
		emit()
		g.Jump(back)
	}))
	g.Bind(back)
}

// emitDeferred emits the code that is out of line, which may itself defer more.
func (g *Generator) emitDeferred() {
	for i := 0; i < len(g.deferred); i++ {
		if g.graph != nil { // the stubs have none
			g.graph.Meter.Work(ssa.MakeWork)
		}
		g.deferred[i]()
	}
	clear(g.deferred)
	g.deferred = g.deferred[:0]
}
