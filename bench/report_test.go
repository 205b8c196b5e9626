package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
)

func sampleReport() *report {
	return &report{runs: 3, contenders: []string{native, ocamlrun, ocamlopt}, programs: []programResult{
		{name: "obj_a<b", seconds: map[string]float64{native: 1, ocamlrun: 2, ocamlopt: 4}},
		{name: "other", seconds: map[string]float64{native: 1, ocamlrun: 8}},
	}}
}

func TestPublishReplacesOnlyTheMeasuredPart(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(page, []byte("head\n<!-- begin measured -->\nstale\n<!-- end measured -->\ntail\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := sampleReport().publish(page); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(page)
	for _, want := range []string{"head\n", "takes **0.25** of ocamlopt", "tail\n"} {
		if !strings.Contains(string(text), want) || strings.Contains(string(text), "stale") {
			t.Errorf("want %q and nothing stale in\n%s", want, text)
		}
	}
	chart, _ := os.ReadFile(strings.TrimSuffix(page, ".md") + ".svg")
	if err := xml.Unmarshal(chart, new(any)); err != nil {
		t.Errorf("the chart is not XML: %v", err)
	}
}

func TestMeansInOneRowAreOfTheSamePrograms(t *testing.T) {
	table := strings.Join(strings.Fields(sampleReport().timeTable()), " ")
	for _, want := range []string{
		"| **geometric mean of all 2** | | **0.25** | |",
		"| **of the 1 that all ran** | | **0.50** | **2.00** |",
	} {
		if !strings.Contains(table, want) {
			t.Errorf("want %q in %s", want, table)
		}
	}
}

func TestAJobsTimeIsGivenOnce(t *testing.T) {
	peers := []peer{{name: "slow", seconds: 0.5}, {name: "quick", seconds: 0.125}}
	r := &report{comparisons: []comparison{{job: "build", seconds: 0.25, peers: peers}}}
	table := strings.Join(strings.Fields(r.tables()), " ")
	if want := "| build | 250.0 | slow | 500.0 | 0.50 | | | | quick | 125.0 | 2.00 |"; !strings.HasSuffix(table, want) {
		t.Errorf("want %q in %s", want, table)
	}
}

func TestProgramsCompile(t *testing.T) {
	sources, _ := filepath.Glob("programs/*.ml")
	for _, source := range sources {
		if _, err := compiler.CompileFiles([]string{source}, compiler.Options{}); err != nil {
			t.Error(err)
		}
	}
	if _, err := compiler.CompileString("classes.ml", classProgram(20), compiler.Options{}); err != nil || len(sources) == 0 {
		t.Errorf("%d programs; the generated one: %v", len(sources), err)
	}
}
