package driver

import (
	"cmp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/link"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file decides which units a program starts, and in what order.
//
// A loose file, or a unit of the target's own group, is linked if anything names it. A unit of a
// library is linked only if a linked unit uses one of its values, as from an archive of OCaml's.
//
// A unit starts after those whose values it uses. Beyond that, loose files start as they were
// met, and a plan's units in the order that dune gives them. Libraries come first, each after those
// that it requires. A library's units are taken by descending name, and an executable's by ascending
// name. Before each come all that it uses, directly or not, by ascending name.

// finishName is the function of Stdlib that ends a program.
const finishName = "do_at_exit"

// noteNamed is told of each unit that some code names.
func (b *build) noteNamed(u *unit) {
	if u.isLoose() || u.group != nil && u.group == b.main.Group {
		b.order = append(b.order, u)
	}
}

// useAliased counts "module M = Other" as a use, if Other is in the same executable. People
// write that to have Other started, and the checker has no need to load it.
func (b *build) useAliased(u *unit) {
	if u.group == nil || u.group != b.main.Group || u.isGenerated() {
		return
	}
	for _, item := range u.checked.Structure.Items {
		binding, isModule := item.Desc.(*typed.ModuleBinding)
		if !isModule {
			continue
		}
		alias, isAlias := binding.Module.Desc.(*typed.ModulePath)
		if !isAlias {
			continue
		}
		root := binding.Module.Env.NormalizeModule(alias.Path).Head()
		if root.Unit {
			b.useAlias(u, root.Name)
		}
	}
}

// useAlias makes u use the unit of a name if that is in its group, and reports whether it is.
func (b *build) useAlias(u *unit, name string) bool {
	b.ask(aliasIsUsed, name)
	isInGroup := slices.ContainsFunc(b.offered[name], func(o offer) bool { return o.group == u.group })
	if isInGroup {
		u.use(b.find(name))
	}
	return isInGroup
}

// dropIfUnused lets the linker leave out the functions and constants of other people's code that
// nothing reaches. So a library whose C stubs serve only some of its functions can still be used.
func dropIfUnused(lowered *ir.Unit) {
	for i, d := range lowered.Definitions {
		_, isFunction := d.Body.(*ir.Lambda)
		if d.Symbol != "" && (isFunction || ir.IsConstant(d.Body)) {
			lowered.Definitions[i].Optional = true
		}
	}
}

// link compiles what is left of the units that are needed, and adds those not linked yet to
// the program. Then come the extra ones.
func (b *build) link(transient bool, extra ...*object.Unit) *code.Program {
	request := link.Request{Transient: transient, Finish: b.lowering.Library("Stdlib", finishName).(ir.Known).Symbol}
	var add func(u *unit)
	add = func(u *unit) {
		if !u.awaitsLinking() {
			return
		}
		u.linked = true
		for _, used := range u.prerequisites() {
			add(used)
		}
		request.Units = append(request.Units, u.object())
	}
	needed := b.neededUnits()
	for _, u := range slices.Concat(b.libraryUnits(needed), b.targetUnits(needed), b.order) {
		add(u)
	}
	request.Units = append(request.Units, extra...)
	return must(b.linker.Link(request))
}

func (u *unit) awaitsLinking() bool { return !u.linked && !u.library && u.implementation != nil }

// prerequisites returns the units to start before u, in the order in which to try them.
func (u *unit) prerequisites() []*unit {
	if u.group == nil {
		return u.uses
	}
	var all []*unit
	seen := map[*unit]bool{}
	var visit func(*unit)
	visit = func(user *unit) {
		for _, used := range user.uses {
			if !seen[used] && used.awaitsLinking() {
				seen[used] = true
				all = append(all, used)
				visit(used)
			}
		}
	}
	visit(u)
	slices.SortFunc(all, byName)
	return all
}

// byName orders units as their modules are named within their group.
func byName(a, b *unit) int {
	short := func(u *unit) string { return u.shown()[strings.IndexByte(u.shown(), '.')+1:] }
	return cmp.Or(cmp.Compare(short(a), short(b)), cmp.Compare(a.name, b.name))
}

// neededUnits compiles the units that must be linked and are not yet, and returns them by name.
func (b *build) neededUnits() []*unit {
	needed := map[*unit]bool{}
	var all []*unit
	var need func(u *unit)
	need = func(u *unit) {
		if needed[u] || !u.awaitsLinking() {
			return
		}
		needed[u] = true
		all = append(all, u)
		b.implement(u)
		for _, used := range u.uses {
			need(used)
		}
	}
	for _, group := range b.groups {
		if b.linksAllOf(group) {
			for _, planned := range group.Units {
				need(b.find(planned.Name))
			}
		}
	}
	for i := 0; i < len(b.order); i++ { // compiling may name more
		need(b.order[i])
	}
	slices.SortFunc(all, byName)
	return all
}

// linksAllOf reports whether a group is a library whose units start even if nothing uses them.
func (b *build) linksAllOf(group *plan.Group) bool {
	target := b.main.Group
	return group != target && (group.LinkAll || target != nil && target.LinkAll)
}

// libraryUnits returns the needed units of libraries, group by group.
func (b *build) libraryUnits(needed []*unit) []*unit {
	byGroup := map[*plan.Group][]*unit{}
	for _, u := range slices.Backward(needed) {
		byGroup[u.group] = append(byGroup[u.group], u)
	}
	var units []*unit
	for _, group := range b.groups {
		if group != b.main.Group {
			units = append(units, byGroup[group]...)
		}
	}
	return units
}

// targetUnits returns the needed units of the target's group, with the main one last.
func (b *build) targetUnits(needed []*unit) []*unit {
	if b.main.Group == nil {
		return nil
	}
	main := b.units[b.main.Main]
	others := slices.DeleteFunc(slices.Clone(needed), func(u *unit) bool { return u == main || u.group != b.main.Group })
	return append(others, main)
}
