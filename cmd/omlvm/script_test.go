package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata/script", Setup: useOwnCache, Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// status N COMMAND... runs a command that must exit with that status.
		"status": func(ts *testscript.TestScript, _ bool, args []string) {
			status := 0
			if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
				status = exit.ExitCode()
			}
			if strconv.Itoa(status) != args[0] {
				ts.Fatalf("the status is %d", status)
			}
		},
	}})
}

func pages(t *testing.T) map[string]string {
	names, _ := filepath.Glob("../../docs/*.md")
	texts := map[string]string{}
	for _, name := range append(names, "../../README.md") {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		texts[name] = string(text)
	}
	return texts
}

// TestConsoleExamples runs the commands of each console block in the docs, in a copy
// of the examples. A line of three dots stands for any lines.
func TestConsoleExamples(t *testing.T) {
	commands := 0
	for name, text := range pages(t) {
		folder := t.TempDir()
		if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../../examples")); err != nil {
			t.Fatal(err)
		}
		for _, block := range regexp.MustCompile("(?s)```console\n\\$ (.*?)```").FindAllStringSubmatch(text, -1) {
			for step := range strings.SplitSeq(strings.ReplaceAll(block[1], "\n$ ", "\n\x00"), "\x00") {
				line, want, _ := strings.Cut(step, "\n")
				words := strings.Fields(line)
				command := exec.Command(words[0], words[1:]...)
				command.Dir = folder
				got, err := command.CombinedOutput()
				pattern := strings.ReplaceAll(regexp.QuoteMeta("\n"+want), "\n\\.\\.\\.\n", "\n(?:.*\n)*")
				if commands++; !regexp.MustCompile("^" + pattern + "$").MatchString("\n" + string(got)) {
					t.Errorf("%s: %s (%v) printed\n%swant\n%s", name, line, err, got, want)
				}
			}
		}
	}
	if commands == 0 {
		t.Error("no example was found")
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	punctuation := regexp.MustCompile(`[^\pL\pN #\n-]`)
	goCode := regexp.MustCompile("(?s)```go\n.*?```") // where a call of a generic function looks like a link
	for name, text := range pages(t) {
		text = goCode.ReplaceAllString(text, "")
		for _, link := range regexp.MustCompile(`\]\(([^):#\s]*)(?:#([^)\s]+))?\)`).FindAllStringSubmatch(text, -1) {
			target := name
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(name), link[1])
			}
			_, err := os.Stat(target)
			contents, _ := os.ReadFile(target)
			headings := strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(string(contents)), ""), " ", "-")
			if err != nil || link[2] != "" && !strings.Contains(headings, "#-"+link[2]+"\n") {
				t.Errorf("%s: the link %s is broken", name, link[0])
			}
		}
	}
}

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/omlvm/omlvm/"
	for pkg, forbidden := range map[string]string{"vm": "internal/compiler", "compiler": "internal/vm", "bytecode": "internal/(vm|compiler)"} {
		imports, err := exec.Command("go", "list", "-deps", module+pkg).Output()
		if err != nil {
			t.Fatal(err)
		}
		if found := regexp.MustCompile(module + forbidden + ".*").Find(imports); found != nil {
			t.Errorf("%s imports %s", pkg, found)
		}
	}
}

func TestArchitectureListsEveryPackage(t *testing.T) {
	const module = "github.com/omlvm/omlvm/"
	packages, err := exec.Command("go", "list", module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	// A table's heading may name the folder that its first column is relative to.
	var listed []string
	var folder string
	quoted := regexp.MustCompile("`([\\w/]+)`")
	_, section, _ := strings.Cut(pages(t)["../../docs/architecture.md"], "## Packages")
	section, _, _ = strings.Cut(section, "\n## ")
	for _, row := range regexp.MustCompile(`(?m)^\| (.*?) \| (.*) \|$`).FindAllStringSubmatch(section, -1) {
		for _, name := range quoted.FindAllStringSubmatch(row[1], -1) {
			if row[2] == "Job" {
				folder = name[1] + "/"
			} else {
				listed = append(listed, module+folder+name[1])
			}
		}
	}
	want := strings.Fields(string(packages))
	slices.Sort(want)
	slices.Sort(listed)
	if diff := cmp.Diff(want, listed); diff != "" {
		t.Errorf("packages (-existing +listed):\n%s", diff)
	}
}
