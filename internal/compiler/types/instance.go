package types

// This file instantiates schemes, and makes the other copies that inference needs.

// Instance returns t with its generic nodes copied to the current level.
func (c *Ctx) Instance(t *Type) *Type { return c.instanceAt(c.Level, t) }

func (c *Ctx) instanceAt(level int, t *Type) *Type {
	t = c.find(t)
	if t.level != Generic {
		return t
	}
	k := c.copierAt(level)
	return k.copy(t)
}

// Instances instantiates schemes that have variables in common.
func (c *Ctx) Instances(ts ...*Type) []*Type {
	k := c.copierAt(c.Level)
	return k.copyAll(ts)
}

// Instantiator returns a function that instantiates schemes with variables in
// common, at the level that is current now.
func (c *Ctx) Instantiator(keepNames bool) func(*Type) *Type {
	k := &copier{ctx: c, images: map[*Type]*Type{}, level: int32(c.Level), keepNames: keepNames}
	return k.copy
}

// Instance instantiates the type of a variable. Structure that is older than
// env's equations is copied too, so that this use alone becomes ambivalent.
func (env *Env) Instance(t *Type) *Type {
	if env.equations == nil {
		return env.ctx.Instance(t)
	}
	newest := 0
	for eq := env.equations; eq != nil; eq = eq.next {
		env.ctx.Budget.Spend(1)
		newest = max(newest, eq.decl.EquationScope)
	}
	k := env.ctx.copierAt(env.ctx.Level)
	k.keeps = func(t *Type) bool {
		isOldStructure := int(t.level) < newest && !isUnsettled(t)
		return t.level != Generic && !isOldStructure
	}
	return k.copy(t)
}

// Duplicate returns a generic copy of the structure of t, over the same variables.
func (c *Ctx) Duplicate(t *Type) *Type {
	k := c.copierAt(Generic)
	k.keeps = func(t *Type) bool { return t.IsVar() || isUnsettled(t) }
	return k.copy(t)
}

// CopySpine copies t down to its variables and rows, so that the abbreviations
// that one use of it meets do not show in the others.
func (c *Ctx) CopySpine(t *Type) *Type {
	k := c.copierAt(c.Level)
	k.keeps = func(t *Type) bool {
		switch d := t.desc.(type) {
		case *Arrow:
			return !d.Known()
		case *Tuple, *Constr, *Poly:
			return false
		}
		return true
	}
	return k.copy(t)
}

// PartialInstance copies what is already decided of t, with fresh variables for
// the rest. A variant type keeps only its present tags, and is opened.
func (c *Ctx) PartialInstance(t *Type) *Type {
	k := c.copierAt(c.Level)
	k.keeps = func(*Type) bool { return false }
	k.rewrite = func(t *Type) *Type {
		variant, isVariant := t.desc.(*Variant)
		if isVariant && variant.Row().IsUndecided() && !c.hasUnivar(t) {
			return c.NewVariant(&Variant{Tags: k.presentTags(variant.Row())})
		}
		isUniversal := is[*Univar](t) || isVariant && is[*Univar](Proxy(t))
		if isUnsettled(t) && !isUniversal {
			return c.NewVar()
		}
		return nil
	}
	return k.copy(t)
}

// presentTags copies the present tags of a whole row.
func (k *copier) presentTags(row *Variant) (tags []Tag) {
	for _, tag := range row.Tags {
		if tag.State.Kind == TagPresent {
			tags = append(tags, Tag{tag.Name, PresentTag(mapOptional(tag.State.Arg(), k.copy))})
		}
	}
	return tags
}

func (c *Ctx) hasUnivar(t *Type) (found bool) {
	c.Walk(func(t *Type) bool {
		found = found || is[*Univar](t)
		return !found
	}, t)
	return found
}

// InstanceConstructor instantiates a constructor's types.
func (c *Ctx) InstanceConstructor(d *Constructor) (args []*Type, result *Type, existentials []*Type) {
	k := c.copierAt(c.Level)
	return k.copyAll(d.Args), k.copy(d.Result), k.copyAll(d.Existentials)
}

// InstanceField instantiates a field's types, and opens its quantifier as
// [Ctx.InstancePoly] does.
func (c *Ctx) InstanceField(f *RecordField, rigid bool) (vars []*Type, field, record *Type) {
	k := c.copierAt(c.Level)
	record = k.copy(f.Record)
	vars, field = c.InstancePoly(k.copy(f.Type), rigid)
	return vars, field, record
}

// InstanceDecl instantiates the types that a declaration holds.
func (c *Ctx) InstanceDecl(d *TypeDecl) *TypeDecl {
	k := c.copierAt(c.Level)
	return mapTypeDecl(d, k.copy)
}
