package dune

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

var update = flag.Bool("update", false, "rewrite the expected plans")

// onlyUnix is a machine with one installed library.
type onlyUnix struct{}

func (onlyUnix) Library(name string) (*plan.Group, error) {
	if name != "unix" {
		return nil, fmt.Errorf("the library %s is not installed", name)
	}
	return &plan.Group{Name: "installed unix", Units: []*plan.Unit{{Name: "Unix"}}}, nil
}

func options() Options {
	return Options{Installed: onlyUnix{}, Getenv: func(name string) string { return map[string]string{"SET": "yes"}[name] }}
}

// unpack writes files to a new folder, and moves there.
func unpack(t *testing.T, files string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := txtar.Write(txtar.Parse([]byte(files)), "."); err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, folder string) *Project {
	t.Helper()
	p, err := Open(folder, options())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func oneLine(err error) string { return strings.Join(strings.Fields(err.Error()), " ") }

func describeUnit(p *Project, u *plan.Unit) string {
	text := fmt.Sprintf("  %s (%s) %s %s", u.Name, u.Shown, u.Implementation, u.Interface)
	text = strings.TrimRight(text, " ")
	for _, part := range []struct {
		isThere bool
		text    string
	}{
		{u.IsMain, "main"},
		{len(u.Open) > 0, fmt.Sprint("opens ", u.Open)},
		{len(u.Aliases) > 0, fmt.Sprint(u.Aliases)},
		{u.Grammar.Tool != "", fmt.Sprint(u.Grammar)},
		{p.written[u.Implementation] != "", fmt.Sprintf("%q", p.written[u.Implementation])},
	} {
		if part.isThere {
			text += ", " + part.text
		}
	}
	if u.Refusal != nil {
		text += "\n    refused: " + oneLine(u.Refusal)
	}
	return text + "\n"
}

// describe prints all that a project offers.
func describe(p *Project) string {
	var text strings.Builder
	groups, faults := p.Groups()
	for _, g := range plan.Closure(groups...) {
		var required []string
		for _, r := range g.Requires {
			required = append(required, r.Name)
		}
		fmt.Fprintf(&text, "%s requires %v, flags %v, silent %t, link all %t\n", g.Name, required, g.Flags, g.Silent, g.LinkAll)
		for _, u := range g.Units {
			text.WriteString(describeUnit(p, u))
		}
	}
	for _, e := range p.Executables() {
		target, err := e.Target()
		fmt.Fprintf(&text, "executable %s %q %s\n", e.Path, e.PublicName, target.Main)
		if err != nil {
			fmt.Fprintf(&text, "  %s\n", oneLine(err))
		}
	}
	tests, passedOver := p.Tests()
	for _, test := range tests {
		fmt.Fprintf(&text, "test %s %q in %s, environment %q, input %q, expected %q, absent %q\n",
			test.Executable.Path, test.Arguments, test.Folder, test.Environment, test.Input, test.Expected, test.Absent)
		if test.Refusal != nil {
			fmt.Fprintf(&text, "  %s\n", oneLine(test.Refusal))
		}
	}
	for _, reason := range passedOver {
		fmt.Fprintf(&text, "passed over: %s\n", oneLine(reason))
	}
	for _, fault := range faults {
		fmt.Fprintf(&text, "fault: %s\n", oneLine(fault))
	}
	return filepath.ToSlash(text.String())
}

// TestPlans reads each archive of testdata as a project. Its last file is the plan that it must give.
func TestPlans(t *testing.T) {
	names, _ := filepath.Glob("testdata/*.txtar")
	if len(names) == 0 {
		t.Fatal("no archive was found")
	}
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			path, _ := filepath.Abs(name)
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			const marker = "-- plan --\n"
			files, want, _ := strings.Cut(string(text), marker)
			unpack(t, files)
			got := describe(open(t, "."))
			if *update {
				err = os.WriteFile(path, []byte(files+marker+got), 0o644)
			} else if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
			if err != nil {
				t.Fatal(err)
			}
		})
	}
}

func TestRootIsTheOutermostProjectThatReadsTheFolder(t *testing.T) {
	unpack(t, `
-- outer/dune-project --
-- outer/dune --
(data_only_dirs samples)
-- outer/inner/dune-project --
-- outer/samples/one/dune-project --
-- outer/samples/one/bin/main.ml --
-- outer/space/dune-workspace --
-- outer/space/a/dune-project --
-- old/bin/dune --
-- loose/main.ml --
`)
	for folder, want := range map[string]string{
		"outer/inner": "outer", "outer/samples/one/bin": "outer/samples/one", "outer/space/a": "outer/space", "old/bin": ".",
	} {
		if got := filepath.ToSlash(open(t, folder).root.shownPath()); got != want {
			t.Errorf("the root of %s is %s, not %s", folder, got, want)
		}
	}
	for _, folder := range []string{"loose", "outer/samples"} {
		if _, err := Open(folder, options()); !errors.Is(err, ErrNoProject) {
			t.Errorf("%s: %v", folder, err)
		}
	}
}

func TestPathsAreWrittenAsTheFolderWas(t *testing.T) {
	unpack(t, "-- dune-project --\n-- a/dune --\n(executable (name main))\n-- b/dune --\n")
	absolute, _ := filepath.Abs("a")
	t.Chdir("b")
	for _, folder := range []string{absolute, filepath.Join("..", "a")} {
		if got := open(t, folder).Executables()[0].Path; got != filepath.Join(folder, "main.exe") {
			t.Errorf("from %s: %s", folder, got)
		}
	}
}

func TestLinksThatLeadBackAreNotFollowed(t *testing.T) {
	unpack(t, "-- top/dune-project --\n-- top/a/dune --\n(executable (name a))\n-- elsewhere/dune --\n(executable (name b))\n")
	if err := errors.Join(os.Symlink("..", "top/a/up"), os.Symlink("../elsewhere", "top/b")); err != nil {
		t.Skip(err)
	}
	if all := open(t, "top").Executables(); len(all) != 2 {
		t.Errorf("there are %d executables", len(all))
	}
}

func TestFoldersAreCounted(t *testing.T) {
	unpack(t, "-- dune-project --\n-- a/b/dune --\n")
	p := open(t, ".")
	p.folderCount = maxFolders - 1
	if faults := p.Faults(); len(faults) != 1 || !strings.Contains(faults[0].Error(), "more folders than the limit") {
		t.Errorf("got %v", faults)
	}
}

func TestOnlyTheFoldersThatAreNeededAreRead(t *testing.T) {
	unpack(t, "-- dune-project --\n-- bin/dune --\n(executable (name main))\n-- bin/main.ml --\n-- a/b/c/dune --\n")
	p := open(t, "bin")
	if _, err := p.Executables()[0].Target(); err != nil || p.folderCount != 1 {
		t.Errorf("%d folders are read: %v", p.folderCount, err)
	}
}

// FuzzDuneFile checks that any dune file gives a plan or a diagnostic.
func FuzzDuneFile(f *testing.F) {
	names, _ := filepath.Glob("testdata/*.txtar")
	for _, name := range names {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			f.Fatal(err)
		}
		for _, file := range archive.Files {
			if filepath.Base(file.Name) == "dune" {
				f.Add(string(file.Data))
			}
		}
	}
	root := f.TempDir()
	if err := txtar.Write(txtar.Parse([]byte("-- dune-project --\n-- main.ml --\n-- a.mli --\n-- p.mly --\n-- sub/b.ml --\n")), root); err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if err := os.WriteFile(filepath.Join(root, "dune"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		p := open(t, root)
		describe(p)
		_, faults := p.Groups()
		for _, fault := range faults {
			if _, ok := errors.AsType[*source.Diagnostic](fault); !ok {
				t.Errorf("%v is not a diagnostic", fault)
			}
		}
	})
}
