package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
)

func TestASetIsListedFromItsSlowestProgram(t *testing.T) {
	program := func(name string, seconds float64) programResult {
		return programResult{name: name, seconds: map[string]float64{native: seconds, ocamlopt: 2}}
	}
	r := &report{runs: 3, sets: []setResult{{
		set:      set{name: "small", contents: "two programs"},
		programs: []programResult{program("quick", 0.25), program("slow", 4)},
		leftOut:  []string{"other"},
	}}}
	text := strings.Join(strings.Fields(r.tables()), " ")
	for _, want := range []string{"| `small` | two programs | 2 | **0.50** | **2.00** |", "slow 2.00, quick 0.12, other not run."} {
		if !strings.Contains(text, want) {
			t.Errorf("want %q in %s", want, text)
		}
	}
}

func TestProgramsThatNeedNoInstalledLibraryCompile(t *testing.T) {
	for _, folder := range []string{"ordinary", "everyday", "collector"} {
		sources, _ := filepath.Glob(filepath.Join(folder, "*.ml"))
		if len(sources) == 0 {
			t.Errorf("%s has no program", folder)
		}
		for _, path := range sources {
			if _, err := compiler.CompileFiles([]string{path}, compiler.Options{}); err != nil {
				t.Error(err)
			}
		}
	}
	if _, err := compiler.CompileString("functions.ml", functionProgram(60), compiler.Options{}); err != nil {
		t.Error(err)
	}
}

func TestOrdinaryProgramsUseEveryModuleOfTheLibrary(t *testing.T) {
	var all []byte
	ordinary, _ := filepath.Glob("ordinary/*.ml")
	effects, _ := filepath.Glob("effects/*.ml")
	for _, path := range append(ordinary, effects...) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, text...)
	}
	for _, unit := range stdlib.Units(source.OCaml53) {
		module := strings.TrimPrefix(unit, stdlib.UnitOf(""))
		isInternal := strings.HasPrefix(module, "Omlvm_") || strings.HasPrefix(module, "Camlinternal")
		if !isInternal && !regexp.MustCompile(`\b`+module+`\.|open `+module+`\b`).Match(all) {
			t.Errorf("no program uses %s", module)
		}
	}
}
