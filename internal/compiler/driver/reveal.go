package driver

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Reveal finds the definition that a signature hides behind an abstract type. It
// returns that type's path and the scope in which it has a meaning, or nils.
func (i *Inspector) Reveal(abstract *types.Path) (hidden *types.Path, env *types.Env) {
	if i.prepare() != nil || abstract.Parent == nil || abstract.Arg != nil {
		return nil, nil
	}
	var err error
	defer recoverAll(&err)
	if s := i.structureAt(abstract.Parent); s != nil {
		if hidden, _ = s.Env.Lookup(types.Types, abstract.Name); hidden != nil && hidden != abstract {
			return hidden, s.Env
		}
	}
	return nil, nil
}

// structureAt returns the structure that the module at a path, or that functor's
// result, is made from.
func (i *Inspector) structureAt(path *types.Path) *typed.Structure {
	switch {
	case path.Arg != nil:
		return i.structureAt(path.Parent)
	case path.Parent != nil:
		outer := i.structureAt(path.Parent)
		if outer == nil {
			return nil
		}
		inner, _ := outer.Env.Lookup(types.Modules, path.Name)
		if inner == nil || inner == path {
			return nil
		}
		return i.structureAt(inner)
	case path.Ident.Unit:
		u := i.build.find(path.Ident.Name)
		if i.build.implement(u); u.checked == nil {
			return nil
		}
		return u.checked.Structure
	}
	for _, u := range i.build.units {
		if u.checked != nil {
			if module := findModule(u.checked.Structure, path.Ident); module != nil {
				return i.structureOf(module)
			}
		}
	}
	return nil
}

func (i *Inspector) structureOf(module *typed.ModuleExpr) *typed.Structure {
	switch d := innermost(module).Desc.(type) {
	case *typed.Structure:
		return d
	case *typed.ModulePath:
		return i.structureAt(d.Path)
	default:
		return nil
	}
}

// innermost passes through constraints, functors and their applications.
func innermost(module *typed.ModuleExpr) *typed.ModuleExpr {
	switch d := module.Desc.(type) {
	case *typed.Constrained:
		return innermost(d.Module)
	case *typed.Functor:
		return innermost(d.Body)
	case *typed.FunctorApply:
		return innermost(d.Functor)
	default:
		return module
	}
}

// findModule returns what a structure, or one inside it, binds to an identifier.
func findModule(s *typed.Structure, id *types.Ident) *typed.ModuleExpr {
	for _, item := range slices.Backward(s.Items) {
		binding, isModule := item.Desc.(*typed.ModuleBinding)
		switch {
		case !isModule:
		case binding.Ident == id:
			return binding.Module
		default:
			if inner, ok := innermost(binding.Module).Desc.(*typed.Structure); ok {
				if found := findModule(inner, id); found != nil {
					return found
				}
			}
		}
	}
	return nil
}
