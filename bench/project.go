package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/bench/project"
)

// This file measures builds of a large project: from nothing, beside dune's, and after an edit.

const (
	projectModules = 200
	projectLines   = 100_000
	// duneRuns bounds the runs of dune, each of which is longer than all the others together.
	duneRuns = 3
)

// A projectResult has the CPU time of each kind of build, in seconds.
type projectResult struct {
	first, dune                     float64
	unchanged, leafEdit, commonEdit float64
	megabytes                       float64 // at the peak of a first build
}

// A projectSite is a workshop that holds the project.
type projectSite struct {
	*workshop
	files map[string]string
	edits int
}

func (s *projectSite) buildCommand() []string {
	return []string{s.omlvm, "build", "-o", "main.omlb", "bin/main.exe"}
}

func newProjectSite(w *workshop) (*projectSite, error) {
	s := &projectSite{
		workshop: &workshop{folder: filepath.Join(w.folder, "project"), omlvm: w.omlvm},
		files:    project.Generate(projectModules, projectLines),
	}
	for path, text := range s.files {
		err := os.MkdirAll(filepath.Join(s.folder, filepath.Dir(path)), 0o777)
		if err == nil {
			err = s.write(path, text)
		}
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

// edit changes a function's body to one that no build has seen, and so moves what follows it.
func (s *projectSite) edit(path string) error {
	s.edits++
	return s.write(path, strings.Replace(s.files[path], project.Knob, project.Knob+strconv.Itoa(s.edits)+" + ", 1))
}

func (s *projectSite) remove(folder string) error {
	return os.RemoveAll(filepath.Join(s.folder, folder))
}

// A timedBuild is a command, with what must happen before each of its runs.
type timedBuild struct {
	prepare func() error
	command []string
	runs    int
	seconds *float64
}

// time runs builds in turn, and gives each its median.
func (s *projectSite) time(runs int, builds []timedBuild) error {
	samples := make([][]float64, len(builds))
	for run := range runs {
		for i, build := range builds {
			if run >= build.runs {
				continue
			}
			err := build.prepare()
			if err != nil {
				return err
			}
			o, err := s.execute(build.command)
			if err != nil {
				return err
			}
			samples[i] = append(samples[i], o.seconds)
			*build.seconds = median(samples[i])
		}
	}
	return nil
}

func (r *report) addProject(w *workshop) error {
	fmt.Fprintln(os.Stderr, "measuring the project")
	s, err := newProjectSite(w)
	if err != nil {
		return err
	}
	result := &projectResult{}
	result.megabytes, err = s.check(s.buildCommand(), nil)
	if err != nil {
		return err
	}
	builds := []timedBuild{
		{func() error { return s.remove(cacheFolder) }, s.buildCommand(), r.runs, &result.first},
		{func() error { return nil }, s.buildCommand(), r.runs, &result.unchanged},
		{func() error { return s.edit(project.Leaf) }, s.buildCommand(), r.runs, &result.leafEdit},
		{func() error { return s.edit(project.Base) }, s.buildCommand(), r.runs, &result.commonEdit},
	}
	hasDune := installed("dune") && installed(ocamlrun)
	if hasDune {
		builds = append(builds, timedBuild{func() error { return s.remove("_build") }, duneBuild(), duneRuns, &result.dune})
	}
	err = s.time(r.runs, builds)
	if err == nil && hasDune {
		err = s.compareWithDune()
	}
	r.project = result
	return err
}

func duneBuild() []string { return []string{"dune", "build", "--root", ".", "bin/main.bc"} }

// compareWithDune checks that the last build, which followed the edits, prints what dune's does.
func (s *projectSite) compareWithDune() error {
	_, buildErr := s.execute(duneBuild())
	want, runErr := s.execute([]string{ocamlrun, "_build/default/bin/main.bc"})
	_, checkErr := s.check([]string{s.omlvm, "run", "main.omlb"}, want.output)
	return errors.Join(buildErr, runErr, checkErr)
}

func (p *projectResult) table() string {
	rows := [][]string{{"build", "ms", "ratio to the first"}}
	add := func(name string, seconds float64) {
		if seconds > 0 {
			rows = append(rows, []string{name, figure("%.0f", seconds*1000), figure("%.3f", seconds/p.first)})
		}
	}
	add("the first", p.first)
	add("with no edit", p.unchanged)
	add("after editing a module that only the main one uses", p.leafEdit)
	add("after editing a module that all use", p.commonEdit)
	add("the first by `dune build`, to bytecode", p.dune)
	text := fmt.Sprintf("CPU time to build a project of %d modules and %d,000 lines:\n\n", projectModules, projectLines/1000)
	text += markdown(rows)
	if p.megabytes > 0 {
		text += fmt.Sprintf("\nThe first build takes %.0f MB at its peak.\n", p.megabytes)
	}
	return text
}
