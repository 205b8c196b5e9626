package modtype

import "github.com/omlvm/omlvm/internal/compiler/types"

// This file removes identifiers from module types; types.Eliminator does the same
// for the other declarations. The result may be a supertype, so a definition that
// cannot be kept is dropped. Under a functor's parameter that would promise too
// much, so there the direction is reversed and nothing is dropped.

// An Obstacle is an identifier that a module type cannot do without.
type Obstacle struct {
	Ident *types.Ident
	Item  types.Item // the outermost component that needs it, if there is one
}

// Eliminate returns a supertype of mt that names none of the identifiers that
// are gone, which env must still bind. A type that is defined by one becomes abstract.
func Eliminate(env *types.Env, mt types.ModuleType, gone func(*types.Ident) bool) (types.ModuleType, *Obstacle) {
	e := elimination{gone: gone}
	mt = e.moduleType(env, mt, supertype)
	return mt, e.obstacle
}

// A direction says how the result may differ from the original.
type direction int8

const (
	subtype    direction = -1
	equivalent direction = 0
	supertype  direction = 1
)

type elimination struct {
	gone     func(*types.Ident) bool
	obstacle *Obstacle // the first; the result is then meaningless
}

// blocked records that the result cannot do without p.
func (e *elimination) blocked(p *types.Path) {
	p.Mentions(func(id *types.Ident) bool {
		if e.obstacle == nil && e.gone(id) {
			e.obstacle = &Obstacle{Ident: id}
		}
		return false
	})
}

func (e *elimination) moduleType(env *types.Env, mt types.ModuleType, dir direction) types.ModuleType {
	switch mt := mt.(type) {
	case *types.NamedModuleType:
		if !mt.Path.Mentions(e.gone) {
			return mt
		}
		if d := env.FindModuleType(mt.Path); d != nil && d.Type != nil {
			return e.moduleType(env, d.Type, dir)
		}
		e.blocked(mt.Path)
	case *types.Alias:
		if !mt.Path.Mentions(e.gone) {
			return mt
		}
		if d := env.FindModule(mt.Path); d != nil {
			return e.moduleType(env, Rescope(env.Ctx(), d.Type, 0), dir)
		}
		e.blocked(mt.Path)
	case *types.Functor:
		env.Ctx().SpendOnComponents(0)
		f := *mt
		f.ParamType = e.moduleType(env, mt.ParamType, -dir)
		f.Result = e.moduleType(EnterFunctor(env, mt), mt.Result, dir)
		return &f
	case *types.Signature:
		return e.signature(env, mt, dir)
	}
	return mt
}

func (e *elimination) signature(env *types.Env, sig *types.Signature, dir direction) *types.Signature {
	env = Enter(env, sig.Items)
	core := env.Eliminator(e.gone)
	result := *sig
	result.Items = make([]types.Item, len(sig.Items))
	for i, item := range sig.Items {
		if e.obstacle != nil {
			break
		}
		result.Items[i] = item
		result.Items[i].Decl = e.decl(env, core, item.Decl, dir)
		if e.obstacle != nil {
			e.obstacle.Item = item
		}
	}
	return &result
}

func (e *elimination) decl(env *types.Env, core *types.Eliminator, d types.Decl, dir direction) types.Decl {
	switch d := d.(type) {
	case *types.Module:
		m := *d
		m.Type = e.moduleType(env, d.Type, dir)
		_, isAlias := m.Type.(*types.Alias)
		m.Absent = m.Absent && isAlias
		return &m
	case *types.ModuleTypeDecl:
		m := &types.ModuleTypeDecl{Type: e.moduleType(env, d.Type, equivalent), Span: d.Span}
		if e.obstacle != nil && dir == supertype {
			// The module type becomes abstract.
			m.Type = nil
			e.obstacle = nil
		}
		return m
	}
	result, id := core.Decl(d, dir == supertype)
	if id != nil {
		e.obstacle = &Obstacle{Ident: id}
	}
	return result
}
