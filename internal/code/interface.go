package code

import (
	"errors"
	"fmt"
)

// An Interface is what a program and a Go host may ask of each other, with the ML
// types under which values cross.
type Interface struct {
	// Accessor is a function from an index in Exports to that export's value. It is
	// None if there are no exports.
	Accessor int32
	Exports  []Export
	// Imports are the host's functions. Each is the primitive ImportPrefix+Name.
	Imports  []Export
	Types    []Type
	Records  []Record
	Variants []Variant
	Declarations
}

// MaxTypes bounds the Types of an interface, and so the depth of any walk through them.
const MaxTypes = 1 << 20

// ImportPrefix sets the primitives of the host apart from the library's.
const ImportPrefix = "host:"

// An Export is a named value. For a class it is a function from unit and the
// class's parameters to a new object.
type Export struct {
	Name  string
	Class bool
	Type  int32 // an index in Types
}

// A Type is a node in a graph of types, whose abbreviations are expanded.
type Type struct {
	Kind    TypeKind
	Name    string
	Labels  []string
	Args    []int32    // indices in Types
	Record  int32      // of a RecordType, an index in Records
	Variant int32      // of a VariantType, an index in Variants
	Tags    []TagFlags // of a TagsType, one for each of Labels
	Open    bool       // a TagsType may have tags that it does not list
}

// A TypeKind says what the fields of a Type mean.
type TypeKind uint8

// The kinds of type. Their numbers are part of the file format.
const (
	TypeVariable   TypeKind = iota
	MethodVariable          // quantified in the type of one method or field
	FunctionType            // Name is the label; Args are the parameter and the result
	TupleType               // Args
	// ObjectType has a type in Args for each of its sorted Labels, and then, if it
	// is open, a variable for the other methods. Name, unless empty, abbreviates it.
	ObjectType
	RecordType // Name, Args, Record
	OtherType  // Name, Args: known only by name

	// The predefined types that convert. The last three have one of Args.
	UnitType
	BoolType
	CharType
	IntType
	Int32Type
	Int64Type
	NativeintType
	FloatType
	StringType
	BytesType
	OptionType
	ListType
	ArrayType

	VariantType // Name, Args, Variant
	// TagsType is a polymorphic variant type. It has one of Tags and one of Args, which
	// is unit if the tag is constant, for each of its sorted Labels. If it is Open or
	// has an optional tag it is also a variable, which stands for any type within
	// those bounds.
	TagsType
	// TableType is Hashtbl.t, with Name and two Args. In a file of version 1, whose tables
	// have another layout, that is an OtherType.
	TableType
	typeKindCount
)

// TagFlags describe one tag of a polymorphic variant type.
type TagFlags uint8

// The flags of a tag. Their numbers are part of the file format.
const (
	TagHasArgument TagFlags = 1 << iota
	TagIsOptional           // it is only in the upper bound, as `B in [< `A | `B > `A ]
	tagFlagsEnd
)

// A Record declares a record type.
type Record struct {
	Params  []int32 // variables, as indices in Types
	Labels  []string
	Fields  []int32 // the type of each of Labels
	Flat    bool    // all its fields are unboxed floats
	Unboxed bool    // it is stored as its only field
	Private bool    // Go may read its values, but not make them
}

// A Variant declares a variant type. The constant constructors are the integers from 0,
// and the others are blocks with the tags from 0.
type Variant struct {
	Params       []int32 // variables, as indices in Types
	Constructors []Constructor
	Unboxed      bool // it is stored as the only argument of its only constructor
	Private      bool // Go may read its values, but not make them
	// Generalized marks a GADT. The types of its arguments depend on each value, so Go
	// may only print it.
	Generalized bool
}

// A Constructor is one case of a variant type.
type Constructor struct {
	Name   string
	Args   []int32  // indices in Types
	Labels []string // one for each of Args if they are an inline record, or else none
}

func (p *Program) verifyInterface() error {
	in := p.Interface
	if in == nil {
		return nil
	}
	if len(in.Exports) > 0 && !p.isEntryPoint(in.Accessor) {
		return errors.New("the interface has a bad accessor")
	}
	for _, exports := range [][]Export{in.Exports, in.Imports} {
		for _, e := range exports {
			if !within(e.Type, in.Types) {
				return fmt.Errorf("the interface gives %q no type", e.Name)
			}
		}
	}
	if len(in.Types) > MaxTypes {
		return fmt.Errorf("the interface has more than %d types", MaxTypes)
	}
	for i := range in.Records {
		if !in.validRecord(&in.Records[i]) {
			return fmt.Errorf("record %d of the interface is malformed", i)
		}
	}
	for i := range in.Variants {
		if !in.validVariant(&in.Variants[i]) {
			return fmt.Errorf("variant %d of the interface is malformed", i)
		}
	}
	for i := range in.Types {
		if !in.validType(&in.Types[i]) {
			return fmt.Errorf("type %d of the interface is malformed", i)
		}
	}
	return p.verifyDeclarations(in)
}

func (in *Interface) validRecord(r *Record) bool {
	if r.Unboxed && (len(r.Fields) != 1 || r.Flat) {
		return false
	}
	typesExist := allWithin(r.Params, in.Types) && allWithin(r.Fields, in.Types)
	return typesExist && len(r.Fields) == len(r.Labels) && len(r.Fields) > 0
}

func (in *Interface) validVariant(v *Variant) bool {
	if v.Unboxed && (len(v.Constructors) != 1 || len(v.Constructors[0].Args) != 1) {
		return false
	}
	blocks := 0
	for _, k := range v.Constructors {
		if !in.validConstructor(k) {
			return false
		}
		if len(k.Args) > 0 {
			blocks++
		}
	}
	return blocks <= int(MaxDataTag)+1 && allWithin(v.Params, in.Types)
}

func (in *Interface) validConstructor(k Constructor) bool {
	return allWithin(k.Args, in.Types) && (len(k.Labels) == 0 || len(k.Labels) == len(k.Args))
}

func (t *Type) validTags() bool {
	if len(t.Args) != len(t.Labels) || len(t.Tags) != len(t.Labels) {
		return false
	}
	for i, flags := range t.Tags {
		if flags >= tagFlagsEnd || i > 0 && t.Labels[i-1] >= t.Labels[i] {
			return false
		}
	}
	return true
}

func (in *Interface) validType(t *Type) bool {
	if t.Kind >= typeKindCount || !allWithin(t.Args, in.Types) {
		return false
	}
	switch n := len(t.Args); t.Kind {
	case FunctionType, TableType:
		return n == 2
	case TupleType:
		return n >= 2
	case ObjectType:
		return n == len(t.Labels) || n == len(t.Labels)+1
	case RecordType:
		return within(t.Record, in.Records) && n == len(in.Records[t.Record].Params)
	case VariantType:
		return within(t.Variant, in.Variants) && n == len(in.Variants[t.Variant].Params)
	case TagsType:
		return t.validTags()
	case OtherType:
		return true
	case OptionType, ListType, ArrayType:
		return n == 1
	default:
		return n == 0
	}
}
