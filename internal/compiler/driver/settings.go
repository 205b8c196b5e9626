package driver

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

// This file says what a unit starts with: its flags, its warnings and its scope. Those of a loose
// file come from the options, and those of a planned unit from its group.

func (b *build) flagsOf(u *unit) plan.Flags {
	switch {
	case u.library:
		return plan.Flags{}
	case u.host:
		return plan.Flags{RecTypes: b.RecTypes}
	case u.isLoose():
		return plan.Flags{Open: b.Open, RecTypes: b.RecTypes, NoLabels: b.NoLabels}
	case u.planned.IsAliases():
		return plan.Flags{}
	}
	flags := u.group.Flags
	flags.Open = slices.Concat(flags.Open, u.planned.Open)
	flags.NoLabels = flags.NoLabels || u.planned.NoLabels
	if !u.group.Silent { // the user's flags are for the user's code
		flags.RecTypes = flags.RecTypes || b.RecTypes
		flags.NoLabels = flags.NoLabels || b.NoLabels
	}
	if u.group == b.main.Group {
		flags.Open = append(flags.Open, b.Open...)
	}
	return flags
}

// warningsOf returns the warnings that are on at the start of u, or outside any unit if u is nil.
func (b *build) warningsOf(u *unit) source.WarningSet {
	var none source.WarningSet
	switch {
	case u == nil || u.group == nil || b.Warnings == none:
		return b.Warnings
	case b.isQuiet(u):
		return none
	}
	set := b.Warnings
	for _, spec := range u.group.Flags.Warnings {
		set, _ = set.Apply(spec) // one that is malformed changes nothing
	}
	return set
}

// isQuiet reports whether the warnings of a planned unit are dropped, even those that it turns on itself.
func (b *build) isQuiet(u *unit) bool {
	return u.isSilent() || b.checking != nil && u.group != b.checking
}

func (b *build) typingOptions(u *unit) typing.Options {
	if u.library {
		return typing.Options{}
	}
	o := typing.Options{
		Warnings: b.warningsOf(u), KeepWeak: u.keepWeak, NeverFatal: u.group != nil,
		NoAssert: b.flagsOf(u).NoAssert, AliasUnit: b.aliasUnit,
	}
	if !b.isQuiet(u) {
		o.Warn = b.addWarning
	}
	return o
}

// aliasUnit reports whether the unit that an alias names exists, and does not compile it.
func (b *build) aliasUnit(name string) bool {
	b.ask(aliasIsValid, name)
	user := b.current()
	if user.group != nil {
		return b.isOffered(name, user)
	}
	u := b.find(name)
	if u != nil && u.isLoose() {
		b.noteNamed(u)
	}
	return u != nil
}

// environment returns the scope in which u starts. It must be the unit being compiled.
func (b *build) environment(u *unit) *types.Env {
	if u.library && !stdlib.OpensStdlib(u.name) {
		return b.types.InitialEnv()
	}
	env := b.standardEnvironment()
	if u.library {
		return env
	}
	for _, name := range b.shadowing(u) {
		env = env.AddUnit(name)
	}
	for _, module := range b.flagsOf(u).Open {
		env = b.open(env, u, module)
	}
	return env
}

func (b *build) standardEnvironment() *types.Env {
	if b.standard != nil {
		return b.standard
	}
	b.standard = b.types.InitialEnv().Open(b.types.UnitIdent("Stdlib").Path())
	for _, name := range stdlib.OutsideStdlib(b.Edition) {
		// The alias loads its unit only if the name is used.
		alias := &types.Module{Type: &types.Alias{Path: b.types.UnitIdent(stdlib.UnitOf(name)).Path()}, Absent: true}
		b.standard = b.standard.Add(b.types.NewIdent(name, source.Span{}), alias)
	}
	return b.standard
}

// skipsOpen reports whether the flag -open passes over u. The flag is for all loose files, but
// its module cannot be open in those that it is made of.
func (b *build) skipsOpen(u *unit, module string) bool {
	root, _, _ := strings.Cut(module, ".")
	return u.isLoose() && hasUnit(b.active, root)
}

// open opens a module for u, as the flag -open does.
func (b *build) open(env *types.Env, u *unit, module string) *types.Env {
	if b.skipsOpen(u, module) {
		return env
	}
	path := env.LookupModule(strings.Split(module, "."))
	if path == nil {
		d := source.Errorf(u.file().Span(0, 0), "Unbound module %s", module).WithHint("The flag -open names it.")
		d.Unbound = module
		panic(d)
	}
	opened := env.Open(path)
	if opened == nil {
		panic(source.Errorf(u.file().Span(0, 0), "The flag -open names %s, which is not a structure.", module))
	}
	return opened
}
