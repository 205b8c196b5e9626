package types

import "slices"

// A copier duplicates part of the type graph, keeping its sharing and cycles.
// Instantiation, substitution and elimination differ only in its settings.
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

	rows  map[*Type]*Type // for each row variable, the first copied variant that ends in it
	depth int
	size  int
}

const keepLevel = -1

func (c *Ctx) newEpoch() uint64 {
	c.epoch++
	return c.epoch
}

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
		k.images[t] = image
	} else {
		t.mark, t.image = k.epoch, image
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
	return k.keeps(t)
}

func (k *copier) copy(t *Type) *Type {
	t = k.ctx.find(t)
	if image := k.imageOf(t); image != nil {
		return image
	}
	if k.shares(t) {
		return t
	}
	k.ctx.spend()
	image := &Type{level: k.level, scope: t.scope, desc: &Nil{}}
	if k.level == keepLevel {
		image.level = t.level
	}
	k.setImage(t, image)
	k.size++
	if k.depth++; k.depth > maxDepth || k.size > maxCopy {
		panic(TooLarge{})
	}
	k.fill(image, t)
	k.depth--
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
		if d.Name != "" && !k.keepNames || d.OfModule {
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
		image.desc = &Record{k.copy(d.Row)}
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

func (k *copier) fillFields(image, t *Type) {
	fields, rest := flatten(t)
	images := make([]Field, len(fields))
	for i, f := range fields {
		images[i] = Field{Name: f.Name, Type: k.copy(f.Type)}
		if f.IsPrivate() {
			// Privacy is quantified with the row; the mark of self never is.
			if images[i].Privacy = f.Privacy; rest.level == Generic && f.Name != SelfMarker {
				images[i].Privacy = &Privacy{}
			}
		}
	}
	if len(images) == 0 {
		image.link = k.copy(rest)
		return
	}
	image.desc = &Fields{images, k.copy(rest)}
}

// fillVariant copies a whole row. The states of the tags are made before their
// arguments are copied, since those may hold the row again.
func (k *copier) fillVariant(image *Type, row *Variant) {
	rest := k.copy(row.Rest)
	becomesRigid := k.rigid && is[*Univar](row.Rest)
	copied := &Variant{
		Tags:   slices.Clone(row.Tags),
		Rest:   rest,
		Closed: row.Closed,
		Fixed:  rest.IsVar() && (row.Fixed || becomesRigid),
	}
	image.desc = copied
	first := k.firstCopyOfRow(image, row)
	var unfilled []*TagState
	for i, tag := range row.Tags {
		state, isNew := k.stateFor(tag, rest == row.Rest, first)
		copied.Tags[i].State = state
		if isNew {
			unfilled = append(unfilled, state)
		}
	}
	for _, state := range unfilled {
		state.Args = k.copyAll(state.Args)
	}
	copied.Name = k.copyName(row.Name)
}

// firstCopyOfRow returns the copy of an earlier variant type with the same row
// variable. If there is none, it records that image is the first, and returns nil.
func (k *copier) firstCopyOfRow(image *Type, row *Variant) *Variant {
	if row.IsStatic() {
		return nil
	}
	if first := k.rows[row.Rest]; first != nil {
		variant, _ := first.desc.(*Variant)
		return variant
	}
	if k.rows == nil {
		k.rows = map[*Type]*Type{}
	}
	k.rows[row.Rest] = image
	return nil
}

// stateFor returns the state of a tag in the copy of its row. A new state still
// has the original's arguments. The presence of a possible tag goes with the row
// variable: it is shared with the original if that is, and else with the first copy.
func (k *copier) stateFor(tag Tag, sharesRest bool, first *Variant) (state *TagState, isNew bool) {
	old := tag.State
	if old.Kind != TagPossible && len(old.Args) == 0 {
		return old, false
	}
	state = &TagState{Kind: old.Kind, Constant: old.Constant, Args: old.Args, Matched: old.Matched}
	if old.Kind != TagPossible {
		return state, true
	}
	var earlier *TagState
	if first != nil {
		earlier = first.Tag(tag.Name)
	}
	switch {
	case sharesRest && !k.alters(old.Args):
		return old, false
	case sharesRest:
		state.presence = old.sharePresence()
	case earlier != nil && !old.isTwin():
		return earlier, false
	case earlier != nil:
		state.presence = earlier.sharePresence()
	case old.isBarred():
		state.presence = &sharedPresence{kind: TagPossible, neverPresent: true}
	}
	return state, true
}

// alters reports whether the copies of some types may differ from them: a
// variable in them is replaced, or a path renamed.
func (k *copier) alters(ts []*Type) (altered bool) {
	Walk(func(t *Type) bool {
		if altered || k.shares(t) {
			return false
		}
		switch d := t.desc.(type) {
		case *Var, *Univar:
			altered = true
		case *Constr:
			altered = k.path(Types, d.Path) != d.Path
		case *Package:
			altered = k.path(ModuleTypes, d.Path) != d.Path
		}
		return true
	}, ts...)
	return altered
}
