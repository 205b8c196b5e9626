package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file keeps the names that patterns bind.

// A boundName is a variable, or the value under a (module M).
type boundName struct {
	ident *types.Ident
	t     *types.Type
	kind  nameKind
}

type nameKind uint8

const (
	plainName nameKind = iota
	aliasName
	moduleName
)

// A binderName keeps one identifier for a name, in all the alternatives that bind it.
type binderName struct {
	ident *types.Ident
	taken bool // the name is bound in the alternative at hand
}

// bind adds a name of the type t, and returns its identifier.
func (b *binder) bind(name string, span source.Span, t *types.Type, kind nameKind) *types.Ident {
	known := b.idents[name]
	switch {
	case known == nil:
		known = &binderName{ident: b.c.ctx.NewIdent(name, span)}
		put(&b.idents, name, known)
	case known.taken:
		b.c.fail(span, "The variable %s is bound twice here.", name)
	}
	known.taken = true
	b.bound = append(b.bound, boundName{known.ident, t, kind})
	return known.ident
}

func (b *binder) generalize() {
	for _, name := range b.bound {
		b.c.ctx.Generalize(name.t)
	}
}

func (name boundName) value() *types.Value { return &types.Value{Type: name.t, Span: name.ident.Span} }

// extend adds the variables to env.
func (b *binder) extend(env *types.Env) *types.Env {
	for _, name := range b.bound {
		env = env.Add(name.ident, name.value())
	}
	return env
}

// items lists the variables of patterns that may bind no module.
func (b *binder) items() []types.Item {
	items := make([]types.Item, len(b.bound))
	for i, name := range b.bound {
		if name.kind == moduleName {
			panic(source.Errorf(name.ident.Span, "A pattern cannot bind a module %s.", b.place).
				WithHint("Write module %s = (val ...).", name.ident.Name))
		}
		items[i] = types.Item{Ident: name.ident, Decl: name.value()}
	}
	return items
}

// modules lists the names that (module M) patterns bind.
func (b *binder) modules() (modules []boundName) {
	for _, name := range b.bound {
		if name.kind == moduleName {
			modules = append(modules, name)
		}
	}
	return modules
}
