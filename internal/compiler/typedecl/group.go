package typedecl

import "github.com/omlvm/omlvm/internal/compiler/types"

// eachUse calls f on the type constructors that occur in ts.
func eachUse(f func(*types.Path), ts ...*types.Type) {
	types.Walk(func(t *types.Type) bool {
		if use, ok := t.Desc().(*types.Constr); ok {
			f(use.Path)
		}
		return true
	}, ts...)
}

// solve calls update on the members of a group until none reports a change. After
// a change, only the members that name that one are updated again.
func solve(group []Member, update func(Member) (changed bool)) {
	if len(group) == 1 {
		for update(group[0]) {
			continue
		}
		return
	}
	users := map[*types.Path][]int{}
	queue, queued := make([]int, len(group)), make([]bool, len(group))
	for i, m := range group {
		queue[i], queued[i] = i, true
		eachUse(func(p *types.Path) { users[p] = append(users[p], i) }, contents(m.Decl)...)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		m := group[queue[0]]
		if queued[queue[0]] = false; !update(m) {
			continue
		}
		for _, user := range users[m.Path] {
			if !queued[user] {
				queue, queued[user] = append(queue, user), true
			}
		}
	}
}
