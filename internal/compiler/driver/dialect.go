package driver

import (
	"path/filepath"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/dialect/prot"
	"github.com/omlvm/omlvm/internal/compiler/dialect/sigma"
	"github.com/omlvm/omlvm/internal/compiler/dialect/vier"
	"github.com/omlvm/omlvm/internal/compiler/dialect/views"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// dialectOf returns the front end for a file, or nil if the file is ML. A front end
// adds the file's definitions to a unit, and returns what check -i prints, unless it
// leaves that to Builder.Inferred.
func dialectOf(file *source.File) func(*dialect.Builder) (signature string, err error) {
	switch filepath.Ext(file.Name) {
	case ".vier":
		return vier.Translate
	case ".sigma":
		return sigma.Translate
	case ".prot":
		return prot.Translate
	case ".views":
		return views.Translate
	}
	return nil
}

// IsDialect reports whether a file is in one of the languages that are not checked as ML.
func IsDialect(name string) bool { return dialectOf(source.NewFile(name, "")) != nil }

// OtherLanguage is the error for a file that is used where only a language of some name can be read.
func OtherLanguage(at source.Span, path, language string) *source.Diagnostic {
	extension := filepath.Ext(path)
	d := source.Errorf(at, "%s is in another language (%s), and only %s can be used here.", path, extension, language)
	switch extension {
	case ".sigma", ".oml", ".ml":
		return d.WithHint("omlvm repl -dialect %s reads it.", extension[1:])
	}
	return d.WithHint("omlvm run runs it.")
}

// CompileDialect compiles a phrase of a language that is not ML, which translate adds to a unit.
func (t *Toplevel) CompileDialect(file *source.File, translate func(*dialect.Builder) error) (p *Phrase, err error) {
	defer Recover(&err)
	b, u := t.build, t.phraseUnit(file)
	defer b.enter(u)()
	lowered := &ir.Unit{Name: u.name, File: file}
	check(translate(&dialect.Builder{Unit: lowered, Library: b.lowering.Library}))
	b.order = append(b.order, u.uses...)
	return &Phrase{Program: b.link(false, b.emit(lowered))}, nil
}
