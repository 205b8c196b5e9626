package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file gathers the components of a structure or a signature.
//
// A later component hides an earlier one of the same name. That is always allowed
// for a value; for anything else, only if the earlier one came from an include.
// The exported signature leaves out what is hidden, so the other components must
// be described without it:
//
//	include struct type t = int let x : t = 1 end  type t = A   (* x : int *)
//	include struct type t = B   let x : t = B end  type t = A   (* refused *)

// An origin is how a component came into a structure or a signature.
type origin uint8

const (
	defined  origin = iota // its name may not be defined again, unless it is a value
	included               // a later component may shadow it
	opened                 // it is in scope, but not exported
)

// components gathers the items of a structure or a signature, and keeps env
// in step with them.
type components struct {
	env     *types.Env
	items   []types.Item         // those not exported are Hidden
	origins []origin             // of each item
	latest  map[modtype.Name]int // the index of the last item of each name
	class   *moduleClass         // nil but for a structure of .oml that may have methods
	// hiddenAt holds the place that hid each component that types can name.
	hiddenAt map[*types.Ident]source.Span
}

func newComponents(env *types.Env) *components {
	return &components{env: env, latest: map[modtype.Name]int{}}
}

// add records the components that the item at span brings.
func (b *components) add(span source.Span, from origin, items ...types.Item) {
	for _, item := range items {
		index := len(b.items)
		b.items = append(b.items, item)
		b.origins = append(b.origins, from)
		if from == opened {
			b.hide(index, span)
		} else {
			b.takeName(index, span)
		}
	}
	if from == defined && len(items) > 1 {
		// Of the types that are defined together, the first keeps a shared constructor or field.
		items = slices.Clone(items)
		slices.Reverse(items)
	}
	b.env = b.env.AddItems(items)
}

// takeName gives the item at index its name, and hides the item that had it.
func (b *components) takeName(index int, span source.Span) {
	name := modtype.NameOf(b.items[index])
	earlier, taken := b.latest[name]
	b.latest[name] = index
	if !taken || b.items[earlier].Hidden {
		return
	}
	if b.origins[earlier] == defined && name.Namespace != types.Values {
		owner, _ := types.PrivateRowOwner(name.Text)
		panic(source.Errorf(span, "Multiple definition of the %s name %s.\nNames must be unique in a structure or a signature.",
			modtype.Noun(name.Namespace), owner).WithNote(b.items[earlier].Ident.Span, "The earlier definition"))
	}
	first, end := companions(b.items[:index], earlier)
	for i := first; i < end; i++ {
		b.hide(i, span)
	}
}

func (b *components) hide(index int, span source.Span) {
	item := &b.items[index]
	item.Hidden = true
	if modtype.TypesCanName(*item) {
		if b.hiddenAt == nil {
			b.hiddenAt = map[*types.Ident]source.Span{}
		}
		b.hiddenAt[item.Ident] = span
	}
}

// companions returns the range of the items that one declaration made along
// with items[i]: a class and its types, or a private row and its end.
func companions(items []types.Item, i int) (first, end int) {
	isRowEnd := func(i int) bool {
		_, ok := types.PrivateRowOwner(items[i].Ident.Name)
		return ok
	}
	// The end of a private row comes just before its type.
	if isRowEnd(i) {
		return i, min(i+2, len(items))
	}
	if i > 0 && items[i-1].Ident.Name == types.PrivateRowName(items[i].Ident.Name) {
		return i - 1, i + 1
	}
	// A class is followed by its implied items.
	first, end = i, i+1
	for first > 0 && items[first].Implied {
		first--
	}
	for end < len(items) && items[end].Implied && !isRowEnd(end) {
		end++
	}
	return first, end
}

// visible returns the components that nothing hides.
func (b *components) visible() []types.Item {
	return without(b.items, func(item types.Item) bool { return item.Hidden })
}

// signatures returns the components that the module exports, and the components
// that its block stores. They differ only if something that types can name is
// hidden, since a coercion must then remove it.
func (b *components) signatures() (exported, stored *types.Signature) {
	exported = &types.Signature{Items: b.visible()}
	if b.hiddenAt == nil {
		return exported, exported
	}
	gone := func(id *types.Ident) bool {
		_, hidden := b.hiddenAt[id]
		return hidden
	}
	simplified, obstacle := modtype.Eliminate(b.env, exported, gone)
	if obstacle != nil {
		name := obstacle.Item.Ident.Name
		panic(source.Errorf(b.hiddenAt[obstacle.Ident], "This hides %s, but the %s cannot be described without it.",
			obstacle.Ident.Name, modtype.Title(obstacle.Item)).
			WithNote(obstacle.Ident.Span, "The definition of %s", obstacle.Ident.Name).
			WithNote(obstacle.Item.Ident.Span, "The definition of %s", name))
	}
	stored = &types.Signature{Items: without(b.items, func(item types.Item) bool { return item.Hidden && !gone(item.Ident) })}
	return simplified.(*types.Signature), stored
}

// inScope returns the components that stay in scope after a toplevel phrase.
// Unlike a module's signature, they include what the phrase has opened.
func (b *components) inScope() *types.Signature {
	if !slices.Contains(b.origins, opened) {
		exported, _ := b.signatures()
		return exported
	}
	last := map[modtype.Name]*types.Ident{}
	for _, item := range b.items {
		last[modtype.NameOf(item)] = item.Ident
	}
	items := without(b.items, func(item types.Item) bool { return last[modtype.NameOf(item)] != item.Ident })
	for i := range items {
		items[i].Hidden = false
	}
	return &types.Signature{Items: items}
}

// without returns the items that drop does not select. If a recursive group
// loses its first member, the next one starts it.
func without(items []types.Item, drop func(types.Item) bool) []types.Item {
	kept := make([]types.Item, 0, len(items))
	inherited := types.RecNext // the place of the next member that is kept
	for _, item := range items {
		dropped := drop(item)
		switch {
		case item.Implied:
			// It has no place of its own in a group.
		case dropped && item.Rec != types.RecNext:
			inherited = item.Rec
		case !dropped:
			if item.Rec == types.RecNext {
				item.Rec = inherited
			}
			inherited = types.RecNext
		}
		if !dropped {
			kept = append(kept, item)
		}
	}
	return slices.Clip(kept)
}
