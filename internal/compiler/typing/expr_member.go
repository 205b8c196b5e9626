package typing

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file resolves the names of constructors and record fields, which several types
// may share.
//
// If the type is already known, its own member is chosen, even one that is hidden or
// not in scope. Otherwise the latest definition wins, and for fields, the latest
// record that has all the names written together:
//
//	type a = { x : int; y : int }
//	type b = { x : int }
//	let f r = r.x             (* b, the latest *)
//	let g (r : a) = r.x       (* a, by its type *)
//	let h = { x = 1; y = 2 }  (* a, by its fields *)

// constructor resolves a constructor's name. If expected is known to be a
// variant type, that type's constructor is chosen over any later one.
func (c *Checker) constructor(env *types.Env, name *syntax.LongName, expected *types.Type) *types.Constructor {
	owner := concreteType(env, expected, types.VariantType, types.OpenType)
	var inScope []*types.Constructor
	if name.IsSimple() {
		latest := env.LookupConstructor(name.Name)
		if latest != nil && (owner == nil || latest.TypePath() == owner) {
			return latest
		}
		inScope = env.LookupConstructors(name.Name)
	} else {
		inScope = env.LookupConstructorsIn(c.lookupQualifier(env, types.Constructors, name), name.Name)
	}
	if owner != nil {
		return chooseMember(c, env, name, owner, candidates[*types.Constructor]{
			namespace: types.Constructors, noun: "constructor", inScope: inScope, ofOwner: env.ConstructorsOf(owner),
			nameOf: func(k *types.Constructor) string { return k.Name },
		})
	}
	if len(inScope) == 0 {
		panic(c.unbound(env, types.Constructors, name))
	}
	return inScope[0]
}

// fieldsNamed resolves the fields of one record. Owner is its type, or nil if
// that is not known yet; complete tells that the names should be all its fields.
func (c *Checker) fieldsNamed(env *types.Env, names []*syntax.LongName, owner *types.Path, complete bool) []*types.RecordField {
	if fields := latestFields(env, names, owner, complete); fields != nil {
		return fields
	}
	// In { M.x = 1; y = 2 }, the qualifier serves all the fields.
	var qualifier *syntax.LongName
	if i := slices.IndexFunc(names, func(n *syntax.LongName) bool { return !n.IsSimple() }); i >= 0 {
		qualifier = names[i].Qualifier
	}
	fields := make([]*types.RecordField, len(names))
	for i, name := range names {
		if name.IsSimple() && qualifier != nil {
			name = &syntax.LongName{Qualifier: qualifier, Name: name.Name, Span: name.Span}
		}
		fields[i] = c.fieldNamed(env, name, names, owner, complete)
		first := fields[0].TypePath()
		if !sameTypeName(env, fields[i].TypePath(), first) {
			p := printer.New(env)
			c.fail(name.Span, "The field %s belongs to the type %s, but %s belongs to the type %s.",
				name, p.Path(fields[i].TypePath()), names[0], p.Path(first))
		}
	}
	return fields
}

// latestFields is the common case of [Checker.fieldsNamed]: it returns the latest field
// of each name if all of them suit the record, and otherwise nil.
func latestFields(env *types.Env, names []*syntax.LongName, owner *types.Path, complete bool) []*types.RecordField {
	fields := make([]*types.RecordField, len(names))
	for i, name := range names {
		f := env.LookupField(name.Name)
		if f == nil || !name.IsSimple() {
			return nil
		}
		isOfOtherType := owner != nil && f.TypePath() != owner
		hasOtherFields := complete && len(f.All) != len(names)
		if isOfOtherType || hasOtherFields {
			return nil
		}
		fields[i] = f
		owner = f.TypePath()
	}
	return fields
}

// fieldNamed resolves one of the names that [Checker.fieldsNamed] is given.
func (c *Checker) fieldNamed(env *types.Env, name *syntax.LongName,
	names []*syntax.LongName, owner *types.Path, complete bool,
) *types.RecordField {
	var inScope []*types.RecordField
	if name.IsSimple() {
		inScope = env.LookupFields(name.Name)
	} else {
		inScope = env.LookupFieldsIn(c.lookupStructure(env, name.Qualifier), name.Name)
	}
	if owner != nil {
		return chooseMember(c, env, name, owner, candidates[*types.RecordField]{
			namespace: types.Labels, noun: "field", inScope: inScope, ofOwner: env.FieldsOf(owner),
			nameOf: func(f *types.RecordField) string { return f.Name },
		})
	}
	if len(inScope) == 0 {
		panic(c.unbound(env, types.Labels, name))
	}
	return likeliestField(inScope, names, complete)
}

// likeliestField picks among fields of one name, latest first, one whose record has all
// the names. If the names should be complete, it prefers a record with no other field.
func likeliestField(inScope []*types.RecordField, names []*syntax.LongName, complete bool) *types.RecordField {
	if len(inScope) == 1 {
		return inScope[0]
	}
	var larger *types.RecordField
	for _, field := range inScope {
		if !hasFields(field.All, names) {
			continue
		}
		if !complete || len(field.All) == len(names) {
			return field
		}
		larger = cmp.Or(larger, field)
	}
	return cmp.Or(larger, inScope[0])
}

func hasFields(record []*types.RecordField, names []*syntax.LongName) bool {
	for _, name := range names {
		if !slices.ContainsFunc(record, func(f *types.RecordField) bool { return f.Name == name.Name }) {
			return false
		}
	}
	return true
}

// A dataMember is a constructor or a field.
type dataMember interface{ TypePath() *types.Path }

// The candidates for a name are what it may mean when its type, the owner, is known.
type candidates[M dataMember] struct {
	namespace types.Namespace
	noun      string
	inScope   []M // with that name, latest first
	ofOwner   []M // with any name
	nameOf    func(M) string
}

// chooseMember returns the member of the type owner that has the given name.
func chooseMember[M dataMember](c *Checker, env *types.Env, name *syntax.LongName, owner *types.Path, from candidates[M]) M {
	for _, m := range from.inScope {
		if sameTypeName(env, m.TypePath(), owner) {
			return m
		}
	}
	i := slices.IndexFunc(from.ofOwner, func(m M) bool { return from.nameOf(m) == name.Name })
	if i < 0 || !name.IsSimple() {
		panic(noSuchMember(c, env, name, owner, from))
	}
	// The fields of an inline record are never in scope.
	if !namesInlineRecord(owner) && c.warnings.Enabled(source.WarnNameOutOfScope) {
		c.warn(name.Span, source.WarnNameOutOfScope, "the %s %s of the type %s is not in scope.",
			from.noun, name, printer.New(env).Path(owner))
	}
	return from.ofOwner[i]
}

func noSuchMember[M dataMember](c *Checker, env *types.Env, name *syntax.LongName, owner *types.Path,
	from candidates[M],
) *source.Diagnostic {
	isOwnerOfNoHelp := len(from.ofOwner) == 0 || !name.IsSimple()
	if len(from.inScope) == 0 && isOwnerOfNoHelp {
		return c.unbound(env, from.namespace, name)
	}
	p := printer.New(env)
	d := source.Errorf(name.Span, "The type %s is expected here, and it has no %s %s.", p.Path(owner), from.noun, name)
	if len(from.inScope) > 0 {
		d.AddHint("The %s %s belongs to the type %s.", from.noun, name, p.Path(from.inScope[0].TypePath()))
	}
	var known []string
	for _, m := range from.ofOwner {
		known = append(known, from.nameOf(m))
	}
	return d.Suggest(name.Name, known)
}

// concreteType returns the definition that t stands for if it is of one of the kinds, or nil.
func concreteType(env *types.Env, t *types.Type, kinds ...types.TypeKind) *types.Path {
	_, path, decl := env.ConcreteDecl(t)
	if decl != nil && slices.Contains(kinds, decl.Kind) {
		return path
	}
	return nil
}

// sameTypeName reports whether two paths name one type, or re-exports of it.
func sameTypeName(env *types.Env, a, b *types.Path) bool {
	return a == b || originalType(env, a) == originalType(env, b)
}

// originalType follows re-exports, as in type t = M.t = A | B, to the first definition.
func originalType(env *types.Env, p *types.Path) *types.Path {
	decl := env.FindType(p)
	if decl != nil && decl.Manifest != nil {
		manifest := env.Expand(env.Ctx().Instance(decl.Manifest))
		if name, ok := manifest.Desc().(*types.Constr); ok {
			p = name.Path
		}
	}
	return env.NormalizePath(p)
}
