package adapter

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const raisedFilter = "raised"

// A sourceBreakpoint has a pointer where zero is a column.
type sourceBreakpoint struct {
	dap.SourceBreakpoint
	Column *int `json:"column"`
}

type setBreakpointsArguments struct {
	Source      dap.Source         `json:"source"`
	Breakpoints []sourceBreakpoint `json:"breakpoints"`
	Lines       []int              `json:"lines"`
}

func (a *adapter) setSourceBreakpoints(arguments setBreakpointsArguments) (any, error) {
	if arguments.Breakpoints == nil {
		for _, line := range arguments.Lines {
			plain := sourceBreakpoint{SourceBreakpoint: dap.SourceBreakpoint{Line: line}}
			arguments.Breakpoints = append(arguments.Breakpoints, plain)
		}
	}
	var wishes []*wish
	for _, b := range arguments.Breakpoints {
		asked := b.SourceBreakpoint
		asked.Column = session.AnyColumn
		if b.Column != nil {
			asked.Column = *b.Column
		}
		wishes = append(wishes, &wish{asked: asked, set: func(result *dap.Breakpoint) ([]*session.Breakpoint, error) {
			return one(a.breakAt(&arguments.Source, asked, result))
		}})
	}
	return a.replace("file "+arguments.Source.Path+" "+strconv.Itoa(arguments.Source.SourceReference), wishes)
}

// breakAt moves a breakpoint to the nearest line with code, as editors expect.
func (a *adapter) breakAt(in *dap.Source, b dap.SourceBreakpoint, result *dap.Breakpoint) (*session.Breakpoint, error) {
	file, err := a.findSource(*in)
	if err != nil {
		return nil, err
	}
	trigger := session.Trigger{Condition: b.Condition, Hits: b.HitCondition}
	trigger.Message, err = parseLogMessage(b.LogMessage)
	if err != nil {
		return nil, err
	}
	at := session.Location{File: file, Line: a.editor.lineFrom(b.Line), Column: session.AnyColumn}
	if b.Column != session.AnyColumn {
		at.Column = a.editor.byteAt(file.Line(at.Line), b.Column)
	}
	set, err := a.session.BreakAt(at, trigger)
	if noCode, ok := errors.AsType[*session.NoCodeError](err); ok && noCode.Nearest != 0 && at.Line <= file.LineCount() {
		set, err = a.session.BreakAt(session.Location{File: file, Line: noCode.Nearest, Column: session.AnyColumn}, trigger)
	}
	if err != nil {
		return nil, err
	}
	bound := a.location(set.Location)
	result.Source = in
	result.Line = bound.Line
	if b.Column != session.AnyColumn {
		result.Column = bound.Column
	}
	return set, nil
}

func (a *adapter) location(at session.Location) (location dap.BreakpointLocation) {
	location.Line, location.Column = a.editor.position(at.File, source.Position{Line: at.Line, Column: at.Column})
	return location
}

// locationsArguments has pointers where zero is not the protocol's default.
type locationsArguments struct {
	Source    dap.Source `json:"source"`
	Line      int        `json:"line"`
	Column    int        `json:"column"`
	EndLine   *int       `json:"endLine"`
	EndColumn *int       `json:"endColumn"`
}

func (a *adapter) breakpointLocations(arguments locationsArguments) (any, error) {
	body := dap.BreakpointLocationsResponseBody{Breakpoints: []dap.BreakpointLocation{}}
	if a.session == nil {
		return body, nil
	}
	file, _ := a.findSource(arguments.Source)
	if file == nil {
		return body, nil // an editor asks about any file that it shows
	}
	lastLine := *cmp.Or(arguments.EndLine, &arguments.Line)
	for _, at := range a.session.Locations(file, a.editor.lineFrom(arguments.Line), a.editor.lineFrom(lastLine)) {
		location := a.location(at)
		isBefore := location.Line == arguments.Line && location.Column < arguments.Column
		isAfter := location.Line == lastLine && arguments.EndColumn != nil && location.Column > *arguments.EndColumn
		if !isBefore && !isAfter {
			body.Breakpoints = append(body.Breakpoints, location)
		}
	}
	return body, nil
}

func (a *adapter) setFunctionBreakpoints(arguments dap.SetFunctionBreakpointsArguments) (any, error) {
	var wishes []*wish
	for _, b := range arguments.Breakpoints {
		wishes = append(wishes, &wish{asked: b, set: func(*dap.Breakpoint) ([]*session.Breakpoint, error) {
			trigger := session.Trigger{Condition: b.Condition, Hits: b.HitCondition}
			return one(a.session.BreakOn(strings.TrimSpace(b.Name), trigger))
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
		wishes = append(wishes, &wish{asked: option, set: func(*dap.Breakpoint) ([]*session.Breakpoint, error) {
			return a.catch(option)
		}})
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
		wishes = append(wishes, &wish{asked: b, set: func(*dap.Breakpoint) ([]*session.Breakpoint, error) {
			return one(a.watch(b))
		}})
	}
	return a.replace("data", wishes)
}

func (a *adapter) watch(b dap.DataBreakpoint) (*session.Breakpoint, error) {
	target := a.watchable[b.DataId]
	if target == nil {
		return nil, errors.New("the program has run since this value was chosen")
	}
	return a.session.WatchIf(target, session.Trigger{Condition: b.Condition, Hits: b.HitCondition})
}
