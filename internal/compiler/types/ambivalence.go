package types

// This file tracks the use of the local equations that a match on a GADT brings,
// after Garrigue and Rémy, "Ambivalent Types for Principal Type Inference with GADTs".
//
// Under the equation a = int, a type that was unified by means of it is ambivalent:
// it is both a and int. It must not outlive the case, where neither choice is better:
//
//	let f (type a) (w : (a, int) eq) (x : a) = match w with Refl -> if true then x else 0
//
// So using an equation gives both types the scope of that equation, and lowering
// a node to a level below its scope fails.

// widenScope makes t depend on the equations of a scope. It fails if t is known outside it.
func (c *Ctx) widenScope(t *Type, scope int32) *Mismatch {
	node := t.Repr()
	if node.scope >= scope {
		return nil
	}
	if node.level < scope {
		return &Mismatch{Reason: AmbiguousEscape, Type: t}
	}
	c.save(node)
	node.scope = scope
	return nil
}

// noteEquation marks t and its expansion as relying on the equation of decl, if
// it has one, and on the equations that t relied on already.
func (op *operation) noteEquation(t, expansion *Type, decl *TypeDecl) {
	if !op.ambivalent {
		return
	}
	scope := max(int32(decl.EquationScope), t.scope)
	m := op.ctx.widenScope(t, scope)
	if m == nil {
		m = op.ctx.widenScope(expansion, scope)
	}
	if m != nil {
		op.ambiguous = t
	}
}

// equateByOlderEquation reports whether a and b both have equations, and the older
// one alone makes them equal. It then marks only that one as used. Under a = b and,
// further in, b = int, a type that is both a and b may leave the inner match.
func (u *unifier) equateByOlderEquation(a, b *Type) bool {
	older, newer := a, b
	if u.equationScope(a) > u.equationScope(b) {
		older, newer = b, a
	}
	scope := u.equationScope(older)
	if scope == 0 || scope == u.equationScope(newer) {
		return false
	}
	expansion := u.step(older, false)
	if !u.argumentsDecide(expansion, newer) {
		return false
	}
	return u.ctx.widenScope(newer, int32(scope)) == nil
}

// beforeEquation expands t, and stops at a type that an equation defines.
func (u *unifier) beforeEquation(t *Type) *Type {
	u.chain++
	for is[*Constr](t) && u.equationScope(t) == 0 {
		next := u.stepInChain(t, false)
		if next == nil {
			break
		}
		t = next.Repr()
	}
	return t
}

// haveOneEquation reports whether x and y name one type that has an equation. They are
// equal without it, so that given type t = a, to unify t with a makes no use of a = int.
func (u *unifier) haveOneEquation(x, y *Type) bool {
	return u.ambiguous == nil && u.equationScope(x) != 0 && u.argumentsDecide(x, y)
}

// equationScope returns the scope of the equation that defines t, or 0.
func (u *unifier) equationScope(t *Type) int {
	if d, ok := t.desc.(*Constr); ok && len(d.Args) == 0 {
		return u.declaration(d.Path).EquationScope
	}
	return 0
}

// expandInUse is [Env.Expand] that marks the use of equations, as unification does.
func (env *Env) expandInUse(t *Type) *Type {
	if !env.HasEquations() {
		return env.Expand(t)
	}
	op := env.operation()
	op.ambivalent = true
	return op.head(t)
}

// CheckUnambiguous refuses to take t apart, as a function or an object, if that needs an
// equation and t is known outside the scope of the equation.
func (env *Env) CheckUnambiguous(t *Type) *Mismatch {
	if !env.HasEquations() {
		return nil
	}
	op := env.operation()
	op.ambivalent = true
	expanded := op.head(t)
	if op.ambiguous == nil {
		return nil
	}
	return (&Mismatch{Reason: AmbiguousEscape, Type: op.ambiguous}).under(expanded, t)
}

// continueRow expands an object type whose row ends in an abstract type that a
// match has given an equation, or returns nil. If $0 is the row (name : string; $1),
// then < size : int; $0 > expands to < name : string; size : int; $1 >.
func (op *operation) continueRow(object *Type) *Type {
	end, ok := RowEnd(object).desc.(*Constr)
	if !ok {
		return nil
	}
	decl := op.declaration(end.Path)
	if decl.EquationScope == 0 {
		return nil
	}
	result := op.continued[object]
	if result == nil || result.Repr() == object {
		fields, _ := flatten(object)
		rest := op.ctx.instanceAt(object.Level(), decl.Manifest)
		result = NewAt(object.Level(), &Object{Row: extendRow(object.Level(), fields, rest)})
		if op.continued == nil {
			op.continued = map[*Type]*Type{}
		}
		op.continued[object] = result
	}
	op.noteEquation(object, result, decl)
	return result.Repr()
}
