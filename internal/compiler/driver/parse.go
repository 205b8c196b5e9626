package driver

import (
	"path/filepath"

	"github.com/omlvm/omlvm/internal/compiler/expose"
	"github.com/omlvm/omlvm/internal/compiler/mll"
	"github.com/omlvm/omlvm/internal/compiler/mly"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// IsLexerOrGrammar reports whether a file's name is that of an input of ocamllex or ocamlyacc.
func IsLexerOrGrammar(name string) bool { return isLexer(name) || isGrammar(name) }

func isLexer(name string) bool   { return filepath.Ext(name) == ".mll" }
func isGrammar(name string) bool { return filepath.Ext(name) == ".mly" }

// specifyByGrammar makes a grammar its own interface, unless it has an .mli file.
func (u *unit) specifyByGrammar() {
	if u.spec == nil && u.implementation != nil && isGrammar(u.implementation.Name) {
		u.spec = u.implementation
	}
}

func (u *unit) parseInterface() ([]syntax.SignatureItem, error) {
	if isGrammar(u.spec.Name) {
		return mly.Interface(u.spec)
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
		return mly.Implementation(file, b.warn)
	default:
		return syntax.ParseImplementation(file)
	}
}
