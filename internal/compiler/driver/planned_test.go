package driver

import (
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A smallPlan has the folder bin, which requires the folder lib. The folder other is in neither.
type smallPlan struct {
	bin, lib, other *plan.Group
	Options
}

// outcomeOf returns the error of a build, or else the units that it starts and the files of its warnings.
func outcomeOf(build func(Options) (*Result, error), o Options) string {
	var warnings, started []string
	o.Warn = func(d *source.Diagnostic) { warnings = append(warnings, "warning in "+d.Span.FileName()) }
	result, err := build(o)
	if err != nil {
		return diagnosticOf(err).Message
	}
	if p := result.Program; p != nil {
		for _, step := range p.Inits {
			if file := p.Functions[step].Debug.File; file >= 0 && !p.Files[file].Library {
				started = append(started, p.Files[file].Unit)
			}
		}
	}
	return strings.Join(slices.Concat(slices.Compact(started), warnings), ", ")
}

const (
	starts        = "let x = ref (print_newline ()) "
	isPartial     = starts + "let f (Some x) = x"
	needsRecTypes = starts + "let f x = x x"
	needsNoLabels = starts + "let f : int -> int = fun ~n -> n"
	usesA         = "let () = A.x := ()"
)

func TestPlannedBuilds(t *testing.T) {
	for name, c := range map[string]struct {
		files  sources
		change func(*smallPlan)
		want   string
	}{
		"no main":           {sources{"bin/a.ml": starts}, nil, "bin has no implementation of the module Main."},
		"main is interface": {sources{"bin/main.mli": " "}, nil, "bin has no implementation of the module Main."},
		"two interfaces of one name": {
			sources{"bin/main.ml": "type t = A.t", "lib/a.mli": "type t", "bin/a.mli": "type t"}, nil,
			"lib and bin both have a module A, so they cannot be in one program.",
		},
		"-package is for the executable": {
			sources{"bin/main.ml": "let () = B.x := ()", "other/b.ml": starts},
			func(p *smallPlan) { p.Libraries = []*plan.Group{p.other} }, "B, Main",
		},
		"-package is not for a library": {
			sources{"bin/main.ml": usesA, "lib/a.ml": "let x = B.x", "other/b.ml": starts},
			func(p *smallPlan) { p.Libraries = []*plan.Group{p.other} }, "Unbound module B",
		},
		"an alias cannot name what is hidden": {
			sources{"bin/main.ml": usesA, "lib/a.ml": starts + "module M = B", "bin/b.ml": starts}, nil, "Unbound module B",
		},
		"a library's alias starts nothing": {
			sources{"bin/main.ml": usesA, "lib/a.ml": starts + "module M = B", "lib/b.ml": starts}, nil, "A, Main",
		},
		"-linkall is for the libraries": {
			sources{"bin/main.ml": starts, "bin/b.ml": starts, "lib/a.ml": starts},
			func(p *smallPlan) { p.bin.LinkAll = true }, "A, Main",
		},
		"-rectypes and -nolabels reach a library": {
			sources{"bin/main.ml": usesA, "lib/a.ml": needsRecTypes + " " + needsNoLabels},
			func(p *smallPlan) { p.RecTypes, p.NoLabels = true, true }, "A, Main",
		},
		"but not other people's": {
			sources{"bin/main.ml": usesA, "lib/a.ml": needsRecTypes},
			func(p *smallPlan) { p.RecTypes, p.lib.Silent = true, true }, "This expression has type",
		},
		"-open is for the executable": {
			sources{"bin/main.ml": "let () = x := ()", "lib/a.ml": starts},
			func(p *smallPlan) { p.Open = []string{"A"} }, "A, Main",
		},
		"-open of a functor": {
			sources{"bin/main.ml": starts},
			func(p *smallPlan) { p.Open = []string{"Set.Make"} }, "The flag -open names Set.Make, which is not a structure.",
		},
		"-w -a wins over a group's warnings": {
			sources{"bin/main.ml": isPartial},
			func(p *smallPlan) { p.Warnings, p.bin.Flags.Warnings = source.WarningSet{}, []string{"+8"} }, "Main",
		},
		"a type is shown without the unit of aliases": {
			sources{"bin/main.ml": "let _ : int = (assert false : Lib__.B.t)", "lib/a.ml": "type t", "lib/b.ml": "type t"},
			func(p *smallPlan) {
				p.lib.Units[0].Name, p.lib.Units[0].Shown = "Lib__A", "Lib.A"
				p.lib.Units[1].Name, p.lib.Units[1].Shown = "Lib__B", "Lib.B"
				aliases := []plan.Alias{{Name: "A", Unit: "Lib__A"}, {Name: "B", Unit: "Lib__B"}}
				p.lib.Units = append(p.lib.Units, &plan.Unit{Name: "Lib__", Aliases: aliases})
			}, "This expression has type Lib.B.t",
		},
	} {
		p := &smallPlan{c.files.group("bin", false), c.files.group("lib", false), c.files.group("other", false), c.files.options()}
		p.bin.Requires = []*plan.Group{p.lib}
		if c.change != nil {
			c.change(p)
		}
		got := outcomeOf(func(o Options) (*Result, error) { return CompileTarget(plan.Target{Group: p.bin, Main: "Main"}, o) }, p.Options)
		isTypeError := strings.HasPrefix(c.want, "This expression") && strings.HasPrefix(got, c.want)
		if got != c.want && !isTypeError {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestCheckWarnsOnlyOfItsOwnGroups(t *testing.T) {
	files := sources{"bin/main.ml": isPartial + " " + usesA, "lib/a.ml": isPartial}
	bin := files.group("bin", false)
	bin.Requires = []*plan.Group{files.group("lib", false)}
	got := outcomeOf(func(o Options) (*Result, error) { return &Result{}, Check([]*plan.Group{bin}, o) }, files.options())
	if want := "warning in bin/main.ml"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLooseFilesStartAsTheyAreMet(t *testing.T) {
	files := sources{
		"middle.mli": "val x : unit ref", "middle.ml": "let z = Z.x let x = A.x let () = z := ()",
		"z.ml": starts, "a.ml": starts, "lib/unused.ml": starts,
	}
	o := files.options()
	o.Libraries = []*plan.Group{files.group("lib", false)} // a plan hides no loose file from another
	listed := []*source.File{source.NewFile("first.ml", starts), source.NewFile("main.ml", "let () = Middle.x := !First.x")}
	got := outcomeOf(func(o Options) (*Result, error) { return Compile(listed, o) }, o)
	if want := "First, Z, A, Middle, Main"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDamagedPlanIsRefused(t *testing.T) {
	for _, text := range []string{`{"Main": "M"}`, `{"Groups": [{"Requires": [0]}]}`, `{"Groups": [{}], "Libraries": [-1]}`} {
		var err error
		func() {
			defer Recover(&err)
			restorePlan(text)
		}()
		if err == nil || !strings.Contains(err.Error(), "plan is damaged") {
			t.Errorf("%s: %v", text, err)
		}
	}
}
