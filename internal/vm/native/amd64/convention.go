// Package amd64 generates machine code from the graphs of package ssa. It holds all
// that the engine knows of the processor: registers, frames and the ways to and from Go.
//
// One pass over the blocks, the likely ones first, allocates registers and emits code.
// A value is stored in its home on the stack only when its register is needed, and
// the stack pointer moves only when a call is made, so a path pays for no other's
// frame. The first path to reach a block decides where its values are.
//
// Invariants:
//   - Every offset into the heap is masked before use, and every instance number,
//     class number and table index. No value can reach memory outside the machine.
//   - Every call, and every exit that may collect or raise, has a Site that describes its frame.
//   - A frame may use the memory below the stack pointer, since Go handles signals
//     on a stack of their own.
package amd64

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// The registers with a fixed use. A call preserves no other.
const (
	baseReg      = x64.R14 // the address of the heap
	allocReg     = x64.R15 // the offset of the next young block
	fuelReg      = x64.R13 // the safe points left before a poll
	scratch      = x64.RAX
	floatScratch = x64.XMM15
)

// The registers of a call. An instance has two entries: one that takes just its
// arguments, and before it one that checks countReg, with twice the instance's
// number in scratch.
const (
	resultReg  = x64.RBX // and the exception being raised
	closureReg = x64.RBP
	countReg   = x64.R11
	tableReg   = x64.R12
)

// registerArguments is the number of arguments passed in registers. Argument i
// beyond them is in State.Arguments[i].
const registerArguments = 8

func argumentReg(i int) x64.Reg {
	return [registerArguments]x64.Reg{x64.RBX, x64.RDI, x64.RSI, x64.R8, x64.R9, x64.R10, x64.RCX, x64.RDX}[i]
}

// A regSet is a set of registers.
type regSet uint32

const (
	generalRegs regSet = 0xffff &^ (1<<x64.RSP | 1<<baseReg | 1<<allocReg | 1<<fuelReg | 1<<scratch)
	floatRegs   regSet = 0x7fff << x64.XMM0
)

const wordSize = heap.WordSize

// State is what generated code shares with the engine. It is at position 0 of the region.
type State struct {
	// Mask, Limit and Young are copied from the heap on each entry. ByteMask confines
	// an offset without aligning it.
	Mask, ByteMask, Limit, Young uint64
	// InstanceMask turns the first field of a closure into twice an instance's number.
	// Entries is the address of the instances' checking entries.
	InstanceMask, Entries uint64
	// Handler is the address of two words: the previous Handler, and the code to run.
	Handler uint64
	// TraceSP and TraceSite say where the last exception was raised. TraceSite is zero
	// once the frames from there have been recorded, and negative if they continue a
	// backtrace.
	TraceSP   uint64
	TraceSite int64

	// Generated code is entered at Continue, with these values of its stack pointer, its
	// fuel and its result. An exit sets Continue to what resumes it.
	Continue, SP uint64
	Fuel         int64
	Result       heap.Value
	// Raised says that the Result of a call from Go is an exception, and Count is that
	// call's number of arguments. Its closure is passed in Result.
	Raised, Count uint64
	// Math, unless zero, makes an exit apply primitive Math-1 to X and Y, and put the
	// result in X. Such an exit cannot collect or raise, so it has no Site.
	Math uint64
	X, Y float64
	// Serve is the address of the Go function that handles exits.
	Serve, GoSP, GoBP uint64

	// A mismatched application leaves twice the instance's number in Applied, and the
	// key of its arity in Mismatch. Jump is where it goes once compiled, as does a call
	// of a new unit.
	Applied, Mismatch, Jump uint64
	Arguments               [code.MaxFields + 2]heap.Value
	Adaptors                [adaptorKeys * adaptorCounts]uint64
}

const (
	adaptorKeys   = 32
	adaptorCounts = 16
)

// Addresses are those of the machine's fields that generated code uses. The slices
// among them are read through their first word.
type Addresses struct {
	Base, Mask, Alloc, Limit, Young             int64
	Remembered, RememberedCount, RememberedMask int64
	NextIdentity, SampleDue, RecordBacktraces   int64
	Globals, Rows, RowMask, Buckets             int64
}

// A Site describes the frame at a call, an exit to Go or a raise.
//
// A frame is Depth words under its return address. From the top they are its cells,
// two words for each handler, the homes of values, and the Operands of an exit.
type Site struct {
	At   int32 // the position that the call returns to
	Kind SiteKind
	// Registers has a bit for each register that holds a root, in an exit that saves them.
	Registers              uint16
	Depth, Cells, Operands int32
	Detail                 int32   // as the kinds say
	Roots                  []int32 // the homes that hold roots, counted from the top
	Origin                 *ssa.Origin
}

// A SiteKind says what happens at a site.
type SiteKind uint8

// The kinds of site.
const (
	// Call is a call of ML code. It may also return to the position after At.
	Call      SiteKind = iota
	Boundary           // the call made for Go
	Raise              // a raise, which does not leave generated code
	Runtime            // carry out the instruction at Origin
	CountSend          // report the send at Origin
	Fail               // raise the predefined exception Detail
	Reraise            // raise the operand, continuing its backtrace

	Refill    // make room for Detail bytes
	EntryPoll // the fuel has run out, or the stack may have
	LoopPoll
	Sample
	Spend   // the unit's budget has run out
	Observe // note the target in SavedScratch
	Capture // record the backtrace, up to the handler in SavedScratch
	Compile // compile the unit whose entry is at the position in SavedScratch
	// CompileApplied is Compile for the instance whose number is half of SavedScratch.
	CompileApplied
	Adapt // compile the adaptor for State.Mismatch and SavedCount
)

// SavesRegisters reports whether an exit of this kind keeps the values that are in
// registers. The other kinds leave every live value in its home.
func (k SiteKind) SavesRegisters() bool {
	switch k {
	case Call, Boundary, Raise, Runtime, CountSend, Fail, Reraise:
		return false
	case Refill, EntryPoll, LoopPoll, Sample, Spend, Observe, Capture, Compile, CompileApplied, Adapt:
		return true
	default:
		panic("BUG: an unknown kind of site")
	}
}

// An exit that saves the registers puts register r this many words under its return
// address, plus r.
const (
	SavedRegisters = 1
	SavedScratch   = SavedRegisters + int(scratch)
	SavedCount     = SavedRegisters + int(countReg)
	SavedResult    = SavedRegisters + int(resultReg)
	// ExitWords is the room that an exit takes under its return address.
	ExitWords = SavedRegisters + int(x64.RegCount)
)

// mismatchKey encodes what a function tells the adaptors about itself.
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

// SetAdaptor continues a mismatched application of count arguments at an address, and
// sends others like it there if there is room to remember it.
func (s *State) SetAdaptor(count, address uint64) {
	if s.Jump = address; s.Mismatch < adaptorKeys && count < adaptorCounts {
		s.Adaptors[s.Mismatch*adaptorCounts+count] = address
	}
}
