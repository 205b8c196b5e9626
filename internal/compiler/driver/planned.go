package driver

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file takes units from a plan. An offer costs nothing until a unit names it.

// offers are the units of a build's plan.
type offers struct {
	main     plan.Target // zero for loose files
	checking *plan.Group // what Check is at, or nil

	groups  []*plan.Group // each after those that it requires
	offered map[string][]offer
	// seen has, for a group, those that its units see. Under nil are those that loose files see.
	seen map[*plan.Group]map[*plan.Group]bool
}

type offer struct {
	*plan.Unit
	group *plan.Group
}

// offer adds to the build the units of groups and of all that they require.
func (b *build) offer(groups ...*plan.Group) {
	if len(groups) == 0 {
		return
	}
	if b.offered == nil {
		b.offered = map[string][]offer{}
		b.types.Hidden = b.isHidden
		b.types.Shown = b.shownAt
	}
	b.seen = map[*plan.Group]map[*plan.Group]bool{}
	for _, group := range plan.Closure(groups...) {
		if slices.Contains(b.groups, group) {
			continue
		}
		b.groups = append(b.groups, group)
		for _, u := range group.Units {
			b.offered[u.Name] = append(b.offered[u.Name], offer{u, group})
		}
	}
}

// addLibrary lets loose files see one more library from now on.
func (b *build) addLibrary(library *plan.Group) {
	b.Libraries = append(slices.Clip(b.Libraries), library)
	b.offer(library)
	b.types.RetryMissingUnits()
}

// target compiles and links the main unit of a plan.
func (b *build) target(t plan.Target) *Result {
	b.main = t
	b.offer(t.Group)
	b.addHost()
	main := b.find(t.Main)
	if main == nil || main.implementation == nil {
		panic(source.Errorf(source.Span{}, "%s has no implementation of the module %s.", t.Group.Name, t.Main))
	}
	// Nothing can name it, so its weak variables do no harm.
	main.keepWeak = true
	b.listed = []*unit{main}
	b.implement(main)
	b.order = append(b.order, main)
	return b.finish(main, main.implementation, nil)
}

// checkGroup compiles all the units of a group.
func (b *build) checkGroup(group *plan.Group) *Result {
	b.checking = group
	b.offer(group)
	for _, planned := range group.Units {
		u := b.find(planned.Name)
		u.keepWeak = u.keepWeak || planned.IsMain
		b.implement(u)
	}
	return &Result{}
}

// takeOffer returns the unit that the plan has under a name, or nil.
func (b *build) takeOffer(name string) *unit {
	all := b.offered[name]
	if len(all) == 0 {
		return nil
	}
	first := all[0]
	for _, other := range all[1:] {
		// Installed libraries that share a folder may each offer all of its files.
		if other.Implementation != first.Implementation || other.Interface != first.Interface {
			panic(source.Errorf(source.Span{}, "%s and %s both have a module %s, so they cannot be in one program.",
				first.group.Name, other.group.Name, name))
		}
	}
	check(first.Refusal)
	u := b.readUnit(name, unitFiles{implementation: first.Implementation, spec: first.Interface})
	u.group = first.group
	u.planned = first.Unit
	if u.isGenerated() {
		u.implementation = b.accept(generatedSource(first.Unit))
		return u
	}
	// A library may be installed without the interface that hid a weak variable.
	u.keepWeak = u.isSilent()
	return u
}

// isGenerated reports whether u is a planned unit that has no file.
func (u *unit) isGenerated() bool {
	return u.planned != nil && (u.planned.Text != "" || u.planned.IsAliases())
}

func (u *unit) isSilent() bool { return u.group != nil && u.group.Silent }

func generatedSource(u *plan.Unit) *source.File {
	var text strings.Builder
	text.WriteString(u.Text)
	for _, alias := range u.Aliases {
		fmt.Fprintf(&text, "module %s = %s\n", alias.Name, alias.Unit)
	}
	return source.NewFile("("+u.Name+").ml", text.String())
}

// isOffered reports whether a group that user sees has a unit of a name.
func (b *build) isOffered(name string, user *unit) bool {
	return slices.ContainsFunc(b.offered[name], func(o offer) bool { return b.seenBy(user.group)[o.group] })
}

func (b *build) seenBy(group *plan.Group) map[*plan.Group]bool {
	if b.seen[group] == nil {
		roots := b.Libraries
		if group != nil {
			roots = []*plan.Group{group}
		}
		if group != nil && group == b.main.Group {
			roots = append(roots, b.Libraries...)
		}
		b.seen[group] = map[*plan.Group]bool{}
		for _, g := range plan.Closure(roots...) {
			b.seen[group][g] = true
		}
	}
	return b.seen[group]
}

// isHidden reports whether the unit being compiled may not name a unit, though others may.
func (b *build) isHidden(name string) bool {
	user := b.current()
	if user == nil || user.group == nil {
		return false
	}
	b.ask(unitIsHidden, name)
	if u := b.units[name]; u != nil && u.isLoose() && !u.host {
		return true
	}
	return len(b.offered[name]) > 0 && !b.isOffered(name, user)
}

// shown returns what users call u.
func (u *unit) shown() string {
	if u.planned == nil {
		return u.name
	}
	return cmp.Or(u.planned.Shown, u.name)
}

// shownAt returns what users call the unit at a path, if a plan gives it such a name. The
// path may lead through a unit of aliases, as Shop__.Cart does.
func (b *build) shownAt(path *types.Path) string {
	if path.Ident != nil {
		if planned := b.plannedAt(path); planned != nil {
			return planned.Shown
		}
		return ""
	}
	aliases := b.plannedAt(path.Parent)
	if aliases == nil {
		return ""
	}
	for _, alias := range aliases.Aliases {
		if alias.Name == path.Name {
			return b.shownAt(b.types.UnitIdent(alias.Unit).Path())
		}
	}
	return ""
}

// plannedAt returns what the plan says of the unit that a path is, or nil.
func (b *build) plannedAt(path *types.Path) *plan.Unit {
	if path.Ident == nil || !path.Ident.Unit || len(b.offered[path.Ident.Name]) == 0 {
		return nil
	}
	return b.offered[path.Ident.Name][0].Unit
}

// exceptionPrefix returns what starts the names of u's exceptions, which programs can print.
// As in OCaml, it is Shop.Cart only for a unit Shop__Cart that opens Shop.
func (u *unit) exceptionPrefix() string {
	library, module, isWrapped := strings.Cut(u.name, "__")
	if isWrapped && u.planned != nil && slices.Contains(u.planned.Open, library) {
		return library + "." + strings.ReplaceAll(module, "__", ".")
	}
	return u.name
}
