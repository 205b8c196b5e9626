package types

import "slices"

// Generalize quantifies the nodes of t that are deeper than the current level.
func (c *Ctx) Generalize(t *Type) {
	if t = c.find(t); int(t.level) > c.Level && t.level != Generic {
		c.SetLevel(t, Generic)
		EachChild(t, c.Generalize)
	}
}

// GeneralizeStructure is [Ctx.Generalize] for all but the variables, which come
// down to the current level. Each instance then has a structure of its own.
func (c *Ctx) GeneralizeStructure(t *Type) {
	switch t = t.Repr(); {
	case int(t.level) <= c.Level || t.level == Generic:
	case t.IsVar():
		c.SetLevel(t, c.Level)
	default:
		c.SetLevel(t, Generic)
		if v, ok := t.desc.(*Variant); ok {
			// Instances share the possible tags, along with the row variable.
			for _, tag := range v.Row().Tags {
				if tag.State.Kind == TagPossible {
					each(tag.State.Args, c.keepMonomorphic)
				}
			}
		}
		EachChild(t, c.GeneralizeStructure)
	}
}

func (c *Ctx) keepMonomorphic(t *Type) {
	if t.Level() > c.Level {
		c.SetLevel(t, c.Level)
		EachChild(t, c.keepMonomorphic)
	}
}

// GeneralizeRow quantifies the row variable of a class's self type and the nodes
// that lead to it from the roots. The other deep nodes come down to the current level.
func (c *Ctx) GeneralizeRow(row *Type, roots ...*Type) {
	var deep []*Type // children first
	var gather func(*Type)
	epoch := c.newEpoch()
	gather = func(t *Type) {
		if t = t.Repr(); int(t.level) > c.Level && t.mark != epoch {
			t.mark, t.image = epoch, nil
			EachChild(t, gather)
			deep = append(deep, t)
		}
	}
	each(roots, gather)
	if row.Level() > c.Level {
		c.SetLevel(row, Generic)
	}
	for changed := true; changed; {
		changed = false
		for _, t := range deep {
			if t.level == Generic || !hasGenericChild(t) {
				continue
			}
			c.SetLevel(t, Generic)
			if changed = true; is[*Variant](t) && Proxy(t).Level() > c.Level {
				// Possible tags are copied only with their row variable.
				c.SetLevel(Proxy(t), Generic)
			}
		}
	}
	for _, t := range deep {
		if t.level != Generic {
			c.SetLevel(t, c.Level)
		}
	}
}

func hasGenericChild(t *Type) (found bool) {
	EachChild(t, func(child *Type) { found = found || child.IsGeneric() })
	return found
}

// LowerContravariant keeps the variables of t that are not purely covariant from
// being generalised, after Garrigue, "Relaxing the Value Restriction".
func (env *Env) LowerContravariant(t *Type) { env.LowerContravariantTo(t, env.ctx.Level) }

// LowerContravariantTo is [Env.LowerContravariant] for an outer level.
func (env *Env) LowerContravariantTo(t *Type, level int) {
	op, c := env.operation(), env.ctx
	seen := map[*Type]bool{} // whether it was met in a weak position
	var visit func(t *Type, weak bool)
	visit = func(t *Type, weak bool) {
		t = t.Repr()
		if was, met := seen[t]; int(t.level) <= level || met && (was || !weak) {
			return
		}
		seen[t] = weak
		switch d := t.desc.(type) {
		case *Var:
			if weak {
				c.SetLevel(t, level)
			}
		case *Arrow:
			visit(d.Param, true)
			visit(d.Result, weak)
		case *Constr:
			op.eachUsedArgument(t, func(arg *Type, v Variance) { visit(arg, weak || v.Has(MayBeWeak)) })
		default:
			EachChild(t, func(child *Type) { visit(child, weak || is[*Package](t)) })
		}
	}
	visit(t, false)
}

// eachUsedArgument calls f on the expansion of the constructed type t or, if it
// has none, on the arguments that it depends on.
func (op *operation) eachUsedArgument(t *Type, f func(*Type, Variance)) {
	d := t.desc.(*Constr)
	if len(d.Args) == 0 {
		return
	}
	decl := op.declaration(d.Path)
	if decl.Kind == AbstractType {
		if expansion := op.step(t, false); expansion != nil {
			f(expansion, Covariant)
			return
		}
	}
	for i, arg := range d.Args {
		if v := decl.VarianceOf(i); v != 0 {
			f(arg, v)
		}
	}
}

// Lower brings t down to a level. It expands the abbreviations that are not in
// scope there, and fails on anything else that would escape.
func (env *Env) Lower(t *Type, level int) *Mismatch { return env.operation().lower(t, int32(level)) }

// CheckScope is [Env.Lower] without effect.
func (env *Env) CheckScope(t *Type, level int) *Mismatch {
	defer env.ctx.Rollback(env.ctx.Snapshot())
	return env.Lower(t, level)
}

func (op *operation) lower(t *Type, level int32) *Mismatch {
	if t = op.ctx.find(t); t.level <= level {
		return nil
	}
	if level < t.scope {
		return &Mismatch{Reason: AmbiguousEscape, Type: t}
	}
	m := op.confine(t, level)
	if m == nil && op.dropsDeepArgument(t, level) {
		return op.lowerExpansion(t, level, nil)
	}
	if m == nil {
		m = op.lowerParts(t, level)
	}
	if m != nil && is[*Constr](t) {
		return op.lowerExpansion(t, level, m)
	}
	return m
}

func (op *operation) lowerParts(t *Type, level int32) (m *Mismatch) {
	old := t.level
	op.ctx.SetLevel(t, int(level))
	EachChild(t, func(child *Type) {
		if m == nil {
			m = op.lower(child, level)
		}
	})
	if m != nil {
		op.ctx.SetLevel(t, int(old))
	}
	return m
}

// lowerExpansion replaces the abbreviation t by its expansion, lowered. If there
// is none, the result is m, or else that of lowering t itself.
func (op *operation) lowerExpansion(t *Type, level int32, m *Mismatch) *Mismatch {
	expansion := op.step(t, false)
	switch {
	case expansion != nil && expansion != t.Repr():
		op.ctx.Link(t, expansion)
		return op.lower(expansion, level)
	case m == nil:
		return op.lowerParts(t, level)
	}
	return m
}

// dropsDeepArgument reports whether t ignores an argument that lowering would change.
func (op *operation) dropsDeepArgument(t *Type, level int32) bool {
	d, ok := t.desc.(*Constr)
	if !ok || d.Path.Builtin() != 0 {
		return false
	}
	for i, arg := range d.Args {
		if arg.Repr().level > level && op.declaration(d.Path).VarianceOf(i) == 0 {
			return true
		}
	}
	return false
}

// confine removes from the node t the names that are not in scope at a level.
func (op *operation) confine(t *Type, level int32) *Mismatch {
	escapes := func(p *Path) bool { return p.Scope() > int(level) }
	switch d := t.desc.(type) {
	case *Constr:
		if escapes(d.Path) {
			return &Mismatch{Reason: ConstructorEscape, Path: d.Path}
		}
	case *Package:
		if escapes(d.Path) {
			p := op.env.packagePath(d.Path)
			if escapes(p) {
				return &Mismatch{Reason: ModuleTypeEscape, Path: d.Path}
			}
			op.ctx.SetDesc(t, &Package{p, d.Names, d.Types})
		}
	case *Object:
		if d.Name != nil && escapes(d.Name.Path) {
			op.ctx.SetDesc(t, &Object{Row: d.Row})
		}
	case *Variant:
		if row := *d.Row(); row.Name != nil && escapes(row.Name.Path) {
			row.Name = nil
			op.ctx.SetDesc(t, &row)
		}
	case *Fields:
		if i, ok := findField(d.Fields, SelfMarker); ok && d.Fields[i].IsPrivate() && d.Fields[i].Type.Repr().level > level {
			return &Mismatch{Reason: SelfEscape}
		}
	}
	return nil
}

// FreeVariables lists the variables of some types, generic or not, in order of
// appearance. The row variable of an exact variant is not one.
func FreeVariables(ts ...*Type) []*Type { return variablesOf(ts...) }

// WeakVariable returns a variable of t that is not generic, or nil. One that
// only an abbreviation's unused argument holds does not count.
func (env *Env) WeakVariable(t *Type) *Type {
	isWeak := func(v *Type) bool { return !v.IsGeneric() }
	suspect := false
	env.ctx.eachNode([]*Type{t}, func(t *Type) bool {
		suspect = suspect || t.IsVar() && isWeak(t)
		return !suspect
	})
	if !suspect {
		return nil
	}
	vars := env.EssentialVariables(t)
	if i := slices.IndexFunc(vars, isWeak); i >= 0 {
		return vars[i]
	}
	return nil
}

// EssentialVariables is [FreeVariables] with abbreviations expanded.
func (env *Env) EssentialVariables(ts ...*Type) (vars []*Type) {
	op := env.operation()
	seen := map[*Type]bool{}
	var visit func(*Type)
	visit = func(t *Type) {
		if t = t.Repr(); seen[t] {
			return
		}
		seen[t] = true
		switch d := t.desc.(type) {
		case *Var:
			vars = append(vars, t)
		case *Object:
			visit(d.Row)
			return
		case *Variant:
			if row := d.Row(); row.IsStatic() {
				seen[row.Rest] = true
			}
		case *Constr:
			if len(d.Args) == 0 {
				return
			}
			if expansion := op.step(t, false); expansion != nil {
				visit(expansion)
				return
			}
		}
		EachChild(t, visit)
	}
	each(ts, visit)
	return vars
}

// Normalize tidies finished types: a conjunction keeps one of each type, a
// private row takes its name, and an object loses one that mentions the object itself.
func (c *Ctx) Normalize(ts ...*Type) {
	var rows []*Type
	c.eachNode(ts, func(t *Type) bool {
		if is[*Variant](t) || is[*Object](t) {
			rows = append(rows, t)
		}
		return true
	})
	for _, t := range rows {
		if named := foldPrivateRow(t); named != nil {
			c.SetDesc(t, named)
		}
		switch d := t.desc.(type) {
		case *Variant:
			for _, tag := range d.Row().Tags {
				c.dropRepeatedConjuncts(tag.State)
			}
		case *Object:
			if d.Name != nil && c.reaches(t, true, d.Name.Args...) {
				c.SetDesc(t, &Object{Row: d.Row})
			}
		}
	}
}

func (c *Ctx) dropRepeatedConjuncts(s *TagState) {
	if len(s.Args) < 2 {
		return
	}
	var distinct []*Type
	for _, arg := range s.Args {
		if !slices.ContainsFunc(distinct, func(t *Type) bool { return c.initial.Equal([]*Type{t}, []*Type{arg}, false) == nil }) {
			distinct = append(distinct, arg)
		}
	}
	assign(c, &s.Args, distinct)
}
