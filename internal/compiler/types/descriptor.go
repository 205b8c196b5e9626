package types

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file derives descriptors from declarations. A descriptor says all that
// checking and lowering need of one constructor or field: its type scheme, its
// siblings and its representation.

// ConstructorKind says how a constructor is represented at run time.
type ConstructorKind uint8

// The representations of constructors.
const (
	ConstantConstructor  ConstructorKind = iota // the integer Tag
	BlockConstructor                            // a block with that Tag
	UnboxedConstructor                          // its argument
	ExtensionConstructor                        // identified by the value at Path
)

// A Constructor is a constructor as expressions and patterns use it.
type Constructor struct {
	Name         string
	Result       *Type
	Args         []*Type // an inline record is one argument
	Existentials []*Type
	Generalized  bool // declared with a result type
	Private      bool
	Inline       *TypeDecl // the inline record, whose path is in Args[0]

	Kind              ConstructorKind
	Tag               int
	Path              *Path // of an extension constructor
	Constants, Blocks int   // how many constructors of the type have no argument, and how many have
	// Index is the position in All, the constructors of the type. An extension
	// constructor has none.
	Index int
	All   []*Constructor

	Span source.Span

	inlineFields []*RecordField
}

// A RecordField is a field as expressions and patterns use it.
type RecordField struct {
	Name    string
	Record  *Type
	Type    *Type // a Poly if the field is polymorphic
	Mutable bool
	Private bool
	Index   int // position in All; an ExtensionRecord stores it one further
	All     []*RecordField
	Layout  RecordLayout
	Tag     int   // of the block of an InlineRecord
	Path    *Path // the constructor of an ExtensionRecord
	Span    source.Span
}

// TypePath returns the type that k constructs.
func (k *Constructor) TypePath() *Path { return k.Result.Desc().(*Constr).Path }

// TypePath returns the record type that f belongs to.
func (f *RecordField) TypePath() *Path { return f.Record.Desc().(*Constr).Path }

// describeConstructors returns the constructors of the type d at p. Constant
// constructors and the others are numbered apart, each from 0.
func (c *Ctx) describeConstructors(p *Path, d *TypeDecl) []*Constructor {
	all := make([]*Constructor, len(d.Constructors))
	result := NewGeneric(&Constr{p, d.Params})
	constants, blocks := 0, 0
	for i, decl := range d.Constructors {
		k := c.describeConstructor(decl, result, d.Private)
		k.Index, k.All = i, all
		all[i] = k
		layout := InlineRecord
		switch {
		case d.Unboxed:
			k.Kind = UnboxedConstructor
			layout = UnboxedRecord
			blocks++
		case len(decl.Args)+len(decl.Fields) == 0:
			k.Kind, k.Tag = ConstantConstructor, constants
			constants++
		default:
			k.Kind, k.Tag = BlockConstructor, blocks
			blocks++
		}
		if len(decl.Fields) > 0 {
			k.describeInlineRecord(c, p.Dot(k.Name), decl, layout)
		}
	}
	for _, k := range all {
		k.Constants, k.Blocks = constants, blocks
	}
	return all
}

// describeExtension returns the constructor that the extension at p declares.
func (c *Ctx) describeExtension(p *Path, e *Extension) *Constructor {
	k := c.describeConstructor(&e.ConstructorDecl, NewGeneric(&Constr{e.TypePath, e.TypeParams}), e.Private)
	k.Kind = ExtensionConstructor
	k.Name, k.Path = p.Last(), p
	if len(e.Fields) > 0 {
		k.describeInlineRecord(c, p, &e.ConstructorDecl, ExtensionRecord)
	}
	return k
}

// describeConstructor returns all of a constructor but its representation. The
// constructor builds the type result, unless d names a result of its own.
func (c *Ctx) describeConstructor(d *ConstructorDecl, result *Type, private bool) *Constructor {
	c.Budget.Spend(bindingSteps)
	k := &Constructor{Name: d.Name, Result: result, Args: d.Args, Private: private, Span: d.Span}
	if d.Result != nil {
		k.Result = d.Result
		k.Generalized = true
		universal := c.FreeVariables(d.Result)
		k.Existentials = slices.DeleteFunc(c.FreeVariables(d.argumentTypes()...), func(v *Type) bool {
			c.spendOnSearch(len(universal))
			return slices.Contains(universal, v)
		})
	}
	return k
}

func (k *ConstructorDecl) argumentTypes() []*Type {
	if len(k.Fields) == 0 {
		return k.Args
	}
	return mapSlice(k.Fields, func(f *FieldDecl) *Type { return f.Type })
}

// describeInlineRecord gives k its record type, whose parameters are the fields' variables.
func (k *Constructor) describeInlineRecord(c *Ctx, p *Path, d *ConstructorDecl, layout RecordLayout) {
	params := c.FreeVariables(d.argumentTypes()...)
	k.Inline = &TypeDecl{Params: params, Kind: RecordType, Private: k.Private, Fields: d.Fields, Layout: layout, Span: d.Span}
	k.Args = []*Type{NewGeneric(&Constr{p, params})}
	k.inlineFields = c.describeFields(p, k.Inline)
	for _, f := range k.inlineFields {
		f.Tag, f.Path = k.Tag, k.Path
	}
}

func (c *Ctx) describeFields(p *Path, d *TypeDecl) []*RecordField {
	c.Budget.Spend(bindingSteps * len(d.Fields))
	all := make([]*RecordField, len(d.Fields))
	record := NewGeneric(&Constr{p, d.Params})
	for i, f := range d.Fields {
		all[i] = &RecordField{
			Name: f.Name, Record: record, Type: f.Type, Mutable: f.Mutable, Private: d.Private,
			Index: i, All: all, Layout: d.Layout, Span: f.Span,
		}
	}
	return all
}
