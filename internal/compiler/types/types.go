package types

// This file defines the nodes of the type graph.

// Generic is the level of quantified nodes.
const Generic = 1 << 30

// A Type is a node of the type graph. Compare nodes only after [Type.Repr].
type Type struct {
	desc  Desc
	link  *Type // the node this one was merged into
	image *Type // its copy, valid while mark is the epoch of a running copy
	level int32
	scope int32  // the level of the innermost local equation it relies on
	mark  uint64 // the epoch of the latest traversal that met it
}

// Repr returns the node that stands for t's class.
func (t *Type) Repr() *Type {
	for t.link != nil {
		t = t.link
	}
	return t
}

// Desc returns the shape of t, without expanding abbreviations.
func (t *Type) Desc() Desc { return t.Repr().desc }

// Level returns the depth of the outermost binding that can reach t.
func (t *Type) Level() int { return int(t.Repr().level) }

// Scope returns the level below which t may not be used.
func (t *Type) Scope() int { return int(t.Repr().scope) }

// IsGeneric reports whether t is quantified.
func (t *Type) IsGeneric() bool { return t.Repr().level == Generic }

// IsVar reports whether t is a unification variable.
func (t *Type) IsVar() bool { return is[*Var](t) }

func is[D Desc](t *Type) bool {
	_, ok := t.Desc().(D)
	return ok
}

// A Desc is the shape of a node: *Var, *Univar, *Arrow, *Tuple, *Constr, *Poly,
// *Package, *Object, *Fields, *Nil, *Variant, *Record or *Presence.
type Desc interface{ isDesc() }

// Var is a unification variable, with the name the user gave it, if any.
type Var struct {
	Name string
	// OfModule marks a generic variable that a module type quantifies.
	OfModule bool
}

// Univar is a variable bound by a [Poly].
type Univar struct{ Name string }

// Arrow is a function type. The Param of an optional argument is an option.
type Arrow struct {
	Label         Label
	Param, Result *Type
	// Guess is non-nil when the arrow was inferred from an application of an
	// unknown function, so that its arguments do not commute.
	Guess *Guess
}

// A Guess records whether an inferred arrow has since met a declared one.
type Guess struct {
	confirmed bool
	link      *Guess
}

// repr returns the representative of g, or nil if g is confirmed.
func (g *Guess) repr() *Guess {
	for g != nil && g.link != nil {
		g = g.link
	}
	if g != nil && g.confirmed {
		return nil
	}
	return g
}

// Known reports whether the order of the arrow's labels is certain.
func (a *Arrow) Known() bool { return a.Guess.repr() == nil }

// A Label names a function argument. The zero Label is positional.
type Label struct {
	Name     string
	Optional bool
}

// Tuple is a product type.
type Tuple struct{ Elems []*Type }

// Constr is an applied type constructor, possibly an abbreviation.
type Constr struct {
	Path *Path
	Args []*Type
}

// Poly is an explicitly polymorphic type. The type of a method is always a Poly
// or a variable; that of a record field is a Poly only if it binds variables.
type Poly struct {
	Vars []*Type
	Body *Type
}

// Package is the type of a first-class module.
type Package struct {
	Path  *Path
	Names []string // constrained types, dotted ("M.t") and sorted
	Types []*Type
}

// Object is an object type. Read its row with [Methods].
type Object struct {
	Row *Type // *Fields, or the end of a row
	// Name is set on #c: Path is the type c, Args the row variable and then the
	// class's arguments. It holds only while that variable is still one.
	Name *RowName
}

// A RowName is the abbreviation under which an open row is printed.
type RowName struct {
	Path *Path
	Args []*Type
}

// Fields is a stretch of an object's or a record's row. A row ends in *Nil if
// it is closed, *Var or *Univar if open, *Constr if private.
type Fields struct {
	Fields []Field // sorted by name
	Rest   *Type
}

// A Field is a method of an object or a label of an extensible record.
type Field struct {
	Name string
	Type *Type
	// Privacy is non-nil for a method that was private when it was declared.
	Privacy *Privacy
}

// Nil ends a closed row.
type Nil struct{}

// Variant is a polymorphic variant type. Unification extends a row by linking
// Rest to another Variant, so read it with [Variant.Row].
type Variant struct {
	Tags   []Tag // sorted by name
	Rest   *Type // *Var, *Univar, *Constr (private or rigid) or *Nil
	Closed bool  // no tag but those listed may occur
	Fixed  bool  // the row may not be refined, although Rest is a variable
	Name   *RowName
}

// A Tag is one case of a variant type.
type Tag struct {
	Name  string
	State *TagState
}

// TagKind says what is known about a tag.
type TagKind uint8

// The kinds of tag.
const (
	TagPresent  TagKind = iota // in the lower bound
	TagPossible                // in the upper bound only
	TagAbsent
)

// A TagState is a tag's presence and argument. Read it after [TagState.Repr].
type TagState struct {
	Kind     TagKind
	Constant bool    // the tag may stand without an argument
	Args     []*Type // a present tag has at most one; a possible tag, a conjunction
	Matched  bool    // a possible tag made by a pattern: its arguments unify
	link     *TagState
	presence *sharedPresence // non-nil if the tag has twins
}

// Record is an extensible record type, whose fields' types are presences. With IsSum it
// is an open sum, whose row is alike but lists the constructors that a value may have.
type Record struct {
	Row   *Type
	IsSum bool
}

// Presence is "Pre Type" in an extensible record, or "Abs" if Type is nil.
type Presence struct{ Type *Type }

func (*Var) isDesc()      {}
func (*Univar) isDesc()   {}
func (*Arrow) isDesc()    {}
func (*Tuple) isDesc()    {}
func (*Constr) isDesc()   {}
func (*Poly) isDesc()     {}
func (*Package) isDesc()  {}
func (*Object) isDesc()   {}
func (*Fields) isDesc()   {}
func (*Nil) isDesc()      {}
func (*Variant) isDesc()  {}
func (*Record) isDesc()   {}
func (*Presence) isDesc() {}
