package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/coverage"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types the patterns of polymorphic variants.
//
// A tag in a pattern starts as a possible tag of an open row, marked as matched. Once all
// the cases are typed, a row that no wildcard covers is closed, and its tags stay possible.
// In a row that stays open, the matched tags become present.
//
//	function `A -> 1 | `B -> 2  (* [< `A | `B ] -> int *)
//	function `A -> 1 | _ -> 2   (* [> `A ] -> int *)

func isVariantPattern(p syntax.Pattern) bool {
	switch p.(type) {
	case *syntax.PatVariant, *syntax.PatType:
		return true
	}
	return false
}

// hasUndecidedTag reports whether a row in t has a tag that unification may yet remove.
func hasUndecidedTag(ctx *types.Ctx, t *types.Type) (found bool) {
	ctx.Walk(func(t *types.Type) bool {
		if v, ok := t.Desc().(*types.Variant); ok {
			found = found || v.Row().IsUndecided()
		}
		return !found
	}, t)
	return found
}

func matchedTag(args []*types.Type) *types.TagState {
	return &types.TagState{Kind: types.TagPossible, Constant: len(args) == 0, Args: args, Matched: true}
}

func (b *binder) variant(p *syntax.PatVariant, expected *types.Type) *typed.Pattern {
	args := b.decompose(func() (args []*types.Type) {
		known := presentTag(b.env, expected, p.Tag, p.Arg != nil)
		if known != nil && !b.env.HasEquations() {
			return known.Args
		}
		if p.Arg != nil {
			args = b.c.newVars(1)
		}
		b.expect(p.Span, b.c.openVariant(p.Tag, matchedTag(args)), expected)
		return args
	})
	desc := &typed.VariantPattern{Tag: p.Tag}
	if p.Arg != nil {
		desc.Arg = b.check(p.Arg, args[0])
	}
	return b.tagNode(p, desc, expected)
}

func (b *binder) tagNode(at syntax.Pattern, desc *typed.VariantPattern, t *types.Type) *typed.Pattern {
	pattern := b.node(at, desc, t)
	b.variants = append(b.variants, pattern)
	return pattern
}

// tagsOfType types #t, the alternative of all the tags of t.
func (b *binder) tagsOfType(p *syntax.PatType, expected *types.Type) *typed.Pattern {
	ctx := b.c.ctx
	path, decl := b.c.lookupType(b.env, p.Name)
	name := &types.RowName{Path: path, Args: b.c.newVars(len(decl.Params))}
	v, ok := b.env.Expand(ctx.NewConstr(path, name.Args...)).Desc().(*types.Variant)
	if !ok || !v.Row().IsStatic() {
		b.c.fail(p.Span, "The type %s is not an exact polymorphic variant type, so # cannot list its tags.", p.Name)
	}
	var present []types.Tag
	matched := &types.Variant{Name: name}
	var alternatives []*typed.Pattern
	for _, tag := range v.Row().Tags {
		if tag.State.Kind != types.TagPresent {
			continue
		}
		present = append(present, tag)
		matched.Tags = append(matched.Tags, types.Tag{Name: tag.Name, State: matchedTag(tag.State.Args)})
		desc := &typed.VariantPattern{Tag: tag.Name}
		if arg := tag.State.Arg(); arg != nil {
			desc.Arg = b.node(p, &typed.AnyPattern{}, arg)
		}
		alternatives = append(alternatives, b.tagNode(p, desc, expected))
	}
	if len(alternatives) == 0 {
		b.c.fail(p.Span, "The type %s has no tag to match.", p.Name)
	}
	b.expect(p.Span, ctx.NewVariant(matched), expected)
	pattern := anyOf(p.Span, alternatives)
	put(&b.written, pattern, writtenType{tags: present})
	return pattern
}

// closeRows closes the rows of a pattern that stands alone.
func (b *binder) closeRows(p *typed.Pattern) {
	if len(b.variants) > 0 {
		coverage.CloseRows(b.env, []*typed.Pattern{p})
	}
}

// settleTag decides the state of the tag that p matches.
func (b *binder) settleTag(p *typed.Pattern) {
	desc := p.Desc.(*typed.VariantPattern)
	v, ok := p.Env.Expand(p.Type).Desc().(*types.Variant)
	if !ok {
		return
	}
	row := v.Row()
	state := row.Tag(desc.Tag)
	if state == nil || state.Kind != types.TagPossible {
		return
	}
	hasOneArity := state.Constant == (len(state.Args) == 0) // not matched both with and without an argument
	switch {
	case !row.Closed && hasOneArity:
		b.c.ctx.SetTag(state, types.PresentTag(state.Arg()))
		for _, arg := range state.Args {
			b.c.unifyPattern(p.Env, p.Span, b.c.ctx.Instance(arg), b.c.ctx.Instance(state.Args[0]))
		}
	case state.Matched && !row.IsFixed(): // the tag stays possible, and loses its mark
		b.c.ctx.SetTag(state, &types.TagState{Kind: types.TagPossible, Constant: state.Constant, Args: state.Args})
	}
}
