package modtype

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file keeps a signature from hiding that a value is pinned: see [types.Value].
//
//	module P : sig (< n : int; .. >) val l : int list  method n end =
//	  struct val l = []  method n = List.length l end
//
// The method n may use l at any type, so it reads the module's own l and not its receiver's.
// An heir of P must not replace l, although by the signature alone it could.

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
			if hasMethods && losesPin(provided, item.Decl) {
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

func losesPin(have, want types.Decl) bool {
	value, isValue := have.(*types.Value)
	return isValue && value.Pinned && !want.(*types.Value).Pinned
}

// checkPins refuses an inclusion that would let an heir replace a pinned value.
func checkPins(providers []provider, want []types.Item) *Failure {
	for i, item := range want {
		if losesPin(providers[i].Decl, item.Decl) && types.DefinesMethods(want) {
			return failed("The value %s is polymorphic or external and a method reads it, so a copy cannot replace it.\n"+
				"The signature would allow that. Annotate the definition of %[1]s with the signature's type.", item.Ident.Name)
		}
	}
	return nil
}
