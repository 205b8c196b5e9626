package types

import "slices"

// A subtyper checks a coercion (Rémy and Vouillon, section 8). Where it meets a
// variable or an invariant position it asks for equality instead, and solves
// those demands last so that the order of the traversal does not matter.
type subtyper struct {
	operation
	demands []demand
}

type demand struct {
	at      *trace
	a, b    *Type
	binders *binderPair
}

// A trace leads from a pair of types out to the two whole ones.
type trace struct {
	step    Step
	flipped bool // the part of the wanted type is the smaller one
	outer   *trace
}

func (at *trace) enter(a, b *Type, flip bool) *trace {
	inner := &trace{step: Step{Found: a, Wanted: b}, flipped: at != nil && at.flipped != flip, outer: at}
	if inner.flipped {
		inner.step = Step{Found: b, Wanted: a}
	}
	return inner
}

// explain places at the end of the trace a mismatch between the smaller type and the larger.
func (at *trace) explain(m *Mismatch) *Mismatch {
	if at.flipped {
		m.Swap()
	}
	for ; at != nil; at = at.outer {
		m.Steps = append(m.Steps, at.step)
	}
	return m
}

// Subtype makes a a subtype of b, in two steps. The first reads their shapes;
// finish unifies the parts that must be equal.
func (env *Env) Subtype(a, b *Type) (finish func() *Mismatch, m *Mismatch) {
	s := &subtyper{operation: *env.operation()}
	return s.solve, s.report(s.subtype(a, b, (*trace)(nil).enter(a, b, false)))
}

func (s *subtyper) solve() *Mismatch {
	env := s.env
	for _, d := range s.demands {
		u := unifier{operation: *env.operation()}
		u.binders, u.ambivalent = d.binders, env.HasEquations()
		if m := u.unify(d.a, d.b); m != nil {
			m.Steps = m.Steps[:len(m.Steps)-1]
			return u.report(d.at.explain(m))
		}
	}
	return nil
}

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

// member compares the types of one method or tag, which label names in the step.
func (s *subtyper) member(a, b *Type, at *trace, method, tag string) *Mismatch {
	at = at.enter(a, b, false)
	at.step.Method, at.step.Tag = method, tag
	return s.subtype(a, b, at)
}

// settled expands an abbreviation, unless its definition is still being inferred.
func (op *operation) settled(t *Type) *Type {
	if d, ok := t.Desc().(*Constr); ok {
		if manifest := op.declaration(d.Path).Manifest; manifest == nil || manifest.IsGeneric() {
			return op.step(t, false)
		}
	}
	return nil
}

func (s *subtyper) subtype(a, b *Type, at *trace) *Mismatch {
	if a, b = a.Repr(), b.Repr(); a == b || s.assume(a, b) {
		return nil
	}
	s.descend()
	defer func() { s.depth-- }()
	if a.IsVar() || b.IsVar() {
		return s.demandEqual(a, b, at)
	}
	xs, ys, alike := sameShape(a, b)
	if alike && len(xs) == 0 {
		return nil
	}
	if x := s.settled(a); x != nil {
		return s.subtype(x, b, at)
	}
	if y := s.settled(b); y != nil {
		return s.subtype(a, y, at)
	}
	switch p := a.desc.(type) {
	case *Arrow, *Tuple:
		if alike {
			return s.subtypeParts(xs, ys, at, func(i int) (bool, bool) {
				isParam := i == 0 && is[*Arrow](a)
				return !isParam, isParam
			})
		}
	case *Constr:
		d := s.declaration(p.Path)
		if alike {
			return s.subtypeParts(xs, ys, at, func(i int) (bool, bool) {
				return d.VarianceOf(i).Has(MayBePositive), d.VarianceOf(i).Has(MayBeNegative)
			})
		}
		if d.Private && d.Manifest != nil && d.Manifest.IsGeneric() {
			if x := s.step(a, true); x != nil {
				return s.subtype(x, b, at)
			}
		}
	}
	return s.subtypeShapes(a, b, at)
}

func (s *subtyper) subtypeParts(xs, ys []*Type, at *trace, variance func(int) (co, contra bool)) *Mismatch {
	for i, x := range xs {
		var m *Mismatch
		switch co, contra := variance(i); {
		case co && contra:
			m = s.demandEqual(x, ys[i], at.enter(x, ys[i], false))
		case co:
			m = s.part(x, ys[i], at)
		case contra:
			m = s.contraPart(x, ys[i], at)
		}
		if m != nil {
			return m
		}
	}
	return nil
}

func (s *subtyper) subtypeShapes(a, b *Type, at *trace) *Mismatch {
	switch p := a.desc.(type) {
	case *Object:
		if is[*Object](b) && (!RowEnd(a).IsVar() || !RowEnd(b).IsVar()) {
			return s.subtypeObjects(a, b, at)
		}
	case *Variant:
		if q, ok := b.desc.(*Variant); ok {
			if rows := pairRows(p.Row(), q.Row()); rows.includes() {
				return s.subtypeVariants(rows, at)
			}
		}
	case *Poly:
		if q, ok := b.desc.(*Poly); ok {
			return s.subtypePolys(a, p, q, at)
		}
	case *Package:
		if q, ok := b.desc.(*Package); ok && s.forgetsConstraints(p, q, at) {
			return nil
		}
	}
	return s.demandEqual(a, b, at)
}

func (s *subtyper) subtypePolys(a *Type, p, q *Poly, at *trace) *Mismatch {
	if len(q.Vars) == 0 {
		_, body := s.ctx.InstancePoly(a, false)
		return s.part(body, q.Body, at)
	}
	p, q = s.ctx.renameApart(p), s.ctx.renameApart(q)
	m := s.underBinders(p, q, func(a, b *Type) *Mismatch { return s.part(a, b, at) })
	if m != nil && len(m.Steps) == 0 {
		return at.explain(m)
	}
	return m
}

// forgetsConstraints reports whether the package type p coerces to q.
func (s *subtyper) forgetsConstraints(p, q *Package, at *trace) bool {
	same := s.env.packagePath(p.Path) == s.env.packagePath(q.Path)
	snapshot := s.ctx.Snapshot()
	defer s.ctx.Rollback(snapshot)
	demands := s.demands
	p, q = s.env.completePackage(p, q.Names), s.env.completePackage(q, p.Names)
	for i, name := range q.Names {
		j := slices.Index(p.Names, name)
		if j < 0 {
			same = false
			continue
		}
		if s.env.Unify(p.Types[j], q.Types[i]) != nil {
			return false
		}
		demands = append(demands, demand{at.enter(p.Types[j], q.Types[i], false), p.Types[j], q.Types[i], s.binders})
	}
	if !same && (s.ctx.PackageSubtype == nil || !s.ctx.PackageSubtype(s.env, p, q)) {
		return false
	}
	s.demands = demands
	return true
}

func (s *subtyper) subtypeObjects(a, b *Type, at *trace) *Mismatch {
	rows, ends := splitFields(a, b)
	object := func(fields []Field, end *Type) *Type {
		return s.ctx.New(&Object{Row: extendRow(s.ctx.Level, fields, end)})
	}
	if !is[*Nil](ends[1]) {
		s.demandEqual(object(rows.only[0], ends[0]), object(nil, ends[1]), at)
	}
	if needed := rows.only[1]; len(needed) > 0 {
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
	universal := is[*Univar](a.Rest)
	if universal != is[*Univar](b.Rest) || len(occurring(p.only[0])) > 0 {
		return false
	}
	if universal && (a.Closed != b.Closed || len(p.only[1]) > 0) || !universal && !a.Closed {
		return false
	}
	return !slices.ContainsFunc(p.both, func(pair [2]Tag) bool {
		s, t := pair[0].State, pair[1].State
		switch {
		case universal:
			return s.Kind != t.Kind || s.Constant != t.Constant || len(s.Args) != len(t.Args) || len(s.Args) > 1
		case s.Kind == TagAbsent:
			return false
		}
		return t.Kind != TagPresent || s.Constant != t.Constant || !s.Constant && len(s.Args) == 0
	})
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
