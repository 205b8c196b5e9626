package adapter

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

const raisedFilter = "raised"

// breakpointSets holds the client's breakpoints. Each request replaces one set: that
// of a file, or those of functions, exceptions or data.
type breakpointSets struct {
	sets   map[string][]*session.Breakpoint
	ids    map[*session.Breakpoint]int
	lastID int
	// early holds the sets that came before the program did.
	early map[string][]wish

	watchable map[string]*session.Watchable // by data id, until the next motion
	watches   map[string]*session.Breakpoint
	lastData  int
}

// A wish is a breakpoint that the client has asked for.
type wish struct {
	id  int
	set func(result *dap.Breakpoint) ([]*session.Breakpoint, error)
}

func (a *adapter) wish(set func(*dap.Breakpoint) ([]*session.Breakpoint, error)) wish {
	a.lastID++
	return wish{a.lastID, set}
}

func one(b *session.Breakpoint, err error) ([]*session.Breakpoint, error) {
	if err != nil {
		return nil, err
	}
	return []*session.Breakpoint{b}, nil
}

// replace grants the wishes of a set, and deletes what else it held.
func (a *adapter) replace(key string, wishes []wish) (any, error) {
	if a.sets == nil {
		a.sets, a.ids, a.early = map[string][]*session.Breakpoint{}, map[*session.Breakpoint]int{}, map[string][]wish{}
	}
	old, results := a.sets[key], make([]dap.Breakpoint, len(wishes))
	a.sets[key] = nil
	for i, w := range wishes {
		results[i] = a.grant(key, w)
	}
	if a.session == nil {
		a.early[key] = wishes
	}
	var err error
	for _, b := range old {
		if !slices.Contains(a.sets[key], b) {
			delete(a.ids, b)
			err = errors.Join(err, a.session.Delete(b.Number))
		}
	}
	return dap.SetBreakpointsResponseBody{Breakpoints: results}, err
}

func (a *adapter) grant(key string, w wish) dap.Breakpoint {
	result := dap.Breakpoint{Id: w.id}
	if a.session == nil {
		result.Message = "no program has been launched yet"
		return result
	}
	set, err := w.set(&result)
	if result.Verified = err == nil; err != nil {
		result.Message = explain(err)
	}
	for _, b := range set {
		if !slices.Contains(a.sets[key], b) {
			a.sets[key], a.ids[b] = append(a.sets[key], b), w.id
		}
	}
	return result
}

func (a *adapter) setEarlyBreakpoints() {
	for key, wishes := range a.early {
		for _, w := range wishes {
			a.event("breakpoint", dap.BreakpointEventBody{Reason: "changed", Breakpoint: a.grant(key, w)})
		}
	}
	clear(a.early)
}

func (a *adapter) setSourceBreakpoints(arguments dap.SetBreakpointsArguments) (any, error) {
	if arguments.Breakpoints == nil {
		for _, line := range arguments.Lines {
			arguments.Breakpoints = append(arguments.Breakpoints, dap.SourceBreakpoint{Line: line})
		}
	}
	var wishes []wish
	for _, b := range arguments.Breakpoints {
		wishes = append(wishes, a.wish(func(result *dap.Breakpoint) ([]*session.Breakpoint, error) {
			return one(a.breakAtLine(arguments.Source, b, result))
		}))
	}
	return a.replace("file "+arguments.Source.Path+" "+strconv.Itoa(arguments.Source.SourceReference), wishes)
}

// breakAtLine moves a breakpoint to the nearest line with code, as editors expect.
func (a *adapter) breakAtLine(in dap.Source, b dap.SourceBreakpoint, result *dap.Breakpoint) (*session.Breakpoint, error) {
	file, err := a.findSource(in)
	if err != nil {
		return nil, err
	}
	line := b.Line - a.firstLine + 1
	set, err := a.session.BreakAtLine(file, line, b.Condition)
	if noCode, ok := errors.AsType[*session.NoCodeError](err); ok && noCode.Nearest != 0 && line <= file.LineCount() {
		line = noCode.Nearest
		set, err = a.session.BreakAtLine(file, line, b.Condition)
	}
	result.Source, result.Line = &in, line-1+a.firstLine
	return set, err
}

func (a *adapter) setFunctionBreakpoints(arguments dap.SetFunctionBreakpointsArguments) (any, error) {
	var wishes []wish
	for _, b := range arguments.Breakpoints {
		wishes = append(wishes, a.wish(func(*dap.Breakpoint) ([]*session.Breakpoint, error) {
			return one(a.session.BreakAtFunction(strings.TrimSpace(b.Name), b.Condition))
		}))
	}
	return a.replace("functions", wishes)
}

func (a *adapter) setExceptionBreakpoints(arguments dap.SetExceptionBreakpointsArguments) (any, error) {
	var options []dap.ExceptionFilterOptions
	for _, filter := range arguments.Filters {
		options = append(options, dap.ExceptionFilterOptions{FilterId: filter})
	}
	var wishes []wish
	for _, option := range append(options, arguments.FilterOptions...) {
		wishes = append(wishes, a.wish(func(*dap.Breakpoint) ([]*session.Breakpoint, error) { return a.catch(option) }))
	}
	return a.replace("exceptions", wishes)
}

func (a *adapter) catch(option dap.ExceptionFilterOptions) (set []*session.Breakpoint, err error) {
	if option.FilterId != raisedFilter {
		return nil, errors.New("the only exception filter is " + raisedFilter)
	}
	for name := range strings.SplitSeq(option.Condition, ",") {
		b, refusal := one(a.session.Catch(strings.TrimSpace(name)))
		set, err = append(set, b...), errors.Join(err, refusal)
	}
	return set, err
}

func (a *adapter) dataBreakpointInfo(arguments dap.DataBreakpointInfoArguments) (any, error) {
	target, err := a.findWatchable(arguments)
	if err != nil {
		return dap.DataBreakpointInfoResponseBody{Description: explain(err)}, nil
	}
	a.lastData++
	id := strconv.Itoa(a.lastData)
	if a.watchable == nil {
		a.watchable = map[string]*session.Watchable{}
	}
	a.watchable[id] = target
	return dap.DataBreakpointInfoResponseBody{
		DataId: id, Description: strings.TrimPrefix(target.What, "on "), AccessTypes: []dap.DataBreakpointAccessType{"write"},
	}, nil
}

func (a *adapter) findWatchable(arguments dap.DataBreakpointInfoArguments) (target *session.Watchable, err error) {
	var r reference
	if arguments.VariablesReference != 0 {
		r, err = a.reference(arguments.VariablesReference)
	} else {
		r.frame, err = a.frameOrCurrent(arguments.FrameId)
	}
	field := arguments.Name
	if err == nil && r.value == nil {
		r.value, field, err = a.session.WatchTarget(r.frame, field)
	}
	if err != nil {
		return nil, err
	}
	return a.session.FindWatchable(r.frame, r.value, field)
}

func (a *adapter) setDataBreakpoints(arguments dap.SetDataBreakpointsArguments) (any, error) {
	var wishes []wish
	before := a.watches
	a.watches = map[string]*session.Breakpoint{}
	for _, b := range arguments.Breakpoints {
		wishes = append(wishes, a.wish(func(*dap.Breakpoint) (_ []*session.Breakpoint, err error) {
			switch target := a.watchable[b.DataId]; {
			case b.Condition != "":
				err = errors.New("a data breakpoint cannot have a condition")
			case before[b.DataId] != nil:
				a.watches[b.DataId] = before[b.DataId]
			case target == nil:
				err = errors.New("the program has run since this value was chosen")
			default:
				a.watches[b.DataId], err = a.session.Watch(target)
			}
			return one(a.watches[b.DataId], err)
		}))
	}
	return a.replace("data", wishes)
}
