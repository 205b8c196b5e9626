package types

// This file copies types. The copy of a node, its image, is made and recorded before
// the node's children are copied, so that sharing and cycles are kept. The record is
// in the node itself, under a mark that is new for each copy, and so needs no erasing.

// A copier duplicates part of the type graph. Instantiation, substitution and
// elimination differ only in its settings.
type copier struct {
	ctx   *Ctx
	epoch uint64
	// images replaces the marks in nodes when other operations run meanwhile.
	images map[*Type]*Type
	// level is that of the copies, or keepLevel.
	level int32
	// keeps tells which nodes stay as they are; if nil, those that are not generic.
	keeps func(*Type) bool
	// rigid fixes the rows whose universal variable becomes an ordinary one.
	rigid bool
	// keepNames keeps the names of variables.
	keepNames bool
	// rewrite may return a replacement for a node, or nil to copy it.
	rewrite func(*Type) *Type
	// rename maps the paths in copied nodes; nil drops a row's name.
	rename func(Namespace, *Path) *Path

	rows map[*Type]*Type // for each row variable, the first copied variant that ends in it
	size int
}

// keepLevel gives each copy the level of its original.
const keepLevel = -1

func (c *Ctx) newEpoch() uint64 {
	c.epoch++
	return c.epoch
}

// copierAt returns a copier that instantiates: it copies generic nodes to a level.
func (c *Ctx) copierAt(level int) copier {
	return copier{ctx: c, epoch: c.newEpoch(), level: int32(level)}
}

func (k *copier) imageOf(t *Type) *Type {
	if k.images != nil {
		return k.images[t]
	}
	if t.mark == k.epoch {
		return t.image
	}
	return nil
}

func (k *copier) setImage(t, image *Type) {
	if k.images != nil {
		k.ctx.Budget.Spend(VisitSteps)
		k.images[t] = image
	} else {
		t.mark = k.epoch
		t.image = image
	}
}

// isUnknown reports whether a copy of t would lose touch with what unification
// may yet learn about it.
func isUnknown(t *Type) bool {
	if t.level == Generic {
		return false
	}
	switch t.desc.(type) {
	case *Var, *Univar:
		return true
	case *Object:
		return IsSelfType(t)
	}
	return false
}

// isUnsettled is [isUnknown], or t is a variant type whose row may yet change.
func isUnsettled(t *Type) bool {
	variant, ok := t.desc.(*Variant)
	if !ok || t.level == Generic {
		return isUnknown(t)
	}
	row := variant.Row()
	return !row.IsStatic() && !row.Rest.IsGeneric() && !is[*Constr](row.Rest)
}

// shares reports whether the copy has the node t itself in place of t.
func (k *copier) shares(t *Type) bool {
	if k.keeps == nil {
		return t.level != Generic
	}
	if variant, ok := t.desc.(*Variant); ok { // keeps may read all its tags
		k.ctx.spendOnSearch(len(variant.Tags))
	}
	return k.keeps(t)
}

func (k *copier) copy(t *Type) *Type {
	k.ctx.Budget.Spend(1)
	t = k.ctx.find(t)
	if image := k.imageOf(t); image != nil {
		return image
	}
	if k.shares(t) {
		return t
	}
	k.ctx.spend(nodeSteps)
	image := &Type{level: k.level, scope: t.scope, desc: &Nil{}}
	if k.level == keepLevel {
		image.level = t.level
	}
	k.setImage(t, image)
	k.size++
	if k.size > maxCopy {
		panic(TooLarge{})
	}
	k.ctx.Descend(0)
	k.fill(image, t)
	k.ctx.Ascend()
	return image
}

func (k *copier) copyAll(ts []*Type) []*Type {
	if len(ts) == 0 {
		return nil
	}
	images := make([]*Type, len(ts))
	for i, t := range ts {
		images[i] = k.copy(t)
	}
	return images
}

func (k *copier) path(ns Namespace, p *Path) *Path {
	if k.rename == nil {
		return p
	}
	k.ctx.SpendOnPath(p)
	return k.rename(ns, p)
}

// fill gives image the shape of t.
func (k *copier) fill(image, t *Type) {
	if k.rewrite != nil {
		if other := k.rewrite(t); other != nil {
			if other.Repr() != image {
				image.link = other
			}
			return
		}
	}
	switch d := t.desc.(type) {
	case *Var:
		losesName := d.Name != "" && !k.keepNames
		if losesName || d.OfModule {
			d = &Var{}
		}
		image.desc = d
	case *Arrow:
		a := &Arrow{Label: d.Label, Param: k.copy(d.Param), Result: k.copy(d.Result)}
		if !d.Known() {
			a.Guess = &Guess{}
		}
		image.desc = a
	case *Tuple:
		image.desc = &Tuple{k.copyAll(d.Elems)}
	case *Constr:
		if len(d.Args) > 0 || k.rename != nil {
			d = &Constr{k.path(Types, d.Path), k.copyAll(d.Args)}
		}
		image.desc = d
	case *Poly:
		image.desc = &Poly{k.copyAll(d.Vars), k.copy(d.Body)}
	case *Package:
		image.desc = &Package{k.path(ModuleTypes, d.Path), d.Names, k.copyAll(d.Types)}
	case *Object:
		image.desc = &Object{k.copy(d.Row), k.copyName(d.Name)}
	case *Fields:
		k.fillFields(image, t)
	case *Variant:
		k.fillVariant(image, d.Row())
	case *Record:
		image.desc = &Record{k.copy(d.Row), d.IsSum}
	case *Presence:
		image.desc = &Presence{mapOptional(d.Type, k.copy)}
	default:
		image.desc = d
	}
}

func (k *copier) copyName(name *RowName) *RowName {
	if name == nil {
		return nil
	}
	p := k.path(Types, name.Path)
	if p == nil {
		return nil
	}
	return &RowName{p, k.copyAll(name.Args)}
}

// fillFields copies a whole row as one stretch.
func (k *copier) fillFields(image, t *Type) {
	fields, rest := flatten(t)
	k.ctx.Budget.Spend(memberSteps * len(fields))
	images := make([]Field, len(fields))
	for i, f := range fields {
		images[i] = Field{Name: f.Name, Type: k.copy(f.Type)}
		if !f.IsPrivate() {
			continue
		}
		// Privacy is quantified with the row; the mark of self never is.
		if rest.level == Generic && f.Name != SelfMarker {
			images[i].Privacy = &Privacy{}
		} else {
			images[i].Privacy = f.Privacy
		}
	}
	if len(images) == 0 {
		image.link = k.copy(rest)
		return
	}
	image.desc = &Fields{images, k.copy(rest)}
}
