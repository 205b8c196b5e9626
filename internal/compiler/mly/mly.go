// Package mly translates an .mly file to the syntax trees of an OCaml unit and of its interface.
// It decides whether the file is for package yacc or package menhir.
//
// Unless a build file names the tool, a grammar is ocamlyacc's if ocamlyacc would accept it, and
// otherwise Menhir's. An error of this package is a *source.Diagnostic.
package mly

import (
	"github.com/omlvm/omlvm/internal/compiler/mly/menhir"
	"github.com/omlvm/omlvm/internal/compiler/mly/yacc"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// A Source is a grammar, with what a build file says about it.
type Source struct {
	Files []*source.File // only Menhir joins several
	Tool  plan.Tool
	Flags []string
}

// Interface returns the type of the tokens, and a function for each start symbol.
func Interface(s Source) (items []syntax.SignatureItem, err error) {
	defer source.Recover(&err)
	return s.read().Interface(), nil
}

// Implementation returns the parser, and warns of its conflicts.
func Implementation(s Source, warn func(*source.Diagnostic)) (items []syntax.StructureItem, err error) {
	defer source.Recover(&err)
	return s.read().Implementation(warn), nil
}

type grammar interface {
	Interface() []syntax.SignatureItem
	Implementation(warn func(*source.Diagnostic)) []syntax.StructureItem
}

func (s Source) read() grammar {
	switch s.Tool {
	case plan.Ocamlyacc:
		return s.readAsYacc(newReader(s.Files[0]))
	case plan.Menhir:
		return s.readAsMenhir(newReader(s.Files[0]))
	}
	asYacc := s.try(s.readAsYacc)
	if asYacc.err == nil {
		return asYacc.grammar
	}
	asMenhir := s.try(s.readAsMenhir)
	switch {
	case asMenhir.err == nil:
		return asMenhir.grammar
	case asMenhir.reached > asYacc.reached:
		panic(asMenhir.err)
	}
	panic(asYacc.err)
}

// An attempt is the outcome of reading a file as one tool would. If both fail, the file was
// probably meant for the one that got further.
type attempt struct {
	grammar grammar
	err     error
	reached int
}

func (s Source) try(read func(*weave.Reader) grammar) (a attempt) {
	text := newReader(s.Files[0])
	defer func() { a.reached = text.Offset }()
	defer source.Recover(&a.err)
	a.grammar = read(text)
	return a
}

func newReader(file *source.File) *weave.Reader { return weave.NewReader(file, true) }

func (s Source) readAsYacc(text *weave.Reader) grammar {
	g := yacc.Read(text, s.Tool == plan.Ocamlyacc)
	for _, action := range g.Actions() {
		if keyword := menhir.FirstKeyword(action); !keyword.IsZero() && s.Tool != plan.Ocamlyacc {
			text.Offset = int(keyword.Start) // as far as the file suits ocamlyacc
			panic(source.Errorf(keyword, "Only Menhir has %s, and this grammar does not suit Menhir.", keyword.Text()))
		}
	}
	g.Check()
	return g
}

// readAsMenhir is given a reader of the first file.
func (s Source) readAsMenhir(text *weave.Reader) grammar {
	g := menhir.New(s.Flags, s.Tool == plan.Menhir)
	g.Read(text)
	for _, file := range s.Files[1:] {
		g.Read(newReader(file))
	}
	g.Check()
	return g
}
