package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file translates explicitly polymorphic types. The body is read one level
// deeper, with ordinary variables, because an alias may yet make one of them a row's:
//
//	'r. (< m : int; .. > as 'r) -> 'r
//
// Afterwards each variable that is still a deep variable is turned into a universal one.

// poly translates 'a 'b. t.
func (r *typeReader) poly(t *syntax.TypePoly) *types.Type {
	r.ctx.Enter()
	outer, firstRow := len(r.universals), len(r.openRows)
	for _, name := range t.Vars {
		r.universals = append(r.universals, mention{name.Text, name.Span, r.ctx.New(&types.Var{Name: name.Text})})
	}
	body := r.read(t.Body)
	r.ctx.Leave()
	var vars []*types.Type
	for _, m := range r.universals[outer:] {
		vars = append(vars, r.makeUniversal(t.Span, m))
	}
	if r.ctx.Edition == source.OCaml53 {
		vars = append(r.dependentRows(r.openRows[firstRow:], vars), vars...)
	}
	r.universals = r.universals[:outer]
	r.hasQuantified = true
	return r.bindUnivars(r.env, vars, body)
}

// makeUniversal turns the variable that m has become, or its row variable, into a
// universal one, and returns that.
func (r *typeReader) makeUniversal(span source.Span, m mention) *types.Type {
	v := types.Proxy(m.typ)
	_, isTaken := v.Desc().(*types.Univar)
	switch {
	case isTaken:
		r.fail(span, "The universal type variable '%s cannot be generalized: it is equal to another one.", m.name)
	case !v.IsVar():
		r.fail(span, "The universal type variable '%s cannot be generalized: it is equal to %s.", m.name, showType(r.env, v))
	case v.Level() <= r.ctx.Level:
		r.fail(span, "The universal type variable '%s cannot be generalized: it escapes its scope.", m.name)
	}
	name := m.name
	if v != m.typ.Repr() {
		name = "" // the name was that of a whole row
	}
	r.ctx.SetDesc(v, &types.Univar{Name: name})
	return v
}

// dependentRows makes universal the variables of those rows whose members mention one of vars,
// and returns them. Such a row differs with each instance, so it cannot be one unknown type:
//
//	'a. [> `Some of 'a ] -> 'a   (* means 'r 'a. ([> `Some of 'a ] as 'r) -> 'a *)
func (r *typeReader) dependentRows(rows, vars []*types.Type) (ends []*types.Type) {
	for _, row := range rows {
		end := types.Proxy(row)
		if !end.IsVar() || end.Level() <= r.ctx.Level {
			continue
		}
		depends := false
		r.env.Ctx().Walk(func(t *types.Type) bool {
			depends = depends || slices.Contains(vars, t)
			return !depends && t.Level() > r.ctx.Level
		}, row)
		if depends {
			r.ctx.SetDesc(end, &types.Univar{Name: end.Desc().(*types.Var).Name})
			ends = append(ends, end)
		}
	}
	return ends
}

// refuseFreeVariables verifies that the type just read names no variable outside its quantifiers.
func (r *typeReader) refuseFreeVariables() {
	for _, m := range r.mentions {
		if m.typ.IsVar() {
			r.fail(m.span, "The type variable '%s is unbound in this declaration.", m.name)
		}
	}
}

// checkInScope refuses a name that would carry a universal variable out of its
// quantifier, as 'r does in < m : 'a. ('a list as 'r) > * 'r. The variables of the
// quantifiers that are still being read are not universal yet.
func (r *typeReader) checkInScope(name string, span source.Span, t *types.Type) {
	if !r.hasQuantified {
		return
	}
	if v := r.env.FreeUnivar(t); v != nil {
		r.fail(span, "The type variable '%s stands for %s, whose universal variable would escape its scope here.", name, showType(r.env, t))
	}
}

// methodTypeExpr translates the declared type of a method, as a Poly. Without a
// binder, it quantifies the variables that the class has not named.
func (c *Checker) methodTypeExpr(env *types.Env, t syntax.Type) *types.Type {
	if _, explicit := t.(*syntax.TypePoly); explicit {
		return c.typeExpr(env, t)
	}
	r := &typeReader{Checker: c, env: env}
	c.ctx.Enter()
	body := r.read(t)
	candidates := r.anonymous // and the named variables that are the method's own
	r.mentions = slices.DeleteFunc(r.mentions, func(m mention) bool {
		isOwn := c.typeVars.named[m.name] == nil
		if isOwn {
			candidates = append(candidates, m.typ)
		}
		return isOwn
	})
	tie := r.tie(false)
	tie()
	c.ctx.Leave()
	var vars []*types.Type
	for _, candidate := range candidates {
		v := types.Proxy(candidate)
		if v.IsVar() && v.Level() > c.ctx.Level {
			c.ctx.SetDesc(v, &types.Univar{Name: v.Desc().(*types.Var).Name})
			vars = append(vars, v)
		}
	}
	return c.bindUnivars(env, vars, body)
}

// bindUnivars returns the Poly that binds those of vars that occur in body,
// which was made at a deeper level.
func (c *Checker) bindUnivars(env *types.Env, vars []*types.Type, body *types.Type) *types.Type {
	occurs := map[*types.Type]bool{}
	c.ctx.Walk(func(t *types.Type) bool {
		occurs[t] = true
		return t.Level() > c.ctx.Level
	}, body)
	env.Lower(body, c.ctx.Level)
	used := slices.DeleteFunc(vars, func(v *types.Type) bool { return !occurs[v] })
	return c.ctx.New(&types.Poly{Vars: used, Body: body})
}
