package types

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file holds the context of inference, and makes nodes.

// A Ctx holds the state of inference for one compilation: the current level,
// the trail, the compilation units and the predefined types. It is not safe
// for concurrent use, and its types may not be mixed with another's.
type Ctx struct {
	// Level is the level of new nodes.
	Level int
	// Budget, unless nil, is charged for all the work.
	Budget *source.Budget
	// Edition is that of the whole build.
	Edition source.Edition
	// RecTypes allows cycles that pass through no object or variant.
	RecTypes bool
	// NoLabels lets two function types agree whatever their labels, optional ones apart.
	NoLabels bool
	// ModuleSchemes is set once a module type may have variables of its own.
	ModuleSchemes bool
	// Load finds a compilation unit, and returns nil if there is none. It is asked once for
	// each name, and its result is called when the signature is first needed.
	Load func(name string) (signature func() *Signature)
	// Consult, unless nil, is told whenever a result is about to depend on the unit of a name,
	// even if that is loaded already or does not exist.
	Consult func(name string)
	// Hidden, unless nil, tells whether the code being checked may not name a unit.
	Hidden func(name string) bool
	// Shown, unless nil, returns what users call the unit at a path, or "" to spell the path.
	Shown func(*Path) string
	// SamePackage decides whether two package types with different paths are
	// equivalent. PackageSubtype decides whether one coerces to the other.
	SamePackage, PackageSubtype func(env *Env, a, b *Package) bool

	outerLevels *outerLevel
	stamps      int    // counts the identifiers made
	epoch       uint64 // numbers the traversals that mark nodes
	work        int    // spent since StartDefinition
	depth       int    // of the recursions on types
	trail       []change
	snapshots   int // how many are open
	units       map[string]*binding
	found       map[string]func() *Signature // what Load has given for the units that are not yet bound
	consulted   *consulted                   // see remembering
	builtins    [builtinCount]Ident
	objects     map[*Type]*Type // see sharedObject
	pins        pinGraph
	initial     *Env
	elsewhere   *elsewhere // nil but in a debugger
}

// An outerLevel is a stack of levels to return to. Snapshots share it.
type outerLevel struct {
	level int
	next  *outerLevel
}

// NewCtx returns a context at the top level.
func NewCtx() *Ctx {
	c := &Ctx{Level: 1, units: map[string]*binding{}, found: map[string]func() *Signature{}}
	c.initial = c.predefine()
	return c
}

// Enter starts a definition whose variables may be generalised.
func (c *Ctx) Enter() {
	c.outerLevels = &outerLevel{c.Level, c.outerLevels}
	c.Level++
}

// Leave returns to the level before the matching [Ctx.Enter].
func (c *Ctx) Leave() {
	c.Level = c.outerLevels.level
	c.outerLevels = c.outerLevels.next
}

// NewScope raises the level, until the next [Ctx.Leave], and returns it. A type
// or module declared with that scope cannot flow into older variables.
func (c *Ctx) NewScope() int {
	c.Level++
	return c.Level
}

// NewIdent returns a fresh identifier that types may name at any level.
func (c *Ctx) NewIdent(name string, span source.Span) *Ident {
	return c.NewScopedIdent(name, span, 0)
}

// NewScopedIdent returns a fresh identifier for a type or a module.
func (c *Ctx) NewScopedIdent(name string, span source.Span, scope int) *Ident {
	c.stamps++
	return &Ident{Name: name, Stamp: c.stamps, Span: span, Scope: scope}
}

// NewAt returns a node at the given level.
func NewAt(level int, d Desc) *Type { return &Type{desc: d, level: int32(level)} }

// NewGeneric returns a quantified node.
func NewGeneric(d Desc) *Type { return NewAt(Generic, d) }

// New returns a node at the current level.
func (c *Ctx) New(d Desc) *Type { return NewAt(c.Level, d) }

// NewVar returns a fresh variable.
func (c *Ctx) NewVar() *Type { return c.New(&Var{}) }

// NewArrow returns a function type whose labels are known.
func (c *Ctx) NewArrow(label Label, param, result *Type) *Type {
	return c.New(&Arrow{Label: label, Param: param, Result: result})
}

// NewTuple returns a product type.
func (c *Ctx) NewTuple(elems ...*Type) *Type { return c.New(&Tuple{elems}) }

// NewConstr returns an applied type constructor.
func (c *Ctx) NewConstr(p *Path, args ...*Type) *Type { return c.New(&Constr{p, args}) }

// NewObject returns an object type. It sorts fields, whose types must be Poly
// nodes or variables. A nil rest closes the row.
func (c *Ctx) NewObject(fields []Field, rest *Type) *Type {
	return c.New(&Object{Row: c.NewRow(fields, rest)})
}

// NewRow returns the row of an object or a record, as [Ctx.NewObject] takes it.
func (c *Ctx) NewRow(fields []Field, rest *Type) *Type {
	if rest == nil {
		rest = c.New(&Nil{})
	}
	slices.SortStableFunc(fields, compareFields)
	return extendRow(c.Level, fields, rest)
}

// extendRow returns the row that has the sorted fields and then continues as rest.
func extendRow(level int, fields []Field, rest *Type) *Type {
	if len(fields) == 0 {
		return rest
	}
	return NewAt(level, &Fields{fields, rest})
}

// NewVariant returns a variant type. It sorts the tags. A nil Rest becomes Nil
// if the row is exact and a fresh variable otherwise.
func (c *Ctx) NewVariant(v *Variant) *Type {
	slices.SortStableFunc(v.Tags, compareTags)
	switch {
	case v.Rest != nil:
	case v.IsStatic():
		v.Rest = c.New(&Nil{})
	default:
		v.Rest = c.NewVar()
	}
	return c.New(v)
}
