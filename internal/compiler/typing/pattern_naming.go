package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file gives names to the types that a constructor brings, as in C (type a b) (x : t).
//
// Each name starts as an abbreviation of an unknown type, which the annotation decides.
// Then it must have become one of two things, and no two names the same one:
//
//   - An existential variable of the constructor. The name becomes that abstract type.
//   - In 5.3, a type that the constructor's equation made up. Matching Pair : 'b ty * 'c ty ->
//     ('b * 'c) ty at the type a ty learns that a is $0 * $1, and a name may abbreviate $0.

// A newName is one of the names after "type".
type newName struct {
	path *types.Path
	decl *types.TypeDecl
}

// A naming is a pattern C (type a b) (x : t) whose annotation has been typed.
type naming struct {
	pattern      *syntax.PatConstruct
	span         source.Span // of the annotation
	names        []newName
	existentials []*types.Type // the instances of the constructor's existential variables
	outer        *types.Env    // the scope before the constructor
}

func (b *binder) declareNames(written []syntax.Name) []newName {
	names := make([]newName, len(written))
	for i, name := range written {
		id := b.c.ctx.NewScopedIdent(name.Text, name.Span, b.scope)
		names[i] = newName{id.Path(), &types.TypeDecl{Manifest: b.c.ctx.NewVar(), Local: true, Span: name.Span}}
		b.env = b.env.Add(id, names[i].decl)
	}
	return names
}

// pairNames settles what each name stands for. Each existential variable must have one.
func (b *binder) pairNames(n naming) {
	if len(n.names) == 0 {
		return
	}
	unpaired := map[*types.Path]bool{} // the abstract names that no existential variable has become
	taken := map[*types.Path]bool{}    // the names, and the types that they abbreviate
	for _, name := range n.names {
		taken[name.path] = true
	}
	for _, name := range n.names {
		meaning := name.decl.Manifest
		if meaning.IsVar() {
			name.decl.Manifest = nil
			b.expect(n.span, meaning, b.c.ctx.NewConstr(name.path))
			unpaired[name.path] = true
			continue
		}
		madeUp := headPath(meaning)
		isMadeUp := madeUp != nil && n.outer.FindType(madeUp) == nil
		if !isMadeUp || taken[madeUp] || b.c.ctx.Edition != source.OCaml53 {
			panic(n.refusal())
		}
		taken[madeUp] = true
		name.decl.Manifest = types.NewGeneric(&types.Constr{Path: madeUp})
	}
	for _, v := range n.existentials {
		if !unpaired[headPath(v)] {
			panic(n.refusal())
		}
		delete(unpaired, headPath(v))
	}
	if len(unpaired) > 0 {
		panic(n.refusal())
	}
}

func (n naming) refusal() *source.Diagnostic {
	return source.Errorf(n.span,
		"This annotation must pair the new names with the existential types of %s, one to one.", n.pattern.Name)
}

// headPath returns the name of t, or nil if it is not a type constructor.
func headPath(t *types.Type) *types.Path {
	if name, ok := t.Desc().(*types.Constr); ok {
		return name.Path
	}
	return nil
}
