package code

// An Operand is the kind of an instruction's A or B.
type Operand uint8

// The kinds of operand.
const (
	OperandNone      Operand = iota // zero
	OperandNumber                   // any int32
	OperandFlag                     // 0 or 1
	OperandCount                    // from 0
	OperandArguments                // from 1
	OperandSize                     // from 1 to MaxFields
	OperandField                    // below MaxFields
	OperandTag                      // up to MaxDataTag, TagLazy or TagForward
	OperandWideTag                  // TagInt64, TagInt32 or TagNativeint
	OperandSlot                     // a slot below the instruction's operands
	OperandCapture                  // below the function's Captures
	OperandTarget                   // an index in the function's Code
	OperandSwitch                   // an index in the function's Switches
	OperandConstant                 // an index in Program.Constants
	OperandGlobal                   // an index in Program.Globals
	OperandFunction                 // an index in Program.Functions
	OperandPrimitive                // an index in Program.Primitives
	OperandLabel                    // an index in Program.Labels
	OperandClass                    // an index in Program.Classes
	OperandVariable                 // an index in the Variables of the function's class
	OperandMethod                   // an index in its Methods
	OperandSuper                    // an index in its Supers
	OperandException                // an Exception
	OperandRaiseMode                // one of the raise modes
	OperandElements                 // one of the kinds of array element
	OperandOperands                 // one of the kinds of compared value
	OperandCondition                // one of the conditions
	OperandWideOp                   // one of the operations on boxed integers
	OperandFormat                   // one of the formats of a number in a string
)

// The raise modes.
const (
	RaiseFresh   int32 = iota // starts a backtrace
	RaiseAgain                // continues the backtrace of its exception: see backtrace.go
	RaiseNoTrace              // need record nothing
)

// The kinds of array element.
const (
	AnyElements     int32 = iota // the array's tag tells whether it is flat
	PointerElements              // anything but floats
	IntElements
	FloatElements
)

// The kinds of compared value.
const (
	AnyOperands int32 = iota // structural comparison, which raises on closures
	IntOperands              // also physical equality
	FloatOperands
	StringOperands
	WideOperands
)

// The conditions. Flipping the low bit negates one, for ordered operands.
const (
	Equal int32 = iota
	NotEqual
	Less
	GreaterEqual
	Greater
	LessEqual
)

// The operations on boxed integers.
const (
	WideAdd int32 = iota
	WideSub
	WideMul
	WideDiv // raises Division_by_zero
	WideMod // raises Division_by_zero
	WideAnd
	WideOr
	WideXor
	WideShiftLeft
	WideShiftRight
	WideShiftRightLogical
)

// operandNames names the values of the enumerated kinds of operand.
var operandNames = [...][]string{
	OperandException: exceptionNames[:],
	OperandRaiseMode: {"fresh", "again", "notrace"},
	OperandElements:  {"any", "pointer", "int", "float"},
	OperandOperands:  {"any", "int", "float", "string", "wide"},
	OperandCondition: {"=", "<>", "<", ">=", ">", "<="},
	OperandWideOp:    {"add", "sub", "mul", "div", "mod", "and", "or", "xor", "lsl", "asr", "lsr"},
	OperandFormat:    formatNames[:],
}

// IsWide reports whether t is the tag of a boxed integer.
func (t Tag) IsWide() bool { return t >= TagInt64 && t <= TagNativeint }

// IsOwner reports whether blocks with the tag own something outside the heap.
func (t Tag) IsOwner() bool { return t == TagFiber || t == TagGoValue }
