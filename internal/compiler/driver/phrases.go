package driver

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/letrec"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

// This file has what the toplevel and scripts share: checking a phrase in the scope that earlier
// ones have left, and the directives that change that scope or bring in files.

// A phraseScope is what phrases and directives leave to the next phrase.
type phraseScope struct {
	build              *build
	env                *types.Env
	warnings           source.WarningSet
	recTypes, noLabels bool
	arities            *letrec.Arities

	// current is where the #cd directives of a script will have led. The toplevel really goes there.
	current string
	using   []string // the files being read, outermost first
	uses    int      // how many files the outermost has brought in
}

// newPhraseScope returns the scope of the first phrase of u, which must be the unit being compiled.
func (b *build) newPhraseScope(u *unit) *phraseScope {
	s := &phraseScope{build: b, env: b.environment(u), warnings: b.Warnings, recTypes: b.RecTypes, noLabels: b.NoLabels, current: "."}
	// A script may do all that a file may. The toplevel, like OCaml's, knows only the types of earlier phrases.
	if u.file().Name != source.ToplevelName {
		s.arities = new(letrec.NewArities())
	}
	return s
}

// check checks a phrase of u, which must be the unit being compiled. It does not change the scope.
func (s *phraseScope) check(u *unit, items []syntax.StructureItem) *typed.Structure {
	b := s.build
	b.types.RecTypes = s.recTypes
	b.types.NoLabels = s.noLabels
	options := b.typingOptions(u)
	options.Warnings = s.warnings
	options.Arities = s.arities
	return must(typing.Phrase(s.env, items, options))
}

// accept adds to the scope the names of a phrase, and what its [@@@warning] attributes say.
func (s *phraseScope) accept(items []syntax.StructureItem, checked *typed.Structure) {
	s.env = checked.Env
	for _, item := range items {
		floating, isAttribute := item.(*syntax.FloatingAttribute)
		if !isAttribute {
			continue
		}
		// The checker has warned of a malformed one, which changes nothing.
		spec, _ := floating.Attribute.Payload.Text()
		if floating.Attribute.Is("warning") {
			s.warnings, _ = s.warnings.Apply(spec)
		} else if floating.Attribute.Is("warnerror") {
			s.warnings, _ = s.warnings.ApplyErrors(spec)
		}
	}
}

// set carries out a directive of the kind directive.Setting.
func (s *phraseScope) set(d *syntax.Directive) {
	b := s.build
	switch d.Name.Text {
	case "load", "load_rec":
		s.load(d)
	case "require":
		for _, name := range strings.Fields(strings.ReplaceAll(d.Constant.Text, ",", " ")) {
			if err := s.require(name); err != nil {
				s.missing(placed(err, d))
			}
		}
	case "directory":
		b.directories = append(b.directories, s.resolve(d.Constant.Text))
		b.types.RetryMissingUnits()
	case "remove_directory":
		b.directories = slices.DeleteFunc(b.directories, func(folder string) bool { return folder == s.resolve(d.Constant.Text) })
	case "warnings":
		s.setWarnings(d, s.warnings.Apply)
	case "warn_error":
		s.setWarnings(d, s.warnings.ApplyErrors)
	case "rectypes":
		s.recTypes = true
	case "labels":
		s.noLabels = d.Path.Name == "false"
	}
}

func (s *phraseScope) setWarnings(d *syntax.Directive, apply func(spec string) (source.WarningSet, error)) {
	changed, err := apply(d.Constant.Text)
	if err != nil {
		panic(placed(err, d))
	}
	s.warnings = changed
}

// placed puts an error that has no place at a directive.
func placed(err error, at *syntax.Directive) *source.Diagnostic {
	d := diagnosticOf(err)
	if d.Span.IsZero() {
		d.Span = at.Name.Span
	}
	return d
}

// missing reports that what a directive names is not there.
func (s *phraseScope) missing(d *source.Diagnostic) {
	if !s.build.AsOCamlScript {
		panic(d)
	}
	d.Severity = source.SeverityWarning
	s.build.warn(d)
}

// resolve returns a path as it is seen from the current folder.
func (s *phraseScope) resolve(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(s.current, path)
}

// candidates returns the paths at which the file that a directive names is looked for, in order.
func (s *phraseScope) candidates(d *syntax.Directive) []string {
	name := d.Constant.Text
	paths := []string{s.resolve(name)}
	if filepath.IsAbs(name) {
		return paths
	}
	if s.build.AsOCamlScript {
		paths[0] = PathAsOCaml(paths[0])
	}
	var folders []string
	if len(s.using) > 0 {
		folders = []string{filepath.Dir(s.using[0]), filepath.Dir(s.using[len(s.using)-1])}
	}
	for _, folder := range slices.Concat(folders, s.build.directories, s.build.Include) {
		paths = append(paths, filepath.Join(folder, name))
	}
	return paths
}

// PathAsOCaml returns the name that OCaml's toplevel gives to a file, which shows in
// Assert_failure and __FILE__. One that was found from the current folder starts with "./".
func PathAsOCaml(path string) string {
	first, _, _ := strings.Cut(filepath.ToSlash(path), "/")
	if filepath.IsAbs(path) || first == "." || first == ".." {
		return path
	}
	return "." + string(filepath.Separator) + path
}

// find returns the path of the file that a #use or a #mod_use names, or "" if none is needed.
func (s *phraseScope) find(d *syntax.Directive) string {
	name := d.Constant.Text
	if base := filepath.Base(name); base == "topfind" || base == "topfind.ml" {
		return "" // it defines #require, which is always there
	}
	for _, path := range s.candidates(d) {
		if s.build.Files.Has(path) {
			return path
		}
	}
	s.missing(source.Errorf(d.Name.Span, "Cannot find the file %s.", name))
	return ""
}

// use calls run on the phrases that a #use or a #mod_use brings in, until it returns false.
func (s *phraseScope) use(d *syntax.Directive, read func(path string) *source.File, run func(*syntax.Phrase) bool) {
	const (
		maxDepth = 100
		maxUses  = 10_000 // files that each use the next one twice need not be deep
	)
	if len(s.using) == 0 {
		s.uses = 0
	}
	s.uses++
	path := s.find(d)
	switch {
	case path == "":
	case IsDialect(path):
		panic(OtherLanguage(d.Name.Span, path, "ML"))
	case slices.Contains(s.using, filepath.Clean(path)):
		panic(source.Errorf(d.Name.Span, "%s uses itself, so it would never end.", path))
	case len(s.using) == maxDepth:
		panic(source.Errorf(d.Name.Span, "Files use each other too deeply: the limit is %d.", maxDepth))
	case s.uses > maxUses:
		panic(source.Errorf(d.Name.Span, "This script uses files too often: the limit is %d times.", maxUses))
	case d.Name.Text == "mod_use":
		run(asModule(read(path)))
	default:
		s.eachPhrase(read(path), run)
	}
}

// eachPhrase calls run on a file's phrases until it returns false, or on none after a syntax error.
func (s *phraseScope) eachPhrase(file *source.File, run func(*syntax.Phrase) bool) {
	s.using = append(s.using, filepath.Clean(file.Name))
	defer func() { s.using = s.using[:len(s.using)-1] }()
	for _, phrase := range must(syntax.ParseScript(file)) {
		if !locatesTopfind(phrase) && !run(phrase) {
			return
		}
	}
}

// locatesTopfind reports whether a phrase is the one that opam has users put before #use "topfind".
// It needs OCaml's own toplevel, and has nothing to do here.
func locatesTopfind(phrase *syntax.Phrase) bool {
	const advised = `try Topdirs.dir_directory (Sys.getenv "OCAML_TOPLEVEL_PATH") with Not_found -> ()`
	text := phrase.Span.Text()
	if !strings.Contains(text, "Topdirs") {
		return false
	}
	words := strings.Join(strings.Fields(text), " ")
	return strings.TrimPrefix(words, "let () = ") == advised
}

// asModule returns the phrase that defines a module from a file. As in OCaml, its directives are dropped.
func asModule(file *source.File) *syntax.Phrase {
	whole := syntax.Node{Span: file.Span(0, 0)}
	body := &syntax.ModuleStruct{Node: whole}
	for _, phrase := range must(syntax.ParseScript(file)) {
		body.Items = append(body.Items, phrase.Items...)
	}
	module := &syntax.ItemModule{Node: whole, Name: syntax.Name{Text: unitName(file.Name), Span: whole.Span}, Module: body}
	return &syntax.Phrase{Span: whole.Span, Items: []syntax.StructureItem{module}}
}

// load carries out a #load. OCaml's compiled files cannot be read, so it takes the
// source beside the file, or else the installed library of that name.
func (s *phraseScope) load(d *syntax.Directive) {
	path := d.Constant.Text
	extension := filepath.Ext(path)
	stem := strings.TrimSuffix(filepath.Base(path), extension)
	isArchive := extension == ".cma"
	if !isArchive && extension != ".cmo" {
		panic(source.Errorf(d.Name.Span, "#load takes a .cma or a .cmo file.").WithHint("#use and #mod_use take a source."))
	}
	if isArchive && slices.Contains([]string{"stdlib", "str", "unix", "threads", "bigarray"}, strings.ToLower(stem)) {
		return // the library has them
	}
	name := unitName(path)
	for _, candidate := range s.candidates(d) {
		files := s.build.folder(filepath.Dir(candidate))[name]
		if files.implementation != "" && !s.build.isScript(files.implementation) {
			s.loadUnit(name, files)
			return
		}
	}
	if !isArchive || s.require(stem) != nil {
		const message = "Cannot load %s: omlvm compiles from sources, and finds no %s.ml for it."
		s.missing(source.Errorf(d.Name.Span, message, path, stem).
			WithHint("#require names an installed library, and #directory a folder of sources."))
	}
}

// loadUnit compiles a unit, which will be started even if nothing names it.
func (s *phraseScope) loadUnit(name string, files unitFiles) {
	b := s.build
	u := b.units[name]
	if u == nil || b.signatureOf(u) == nil { // one that was refused may have been mended
		delete(b.sources, files.spec)
		delete(b.sources, files.implementation)
		u = b.readUnit(name, files)
		b.units[name] = u
		b.types.RetryMissingUnits()
	}
	b.implement(u)
	b.order = append(b.order, u)
	b.loaded = append(b.loaded, u)
	s.env = s.env.AddUnit(name)
}

func (s *phraseScope) require(name string) error {
	if s.build.FindLibrary == nil {
		return source.Errorf(source.Span{}, "The library %s cannot be found from here.", name)
	}
	library, err := s.build.FindLibrary(name)
	if err == nil {
		s.addLibrary(library)
	}
	return err
}

// addLibrary also lets the library's units take the place of standard modules.
func (s *phraseScope) addLibrary(library *plan.Group) {
	b := s.build
	b.addLibrary(library)
	for _, name := range b.standard.Names(types.Modules) {
		if b.isOffered(name, toplevelUnit()) {
			s.env = s.env.AddUnit(name)
		}
	}
}
