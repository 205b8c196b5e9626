package modtype

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file keeps a signature from hiding that a value is pinned: see [types.Value].
//
//	module P : sig (< n : int; .. >) val l : int list  method n end =
//	  struct val l = []  method n = List.length l end
//
// The method n may use l at any type, so it reads the module's own l and not its receiver's.
// An heir of P must not replace l, although by the signature alone it could.
//
// A constraint knows its module, so the pin is copied into its type. Any other signature may meet
// several modules, and [types.Ctx.NoteMatch] keeps track of them.

// KeepPinned returns the type of a module of type have that is constrained to want: that is
// want, with each value pinned that is so in have. It is want itself if that changes nothing.
func KeepPinned(env *types.Env, have, want types.ModuleType) types.ModuleType {
	switch wanted := Unfold(env, want).(type) {
	case *types.Signature:
		offered, ok := Expand(env, have).(*types.Signature)
		if !ok {
			return want
		}
		items := keepPinnedItems(env, offered.Items, wanted.Items)
		if !slices.Equal(items, wanted.Items) {
			return &types.Signature{Items: items, Vars: wanted.Vars}
		}
	case *types.Functor:
		offered, ok := Expand(env, have).(*types.Functor)
		if !ok {
			return want
		}
		pinned := *wanted
		pinned.Result = KeepPinned(env, offered.Result, wanted.Result)
		if pinned.Result != wanted.Result {
			return &pinned
		}
	}
	return want
}

func keepPinnedItems(env *types.Env, have, want []types.Item) []types.Item {
	env = Enter(Enter(env, have), want)
	offered := map[Name]types.Decl{}
	for _, item := range have {
		if !item.Hidden {
			offered[NameOf(item)] = item.Decl
		}
	}
	hasMethods := types.DefinesMethods(want)
	items := slices.Clone(want)
	for i, item := range want {
		switch provided := offered[NameOf(item)].(type) {
		case *types.Value:
			if hasMethods && hidesPin(env.Ctx(), provided, item.Decl.(*types.Value)) {
				items[i] = types.WithPin(item)
			}
		case *types.Module:
			module := *item.Decl.(*types.Module)
			written := module.Type
			module.Type = KeepPinned(env, provided.Type, written)
			if module.Type != written {
				items[i].Decl = &module
			}
		}
	}
	return items
}

// hidesPin reports whether the specification want makes a pinned value look replaceable.
func hidesPin(ctx *types.Ctx, have, want *types.Value) bool {
	return have.Pinned && !want.Pinned && !want.IsPolymorphicOrExternal(ctx)
}

// checkPins records an inclusion, and refuses it if a method would then replace a pinned value.
func checkPins(ctx *types.Ctx, providers []provider, want []types.Item) *Failure {
	if !types.DefinesMethods(want) {
		return nil
	}
	for i, item := range want {
		have, isValue := providers[i].Decl.(*types.Value)
		if !isValue || types.IsClassPart(item) {
			continue
		}
		replacedAt := ctx.NoteMatch(have, item.Decl.(*types.Value))
		if !replacedAt.IsZero() {
			failure := failed("A method replaces the value %s in a copy, but the inherited methods would not see the new one:\n"+
				"it is polymorphic or external where it is defined. Annotate that definition with the signature's type.", item.Ident.Name)
			failure.notes = []source.Note{{Span: replacedAt, Message: "It is replaced here."}}
			return failure
		}
	}
	return nil
}
