package adapter

import (
	"errors"
	"strconv"
	"strings"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

const raisedFilter = "raised"

func (a *adapter) setSourceBreakpoints(arguments dap.SetBreakpointsArguments) (any, error) {
	if arguments.Breakpoints == nil {
		for _, line := range arguments.Lines {
			arguments.Breakpoints = append(arguments.Breakpoints, dap.SourceBreakpoint{Line: line})
		}
	}
	var wishes []*wish
	for _, b := range arguments.Breakpoints {
		wishes = append(wishes, &wish{asked: b, set: func(result *dap.Breakpoint) ([]*session.Breakpoint, error) {
			return one(a.breakAtLine(&arguments.Source, b, result))
		}})
	}
	return a.replace("file "+arguments.Source.Path+" "+strconv.Itoa(arguments.Source.SourceReference), wishes)
}

// breakAtLine moves a breakpoint to the nearest line with code, as editors expect.
func (a *adapter) breakAtLine(in *dap.Source, b dap.SourceBreakpoint, result *dap.Breakpoint) (*session.Breakpoint, error) {
	file, err := a.findSource(*in)
	if err != nil {
		return nil, err
	}
	line := a.editor.lineFrom(b.Line)
	set, err := a.session.BreakAtLine(file, line, b.Condition)
	if noCode, ok := errors.AsType[*session.NoCodeError](err); ok && noCode.Nearest != 0 && line <= file.LineCount() {
		line = noCode.Nearest
		set, err = a.session.BreakAtLine(file, line, b.Condition)
	}
	result.Source, result.Line = in, a.editor.lineTo(line)
	return set, err
}

func (a *adapter) setFunctionBreakpoints(arguments dap.SetFunctionBreakpointsArguments) (any, error) {
	var wishes []*wish
	for _, b := range arguments.Breakpoints {
		wishes = append(wishes, &wish{asked: b, set: func(*dap.Breakpoint) ([]*session.Breakpoint, error) {
			return one(a.session.BreakAtFunction(strings.TrimSpace(b.Name), b.Condition))
		}})
	}
	return a.replace("functions", wishes)
}

func (a *adapter) setExceptionBreakpoints(arguments dap.SetExceptionBreakpointsArguments) (any, error) {
	var options []dap.ExceptionFilterOptions
	for _, filter := range arguments.Filters {
		options = append(options, dap.ExceptionFilterOptions{FilterId: filter})
	}
	var wishes []*wish
	for _, option := range append(options, arguments.FilterOptions...) {
		wishes = append(wishes, &wish{asked: option, set: func(*dap.Breakpoint) ([]*session.Breakpoint, error) { return a.catch(option) }})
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
	var wishes []*wish
	for _, b := range arguments.Breakpoints {
		wishes = append(wishes, &wish{asked: b, set: func(*dap.Breakpoint) ([]*session.Breakpoint, error) { return one(a.watch(b)) }})
	}
	return a.replace("data", wishes)
}

func (a *adapter) watch(b dap.DataBreakpoint) (*session.Breakpoint, error) {
	switch target := a.watchable[b.DataId]; {
	case b.Condition != "":
		return nil, errors.New("a data breakpoint cannot have a condition")
	case target == nil:
		return nil, errors.New("the program has run since this value was chosen")
	default:
		return a.session.Watch(target)
	}
}
