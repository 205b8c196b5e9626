package typed

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Unit is a checked implementation. Its value is the block of its Structure
// under Coercion, and is laid out as Signature says.
type Unit struct {
	Structure *Structure
	Coercion  Coercion
	Signature *types.Signature
	Inferred  *types.Signature // what Signature would be without an interface
}

// Structure is the body of a module, a file or a toplevel phrase. Its value is
// a block of the identifiers that [FieldItems] lists for Signature; Items bind
// them all. Items that do nothing at run time are left out.
type Structure struct {
	Items     []*Item
	Signature *types.Signature // without what is shadowed or opened
	Env       *types.Env       // after the last item
}

// Item is an item of a structure, with the scope before it.
type Item struct {
	Desc ItemDesc
	Span source.Span
	Env  *types.Env
}

// ItemDesc is *Eval, *Definitions, *Extensions, *ModuleBinding, *RecModules,
// *Include, *Open or *Classes.
type ItemDesc interface{ item() }

type (
	// Eval is an expression evaluated for its effect, or for the toplevel to print.
	Eval struct{ Expr *Expr }

	// Definitions is let [rec] bindings.
	Definitions struct {
		Rec      bool
		Bindings []*Binding
	}

	// Extensions declares an exception or constructors of an open type.
	Extensions struct{ Constructors []*Extension }

	// ModuleBinding is module Ident = Module. If Absent, it is an alias that
	// evaluates and binds nothing: no [Address] starts at it.
	ModuleBinding struct {
		Ident  *types.Ident // nil for _
		Module *ModuleExpr
		Absent bool
		Span   source.Span
	}

	// RecModules is module rec. First each module that has a Shape is bound to
	// a placeholder of that shape, then those without one are evaluated, each
	// after those it names, and last those with one are, each overwriting its placeholder.
	RecModules struct{ Modules []*RecModule }

	// Classes is a recursive group of classes.
	Classes struct {
		Classes  []*ClassDecl
		OfModule bool // made from the methods of a structure, in .oml
	}

	// Include evaluates Module and binds Fields to its fields, in order.
	Include struct {
		Module *ModuleExpr
		Fields []*types.Ident
	}

	// Open is like Include. Module is nil if a path is opened, since the names
	// then stand for paths and nothing is evaluated.
	Open struct {
		Module *ModuleExpr
		Fields []*types.Ident
	}
)

// Extension binds Ident to a new extension constructor, or to the one at Rebind.
type Extension struct {
	Ident  *types.Ident
	Decl   *types.Extension
	Rebind *types.Path // may be nil
	Span   source.Span
	Env    *types.Env
}

// RecModule is one module of a recursive group.
type RecModule struct {
	ModuleBinding
	Shape *Shape // nil if the module can have no placeholder
}

// Shape describes a placeholder, whose every use raises Undefined_recursive_module.
type Shape struct {
	Kind   ShapeKind
	Fields []*Shape // of a StructureShape
}

// ShapeKind is the kind of value that a placeholder stands for.
type ShapeKind uint8

// The kinds of placeholder.
const (
	StructureShape ShapeKind = iota
	FunctionShape
	LazyShape
	ClassShape
)

// ModuleExpr is a module expression with its type and its scope.
type ModuleExpr struct {
	Desc ModuleDesc
	Span source.Span
	Type types.ModuleType
	Env  *types.Env
}

// ModuleDesc is *Structure, *ModulePath, *Functor, *FunctorApply, *Constrained or *Unpack.
type ModuleDesc interface{ module() }

type (
	// ModulePath is the module at Path, which holds no application.
	ModulePath struct{ Path *types.Path }

	// Functor is a function of one argument.
	Functor struct {
		Param *types.Ident // nil for _ and ()
		Body  *ModuleExpr
	}

	// FunctorApply passes Arg, under Coercion, to Functor.
	FunctorApply struct {
		Functor, Arg *ModuleExpr
		Coercion     Coercion
	}

	// Constrained is Module under Coercion.
	Constrained struct {
		Module   *ModuleExpr
		Coercion Coercion
	}

	// Unpack is (val Expr): the value is the module.
	Unpack struct{ Expr *Expr }
)

// Coercion turns a module into one of a less precise type. It is nil for the
// identity, *StructureCoercion or *FunctorCoercion.
type Coercion interface{ coercion() }

// StructureCoercion builds a new block.
type StructureCoercion struct {
	// Modules are fields of the old block. The addresses in Fields, at any
	// depth, may start at their identifiers.
	Modules []BoundField
	Fields  []FieldCoercion
}

// BoundField gives a name to a field.
type BoundField struct {
	Ident    *types.Ident
	Position int
}

// FieldCoercion is one field of the new block. It is Primitive as a closure, or
// the module at Alias, or else the old block's field at Position; the last two
// under Coercion.
type FieldCoercion struct {
	Position  int
	Primitive *Expr // a Var
	Alias     *Address
	Coercion  Coercion
}

// FunctorCoercion wraps a functor: fun x -> Result (f (Arg x)).
type FunctorCoercion struct{ Arg, Result Coercion }

func (*Eval) item()          {}
func (*Definitions) item()   {}
func (*Extensions) item()    {}
func (*ModuleBinding) item() {}
func (*RecModules) item()    {}
func (*Classes) item()       {}
func (*Include) item()       {}
func (*Open) item()          {}

func (*Structure) module()    {}
func (*ModulePath) module()   {}
func (*Functor) module()      {}
func (*FunctorApply) module() {}
func (*Constrained) module()  {}
func (*Unpack) module()       {}

func (*StructureCoercion) coercion() {}
func (*FunctorCoercion) coercion()   {}
