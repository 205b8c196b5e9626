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
	// Unread are the names of its other units, which an alias may still name.
	Unread []string
}

// storePlan returns the plan of a finished build.
func (b *build) storePlan() string {
	indices := func(some []*plan.Group) (all []int) {
		for _, group := range some {
			all = append(all, slices.Index(b.groups, group))
		}
		return all
	}
	stored := storedPlan{Libraries: indices(b.Libraries), Main: b.main.Main}
	for _, group := range b.groups {
		g := storedGroup{Group: *group, Requires: indices(group.Requires)}
		g.Units = nil
		for _, planned := range group.Units {
			if u := b.units[planned.Name]; u != nil && u.planned != nil {
				g.Units = append(g.Units, planned)
			} else {
				g.Unread = append(g.Unread, planned.Name)
			}
		}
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
		for _, name := range g.Unread {
			absent := source.Errorf(source.Span{}, "The module %s is not part of the program.", name)
			group.Units = append(group.Units, &plan.Unit{Name: name, Refusal: absent})
		}
		groups = append(groups, &group)
	}
	if stored.Main != "" {
		target = plan.Target{Group: earlier([]int{len(groups) - 1})[0], Main: stored.Main}
	}
	return target, earlier(stored.Libraries)
}
