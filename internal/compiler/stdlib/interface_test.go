package stdlib_test

// This file compares the library's interfaces with those of an installed OCaml, for each edition.
// An OCaml is looked for on PATH, and in the folders of OMLVM_OCAML_PATH, which has PATH's form.
//
// Both interfaces are parsed and flattened to items, such as "val Map.S.add". Two items agree if
// they are written alike, apart from layout, attributes and the names of type variables. That is
// stricter than equality of types, and makes our messages print types as OCaml's do.

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

func TestInterfacesAreOCamls(t *testing.T) {
	older := ownItems(t, source.OCaml413)
	for _, edition := range source.Editions() {
		t.Run(edition.String(), func(t *testing.T) {
			theirs := installedItems(t, installedOCaml(t, edition), edition)
			ours := ownItems(t, edition)
			if len(theirs) < 1000 {
				t.Fatalf("only %d items were found in OCaml's interfaces", len(theirs))
			}
			for _, complaint := range differences(theirs, ours, listedAsMissing(t)) {
				t.Error(complaint)
			}
			for _, key := range surplus(theirs, ours) {
				if !mayBeSurplus(key, edition, older) {
					t.Errorf("%s %s is not in OCaml %v", key.kind, key.path, edition)
				}
			}
		})
	}
}

func TestListedValuesAreMissing(t *testing.T) {
	listed := listedAsMissing(t)
	for _, edition := range source.Editions() {
		for key := range ownItems(t, edition) {
			if slices.Contains(listed, key.path) {
				t.Errorf("the manual lists %s as missing, but %v has it", key.path, edition)
			}
		}
	}
}

func TestComparisonSeesDifferences(t *testing.T) {
	parse := func(text string) items {
		found := items{}
		found.addInterface(t, "M", text, source.OCaml413)
		return found
	}
	theirs := parse(`val f : 'a -> 'b -> 'a  type 'a t = A of 'a  module N : sig val x : int end`)
	for text, want := range map[string]int{
		`val f : 'x -> _ -> 'x  type 'b t = A of 'b  module N : sig val x : int end`:    0,
		`val f : 'a -> 'b -> 'b  type 'a t = A of 'a  module N : sig val x : int end`:   1,
		`val f : l:'a -> 'b -> 'a  type 'a t = A of 'a  module N : sig val x : int end`: 1,
		`val f : 'a -> 'b -> 'a  type +'a t = A of 'a  module N : sig val x : char end`: 2,
		`val f : 'a -> 'b -> 'a  type 'a t = A of 'a  module N : sig end`:               1,
	} {
		if got := differences(theirs, parse(text), nil); len(got) != want {
			t.Errorf("%s: %q", text, got)
		}
	}
	if got := surplus(theirs, parse(`val f : int  val g : int`)); !slices.Equal(got, []itemKey{{"val", "M.g"}}) {
		t.Errorf("the surplus is %v", got)
	}
}

// differences returns a complaint about each of OCaml's items that we lack or have otherwise.
func differences(theirs, ours items, missing []string) (complaints []string) {
	for key, wanted := range theirs {
		own, present := ours[key]
		isListed := slices.ContainsFunc(missing, func(path string) bool {
			return key.path == path || strings.HasPrefix(key.path, path+".")
		})
		switch {
		case !present && !isListed:
			complaints = append(complaints, fmt.Sprintf("%s %s is missing, and not listed as such", key.kind, key.path))
		case present && own.shape != wanted.shape:
			complaints = append(complaints, fmt.Sprintf("%s %s is\n\t%s\nbut OCaml has\n\t%s", key.kind, key.path, own.text, wanted.text))
		}
	}
	slices.Sort(complaints)
	return complaints
}

// surplus returns what we have and OCaml lacks, in the modules that both have. Such a name could
// change a program, as through "open List".
func surplus(theirs, ours items) (keys []itemKey) {
	modules := map[string]bool{}
	for key := range theirs {
		modules[key.module()] = true
	}
	for key := range ours {
		if _, shared := theirs[key]; !shared && modules[key.module()] {
			keys = append(keys, key)
		}
	}
	return keys
}

// mayBeSurplus allows 5.3 what OCaml has removed, and 4.13 the modules that it borrows from 4.14.
func mayBeSurplus(key itemKey, edition source.Edition, older items) bool {
	if edition == source.OCaml413 {
		return key.path == "Stdlib.In_channel" || key.path == "Stdlib.Out_channel"
	}
	_, isOld := older[key]
	return isOld
}

// listedAsMissing returns the paths of the modules and members that the manual says we lack.
func listedAsMissing(t *testing.T) (paths []string) {
	for _, module := range slices.Concat(manualSection(t, "## What is missing", "The modules that")...) {
		paths = append(paths, module, "Stdlib."+module)
	}
	for _, row := range manualSection(t, "| module | missing |", "\n\n") {
		for _, member := range row[1:] {
			paths = append(paths, row[0]+"."+member)
		}
	}
	return paths
}

// An installation is the folder of OCaml's commands, and that of stdlib.mli.
type installation struct{ commands, library string }

// installedOCaml finds the edition's OCaml, or skips the test.
func installedOCaml(t *testing.T, edition source.Edition) installation {
	folders := filepath.SplitList(os.Getenv("OMLVM_OCAML_PATH") + string(os.PathListSeparator) + os.Getenv("PATH"))
	for _, folder := range folders {
		compiler := filepath.Join(folder, "ocamlc")
		version, err := exec.Command(compiler, "-version").Output()
		if folder == "" || err != nil || !strings.HasPrefix(string(version), edition.String()+".") {
			continue
		}
		return installation{folder, libraryOf(t, compiler)}
	}
	t.Skipf("OCaml %v is neither on PATH nor on OMLVM_OCAML_PATH", edition)
	return installation{}
}

func libraryOf(t *testing.T, compiler string) string {
	where, err := exec.Command(compiler, "-where").Output()
	if err != nil {
		t.Fatal(err)
	}
	library := strings.TrimSpace(string(where))
	if _, err := os.Stat(library); err != nil {
		// An OCaml that has been moved still names the folder where it was built.
		return filepath.Join(filepath.Dir(compiler), "..", "lib", "ocaml")
	}
	return library
}

// interfaceOf returns the text of a module's interface.
func (ocaml installation) interfaceOf(t *testing.T, module string) string {
	base := strings.ToLower(module[:1]) + module[1:]
	text, err := os.ReadFile(filepath.Join(ocaml.library, base+".mli"))
	if err != nil {
		// Since OCaml 5, a library beside Stdlib has a folder.
		text, err = os.ReadFile(filepath.Join(ocaml.library, strings.TrimSuffix(base, "Labels"), base+".mli"))
	}
	if err != nil {
		text, err = os.ReadFile(filepath.Join(ocaml.library, "threads", base+".mli"))
	}
	if err != nil {
		t.Fatal(err)
	}
	if strings.Contains(string(text), "include Stdlib."+module+" end") {
		// In 4.13 the file of a compatibility library, Bigarray, is installed over Stdlib's.
		return ocaml.printedInterface(t, stdlib.UnitOf(module))
	}
	return string(text)
}

func (ocaml installation) printedInterface(t *testing.T, unit string) string {
	request := filepath.Join(t.TempDir(), "request.mli")
	if err := os.WriteFile(request, []byte("include module type of "+unit), 0o666); err != nil {
		t.Fatal(err)
	}
	printed, err := exec.Command(filepath.Join(ocaml.commands, "ocamlc"), "-i", request).Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(printed)
}

// installedItems reads Stdlib, the modules that it has aliases of, and the libraries beside it.
func installedItems(t *testing.T, ocaml installation, edition source.Edition) items {
	found := items{}
	add := func(module string) { found.addInterface(t, module, ocaml.interfaceOf(t, module), edition) }
	add("Stdlib")
	for _, key := range slices.Collect(maps.Keys(found)) {
		// The items of Pervasives are Stdlib's, and it has no interface of its own.
		if key.kind == "alias" && key.path != "Stdlib.Pervasives" {
			add(strings.TrimPrefix(key.path, "Stdlib."))
		}
	}
	for _, module := range stdlib.OutsideStdlib(edition) {
		add(module)
	}
	return found
}

func ownItems(t *testing.T, edition source.Edition) items {
	found := items{}
	for _, unit := range stdlib.Units(edition) {
		_, text, _ := stdlib.Interface(unit, edition)
		found.addInterface(t, strings.TrimPrefix(unit, "Stdlib__"), string(text), edition)
	}
	return found
}

type (
	itemKey struct{ kind, path string }
	item    struct{ shape, text string }
	items   map[itemKey]item
)

func (key itemKey) module() string {
	module, _, _ := strings.Cut(key.path, ".")
	return module
}

func (found items) addInterface(t *testing.T, module, text string, edition source.Edition) {
	file := source.NewFile(module+".mli", text)
	file.Edition = edition
	signature, err := syntax.ParseInterface(file)
	if err != nil {
		t.Fatal(err)
	}
	found.addSignature(module, signature)
}

func (found items) add(kind, path string, node syntax.Any, parts ...any) {
	span := node.Pos()
	text := strings.Join(strings.Fields(span.File.Text[span.Start:span.End]), " ")
	found[itemKey{kind, path}] = item{shapeOf(parts), text}
}

func (found items) addSignature(module string, signature []syntax.SignatureItem) {
	within := func(name syntax.Name) string { return module + "." + name.Text }
	for _, node := range signature {
		switch node := node.(type) {
		case *syntax.ItemValue:
			found.add("val", within(node.Name), node, node.Type)
		case *syntax.ItemType:
			for _, decl := range node.Decls {
				found.add("type", within(decl.Name), decl, decl)
			}
		case *syntax.ItemException:
			found.add("exception", within(node.Constructor.Name), node, node.Constructor)
		case *syntax.ItemTypeExtension:
			found.add("extension", within(node.Constructors[0].Name), node, node)
		case *syntax.SigModule:
			found.addModule(within(node.Name), node.Type)
		case *syntax.ItemModuleType:
			found.addModule(within(node.Name), node.Type)
		case *syntax.FloatingAttribute, *syntax.ItemOpen:
		default:
			found.add("item "+shapeOf(node), module, node)
		}
	}
}

func (found items) addModule(path string, moduleType syntax.ModuleType) {
	switch node := moduleType.(type) {
	case *syntax.ModuleTypeSig:
		found.add("module", path, node)
		found.addSignature(path, node.Items)
	case *syntax.ModuleTypeAlias:
		found.add("alias", path, node, node)
	case *syntax.ModuleTypeFunctor:
		found.addModule(path+".("+node.Param.Name.Text+")", node.Param.Type)
		found.addModule(path, node.Result)
	default:
		found.add("module", path, node, node)
	}
}

// shapeOf describes a tree without its positions and attributes, and with its type variables
// numbered in order of appearance.
func shapeOf(tree any) string {
	w := shapeWriter{}
	w.write(reflect.ValueOf(tree))
	return w.text.String()
}

type shapeWriter struct {
	text      strings.Builder
	variables []string
}

func (w *shapeWriter) variable(name string) {
	number := slices.Index(w.variables, name)
	if number < 0 || name == "" || name == "_" {
		number = len(w.variables)
		w.variables = append(w.variables, name)
	}
	fmt.Fprint(&w.text, "'", number, " ")
}

func (w *shapeWriter) write(v reflect.Value) {
	if !v.IsValid() {
		return
	}
	switch node := v.Interface().(type) {
	case syntax.Node, source.Span:
	case syntax.TypeAny:
		w.variable("_")
	case syntax.TypeVar:
		w.variable(node.Name)
	case syntax.TypeAlias:
		w.write(reflect.ValueOf(node.Type))
		w.variable(node.Name.Text)
	case syntax.TypeParam:
		w.variable(node.Name.Text)
		fmt.Fprintln(&w.text, node.Covariant, node.Contravariant, node.Injective)
	case syntax.LongName:
		fmt.Fprintln(&w.text, strings.NewReplacer("Stdlib__", "", "Stdlib.", "").Replace(node.String()))
	default:
		w.writeParts(v)
	}
}

func (w *shapeWriter) writeParts(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		w.write(v.Elem())
	case reflect.Slice:
		fmt.Fprint(&w.text, v.Len(), " of ")
		for i := range v.Len() {
			w.write(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			fmt.Fprint(&w.text, v.Type().Field(i).Name, ":")
			w.write(v.Field(i))
		}
	default:
		fmt.Fprintln(&w.text, v)
	}
}
