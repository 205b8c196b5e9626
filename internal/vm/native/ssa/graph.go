// Package ssa is the native engine's one intermediate form, and the passes over it.
//
// A Graph is a control-flow graph in static single assignment form. Its operations
// are close to the processor's, but allocation, calls and heap accesses are whole,
// so that the code generator alone confines addresses and describes frames.
//
// A pass does not rewrite the uses of a value that it replaces. It sets the value's
// replacement, later passes look through that with current, and prune applies it.
// passes.go lists the passes in order, and each has a file of its own.
//
// Invariants, which Graph.Check verifies but for the last:
//   - Blocks lists each block after all its predecessors, but for those that close a
//     loop. A loop is entered only through its head's first predecessor.
//   - A block with several successors is the only predecessor of each. Only a
//     Table may list one twice.
//   - Constants belong to no block. Any other value dominates its uses.
//   - A block that is not cold has a forward predecessor that is not, or is the entry.
//   - A Word is never scanned by the collector. Used as an ML value, it is an integer.
package ssa

// This file defines graphs, blocks and values.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/arena"
)

// A Graph is the code of one unit, which is a function or a part of one with all that
// is inlined in it. Reset lets its memory serve the next.
type Graph struct {
	Name   string // for dumps
	Blocks []*Block
	// Arity, unless zero, asks for an entry that checks the number of arguments.
	// Closed says that the function has no use for its closure.
	Arity  int32
	Closed bool
	// Handlers is the deepest nesting of Try. Cells is the number of frame cells, which
	// are variables that stay in memory and are not in SSA form.
	Handlers, Cells int32
	// Interruptible says that ML code may run at the safe point of a loop.
	Interruptible bool
	// Meter counts the work of making the graph, of its passes and of generating its code. Reset keeps it.
	Meter lookout.Meter

	values    arena.Arena[Value]
	blocks    arena.Arena[Block]
	lists     arena.Arena[*Value]
	edges     arena.Arena[*Block]
	uses      useTable
	constants map[constant]*Value
	bounds    map[*Value]*Value // see ConstantBound
	count     int32             // of the values made so far
	analysed  bool
}

// A Rep says how a value is held.
type Rep uint8

// The representations.
const (
	Nothing Rep = iota // an operation with no result
	Tagged             // an ML value that may be a block
	Word               // 64 bits that the collector ignores
	Float
)

// A Value is an operation and its result.
type Value struct {
	ID     int32
	Op     Op
	Rep    Rep
	Cond   Cond
	Flags  Flags
	Aux    int64
	Args   []*Value
	Block  *Block
	Origin *Origin

	replacement *Value // unless nil, what the uses of this value now mean
}

// Flags qualify an operation.
type Flags uint8

// The flags.
const (
	// Barrier: a store whose value may be a block.
	Barrier Flags = 1 << iota
	// Initial: a Store that gives a new block a field, or an Alloc that awaits some.
	Initial
	// Tail: a call that ends its block and replaces the frame.
	Tail
	// WithClosure: a Call whose last argument is the closure.
	WithClosure
	// Linked: a Call whose target is already compiled.
	Linked
	// Speculative: a load from what may not be a block, or may lack the field. If the result
	// is Tagged, it is then zero.
	Speculative
	// KeepsTrace: a Caught that always records the backtrace, or a Reraise of
	// an exception whose frames are still intact below the stack.
	KeepsTrace
	// Steady: a Load of a field that never changes, or a Runtime or a Primitive that changes no field.
	Steady
)

// An Origin is the instruction that a value came from, within the calls that were
// inlined to reach it.
type Origin struct {
	machine.Frame
	Caller *Origin
}

// A Block is a run of values that ends with a transfer of control.
type Block struct {
	Index        int32
	Phis, Values []*Value // the last value is the terminator
	Preds, Succs []*Block
	Edge         int32 // its place among the Preds of its only successor
	// Handler, unless nil, is where an exception raised in this block goes.
	Handler *Block
	// CellsOpen says that every path to this block has had an OpenCells, so the cells are roots.
	CellsOpen bool
	// Frequency estimates the runs of this block for each run of the entry. A Cold
	// block is expected not to run at all.
	Frequency float32
	Cold      bool

	// Set by analyse. Loop is the head of the innermost loop that holds the block, and
	// Outer, for a head, that of the next.
	Loop, Outer *Block
	dominator   *Block // the immediate one
	// preorder numbers the block in the dominator tree. It dominates the subtreeSize
	// blocks from that number on.
	preorder, subtreeSize int32
	covered               []*Block // the blocks whose handler this is

	// OverTrace marks the blocks on the way from a Caught to a Reraise that KeepsTrace. The
	// frames that the exception left are still to be read, and an exit would overwrite them.
	OverTrace bool

	// Set by liveness. LiveIn does not include the phis.
	LiveIn, LiveOut []*Value
}

// End returns the terminator of a finished block.
func (b *Block) End() *Value { return b.Values[len(b.Values)-1] }

// HasCall reports whether some operation of b overwrites every register.
func (b *Block) HasCall() bool {
	return slices.ContainsFunc(b.Values, func(v *Value) bool { return v.Op.IsCall() })
}

// Reset empties the graph. Its old values, blocks and lists must not be used again.
func (g *Graph) Reset() {
	g.values.Reset()
	g.blocks.Reset()
	g.lists.Reset()
	g.edges.Reset()
	*g = Graph{
		Blocks: g.Blocks[:0], values: g.values, blocks: g.blocks, lists: g.lists, edges: g.edges, uses: g.uses,
		constants: map[constant]*Value{}, Meter: g.Meter,
	}
}

// The work of compiling, for Meter.
const (
	// VisitWork is that of looking at a value or a block.
	VisitWork = 16
	// MakeWork is that of making one, or its code.
	MakeWork = 8 * VisitWork
)

// Visit counts the work of looking at so many values or blocks.
func (g *Graph) Visit(n int) { g.Meter.Work(n * VisitWork) }

// Bytes returns the memory that the graph takes.
func (g *Graph) Bytes() int64 {
	return g.values.Bytes() + g.blocks.Bytes() + g.lists.Bytes() + g.edges.Bytes()
}

// Lists is where to make lists of values that need not outlive the graph.
func (g *Graph) Lists() *arena.Arena[*Value] { return &g.lists }

// ValueCount is a bound on the IDs of the values.
func (g *Graph) ValueCount() int { return int(g.count) }

// NewBlock returns a block that is not yet in Blocks.
func (g *Graph) NewBlock() *Block { return g.blocks.New(Block{Index: -1}) }

// Place appends b to Blocks, unless it is there.
func (g *Graph) Place(b *Block) {
	if b.Index < 0 {
		b.Index = int32(len(g.Blocks))
		g.Blocks = append(g.Blocks, b)
	}
}

// Link adds an edge.
func (g *Graph) Link(from, to *Block) {
	from.Edge = int32(len(to.Preds))
	from.Succs = g.edges.Append(from.Succs, to)
	to.Preds = g.edges.Append(to.Preds, from)
}

// NewValue returns a value for the caller to put in b.
func (g *Graph) NewValue(b *Block, op Op, rep Rep, aux int64, args ...*Value) *Value {
	g.Meter.Work(MakeWork + len(args))
	v := &g.values.Make(1)[0]
	v.ID = g.count
	v.Op = op
	v.Rep = rep
	v.Aux = aux
	v.Block = b
	v.Args = g.lists.Clone(args)
	g.count++
	return v
}

// NewPhi adds a phi to b, with an argument for each predecessor so far.
func (g *Graph) NewPhi(b *Block, rep Rep, args ...*Value) *Value {
	phi := g.NewValue(b, Phi, rep, 0, args...)
	b.Phis = g.lists.Append(b.Phis, phi)
	return phi
}

type constant struct {
	op  Op
	aux int64
}

// Constant returns the one value for a Const, FloatConst, Static or Pooled.
func (g *Graph) Constant(op Op, aux int64) *Value {
	v := g.constants[constant{op, aux}]
	if v == nil {
		rep := [...]Rep{Const: Word, FloatConst: Float, Static: Tagged, Pooled: Tagged}[op]
		v = g.NewValue(nil, op, rep, aux)
		g.constants[constant{op, aux}] = v
	}
	return v
}

// ConstantBound returns a constant for twice the length of a block, and notes it for the passes.
func (g *Graph) ConstantBound(block *Value, length int64) *Value {
	if g.bounds == nil {
		g.bounds = map[*Value]*Value{}
	}
	g.bounds[block] = g.Constant(Const, 2*length)
	return g.bounds[block]
}

// IsConstant reports whether v belongs to no block.
func (v *Value) IsConstant() bool { return v.Op.Family() == Constants }

// endsBlock reports whether v is a terminator.
func (v *Value) endsBlock() bool { return v.Op.Family() == Controls || v.Flags&Tail != 0 }

// all yields every value of every block, in order, with a block's phis first.
func (g *Graph) all(yield func(*Value) bool) {
	for _, b := range g.Blocks {
		for _, v := range b.Phis {
			g.Visit(len(v.Args))
			if !yield(v) {
				return
			}
		}
		for _, v := range b.Values {
			g.Visit(1 + len(v.Args))
			if !yield(v) {
				return
			}
		}
	}
}

// visitBlock counts the work of looking at the values and the edges of b.
func (g *Graph) visitBlock(b *Block) { g.Visit(len(b.Phis) + len(b.Values) + len(b.Preds)) }

// useBlock returns the block in which v reads its argument i.
func (v *Value) useBlock(i int) *Block {
	if v.Op == Phi {
		return v.Block.Preds[i]
	}
	return v.Block
}

// current follows the replacements that passes have made, and shortens the chain.
func (v *Value) current() *Value {
	final := v
	for final.replacement != nil {
		final = final.replacement
	}
	for v != final {
		next := v.replacement
		v.replacement = final
		v = next
	}
	return final
}
