package driver

import (
	"path/filepath"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/directive"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file compiles a script as a whole program.
//
// Its phrases, and those of the files that it uses, are checked one by one as in the toplevel. So
// any name may be defined again, and weak types may stay. Then they are lowered as one unit, which
// exports nothing. The result runs, and is debugged and profiled, like any other program.

// scriptUnit is no module's name. Like a phrase's, it does not show in __FUNCTION__.
const scriptUnit = source.ToplevelName + "script"

// CompileScript compiles a file that is to behave as under "ocaml FILE". There is no program if
// only a toplevel can give that behaviour: if the script prints through directives, or if a phrase
// is refused, since those before it must still run. Then it returns the edition that the script needs.
func CompileScript(file *source.File, o Options) (*code.Program, source.Edition) {
	var edition source.Edition
	result := cachedOrBuilt(request{files: []*source.File{file}, isScript: true}, o, func(o Options) *Result {
		a := attemptEditions(func(b *build) *Result { return b.script(nil, file) }, o.withBudget(), false)
		edition = a.Edition
		if a.err != nil || a.needsToplevel {
			return nil
		}
		a.flushWarnings()
		return a.result
	})
	if result == nil {
		return nil, edition
	}
	return result.Program, source.AnyEdition
}

// endsInScript reports whether the last of a program's files is a script.
func (b *build) endsInScript(last *source.File) bool {
	switch {
	case !b.Scripts || b.Subtyping:
		return false
	case b.scriptPath != "" || !IsSource(last.Name):
		return true
	}
	extension := filepath.Ext(last.Name)
	return (extension == ".ml" || extension == ".oml") && directive.OccursIn(b.accept(last))
}

func (b *build) isScript(path string) bool { return path != "" && path == b.scriptPath }

// A script is the state of checking one.
type script struct {
	*phraseScope
	unit    *unit
	whole   typed.Structure // the phrases so far
	defined []types.Item
	used    []*source.File
	hasQuit bool
}

// script compiles and links a script, after the units of some files.
func (b *build) script(earlier []*source.File, file *source.File) *Result {
	if b.Export {
		panic(source.Errorf(source.Span{}, "%s is a script, which exports nothing.", file.Name))
	}
	b.scriptPath = filepath.Clean(file.Name)
	listed := append(b.compileListed(earlier), b.accept(file))
	u := &unit{name: scriptUnit, implementation: listed[len(listed)-1]}
	b.units[u.name] = u
	b.listed = append(b.listed, u)
	b.implementScript(u)
	b.order = append(b.order, u)
	return b.finish(u, u.implementation, listed)
}

func (b *build) implementScript(u *unit) {
	defer b.enter(u)()
	s := &script{phraseScope: b.newPhraseScope(u), unit: u}
	s.eachPhrase(u.implementation, s.add)

	u.signature = &types.Signature{}
	s.whole.Env = s.env
	s.whole.Signature = u.signature
	u.checked = &typed.Unit{Structure: &s.whole, Signature: u.signature, Inferred: &types.Signature{Items: s.defined}}
	lowered := &ir.Unit{
		Name: u.name, Shown: unitName(u.implementation.Name), ExceptionPrefix: source.ToplevelName,
		File: u.implementation, Used: s.used,
	}
	u.exports = must(b.lowering.Unit(lowered, u.checked))
	if b.Dump != nil {
		b.dump = append(b.dump, lowered.Dump()...)
	}
	u.compiled = b.emit(lowered)
}

// add takes the next phrase, and reports whether the script goes on.
func (s *script) add(phrase *syntax.Phrase) bool {
	s.build.advance(s.unit)
	if phrase.Directive != nil {
		s.direct(phrase.Directive)
	} else {
		s.define(phrase.Items...)
	}
	return !s.hasQuit
}

func (s *script) define(items ...syntax.StructureItem) {
	checked := s.check(s.unit, items)
	s.accept(items, checked)
	s.whole.Items = append(s.whole.Items, checked.Items...)
	s.defined = append(s.defined, checked.Signature.Items...)
}

func (s *script) direct(d *syntax.Directive) {
	b := s.build
	switch kind := must(directive.Check(d)); {
	case kind == directive.Setting:
		units := len(b.order)
		s.set(d)
		// In a whole program, a loaded unit starts before the first phrase.
		if len(b.order) > units && len(s.whole.Items) > 0 {
			b.needsToplevel = true
		}
	case kind == directive.Printing:
		b.needsToplevel = true
	case d.Name.Text == "quit":
		s.hasQuit = true
	case d.Name.Text == "cd":
		s.define(directive.ChangeFolder(d))
		s.current = s.resolve(d.Constant.Text)
	case kind == directive.Reading:
		s.use(d, s.read, s.add)
	}
}

func (s *script) read(path string) *source.File {
	file := s.build.read(path)
	if !slices.Contains(s.used, file) {
		s.used = append(s.used, file)
	}
	return file
}
