package types

import "github.com/omlvm/omlvm/internal/compiler/source"

// This file declares the predefined types and exceptions.

// A Builtin is a predefined type or exception.
type Builtin uint8

// The predefined types, then the predefined exceptions.
const (
	Int Builtin = iota + 1
	Char
	String
	Bytes
	Float
	Bool
	Unit
	Exn
	Array
	List
	Option
	Nativeint
	Int32
	Int64
	Lazy
	ExtensionConstructorType
	FloatArray
	Effect       // only in 5.3
	Continuation // likewise

	OutOfMemory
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

	builtinCount

	firstException = OutOfMemory
)

// String returns the name under which b is predefined.
func (b Builtin) String() string {
	return [builtinCount]string{
		"", "int", "char", "string", "bytes", "float", "bool", "unit", "exn", "array", "list", "option",
		"nativeint", "int32", "int64", "lazy_t", "extension_constructor", "floatarray", "eff", "continuation",
		"Out_of_memory", "Sys_error", "Failure", "Invalid_argument", "End_of_file", "Division_by_zero",
		"Not_found", "Match_failure", "Stack_overflow", "Sys_blocked_io", "Assert_failure",
		"Undefined_recursive_module",
	}[b]
}

// BuiltinPath returns the path of a predefined type or exception.
func (c *Ctx) BuiltinPath(b Builtin) *Path { return c.builtins[b].Path() }

// Builtin returns a predefined type, applied to args, at the current level.
func (c *Ctx) Builtin(b Builtin, args ...*Type) *Type { return c.NewConstr(c.BuiltinPath(b), args...) }

// BuiltinOf returns the predefined type at the head of t, unexpanded, or zero.
func BuiltinOf(t *Type) Builtin {
	if d, ok := t.Desc().(*Constr); ok {
		return d.Path.Builtin()
	}
	return 0
}

// InitialEnv returns the environment of the predefined types and exceptions.
func (c *Ctx) InitialEnv() *Env { return c.initial }

func (c *Ctx) predefine() *Env {
	env := &Env{ctx: c}
	for b := Int; b < builtinCount; b++ {
		c.stamps++
		c.builtins[b] = Ident{Name: b.String(), Stamp: c.stamps, Builtin: b}
		switch {
		case b == Effect, b == Continuation: // left to SetEdition
		case b < firstException:
			env = env.Add(&c.builtins[b], c.predefinedType(b))
		default:
			env = env.Add(&c.builtins[b], c.predefinedException(b))
		}
	}
	return env
}

// SetEdition chooses the edition, and predefines the types that only it has. It must come
// before the first use of InitialEnv.
func (c *Ctx) SetEdition(e source.Edition) {
	c.Edition = e
	if e == source.OCaml53 {
		for _, b := range []Builtin{Effect, Continuation} {
			c.initial = c.initial.Add(&c.builtins[b], c.predefinedType(b))
		}
	}
}

func (c *Ctx) genericBuiltin(b Builtin, args ...*Type) *Type {
	return NewGeneric(&Constr{c.BuiltinPath(b), args})
}

func (c *Ctx) predefinedType(b Builtin) *TypeDecl {
	d := &TypeDecl{}
	param := func(v Variance) *Type {
		variable := NewGeneric(&Var{})
		d.Params = append(d.Params, variable)
		d.Variance = append(d.Variance, v)
		return variable
	}
	constructor := func(name string, args ...*Type) {
		d.Kind = VariantType
		d.Constructors = append(d.Constructors, &ConstructorDecl{Name: name, Args: args})
	}
	switch b {
	case Int, Char:
		d.Immediacy = Immediate
	case Bool:
		d.Immediacy = Immediate
		constructor("false")
		constructor("true")
	case Unit:
		d.Immediacy = Immediate
		constructor("()")
	case Exn:
		d.Kind = OpenType
	case Effect:
		d.Kind = OpenType
		param(Invariant)
	case Continuation:
		param(Covariant.Flip() | MayBeWeak)
		param(Covariant)
	case Array:
		param(Invariant)
	case Lazy:
		param(Covariant)
	case List:
		elem := param(Covariant)
		constructor("[]")
		constructor("::", elem, c.genericBuiltin(List, elem))
	case Option:
		constructor("None")
		constructor("Some", param(Covariant))
	}
	return d
}

func (c *Ctx) predefinedException(b Builtin) *Extension {
	e := &Extension{ConstructorDecl: ConstructorDecl{Name: b.String()}, TypePath: c.BuiltinPath(Exn)}
	switch b {
	case SysError, Failure, InvalidArgument:
		e.Args = []*Type{c.genericBuiltin(String)}
	case MatchFailure, AssertFailure, UndefinedRecursiveModule:
		place := []*Type{c.genericBuiltin(String), c.genericBuiltin(Int), c.genericBuiltin(Int)}
		e.Args = []*Type{NewGeneric(&Tuple{place})}
	}
	return e
}
