package lower

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file keeps for a debugger the types that lowering erases. Nothing here has any
// effect on the code.

// Sites records the scope at each position that code is attributed to, and the types of
// each class, function and call.
type Sites struct {
	// Trace leads from the bytecode to the nodes that the tables below know.
	Trace *ir.Trace

	scopes    map[source.Span]Scope
	classes   map[string]ClassSite
	functions map[ir.Expr]*FunctionSite
	calls     map[ir.Expr]*CallSite
	modules   map[*types.Ident]ModuleSite
	// functors and named give the node that each functor and each named function has become.
	functors map[*typed.Functor]*ir.Lambda
	named    map[*types.Ident]*ir.Lambda
	unpacked map[*typed.Unpack]ir.Expr
	// unfinished has where each variable of a let rec that is no function has no value yet.
	unfinished   map[*types.Ident]source.Span
	extensions   map[string][]*typed.Extension // by name
	applications []*typed.ModuleBinding        // the top-level modules that functors make
	openings     map[*types.Path]Opening
	hidings      map[source.Span]*typed.Expr
	// names has the variable that is written at each place, and components those that items bind.
	names      map[source.Span]Name
	components map[*types.Ident]bool

	cast         map[ir.Expr]bool // the values that the program, apart from the library, casts
	libraryCasts map[string]bool  // by unit
}

// NewSites returns an empty record.
func NewSites() *Sites {
	return &Sites{
		Trace:        ir.NewTrace(),
		scopes:       map[source.Span]Scope{},
		classes:      map[string]ClassSite{},
		functions:    map[ir.Expr]*FunctionSite{},
		calls:        map[ir.Expr]*CallSite{},
		modules:      map[*types.Ident]ModuleSite{},
		functors:     map[*typed.Functor]*ir.Lambda{},
		named:        map[*types.Ident]*ir.Lambda{},
		unpacked:     map[*typed.Unpack]ir.Expr{},
		unfinished:   map[*types.Ident]source.Span{},
		extensions:   map[string][]*typed.Extension{},
		names:        map[source.Span]Name{},
		components:   map[*types.Ident]bool{},
		openings:     map[*types.Path]Opening{},
		hidings:      map[source.Span]*typed.Expr{},
		cast:         map[ir.Expr]bool{},
		libraryCasts: map[string]bool{},
	}
}

// A Scope is what can be named at a position.
type Scope struct {
	Env *types.Env
	// Type is that of the expression there, and Self that of the receiver. Either may be nil.
	Type, Self *types.Type
	// ReadsAhead has a query take the receiver's instance variables as arguments. That is
	// right only for an expression that assigns nothing and calls nothing.
	ReadsAhead bool
	span       source.Span
	plan       *classPlan
}

// A ClassSite gives the types of all the members of a class of the bytecode.
type ClassSite struct {
	Sig      *types.ClassSig
	Env      *types.Env
	TypePath *types.Path // nil if the class has no name
	// Type is that of the whole class, with its parameters. Parents are the types that the
	// classes which it inherits have in it.
	Type    types.ClassType
	Parents []types.ClassType
	// Constructor is the function that sets up the class's part of an object, if it has one.
	Constructor *ir.Lambda
}

// A FunctionSite gives the types of a function, a method, a constructor or a functor.
type FunctionSite struct {
	Env *types.Env
	// Params are the last parameters of the code, which may have more before them.
	Params []Parameter
	Result *types.Type // nil if not known
	// Self is the type of the receiver, or of the object that a constructor makes.
	Self     *types.Type
	IsMethod bool
	// Constructs is the class whose constructor the function is, or nil.
	Constructs *ir.Class
	// HasCases says that the last parameter is that of "function", and so has no name.
	HasCases bool
	Functor  *typed.Functor
}

// A Parameter is one of a function. The type of an optional one is an option.
type Parameter struct {
	Label types.Label
	Type  *types.Type
}

// A CallSite gives the types of a call or a send.
type CallSite struct {
	Env    *types.Env
	Callee *typed.Expr // nil for a send, a functor or a class
	// Args are the last arguments of the code, which may pass more before them. Any may be nil.
	Args   []*typed.Expr
	Result *types.Type // nil if not known
	// IsNamed says that what is called is a class, a functor or a method of self, which
	// no cast can have replaced.
	IsNamed     bool
	Application *typed.FunctorApply
}

// A ModuleSite is the definition of a module's name.
type ModuleSite struct {
	Module *typed.ModuleExpr
	// IsStatic says that it is outside all functions and functors.
	IsStatic bool
}

// Scope returns the scope at a position.
func (s *Sites) Scope(span source.Span) (Scope, bool) {
	scope, ok := s.scopes[span]
	return scope, ok
}

// Class returns the class that has a symbol.
func (s *Sites) Class(symbol string) ClassSite { return s.classes[symbol] }

// Function returns the types of a function, or nil if it is not in the source.
func (s *Sites) Function(lambda *ir.Lambda) *FunctionSite {
	return s.functions[s.Trace.Original(lambda)]
}

// Call returns the types of a call, or nil if it is not in the source.
func (s *Sites) Call(node ir.Expr) *CallSite { return s.calls[s.Trace.Original(node)] }

// Module returns what a module's name is bound to. Its Module is nil for a parameter.
func (s *Sites) Module(id *types.Ident) ModuleSite { return s.modules[id] }

// Functor returns the function that a functor has become.
func (s *Sites) Functor(f *typed.Functor) *ir.Lambda { return s.functors[f] }

// Unpacked returns the code of the value that a first-class module is taken from.
func (s *Sites) Unpacked(u *typed.Unpack) ir.Expr { return s.unpacked[u] }

// IsUnfinished reports whether a variable is still being defined, in its own frame, at a scope.
func (s *Sites) IsUnfinished(id *types.Ident, at Scope) bool {
	definitions, isRecursive := s.unfinished[id]
	return isRecursive && definitions.Contains(at.span)
}

// Named returns the function that a let binds to a name, or nil.
func (s *Sites) Named(id *types.Ident) *ir.Lambda { return s.named[id] }

// ProgramCasts reports whether the program, apart from the library, can give a function a type that is not its own.
func (s *Sites) ProgramCasts() bool { return len(s.cast) > 0 }

// IsCast reports whether the program casts a value anywhere. A cast leaves no node of its own.
func (s *Sites) IsCast(value ir.Expr) bool { return s.cast[ir.Bare(value)] }

// LibraryCasts reports the same of a unit of the library.
func (s *Sites) LibraryCasts(unit string) bool { return s.libraryCasts[unit] }

// IsStatic reports whether a name is defined outside all functions and functors.
func (c *Context) IsStatic(id *types.Ident) bool { return c.statics[id] != nil }
