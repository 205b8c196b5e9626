// Package ir is the untyped intermediate form that every source language lowers
// to: lambda terms with the machine's instructions as operators, static exits for
// compiled matches, and class bodies.
//
// An expression is a tree: no node but a variable, a global or a constant occurs
// twice, and each variable is bound once. Operands are evaluated last first, as in
// OCaml's bytecode; a front end that wants another order binds them with Let. A
// variable that is assigned is never free in a Lambda.
package ir

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// An Expr is one of the node types of this package.
type Expr interface{ isExpr() }

// A Unit is a lowered compilation unit or toplevel phrase.
type Unit struct {
	// Name prefixes the unit's symbols: see Symbol.
	Name string
	// Shown, unless empty, is what users call the unit. ExceptionPrefix, unless empty, starts
	// the names of its exceptions. Both are Name by default.
	Shown, ExceptionPrefix string
	File                   *source.File
	// FileName, unless empty, is what the program itself calls File, as in __FILE__ and Assert_failure.
	FileName    string
	Library     bool
	Definitions []Definition
	// Used are the other files that a script or a grammar has code from. A function lies within one file.
	Used []*source.File
	// HasTailModCons tells that some function is marked for package tmc.
	HasTailModCons bool
	// Trace is nil unless a debugger compiles the unit.
	Trace *Trace
}

// Symbol makes the linker's name for something that a unit defines.
func Symbol(unit, name string) string { return unit + ":" + name }

// A Definition is one top-level step, with no free variable.
//
// With a Symbol, it gives that name to the value of Body: to a Known function if
// Body is a Lambda, and to a Global otherwise. Without one, Body is run for its
// effects, which may include SetGlobal.
type Definition struct {
	Symbol string
	Body   Expr
	Span   source.Span
	// Optional lets the linker drop the definition if nothing uses it.
	Optional bool
}

// A Var is a local variable. Only those with a Name are shown by the debugger.
type Var struct {
	Name     string
	Binder   source.Span
	Assigned bool
	Cell     bool // stands for a reference, and holds its contents
	Self     bool // the receiver of a method
}

// Constants. A Block or Floats is shared, so it must never be changed.
type (
	// Int is an integer, character, boolean or constant constructor.
	Int int64
	// Float is a boxed float.
	Float float64
	// String is a string literal.
	String string
	// Wide is a boxed integer.
	Wide struct {
		Tag   code.Tag
		Value int64
	}
	// Block is a structure of constants.
	Block struct {
		Tag    code.Tag
		Fields []Expr
	}
	// Floats is a flat record or array.
	Floats struct{ Values []float64 }
)

// Global reads a global of any unit.
type Global struct{ Symbol string }

// SetGlobal defines a global of this unit.
type SetGlobal struct {
	Symbol string
	Value  Expr
}

// Known is a top-level function of any unit, which can be called directly.
type Known struct {
	Symbol string
	Arity  int
}

// Lambda is a curried function of at least one parameter.
type Lambda struct {
	Name   string
	Span   source.Span
	Params []*Var
	Body   Expr
	Hidden bool // glue that backtraces and stepping pass over
	// TailModCons marks a function for package tmc.
	TailModCons bool
}

// Apply calls a function of any arity.
type Apply struct {
	Function Expr
	Args     []Expr
	Tail     TailWish
}

// A TailWish is what [@tailcall] says of a call. Only package tmc heeds it.
type TailWish uint8

// The wishes.
const (
	TailUnsaid TailWish = iota
	TailWanted
	TailRefused
)

// Op is an instruction whose operands A and B are plain numbers, or index the
// class of the enclosing method. One that pushes nothing has the value unit.
type Op struct {
	Op   code.Op
	A, B int32
	Args []Expr
}

// Labelled is an instruction on a public label: Send, whose first argument is the
// receiver, HasMethod, UpdateMethod, RecordField or RecordExtend.
type Labelled struct {
	Op    code.Op
	Label string
	Args  []Expr
}

// Primitive calls a function of the machine or its host.
type Primitive struct {
	Name string
	Args []Expr
}

// Let binds a variable.
type Let struct {
	Var         *Var
	Value, Body Expr
}

// LetRec binds mutually recursive functions.
type LetRec struct {
	Vars      []*Var
	Functions []*Lambda
	Body      Expr
}

// Assign changes an Assigned variable.
type Assign struct {
	Var   *Var
	Value Expr
}

// Seq runs its steps in order and has the value of the last.
type Seq struct{ Steps []Expr }

// If tests whether its condition is other than the integer 0.
type If struct{ Condition, Then, Else Expr }

// Switch selects one of Arms by an integer or a block's tag. Ints, Tags and
// Default index Arms; Ints starts at Low.
type Switch struct {
	Value      Expr
	Low        int32
	Ints, Tags []int
	Default    int
	Arms       []Expr
}

// A Label is the target of static exits within one function.
type Label struct{ Params []*Var }

// Catch runs Handler if Body exits to Label.
type Catch struct {
	Label         *Label
	Body, Handler Expr
}

// Exit abandons the Body of an enclosing Catch.
type Exit struct {
	Label *Label
	Args  []Expr
}

// Try runs Handler, with the exception in Var, if Body raises.
type Try struct {
	Body    Expr
	Var     *Var
	Handler Expr
}

// While loops.
type While struct{ Condition, Body Expr }

// For counts, evaluating From before To.
type For struct {
	Var      *Var
	From, To Expr
	Down     bool
	Body     Expr
}

// At gives the source position of the instructions of Body that have no nearer one.
// With Stop, the debugger may stop before them. With StopAfter, Span is instead the stage of
// a pipeline, and the debugger may stop once the value of Body is on the stack.
type At struct {
	Span            source.Span
	Stop, StopAfter bool
	Body            Expr
}

// A Class is an object body: see code.Class. Its variables are followed by one
// anonymous variable for each local that its methods use. It has exactly one
// Object or Capture node, where those locals are in scope.
type Class struct {
	Name      string
	Symbol    string
	Variables []code.ClassVariable
	Methods   []Method
	Parents   []code.Parent
	Supers    []code.Super
}

// A Method is a method that a class declares or inherits.
type Method struct {
	Name   string
	Public bool
	Body   *Lambda // nil unless defined here; its first parameter is self
}

// Object makes an object of a class without parents, from its variables' values.
type Object struct {
	Class  *Class
	Values []Expr
}

// Shape finds the shape of a class from those of its parents.
type Shape struct {
	Class   *Class
	Parents []Expr
}

// Bind makes a closure that runs for a binding of Class. That function and those
// inside it may, like methods, use the instructions flagged code.Bound.
type Bind struct {
	Class    *Class
	Binding  Expr
	Function *Lambda
}

// Capture, inside a Bind of its Class, fills in the anonymous variables of Self.
type Capture struct {
	Class *Class
	Self  *Var
}

func (*Var) isExpr()       {}
func (Int) isExpr()        {}
func (Float) isExpr()      {}
func (String) isExpr()     {}
func (Wide) isExpr()       {}
func (*Block) isExpr()     {}
func (*Floats) isExpr()    {}
func (Global) isExpr()     {}
func (*SetGlobal) isExpr() {}
func (Known) isExpr()      {}
func (*Lambda) isExpr()    {}
func (*Apply) isExpr()     {}
func (*Op) isExpr()        {}
func (*Labelled) isExpr()  {}
func (*Primitive) isExpr() {}
func (*Let) isExpr()       {}
func (*LetRec) isExpr()    {}
func (*Assign) isExpr()    {}
func (*Seq) isExpr()       {}
func (*If) isExpr()        {}
func (*Switch) isExpr()    {}
func (*Catch) isExpr()     {}
func (*Exit) isExpr()      {}
func (*Try) isExpr()       {}
func (*While) isExpr()     {}
func (*For) isExpr()       {}
func (*At) isExpr()        {}
func (*Object) isExpr()    {}
func (*Shape) isExpr()     {}
func (*Bind) isExpr()      {}
func (*Capture) isExpr()   {}
