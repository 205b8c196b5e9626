package convert

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// A Type is a node in a graph of ML types, as code.Type describes.
type Type struct {
	kind    code.TypeKind
	name    string
	labels  []string
	args    []*Type
	record  *code.Record
	variant *code.Variant
	row     *row // of a polymorphic variant type
	// inline marks the arguments of a constructor, seen as a tuple or a record. They lie in
	// the constructor's own block, which has the tag blockTag, so they have no handle.
	inline   bool
	blockTag code.Tag

	link       *Type // what a variable has been bound to
	quantified quantifiers
	codecs     []*Codec
	family     *family // nil until the type is unfolded, unless unfolding has made it
	// These are made at first use, by Converter.fields and Converter.cases.
	fieldTypes []*Type
	cases      *cases
}

// quantifiers say which kinds of quantified variable a type reaches.
type quantifiers uint8

const (
	ofValue quantifiers = 1 << iota
	// ofMethod does not pass through an object, whose methods stay polymorphic
	// until they are sent.
	ofMethod
)

// rigidVariable is the kind of a type that a host function must not know.
const rigidVariable code.TypeKind = 255

// Type returns the type at an index of the interface's Types.
func (c *Converter) Type(index int32) *Type {
	if c.types == nil {
		c.buildTypes()
	}
	return &c.types[index]
}

// buildTypes makes the graph. It then passes each node's quantifiers on to the nodes that use it,
// until none changes.
func (c *Converter) buildTypes() {
	described := c.description.Types
	c.types = make([]Type, len(described))
	users := make([][]int32, len(described))
	var changed []int32
	for i, d := range described {
		t := &c.types[i]
		*t = Type{kind: d.Kind, name: d.Name, labels: d.Labels, args: make([]*Type, len(d.Args))}
		for k, arg := range d.Args {
			t.args[k] = &c.types[arg]
			users[arg] = append(users[arg], int32(i))
		}
		switch d.Kind {
		case code.RecordType:
			t.record = &c.description.Records[d.Record]
		case code.VariantType:
			t.variant = &c.description.Variants[d.Variant]
		case code.TagsType:
			t.row = &row{tags: d.Tags, open: d.Open}
			if t.row.isVariable() {
				t.quantified = ofValue
			}
		case code.TypeVariable:
			t.quantified = ofValue
		case code.MethodVariable:
			t.quantified = ofMethod
		}
		if t.quantified != 0 {
			changed = append(changed, int32(i))
		}
	}
	for next := 0; next < len(changed); next++ {
		for _, i := range users[changed[next]] {
			user := &c.types[i]
			more := user.passes(c.types[changed[next]].quantified) &^ user.quantified
			if more != 0 {
				user.quantified |= more
				changed = append(changed, i)
			}
		}
	}
}

// passes returns those of q that t shares with its parts.
func (t *Type) passes(q quantifiers) quantifiers {
	if t.kind == code.ObjectType {
		return q &^ ofMethod
	}
	return q
}

func (t *Type) resolved() *Type {
	for t.link != nil {
		t = t.link
	}
	return t
}

// Kind returns the kind of t, as far as it is known.
func (t *Type) Kind() code.TypeKind { return t.resolved().kind }

// Polymorphic reports whether t has quantified variables.
func (t *Type) Polymorphic() bool { return t.quantified != 0 }

// Instance returns t with fresh variables for its quantified ones.
func (t *Type) Instance() *Type {
	if t.quantified == 0 {
		return t
	}
	return newCopier(code.TypeVariable).copy(t, ofValue|ofMethod)
}

// RigidInstance is Instance with variables that unify only with themselves.
func (t *Type) RigidInstance() *Type {
	return newCopier(rigidVariable).copy(t, ofValue|ofMethod)
}

type copier struct {
	copies   map[*Type]*Type
	variable code.TypeKind
	family   *family
}

func newCopier(variable code.TypeKind) copier {
	return copier{copies: map[*Type]*Type{}, variable: variable}
}

func (c copier) copy(t *Type, replaced quantifiers) *Type {
	if t.quantified&replaced == 0 {
		return t
	}
	if done := c.copies[t]; done != nil {
		return done
	}
	result := &Type{kind: t.kind, name: t.name, labels: t.labels, record: t.record, variant: t.variant, row: t.row}
	result.quantified = t.quantified &^ replaced
	result.family = c.family
	if t.kind == code.TypeVariable || t.kind == code.MethodVariable {
		result.kind = c.variable
	}
	if t.row != nil && c.variable == rigidVariable && replaced&ofValue != 0 {
		result.row = &row{tags: t.row.tags, open: t.row.open, rigid: true}
	}
	c.copies[t] = result
	for _, arg := range t.args {
		result.args = append(result.args, c.copy(arg, t.passes(replaced)))
	}
	return result
}

// Function returns the parameter and the result of a function type, or nils.
func (t *Type) Function() (param, result *Type) {
	t = t.resolved()
	if t.kind != code.FunctionType {
		return nil, nil
	}
	return t.args[0], t.args[1]
}

// AwaitsArguments reports whether t is written as a function, and is not a variable that stands for one.
func (t *Type) AwaitsArguments() bool { return t.kind == code.FunctionType }

// Method returns the type of a public method, or nil.
func (t *Type) Method(name string) *Type {
	for t = t.resolved(); t.kind == code.ObjectType; t = t.args[len(t.labels)].resolved() {
		if i, found := slices.BinarySearch(t.labels, name); found {
			return t.args[i]
		}
		if len(t.args) == len(t.labels) {
			break
		}
	}
	return nil
}
