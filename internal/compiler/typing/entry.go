package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file has the entry points, and the checks on a unit as a whole.

// Interface checks the items of an interface file.
func Interface(env *types.Env, items []syntax.SignatureItem, o Options) (*types.Signature, error) {
	return run(env, o, func(c *Checker) *types.Signature {
		c.inSignature = true
		if len(items) > 0 {
			c.startItem(items[0].Pos())
		}
		return c.signature(env, items, nil)
	})
}

// Implementation checks the items of a source file against its interface, which may be nil.
func Implementation(env *types.Env, items []syntax.StructureItem, iface *types.Signature, o Options) (*typed.Unit, error) {
	return run(env, o, func(c *Checker) *typed.Unit {
		s, exported := c.structure(env, items)
		unit := &typed.Unit{Structure: s, Signature: iface, Inferred: exported}
		if iface == nil {
			unit.Signature = exported
			c.finishSignature(s.Env, exported)
		}
		if unit.Signature != s.Signature {
			c.startItem(wholeFile(items, unit.Signature))
			const complaint = "The implementation does not match its interface."
			unit.Coercion = c.include(env, c.itemSpan, s.Signature, unit.Signature, complaint)
		}
		return unit
	})
}

// wholeFile returns the place of an error about an implementation as a whole.
func wholeFile(items []syntax.StructureItem, iface *types.Signature) source.Span {
	switch {
	case len(items) > 0:
		return items[0].Pos().File.Span(0, 0)
	case len(iface.Items) > 0:
		return iface.Items[0].Decl.Where()
	}
	return source.Span{}
}

// Phrase checks a toplevel phrase. The result's Signature is what to print, and
// has no block. If the phrase is refused, no type has changed.
func Phrase(env *types.Env, items []syntax.StructureItem, o Options) (*typed.Structure, error) {
	o.KeepWeak = true
	return attempt(env, o, func(c *Checker) *typed.Structure {
		b, s := c.structureItems(env, items)
		s.Signature = b.inScope()
		c.finishSignature(s.Env, s.Signature)
		return s
	})
}

// Expression checks an expression and generalises its type. If it is refused,
// no type has changed.
func Expression(env *types.Env, e syntax.Expr, o Options) (*typed.Expr, error) {
	return attempt(env, o, func(c *Checker) *typed.Expr {
		c.startItem(e.Pos())
		c.resetTypeVars()
		return c.evalItem(env, e)
	})
}

// run calls check on a new checker, and turns a refusal into an error.
func run[T any](env *types.Env, o Options, check func(*Checker) *T) (result *T, err error) {
	c := newChecker(env.Ctx(), o)
	// Package types cannot import modtype, but needs it to compare first-class modules.
	c.ctx.SamePackage = modtype.SamePackage
	c.ctx.PackageSubtype = modtype.PackageSubtype
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *source.Diagnostic:
			err = r
		case types.TooLarge:
			err = r.At(c.itemSpan)
		default:
			panic(r)
		}
	}()
	checked := check(c)
	c.finish()
	return checked, nil
}

// attempt is run, with the changes to types undone after a refusal.
func attempt[T any](env *types.Env, o Options, check func(*Checker) *T) (*T, error) {
	snapshot := env.Ctx().Snapshot()
	result, err := run(env, o, check)
	if err != nil {
		env.Ctx().Rollback(snapshot)
	} else {
		env.Ctx().Commit(snapshot)
	}
	return result, err
}

// nodeSteps is the cost of checking one node of the syntax, besides the work on its types.
const nodeSteps = 20

// startItem makes the item at span the one that is blamed for too much work.
func (c *Checker) startItem(span source.Span) {
	c.itemSpan = span
	c.ctx.Budget.SpendAt(span, nodeSteps)
	c.ctx.StartDefinition()
}

// finishSignature tidies an inferred signature for printing, and refuses its weak variables.
func (c *Checker) finishSignature(env *types.Env, sig *types.Signature) {
	modtype.EachItem(env, sig, func(_ *types.Env, item types.Item) {
		if v, ok := item.Decl.(*types.Value); ok {
			c.startItem(v.Span)
			c.ctx.Normalize(v.Type)
		}
	})
	if c.options.KeepWeak {
		return
	}
	if weak := weakComponent(env, sig); weak != nil {
		panic(source.Errorf(weak.Ident.Span, "The %s has type variables that cannot be generalized: %s.",
			modtype.Title(*weak), printer.New(env).Scheme(weak.Decl.(*types.Value).Type)).
			WithHint("Give it a type annotation, or a parameter if it is a function."))
	}
}

// weakComponent returns the first value of mt that has a weak variable, or nil.
func weakComponent(env *types.Env, mt types.ModuleType) (weak *types.Item) {
	modtype.EachItem(env, mt, func(env *types.Env, item types.Item) {
		v, isValue := item.Decl.(*types.Value)
		if isValue && weak == nil && env.WeakVariable(v.Type) != nil {
			weak = &item
		}
	})
	return weak
}
