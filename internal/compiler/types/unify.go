package types

import "slices"

// This file implements unification of type graphs with abbreviations (Rémy and
// Vouillon, "Objective ML", section 7). To unify two nodes a and b:
//
//  1. If one is a variable, bind it to the other, as written. The checks that this
//     needs are in occur.go.
//  2. Otherwise expand the abbreviations at their heads, which gives the nodes x
//     and y. If one of these is a variable, bind it.
//  3. Otherwise x and y must have one shape. Bring both types down to the lower of
//     their levels, unify their parts, and merge x and y by linking one to the other.
//
// Merging is what makes this Huet's algorithm rather than Robinson's: a pair of
// nodes is compared once, however often it is shared, and cycles come to an end.
//
// Abbreviations survive. If x was written out and y is the expansion of a name,
// x is linked to that name, so that from then on both print as the name.
//
// An object, a variant or a quantifier is merged before its parts are unified,
// since every cycle passes through an object or a variant and must find it merged
// on its way back. Any other node is merged after its parts, so that the occurs
// check still sees it: were 'a list merged into 'a list list first, nothing
// would be left to say that 'a occurs in 'a list. With -rectypes a cycle need pass
// through no row, so far down the unifier also remembers the pairs that it has met.
//
// Rows are unified in unify_object.go, unify_record.go and unify_variant.go, and
// quantifiers in univar.go. In a pattern of a GADT, step 3 is that of equation.go.
//
// A failed unification is not undone. Its caller takes a snapshot if that matters.

// A unifier is the state of one unification.
type unifier struct {
	operation
	pattern *refinement // non-nil in a pattern, where it may learn equations
}

// shallow is the depth down to which a unifier does not remember pairs.
const shallow = 24

// Unify makes two types equal.
func (env *Env) Unify(found, wanted *Type) *Mismatch {
	u := unifier{operation: operation{ctx: env.ctx, env: env, ambivalent: env.HasEquations()}}
	return u.report(u.unify(found, wanted))
}

func (u *unifier) unify(a, b *Type) *Mismatch {
	a, b = u.ctx.find(a), u.ctx.find(b)
	if a == b {
		return nil
	}
	u.descend()
	m := u.unifyNodes(a, b)
	u.ascend()
	return m.under(a, b)
}

func (u *unifier) unifyAll(as, bs []*Type) *Mismatch {
	for i, a := range as {
		if m := u.unify(a, bs[i]); m != nil {
			return m
		}
	}
	return nil
}

// attempt runs a unification, and undoes it if it fails.
func (u *unifier) attempt(unify func() *Mismatch) (succeeded bool) {
	snapshot := u.ctx.Snapshot()
	env := u.env
	var hints []hint
	if u.pattern != nil {
		hints = u.pattern.hints
	}
	if unify() == nil {
		u.ctx.Commit(snapshot)
		return true
	}
	u.ctx.Rollback(snapshot)
	u.env = env
	u.assumed = nil
	if u.pattern != nil {
		u.pattern.hints = hints
	}
	return false
}

// unifyNodes does steps 1 and 2 for two distinct representatives.
func (u *unifier) unifyNodes(a, b *Type) *Mismatch {
	switch {
	case a.IsVar() && !u.mayAbbreviate(b, a):
		return u.bind(a, b)
	case b.IsVar() && !u.mayAbbreviate(a, b):
		return u.bind(b, a).Swap()
	case u.argumentsDecide(a, b):
		return u.merge(a, b, a, b)
	}
	if u.ambivalent {
		if x, y := u.beforeEquation(a), u.beforeEquation(b); u.haveOneEquation(x, y) {
			return u.merge(a, b, x, y)
		}
		equal := u.equateByOlderEquation(a, b)
		if equal && u.ambiguous == nil {
			return nil
		}
	}
	x := u.head(a)
	y := u.head(b)
	if x != x.Repr() {
		// Enforcing the constraints of b has merged x into another node.
		x = u.head(a)
	}
	switch {
	case u.ambiguous != nil:
		m := &Mismatch{Reason: AmbiguousEscape, Type: u.ambiguous}
		u.ambiguous = nil
		return m
	case x == y:
		return nil
	case x.IsVar():
		return u.bind(x, b)
	case y.IsVar():
		return u.bind(y, a).Swap()
	}
	return u.merge(a, b, x, y)
}

// mayAbbreviate reports whether t is an abbreviation with the variable v in its
// arguments. It may then expand to v, which must not be bound to it:
//
//	type 'a id = 'a
//	fun (x : 'a) -> (x : 'a id)
func (u *unifier) mayAbbreviate(t, v *Type) bool {
	name, ok := t.desc.(*Constr)
	if !ok || len(name.Args) == 0 || name.Path.Builtin() != 0 {
		return false
	}
	tooOldToHoldV := t.level < v.level
	if tooOldToHoldV || u.declaration(name.Path).Manifest == nil {
		return false
	}
	return u.ctx.reaches(v, t)
}

// argumentsDecide reports whether a and b apply one type constructor, and can be
// unified by their arguments with no expansion. That is wrong for a parameter that
// is not injective: given type 'a tag = int, both bool tag and char tag are int.
func (u *unifier) argumentsDecide(a, b *Type) bool {
	p, aNamed := a.desc.(*Constr)
	q, bNamed := b.desc.(*Constr)
	if !aNamed || !bNamed || p.Path != q.Path {
		return false
	}
	if len(p.Args) == 0 || p.Path.Builtin() != 0 {
		return true
	}
	decl := u.declaration(p.Path)
	if !u.ctx.unconstrained(decl.Params) {
		// An expansion solves the constraints, which may mention the type itself:
		//
		//	type 'a t = 'a constraint 'a = [ `A of 'a t t ]
		isSolvingConstraints := len(u.solving) > 0
		return isSolvingConstraints || u.ctx.sameSpelling(p.Args, q.Args, 0)
	}
	varianceIsKnown := len(decl.Variance) == len(p.Args)
	return u.pattern == nil && varianceIsKnown && allInjective(decl)
}

func allInjective(decl *TypeDecl) bool {
	return !slices.ContainsFunc(decl.Variance, func(v Variance) bool { return !v.Has(Injective) })
}

// bind makes the variable v stand for t.
func (u *unifier) bind(v, t *Type) *Mismatch {
	// A refutation must allow for values made by code that has recursive types.
	recTypes := u.ctx.RecTypes || u.pattern != nil && u.pattern.refuting
	m := u.admit(v, t, recTypes)
	if m == nil {
		u.ctx.Link(v, t)
	}
	return m
}

// merge does step 3 for a and b, which expand to the nodes x and y.
func (u *unifier) merge(a, b, x, y *Type) *Mismatch {
	// A pattern merges no nodes, so only the remembered pairs end its cycles.
	if u.depth > shallow || u.pattern != nil {
		metBefore := u.assume(x, y)
		if metBefore {
			return nil
		}
	}
	if u.pattern != nil {
		return u.refine(x, y)
	}
	if m := u.align(a, b, min(x.level, y.level), max(x.scope, y.scope)); m != nil {
		return m
	}
	x, y = x.Repr(), y.Repr()
	if x == y {
		return nil
	}
	merged, survivor := x, u.survivor(x, b, y)
	onlyAIsAbbreviated := a.Repr() != x && b.Repr() == y
	if onlyAIsAbbreviated {
		merged, survivor = y, u.survivor(y, a, x)
	}
	switch x.desc.(type) {
	case *Object, *Variant, *Poly:
		return u.mergeBeforeParts(x, y, merged, survivor)
	}
	return u.mergeAfterParts(x, y, merged, survivor)
}

// align gives two types one level and one scope.
func (u *unifier) align(a, b *Type, level, scope int32) *Mismatch {
	for _, t := range [...]*Type{b, a} {
		if m := u.lower(t, level); m != nil {
			return m
		}
		if m := u.ctx.widenScope(t, scope); m != nil {
			return m
		}
	}
	return nil
}

// survivor returns the node that merged is to be linked to. That is the other type
// as it was written, unless this is an abbreviation that needs the shape of merged:
//
//	type 'a ints = int list
//	fun (x : int list as 'x) -> (x : 'x ints)
//
// Linking would turn int list into ('x ints as 'x), a cycle through no row. A row
// may be on such a cycle, unless a constraint has to look into it.
func (u *unifier) survivor(merged, written, expanded *Type) *Type {
	written = written.Repr()
	name, isNamed := written.desc.(*Constr)
	hasArguments := isNamed && written != expanded && len(name.Args) > 0
	if !hasArguments || !u.ctx.reaches(merged, written) {
		return written
	}
	if guardsCycles(merged) && u.ctx.unconstrained(u.declaration(name.Path).Params) {
		return written
	}
	return expanded
}

// mergeAfterParts unifies the parts of x and y, and then links merged, which is
// one of the two. If the parts lead back to x or y, the link may be there already.
func (u *unifier) mergeAfterParts(x, y, merged, survivor *Type) *Mismatch {
	if m := u.unifyShapes(x, y); m != nil {
		return m
	}
	// The parts have linked merged. A second link would lead from the node that it
	// has become to an abbreviation of that very node:
	//
	//	fun (x : < m : 'x > list as 'x) (y : < m : 'y > list as 'y) -> (x : 'y id)
	if merged.link != nil {
		return nil
	}
	// The parts have linked the survivor to merged, the other way round:
	//
	//	fun (x : < m : 'y > list as 'x) (y : < m : 'x > list as 'y) -> [x; y]
	//
	// Expanding is costly, so a survivor that is as align left it is not looked into.
	isAsAligned := survivor.link == nil && survivor.level <= merged.level
	if !isAsAligned && u.head(survivor) == merged {
		return nil
	}
	u.ctx.Link(merged, survivor)
	return nil
}

// mergeBeforeParts links merged, which is x or y, and then unifies their parts.
func (u *unifier) mergeBeforeParts(x, y, merged, survivor *Type) *Mismatch {
	u.ctx.compactVariant(x)
	u.ctx.compactVariant(y)
	// The link hides one of the two shapes, so these nodes keep them.
	xShape := &Type{desc: x.desc, level: x.level}
	yShape := &Type{desc: y.desc, level: y.level}
	u.ctx.Link(merged, survivor)
	if m := u.unifyShapes(xShape, yShape); m != nil {
		u.ctx.unlink(merged)
		return m
	}
	u.ctx.passOnClassName(merged, survivor)
	return nil
}

// passOnClassName gives the name #c of a merged object to a survivor that has none.
func (c *Ctx) passOnClassName(merged, survivor *Type) {
	object, ok := merged.desc.(*Object)
	if !ok || object.Name == nil {
		return
	}
	if other, ok := survivor.Desc().(*Object); ok && !other.Name.holds() {
		c.SetDesc(survivor, &Object{other.Row, object.Name})
	}
}

// holds reports whether an object still has just the methods of the class that names it.
func (n *RowName) holds() bool { return n != nil && !is[*Fields](n.Args[0]) }

// unifyShapes unifies the parts of two expanded nodes that are not variables.
func (u *unifier) unifyShapes(x, y *Type) *Mismatch {
	switch p := x.desc.(type) {
	case *Object:
		if is[*Object](y) {
			return u.unifyObjects(x, y)
		}
	case *Record:
		if p.isLike(y) {
			return u.unifyRecords(x, y)
		}
	case *Variant:
		if q, ok := y.desc.(*Variant); ok {
			return u.unifyVariants(p.Row(), q.Row())
		}
	case *Poly:
		if q, ok := y.desc.(*Poly); ok {
			return u.underBinders(p, q, u.unify)
		}
	case *Univar:
		return u.matchUnivars(x, y)
	case *Arrow:
		if q, ok := y.desc.(*Arrow); ok && u.ctx.LabelsAgree(p.Label, q.Label) {
			u.ctx.mergeGuesses(p.Guess.repr(), q.Guess.repr())
		}
	}
	return u.relateParts(x, y, u.unifyAll)
}

// mergeGuesses makes two arrows equally certain of their labels. Nil is certain.
func (c *Ctx) mergeGuesses(g, h *Guess) {
	switch {
	case g == h:
	case g == nil:
		assign(c, &h.confirmed, true)
	case h == nil:
		assign(c, &g.confirmed, true)
	default:
		assign(c, &g.link, h)
	}
}
