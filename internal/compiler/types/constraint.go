package types

import "slices"

// This file applies a declaration to arguments. The parameters of a declaration
// with constraints are not variables but the types that constrain them:
//
//	type 'a t = 'b constraint 'a = < m : 'b >
//
// has the parameter < m : 'b >. Applying it unifies that with the argument.

// An unfolding is an expansion whose constraints are not yet solved. They may
// mention the abbreviation itself, which then expands to body.
type unfolding struct {
	name *Constr
	body *Type
}

// maxUnfoldings bounds the constraints that are solved one inside another.
const maxUnfoldings = 200

// Apply returns an instance of body in which params are args.
func (env *Env) Apply(params []*Type, body *Type, args []*Type) (*Type, *Mismatch) {
	return env.operation().apply(env.ctx.Level, params, body, &Constr{Args: args})
}

// apply is [Env.Apply] at a level, for the arguments of name. The path of name
// is set if body is that abbreviation's manifest.
func (op *operation) apply(level int, params []*Type, body *Type, name *Constr) (*Type, *Mismatch) {
	if op.ctx.unconstrained(params) {
		return op.ctx.substitute(level, params, body, name.Args), nil
	}
	if len(op.solving) > maxUnfoldings {
		panic(TooLarge{})
	}
	k := op.ctx.copierAt(level)
	params = k.copyAll(params)
	body = k.copy(body)
	solving := append(slices.Clip(op.solving), &unfolding{name, body})
	u := unifier{operation: operation{ctx: op.ctx, env: op.env, solving: solving}}
	if m := u.report(u.unifyAll(params, name.Args)); m != nil {
		return nil, m.Swap()
	}
	return body, nil
}

// unconstrained reports whether params are distinct generic variables.
func (c *Ctx) unconstrained(params []*Type) bool {
	c.spendOnSearch(len(params) * len(params) / 2)
	for i, p := range params {
		if !p.IsVar() || !p.IsGeneric() || binds(params[:i], p.Repr()) {
			return false
		}
	}
	return true
}

// EnforceConstraints makes the arguments of the constructed type t satisfy the
// constraints of its declaration.
func (env *Env) EnforceConstraints(t *Type) *Mismatch {
	d := t.Desc().(*Constr)
	decl := env.FindType(d.Path)
	if decl == nil || len(decl.Params) != len(d.Args) || env.ctx.unconstrained(decl.Params) {
		return nil
	}
	_, m := env.operation().apply(t.Level(), decl.Params, t, &Constr{Args: d.Args})
	return m
}
