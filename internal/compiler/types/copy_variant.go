package types

import "slices"

// This file copies variant types. The presence of a possible tag goes with the row
// variable: a copy that shares the variable shares the presence, and copies that
// get one new variable get one new presence. See twin.go for how it is shared.

// fillVariant copies a whole row. The states of the tags are made before their
// arguments are copied, since those may hold the row again.
func (k *copier) fillVariant(image *Type, row *Variant) {
	k.ctx.Budget.Spend(nodeSteps * len(row.Tags)) // each may need a new state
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
	sharesRest := rest == row.Rest
	var unfilled []*TagState
	for i, tag := range row.Tags {
		state, isNew := k.stateFor(tag, sharesRest, first)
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
// has the original's arguments.
func (k *copier) stateFor(tag Tag, sharesRest bool, first *Variant) (state *TagState, isNew bool) {
	old := tag.State
	if old.Kind != TagPossible && len(old.Args) == 0 {
		return old, false
	}
	state = &TagState{Kind: old.Kind, Constant: old.Constant, Args: old.Args, Matched: old.Matched}
	if old.Kind != TagPossible {
		return state, true
	}
	var inFirstCopy *TagState
	if first != nil {
		inFirstCopy = first.Tag(tag.Name)
	}
	switch {
	case sharesRest && !k.alters(old.Args):
		return old, false
	case sharesRest:
		state.presence = old.sharePresence()
	case inFirstCopy != nil && !old.isTwin():
		// Both rows had this very state, so both copies have one.
		return inFirstCopy, false
	case inFirstCopy != nil:
		state.presence = inFirstCopy.sharePresence()
	case old.isBarred():
		// The twin with the conjunction may lie outside what is copied.
		state.presence = &sharedPresence{kind: TagPossible, neverPresent: true}
	}
	return state, true
}

// alters reports whether the copies of some types may differ from them: a
// variable in them is replaced, or a path renamed.
func (k *copier) alters(ts []*Type) (altered bool) {
	k.ctx.Walk(func(t *Type) bool {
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
