// Command bench measures omlvm beside its peers. Run it from the project's root:
//
//	go run ./bench [-runs N] [-only REGEXP] [-with NAMES] [-ocamlopt5 COMMAND] [-page docs/performance.md]
//
// It checks each program's output, runs the contenders in turn so that all see the
// same machine, and reports medians of CPU time as ratios. Peers that are not on PATH
// are left out.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

const programFolder = "bench/programs"

type settings struct {
	runs                   int
	only, with, page, tool string
	ocamlopt5              string
}

func main() {
	var s settings
	flag.IntVar(&s.runs, "runs", 5, "timed runs of each program")
	flag.StringVar(&s.only, "only", "", "measure only what matches `REGEXP`: a program, a set, start-up, build, large, pause, grammars, project or debugger")
	flag.StringVar(&s.with, "with", "", "run only the contenders in `NAMES`, separated by commas")
	flag.StringVar(&s.page, "page", "", "put the tables in this Markdown `FILE`, and the chart beside it")
	flag.StringVar(&s.tool, "omlvm", "", "measure this `BINARY` in place of a fresh build")
	flag.StringVar(&s.ocamlopt5, "ocamlopt5", "", "compile the programs that need OCaml 5.3 with this `COMMAND`")
	script := flag.String("gopher-lua", "", "only run the Lua program in `FILE`")
	flag.Parse()
	var err error
	if *script != "" {
		err = lua.NewState().DoFile(*script)
	} else {
		err = run(s)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(s settings) (err error) {
	only, err := regexp.Compile(s.only)
	if err != nil {
		return err
	}
	sources, err := filepath.Glob(filepath.Join(programFolder, "*.ml"))
	if err != nil || len(sources) == 0 || s.runs < 1 {
		return errors.New("run this from the project's root, with -runs at least 1")
	}
	w, err := newWorkshop(s.tool)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(w.folder)) }()
	w.ocamlopt5 = s.ocamlopt5

	r := &report{runs: s.runs}
	contenders := slices.DeleteFunc(w.contenders(), func(c contender) bool {
		if s.with == "" {
			return strings.HasSuffix(c.name, profiled)
		}
		return !slices.Contains(strings.Split(s.with, ","), c.name)
	})
	for _, source := range sources {
		if name := strings.TrimSuffix(filepath.Base(source), ".ml"); only.MatchString(name) {
			fmt.Fprintln(os.Stderr, "measuring", name)
			if err := r.addProgram(w, name, contenders); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	if err := r.addSets(w, only); err != nil {
		return err
	}
	jobs := []struct {
		name    string
		measure func(*workshop) error
	}{
		{"start-up", r.addStartUp},
		{"large", r.addLarge},
		{"pause", r.addPause},
		{"build", r.addBuild},
		{"project", r.addProject},
		{"debugger", r.addDebugger},
		{"grammars", r.addGrammars},
	}
	for _, job := range jobs {
		if only.MatchString(job.name) {
			if err := job.measure(w); err != nil {
				return fmt.Errorf("%s: %w", job.name, err)
			}
		}
	}
	fmt.Print(r.tables())
	if s.page != "" {
		return r.publish(s.page)
	}
	return nil
}
