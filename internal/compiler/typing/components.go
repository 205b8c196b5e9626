package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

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
	items   []types.Item // those not exported are Hidden
	origins []origin
	latest  map[modtype.Name]int
	class   *moduleClass // nil but for a structure of .oml that may have methods
	// hiddenAt holds the place that hid each component that types can name.
	hiddenAt map[*types.Ident]source.Span
}

func newComponents(env *types.Env) *components {
	return &components{env: env, latest: map[modtype.Name]int{}}
}

// add records the components that the item at span brings.
func (b *components) add(span source.Span, from origin, items ...types.Item) {
	for _, item := range items {
		name, index := modtype.NameOf(item), len(b.items)
		b.items, b.origins = append(b.items, item), append(b.origins, from)
		if from == opened {
			b.hide(index, span)
			continue
		}
		if earlier, ok := b.latest[name]; ok && !b.items[earlier].Hidden {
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
		b.latest[name] = index
	}
	if from == defined && len(items) > 1 {
		// Of the types that are defined together, the first keeps a shared constructor or field.
		items = slices.Clone(items)
		slices.Reverse(items)
	}
	b.env = b.env.AddItems(items)
}

func (b *components) hide(index int, span source.Span) {
	item := &b.items[index]
	item.Hidden = true
	if ns := item.Decl.Namespace(); ns != types.Values && ns != types.Constructors {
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
	if isRowEnd(i) {
		return i, min(i+2, len(items))
	}
	if i > 0 && items[i-1].Ident.Name == types.PrivateRowName(items[i].Ident.Name) {
		return i - 1, i + 1
	}
	for first = i; first > 0 && items[first].Implied; {
		first--
	}
	for end = i + 1; end < len(items) && items[end].Implied && !isRowEnd(end); {
		end++
	}
	return first, end
}

// signatures returns the exported components, and also those that the module's
// block holds. The two are one unless something that types can name is hidden.
func (b *components) signatures() (exported, stored *types.Signature) {
	exported = &types.Signature{Items: without(b.items, func(item types.Item) bool { return item.Hidden })}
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

// inScope returns the components that stay in scope after a toplevel phrase,
// where what is opened does.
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

// without returns items less those that drop selects. A group that loses its
// first member starts at the next.
func without(items []types.Item, drop func(types.Item) bool) []types.Item {
	kept := make([]types.Item, 0, len(items))
	start := types.RecNext
	for _, item := range items {
		switch dropped := drop(item); {
		case item.Implied && dropped:
		case item.Implied:
			kept = append(kept, item)
		case dropped && item.Rec != types.RecNext:
			start = item.Rec
		case !dropped:
			if item.Rec == types.RecNext {
				item.Rec = start
			}
			kept, start = append(kept, item), types.RecNext
		}
	}
	return slices.Clip(kept)
}
