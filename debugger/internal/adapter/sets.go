package adapter

import (
	"maps"
	"slices"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// breakpointSets holds the client's breakpoints, over any number of runs. Each request
// replaces one set: that of a file, or those of functions, exceptions or data.
type breakpointSets struct {
	sets   map[string][]*wish
	lastID int

	watchable map[string]*session.Watchable // by data id, until the next motion
	lastData  int
}

// A wish is a breakpoint that the client has asked for.
type wish struct {
	// asked is what the request says of it. A wish that is asked for again is left as it
	// is, with its id and its count of hits.
	asked any
	// set makes the session's breakpoints, and says in result where they are.
	set func(result *dap.Breakpoint) ([]*session.Breakpoint, error)

	result  dap.Breakpoint
	granted []*session.Breakpoint
}

func one(b *session.Breakpoint, err error) ([]*session.Breakpoint, error) {
	if err != nil {
		return nil, err
	}
	return []*session.Breakpoint{b}, nil
}

// replace grants the wishes of a set, and deletes what else it held.
func (a *adapter) replace(key string, wishes []*wish) (any, error) {
	old := a.sets[key]
	results := make([]dap.Breakpoint, len(wishes))
	for i, w := range wishes {
		same := slices.IndexFunc(old, func(earlier *wish) bool { return earlier.asked == w.asked && a.isStanding(earlier) })
		if same >= 0 {
			wishes[i] = old[same]
			old = slices.Delete(old, same, same+1)
		} else {
			a.lastID++
			w.result.Id = a.lastID
			a.grant(w)
		}
		results[i] = wishes[i].result
	}
	for _, w := range old {
		for _, b := range w.granted {
			_ = a.session.Delete(b.Number) // it fails only if the console has deleted it
		}
	}
	if a.sets == nil {
		a.sets = map[string][]*wish{}
	}
	a.sets[key] = wishes
	return dap.SetBreakpointsResponseBody{Breakpoints: results}, nil
}

// isStanding reports whether a wish has been granted, and not deleted since.
func (a *adapter) isStanding(w *wish) bool {
	return len(w.granted) > 0 && slices.Contains(a.session.Breakpoints(), w.granted[0])
}

func (a *adapter) grant(w *wish) {
	w.result = dap.Breakpoint{Id: w.result.Id}
	if a.session == nil {
		w.result.Message = "no program has been launched yet"
		return
	}
	var err error
	w.granted, err = w.set(&w.result)
	w.result.Verified = err == nil
	if err != nil {
		w.result.Message = explain(err)
	}
}

// grantAgain sets the client's breakpoints in a new session.
func (a *adapter) grantAgain() {
	for _, key := range slices.Sorted(maps.Keys(a.sets)) {
		for _, w := range a.sets[key] {
			before := w.result
			a.grant(w)
			if w.result != before {
				a.event("breakpoint", dap.BreakpointEventBody{Reason: "changed", Breakpoint: w.result})
			}
		}
	}
}

// idsOf returns the client's id for a breakpoint, if it has one.
func (a *adapter) idsOf(b *session.Breakpoint) (ids []int) {
	for _, set := range a.sets {
		for _, w := range set {
			if slices.Contains(w.granted, b) {
				ids = append(ids, w.result.Id)
			}
		}
	}
	return ids
}
