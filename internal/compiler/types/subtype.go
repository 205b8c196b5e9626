package types

import "slices"

// This file checks coercions (Rémy and Vouillon, "Objective ML", section 8).
//
// Subtyping is structural. An object may lose methods, a variant may gain tags, a
// private type may become its definition, and a polymorphic method an instance of
// itself; and so on through arrows, tuples and parameters, by their variance.
//
// It does not guess. Where it meets a variable, an invariant position or anything
// that no rule covers, it demands equality. The demands are solved last, by
// unification, so that the order of the traversal does not matter.

// A subtyper is the state of one coercion.
type subtyper struct {
	operation
	demands []demand
}

// A demand is a pair of types that are to be unified under some quantifiers.
type demand struct {
	at      *trace
	a, b    *Type
	binders *binderPair
}

// Subtype makes a a subtype of b, in two steps. The first reads their shapes;
// finish unifies the parts that must be equal.
func (env *Env) Subtype(a, b *Type) (finish func() *Mismatch, m *Mismatch) {
	s := &subtyper{operation: *env.operation()}
	whole := &trace{step: Step{Found: a, Wanted: b}}
	return s.solve, s.report(s.subtype(a, b, whole))
}

func (s *subtyper) solve() *Mismatch {
	env := s.env
	for _, d := range s.demands {
		u := unifier{operation: *env.operation()}
		u.binders = d.binders
		u.ambivalent = env.HasEquations()
		if m := u.unify(d.a, d.b); m != nil {
			m.Steps = m.Steps[:len(m.Steps)-1] // the trace has this pair too
			return u.report(d.at.explain(m))
		}
	}
	return nil
}

// demandEqual leaves a pair for later, and so never fails.
func (s *subtyper) demandEqual(a, b *Type, at *trace) *Mismatch {
	s.demands = append(s.demands, demand{at, a, b, s.binders})
	return nil
}

func (s *subtyper) part(a, b *Type, at *trace) *Mismatch {
	return s.subtype(a, b, at.enter(a, b, false))
}

func (s *subtyper) contraPart(a, b *Type, at *trace) *Mismatch {
	return s.subtype(b, a, at.enter(b, a, true))
}

// member compares the types of one method or of one tag.
func (s *subtyper) member(a, b *Type, at *trace, method, tag string) *Mismatch {
	at = at.enter(a, b, false)
	at.step.Method, at.step.Tag = method, tag
	return s.subtype(a, b, at)
}

// settledExpansion expands an abbreviation once. It returns nil for any other type,
// and for an abbreviation whose definition is still being inferred.
func (op *operation) settledExpansion(t *Type) *Type {
	if d, ok := t.Desc().(*Constr); ok {
		if manifest := op.declaration(d.Path).Manifest; manifest == nil || manifest.IsGeneric() {
			return op.step(t, false)
		}
	}
	return nil
}

func (s *subtyper) subtype(a, b *Type, at *trace) *Mismatch {
	a, b = a.Repr(), b.Repr()
	if a == b {
		return nil
	}
	metBefore := s.assume(a, b)
	if metBefore {
		return nil
	}
	s.ctx.Budget.Spend(nodeSteps) // for the trace
	s.descend()
	defer s.ascend()
	if a.IsVar() || b.IsVar() {
		return s.demandEqual(a, b, at)
	}
	xs, ys, alike := sameShape(a, b)
	if alike && len(xs) == 0 {
		return nil
	}
	if x := s.settledExpansion(a); x != nil {
		return s.subtype(x, b, at)
	}
	if y := s.settledExpansion(b); y != nil {
		return s.subtype(a, y, at)
	}
	if alike && !is[*Presence](a) {
		return s.subtypeParts(a, xs, ys, at)
	}
	if x := s.privateDefinition(a); x != nil {
		return s.subtype(x, b, at)
	}
	return s.subtypeShapes(a, b, at)
}

// privateDefinition returns the definition of the private type t, or nil.
func (s *subtyper) privateDefinition(t *Type) *Type {
	name, ok := t.desc.(*Constr)
	if !ok {
		return nil
	}
	decl := s.declaration(name.Path)
	if !decl.Private || decl.Manifest == nil || !decl.Manifest.IsGeneric() {
		return nil
	}
	return s.step(t, true)
}

// subtypeParts compares xs, the parts of the node t, with ys, the parts of a node
// of the same shape. A part that t does not depend on is free.
func (s *subtyper) subtypeParts(t *Type, xs, ys []*Type, at *trace) *Mismatch {
	for i, x := range xs {
		covariant, contravariant := s.partVariance(t, i)
		var m *Mismatch
		switch {
		case covariant && contravariant:
			m = s.demandEqual(x, ys[i], at.enter(x, ys[i], false))
		case covariant:
			m = s.part(x, ys[i], at)
		case contravariant:
			m = s.contraPart(x, ys[i], at)
		}
		if m != nil {
			return m
		}
	}
	return nil
}

// partVariance says how an arrow, a tuple or a constructed type may use its part i.
func (op *operation) partVariance(t *Type, i int) (covariant, contravariant bool) {
	if name, ok := t.desc.(*Constr); ok {
		v := op.declaration(name.Path).VarianceOf(i)
		return v.Has(MayBePositive), v.Has(MayBeNegative)
	}
	isParam := is[*Arrow](t) && i == 0
	return !isParam, isParam
}

// subtypeShapes compares two rows, polytypes or package types.
func (s *subtyper) subtypeShapes(a, b *Type, at *trace) *Mismatch {
	switch p := a.desc.(type) {
	case *Object:
		bothOpen := RowEnd(a).IsVar() && RowEnd(b).IsVar()
		if is[*Object](b) && !bothOpen {
			return s.subtypeObjects(a, b, at)
		}
	case *Variant:
		if q, ok := b.desc.(*Variant); ok {
			if rows := s.ctx.pairRows(p.Row(), q.Row()); rows.includes() {
				return s.subtypeVariants(rows, at)
			}
		}
	case *Poly:
		if q, ok := b.desc.(*Poly); ok {
			return s.subtypePolys(a, p, q, at)
		}
	case *Package:
		if q, ok := b.desc.(*Package); ok {
			coerced := s.coercePackage(p, q, at)
			if coerced {
				return nil
			}
		}
	}
	return s.demandEqual(a, b, at)
}

// subtypePolys compares the polytypes p, which is the shape of a, and q.
func (s *subtyper) subtypePolys(a *Type, p, q *Poly, at *trace) *Mismatch {
	if len(q.Vars) == 0 {
		_, body := s.ctx.InstancePoly(a, false)
		return s.part(body, q.Body, at)
	}
	p = s.ctx.renameApart(p)
	q = s.ctx.renameApart(q)
	m := s.underBinders(p, q, func(a, b *Type) *Mismatch { return s.part(a, b, at) })
	if m != nil && len(m.Steps) == 0 {
		return at.explain(m)
	}
	return m
}

// coercePackage reports whether the package type p coerces to q, which may have fewer
// constraints. If so, it demands that their common constraints be equal. It unifies
// these only for as long as it takes to compare the two signatures.
func (s *subtyper) coercePackage(p, q *Package, at *trace) bool {
	signaturesAgree := s.env.packagePath(p.Path) == s.env.packagePath(q.Path)
	snapshot := s.ctx.Snapshot()
	defer s.ctx.Rollback(snapshot)
	demands := s.demands
	p, q = s.env.completePackage(p, q.Names), s.env.completePackage(q, p.Names)
	for i, name := range q.Names {
		j := slices.Index(p.Names, name)
		if j < 0 {
			signaturesAgree = false
			continue
		}
		if s.env.Unify(p.Types[j], q.Types[i]) != nil {
			return false
		}
		demands = append(demands, demand{at.enter(p.Types[j], q.Types[i], false), p.Types[j], q.Types[i], s.binders})
	}
	if !signaturesAgree && s.ctx.PackageSubtype != nil {
		signaturesAgree = s.ctx.PackageSubtype(s.env, p, q)
	}
	if !signaturesAgree {
		return false
	}
	s.demands = demands
	return true
}

func (s *subtyper) subtypeObjects(a, b *Type, at *trace) *Mismatch {
	rows, ends := s.ctx.splitFields(a, b)
	object := func(fields []Field, end *Type) *Type {
		return s.ctx.New(&Object{Row: extendRow(s.ctx.Level, fields, end)})
	}
	if !is[*Nil](ends[1]) {
		// Only a closed type forgets methods. The end of any other must hold them.
		s.demandEqual(object(rows.only[0], ends[0]), object(nil, ends[1]), at)
	}
	if needed := rows.only[1]; len(needed) > 0 {
		// The end of the smaller type must supply the methods that it does not list.
		s.demandEqual(object(nil, ends[0]), object(needed, s.ctx.NewVar()), at)
	}
	for _, pair := range rows.both {
		if pair[1].IsPublic() {
			s.ctx.Publish(pair[0])
		}
		if m := s.member(pair[0].Type, pair[1].Type, at, pair[0].Name, ""); m != nil {
			return m
		}
	}
	return nil
}

// includes reports whether the second row has every tag that the first may have.
func (p *rowPair) includes() bool {
	a, b := p.rows[0], p.rows[1]
	if is[*Univar](a.Rest) != is[*Univar](b.Rest) || len(occurring(p.only[0])) > 0 {
		return false
	}
	if is[*Univar](a.Rest) {
		// One variable ends both rows, so they may differ only in the tags' arguments.
		return a.Closed == b.Closed && len(p.only[1]) == 0 && p.allCommonTags(areAlike)
	}
	return a.Closed && p.allCommonTags(isCoveredBy)
}

func (p *rowPair) allCommonTags(related func(s, t *TagState) bool) bool {
	return !slices.ContainsFunc(p.both, func(pair [2]Tag) bool { return !related(pair[0].State, pair[1].State) })
}

// areAlike reports whether two states differ at most in their one argument.
func areAlike(s, t *TagState) bool {
	sameArity := s.Constant == t.Constant && len(s.Args) == len(t.Args)
	return s.Kind == t.Kind && sameArity && len(s.Args) <= 1
}

// isCoveredBy reports whether, if the tag s occurs at all, t is present with its arity.
func isCoveredBy(s, t *TagState) bool {
	if s.Kind == TagAbsent {
		return true
	}
	hasArity := s.Constant || len(s.Args) > 0
	return t.Kind == TagPresent && s.Constant == t.Constant && hasArity
}

func (s *subtyper) subtypeVariants(p *rowPair, at *trace) *Mismatch {
	if a, b := p.rows[0].Rest, p.rows[1].Rest; is[*Univar](a) {
		s.demandEqual(a, b, at)
	}
	for _, pair := range p.both {
		if a, b := pair[0].State.Arg(), pair[1].State.Arg(); a != nil && b != nil {
			if m := s.member(a, b, at, "", pair[0].Name); m != nil {
				return m
			}
		}
	}
	return nil
}
