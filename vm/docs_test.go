package vm_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

func readFile(t *testing.T, name string) string {
	data, err := os.ReadFile(name)
	succeed(t, err)
	return string(data)
}

func codeBlocks(t *testing.T, page, language string) (blocks []string) {
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(readFile(t, page), -1) {
		blocks = append(blocks, match[1])
	}
	if len(blocks) == 0 {
		t.Fatalf("%s has no %s", page, language)
	}
	return blocks
}

func TestGoInTheDocsComesFromExamples(t *testing.T) {
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	examples := words(readFile(t, "example_test.go") + readFile(t, "host_example_test.go") + readFile(t, "../examples/embed/main.go"))
	for _, block := range append(codeBlocks(t, "../docs/embedding.md", "go"), codeBlocks(t, "../docs/profiling.md", "go")...) {
		if !strings.Contains(examples, words(block)) {
			t.Errorf("no example has:\n%s", block)
		}
	}
}

func TestConversionsInTheDocsComeFromExamples(t *testing.T) {
	words := func(text string) string {
		return strings.Join(strings.Fields(strings.ReplaceAll(text, "// ", "")), " ")
	}
	files, err := filepath.Glob("*example_test.go")
	succeed(t, err)
	var examples string
	for _, file := range files {
		examples += words(readFile(t, file))
	}
	for _, language := range []string{"go", "ocaml", "text"} {
		for _, block := range codeBlocks(t, "../docs/conversions.md", language) {
			if !strings.Contains(examples, words(block)) {
				t.Errorf("no example has:\n%s", block)
			}
		}
	}
}

func TestTheMendedLedgerPrintsTheSameInFewerSteps(t *testing.T) {
	slow := strings.Replace(readFile(t, "../examples/ledger.ml"), "200_000", "30_000", 1)
	mended := strings.Join(slices.Replace(strings.SplitAfter(slow, "\n"), 2, 6, codeBlocks(t, "../docs/profiling.md", "ocaml")...), "")
	var before, after strings.Builder
	slowSteps := start(t, script("", slow)(), vm.Config{Engine: vm.Interp, Stdout: &before}).Stats().Steps
	mendedSteps := start(t, script("", mended)(), vm.Config{Engine: vm.Interp, Stdout: &after}).Stats().Steps
	equal(t, after.String(), before.String())
	if before.Len() == 0 || mendedSteps >= slowSteps {
		t.Errorf("the output is %q, in %d steps and then %d", &before, slowSteps, mendedSteps)
	}
}
