package types

// This file handles the type of self, and the open type #c that it becomes.
//
// Self is an open object type, since a subclass may add methods. Its class must not
// close it or let it escape, so while the class is checked its row has one more
// method, [SelfMarker], which no closed type has and which ties it to its level.

// NewSelfType returns the type of self at the start of a class body. Until
// [Ctx.ReleaseSelf], it can neither be closed nor leave the current level.
func (c *Ctx) NewSelfType() *Type {
	return c.NewObject([]Field{{Name: SelfMarker, Type: c.NewTuple(), Privacy: &Privacy{}}}, c.NewVar())
}

// ReleaseSelf makes the type of self an ordinary object type, at the end of its body.
func (c *Ctx) ReleaseSelf(self *Type) {
	if marker, ok := FindMethod(self, SelfMarker); ok {
		c.dropPrivate([]Field{marker})
	}
	if fields, end := flatten(self); len(fields) > 0 {
		c.SetDesc(rowOf(self), &Fields{fields, end})
	}
	// It is not to be known by the name of a parent.
	c.SetDesc(self, &Object{Row: rowOf(self)})
}

// HidePrivate removes the private methods from an object type.
func (c *Ctx) HidePrivate(object *Type) {
	fields, _ := Methods(object)
	c.dropPrivate(fields)
}

// CloseObject ends an open object type. It fails on the type of self.
func (c *Ctx) CloseObject(object *Type) bool {
	if IsSelfType(object) {
		return false
	}
	if end := RowEnd(object); end.IsVar() {
		c.Link(end, NewAt(end.Level(), &Nil{}))
	}
	return true
}

// NameObject makes an open object type print as (args) #c, where p is the type c.
func (c *Ctx) NameObject(object *Type, p *Path, args []*Type) {
	c.SetDesc(object, &Object{rowOf(object), &RowName{p, append([]*Type{RowEnd(object)}, args...)}})
}

// OpenClassType returns (args) #c, for the class type c that d declares. While c
// is being inferred, all its uses share one row.
func (env *Env) OpenClassType(d *ClassTypeDecl, args []*Type) (*Type, *Mismatch) {
	c := env.ctx
	k := c.copierAt(c.Level)
	params := k.copyAll(d.Params)
	self := k.copy(SigOf(d.Type).Self)
	if SigOf(d.Type).Self.IsGeneric() {
		c.HidePrivate(self)
		c.NameObject(self, d.TypePath, params)
	}
	for i, param := range params {
		if m := env.Unify(param, args[i]); m != nil {
			return nil, m.Swap()
		}
	}
	return self.Repr(), nil
}

// CollapseConjunctions unifies the conjuncts of every tag in the parameters of a
// class, which a declared type could not write.
func (env *Env) CollapseConjunctions(params []*Type) (m *Mismatch) {
	env.ctx.Walk(func(t *Type) bool {
		if d, ok := t.desc.(*Variant); ok {
			for _, tag := range d.Row().Tags {
				for i := 1; i < len(tag.State.Args) && m == nil; i++ {
					m = env.Unify(tag.State.Args[0], tag.State.Args[i])
				}
			}
		}
		return m == nil
	}, params...)
	return m
}
