package amd64

// This file defines the data that generated code shares with Go.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/stack"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// Data is what generated code shares with the engine. It is at position 0 of the region,
// so that code addresses each field relative to the instruction pointer.
type Data struct {
	State
	Arrays
}

// State is the part of Data that an engine needs even if it has no code.
type State struct {
	// Running is the stack in use. HaveRun starts the list of fibers that stack.Stack describes.
	Running, HaveRun *stack.Stack
	// Spare starts the list of spare.go.
	Spare *stack.Stack
	// Fibers is the address of a table of FiberCount stacks, by number. Owners is that of
	// heap.FirstOwner, for fibers.
	Fibers, FiberCount, Owners uint64
	// Mask, Limit and Young are copied from the heap each time that Go resumes the code.
	// ByteMask is Mask with the low bits set: it confines an offset without aligning it.
	Mask, ByteMask, Limit, Young uint64
	// InstanceMask turns the first field of a closure into twice an instance's number.
	// Entries is the address of the table of checking entries, by instance.
	InstanceMask, Entries uint64
	// StackBase and StackLimit are the Base and the Limit of the running stack.
	StackBase, StackLimit uint64
	// Handler is the distance from StackBase of the innermost handler's record.
	Handler int64
	// TraceSP and TraceSite are the stack pointer and the site of the last raise.
	// TraceSite is zero once the frames from there are recorded. It is negated if those
	// frames are to be added to the previous backtrace.
	TraceSP   uint64
	TraceSite int64
	// TraceException is the exception of the backtrace that was last recorded. The first
	// TraceLogSize bytes of TraceLog are the part of it that Go has yet to read.
	TraceException heap.Value
	TraceLogSize   uint64

	// Go resumes the code at the address Continue, with these values of the stack pointer
	// and resultReg. An exit sets Continue and SP to where it left off.
	Continue, SP uint64
	Result       heap.Value
	// When Go calls generated code, it puts the closure in Result and the number of arguments
	// in Count. When a call from Go ends, Raised says whether Result is an exception.
	Raised, Count uint64
	// Primitive, unless zero, makes an exit call primitive Primitive-1 with so many Operands.
	// The exit's Site says the same, but takes longer to find than most primitives take to run.
	Primitive, Operands uint64
	// Math, unless zero, makes an exit apply primitive Math-1 to X and Y, and put the
	// result in X. Such an exit cannot collect or raise, so it has no Site.
	Math uint64
	X, Y float64
	// Event, unless NoEvent, makes an exit pass control to Go, as to an evaluated function.
	Event Event
	// Slack is the work that generated code may do before it looks out.
	Slack int64
	// Serve is the address of the Go function that handles exits. GoSP and GoBP hold Go's
	// stack and frame pointers while generated code runs.
	Serve, GoSP, GoBP uint64

	// A function that is given the wrong number of arguments leaves twice its instance's
	// number in Applied, and its mismatchKey in Mismatch.
	Applied, Mismatch uint64
	// Jump is where Go puts the address of the code that a call is to go on to.
	Jump uint64
	// Saved holds the registers, by number, during an exit that saves them.
	Saved [x64.RegCount]heap.Value
}

// MostArguments bounds those of one call.
const MostArguments = code.MaxFields + 2

// Arrays are the part of Data that only generated code needs.
type Arrays struct {
	// Arguments holds those that do not fit in registers, and all those of a call from Go.
	Arguments [MostArguments]heap.Value
	// TraceLog has an entry for each raise: its TraceSite, the size in bytes of the stack
	// between its TraceSP and its handler, and a copy of that.
	TraceLog [traceLogWords]heap.Value
	// Stash is the memory of ssa.LoadStash and ssa.StoreStash.
	Stash [ssa.StashWords]uint64
	// Adaptors caches the address of an adaptor, or zero, for each small key and count.
	Adaptors [adaptorKeys * adaptorCounts]uint64
}

const (
	traceLogWords = 1024
	// TraceEntryWords is the size of an entry of TraceLog, without its copy of the stack.
	TraceEntryWords = 2
)

const (
	adaptorKeys   = 32
	adaptorCounts = 16
)

// mismatchKey encodes all that an adaptor needs to know of a function: its arity, and
// whether it does without a closure.
func mismatchKey(arity int32, closed bool) int64 {
	if closed {
		return 2*int64(arity) + 1
	}
	return 2 * int64(arity)
}

// Mismatched decodes State.Mismatch.
func (s *State) Mismatched() (arity int32, closed bool) {
	return int32(s.Mismatch / 2), s.Mismatch&1 != 0
}

// SetMismatch is the reverse of Mismatched.
func (s *State) SetMismatch(arity int32, closed bool) {
	s.Mismatch = uint64(mismatchKey(arity, closed))
}

// SetAdaptor sends the current mismatched application, of count arguments, to the adaptor
// at an address. If the cache has a place for it, later ones go there without an exit.
func (s *State) SetAdaptor(arrays *Arrays, count, address uint64) {
	s.Jump = address
	if s.Mismatch < adaptorKeys && count < adaptorCounts {
		arrays.Adaptors[s.Mismatch*adaptorCounts+count] = address
	}
}

// Addresses are those of the machine's fields that generated code uses. The slices
// among them are read through their first word.
type Addresses struct {
	Fuel, Base, Mask, Alloc, Limit, Young       int64
	Remembered, RememberedCount, RememberedMask int64
	NextIdentity, SampleDue, RecordBacktraces   int64
	OutOfBounds, DivisionByZero                 int64
	Globals, Rows, RowMask, Buckets             int64
}

// A machinePointer is a register that holds the address of one field of the machine. The
// machine is on Go's heap, too far from the code for a relative address, but its other
// fields are near that one.
type machinePointer struct {
	reg     x64.Reg
	address int64
}

// pointAt emits mov r, address. That has one length, so the stubs have the same positions for any machine.
func (g *Generator) pointAt(r x64.Reg, address int64) machinePointer {
	g.LoadImm64(r, address)
	return machinePointer{r, address}
}

func (p machinePointer) field(address int64) x64.Operand {
	return x64.Mem(p.reg, int32(address-p.address))
}

// machineField addresses one field of the machine, and overwrites r to do so.
func (g *Generator) machineField(r x64.Reg, address int64) x64.Operand {
	return g.pointAt(r, address).field(address)
}
