package types

import "github.com/omlvm/omlvm/internal/compiler/source"

// This file binds compilation units. A unit has an identifier from the first time
// that it is named, but its signature is loaded only when that is needed.

// UnitIdent returns the identifier of a compilation unit, without loading it.
func (c *Ctx) UnitIdent(name string) *Ident { return c.unit(name).path.Ident }

// AddUnit makes a name stand for the compilation unit of that name, in place of any module in
// scope. The unit is loaded only if the name is used.
func (env *Env) AddUnit(name string) *Env {
	next := *env
	next.names = next.names.with(Modules, name, env.ctx.unit(name), 0)
	return &next
}

func (b *binding) isUnit() bool { return b.path.Ident != nil && b.path.Ident.Unit }

func (c *Ctx) isHidden(name string) bool { return c.Hidden != nil && c.Hidden(name) }

// RetryMissingUnits lets [Ctx.Load] be asked again for the units that it did not find.
func (c *Ctx) RetryMissingUnits() {
	for _, b := range c.units {
		if b.decl == nil {
			b.env = nil
		}
	}
}

// setUnit gives a compilation unit its signature, in place of [Ctx.Load].
func (c *Ctx) setUnit(name string, sig *Signature) {
	b := c.unit(name)
	*b = binding{path: b.path, decl: &Module{Type: sig}, env: c.initial}
}

// unit returns the binding of a compilation unit, which may not be loaded.
func (c *Ctx) unit(name string) *binding {
	b := c.units[name]
	if b == nil {
		id := c.NewIdent(name, source.Span{})
		id.Unit = true
		b = &binding{path: id.Path()}
		c.units[name] = b
	}
	return b
}

// loadUnit returns the binding of a compilation unit, or nil if there is none.
func (c *Ctx) loadUnit(name string) *binding {
	b := c.unit(name)
	tried := b.env != nil
	if !tried && c.Load != nil {
		// The unit stays loaded even if the phrase that named it is refused.
		c.untrailed(func() {
			if sig := c.Load(name); sig != nil {
				c.setUnit(name, sig)
			}
		})
		b.env = c.initial
	}
	if b.decl == nil {
		return nil
	}
	return b
}
