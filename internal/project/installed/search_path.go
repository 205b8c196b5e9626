package installed

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// searchPath returns the folders that hold packages, in the order in which they are tried: those
// of OCAMLPATH, that of the opam switch, and the system's.
func searchPath(getenv func(string) string) []string {
	folders := filepath.SplitList(getenv("OCAMLPATH"))
	if prefix := opamSwitch(getenv); prefix != "" {
		lib := filepath.Join(prefix, "lib")
		folders = append(folders, lib, filepath.Join(lib, "ocaml"))
	}
	folders = append(folders, systemFolders(getenv)...)
	return slices.DeleteFunc(folders, func(folder string) bool { return folder == "" })
}

// opamSwitch returns the folder of the switch that opam would use, or "".
func opamSwitch(getenv func(string) string) string {
	if prefix := getenv("OPAM_SWITCH_PREFIX"); prefix != "" {
		return prefix
	}
	name := getenv("OPAMSWITCH")
	if local := localSwitch(); name == "" && local != "" {
		return local
	}
	root := opamRoot(getenv)
	if name == "" && root != "" {
		name = currentSwitch(root)
	}
	switch {
	case filepath.IsAbs(name):
		return filepath.Join(name, "_opam")
	case name == "" || root == "":
		return ""
	}
	return filepath.Join(root, name)
}

// localSwitch returns the nearest folder _opam in or above the current one, or "".
func localSwitch() string {
	folder, err := os.Getwd()
	for err == nil {
		prefix := filepath.Join(folder, "_opam")
		if info, err := os.Stat(prefix); err == nil && info.IsDir() {
			return prefix
		}
		parent := filepath.Dir(folder)
		if parent == folder {
			break
		}
		folder = parent
	}
	return ""
}

func opamRoot(getenv func(string) string) string {
	switch {
	case getenv("OPAMROOT") != "":
		return getenv("OPAMROOT")
	case getenv("LOCALAPPDATA") != "":
		return filepath.Join(getenv("LOCALAPPDATA"), "opam")
	case getenv("HOME") != "":
		return filepath.Join(getenv("HOME"), ".opam")
	}
	return ""
}

// currentSwitch returns the name of the switch that opam's configuration selects, or "".
func currentSwitch(root string) string {
	config := filepath.Join(root, "config")
	if !source.IsRegular(config) {
		return ""
	}
	text, _ := os.ReadFile(config) // without it, there is no switch
	match := regexp.MustCompile(`(?m)^switch:\s*"([^"]*)"`).FindSubmatch(text)
	if match == nil {
		return ""
	}
	return string(match[1])
}

// systemFolders returns those that findlib's configuration names, or else the usual ones.
func systemFolders(getenv func(string) string) []string {
	if file := cmp.Or(getenv("OCAMLFIND_CONF"), "/etc/ocamlfind.conf"); source.IsRegular(file) {
		if config, err := parseMetaFile(file); err == nil && config.value("path") != "" {
			return filepath.SplitList(config.value("path"))
		}
	}
	var folders []string
	for _, pattern := range []string{
		"/usr/local/lib/ocaml/[0-9]*", "/usr/local/lib/ocaml", "/opt/homebrew/lib/ocaml",
		"/usr/lib/*-linux-*/ocaml/[0-9]*", "/usr/lib64/ocaml", "/usr/lib/ocaml", "/usr/lib/ocaml/METAS",
	} {
		matches, _ := filepath.Glob(pattern) // the patterns are well formed
		folders = append(folders, matches...)
	}
	return folders
}

// standardFolder returns the first folder of a search path that holds OCaml's own library, or "".
func standardFolder(path []string) string {
	if i := slices.IndexFunc(path, isStandardFolder); i >= 0 {
		return path[i]
	}
	return ""
}

func isStandardFolder(folder string) bool {
	return source.IsRegular(filepath.Join(folder, "std_exit.cmo"))
}
