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
	Imports []Export
	Types   []Type
	Records []Record
}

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
	Kind   TypeKind
	Name   string
	Labels []string
	Args   []int32 // indices in Types
	Record int32   // of a RecordType, an index in Records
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
	typeKindCount
)

// A Record declares a record type.
type Record struct {
	Params []int32 // variables, as indices in Types
	Labels []string
	Fields []int32 // the type of each of Labels
	Flat   bool    // all its fields are unboxed floats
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
	for i, r := range in.Records {
		typesExist := allWithin(r.Params, in.Types) && allWithin(r.Fields, in.Types)
		if !typesExist || len(r.Fields) != len(r.Labels) || len(r.Fields) == 0 {
			return fmt.Errorf("record %d of the interface is malformed", i)
		}
	}
	for i := range in.Types {
		if !in.validType(&in.Types[i]) {
			return fmt.Errorf("type %d of the interface is malformed", i)
		}
	}
	return nil
}

func (in *Interface) validType(t *Type) bool {
	if t.Kind >= typeKindCount || !allWithin(t.Args, in.Types) {
		return false
	}
	switch n := len(t.Args); t.Kind {
	case FunctionType:
		return n == 2
	case TupleType:
		return n >= 2
	case ObjectType:
		return n == len(t.Labels) || n == len(t.Labels)+1
	case RecordType:
		return within(t.Record, in.Records) && n == len(in.Records[t.Record].Params)
	case OtherType:
		return true
	case OptionType, ListType, ArrayType:
		return n == 1
	default:
		return n == 0
	}
}
