package types

// This file lowers the levels of nodes, which is also how escapes are found.
//
// A type, a module or an equation that is declared locally has a scope: the level
// at which it was declared. When a type flows into an older variable, its nodes come
// down to that variable's level, and a node that names something of a deeper scope
// cannot follow:
//
//	fun v -> let module M = struct type t = T end in v = M.T
//
// An abbreviation escapes only if its expansion does, and is replaced by that.

// Lower brings t down to a level. It expands the abbreviations that are not in
// scope there, and fails on anything else that would escape.
func (env *Env) Lower(t *Type, level int) *Mismatch { return env.operation().lower(t, int32(level)) }

// CheckScope is [Env.Lower] without effect.
func (env *Env) CheckScope(t *Type, level int) *Mismatch {
	snapshot := env.ctx.Snapshot()
	defer env.ctx.Rollback(snapshot)
	return env.Lower(t, level)
}

func (op *operation) lower(t *Type, level int32) *Mismatch {
	t = op.ctx.find(t)
	if t.level <= level {
		return nil
	}
	if level < t.scope {
		return &Mismatch{Reason: AmbiguousEscape, Type: t}
	}
	escape := op.confine(t, level)
	if escape == nil && op.ignoresDeepArgument(t, level) {
		if expansion := op.replaceByExpansion(t); expansion != nil {
			return op.lower(expansion, level)
		}
		return op.lowerParts(t, level)
	}
	if escape == nil {
		escape = op.lowerParts(t, level)
	}
	if escape != nil && is[*Constr](t) {
		if expansion := op.replaceByExpansion(t); expansion != nil {
			return op.lower(expansion, level)
		}
	}
	return escape
}

// lowerParts lowers t and then its children, so that a cycle finds t done.
func (op *operation) lowerParts(t *Type, level int32) (m *Mismatch) {
	oldLevel := t.Level()
	op.ctx.SetLevel(t, int(level))
	op.ctx.EachChild(t, func(child *Type) {
		if m == nil {
			m = op.lower(child, level)
		}
	})
	if m != nil {
		op.ctx.SetLevel(t, oldLevel)
	}
	return m
}

// replaceByExpansion links the abbreviation t to its expansion, which it returns.
// It returns nil if there is none.
func (op *operation) replaceByExpansion(t *Type) *Type {
	expansion := op.step(t, false)
	if expansion == nil || expansion == t.Repr() {
		return nil
	}
	op.ctx.Link(t, expansion)
	return expansion
}

// ignoresDeepArgument reports whether t ignores an argument that lowering would
// change. Given type 'a tag = int, a variable that meets 'a tag leaves 'a general.
func (op *operation) ignoresDeepArgument(t *Type, level int32) bool {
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

// confine checks the names in the node t against a level. It drops the ones that
// only serve for printing, and fails on any other that is not in scope there.
func (op *operation) confine(t *Type, level int32) *Mismatch {
	escapes := func(p *Path) bool {
		op.ctx.SpendOnPath(p)
		return p.Scope() > int(level)
	}
	switch d := t.desc.(type) {
	case *Constr:
		if escapes(d.Path) {
			return &Mismatch{Reason: ConstructorEscape, Path: d.Path}
		}
	case *Package:
		if escapes(d.Path) {
			original := op.env.packagePath(d.Path)
			if escapes(original) {
				return &Mismatch{Reason: ModuleTypeEscape, Path: d.Path}
			}
			op.ctx.SetDesc(t, &Package{original, d.Names, d.Types})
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
		// The marker's type has the level of the class that is being checked.
		i, found := findField(d.Fields, SelfMarker)
		isSelf := found && d.Fields[i].IsPrivate()
		if isSelf && d.Fields[i].Type.Repr().level > level {
			return &Mismatch{Reason: SelfEscape}
		}
	}
	return nil
}
