// Package code defines compiled programs: the instruction set, the tables that
// instructions refer to, debug information, the verifier, the .omlb encoding
// and the disassembler. A file is read whole by [Decode], or on demand by [Open].
//
// The machine is a stack machine. A function's frame is an array of slots whose
// height at each instruction is static. Operands are pushed last first, which is
// OCaml's order of evaluation, so the first operand is on top, and parameter i of
// a function is in slot Arity-1-i. A function that captures variables finds its
// own closure in slot Arity.
//
// Invariants:
//   - A verified Program is immutable and may be shared by any number of machines. The
//     exception is one from [Open], which fills itself in as one machine runs it.
//   - Verification covers structure, not types: an engine must stay inside its own
//     memory whatever values reach an instruction.
//   - Opcodes, operand meanings, tags and predefined exceptions are part of the file
//     format. They are only ever added to.
package code

import (
	"sync/atomic"
)

// None marks an absent table index.
const None = -1

// Limits that the verifier enforces.
const (
	// MaxFields bounds static field indices, captures, instance variables and
	// the operands of one instruction.
	MaxFields = 1<<16 - 1
	// MaxDepth bounds the height of a frame.
	MaxDepth = 1 << 20
)

// A Program is a linked program. An extension of a program, as made for a
// toplevel phrase, is a Program whose tables all start with that program's.
type Program struct {
	Functions  []*Function
	Constants  []Constant
	Globals    []string // the linker's symbol for each global; "" when stripped
	Labels     []string // public method and record labels, all distinct
	Primitives []PrimitiveRef
	Classes    []*Class
	Files      []File

	// Inits are run in order, each applied to unit. There is one for each
	// top-level definition that computes something, so an engine that compiles
	// at the first call finds all earlier globals set.
	Inits []int32
	// Finish, unless None, is applied to unit after the last init or an uncaught
	// exception. It runs the at_exit functions and flushes the channels.
	Finish int32
	// Sigpipe tells that the program's Sys.signal reaches the host, so that a write
	// to a closed pipe may end it. Otherwise such a write always raises Sys_error.
	Sigpipe bool
	// DeepStack marks a program of OCaml 5, which may count on a gigabyte of stack.
	DeepStack bool
	// UpdatesMethods is set if any function has an UpdateMethod.
	UpdatesMethods bool
	// Options are the compiler settings needed to check the sources again.
	Options []string
	// Interface, unless nil, lets Go call the program and be called by it.
	Interface *Interface

	unread *unreadFile // nil unless the program is from Open
}

// A Function is the code of one lambda, method or top-level definition. In a program from
// [Open], only the head is there at first: Name, Arity, Captures, Class, and Debug without
// its lists. [Function.Load] and [Function.LoadDebug] bring the rest.
type Function struct {
	Name     string // "f", "M.f" or "class#method"
	Symbol   string // the linker's symbol; "" when stripped
	Arity    int32  // at least 1; a method's first parameter is self
	Captures int32  // the number of values in its closure
	// Class, unless None, is the class whose variables and methods the code
	// names. Such a function runs only as an instance for one binding.
	Class    int32
	Code     []Instr
	Switches []SwitchTable
	Debug    FunctionDebug

	// Set by the verifier.
	Depths   []int32 // the frame's height before each instruction
	MaxDepth int32

	index    int32       // of its record in unread's tables
	headSize int32       // where in that record the body starts
	unread   *unreadFile // nil once all of the function is there
}

// EntryDepth is the height of the frame on entry: the arguments, and the closure
// if the function captures anything.
func (f *Function) EntryDepth() int32 {
	if f.Captures > 0 {
		return f.Arity + 1
	}
	return f.Arity
}

// An Instr is an instruction. Its Op says what A and B mean.
type Instr struct {
	Op   Op
	A, B int32
}

// A SwitchTable holds the targets of a Switch.
type SwitchTable struct {
	Low     int32   // the integer that selects Ints[0]
	Ints    []int32 // targets for integers, from Low
	Tags    []int32 // targets for blocks, by tag
	Default int32   // the target for any other value
}

// A PrimitiveRef names a function that the machine or its host provides.
type PrimitiveRef struct {
	Name  string
	Arity int32
}

// A Constant is an immutable value built when the program is loaded.
type Constant struct {
	Kind ConstantKind
	Tag  Tag // of a ConstBlock or ConstWide
	// Bits is an integer, the bits of a float, or a function's index.
	Bits   int64
	Text   string
	Fields []int32 // indices of earlier constants
}

// A ConstantKind says which fields of a Constant are used.
type ConstantKind uint8

// The kinds of constant.
const (
	ConstInt     ConstantKind = iota // Bits
	ConstFloat                       // Bits
	ConstString                      // Text
	ConstWide                        // Tag, Bits
	ConstBlock                       // Tag, Fields; with no fields, the empty array
	ConstFloats                      // Fields, all of kind ConstFloat: a flat array or record
	ConstClosure                     // Bits: a function with no captures and no class
)

// A Tag tells what a heap block holds.
type Tag uint16

// Tags up to MaxDataTag number the constructors of a variant type. Tuples,
// records, modules and arrays of anything but floats have tag 0.
const (
	MaxDataTag   Tag = 245
	TagLazy      Tag = 246 // [closure], not yet forced
	TagClosure   Tag = 247 // [function instance, captures...]
	TagObject    Tag = 248 // [class, identity, variables...]
	TagExtension Tag = 249 // [name, identity]: an exception or extension constructor
	TagForward   Tag = 250 // [value], a forced lazy
	TagAbstract  Tag = 251 // words that are not followed: an ephemeron, or from Obj.new_block
	TagString    Tag = 252
	TagFloat     Tag = 253
	TagFloats    Tag = 254 // unboxed floats
	TagInt64     Tag = 255
	TagInt32     Tag = 256 // sign-extended to a word
	TagNativeint Tag = 257
	TagBigarray  Tag = 258 // see bigarray.go
	TagFiber     Tag = 259 // [number], a raw word: owns a stack outside the heap
	TagGoValue   Tag = 260 // [number], likewise: owns a value of the Go host
	MaxTag           = TagGoValue
)

// Where the contents of closures and objects start.
const (
	FirstCapture  = 1
	FirstVariable = 2
)

// An Exception is one of the predefined exceptions. As for any extension
// constructor, a value without arguments is the constructor itself, and one with
// arguments is a block of tag 0 that holds the constructor and then them.
type Exception int32

// The predefined exceptions.
const (
	OutOfMemory Exception = iota
	SysError
	Failure
	InvalidArgument
	EndOfFile
	DivisionByZero
	NotFound
	MatchFailure
	StackOverflow
	SysBlockedIO
	AssertFailure
	UndefinedRecursiveModule
	ExceptionCount
)

var exceptionNames = [ExceptionCount]string{
	"Out_of_memory", "Sys_error", "Failure", "Invalid_argument", "End_of_file",
	"Division_by_zero", "Not_found", "Match_failure", "Stack_overflow",
	"Sys_blocked_io", "Assert_failure", "Undefined_recursive_module",
}

// String returns the exception's name in ML.
func (e Exception) String() string { return exceptionNames[e] }

// A Sealed wraps a Program so that the public packages can pass it to one
// another without showing its contents to their users.
type Sealed struct {
	program    *Program
	executable string
	isSolo     bool
	// Loaded is where package vm keeps what the program's machines share.
	Loaded atomic.Value
}

// Seal wraps a verified program.
func Seal(p *Program) *Sealed { return &Sealed{program: p} }

// Within returns the same program, as a part of the stand-alone executable at a path.
func (s *Sealed) Within(executable string) *Sealed {
	return &Sealed{program: s.program, executable: executable}
}

// Solo returns the same program, for a process that runs it once and with no deadline.
func (s *Sealed) Solo() *Sealed {
	return &Sealed{program: s.program, executable: s.executable, isSolo: true}
}

// IsSolo reports whether the program comes from Solo.
func (s *Sealed) IsSolo() bool { return s.isSolo }

// Executable returns the path that Within was given, or "".
func (s *Sealed) Executable() string { return s.executable }

// Open returns the wrapped program.
func (s *Sealed) Open() *Program { return s.program }
