package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A pendingType is a declaration of a group that is being translated.
type pendingType struct {
	written *syntax.TypeDecl
	item    int         // its place among the group's items
	row     *types.Path // the type that ends a private row, or nil
	// guess is what the type expands to within its own group, until it is known.
	guess *types.Type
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
	inGroup := make(map[*types.Path]bool, len(pending))
	for i, p := range pending {
		item := &items[p.item]
		decl := c.typeDecl(inner, p.written, p.row)
		item.Decl, inGroup[item.Ident.Path()] = decl, true
		members[i] = typedecl.Member{Path: item.Ident.Path(), Decl: decl, Span: p.written.Span, Marks: marksOf(p.written.Params)}
		if p.row != nil {
			items[p.item-1].Decl = rowDecl(members[i])
		}
	}
	c.ctx.Leave()
	env = env.AddItems(items)
	c.settleGuesses(env, pending, members, func(p *types.Path) bool { return inGroup[p] })
	for _, m := range members {
		types.EachInDecl(m.Decl, c.ctx.Generalize)
	}
	typedecl.CheckGroup(env, members, func(p *types.Path) bool { return inGroup[p] })
	c.warnOfRepeatedMembers(group)
	return items
}

// announceTypes makes the group's identifiers, with declarations that give only their arity.
func (c *Checker) announceTypes(group *syntax.ItemType, scope int) ([]types.Item, []pendingType) {
	var items []types.Item
	pending := make([]pendingType, len(group.Decls))
	for i, written := range group.Decls {
		p, name := pendingType{written: written}, written.Name
		if isPrivateRow(written) {
			id := c.ctx.NewScopedIdent(types.PrivateRowName(name.Text), name.Span, scope)
			p.row, items = id.Path(), append(items, types.Item{Ident: id, Decl: abstractType(written), Implied: true})
		}
		item, decl := types.Item{Ident: c.ctx.NewScopedIdent(name.Text, name.Span, scope), Rec: recursionAt(i)}, abstractType(written)
		if written.Manifest != nil {
			p.guess = c.ctx.NewVar()
			decl.Manifest = p.guess
		}
		if item.Decl = decl; i == 0 && group.NonRec {
			item.Rec = types.NotRec
		}
		p.item, items = len(items), append(items, item)
		pending[i] = p
	}
	return items, pending
}

// settleGuesses checks what a group's constraints have assumed of its abbreviations.
func (c *Checker) settleGuesses(env *types.Env, pending []pendingType, members []typedecl.Member, inGroup func(*types.Path) bool) {
	founded := false
	for i, p := range pending {
		if p.guess == nil || p.guess.IsVar() && p.guess.Repr() == p.guess && len(p.written.Constraints) == 0 {
			continue
		}
		if !founded {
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
func rowDecl(m typedecl.Member) *types.TypeDecl {
	m.Decl = &types.TypeDecl{Sealed: true, Span: m.Span}
	for range m.Marks {
		m.Decl.Params = append(m.Decl.Params, types.NewGeneric(&types.Var{}))
	}
	typedecl.InferVariance(nil, []typedecl.Member{m})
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

// typeDecl translates one declaration, and leaves it to be generalised.
func (c *Checker) typeDecl(env *types.Env, written *syntax.TypeDecl, row *types.Path) *types.TypeDecl {
	defer c.withAttrs(written.Attrs)()
	defer c.definingType()()
	c.typeVars = typeVars{level: c.ctx.Level}
	d := &types.TypeDecl{Params: c.typeParams(written.Params), Private: written.Private, Sealed: c.inSignature, Span: written.Span}
	d.Unboxed, d.Claimed = c.isUnboxed(written), claimedImmediacy(written)
	sides := make([][2]*types.Type, len(written.Constraints))
	for i, equation := range written.Constraints {
		sides[i] = [2]*types.Type{c.typeExpr(env, equation.Left), c.typeExpr(env, equation.Right)}
	}
	switch written.Kind {
	case syntax.VariantKind:
		d.Kind, d.Constructors = types.VariantType, c.constructorDecls(env, written)
	case syntax.RecordKind:
		d.Kind, d.Fields = types.RecordType, c.fieldDecls(env, written.Fields, c.declaredTypeExpr)
		d.Layout = typedecl.LayoutOf(env, d.Fields, d.Unboxed)
	case syntax.ExtensibleKind:
		d.Kind = types.OpenType
	}
	switch {
	case row != nil:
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
	if slices.Contains(types.FreeVariables(d.Params...), end) {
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
