package profiler

import (
	"cmp"
	"time"

	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// runtimeFrame names the frame of a sample taken outside all visible functions.
const runtimeFrame = "[runtime]"

// A pprofWriter makes a profile whose locations are source lines. The profile is
// complete, so pprof looks for no executable.
type pprofWriter struct {
	machine   *machine.Machine
	profile   *profile.Profile
	functions map[profile.Function]*profile.Function // by all but the ID
	locations map[profile.Line]*profile.Location
	names     map[*code.Function]string // where a function's own name is not unique
	hasSource map[int32]bool            // by index of file
}

func (p *Profiler) newPprofWriter(periodType *profile.ValueType, period int64, types ...*profile.ValueType) *pprofWriter {
	program := &profile.Mapping{
		ID: 1, File: mainFile(p.machine.Program),
		HasFunctions: true, HasFilenames: true, HasLineNumbers: true, HasInlineFrames: true,
	}
	return &pprofWriter{
		machine: p.machine, functions: map[profile.Function]*profile.Function{}, locations: map[profile.Line]*profile.Location{},
		names: distinctNames(p.machine.Program), hasSource: map[int32]bool{},
		profile: &profile.Profile{
			SampleType: types, PeriodType: periodType, Period: period, Mapping: []*profile.Mapping{program},
			TimeNanos: p.started.UnixNano(), DurationNanos: int64(time.Since(p.started)),
		},
	}
}

func mainFile(p *code.Program) string {
	name := "omlvm"
	for _, file := range p.Files {
		if !file.Library {
			name = file.Name
		}
	}
	return name
}

// add appends a sample. Unless activity is "", it names a frame inside the innermost.
func (w *pprofWriter) add(activity string, s *stack, values ...int64) *profile.Sample {
	sample := &profile.Sample{Value: values}
	named := func(name string) {
		sample.Location = append(sample.Location, w.location(profile.Function{Name: name}, 0))
	}
	if activity != "" {
		named(activity)
	}
	for _, frame := range s.frames {
		if frame.Instance.Function.Name == threadStart {
			named(threadFrame)
		} else if debug := &frame.Instance.Function.Debug; !debug.Hidden {
			at := w.machine.LocateFrame(frame)
			name := cmp.Or(w.names[frame.Instance.Function], at.Function)
			f := profile.Function{Name: name, Filename: at.File, StartLine: int64(debug.Line)}
			w.addSource(debug.File)
			sample.Location = append(sample.Location, w.location(f, at.Line))
		}
	}
	if s.cut {
		named(cutFrames)
	}
	if len(sample.Location) == 0 {
		named(runtimeFrame)
	}
	w.profile.Sample = append(w.profile.Sample, sample)
	return sample
}

// location leaves the function's SystemName empty, or pprof would simplify an
// operator's name as if it were C++.
func (w *pprofWriter) location(f profile.Function, number int) *profile.Location {
	p := w.profile
	if w.functions[f] == nil {
		numbered := f
		numbered.ID = uint64(len(p.Function) + 1)
		w.functions[f] = &numbered
		p.Function = append(p.Function, &numbered)
	}
	line := profile.Line{Function: w.functions[f], Line: int64(number)}
	if w.locations[line] == nil {
		location := &profile.Location{ID: uint64(len(p.Location) + 1), Mapping: p.Mapping[0], Line: []profile.Line{line}}
		w.locations[line] = location
		p.Location = append(p.Location, location)
	}
	return w.locations[line]
}
