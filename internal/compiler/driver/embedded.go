package driver

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/plan"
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
	optionOpen      = "open="
	optionPlan      = "plan=" // a storedPlan, in JSON
	optionNoLabels  = "nolabels"
	optionRecTypes  = "rectypes"
	optionSubtyping = "subtyping"
	optionScript    = "script=" // the last of the listed files
	optionShadow    = "shadow"
)

// describe adds to a program the sources that gave it no code, and its settings.
func (b *build) describe(p *code.Program, listed []*source.File) {
	p.Files = slices.Clip(p.Files)
	set := func(on bool, option string) {
		if on {
			p.Options = append(p.Options, option)
		}
	}
	set(b.RecTypes, optionRecTypes)
	set(b.NoLabels, optionNoLabels)
	set(b.Subtyping, optionSubtyping)
	set(b.Host != "", optionHost+b.Host)
	set(b.Edition == source.OCaml53, optionEdition+b.Edition.String())
	set(b.scriptPath != "", optionScript+b.scriptPath)
	set(b.shadowed, optionShadow)
	for _, file := range listed {
		set(true, optionListed+file.Name)
	}
	for _, folder := range b.Include {
		set(true, optionInclude+folder)
	}
	for _, module := range b.Open {
		set(true, optionOpen+module)
	}
	if len(b.groups) > 0 {
		set(true, optionPlan+b.storePlan())
	}
	held := map[string]bool{}
	for _, file := range p.Files {
		held[file.Name] = !file.Library
	}
	hold := func(file *source.File, unit string) {
		if !held[file.Name] {
			p.Files = append(p.Files, code.File{Name: file.Name, Unit: unit, Text: file.Text})
			held[file.Name] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(b.units)) {
		u := b.units[name]
		if u.library || u.host || u.isGenerated() {
			continue
		}
		for _, file := range []*source.File{u.spec, u.implementation} {
			if file != nil {
				hold(file, u.shown())
				set(file.Latin1, optionLatin1+file.Name)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(b.sources)) {
		set(b.sources[name].Latin1 && !held[name], optionLatin1+name)
		hold(b.sources[name], unitName(name))
	}
}

// again repeats the work of the build that b was restored from.
func (b *build) again(listed []*source.File) *Result {
	if b.main.Group != nil {
		return b.target(b.main)
	}
	return b.program(listed)
}

// embedded is the FileSystem of the sources in a program.
type embedded map[string]*source.File

func (e embedded) Read(name string) (*source.File, error) {
	if file := e[name]; file != nil {
		return file, nil
	}
	return nil, source.Errorf(source.Span{}, "The program does not hold its source %s.", name)
}

func (e embedded) Has(name string) bool { return e[name] != nil }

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
		NoLabels: slices.Contains(p.Options, optionNoLabels),
	}
	var target plan.Target
	var scriptPath string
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
		case optionScript:
			scriptPath = path
			o.Scripts = true
			o.FindLibrary = func(string) (*plan.Group, error) { return &plan.Group{}, nil } // the plan has them all
		case optionOpen:
			o.Open = append(o.Open, path)
		case optionPlan:
			target, o.Libraries = restorePlan(path)
		case optionInclude:
			o.Include = append(o.Include, path)
		}
	}
	// The inspector finds scopes by file, so the build must not need copies of these.
	o = o.withBudget()
	for _, file := range files {
		file.Edition = o.Edition
		file.Budget = o.Budget
	}
	b = newBuild(o)
	b.main = target
	b.scriptPath = scriptPath
	b.mayShadow = slices.Contains(p.Options, optionShadow)
	return b, files, listed
}
