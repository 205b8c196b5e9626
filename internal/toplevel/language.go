package toplevel

// This file has what depends on the language of a session, and reads the phrases of ML.

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/directive"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/complete"
)

// A Dialect is a language that the toplevel reads, named by the extension of its files.
type Dialect string

// The dialects. The zero Dialect is ML.
const (
	ML        Dialect = "ml"
	Objective Dialect = "oml"
	Sigma     Dialect = "sigma"
)

// ParseDialect returns the dialect that has a name.
func ParseDialect(name string) (Dialect, error) {
	d := Dialect(name)
	if d != ML && d != Objective && d != Sigma {
		return "", fmt.Errorf("the toplevel reads %s, %s or %s", ML, Objective, Sigma)
	}
	return d, nil
}

// DialectOf returns the dialect for a session that starts with a file.
func DialectOf(path string) Dialect {
	d, err := ParseDialect(strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil {
		return ML
	}
	return d
}

// A language reads and answers the phrases of a session.
type language interface {
	// terminator is what ends a phrase.
	terminator() string
	// isWhole reports whether a text that has a terminator leaves no phrase unfinished.
	isWhole(text string) bool
	// first executes the first phrase of a text, and returns the offset after it. That is the
	// text's length if there is no phrase. It is not done if more may follow, and must.
	first(text string, moreMayFollow bool) (next int, isDone bool)
	// useFile executes the phrases of a file up to the first that fails, and reports whether none did.
	useFile(file *source.File) bool
	// complete returns the names that may replace before[start:].
	complete(before string) (start int, words []string)
	directives() []directive.Directive
}

// mlLanguage is OCaml, or with isObjective the dialect of .oml files.
type mlLanguage struct {
	*Session
	isObjective bool
}

func (mlLanguage) terminator() string { return ";;" }

func (mlLanguage) directives() []directive.Directive { return directive.Listed() }

// file makes a file of what has been typed.
func (l mlLanguage) file(text string) *source.File {
	return &source.File{Name: source.ToplevelName, Text: text, Edition: l.compiler.Edition(), Objective: l.isObjective}
}

func (l mlLanguage) isWhole(text string) bool {
	file := l.file(text + "\n")
	for offset := 0; ; {
		phrase, next, err := syntax.ParsePhrase(file, offset, true)
		if d, refused := errors.AsType[*source.Diagnostic](err); refused && d.Incomplete {
			return false
		}
		if phrase == nil && err == nil {
			return true
		}
		offset = next
	}
}

func (l mlLanguage) first(text string, moreMayFollow bool) (next int, isDone bool) {
	phrase, next, err := syntax.ParsePhrase(l.file(text), 0, moreMayFollow)
	d, refused := errors.AsType[*source.Diagnostic](err)
	switch {
	case refused && d.Incomplete && moreMayFollow:
		return 0, false
	case refused:
		l.report(d)
	case phrase == nil:
		return len(text), true
	default:
		l.execute(phrase)
	}
	return next, true
}

func (l mlLanguage) useFile(file *source.File) bool {
	return l.executeAll(func(run func(*syntax.Phrase) bool) error { return l.compiler.UseFile(file, run) })
}

func (l mlLanguage) complete(before string) (start int, words []string) {
	return complete.Names(l.compiler.Env(), before)
}
