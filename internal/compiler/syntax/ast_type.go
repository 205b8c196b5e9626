package syntax

// Type is a type expression.
type Type interface {
	Any
	isType()
}

type (
	// TypeAny is _.
	TypeAny struct{ Node }

	// TypeVar is 'name.
	TypeVar struct {
		Node
		Name string
	}

	// TypeArrow is [label:]param -> result. The Param of "?l:t" is t, not t option.
	TypeArrow struct {
		Node
		Label         Label
		Param, Result Type
	}

	// TypeTuple has two or more elements.
	TypeTuple struct {
		Node
		Elems []Type
	}

	// TypeConstr is (args) name.
	TypeConstr struct {
		Node
		Name *LongName
		Args []Type
	}

	// TypeObject is < fields >, or < fields; .. > if Open.
	TypeObject struct {
		Node
		Fields []*ObjectField
		Open   bool
	}

	// TypeClass is (args) #name.
	TypeClass struct {
		Node
		Name *LongName
		Args []Type
	}

	// TypeAlias is t as 'name.
	TypeAlias struct {
		Node
		Type Type
		Name Name
	}

	// TypeVariant is [ fields ], [> fields ] or [< fields > `Present ].
	TypeVariant struct {
		Node
		Bound   VariantBound
		Fields  []*VariantField
		Present []Name // only with AtMost
	}

	// TypePoly is 'a 'b. body. It has one variable or more, and occurs only as
	// the type of a method, a record field, a let-bound name or a declared value.
	TypePoly struct {
		Node
		Vars []Name
		Body Type
	}

	// TypePackage is (module S with type t = ... and ...).
	TypePackage struct {
		Node
		Name        *LongName
		Constraints []PackageConstraint
	}

	// TypeOpen is M.(t), or M.[ ... ] and the like.
	TypeOpen struct {
		Node
		Module *LongName
		Type   Type
	}

	// TypeRowRecord is {: fields; 'rest :} in .oml, or [: fields; 'rest :] if IsSum.
	TypeRowRecord struct {
		Node
		IsSum  bool
		Fields []*RowField
		Rest   *TypeVar // nil for a closed row
	}
)

// ObjectField is name : type, or an inherited type if Name.Text is "".
type ObjectField struct {
	Node
	Name Name
	Type Type
}

// VariantBound tells which bracket opens a polymorphic variant type.
type VariantBound uint8

// The bounds.
const (
	Exactly VariantBound = iota // [ ... ]
	AtLeast                     // [> ... ]
	AtMost                      // [< ... ]
)

// VariantField is `Tag [of [&] t1 & t2], or an inherited type.
type VariantField struct {
	Node
	Inherit  Type // if not nil, the rest is unset
	Tag      Name
	Constant bool // no "of", or "of &"
	Args     []Type
}

// PackageConstraint is type name = t in a package type.
type PackageConstraint struct {
	Name *LongName
	Type Type
}

// RowField is label : Pre t, label : 'v, or label : Abs if both are nil.
type RowField struct {
	Node
	Label   Name
	Present Type
	Var     *TypeVar
}

// TypeParam is a parameter of a declared type or class. Its name is "_" if it has none.
type TypeParam struct {
	Name          Name
	Covariant     bool // +
	Contravariant bool // -
	Injective     bool // !
}

// TypeKind tells what a type declaration defines besides its manifest.
type TypeKind uint8

// The kinds of declaration.
const (
	AbstractKind TypeKind = iota
	VariantKind
	RecordKind
	ExtensibleKind // = ..
)

// TypeDecl is params name [= manifest] [= representation] constraints.
type TypeDecl struct {
	Node
	Name         Name
	Params       []TypeParam
	Manifest     Type // may be nil
	Private      bool
	Kind         TypeKind
	Constructors []*ConstructorDecl
	Fields       []*FieldDecl
	Constraints  []*TypeEquation
}

// TypeEquation is constraint left = right, in a type declaration, a class body
// or a class signature.
type TypeEquation struct {
	Node
	Left, Right Type
}

// ConstructorDecl declares a constructor of a variant, an extension or an exception.
type ConstructorDecl struct {
	Node
	Name   Name
	Vars   []Name // of C : 'a 'b. ... -> result
	Args   []Type
	Fields []*FieldDecl // an inline record, in place of Args
	Result Type         // nil unless written as C : ... -> result
	Rebind *LongName    // C = M.D, for an extension or an exception; the rest is unset
}

// FieldDecl is [mutable] name : type.
type FieldDecl struct {
	Node
	Name    Name
	Mutable bool
	Type    Type
}
