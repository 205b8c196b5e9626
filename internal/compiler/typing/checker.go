// Package typing checks a syntax tree and produces the typed tree.
//
// Inference is Hindley-Milner with levels, after Rémy, "Extension of ML Type
// System with a Sorted Equational Theory on Types". The expected type travels
// down the tree, which places errors well and lets annotations choose among
// constructors, fields and labels. Matching on a GADT follows Garrigue and
// Rémy, "Ambivalent Types for Principal Type Inference with GADTs".
//
// Invariants:
//   - Checking stops at the first error, a panic with a *source.Diagnostic
//     that the entry points recover.
//   - Environments are persistent values; all other state is in the [Checker]
//     and its types.Ctx.
//   - An expected type has no quantified node: it is unified in place.
package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Options says how to check.
type Options struct {
	Warnings source.WarningSet
	// Warn receives the warnings, and may be nil. A warning that was made an
	// error is returned as the error instead.
	Warn func(*source.Diagnostic)
	// KeepWeak accepts weak variables at the end of a unit.
	KeepWeak bool
}

// A Checker holds the state of one call of an entry point.
type Checker struct {
	ctx      *types.Ctx
	options  Options
	warnings source.WarningSet // in force at the place being checked
	classes  classState
	delayed  []delayedCheck
	exprs    exprState
	moduleState
}

// A delayedCheck waits until types are final and all uses of names are known.
type delayedCheck struct {
	warnings source.WarningSet
	run      func()
}

func newChecker(ctx *types.Ctx, o Options) *Checker {
	return &Checker{ctx: ctx, options: o, warnings: o.Warnings, exprs: newExprState()}
}

// fail refuses the program. To add notes or hints, panic with the diagnostic.
func (c *Checker) fail(span source.Span, format string, args ...any) {
	panic(source.Errorf(span, format, args...))
}

// mismatch explains m; found and wanted are the words before the two types.
func mismatch(env *types.Env, span source.Span, m *types.Mismatch, found, wanted string) *source.Diagnostic {
	return printer.New(env).Mismatch(span, m, found, wanted)
}

// showType prints one type for a message.
func showType(env *types.Env, t *types.Type) string { return printer.New(env).Type(t) }

// warn reports a warning, if it is on.
func (c *Checker) warn(span source.Span, w source.Warning, format string, args ...any) {
	if !c.warnings.Enabled(w) {
		return
	}
	d := source.Warningf(span, w, format, args...)
	if c.warnings.IsError(w) {
		d.Severity = source.SeverityError
		panic(d)
	}
	if c.options.Warn != nil {
		c.options.Warn(d)
	}
}

// withAttrs applies the attributes that control warnings until restore is called.
func (c *Checker) withAttrs(attrs []*syntax.Attribute) (restore func()) {
	if len(attrs) == 0 {
		return func() {}
	}
	saved := c.warnings
	for _, attr := range attrs {
		c.applyAttr(attr)
	}
	return func() { c.warnings = saved }
}

// applyAttr obeys [@warning] and [@warnerror], and ignores any other attribute.
func (c *Checker) applyAttr(attr *syntax.Attribute) {
	apply := c.warnings.Apply
	switch {
	case attr.Is("warnerror"):
		apply = c.warnings.ApplyErrors
	case !attr.Is("warning"):
		return
	}
	spec, ok := attr.Payload.Text()
	if !ok {
		c.warn(attr.Span, source.WarnAttributePayload, "the attribute %s takes one string.", attr.Name)
		return
	}
	changed, err := apply(spec)
	if err != nil {
		c.warn(attr.Span, source.WarnAttributePayload, "%v.", err)
	}
	c.warnings = changed
}

// delay puts off a check until [Checker.finish], under the present warnings.
func (c *Checker) delay(run func()) {
	c.delayed = append(c.delayed, delayedCheck{c.warnings, run})
}

// finish runs the delayed checks. An entry point calls it last.
func (c *Checker) finish() {
	for i := 0; i < len(c.delayed); i++ {
		c.warnings = c.delayed[i].warnings
		c.delayed[i].run()
	}
	c.delayed = nil
}

// labelOf converts the label of a parameter or an argument.
func labelOf(l syntax.Label) types.Label {
	return types.Label{Name: l.Name, Optional: l.Kind == syntax.Optional}
}
