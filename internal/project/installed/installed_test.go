package installed

// The programs that use libraries are in testdata/cases/installed.

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// makeFiles writes files in a new folder, which becomes the current one, and returns it.
func makeFiles(t *testing.T, files map[string]string) string {
	root := t.TempDir()
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(root)
	return root
}

func finderWith(variables ...string) *Finder {
	return NewFinder(func(name string) string {
		if i := slices.Index(variables, name); i >= 0 {
			return variables[i+1]
		}
		return ""
	})
}

func TestPackagesAreSoughtInOrder(t *testing.T) {
	files := map[string]string{"home/.opam/config": "opam-version: \"2.0\"\r\nswitch: \"current\"\r\n", "findlib.conf": `path="system"`}
	sites := []string{"path", "prefix/lib", "home/.opam/named/lib", "home/.opam/current/lib", "local/_opam/lib", "system"}
	for _, site := range sites {
		files[site+"/x/META"] = `archive = "x.cma"`
		files[site+"/x/x.ml"] = ""
	}
	root := makeFiles(t, files)
	variables := []string{
		"OCAMLPATH", "absent" + string(os.PathListSeparator) + "path", "OPAM_SWITCH_PREFIX", "prefix",
		"OPAMSWITCH", "named", "HOME", "home", "OCAMLFIND_CONF", "findlib.conf",
	}
	check := func(f *Finder, site string) {
		t.Helper()
		x, err := f.Library("x")
		if err != nil || !strings.HasSuffix(filepath.ToSlash(x.Units[0].Implementation), site+"/x/x.ml") {
			t.Errorf("want the one in %s, got %+v, %v", site, x, err)
		}
	}
	for i, site := range []string{"path", "prefix/lib", "named/lib", "current/lib", "system"} {
		check(finderWith(variables[2*i:]...), site)
	}
	t.Chdir(filepath.Join(root, "local/_opam/lib"))
	check(finderWith("HOME", filepath.Join(root, "home")), "_opam/lib")
}

func TestOCamlsOwnLibraryIsNeverOffered(t *testing.T) {
	makeFiles(t, map[string]string{
		"std/std_exit.cmo": "", "std/list.ml": "", "std/extra/extra.ml": "",
		"site/META.nums":  `directory = "^" archive = "nums.cma"`,
		"site/META.extra": `directory = "+extra" archive = "extra.cma"`,
	})
	f := finderWith("OCAMLPATH", "site"+string(os.PathListSeparator)+"std")
	if _, err := f.Library("nums"); err == nil || !strings.Contains(err.Error(), "without its sources") {
		t.Errorf("nums: %v", err)
	}
	if _, err := f.Library("extra"); err != nil {
		t.Errorf("extra: %v", err)
	}
}

func TestOnlyWhatWasCompiledIsOffered(t *testing.T) {
	makeFiles(t, map[string]string{
		"x/META": `archive = "x.cma" package "more" (exists_if = "more.cma")`,
		"x/x.ml": "", "x/x.cmi": "", "x/x_top_init.ml": "",
		"x/x_inner.ml": "", "x/x_inner.cmx": "",
		"x/types.mli": "", "x/types.cmi": "",
		"x/closed.mli": "", "x/closed.cmi": "", "x/closed.cmx": "",
	})
	f := finderWith("OCAMLPATH", ".")
	x, err := f.Library("x")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, u := range x.Units {
		if u.Refusal != nil {
			u.Name += " refused"
		}
		got = append(got, u.Name)
	}
	if want := []string{"Closed refused", "Types", "X", "X_inner"}; !slices.Equal(got, want) {
		t.Errorf("the units are %q, want %q", got, want)
	}
	if _, err := f.Library("x.more"); !errors.Is(err, ErrNotFound) {
		t.Errorf("x.more: %v", err)
	}
}

func TestValuesFollowPredicates(t *testing.T) {
	for text, want := range map[string]string{
		`v = "a" v(byte) = "b" v(byte, -mt) = "c" v(-mt, byte) = "d"`: "c",
		`v(native) = "a" v(-byte) = "b"`:                              "",
		`v += "b" v = "a" v(mt) += "c" v(byte) += "d"`:                "a b d",
		"# v = \"a\"\r\nv\n=\n\"say \\\"#\\\\\"":                      `say "#\`,
		`package "p" (v = "inner")`:                                   "",
	} {
		p, err := parseMeta(source.NewFile("META", text))
		if err != nil || p.value("v") != want {
			t.Errorf("%s: got %v, %v, want %q", text, p, err, want)
		}
	}
}

func TestDamagedMetaIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		`v = "a`: "a string that ends", `v() = ""`: "a predicate", `package "p" (`: "')'", `)`: "a name",
		strings.Repeat(`package "p" (`, maxPackageDepth+1): "too deeply",
	} {
		if _, err := parseMeta(source.NewFile("META", text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30s: %v", text, err)
		}
	}
}

func FuzzDescriptions(f *testing.F) {
	f.Add(`requires = "x.p" archive(byte) += "x.cma" package "p" (directory = "+p" exists_if = "a")`)
	f.Add(`(library (name x) (modules (wrapped ((name A) (obj_name x__A) (impl)) (alias (obj_name x) (kind alias)))))`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range []string{"x/META", "x/dune-package"} {
			makeFiles(t, map[string]string{name: text, "x/a.ml": "", "findlib.conf": `path="."`})
			x, err := finderWith("OCAMLFIND_CONF", "findlib.conf").Library("x")
			if (x == nil) == (err == nil) {
				t.Errorf("got %v and %v", x, err)
			}
		}
	})
}
