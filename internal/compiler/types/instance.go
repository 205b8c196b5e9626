package types

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Instance returns t with its generic nodes copied to the current level.
func (c *Ctx) Instance(t *Type) *Type { return c.instanceAt(c.Level, t) }

func (c *Ctx) instanceAt(level int, t *Type) *Type {
	if t = c.find(t); t.level != Generic {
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
		newest = max(newest, eq.decl.EquationScope)
	}
	k := env.ctx.copierAt(env.ctx.Level)
	k.keeps = func(t *Type) bool { return t.level != Generic && (int(t.level) >= newest || isUnsettled(t)) }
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
		v, isVariant := t.desc.(*Variant)
		if isVariant && v.Row().IsUndecided() && !hasUnivar(t) {
			open := &Variant{}
			for _, tag := range v.Row().Tags {
				if tag.State.Kind == TagPresent {
					open.Tags = append(open.Tags, Tag{tag.Name, PresentTag(mapOptional(tag.State.Arg(), k.copy))})
				}
			}
			return c.NewVariant(open)
		}
		if !isUnsettled(t) || is[*Univar](t) || isVariant && is[*Univar](Proxy(t)) {
			return nil
		}
		return c.NewVar()
	}
	return k.copy(t)
}

func hasUnivar(t *Type) (found bool) {
	Walk(func(t *Type) bool {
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

// InstancePoly replaces the variables that t binds by fresh ones; any other type
// is its own body. To check a definition against t, rigid keeps their names and
// fixes their rows.
func (c *Ctx) InstancePoly(t *Type, rigid bool) (vars []*Type, body *Type) {
	poly, ok := t.Desc().(*Poly)
	if !ok {
		return nil, t
	}
	if len(poly.Vars) == 0 {
		return nil, poly.Body
	}
	dependent := dependents(poly)
	k := c.copierAt(c.Level)
	k.rigid, k.keeps = rigid, func(t *Type) bool { return !dependent[t] }
	for _, bound := range poly.Vars {
		v := &Var{}
		if univar, ok := bound.Desc().(*Univar); ok && rigid {
			v.Name = univar.Name
		}
		vars = append(vars, c.New(v))
		k.setImage(bound.Repr(), vars[len(vars)-1])
	}
	return vars, k.copy(poly.Body)
}

// renameApart returns poly with new universal variables in its body. Unification
// merges the universal variables that it matches, which is right only if it also
// merges their quantifiers; whoever keeps those apart must work on such copies.
// The result binds the old variables too, so that [operation.captured] knows it again.
func (c *Ctx) renameApart(poly *Poly) *Poly {
	if len(poly.Vars) == 0 {
		return poly
	}
	dependent := dependents(poly)
	k := c.copierAt(keepLevel)
	k.keeps = func(t *Type) bool { return !dependent[t] }
	return &Poly{slices.Concat(poly.Vars, k.copyAll(poly.Vars)), k.copy(poly.Body)}
}

// dependents returns the nodes of poly's body in which its variables are free.
func dependents(poly *Poly) map[*Type]bool {
	bound := mapSlice(poly.Vars, (*Type).Repr)
	parents := map[*Type][]*Type{}
	Walk(func(t *Type) bool {
		if inner, ok := t.desc.(*Poly); ok && slices.ContainsFunc(bound, func(v *Type) bool { return binds(inner.Vars, v) }) {
			return false
		}
		EachChild(t, func(child *Type) { parents[child.Repr()] = append(parents[child.Repr()], t) })
		return true
	}, poly.Body)
	return ancestors(parents, bound)
}

// ancestors returns the nodes from which one of the leaves can be reached.
func ancestors(parents map[*Type][]*Type, leaves []*Type) map[*Type]bool {
	found := map[*Type]bool{}
	for len(leaves) > 0 {
		t := leaves[len(leaves)-1]
		if leaves = leaves[:len(leaves)-1]; !found[t] {
			found[t] = true
			leaves = append(leaves, parents[t]...)
		}
	}
	return found
}

// Quantify returns an instance of the scheme body in which vars are universal.
// It also reports whether they all were distinct generic variables.
func (env *Env) Quantify(vars []*Type, body *Type) (poly *Type, ok bool) {
	c := env.ctx
	vars = mapSlice(vars, env.Expand)
	k := c.copierAt(c.Level)
	var univars []*Type
	for _, v := range vars {
		if d, isVar := v.desc.(*Var); isVar && v.level == Generic && k.imageOf(v) == nil {
			univars = append(univars, c.New(&Univar{d.Name}))
			k.setImage(v, univars[len(univars)-1])
		}
	}
	return c.New(&Poly{univars, k.copy(body)}), len(univars) == len(vars)
}

// NewLocalType adds an abstract type that a match on a GADT may refine.
func (env *Env) NewLocalType(name string, span source.Span, scope int) (*Env, *Ident) {
	id := env.ctx.NewScopedIdent(name, span, scope)
	return env.Add(id, &TypeDecl{Local: true, Span: span}), id
}
