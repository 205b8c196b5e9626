package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file keeps existential types sound when the value matched is polymorphic.
//
//	type 'a codec = Codec : ('a -> 'w) * ('w -> 'a) -> 'a codec
//	let plain = Codec (Fun.id, Fun.id)
//	let convert v = let Codec (encode, decode) = plain in decode (encode v)
//
// The value plain has the type 'a codec for every 'a, but with another 'w for
// each. To quantify 'a in the types of encode and decode around one abstract
// type $w would give convert the type 'a -> 'b.
//
// An existential type may depend on any quantified variable of the type that its
// constructor matched. The dependence matters only for a variable that is not
// covariant in the type of some name that mentions an existential: a covariant
// one could be fixed at the empty type. There are two cures.
//
//   - The existential takes the variables as parameters, so that encode has the
//     type 'a -> 'a $w. The names stay polymorphic.
//   - The variables are not quantified in the types of those names. This cure
//     serves when the existential must stay a type without parameters: the
//     pattern names it, or a later match may give it an equation.

// A packing is a use, in a pattern, of a constructor that has existential types.
type packing struct {
	subject      *types.Type // the type of the value that the constructor matches
	existentials []*types.Type
	named        bool // as in C (type w) (x : w)
}

// confineExistentials corrects the types of the names that a case binds, once
// those types have been generalised.
func (b *binder) confineExistentials() {
	if len(b.packings) == 0 {
		return
	}
	quantified := b.quantifiedInPackings()
	if len(quantified) == 0 {
		return
	}
	ctx := b.c.ctx
	ctx.Enter()
	// The names that mention no existential keep their schemes, so the others get copies.
	instance := ctx.Instantiator(false)
	var holders []*types.Type
	for i, name := range b.bound {
		if len(b.existentialsIn(name.t)) > 0 {
			b.bound[i].t = instance(name.t)
			holders = append(holders, b.bound[i].t)
		}
	}
	for i, v := range quantified {
		quantified[i] = instance(v)
	}
	dependencies := b.notCovariantIn(holders, quantified)
	if len(dependencies) > 0 {
		b.recordDependence(holders, dependencies)
	}
	ctx.Leave()
	b.generalize()
}

// recordDependence applies one of the two cures to the holders, which are the
// types of the names that mention an existential.
func (b *binder) recordDependence(holders, dependencies []*types.Type) {
	// An existential that the pattern has equated with another type is that type.
	for _, t := range b.existentialsIn(holders...) {
		equal := b.env.Expand(t)
		if equal.Repr() != t.Repr() && t.Level() > b.scope {
			b.c.ctx.Link(t, equal)
		}
	}
	if b.canParameterize(holders) {
		b.parameterize(holders, dependencies)
		return
	}
	for _, v := range dependencies {
		b.c.ctx.SetLevel(v, b.scope)
	}
}

// quantifiedInPackings returns the variables on which the existential types may depend.
func (b *binder) quantifiedInPackings() []*types.Type {
	subjects := make([]*types.Type, len(b.packings))
	for i, p := range b.packings {
		subjects[i] = p.subject
	}
	return slices.DeleteFunc(b.c.ctx.FreeVariables(subjects...), func(v *types.Type) bool { return !v.IsGeneric() })
}

// existentialsIn returns the nodes of the roots that name a type that the pattern brought.
func (b *binder) existentialsIn(roots ...*types.Type) (nodes []*types.Type) {
	b.c.ctx.Walk(func(t *types.Type) bool {
		if name, ok := t.Desc().(*types.Constr); ok && name.Path.Scope() == b.scope {
			nodes = append(nodes, t)
		}
		return true
	}, roots...)
	return nodes
}

// notCovariantIn returns those of vars that the value restriction would keep weak in the holders.
func (b *binder) notCovariantIn(holders, vars []*types.Type) []*types.Type {
	defer b.c.ctx.Rollback(b.c.ctx.Snapshot())
	for _, t := range holders {
		b.env.LowerContravariantTo(t, b.scope)
	}
	return slices.DeleteFunc(slices.Clone(vars), func(v *types.Type) bool { return v.Level() > b.scope })
}

// canParameterize reports whether nothing needs the existential types of the
// holders to be types without parameters.
func (b *binder) canParameterize(holders []*types.Type) bool {
	if slices.ContainsFunc(b.packings, func(p packing) bool { return p.named }) {
		return false
	}
	for _, t := range b.existentialsIn(holders...) {
		isShared := t.Level() <= b.scope // with types that are not the holders' own
		hasEquation := b.env.Expand(t).Repr() != t.Repr()
		if isShared || hasEquation {
			return false
		}
	}
	witnessed := false
	b.c.ctx.Walk(func(t *types.Type) bool {
		witnessed = witnessed || mayBeWitness(b.env, t, map[*types.Path]bool{}) && len(b.existentialsIn(t)) > 0
		return !witnessed
	}, holders...)
	return !witnessed
}

// mayBeWitness reports whether a value of type t may reveal what the arguments
// of t are: it may be or hold a GADT, or a first-class module. Seen lists the
// declarations that have been searched.
func mayBeWitness(env *types.Env, t *types.Type, seen map[*types.Path]bool) bool {
	if _, isPackage := t.Desc().(*types.Package); isPackage {
		return true
	}
	name, ok := t.Desc().(*types.Constr)
	if !ok || len(name.Args) == 0 {
		return false
	}
	if name.Path.Builtin() != 0 || seen[name.Path] {
		return false
	}
	seen[name.Path] = true
	decl := env.FindType(name.Path)
	isHidden := decl == nil || decl.Kind == types.AbstractType && decl.Manifest == nil
	if isHidden || decl.Kind == types.OpenType {
		return true
	}
	found := slices.ContainsFunc(decl.Constructors, func(k *types.ConstructorDecl) bool { return k.Result != nil })
	types.EachInDecl(decl, func(part *types.Type) {
		env.Ctx().Walk(func(inner *types.Type) bool {
			found = found || mayBeWitness(env, inner, seen)
			return !found
		}, part)
	})
	return found
}

// parameterize replaces each existential type of the holders by a new abstract
// type of the same name, applied to args.
func (b *binder) parameterize(holders, args []*types.Type) {
	ctx := b.c.ctx
	replacements := map[*types.Path]*types.Path{}
	for _, t := range b.existentialsIn(holders...) {
		old := t.Desc().(*types.Constr).Path
		if replacements[old] == nil {
			decl := &types.TypeDecl{Local: true, Span: old.Ident.Span}
			for range args {
				decl.Params = append(decl.Params, types.NewGeneric(&types.Var{}))
			}
			id := ctx.NewScopedIdent(old.Ident.Name, old.Ident.Span, b.scope)
			b.env = b.env.Add(id, decl)
			replacements[old] = id.Path()
		}
		ctx.SetDesc(t, &types.Constr{Path: replacements[old], Args: args})
	}
}
