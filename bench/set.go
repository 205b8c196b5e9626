package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// This file measures sets of programs beside ocamlopt. A set is a folder, in which each program
// has its output beside it. A program may start with one of these comments:
//
//	(* packages: unix str *)   the installed libraries that it needs
//	(* ocaml: 5.3 *)           it needs that edition

// setTurns is the least number of runs. The programs are short, and one run says little of the worst.
const setTurns = 7

// A set is a folder of bench.
type set struct {
	name, contents string
	showsMemory    bool
}

func sets() []set {
	return []set{
		{"ordinary", "puzzles, numerical code, parsers and text tools", false},
		{"everyday", "one kind of operation each, in a loop", false},
		{"installed", "the libraries `pprint`, `re` and `yojson`", false},
		{"effects", "effect handlers, beside OCaml 5.3", true},
	}
}

// A setResult has the programs of a set that were measured.
type setResult struct {
	set
	programs []programResult
	leftOut  []string // for want of a library or of OCaml 5
}

// needs is what a program's first comment asks for.
type needs struct {
	packages []string
	ocaml5   bool
}

func needsOf(source string) needs {
	n := needs{ocaml5: strings.HasPrefix(source, "(* ocaml: 5.3 *)")}
	if rest, found := strings.CutPrefix(source, "(* packages: "); found {
		names, _, _ := strings.Cut(rest, "*)")
		n.packages = strings.Fields(names)
	}
	return n
}

// addSets measures the sets, or single programs of them, whose names match.
func (r *report) addSets(w *workshop, only *regexp.Regexp) error {
	if !installed(ocamlopt) {
		return nil
	}
	for _, s := range sets() {
		sources, err := filepath.Glob(filepath.Join("bench", s.name, "*.ml"))
		if err != nil {
			return err
		}
		result := setResult{set: s}
		for _, source := range sources {
			name := strings.TrimSuffix(filepath.Base(source), ".ml")
			if !only.MatchString(s.name) && !only.MatchString(name) {
				continue
			}
			fmt.Fprintln(os.Stderr, "measuring", name)
			if err := result.add(w, name, max(r.runs, setTurns)); err != nil {
				return fmt.Errorf("%s: %w", source, err)
			}
		}
		if len(result.programs) > 0 {
			r.sets = append(r.sets, result)
		}
	}
	return nil
}

func (s *setResult) add(w *workshop, name string, runs int) error {
	source, err := os.ReadFile(filepath.Join("bench", s.name, name+".ml"))
	if err != nil {
		return err
	}
	want, err := os.ReadFile(filepath.Join("bench", s.name, name+".out"))
	if err != nil {
		return err
	}
	if !w.provides(needsOf(string(source))) {
		s.leftOut = append(s.leftOut, name)
		return nil
	}
	ours, theirs, err := w.buildBesideOcamlopt(string(source))
	if err != nil {
		return err
	}
	megabytes := map[string]float64{}
	for contender, command := range map[string][]string{native: ours, ocamlopt: theirs} {
		megabytes[contender], err = w.check(command, want)
		if err != nil {
			return err
		}
	}
	medians, err := w.inTurn(runs, ours, theirs)
	if err != nil {
		return err
	}
	seconds := map[string]float64{native: medians[0], ocamlopt: medians[1]}
	s.programs = append(s.programs, programResult{name: name, seconds: seconds, megabytes: megabytes})
	return nil
}

// provides reports whether the machine has what a program needs.
func (w *workshop) provides(n needs) bool {
	if n.ocaml5 {
		return w.ocamlopt5 != ""
	}
	if len(n.packages) == 0 {
		return true
	}
	_, err := w.execute(append([]string{"ocamlfind", "query"}, n.packages...))
	return err == nil
}

// buildBesideOcamlopt builds a program with omlvm and with ocamlopt, and returns how to run each.
func (w *workshop) buildBesideOcamlopt(source string) (ours, theirs []string, err error) {
	n := needsOf(source)
	ourBuild, theirBuild := []string{w.omlvm, "build"}, []string{ocamlopt}
	if n.ocaml5 {
		theirBuild = strings.Fields(w.ocamlopt5)
	}
	if len(n.packages) > 0 {
		list := strings.Join(n.packages, ",")
		ourBuild = append(ourBuild, "-package", list)
		theirBuild = []string{"ocamlfind", ocamlopt, "-linkpkg", "-package", list}
	}
	if slices.Contains(n.packages, "threads.posix") {
		theirBuild = append(theirBuild, "-thread")
	}
	err = w.build("program.ml", source,
		append(ourBuild, "-w", "-a", "-o", "program.omlb", "program.ml"),
		append(theirBuild, "-w", "-a", "-o", "program.exe", "program.ml"))
	return []string{w.omlvm, "run", "program.omlb"}, []string{filepath.Join(w.folder, "program.exe")}, err
}

// setTables has a row for each set, and then lists each one's programs from the slowest.
func (r *report) setTables() string {
	rows := [][]string{{"set", "what it holds", "programs", "geometric mean", "worst"}}
	var lists strings.Builder
	for _, s := range r.sets {
		programs := slices.SortedStableFunc(slices.Values(s.programs), func(a, b programResult) int {
			return cmp.Compare(b.ratio(native, ocamlopt), a.ratio(native, ocamlopt))
		})
		rows = append(rows, []string{
			"`" + s.name + "`", s.contents, fmt.Sprint(len(programs)),
			figure("**%.2f**", mean(programs, native, ocamlopt)),
			figure("**%.2f**", programs[0].ratio(native, ocamlopt)),
		})
		var items []string
		for _, p := range programs {
			item := fmt.Sprintf("%s %.2f", p.name, p.ratio(native, ocamlopt))
			if s.showsMemory && p.megabytes[native] > 0 {
				item += fmt.Sprintf(" (%.0f MB at the peak, against %.0f)", p.megabytes[native], p.megabytes[ocamlopt])
			}
			items = append(items, item)
		}
		for _, name := range s.leftOut {
			items = append(items, name+" not run")
		}
		fmt.Fprintf(&lists, "- `%s`: %s.\n", s.name, strings.Join(items, ", "))
	}
	return fmt.Sprintf("CPU time as a ratio to ocamlopt, median of %d runs:\n\n%s\n%s",
		max(r.runs, setTurns), markdown(rows), &lists)
}
