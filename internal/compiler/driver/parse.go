package driver

import (
	"path/filepath"

	"github.com/omlvm/omlvm/internal/compiler/expose"
	"github.com/omlvm/omlvm/internal/compiler/mll"
	"github.com/omlvm/omlvm/internal/compiler/mly"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// IsLexerOrGrammar reports whether a file's name is that of an input of ocamllex, ocamlyacc or Menhir.
func IsLexerOrGrammar(name string) bool { return isLexer(name) || isGrammar(name) }

func isLexer(name string) bool   { return filepath.Ext(name) == ".mll" }
func isGrammar(name string) bool { return filepath.Ext(name) == ".mly" }

// specifyByGrammar makes a grammar its own interface, unless it has an .mli file.
func (u *unit) specifyByGrammar() {
	if u.spec == nil && u.implementation != nil && isGrammar(u.implementation.Name) {
		u.spec = u.implementation
	}
}

// grammar returns the files and the settings of a unit that is a grammar.
func (b *build) grammar(u *unit) mly.Source {
	s := mly.Source{Files: append([]*source.File{u.implementation}, b.mergedFiles(u)...)}
	if u.planned != nil {
		s.Tool, s.Flags = u.planned.Grammar.Tool, u.planned.Grammar.Flags
	}
	return s
}

// mergedFiles returns the files of a grammar after its first. Any other unit has none.
func (b *build) mergedFiles(u *unit) (files []*source.File) {
	if u.planned != nil {
		for _, name := range u.planned.Grammar.Merged {
			files = append(files, b.read(name))
		}
	}
	return files
}

func (b *build) parseInterface(u *unit) ([]syntax.SignatureItem, error) {
	if isGrammar(u.spec.Name) {
		return mly.Interface(b.grammar(u))
	}
	return syntax.ParseInterface(u.spec)
}

func (b *build) parseImplementation(u *unit) ([]syntax.StructureItem, error) {
	switch file := u.implementation; {
	case u.host:
		return expose.HostImplementation(file)
	case isLexer(file.Name):
		return mll.Implementation(file)
	case isGrammar(file.Name):
		return mly.Implementation(b.grammar(u), b.warn)
	default:
		return syntax.ParseImplementation(file)
	}
}
