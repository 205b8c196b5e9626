package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks a group of type declarations, "type ... and ...".
//
// The declarations name each other, so they are checked in steps:
//  1. Each type is announced with its arity alone. An abbreviation expands for now
//     to a variable, its guess, in case a constraint of the group looks inside it.
//  2. Each declaration is translated among the announced ones.
//  3. Each guess that step 2 has constrained is unified with the real manifest.
//  4. The declarations are generalised, and package typedecl checks them.
//
// A private row, such as "type t = private [> `A]", takes two components: an
// abstract type for the rest of the row, and then t, whose manifest ends in it.

// A pendingType is a declaration of a group that is being translated.
type pendingType struct {
	written *syntax.TypeDecl
	item    int         // its place among the group's items
	row     *types.Path // the type that ends a private row, or nil
	// guess is what an abbreviation expands to within its own group, or nil.
	guess *types.Type
}

// needsSettling reports whether the group may have assumed something of p's guess.
func (p pendingType) needsSettling() bool {
	if p.guess == nil {
		return false
	}
	untouched := p.guess.IsVar() && p.guess.Repr() == p.guess
	return !untouched || len(p.written.Constraints) > 0
}

// typeDecls checks "type ... and ...".
func (c *Checker) typeDecls(env *types.Env, group *syntax.ItemType) []types.Item {
	scope := c.newScope()
	c.ctx.Enter()
	items, pending := c.announceTypes(group, scope)
	inner := env
	if !group.NonRec {
		inner = env.AddItems(items)
	}
	members := make([]typedecl.Member, len(pending))
	paths := make(map[*types.Path]bool, len(pending))
	inGroup := func(p *types.Path) bool { return paths[p] }
	for i, p := range pending {
		item := &items[p.item]
		decl := c.typeDecl(inner, p.written, p.row)
		item.Decl = decl
		paths[item.Ident.Path()] = true
		members[i] = typedecl.Member{Path: item.Ident.Path(), Decl: decl, Span: p.written.Span, Marks: marksOf(p.written.Params)}
		if p.row != nil {
			items[p.item-1].Decl = rowDecl(env, members[i])
		}
	}
	c.ctx.Leave()
	env = env.AddItems(items)
	c.settleGuesses(env, pending, members, inGroup)
	for _, m := range members {
		types.EachInDecl(m.Decl, c.ctx.Generalize)
	}
	typedecl.CheckGroup(env, members, inGroup)
	c.warnOfRepeatedMembers(group)
	return items
}

// announceTypes makes the group's identifiers, with declarations that give only their arity.
func (c *Checker) announceTypes(group *syntax.ItemType, scope int) ([]types.Item, []pendingType) {
	var items []types.Item
	pending := make([]pendingType, len(group.Decls))
	for i, written := range group.Decls {
		p := &pending[i]
		p.written = written
		name := written.Name
		if isPrivateRow(written) {
			id := c.ctx.NewScopedIdent(types.PrivateRowName(name.Text), name.Span, scope)
			p.row = id.Path()
			items = append(items, types.Item{Ident: id, Decl: abstractType(written), Implied: true})
		}
		decl := abstractType(written)
		item := types.Item{Ident: c.ctx.NewScopedIdent(name.Text, name.Span, scope), Decl: decl, Rec: recursionAt(i)}
		if i == 0 && group.NonRec {
			item.Rec = types.NotRec
		}
		if written.Manifest != nil {
			p.guess = c.ctx.NewVar()
			decl.Manifest = p.guess
		}
		p.item = len(items)
		items = append(items, item)
	}
	return items, pending
}

// settleGuesses checks what a group's constraints have assumed of its abbreviations.
func (c *Checker) settleGuesses(env *types.Env, pending []pendingType, members []typedecl.Member, inGroup func(*types.Path) bool) {
	founded := false
	for i, p := range pending {
		if !p.needsSettling() {
			continue
		}
		if !founded {
			// Unification would not end on a cyclic abbreviation.
			typedecl.CheckFounded(env, members, inGroup)
			founded = true
		}
		if m := env.Unify(members[i].Decl.Manifest, p.guess); m != nil {
			panic(mismatch(env, p.written.Span, m, "This type constructor expands to type", "but is used in its definition as type"))
		}
	}
}

// recursionAt returns the place in its group of the definition at index i.
func recursionAt(i int) types.Recursion {
	if i == 0 {
		return types.RecFirst
	}
	return types.RecNext
}

// abstractType returns a declaration with the arity and the injectivity of written, and no more.
func abstractType(written *syntax.TypeDecl) *types.TypeDecl {
	d := &types.TypeDecl{Span: written.Span}
	for range written.Params {
		d.Params = append(d.Params, types.NewGeneric(&types.Var{}))
		if written.Kind != syntax.AbstractKind {
			d.Variance = append(d.Variance, types.UnknownVariance|types.Injective)
		}
	}
	return d
}

// rowDecl declares the type that ends the private row m.
func rowDecl(env *types.Env, m typedecl.Member) *types.TypeDecl {
	m.Decl = &types.TypeDecl{Sealed: true, Span: m.Span}
	for range m.Marks {
		m.Decl.Params = append(m.Decl.Params, types.NewGeneric(&types.Var{}))
	}
	typedecl.InferVariance(env, []typedecl.Member{m})
	return m.Decl
}

func marksOf(params []syntax.TypeParam) []typedecl.Mark {
	var marks []typedecl.Mark
	for _, p := range params {
		marks = append(marks, typedecl.Mark{Covariant: p.Covariant, Contravariant: p.Contravariant, Injective: p.Injective})
	}
	return marks
}

// isPrivateRow reports whether d is a private abbreviation written as an open row.
func isPrivateRow(d *syntax.TypeDecl) bool {
	if !d.Private || d.Kind != syntax.AbstractKind {
		return false
	}
	for t := d.Manifest; ; {
		switch row := t.(type) {
		case *syntax.TypeAlias:
			t = row.Type
		case *syntax.TypeClass:
			return true
		case *syntax.TypeObject:
			return row.Open
		case *syntax.TypeVariant:
			return row.Bound != syntax.Exactly
		default:
			return false
		}
	}
}

// typeDecl translates one declaration, and leaves it to be generalised. If it is
// a private row, row is the type that ends it.
func (c *Checker) typeDecl(env *types.Env, written *syntax.TypeDecl, row *types.Path) *types.TypeDecl {
	defer c.withAttrs(written.Attrs)()
	defer c.definingType()()
	c.typeVars = typeVars{level: c.ctx.Level}
	d := &types.TypeDecl{Params: c.typeParams(written.Params), Private: written.Private, Sealed: c.inSignature, Span: written.Span}
	d.Unboxed = c.isUnboxed(written)
	d.Claimed = claimedImmediacy(written)
	// The constraints are read first, since they may bind variables of the definition.
	sides := make([][2]*types.Type, len(written.Constraints))
	for i, equation := range written.Constraints {
		sides[i] = [2]*types.Type{c.typeExpr(env, equation.Left), c.typeExpr(env, equation.Right)}
	}
	switch written.Kind {
	case syntax.VariantKind:
		d.Kind = types.VariantType
		d.Constructors = c.constructorDecls(env, written)
		c.warnOfNewUnit(written)
	case syntax.RecordKind:
		d.Kind = types.RecordType
		d.Fields = c.fieldDecls(env, written.Fields, c.declaredTypeExpr)
		d.Layout = typedecl.LayoutOf(env, d.Fields, d.Unboxed)
	case syntax.ExtensibleKind:
		d.Kind = types.OpenType
	}
	switch {
	case row != nil:
		// Unlike any other manifest, this one has a variable of its own: the row's.
		d.Manifest = c.typeExpr(env, written.Manifest)
	case written.Manifest != nil:
		d.Manifest = c.declaredTypeExpr(env, written.Manifest)
	}
	for i, equation := range written.Constraints {
		if m := env.Unify(sides[i][0], sides[i][1]); m != nil {
			panic(mismatch(env, equation.Span, m, "The constraints are not consistent. The type", "is not compatible with type"))
		}
	}
	if row != nil {
		c.closePrivateRow(env, d, row)
	}
	return d
}

// closePrivateRow ends the row of d's manifest with the abstract type at row.
func (c *Checker) closePrivateRow(env *types.Env, d *types.TypeDecl, row *types.Path) {
	manifest := env.Expand(d.Manifest)
	end := types.Proxy(manifest)
	if end == manifest || !end.IsVar() {
		c.fail(d.Span, "This private row type is invalid: %s has no free row variable.", showType(env, manifest))
	}
	if slices.Contains(c.ctx.FreeVariables(d.Params...), end) {
		c.fail(d.Span, "This private row type is invalid: its row variable belongs to a parameter.")
	}
	c.ctx.SetDesc(end, &types.Constr{Path: row, Args: d.Params})
}

func claimedImmediacy(d *syntax.TypeDecl) types.Immediacy {
	switch {
	case d.Attr("immediate") != nil:
		return types.Immediate
	case d.Attr("immediate64") != nil:
		return types.Immediate64
	}
	return types.NotImmediate
}
