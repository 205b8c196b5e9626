package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// This file reports warnings, obeys the attributes that turn them on and off, and
// keeps the checks that must wait until the end of the run.

// A delayedCheck waits until types are final and all uses of names are known.
type delayedCheck struct {
	warnings source.WarningSet
	run      func()
}

// warn reports a warning, if it is on.
func (c *Checker) warn(span source.Span, w source.Warning, format string, args ...any) {
	if !c.warnings.Enabled(w) {
		return
	}
	d := source.Warningf(span, w, format, args...)
	if c.warnings.IsError(w) && !c.options.NeverFatal {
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
	for i := 0; i < len(c.delayed); i++ { // a check may delay another
		c.warnings = c.delayed[i].warnings
		c.delayed[i].run()
	}
	c.delayed = nil
}
