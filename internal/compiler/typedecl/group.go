package typedecl

import "github.com/omlvm/omlvm/internal/compiler/types"

// This file finds fixed points over a recursive group, with a work list.

// eachUse calls f on the type constructors that occur in ts.
func eachUse(ctx *types.Ctx, f func(*types.Path), ts ...*types.Type) {
	ctx.Walk(func(t *types.Type) bool {
		if use, ok := t.Desc().(*types.Constr); ok {
			f(use.Path)
		}
		return true
	}, ts...)
}

// solve calls update on the members of a group until none reports a change. After
// a change, only the members that name that one are updated again.
func solve(ctx *types.Ctx, group []Member, update func(Member) (changed bool)) {
	if len(group) == 1 {
		for update(group[0]) {
			continue
		}
		return
	}
	users := map[*types.Path][]int{}
	queue := make([]int, len(group))
	queued := make([]bool, len(group))
	for i, m := range group {
		queue[i] = i
		queued[i] = true
		eachUse(ctx, func(p *types.Path) { users[p] = append(users[p], i) }, contents(m.Decl)...)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		ctx.Budget.Spend(types.VisitSteps)
		m := group[queue[0]]
		queued[queue[0]] = false
		changed := update(m)
		if !changed {
			continue
		}
		for _, user := range users[m.Path] {
			if !queued[user] {
				queue = append(queue, user)
				queued[user] = true
			}
		}
	}
}
