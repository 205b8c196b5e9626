package installed

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/plan"
)

// listUnits gives each unit as NAME, then its files, aliases (=), text and opens (+), or "refused".
func listUnits(library *plan.Group, err error) string {
	if err != nil {
		return err.Error()
	}
	var all []string
	for _, u := range library.Units {
		words := []string{u.Name, filepath.ToSlash(u.Implementation), filepath.ToSlash(u.Interface), u.Text}
		for _, alias := range u.Aliases {
			words = append(words, "="+alias.Unit)
		}
		for _, opened := range u.Open {
			words = append(words, "+"+opened)
		}
		if u.Refusal != nil {
			words = []string{u.Name, "refused"}
		}
		all = append(all, strings.Join(strings.Fields(strings.Join(words, " ")), " "))
	}
	return strings.Join(all, "; ")
}

func TestLayouts(t *testing.T) {
	const (
		meta           = `archive = "x.cma"`
		withoutSources = "the library x is installed in x without its sources (.ml files), which omlvm needs to compile it"
		isVirtual      = "the library x is " + virtualLibrary
	)
	describing := func(fields string) string { return "(library (name x) " + fields + ")" }
	for name, c := range map[string]struct {
		// empty lists the files that have no text.
		empty string
		files map[string]string
		want  string
	}{
		"a dune-package with no library defers to META": {
			"x/a.ml", map[string]string{"x/dune-package": "(lang dune 3.0)", "x/META": meta}, "A x/a.ml",
		},
		"virtual in dune 2": {"", map[string]string{"x/dune-package": describing("(virtual)")}, isVirtual},
		"virtual in dune 3": {"", map[string]string{"x/dune-package": describing("(kind virtual)")}, isVirtual},
		"an implementation": {"", map[string]string{"x/dune-package": describing("(implements y)")}, isVirtual},
		"a listed path wins over a name": {
			"x/a.ml x/real/a.ml",
			map[string]string{"x/dune-package": describing("(modules (module (obj_name a) (source (path A) (impl (path real/a.ml)))))")},
			"A x/real/a.ml",
		},
		"listed modules with no source": {
			"x/a.ml x/b.mli",
			map[string]string{"x/dune-package": describing(
				"(modules ((name A) (obj_name a) (impl)) ((name B) (obj_name b) (impl) (intf)) ((name C) (obj_name c)))")},
			"A x/a.ml; B refused; C refused",
		},
		"aliases are no code": {
			"", map[string]string{"x/dune-package": describing("(modules ((obj_name x) (kind alias)) ((name A) (obj_name x__A) (impl)))")},
			withoutSources,
		},
		"spaces within spaces": {
			"x/a.ml x/b.ml",
			map[string]string{"x/dune-package": describing(`(modules ((obj_name x) (kind alias)) ((obj_name x__In) (kind alias))
				((name A) (obj_name x__In__A) (impl)) ((name B) (obj_name b) (impl)))`)},
			"X =X__In; X__In =X__In__A; X__In__A x/a.ml +X +X__In; B x/b.ml",
		},
		"a name from before the library was wrapped": {
			"x/a.ml",
			map[string]string{"x/dune-package": describing(`(main_module_name X) (modules ((obj_name x) (kind alias))
				((name A) (obj_name x__A) (impl)) ((name A) (obj_name a) (kind wrapped_compat) (impl)))`)},
			"X =X__A; X__A x/a.ml +X; A include X__A",
		},
		"wrapped, with only META": {
			"x/below/a.ml x/other/b.ml x/other/b.cmi x/c.mli x/d.mli x/x__D.cmx x/e.ml x/x__E.cmx",
			map[string]string{"x/META": meta, "x/x.ml": "module A = X__A\nmodule B = X__B\nmodule C = X__C\nmodule D = X__D\nmodule E = X__E\n"},
			"X =X__A =X__B =X__C =X__D =X__E; X__A x/below/a.ml +X; X__B refused; X__C x/c.mli +X; X__D refused; X__E x/e.ml +X",
		},
		"aliases that are not dune's": {
			"x/x__C.ml x/z.ml",
			map[string]string{"x/META": meta, "x/x.ml": "module A = X__Other\nmodule B = Y__B\nmodule C = X__C\n"},
			"X x/x.ml; X__C x/x__C.ml; Z x/z.ml",
		},
		"a module that was only compiled": {
			"x/a.ml x/a.cmi x/b.cmi x/folder.ml/c.ml x/folder.cmi", map[string]string{"x/META": meta}, "A x/a.ml; B refused; Folder refused",
		},
		"interfaces, and no archive":  {"x/a.mli", map[string]string{"x/META": ""}, "A x/a.mli"},
		"the longest archive's name":  {"x/x.ml x/x_a.ml x/x_ab.ml", map[string]string{"x/META": `archive = "x_ab.cma" package "p" (archive = "x.cma")`}, "X_ab x/x_ab.ml"},
		"a rewriter":                  {"", map[string]string{"x/META": `library_kind = "ppx_deriver"`}, "the library x is " + preprocessor},
		"exists_if finds the archive": {"x/a.ml x/w.cma", map[string]string{"x/META": `exists_if = "w.cma"`}, "A x/a.ml"},
		"exists_if finds a source":    {"x/a.ml", map[string]string{"x/META": `exists_if = "a.cma"`}, "A x/a.ml"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, path := range strings.Fields(c.empty) {
				c.files[path] = ""
			}
			makeFiles(t, c.files)
			if got := listUnits(finderWith("OCAMLPATH", ".").Library("x")); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestFoldersMayBeAbsolute(t *testing.T) {
	root := makeFiles(t, map[string]string{"away/a.ml": "", "switch/_opam/lib/y/META": "", "_opam": "a file is no switch"})
	away := filepath.Join(root, "away")
	site := makeFiles(t, map[string]string{"x/META": fmt.Sprintf("directory = %q", away)})
	f := finderWith("OCAMLPATH", site, "OPAMSWITCH", filepath.Join(root, "switch"))
	if got, want := listUnits(f.Library("x")), "A "+filepath.ToSlash(away)+"/a.ml"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	t.Chdir(filepath.Join(root, "switch"))
	if _, err := f.Library("y"); err != nil {
		t.Error(err)
	}
	if got := opamSwitch(finderWith("OPAMSWITCH", away).getenv); got != filepath.Join(away, "_opam") {
		t.Errorf("OPAMSWITCH gives way to %s", got)
	}
	t.Chdir(root)
	if got := localSwitch(); got == filepath.Join(root, "_opam") {
		t.Errorf("the file %s is taken for a switch", got)
	}
}

func TestALibraryIsOneGroup(t *testing.T) {
	makeFiles(t, map[string]string{"x/META": `requires = "result either y"`, "y/META": "", "findlib.conf": `path="."`})
	f := finderWith("OCAMLFIND_CONF", "findlib.conf")
	x, err := f.Library("x")
	if err != nil {
		t.Fatal(err)
	}
	if y, _ := f.Library("y"); y != x.Requires[2] {
		t.Error("y has two groups")
	}
}

func TestOpamsRootMayBeAnywhere(t *testing.T) {
	makeFiles(t, map[string]string{"root/config": `switch: "a"`, "data/opam/config": `switch: "b"`, "home/.opam/config": "no switch"})
	for variable, c := range map[string]struct{ value, want string }{
		"OPAMROOT": {"root", "root/a"}, "LOCALAPPDATA": {"data", "data/opam/b"}, "HOME": {"home", ""}, "OPAMSWITCH": {"rootless", ""},
	} {
		if got := filepath.ToSlash(opamSwitch(finderWith(variable, c.value).getenv)); got != c.want {
			t.Errorf("with %s, the switch is %q, want %q", variable, got, c.want)
		}
	}
}

func TestFindlibsConfigurationMayBeOfNoUse(t *testing.T) {
	makeFiles(t, map[string]string{"damaged": `path = `, "other": `destdir = "x"`})
	usual := systemFolders(finderWith("OCAMLFIND_CONF", "absent").getenv)
	for _, file := range []string{"damaged", "other"} {
		if got := systemFolders(finderWith("OCAMLFIND_CONF", file).getenv); !slices.Equal(got, usual) {
			t.Errorf("%s gives %q, want %q", file, got, usual)
		}
	}
}
