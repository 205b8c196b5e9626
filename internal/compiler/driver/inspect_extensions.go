package driver

import (
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// An Extension is an exception, or another extension constructor, that a program may use.
type Extension struct {
	*types.Constructor
	// Symbol is the global that holds it, and Fields lead there from that. There is no symbol
	// if it is predefined, or is made in a function or a functor.
	Symbol string
	Fields []int
}

// Extensions lists the constructors that the program declares under a name, wherever it does.
func (i *Inspector) Extensions(name string) (all []Extension) {
	for _, declared := range i.build.lowering.Sites.Extensions(name) {
		i.build.types.Reach(declared.Env)
		all = append(all, i.Extension(declared.Env, declared.Constructor))
	}
	return all
}

// Extension says where a constructor of a scope is.
func (i *Inspector) Extension(env *types.Env, k *types.Constructor) (e Extension) {
	var err error // a unit with no implementation has no globals
	defer Recover(&err)
	e.Constructor = k
	e.Symbol, e.Fields = i.build.lowering.GlobalOf(env, k.Path)
	return e
}
