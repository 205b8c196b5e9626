package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file translates "S with ...". Each constraint goes down to the component
// that it names, and gives it a new declaration, which must be included in the old
// one. A constraint with := then removes the component (replace.go).

// constrainedSignature translates "S with ...".
func (c *Checker) constrainedSignature(env *types.Env, written *syntax.ModuleTypeWith) types.ModuleType {
	// Fresh identifiers, since the right-hand sides may name those of S itself.
	sig := c.freshSignature(env, written.Type, c.moduleType(env, written.Type))
	for _, constraint := range written.Constraints {
		m := merge{Checker: c, outer: env, constraint: constraint, noAliases: written.Attr("remove_aliases") != nil}
		sig, _ = m.into(env, sig, nameParts(constraint.Name))
		if constraint.Substitute {
			sig = m.removed.apply(env, sig)
		}
		c.checkRecursiveTypes(env, constraint.Span, sig)
	}
	return sig
}

// freshSignature is signatureOf, with new identifiers for the components.
func (c *Checker) freshSignature(env *types.Env, written syntax.Any, mt types.ModuleType) *types.Signature {
	return modtype.Rescope(c.ctx, c.signatureOf(env, written, mt), 0).(*types.Signature)
}

// nameParts splits a name such as M.N.t.
func nameParts(name *syntax.LongName) []string {
	if name.Qualifier == nil {
		return []string{name.Name}
	}
	return append(nameParts(name.Qualifier), name.Name)
}

// A merge puts one constraint into a signature.
type merge struct {
	*Checker
	outer      *types.Env // the scope of the right-hand side
	constraint *syntax.WithConstraint
	removed    replacements // the component that := removes, under each path that names it
	noAliases  bool         // [@remove_aliases]
}

// namespace returns that of the constrained component.
func (m *merge) namespace() types.Namespace {
	switch {
	case m.constraint.Type != nil:
		return types.Types
	case m.constraint.Module != nil:
		return types.Modules
	}
	return types.ModuleTypes
}

// into returns sig with the component at names constrained, and that component's path.
func (m *merge) into(env *types.Env, sig *types.Signature, names []string) (*types.Signature, *types.Path) {
	wanted := modtype.Name{Namespace: types.Modules, Text: names[0]}
	if len(names) == 1 {
		wanted.Namespace = m.namespace()
	}
	i := slices.IndexFunc(sig.Items, func(item types.Item) bool { return modtype.NameOf(item) == wanted && !item.Implied })
	if i < 0 {
		m.fail(m.constraint.Span, "The signature has no %s named %s to constrain.", modtype.Noun(m.namespace()), m.constraint.Name)
	}
	env = modtype.Enter(env, sig.Items)
	item := sig.Items[i]
	path := item.Ident.Path()
	var made []types.Item
	if len(names) > 1 {
		item.Decl, path = m.intoModule(env, item, names[1:])
		made = []types.Item{item}
	} else {
		made = m.component(env, item)
	}
	first, end := companions(sig.Items, i)
	result := *sig
	result.Items = slices.Concat(sig.Items[:first], made, sig.Items[end:])
	if len(names) == 1 && m.constraint.Substitute {
		result.Items = without(result.Items, func(other types.Item) bool { return other.Ident == item.Ident })
	}
	return &result, path
}

// intoModule is into for the signature of the submodule item. It returns the
// submodule's new declaration.
func (m *merge) intoModule(env *types.Env, item types.Item, names []string) (*types.Module, *types.Path) {
	module := item.Decl.(*types.Module)
	// Expanding a name twice would give two modules the same identifiers.
	own := m.freshSignature(env, m.constraint, module.Type)
	sig, inner := m.into(env, own, names)
	path := within(item.Ident.Path(), inner)
	if m.constraint.Substitute {
		m.removed.add(m.constraint.Span, path, m.removed.list[0].decl)
	} else if _, isAlias := module.Type.(*types.Alias); isAlias {
		// The constraint has only repeated what the target says.
		return module, path
	}
	return &types.Module{Type: sig, Span: module.Span}, path
}

// within returns the path by which inner, a path inside module, is known outside it.
func within(module, inner *types.Path) *types.Path {
	if inner.Ident != nil {
		return module.Dot(inner.Ident.Name)
	}
	return within(module, inner.Parent).Dot(inner.Name)
}

// component returns the items that take the place of the constrained one.
func (m *merge) component(env *types.Env, item types.Item) []types.Item {
	var made []types.Item
	var replacement types.Decl
	old := item.Decl
	scope := env // of the new declaration
	switch d := old.(type) {
	case *types.TypeDecl:
		made, item.Decl = m.typeComponent(env, item.Ident, d)
		scope = env.AddItems(made)
		replacement = item.Decl
		old = m.withRowOf(env, item.Ident, d)
	case *types.Module:
		target, decl := m.lookupModule(m.outer, m.constraint.Module)
		decl = &types.Module{Type: modtype.OwnType(env, decl.Type, m.noAliases), Absent: d.Absent, Span: d.Span}
		asAlias := m.constraint.Substitute && !env.IsParameter(target)
		item.Decl = modtype.StrengthenModule(env, decl, target, asAlias)
		replacement = &types.Module{Type: &types.Alias{Path: target}}
	default:
		defer m.definingType()()
		item.Decl = &types.ModuleTypeDecl{Type: m.moduleType(m.outer, m.constraint.ModuleType), Span: m.constraint.Span}
		replacement = item.Decl
	}
	if failure := modtype.Refines(scope, item.Ident.Path(), item.Decl, old); failure != nil {
		headline := "This constraint on " + m.constraint.Name.String() + " does not match its definition in the signature."
		panic(failure.Report(m.constraint.Span, headline))
	}
	if m.constraint.Substitute {
		m.removed.add(m.constraint.Span, item.Ident.Path(), replacement)
	}
	return append(made, item)
}

// withRowOf returns d with its private row, if it has one, ended by id itself,
// which is how inclusion expects it.
func (m *merge) withRowOf(env *types.Env, id *types.Ident, d *types.TypeDecl) *types.TypeDecl {
	row, _ := env.Lookup(types.Types, types.PrivateRowName(id.Name))
	if row == nil {
		return d
	}
	s := m.ctx.NewSubst()
	s.AddType(row, id.Path())
	return s.TypeDecl(d)
}

// typeComponent returns the new declaration of the type id, after the end of
// its private row if it has one. It keeps the old constructors or fields.
func (m *merge) typeComponent(env *types.Env, id *types.Ident, old *types.TypeDecl) ([]types.Item, *types.TypeDecl) {
	written := m.constraint.Type
	member := typedecl.Member{Path: id.Path(), Span: written.Span, Marks: marksOf(written.Params)}
	var rows []types.Item
	var row *types.Path
	if isPrivateRow(written) {
		rows = []types.Item{{Ident: m.ctx.NewIdent(types.PrivateRowName(id.Name), id.Span), Decl: rowDecl(env, member), Implied: true}}
		row = rows[0].Ident.Path()
	}
	env = env.AddItems(rows)
	m.ctx.Enter()
	d := m.typeDecl(m.outer, written, row)
	if len(d.Params) == len(old.Params) {
		m.inheritDefinition(env, written.Span, d, m.ctx.InstanceDecl(old))
	}
	m.ctx.Leave()
	types.EachInDecl(d, m.ctx.Generalize)
	if m.constraint.Substitute {
		m.checkSubstitutable(d)
	}
	member.Decl = d
	typedecl.CheckClosed(env, written.Span, d)
	typedecl.InferVariance(env, []typedecl.Member{member})
	typedecl.InferImmediacy(env, []typedecl.Member{member})
	typedecl.CheckReexport(env, member)
	return rows, d
}

// inheritDefinition gives d the constraints and the representation of old.
func (m *merge) inheritDefinition(env *types.Env, span source.Span, d, old *types.TypeDecl) {
	for i, param := range d.Params {
		failure := env.Unify(param, old.Params[i])
		if failure != nil {
			panic(mismatch(env, span, failure, "The constraints are not consistent. The parameter", "is not compatible with type"))
		}
	}
	if old.Kind != types.AbstractType {
		d.Kind = old.Kind
		d.Constructors = old.Constructors
		d.Fields = old.Fields
		d.Layout = old.Layout
		d.Unboxed = old.Unboxed
		d.Private = d.Private || old.Private
	}
}
