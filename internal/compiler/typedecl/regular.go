package typedecl

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks that recursive abbreviations are regular: each expands to a tree
// with finitely many different subtrees, so that comparing two of them ends.
//
//	type 'a t = [ `A of 'a t ]         (* regular *)
//	type 'a t = [ `A of 'a list t ]    (* refused *)
//
// The manifest is walked, following the other abbreviations of the group, and every
// use of the type itself must have the parameters as its arguments.

// CheckRegular refuses an abbreviation that recurs with other arguments than
// its parameters, since its expansion would be an infinite tree.
func CheckRegular(env *types.Env, group []Member, inGroup func(*types.Path) bool) {
	inGroup = recurring(env, inGroup)
	for _, m := range group {
		if m.Decl.Manifest == nil || len(m.Decl.Params) == 0 || !inGroup(m.Path) {
			continue
		}
		instance := env.Ctx().Instantiator(true)
		r := regularity{
			env: env, inGroup: inGroup, member: m,
			expanded: map[*types.Path][][]*types.Type{}, open: map[*types.Path]bool{},
		}
		for _, param := range m.Decl.Params {
			r.params = append(r.params, instance(param))
		}
		r.check(instance(m.Decl.Manifest))
		for _, constraint := range r.params {
			r.check(constraint)
		}
	}
}

// recurring narrows inGroup to the abbreviations whose expansion never ends.
func recurring(env *types.Env, inGroup func(*types.Path) bool) func(*types.Path) bool {
	known := map[*types.Path]bool{}
	var recurs func(*types.Path) bool
	recurs = func(p *types.Path) bool {
		if answer, ok := known[p]; ok || !inGroup(p) {
			return answer
		}
		known[p] = true // the answer if p is met again below itself
		found := false
		if d := env.FindType(p); d != nil && d.Manifest != nil {
			eachUse(env.Ctx(), func(used *types.Path) { found = found || recurs(used) }, append(slices.Clip(d.Params), d.Manifest)...)
		}
		known[p] = found
		return found
	}
	return recurs
}

// A regularity looks for the uses of one abbreviation in its own expansion.
type regularity struct {
	env      *types.Env
	inGroup  func(*types.Path) bool
	member   Member
	params   []*types.Type
	expanded map[*types.Path][][]*types.Type // the arguments that each other name was followed with
	open     map[*types.Path]bool            // the names being followed
}

func (r *regularity) check(body *types.Type) {
	r.env.Ctx().Walk(func(t *types.Type) bool {
		use, ok := t.Desc().(*types.Constr)
		switch {
		case !ok || !r.inGroup(use.Path):
		case use.Path != r.member.Path:
			r.follow(use)
		case r.peelsParameter(use.Args) || r.env.Equal(r.params, use.Args, false) != nil:
			p := printer.New(r.env)
			panic(source.Errorf(r.member.Span, "This recursive type is not regular.\nIt is defined as %s but used as %s; the arguments must be the same.",
				p.Type(r.env.Ctx().NewConstr(use.Path, r.params...)), p.Type(t)))
		}
		return true
	}, body)
}

// peelsParameter reports whether a variable is passed for a parameter that is itself
// recursive. Comparing the two would expand it without end.
func (r *regularity) peelsParameter(args []*types.Type) bool {
	for i, param := range r.params {
		if use, ok := param.Desc().(*types.Constr); ok && r.inGroup(use.Path) && args[i].IsVar() {
			return true
		}
	}
	return false
}

// follow checks the expansion of another abbreviation of the group.
func (r *regularity) follow(use *types.Constr) {
	d := r.env.FindType(use.Path)
	sameArgs := func(args []*types.Type) bool {
		return slices.EqualFunc(args, use.Args, func(a, b *types.Type) bool { return a.Repr() == b.Repr() })
	}
	r.env.Ctx().Budget.Spend(len(r.expanded[use.Path]))
	followed := r.open[use.Path] || slices.ContainsFunc(r.expanded[use.Path], sameArgs)
	if d == nil || d.Manifest == nil || followed {
		return
	}
	r.expanded[use.Path] = append(r.expanded[use.Path], use.Args)
	body, m := r.env.Apply(d.Params, d.Manifest, use.Args)
	if m != nil {
		panic(printer.New(r.env).Mismatch(r.member.Span, m, "The constraints of "+use.Path.String()+" are not satisfied. The type", "should be an instance of"))
	}
	r.open[use.Path] = true
	r.check(body)
	delete(r.open, use.Path)
}
