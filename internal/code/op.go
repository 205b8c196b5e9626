package code

// An Op is an opcode. The table in optable.go gives the meaning of each.
type Op uint8

// The opcodes. Their numbers are part of the file format: add only at the end.
const (
	Int Op = iota
	Const
	Local
	SetLocal
	Captured
	Global
	SetGlobal
	Pop
	Slide

	Jump
	JumpIf
	JumpIfNot
	Loop
	Switch
	Try
	EndTry
	Raise
	Return

	Call
	TailCall
	CallKnown
	TailCallKnown
	Closure
	SetCapture
	Primitive

	Block
	Field
	MutableField
	SetField
	Floats
	FloatField
	SetFloatField
	IsInt
	TagOf
	Duplicate
	Reserve
	Fill
	Predefined
	NewExtension

	Array
	ArrayLength
	ArrayGet
	ArraySet
	StringLength
	StringGet
	StringSet

	Add
	Sub
	Mul
	Div
	Mod
	And
	Or
	Xor
	ShiftLeft
	ShiftRight
	ShiftRightLogical
	Negate
	Not

	FloatAdd
	FloatSub
	FloatMul
	FloatDiv
	FloatNegate
	FloatAbs
	FloatSqrt
	FloatOfInt
	IntOfFloat

	Wide
	WideOfInt
	IntOfWide
	WideConvert

	Test
	Compare

	Send
	TailSend
	SelfSend
	TailSelfSend
	SuperSend
	TailSuperSend

	Variable
	SetVariable
	InitVariable
	NewObject
	Object
	CopyObject
	CopySelf

	Shape
	Table
	ParentBinding
	BoundClosure

	HasMethod
	UpdateMethod
	RecordField
	RecordExtend

	// Since format version 2.
	Component
	Opaque
	CheckIndex
	NumberGet
	NumberSet
	Resume
	Yield
	CanYield

	OpCount
)

// OpInfo describes an opcode.
type OpInfo struct {
	Name    string
	A, B    Operand
	pops    int32 // values popped, besides those that more counts
	more    popRule
	Pushes  int32
	Flags   OpFlags
	Stack   string
	Meaning string
}

// Info returns the description of a valid opcode.
func (op Op) Info() *OpInfo { return &opTable[op] }

// IsTailCall reports whether op gives up its frame to a call or a send.
func (op Op) IsTailCall() bool { return op != Return && op.Info().Flags&Leaves != 0 }

func (op Op) String() string { return opTable[op].Name }

// OpFlags are the properties of an opcode.
type OpFlags uint8

// The properties.
const (
	// Ends: control never falls through to the next instruction.
	Ends OpFlags = 1 << iota
	// Leaves: the frame is given up, so no handler of it may be installed.
	Leaves
	// Bound: valid only in a function of a class.
	Bound
	// Runtime: the machine carries it out, the same for every engine.
	Runtime
	// Switches: another fiber runs before the instruction ends, so it may do all that a call does.
	Switches
)

// A popRule says where the variable part of an instruction's operand count is.
type popRule uint8

const (
	popsFixed popRule = iota
	popsA
	popsB
	popsEntry
	popsCaptures
	popsArity
	popsVariables
	popsParents
)

// Pops returns the number of values that an instruction takes from the stack.
func (p *Program) Pops(in Instr) int32 {
	if opTable[in.Op].more == popsFixed {
		return opTable[in.Op].pops
	}
	return p.variablePops(in)
}

func (p *Program) variablePops(in Instr) int32 {
	info := in.Op.Info()
	switch info.more {
	case popsA:
		return info.pops + in.A
	case popsB:
		return info.pops + in.B
	case popsEntry:
		return p.Functions[in.A].EntryDepth()
	case popsCaptures:
		return info.pops + p.Functions[in.A].Captures
	case popsArity:
		return p.Primitives[in.A].Arity
	case popsVariables:
		return int32(len(p.Classes[in.A].Variables))
	default: // popsParents
		return int32(len(p.Classes[in.A].Parents))
	}
}

// Operands returns the number of values that op pops whatever its A and B.
func (op Op) Operands() int32 { return opTable[op].pops }
