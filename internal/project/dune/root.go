package dune

// This file finds a project's top folder, and reads dune-project and dune-workspace.

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// rootsAbove lists the folders that may be the top of start's project, the likeliest first.
//
// The inner ones serve when an outer project ignores the folder. Old projects have only dune files.
func rootsAbove(start, workingFolder string) []string {
	roots := markedRoots(start)
	if source.IsRegular(filepath.Join(start, "dune")) {
		roots = append(roots, workingFolder, start)
	}
	return roots
}

// markedRoots lists, in dune's order of preference, the folders at or above start that have a
// dune-workspace, and then those that have a dune-project, each outermost first.
func markedRoots(start string) []string {
	var workspaces, projects []string
	for path := start; ; path = filepath.Dir(path) {
		if source.IsRegular(filepath.Join(path, "dune-workspace")) {
			workspaces = slices.Insert(workspaces, 0, path)
		}
		if source.IsRegular(filepath.Join(path, "dune-project")) {
			projects = slices.Insert(projects, 0, path)
		}
		if path == filepath.Dir(path) {
			break
		}
	}
	return slices.Concat(workspaces, projects)
}

// workspaceProfile returns the build profile, which selects among the cases of env stanzas.
func (p *Project) workspaceProfile() string {
	chosen := p.Getenv("DUNE_PROFILE")
	if chosen != "" {
		return chosen
	}
	path := filepath.Join(p.root.path, "dune-workspace")
	if source.IsRegular(path) {
		stanzas, _ := sexp.ReadFile(path) // the rest of the file is of no use here, sound or not
		chosen = word(sexp.Value{Items: stanzas}, "profile")
	}
	if chosen == "" {
		return "dev"
	}
	return chosen
}

// word returns the first word of a field, or "" if there is none.
func word(v sexp.Value, name string) string {
	field, _ := v.Field(name)
	words := field.Words()
	if len(words) == 0 {
		return ""
	}
	return words[0]
}

// A scope is the part of a workspace that one dune-project file governs. A library's private name
// is known only in its scope.
type scope struct {
	root *folder
	// settings is a list of the stanzas of dune-project.
	settings sexp.Value
}

// wrapsExecutables reports whether the units of an executable are named Dune__exe__Main.
func (s *scope) wrapsExecutables() bool {
	if setting, isSet := s.settings.Field("wrapped_executables"); isSet {
		return !slices.Contains(setting.Words(), "false")
	}
	return !s.hasMajorVersion("1")
}

// hasCramTests reports whether files that end in .t are tests.
func (s *scope) hasCramTests() bool {
	if setting := word(s.settings, "cram"); setting != "" {
		return setting == "enable"
	}
	return !s.hasMajorVersion("1") && !s.hasMajorVersion("2")
}

func (s *scope) hasMajorVersion(major string) bool {
	language, _ := s.settings.Field("lang")
	return strings.HasPrefix(strings.Join(language.Words(), " "), "dune "+major+".")
}

// packageVersion returns the version that dune-project gives a package.
func (s *scope) packageVersion(name string) string {
	for _, setting := range s.settings.Items {
		if setting.Head() == "package" && word(setting, "name") == name && word(setting, "version") != "" {
			return word(setting, "version")
		}
	}
	return word(s.settings, "version")
}
