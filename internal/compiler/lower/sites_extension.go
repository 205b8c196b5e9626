package lower

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file lets a debugger tell which declaration an exception, or another extension
// constructor, comes from. Its name is not enough, since several may have the same.

// A Declared is an extension constructor with a scope that has it.
type Declared struct {
	*types.Constructor
	Env *types.Env
}

func (l *lowerer) noteExtension(e *typed.Extension) {
	if l.isNoting() && !l.unit.Library && e.Rebind == nil {
		l.Sites.extensions[e.Ident.Name] = append(l.Sites.extensions[e.Ident.Name], e)
	}
}

// Extensions lists the program's constructors of a name, and those in the results of its functors.
func (s *Sites) Extensions(name string) (all []Declared) {
	for _, e := range s.extensions[name] {
		env := e.Env.Add(e.Ident, e.Decl)
		all = append(all, Declared{env.FindExtension(e.Ident.Path()), env})
	}
	for _, b := range s.applications {
		env := b.Module.Env.Add(b.Ident, &types.Module{Type: b.Module.Type})
		for _, k := range env.LookupConstructorsIn(b.Ident.Path(), name) {
			if k.Kind == types.ExtensionConstructor {
				all = append(all, Declared{k, env})
			}
		}
	}
	return all
}

// GlobalOf returns the global that holds an extension constructor, and the fields that lead to it.
// The symbol is empty if the constructor is predefined, or is made in a function or a functor.
func (c *Context) GlobalOf(env *types.Env, constructor *types.Path) (symbol string, fields []int) {
	static := c.staticAt(c.layouts.Address(env, types.Constructors, constructor))
	if static == nil {
		return "", nil
	}
	global, _ := static.root.(ir.Global)
	return global.Symbol, static.path
}
