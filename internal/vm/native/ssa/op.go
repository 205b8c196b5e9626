package ssa

// This file lists the operations, and what each means.

// An Op is an operation. Its properties are in its row of opTable, and nothing depends
// on the order of the constants.
//
// In the comments below, a to e are the arguments of a Value, and Aux and Cond are
// its fields. A position is a distance from the start of the engine's region.
type Op uint8

// The operations.
const (
	Const      Op = iota // the word Aux
	FloatConst           // the float with bits Aux
	Static               // the block at offset Aux, which never moves
	Pooled               // the block that the root at position Aux holds

	Param  // argument Aux, or ClosureParam or InstanceParam; first in the entry block
	Phi    // the argument for the predecessor that ran
	Caught // the exception; first in a handler of nesting level Aux

	Offset    // a + Aux
	Add       // a + b + Aux
	AddScaled // a + (b << Aux), where Aux is at most MostScale
	Sub       // a - b
	Mul       // a * b
	MulHigh   // the high word of the signed product
	Div       // a / b, wrapping; anything if b is zero
	Mod       // a % b, likewise
	And
	Or
	Xor
	Shl           // a << b, with b taken modulo 64
	Shr           // a >> b, filling with zeros
	Sar           // a >> b, filling with the sign
	Tag           // 2a + 1
	Signed        // the low 32 bits of a, with their sign
	SwapBytes     // a, with its bytes in reverse order
	RotateHalf    // the low 32 bits of a, rotated left by Aux among themselves
	TrailingZeros // how many zeros follow the last one in a; anything if there is none
	Test          // the ML boolean for Cond on a and b
	Order         // the ML integer -1, 0 or 1, comparing the words a and b
	Opaque        // a itself, but no pass looks through it, moves it or drops it

	FloatAdd
	FloatSub
	FloatMul
	FloatDiv
	FloatNegate
	FloatAbs
	FloatSqrt
	FloatCopySign // a, with the sign of b
	FloatMulAdd   // a*b + c, rounded once; Aux may have NegateProduct and NegateAddend
	FloatRound    // a, rounded to an integer in the direction Aux
	Tables        // the address of position 0
	TableEntry    // word b, which must be in range, of the constant table at position Aux; a is Tables
	FloatOfWord
	WordOfFloat
	FloatOfSingle // the single-precision float whose bits are the low half of a
	SingleOfFloat // the bits of the single-precision float nearest to a, in the low half of a word
	Bits          // a, moved between a word and a float

	Load          // the word Aux bytes into block a
	LoadElement   // element b, an ML integer, of a
	LoadBytes     // Aux bytes of a from byte b, a word, extended with zeros
	LoadTag       // the tag of a
	LoadBound     // twice the length of a
	Unbox         // the contents of the boxed float or integer a
	Address       // where the block a is in memory, until the next collection; only an access that a Check confines may use it
	Extent        // the length of a as an ML integer, but no more elements of Aux bytes than are left in the heap; zero if a is
	LoadGlobal    // global Aux
	LoadCell      // frame cell Aux
	LoadBudget    // the counter at position Aux
	LoadStash     // word a of the stash, which is StashWords of memory for a routine to use
	LoadRecording // 1 if the program asks for backtraces, else 0
	LoadResumer   // a word that is zero unless the frame is on the stack of a fiber

	Alloc // a new block with header Aux, whose fields are the arguments
	Box   // an Alloc of one raw word; it has no identity, so a pass may repeat it
	Rebox // b unless that is zero, and otherwise a Box of a

	// These five work on a run of at most MostBulkBytes. Their sizes and positions are words, in
	// bytes. The first two never collect: they give zero if the nursery is full.
	NewFilled // a new block with header a, whose b bytes repeat the word c
	NewCopied // a new block with header a and b bytes, the first e of them from position d of c
	Fill      // fill c bytes of a, from position b, with the word d; its bytes are all alike unless c is whole words
	Copy      // copy e bytes to position b of a, from position d of c; the runs may overlap
	Mismatch  // the first position at which a and b differ; c or more if they share c bytes

	Store          // put b Aux bytes into block a
	StoreElement   // put c in element b of a
	StoreBytes     // put the low Aux bytes of c in a, from byte b
	StoreGlobal    // put a in global Aux
	StoreCell      // put a in frame cell Aux
	StoreStash     // put b in word a of the stash
	OpenCells      // fill the frame cells, which are roots to the end of the block
	PassCells      // make cells DirectArguments to Aux-1 those arguments of the call that follows
	ReceiveCells   // put the unit's arguments DirectArguments to Aux-1 in those cells
	NewIdentity    // the next identity for an object
	TakeSpareFiber // the number of a fiber that the new block a is now to own, or zero if none is spare
	Check          // unless Cond holds for a and b, raise the predefined exception Aux
	ImpliedCheck   // a Check that fails if the Extent that the next Check compares with is zero
	EndTry         // remove the handler of nesting level Aux, and any within it

	Keep    // does nothing, but its arguments are alive until then
	Poll    // the safe point on entry; Aux is 0 or BeforeHandlers
	Lookout // count the work Aux, and look at the deadline if that is due
	Sample  // let the profiler take a sample that is due
	Count   // add one to the counter at position Aux
	Drain   // subtract one from the budget at position Aux
	Spend   // Drain, and have the unit compiled again if then Cond holds for it and zero
	Observe // while the budget at position Aux lasts, note a as a target of this call

	Call         // call the unit whose entry is at position Aux
	CallInstance // call the instance that the last argument names, with the closure before that
	Apply        // apply the last argument, a closure, to the others
	Send         // send the label Aux to a
	CallRoutine  // Call, of a unit that neither calls, collects nor raises
	Resume       // pass a to the fiber b, or raise it there if Aux is Raising, and wait for the fiber
	Yield        // pass a to the resumer of the running fiber, and wait to be resumed
	Runtime      // have the machine carry out the instruction
	Primitive    // have the machine call primitive Aux
	Math         // apply primitive Aux to the floats a and b
	CountSend    // report a send to a

	Jump    // to the successor; a safe point if it closes a loop, unless Aux is Bounded
	Branch  // to the first successor if Cond holds for a and b, else to the second
	Table   // to successor a, a word; to the last if there is no such
	Try     // install the second successor as handler of level Aux, and go to the first
	Raise   // raise a
	Reraise // raise a, continuing its backtrace
	Return  // return a

	opCount // must stay last
)

// The values of Aux for a Param that is not an argument.
const (
	ClosureParam  = -1
	InstanceParam = -2 // twice the number of the instance that was applied
)

// DirectArguments is the number of arguments that a call and its target always name, even
// if PassCells and ReceiveCells carry the rest.
const DirectArguments = 8

// The bits of Aux for a FloatMulAdd.
const (
	NegateAddend = 1 << iota
	NegateProduct
)

// The values of Aux for a FloatRound.
const (
	RoundDown = iota
	RoundUp
	RoundToZero
)

const (
	// MostBulkBytes is far less than the slack after the heap, so a run needs only its start masked.
	MostBulkBytes = 2048
	// StashWords is a power of two, so a mask keeps any index within the stash.
	StashWords = 1024
	// MostScale is the greatest shift that an address can hold.
	MostScale = 3
	// Bounded marks a Jump that closes a loop of few turns, in which nothing may collect.
	Bounded = 1
	// Pinned marks a Jump that closes a loop, at whose safe point no block may move.
	Pinned = 2
	// Raising marks a Resume that raises its value.
	Raising = 1
)

func (op Op) String() string { return opTable[op].name }

// Family returns the part of a code generator that handles op.
func (op Op) Family() Family { return opTable[op].family }

func (op Op) has(e effects) bool { return opTable[op].effects&e != 0 }

// IsPure reports whether an operation may be dropped if its result is unused.
func (op Op) IsPure() bool { return op.has(pure) }

// IsCall reports whether an operation overwrites every register.
func (op Op) IsCall() bool { return op.has(clobbers) }

// Allocates reports whether an operation makes a block.
func (op Op) Allocates() bool { return op.Family() == Allocations }

// MayExit reports whether an operation may collect, raise or otherwise run code other
// than its own. Such a value needs an Origin, by which its frame is shown. The Jump that
// closes a loop is a safe point, and needs one too.
func (op Op) MayExit() bool { return op.has(exits) }

// BeforeHandlers marks the Poll of a continuation, which has yet to install again the
// handlers around its loop. A finaliser's exception would pass them by, so none runs there.
const BeforeHandlers = 1
