package types

import "github.com/omlvm/omlvm/internal/compiler/source"

// This file defines the declarations that an environment binds, and module types.

// A Namespace is a kind of name.
type Namespace uint8

// The namespaces. An *Extension is bound in Constructors.
const (
	Values Namespace = iota
	Types
	Constructors
	Labels
	Modules
	ModuleTypes
	Classes
	ClassTypes
)

// A Decl is what an identifier is bound to: *Value, *TypeDecl, *Extension,
// *Module, *ModuleTypeDecl, *Class or *ClassTypeDecl.
type Decl interface {
	Namespace() Namespace
	Where() source.Span
}

// A Value is the declaration of a variable.
type Value struct {
	Type      *Type
	Primitive *Primitive // non-nil for an external
	// StandsFor names the external of OCaml that this value of the library takes the
	// place of, if any.
	StandsFor string
	// Member is non-nil for a name that a class body binds (instance variable,
	// self, ancestor) or forbids. It belongs to the checker of classes.
	Member any
	// Method marks an item that only describes the methods of a module, and takes no
	// field: a defined method, or the type of self in a signature that defines none.
	Method bool
	// Pinned marks a value of a module with methods that a method may read from the module and not
	// from its receiver, since it is polymorphic or external there. No copy may replace it.
	Pinned bool
	Span   source.Span
}

// A Primitive is the right-hand side of an external declaration.
type Primitive struct {
	Name  string   // omlvm's own name for it
	Names []string // the name as written, and that of the native version if there is one
	Arity int
	// Forms has "unboxed", "untagged" or "" for each parameter and for the result.
	// Like NoAlloc, it only concerns C, but signatures print and compare it.
	Forms   []string
	NoAlloc bool
}

// TypeKind says how a type is defined.
type TypeKind uint8

// The kinds of type definition. An abbreviation is abstract with a manifest.
const (
	AbstractType TypeKind = iota
	VariantType
	RecordType
	OpenType
)

// Immediacy says whether a type's values are known not to be pointers.
type Immediacy uint8

// The degrees of immediacy.
const (
	NotImmediate Immediacy = iota
	Immediate64
	Immediate
)

// A TypeDecl is the declaration of a type constructor.
type TypeDecl struct {
	Params       []*Type // variables, unless the declaration has constraints
	Kind         TypeKind
	Manifest     *Type // the right side of "type t = u", or nil
	Private      bool
	Constructors []*ConstructorDecl
	Fields       []*FieldDecl
	Layout       RecordLayout // of a record
	Unboxed      bool         // [@@unboxed]
	Variance     []Variance   // one for each parameter
	Immediacy    Immediacy
	Claimed      Immediacy // what [@@immediate] or [@@immediate64] promises
	// Local marks a locally abstract or existential type, to which matching on
	// a GADT may add an equation.
	Local bool
	// Outside is the variable that a locally abstract type becomes outside its scope.
	Outside *Type
	// Sealed marks a type that a signature describes, or that has lost its
	// manifest. It may hide an equation with any other type, so matching on a GADT
	// takes it neither for injective nor for distinct from others.
	Sealed bool
	// MayBeVacuous marks a manifest that may abbreviate the type itself, and so hold
	// of any type. See [Env.MayAbbreviateItself].
	MayBeVacuous bool
	// EquationScope is the level of the match that gave a Local type its manifest, or 0.
	EquationScope int
	Span          source.Span
}

// IsOwnType reports whether d declares a type that is equal to no other: it has
// no manifest, or it is a private abbreviation.
func (d *TypeDecl) IsOwnType() bool {
	return d.Manifest == nil || d.Private && d.Kind == AbstractType
}

// A ConstructorDecl is a constructor as its declaration writes it.
type ConstructorDecl struct {
	Name   string
	Args   []*Type
	Fields []*FieldDecl // an inline record, in place of Args
	Result *Type        // non-nil for a GADT constructor
	Span   source.Span
}

// A FieldDecl is a record field as its declaration writes it.
type FieldDecl struct {
	Name    string
	Mutable bool
	Type    *Type
	Span    source.Span
}

// RecordLayout says how a record is stored.
type RecordLayout uint8

// The layouts of records.
const (
	BoxedRecord     RecordLayout = iota // a block with tag 0
	FloatRecord                         // flat floats
	UnboxedRecord                       // its only field
	InlineRecord                        // the block of its constructor
	ExtensionRecord                     // the block of its extension constructor
)

// An Extension declares a constructor of an open type, or an exception.
type Extension struct {
	ConstructorDecl
	TypePath   *Path
	TypeParams []*Type
	Private    bool
}

// A Module is the declaration of a module.
type Module struct {
	Type ModuleType
	// Absent marks an alias that takes no field in its enclosing structure.
	Absent bool
	// Parameter marks a functor's parameter, which may not be aliased.
	Parameter bool
	Span      source.Span
}

// A ModuleTypeDecl is the declaration of a module type, abstract if Type is nil.
type ModuleTypeDecl struct {
	Type ModuleType
	Span source.Span
}

// A ModuleType is *Signature, *Functor, *NamedModuleType or *Alias.
type ModuleType interface{ isModuleType() }

// A Signature lists the components of a structure.
type Signature struct {
	Items []Item
	Vars  []*Type // quantified, in .oml
}

// A Functor is the type of a functor. A generative one has no ParamType; Param
// is nil if the parameter has no name.
type Functor struct {
	Param     *Ident
	ParamType ModuleType
	Result    ModuleType
	Vars      []*Type // quantified, in .oml
}

// A NamedModuleType refers to a module type declaration.
type NamedModuleType struct{ Path *Path }

// An Alias is the type of the module at Path and no other.
type Alias struct{ Path *Path }

// Recursion places an item in its group of simultaneous definitions.
type Recursion uint8

// The places in a group. Extensions use RecFirst and RecNext for "+= A | B",
// and NotRec for an exception.
const (
	NotRec Recursion = iota
	RecFirst
	RecNext
)

// An Item is one component of a signature. A class is three items in a row:
// the *Class, then its *ClassTypeDecl and its *TypeDecl, both Implied. A class
// type is the last two, with the *TypeDecl Implied.
type Item struct {
	Ident   *Ident
	Decl    Decl
	Rec     Recursion
	Hidden  bool // bound, but not reachable by name from outside
	Implied bool // comes with a neighbouring item, and is not printed
}

// Namespace implements [Decl].
func (*Value) Namespace() Namespace { return Values }

// Namespace implements [Decl].
func (*TypeDecl) Namespace() Namespace { return Types }

// Namespace implements [Decl].
func (*Extension) Namespace() Namespace { return Constructors }

// Namespace implements [Decl].
func (*Module) Namespace() Namespace { return Modules }

// Namespace implements [Decl].
func (*ModuleTypeDecl) Namespace() Namespace { return ModuleTypes }

// Where implements [Decl].
func (d *Value) Where() source.Span { return d.Span }

// Where implements [Decl].
func (d *TypeDecl) Where() source.Span { return d.Span }

// Where implements [Decl].
func (d *Extension) Where() source.Span { return d.Span }

// Where implements [Decl].
func (d *Module) Where() source.Span { return d.Span }

// Where implements [Decl].
func (d *ModuleTypeDecl) Where() source.Span { return d.Span }

func (*Signature) isModuleType()       {}
func (*Functor) isModuleType()         {}
func (*NamedModuleType) isModuleType() {}
func (*Alias) isModuleType()           {}
