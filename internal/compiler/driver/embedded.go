package driver

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A program with debug information holds all that is needed to compile it again:
// its sources in Files, and in Options these settings, some followed by a path or a text.
const (
	optionListed    = "listed="
	optionLatin1    = "latin1="
	optionInclude   = "include="
	optionHost      = "host="
	optionEdition   = "ocaml=" // absent for 4.13
	optionRecTypes  = "rectypes"
	optionSubtyping = "subtyping"
	optionShadow    = "shadow"
)

// describe adds to a program its interface files and its settings.
func (b *build) describe(p *code.Program, listed []*source.File) {
	p.Files = slices.Clip(p.Files)
	set := func(on bool, option string) {
		if on {
			p.Options = append(p.Options, option)
		}
	}
	set(b.RecTypes, optionRecTypes)
	set(b.Subtyping, optionSubtyping)
	set(b.Host != "", optionHost+b.Host)
	set(b.Edition == source.OCaml53, optionEdition+b.Edition.String())
	set(b.shadowed, optionShadow)
	for _, file := range listed {
		set(true, optionListed+file.Name)
	}
	for _, folder := range b.Include {
		set(true, optionInclude+folder)
	}
	for _, name := range slices.Sorted(maps.Keys(b.units)) {
		u := b.units[name]
		if u.spec != nil && !u.library {
			p.Files = append(p.Files, code.File{Name: u.spec.Name, Unit: name, Text: u.spec.Text})
		}
		set(u.file().Latin1, optionLatin1+u.file().Name)
	}
}

// embedded is the FileSystem of the sources in a program.
type embedded map[string]*source.File

func (e embedded) Read(name string) (*source.File, error) {
	if file := e[name]; file != nil {
		return file, nil
	}
	return nil, source.Errorf(source.Span{}, "The program does not hold its source %s.", name)
}

func (e embedded) List(folder string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(e)), func(name string) bool { return filepath.Dir(name) != filepath.Clean(folder) })
}

// restoreBuild returns a build that is set up as p's was, and p's listed files.
func restoreBuild(p *code.Program) (b *build, files embedded, listed []*source.File) {
	files = embedded{}
	for _, file := range p.Files {
		if !file.Library {
			files[file.Name] = source.NewFile(file.Name, file.Text)
		}
	}
	o := Options{
		Files: files, KeepWeak: true, Edition: source.OCaml413,
		RecTypes: slices.Contains(p.Options, optionRecTypes), Subtyping: slices.Contains(p.Options, optionSubtyping),
	}
	for _, option := range p.Options {
		switch key, path, _ := strings.Cut(option, "="); key + "=" {
		case optionListed:
			listed = append(listed, must(files.Read(path)))
		case optionLatin1:
			must(files.Read(path)).Latin1 = true
		case optionEdition:
			o.Edition = must(source.ParseEdition(path))
		case optionHost:
			o.Host = path
		case optionInclude:
			o.Include = append(o.Include, path)
		}
	}
	// The inspector finds scopes by file, so the build must not need copies of these.
	for _, file := range files {
		file.Edition = o.Edition
	}
	b = newBuild(o)
	b.mayShadow = slices.Contains(p.Options, optionShadow)
	return b, files, listed
}
