package amd64

import (
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/arena"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A Generator makes the code of one machine.
type Generator struct {
	x64.Assembler
	machine  Addresses
	stubs    Stubs
	routines [ssa.RoutineCount]int32 // the positions of those generated so far

	// The rest concerns the graph being generated.
	graph  *ssa.Graph
	values []valueInfo // by ID
	blocks []blockInfo // by Index
	uses   []int32
	states arena.Arena[registers]
	homes  []span // for each home, the part of the graph in which it is taken
	sites  []Site
	wanted [ssa.RoutineCount]x64.Label // the routines that come with this unit
	roots  []int32
	// later has the code that goes after the blocks.
	later     []func()
	cells     int32 // how many have been opened
	frameSize int32
	combining bool
	// jump, if jumping, is the target of a jump that the next block may make needless.
	jump    x64.Label
	jumping bool

	// The rest concerns the block being generated.
	registers
	block    *ssa.Block
	index    int32 // of the current value in the block
	live     []*ssa.Value
	pinned   regSet // what the current operation needs
	reserved int32  // the bytes allocated for the blocks still to be made
	moves    moves
}

// Code is generated code. Its Bytes are valid until the generator's next use.
type Code struct {
	Bytes []byte
	Sites []Site
	// Entry is the position to call, and Applied that which first checks the arguments.
	Entry, Applied int32
	// FrameSize bounds the bytes of stack that the code takes.
	FrameSize int64
}

// NewGenerator returns a generator for a machine.
func NewGenerator(machine Addresses) *Generator { return &Generator{machine: machine} }

func (g *Generator) begin(origin int32) {
	g.Reset(origin)
	g.states.Reset()
	g.sites, g.roots, g.later, g.homes = g.sites[:0], nil, g.later[:0], g.homes[:0]
	clear(g.wanted[:])
	g.cells, g.frameSize, g.jumping, g.registers = 0, 0, false, registers{}
}

// Generate makes the code of a prepared graph, to be placed at origin. With combine,
// neighbouring blocks are allocated together.
func (g *Generator) Generate(graph *ssa.Graph, origin int32, combine bool) Code {
	g.begin(origin)
	g.graph, g.combining = graph, combine
	order := g.plan()
	var code Code
	g.Align(32)
	if code.Applied = g.Position(); graph.Arity > 0 {
		g.checkArity()
	}
	code.Entry = g.Position()
	g.blocks[0].entry = g.parameters()
	for _, b := range order {
		g.generateBlock(b)
	}
	g.flushJump(g.NewLabel())
	for i := 0; i < len(g.later); i++ {
		g.later[i]()
	}
	clear(g.later)
	code.Bytes, code.Sites = g.Finish(), slices.Clone(g.sites)
	code.FrameSize = int64(max(g.frameSize, g.firstHome()+int32(len(g.homes)))+1) * wordSize
	return code
}

// outOfLine returns the label of code that is emitted after the blocks.
func (g *Generator) outOfLine(emit func()) x64.Label {
	l := g.NewLabel()
	g.later = append(g.later, func() {
		g.Bind(l)
		emit()
	})
	return l
}

func (g *Generator) checkArity() {
	g.OpImm32(x64.Cmp, x64.R(countReg), g.graph.Arity)
	g.JumpIf(x64.NotEqual, g.outOfLine(func() {
		g.LoadImm(tableReg, mismatchKey(g.graph.Arity, g.graph.Closed))
		g.JumpTo(g.stubs.mismatch)
	}))
}

// parameters returns the registers on entry.
func (g *Generator) parameters() *registers {
	entry := g.states.New(registers{})
	for _, v := range g.graph.Blocks[0].Values {
		if r := parameterReg(v); r != x64.NoReg {
			entry.put(r, v, true)
		}
	}
	return entry
}

func parameterReg(v *ssa.Value) x64.Reg {
	switch {
	case v.Op != ssa.Param, v.Aux >= registerArguments, v.Aux == ssa.InstanceParam:
		return x64.NoReg
	case v.Aux == ssa.ClosureParam:
		return closureReg
	default:
		return argumentReg(int(v.Aux))
	}
}

func (g *Generator) generateBlock(b *ssa.Block) {
	g.enterBlock(b)
	info := &g.blocks[b.Index]
	if len(b.Values) == 1 && b.End().Op == ssa.Jump && len(b.Preds) == 1 && g.passesThrough(b.Succs[0]) {
		g.Redirect(info.label, g.blocks[b.Succs[0].Index].label)
		return
	}
	g.flushJump(info.label)
	if b.Loop == b && !b.Cold && g.combining {
		g.Align(16)
	}
	g.Bind(info.label)
	for i, v := range b.Values {
		g.index = int32(i)
		g.generateValue(v)
		g.release(v)
		if g.pinned = 0; v.Rep != ssa.Nothing {
			g.live = append(g.live, v)
			g.releaseIfDead(v)
		}
	}
}

// enterBlock takes up the registers that b is entered with, and finds where each of
// its values is last used.
func (g *Generator) enterBlock(b *ssa.Block) {
	g.takeUp(g.blocks[b.Index].entry)
	g.block, g.index = b, 0
	g.live = append(append(g.live[:0], b.LiveIn...), b.Phis...)
	for r := range g.used.all {
		g.info(g.holds[r]).dies = dead
	}
	for _, v := range g.live {
		g.info(v).dies = 0
	}
	for i, v := range b.Values {
		g.info(v).dies = int32(i)
		for _, arg := range v.Args {
			g.info(arg).dies = int32(i)
		}
	}
	for _, v := range b.LiveOut {
		g.info(v).dies = math.MaxInt32
	}
	for r := range g.used.all {
		if g.info(g.holds[r]).dies == dead {
			g.free(r)
		}
	}
}

// goTo ends the block with a jump, which is left out if its target comes next.
func (g *Generator) goTo(b *ssa.Block) { g.jump, g.jumping = g.blocks[b.Index].label, true }

func (g *Generator) flushJump(next x64.Label) {
	if g.jumping {
		g.JumpBefore(g.jump, next)
		g.jumping = false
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

// parameter loads a parameter that did not arrive in a register.
func (g *Generator) parameter(v *ssa.Value) {
	switch {
	case v.Aux == ssa.InstanceParam:
		g.Load(g.result(v), x64.At(appliedAt))
	case v.Aux >= registerArguments:
		g.Load(g.result(v), argument(int(v.Aux)))
	}
}

// stillLive drops the values that die before the current one, or with it if after is set.
func (g *Generator) stillLive(after bool) []*ssa.Value {
	g.live = slices.DeleteFunc(g.live, func(v *ssa.Value) bool {
		dies := g.info(v).dies
		return dies < g.index || after && dies == g.index
	})
	return g.live
}
