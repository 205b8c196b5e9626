package types

import "slices"

// This file handles recursion through constraints. An abstract type with a
// constraint may hide a definition that projects a part out of its argument:
//
//	type 'n step = 'r constraint 'n = < next : 'r >
//
// So the object guards nothing in x = < next : x > step. That equation may hold of
// every type, whereas unification takes two solutions of one recursive equation
// to be equal. A match on a GADT therefore never learns such an equation, and a
// signature that states one is not satisfied by a projection.

// projections returns the parts of t's arguments that the constraints of its type
// constructor name. It fails if the arguments break the constraints.
func (op *operation) projections(t *Type) (parts []*Type, ok bool) {
	name := t.desc.(*Constr)
	decl := op.declaration(name.Path)
	if decl.Kind != AbstractType || op.ctx.unconstrained(decl.Params) {
		return nil, true
	}
	named := NewGeneric(&Tuple{op.ctx.FreeVariables(decl.Params...)})
	instance, m := op.apply(t.Level(), decl.Params, named, &Constr{Args: name.Args})
	if m != nil {
		return nil, false
	}
	return instance.Desc().(*Tuple).Elems, true
}

// MayAbbreviateItself reports whether the abbreviation at p would expand to itself
// under some definitions of the abstract types. Only the paths that satisfy
// inGroup can lead back to p.
func (env *Env) MayAbbreviateItself(p *Path, inGroup func(*Path) bool) bool {
	op := env.operation()
	seen := map[*Type]bool{}
	var mayBeItself func(t *Type) bool
	mayBeItself = func(t *Type) bool {
		t = t.Repr()
		name, isNamed := t.desc.(*Constr)
		if !isNamed || seen[t] {
			return false
		}
		seen[t] = true
		env.ctx.Descend(VisitSteps)
		defer env.ctx.Ascend()
		if name.Path == p {
			return true
		}
		mayLeadBack := len(name.Args) > 0 || inGroup(name.Path)
		if !mayLeadBack || env.IsContractive(name.Path) {
			return false
		}
		if expansion := op.step(t, true); expansion != nil {
			return mayBeItself(expansion)
		}
		parts, _ := op.projections(t)
		return slices.ContainsFunc(slices.Concat(name.Args, parts), mayBeItself)
	}
	decl := op.declaration(p)
	if decl.Manifest == nil || !is[*Constr](decl.Manifest) {
		return false
	}
	return mayBeItself(env.ctx.Instance(decl.Manifest))
}

// ExpandsToProjection reports whether expanding the head of the scheme t takes a
// named type out of an argument, by means of a constraint.
func (env *Env) ExpandsToProjection(t *Type) bool {
	op := env.operation()
	var projected []*Type
	for t = env.ctx.Instance(t); t != nil && is[*Constr](t); t = op.step(t, true) {
		env.ctx.spendOnSearch(len(projected))
		if binds(projected, t.Repr()) {
			return true
		}
		parts, _ := op.projections(t.Repr())
		projected = append(projected, parts...)
	}
	return false
}
