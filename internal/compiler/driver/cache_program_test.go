package driver

import (
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

type mapCache map[string][]byte

func (c mapCache) Get(key []byte) []byte { return c[string(key)] }
func (c mapCache) Put(key, data []byte)  { c[string(key)] = data }

// enoughSource makes a program worth keeping whole.
var enoughSource = "\n(*" + strings.Repeat(" ", minCachedSource) + "*)"

// outcomeToRun is setup.outcome for a program that is only to be run. It also tells whether the
// program came from the cache as a whole.
func (s setup) outcomeToRun(cache Cache) (outcome string, isRecalled bool) {
	var text strings.Builder
	s.OnlyToRun = true
	result, err := s.compile(cache, &text)
	if err != nil {
		return text.String() + "refused: " + err.Error(), false
	}
	p := result.Program
	for i := range int32(len(p.Functions)) {
		p.LoadedFunction(i).LoadDebug()
	}
	check(code.Disassemble(&text, p, true))
	return fmt.Sprint(&text, p.Files, p.Options, p.DeepStack), result.Signature == nil
}

// rerun checks a build that has a cache against one that has none.
func rerun(t *testing.T, s setup, cache mapCache) (outcome string, isRecalled bool) {
	t.Helper()
	clean, _ := s.outcomeToRun(nil)
	cached, isRecalled := s.outcomeToRun(cache)
	if cached != clean {
		t.Fatalf("with the cache:\n%s\nwithout:\n%s", cached, clean)
	}
	return cached, isRecalled
}

func TestAWholeProgramIsRecalledOnlyIfNothingHasChanged(t *testing.T) {
	loose := sources{"main.ml": "let () = print_int (A.x + List.length [])" + enoughSource, "a.ml": "let x = 1"}
	planned := sources{"bin/main.ml": "let () = print_int Lib.A.x" + enoughSource, "lib/a.ml": "let x = 1"}
	twoMains := sources{"bin/main.ml": "let x = 1" + enoughSource, "bin/other.ml": "let x = 2"}
	script := sources{"main.ml": `#directory "far";; #use "b.inc";; #require "flat";; print_int (x + C.x)` + enoughSource, "far/b.inc": "let x = 1", "flat/c.ml": "let x = 1"}
	asScript := func(s *setup) {
		s.Scripts = true
		s.FindLibrary = func(name string) (*plan.Group, error) { return script.group(name, false), nil }
	}
	lacking := func(reason string) func(*setup) {
		return func(s *setup) {
			s.Files = sources{"main.ml": `#require "absent";;` + enoughSource}.options().Files
			s.Scripts, s.AsOCamlScript = true, true
			s.FindLibrary = func(string) (*plan.Group, error) { return nil, errors.New(reason) }
		}
	}
	for _, c := range []struct {
		name           string
		before, edit   sources
		always, change func(*setup)
		isRecalled     bool
	}{
		{name: "nothing", before: loose, isRecalled: true},
		{name: "nothing in a project", before: planned, isRecalled: true},
		{name: "nothing in a script", before: script, always: asScript, isRecalled: true},
		{name: "a file that is no source", before: loose, edit: sources{"notes.txt": "x"}, isRecalled: true},
		{name: "the main file", before: loose, edit: sources{"main.ml": "let () = print_int A.x" + enoughSource}},
		{name: "another file", before: loose, edit: sources{"a.ml": "let x = 2"}},
		{name: "a file that goes", before: planned, change: func(s *setup) { s.Files = loose.options().Files }},
		{name: "a new file", before: loose, edit: sources{"list.ml": "let length _ = 7"}},
		{name: "a nearer file to use", before: script, always: asScript, edit: sources{"b.inc": "let x = 2"}},
		{name: "the main unit", before: twoMains, change: func(s *setup) { s.target.Main = "Other" }},
		{name: "an option", before: loose, change: func(s *setup) { s.Edition = source.OCaml53 }},
		{name: "a group's flags", before: planned, change: func(s *setup) { s.target.Group.Flags.NoAssert = true }},
		{name: "a unit of the plan", before: planned, change: func(s *setup) { s.target.Group.Units[0].Shown = "Other" }},
		{name: "a refusal", before: planned, change: func(s *setup) { s.target.Group.Units[0].Refusal = errors.New("no") }},
		{name: "a library", before: loose, change: func(s *setup) { s.Libraries = []*plan.Group{{Name: "empty"}} }},
		{name: "why a library is missing", before: script, always: lacking("one"), change: lacking("another")},
		{name: "a required library", before: script, always: asScript, change: func(s *setup) {
			s.FindLibrary = func(string) (*plan.Group, error) { return &plan.Group{}, nil }
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			setUp := func(project sources, changes ...func(*setup)) setup {
				s := project.setup()
				for _, change := range changes {
					if change != nil {
						change(&s)
					}
				}
				return s
			}
			cache := mapCache{}
			if first, _ := rerun(t, setUp(c.before, c.always), cache); strings.Contains(first, "refused") {
				t.Fatal(first)
			}
			after := maps.Clone(c.before)
			maps.Copy(after, c.edit)
			if _, isRecalled := rerun(t, setUp(after, c.always, c.change), cache); isRecalled != c.isRecalled {
				t.Errorf("whether it is recalled is %v", isRecalled)
			}
		})
	}
}

func TestARecalledProgramHasItsWarnings(t *testing.T) {
	project := sources{"main.ml": "let () = print_int (A.f None)" + enoughSource, "a.ml": "# 40 \"a.mll\"\nlet f (Some x) = x"}
	cache := mapCache{}
	rerun(t, project.setup(), cache)
	if outcome, isRecalled := rerun(t, project.setup(), cache); !isRecalled || !strings.Contains(outcome, `"a.mll", line 40`) {
		t.Errorf("recalled: %v, with the outcome %s", isRecalled, outcome)
	}
}

func TestWhenAWholeProgramIsStored(t *testing.T) {
	recalls := func(project sources, cache mapCache) (all [3]bool) {
		for i := range all {
			_, all[i] = rerun(t, project.setup(), cache)
		}
		return all
	}
	cache := mapCache{}
	project := sources{"main.ml": "let () = print_int A.x" + enoughSource, "a.ml": "let x = B.x", "b.ml": "let x = 1"}
	if got := recalls(project, cache); got != [...]bool{false, true, true} {
		t.Errorf("from an empty cache: %v", got)
	}
	project["a.ml"] = "let x = B.x + 1"
	if got := recalls(project, cache); got != [...]bool{false, false, true} {
		t.Errorf("after an edit: %v", got)
	}
	clear(cache)
	if recalls(sources{"main.ml": "let () = print_int 1"}, cache); len(cache) > 0 {
		t.Error("a small program is stored")
	}
}
