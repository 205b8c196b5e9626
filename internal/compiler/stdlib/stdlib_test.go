package stdlib_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

func compile(text string) (*driver.Result, error) {
	return driver.Compile([]*source.File{source.NewFile("main.ml", text)}, driver.Options{})
}

func TestEveryUnitCompilesAndFindsItsPrimitives(t *testing.T) {
	for _, edition := range source.Editions() {
		t.Run(edition.String(), func(t *testing.T) { linkEveryUnit(t, edition) })
	}
}

func linkEveryUnit(t *testing.T, edition source.Edition) {
	goExternal := regexp.MustCompile(`(?m)^external (.+?) : .* =\s+"\w+"`)
	var text strings.Builder
	for _, unit := range stdlib.Units(edition) {
		text.WriteString("module type S_" + unit + " = module type of " + unit + "\n")
		text.WriteString("let _ = Sys.opaque_identity (ref (module " + unit + " : S_" + unit + "))\n")
		// An external takes no room in its module, so each is named.
		_, spec, _ := stdlib.Interface(unit, edition)
		for _, match := range goExternal.FindAllSubmatch(spec, -1) {
			text.WriteString("let _ = ref " + unit + "." + string(match[1]) + " |> Sys.opaque_identity\n")
		}
	}
	result, err := driver.Compile([]*source.File{source.NewFile("main.ml", text.String())}, driver.Options{Edition: edition})
	if err != nil {
		t.Fatal(err)
	}
	if n := len(result.Program.Primitives); n < 100 {
		t.Errorf("only %d primitives were linked", n)
	}
	for _, used := range result.Program.Primitives {
		if primitive, found := prim.Lookup(used.Name); !found || primitive.Arity != used.Arity {
			t.Errorf("there is no primitive %s of %d arguments", used.Name, used.Arity)
		}
	}
}

func TestUnusedDefinitionsAreNotLinked(t *testing.T) {
	result, err := compile(`let () = print_int (List.length [ String.length "a" ])`)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range result.Program.Functions {
		if strings.HasPrefix(f.Name, "String.") || f.Name == "List.map" || f.Name == "Stdlib.input_line" {
			t.Errorf("%s is linked", f.Name)
		}
	}
}

// manualSection returns the names quoted in each line of a section of the manual.
func manualSection(t *testing.T, from, to string) (lines [][]string) {
	t.Helper()
	page, err := os.ReadFile("../../../docs/library.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), from)
	section, _, _ = strings.Cut(section, to)
	for line := range strings.Lines(section) {
		var names []string
		for _, match := range regexp.MustCompile("`(\\w+)`").FindAllStringSubmatch(line, -1) {
			names = append(names, match[1])
		}
		if names != nil {
			lines = append(lines, names)
		}
	}
	if lines == nil {
		t.Fatalf("the manual has no names after %q", from)
	}
	return lines
}

func TestManualListsEveryModule(t *testing.T) {
	listed := slices.Concat(manualSection(t, "| area |", "\n\n")...)
	for _, unit := range slices.Concat(stdlib.Units(source.OCaml413), stdlib.Units(source.OCaml53)) {
		if module, public := strings.CutPrefix(unit, "Stdlib__"); public && !slices.Contains(listed, module) {
			t.Errorf("%s is not in the manual", module)
		}
	}
}

func TestMissingValuesAreRefusedByName(t *testing.T) {
	for _, row := range manualSection(t, "| module | missing |", "\n\n") {
		for _, value := range row[1:] {
			name := row[0] + "." + value
			if _, err := compile("let _ = " + name); err == nil || !strings.Contains(err.Error(), "provide") {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestMissingModulesAreRefusedByName(t *testing.T) {
	for _, module := range slices.Concat(manualSection(t, "## What is missing", "The modules that")...) {
		if _, err := compile("open " + module); err == nil || !strings.Contains(err.Error(), "provide") {
			t.Errorf("open %s: %v", module, err)
		}
	}
}

// OCaml refuses these, but the first release took them.
func TestReleasedSpellingsStillCompile(t *testing.T) {
	for _, text := range []string{
		`let _ = Pervasives.List.length [ Pervasives.acosh 1. ]`,
		`module P = Pervasives exception E = P.Not_found let _ = try raise E with P.Not_found -> ()`,
		`module A : sig external make : int -> 'a -> 'a array = "array_make" end = Array`,
		`module F : sig external sin : float -> float = "float_sin" end = Float`,
		`module S : module type of Sys = struct include Sys let file_exists _ = true end`,
	} {
		if _, err := compile(text); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestAnotherExternalDoesNotMatch(t *testing.T) {
	for _, text := range []string{
		`module F : sig external sin : float -> float = "float_cos" end = Float`,
		`module F : sig external sin : float -> float = "caml_sin_float" end = Float`,
		`module G : sig external major : unit -> unit = "caml_gc_compaction" end = Gc`,
		`module G : sig external stat : unit -> Gc.stat = "caml_gc_quick_stat" end = Gc`,
	} {
		if _, err := compile(text); err == nil || !strings.Contains(err.Error(), "primitive") {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestEachValueThatStandsForAnExternalHasAStandIn(t *testing.T) {
	marked := regexp.MustCompile(`\[@@omlvm\.external "(.+)"\]`)
	_, standIns, _ := stdlib.Interface("Omlvm_external", source.OCaml413)
	count := 0
	for _, unit := range stdlib.Units(source.OCaml413) {
		_, spec, _ := stdlib.Interface(unit, source.OCaml413)
		for _, match := range marked.FindAllSubmatch(spec, -1) {
			count++
			name := strings.Replace(string(match[1]), "%", "op_", 1)
			if !strings.Contains(string(standIns), "val "+name+" :") {
				t.Errorf("%s has no stand-in for %s", unit, match[1])
			}
		}
	}
	if count == 0 {
		t.Error("no value is marked")
	}
}
