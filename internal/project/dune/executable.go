package dune

// This file finds the program that a user means.

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// An Executable is a module of the project, taken as the main one of a program.
type Executable struct {
	// Path is where dune would build it, such as bin/main.exe.
	Path string
	// PublicName is the name that it is installed under, or "".
	PublicName string
	// Declared tells that a stanza names it as an executable or a test.
	Declared bool

	stanza *stanza
	// folder holds the main module, if that is not left to the stanza.
	folder *folder
	name   sexp.Value
}

// Name returns the name of its file, without folder or extension.
func (e *Executable) Name() string { return e.name.Text }

// executables returns those that a stanza declares.
func (s *stanza) executables() []*Executable {
	if s.Head() == "library" {
		return nil
	}
	publicNames := s.singularOrPlural("public_name")
	names := s.singularOrPlural("name")
	if len(names) == 0 {
		names = publicNames
	}
	var all []*Executable
	for i, name := range names {
		e := &Executable{Path: s.folder.shownFile(name.Text + ".exe"), Declared: true, stanza: s, name: name}
		if i < len(publicNames) && publicNames[i].Text != "-" {
			e.PublicName = publicNames[i].Text
		}
		all = append(all, e)
	}
	return all
}

func (s *stanza) singularOrPlural(name string) []sexp.Value {
	field, found := s.Field(name)
	if !found {
		field, _ = s.Field(name + "s")
	}
	return field.Arguments()
}

// Executables lists those in and below the opened folder, without tests, vendored ones and
// those that are only compiled to JavaScript.
func (p *Project) Executables() []*Executable {
	var all []*Executable
	for _, s := range p.ownStanzas("executable", "executables") {
		if s.mayBeEnabled() && !s.isOnlyForBrowsers() {
			all = append(all, s.executables()...)
		}
	}
	return all
}

func (s *stanza) isOnlyForBrowsers() bool {
	modes, _ := s.Field("modes")
	isOther := func(mode sexp.Value) bool { return mode.Text != "js" && mode.Text != "wasm" }
	return len(modes.Arguments()) > 0 && !slices.ContainsFunc(modes.Arguments(), isOther)
}

// Executable returns the one of a name in the opened folder, which may be a test. Failing that, it
// returns a module of that name in a stanza, or nil.
func (p *Project) Executable(name string) (found *Executable, err error) {
	err = attempt(func() { found = p.start.executable(name) })
	return found, err
}

func (f *folder) executable(name string) *Executable {
	check(f.fault)
	stanzas := f.owner().stanzasOf(buildableKinds()...)
	// Of two stanzas that are alternatives, the enabled one is meant.
	enabled := slices.DeleteFunc(slices.Clone(stanzas), func(s *stanza) bool { return !s.mayBeEnabled() })
	for _, s := range slices.Concat(enabled, stanzas) {
		for _, e := range s.executables() {
			if capitalise(e.Name()) == capitalise(name) {
				e.folder = f
				return e
			}
		}
	}
	for _, s := range enabled {
		e := &Executable{Path: f.shownFile(name + ".exe"), stanza: s, folder: f, name: s.Items[0]}
		e.name.Text = name
		if slices.ContainsFunc(s.modules(), e.isMain) {
			return e
		}
	}
	return nil
}

func (e *Executable) isMain(m *module) bool {
	if m.name != capitalise(e.Name()) {
		return false
	}
	return m.folder == e.folder || e.Declared && len(m.within) == 0
}

// Target plans the program.
func (e *Executable) Target() (target plan.Target, err error) {
	err = attempt(func() {
		whole := e.stanza.folder.project.planWhole(e.stanza)
		main := slices.IndexFunc(whole.modules, e.isMain)
		if main < 0 {
			panic(errorAt(e.name, "There is no %s.ml among the modules of this stanza.", e.Name()))
		}
		target = plan.Target{Group: whole.group, Main: whole.modules[main].unit.Name}
	})
	return target, err
}

// IsPlain reports whether the dune files leave the meaning of the program's own sources as it is
// without them: all are .ml and .mli files of one folder, and no flag changes what they do.
func (e *Executable) IsPlain() bool {
	target, err := e.Target()
	if err != nil || len(target.Group.Flags.Open) > 0 || target.Group.Flags.NoAssert {
		return false
	}
	return !slices.ContainsFunc(e.stanza.modules(), func(m *module) bool {
		return !e.folder.hasSource(m.name, ".ml", m.unit.Implementation) || !e.folder.hasSource(m.name, ".mli", m.unit.Interface)
	})
}

// hasSource reports whether a path, unless it is empty, is that of the folder's own file for a module.
func (f *folder) hasSource(module, extension, path string) bool {
	if path == "" {
		return true
	}
	name := filepath.Base(path)
	isOnDiskHere := path == f.shownFile(name) && slices.Contains(f.files, name)
	return isOnDiskHere && capitalise(name) == module+extension
}

// executableAt returns the one that an action runs, by its path or its public name, or nil.
func (f *folder) executableAt(program string) *Executable {
	if !strings.ContainsAny(program, "./") {
		for _, other := range f.project.root.descendants() {
			for _, s := range other.stanzasOf("executable", "executables") {
				index := slices.IndexFunc(s.executables(), func(e *Executable) bool { return e.PublicName == program })
				if index >= 0 {
					return s.executables()[index]
				}
			}
		}
	}
	path := f.resolve(program)
	holder := f.project.folderAt(filepath.Dir(path))
	name, isExecutable := CutExtension(filepath.Base(path))
	if holder == nil || !isExecutable {
		return nil
	}
	return holder.executable(name)
}

// CutExtension removes the .exe or the .bc that dune gives an executable, and reports whether there was one.
func CutExtension(path string) (stem string, found bool) {
	extension := filepath.Ext(path)
	if extension != ".exe" && extension != ".bc" {
		return path, false
	}
	return strings.TrimSuffix(path, extension), true
}
