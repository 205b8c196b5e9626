package types

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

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
	for name, b := range c.units {
		if b.decl == nil && c.found[name] == nil {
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

// HasUnit reports whether there is a compilation unit of a name. It does not need its signature.
func (c *Ctx) HasUnit(name string) bool { return c.exists(c.unit(name)) }

func (c *Ctx) exists(unit *binding) bool {
	name := unit.path.Ident.Name
	tried := unit.env != nil
	if !tried && c.Load != nil {
		// The unit stays loaded even if the phrase that named it is refused.
		c.Untrailed(func() {
			if signature := c.Load(name); signature != nil {
				c.found[name] = signature
			}
		})
		unit.env = c.initial
	}
	return unit.decl != nil || c.found[name] != nil
}

// loadUnit returns the binding of a compilation unit, or nil if there is none.
func (c *Ctx) loadUnit(name string) *binding {
	if c.Load != nil {
		c.consult(name)
	}
	b := c.unit(name)
	if !c.exists(b) {
		return nil
	}
	if b.decl == nil {
		c.setUnit(name, c.found[name]())
		delete(c.found, name)
	}
	return b
}

// consulted lists the units that were needed to make something that a binding keeps.
// Whoever is given that later depends on those units too:
//
//	module Cart = Shop__Cart    (* in Shop. Only the first Shop.Cart.x follows the alias. *)
type consulted struct{ units []string }

func (c *Ctx) consult(unit string) {
	if c.Consult == nil {
		return
	}
	if c.consulted != nil && !slices.Contains(c.consulted.units, unit) {
		c.consulted.units = append(c.consulted.units, unit)
	}
	c.Consult(unit)
}

// remembering calls derive, and returns the units that it consulted.
func (c *Ctx) remembering(derive func()) *consulted {
	if c.Consult == nil {
		derive()
		return nil
	}
	outer, inner := c.consulted, &consulted{}
	c.consulted = inner
	defer func() { c.consulted = outer }()
	derive()
	return inner
}

// consultAgain tells of the units in a list, which may be nil.
func (c *Ctx) consultAgain(list *consulted) {
	if list != nil {
		for _, unit := range list.units {
			c.consult(unit)
		}
	}
}
