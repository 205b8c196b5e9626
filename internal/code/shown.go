package code

// This file spells the names in a program as its users know them.

import (
	"slices"
	"strings"
)

// ShownUnit returns what users call a unit. One that dune calls Shop__Cart or Dune__exe__Main
// has the name that its file gives it, which is Shop.Cart or Main.
func (p *Program) ShownUnit(unit string) string {
	shown := strings.ReplaceAll(strings.TrimPrefix(unit, "Dune__exe__"), "__", ".")
	if shown != unit && slices.ContainsFunc(p.Files, func(f File) bool { return f.Unit == shown }) {
		return shown
	}
	return unit
}

// GlobalName spells a global as Unit:name. It is "" if the program is stripped.
func (p *Program) GlobalName(global int32) string {
	symbol, _, _ := strings.Cut(p.Globals[global], "/")
	return p.withShownUnit(symbol, ":")
}

// ExceptionName spells the dotted name that a constructor has at run time.
func (p *Program) ExceptionName(name string) string { return p.withShownUnit(name, ".") }

// withShownUnit respells the unit that a name starts with, up to a separator.
func (p *Program) withShownUnit(name, separator string) string {
	unit, _, _ := strings.Cut(name, separator)
	return p.ShownUnit(unit) + name[len(unit):]
}
