package ssa

// An Op is an operation. Below, a, b and c are its arguments, and a position is one
// in the engine's region.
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

	Offset  // a + Aux
	Add     // a + b + Aux
	Sub     // a - b
	Mul     // a * b
	MulHigh // the high word of the signed product
	Div     // a / b, wrapping; anything if b is zero
	Mod     // a % b, likewise
	And
	Or
	Xor
	Shl // a << b, modulo 64
	Shr
	Sar
	Tag    // 2a + 1
	Signed // the low 32 bits of a, with their sign
	Test   // the ML boolean for Cond on a and b
	Order  // the ML integer -1, 0 or 1, comparing the words a and b

	FloatAdd
	FloatSub
	FloatMul
	FloatDiv
	FloatNegate
	FloatAbs
	FloatSqrt
	FloatOfWord
	WordOfFloat
	Bits // a, moved between a word and a float

	Load        // the word Aux bytes into block a
	LoadElement // element b, an ML integer, of a
	LoadByte    // byte b, a word, of a
	LoadTag     // the tag of a
	LoadBound   // twice the length of a
	Unbox       // the contents of the boxed float or integer a
	LoadGlobal  // global Aux
	LoadCell    // frame cell Aux
	LoadBudget  // the counter at position Aux

	// Alloc makes a block with header Aux from its fields. Box does the same for one
	// raw word, and may be repeated. Rebox is b unless that is zero, and otherwise a
	// Box of a.
	Alloc
	Box
	Rebox

	Store        // put b Aux bytes into block a
	StoreElement // put c in element b of a
	StoreByte    // put c in byte b of a
	StoreGlobal  // put a in global Aux
	StoreCell    // put a in frame cell Aux
	OpenCells    // fill the frame cells, which are roots from here on
	NewIdentity  // the next identity for an object
	Check        // unless Cond holds for a and b, raise the predefined exception Aux
	EndTry       // remove the handler of nesting level Aux

	Poll    // the safe point on entry
	Sample  // let the profiler take a sample that is due
	Count   // add one to the counter at position Aux
	Drain   // subtract one from the budget at position Aux
	Spend   // Drain, and have the unit compiled again if then Cond holds for it and zero
	Observe // while the budget at position Aux lasts, note a as a target of this call

	Call         // call the unit whose entry is at position Aux
	CallInstance // call the instance that the last argument names, with the closure before that
	Apply        // apply the last argument, a closure, to the others
	Send         // send the label Aux to a
	Runtime      // have the machine carry out the instruction, unless Routine Aux does
	Math         // apply primitive Aux to the floats a and b
	CountSend    // report a send to a

	Jump    // to the successor; a safe point if it closes a loop
	Branch  // to the first successor if Cond holds for a and b, else to the second
	Table   // to successor a, a word; to the last if there is no such
	Try     // install the second successor as handler of level Aux, and go to the first
	Raise   // raise a
	Reraise // raise a, continuing its backtrace
	Return  // return a
	opCount
)

// The values of Aux for a Param that is not an argument.
const (
	ClosureParam  = -1
	InstanceParam = -2 // twice the number of the instance that was applied
)

// A Routine is generated code for the common cases of a Runtime.
type Routine int64

// The routines.
const (
	NoRoutine    Routine = iota
	CompareTotal         // code.Compare
	TestEqual            // code.Test, for each of the conditions in their order
	TestNotEqual
	TestLess
	TestGreaterEqual
	TestGreater
	TestLessEqual
	Hash
	CreateBytes
	SubBytes
	ConcatBytes
	BlitBytes
	MakeArray
	SubArray
	Duplicate
	CopyObject
	RoutineCount
)

// IsPure reports whether an operation may be dropped if its result is unused.
func (op Op) IsPure() bool { return op <= Rebox && op != Caught }

// IsCall reports whether an operation overwrites every register.
func (op Op) IsCall() bool { return op >= Call && op <= CountSend }

// Allocates reports whether an operation makes a block.
func (op Op) Allocates() bool { return op >= Alloc && op <= Rebox }

// A Cond is a condition on two words or two floats.
type Cond uint8

// The conditions. The first six are those of package code.
const (
	Equal Cond = iota
	NotEqual
	Less
	GreaterEqual
	Greater
	LessEqual
	Below // without sign
	NotBelow
	Odd // of a alone
	Even
	FloatEqual
	FloatNotEqual
	FloatLess
	FloatNotLess
	FloatLessEqual
	FloatNotLessEqual
)

// Not returns the opposite condition.
func (c Cond) Not() Cond { return c ^ 1 }

// Holds evaluates a condition on words.
func (c Cond) Holds(a, b int64) bool {
	even := [...]bool{a == b, a < b, a > b, uint64(a) < uint64(b), a&1 != 0}[c/2]
	return even == (c&1 == 0)
}

var opNames = [opCount]string{
	"const", "float", "static", "pooled", "param", "phi", "caught",
	"offset", "add", "sub", "mul", "mul_high", "div", "mod", "and", "or", "xor", "shl", "shr", "sar",
	"tag", "signed", "test", "order",
	"float_add", "float_sub", "float_mul", "float_div", "float_negate", "float_abs", "float_sqrt",
	"float_of_word", "word_of_float", "bits",
	"load", "load_element", "load_byte", "load_tag", "load_bound", "unbox", "load_global", "load_cell", "load_budget",
	"alloc", "box", "rebox",
	"store", "store_element", "store_byte", "store_global", "store_cell", "open_cells", "new_identity", "check", "end_try",
	"poll", "sample", "count", "drain", "spend", "observe",
	"call", "call_instance", "apply", "send", "runtime", "math", "count_send",
	"jump", "branch", "table", "try", "raise", "reraise", "return",
}

var condNames = [...]string{
	"=", "<>", "<", ">=", ">", "<=", "below", "not_below", "odd", "even", "=.", "<>.", "<.", "not<.", "<=.", "not<=.",
}

func (op Op) String() string { return opNames[op] }

func (c Cond) String() string { return condNames[c] }
