package driver

import (
	"encoding/json"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A storedPlan is the part of a plan that a program was made from. Groups are named by their index.
type storedPlan struct {
	Groups    []storedGroup
	Libraries []int
	// Main is the main unit, which is in the last group. It is empty for loose files.
	Main string
}

type storedGroup struct {
	plan.Group
	Requires []int
}

// storePlan returns the plan of a finished build, without the units that it did not read.
func (b *build) storePlan() string {
	groups := b.groups
	if b.main.Group != nil {
		groups = plan.Closure(slices.Concat(b.Libraries, []*plan.Group{b.main.Group})...)
	}
	indices := func(some []*plan.Group) (all []int) {
		for _, group := range some {
			all = append(all, slices.Index(groups, group))
		}
		return all
	}
	stored := storedPlan{Libraries: indices(b.Libraries), Main: b.main.Main}
	for _, group := range groups {
		g := storedGroup{Group: *group, Requires: indices(group.Requires)}
		g.Units = slices.DeleteFunc(slices.Clone(group.Units), func(planned *plan.Unit) bool {
			u := b.units[planned.Name]
			return u == nil || u.planned == nil
		})
		stored.Groups = append(stored.Groups, g)
	}
	return string(must(json.Marshal(stored)))
}

// restorePlan returns the target and the libraries that storePlan was given.
func restorePlan(text string) (target plan.Target, libraries []*plan.Group) {
	var stored storedPlan
	check(json.Unmarshal([]byte(text), &stored))
	var groups []*plan.Group
	earlier := func(indices []int) (some []*plan.Group) {
		for _, index := range indices {
			if index < 0 || index >= len(groups) {
				panic(source.Errorf(source.Span{}, "The program's plan is damaged."))
			}
			some = append(some, groups[index])
		}
		return some
	}
	for _, g := range stored.Groups {
		group := g.Group
		group.Requires = earlier(g.Requires)
		groups = append(groups, &group)
	}
	if stored.Main != "" {
		target = plan.Target{Group: earlier([]int{len(groups) - 1})[0], Main: stored.Main}
	}
	return target, earlier(stored.Libraries)
}
