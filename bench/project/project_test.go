package project

import (
	"strings"
	"testing"
)

func TestProjectHasTheSizeAskedFor(t *testing.T) {
	const modules, lines = 200, 100_000
	files := Generate(modules, lines)
	var gotModules, gotLines int
	for path, text := range files {
		if strings.HasSuffix(path, ".ml") {
			gotModules++
			gotLines += strings.Count(text, "\n")
		}
	}
	if gotModules != modules || gotLines < lines || gotLines > lines*103/100 {
		t.Errorf("it has %d modules and %d lines", gotModules, gotLines)
	}
	for _, path := range []string{Base, Leaf} {
		if count := strings.Count(files[path], Knob); count != 1 {
			t.Errorf("%s has %d knobs", path, count)
		}
	}
}
