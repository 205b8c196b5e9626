package sigma

// This file translates phrases one at a time, for the toplevel.
//
// A file is typed or untyped as a whole, but a session may pass from one to the other. So a
// phrase is treated as in a file that holds just it and the definitions that it uses.

import (
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Session holds the definitions of the phrases so far.
type Session struct {
	kinds         *kinds
	abbreviations dialect.Names[*kind]
	definitions   dialect.Names[*definition]
}

// A definition is what a session knows of a name.
type definition struct {
	suspension ir.Expr
	binders    binders // its own, and those of the definitions that it uses
	kind       *kind
	untypable  error // why it has no kind, if it has no binders either
}

// NewSession returns a session in which nothing is defined.
func NewSession() *Session {
	return &Session{newKinds(), dialect.Names[*kind]{}, dialect.Names[*definition]{}}
}

// Names lists what is defined.
func (s *Session) Names() []string { return slices.Collect(maps.Keys(s.definitions)) }

// A Phrase is a definition or a term of a session.
type Phrase struct {
	phrase
	binders binders // those of the text that it is part of
}

// Read parses a text of whole phrases, and takes in its type abbreviations.
func (s *Session) Read(file *source.File) (phrases []Phrase, err error) {
	defer source.Recover(&err)
	abbreviations := maps.Clone(s.abbreviations)
	parsed, binders := parse(file, s.kinds, abbreviations)
	s.abbreviations = abbreviations
	for _, p := range parsed {
		phrases = append(phrases, Phrase{p, binders})
	}
	return phrases, nil
}

// Translate adds a phrase to b's unit. If it is a definition, calling accept brings it into scope.
func (s *Session) Translate(b *dialect.Builder, p Phrase) (accept func(), err error) {
	defer source.Recover(&err)
	d := &definition{binders: p.binders}
	// The code checks its operands even if it is typed, since an untyped phrase may use a definition without binders.
	t := &translator{Builder: b, names: dialect.Names[func() ir.Expr]{}}
	uses := freeNames(p.term)
	for _, name := range uses {
		used := s.definitions.Find(name, "name")
		t.names[name.Text] = func() ir.Expr { return t.force(used.suspension) }
		d.binders = d.binders.with(used.binders)
	}
	isTyped := d.binders.areTyped("this phrase, its file or a definition that it uses")
	if d.binders.bare.Text == "" {
		d.kind, d.untypable = s.kindOf(p.term, uses)
	}
	if isTyped && d.untypable != nil {
		return nil, d.untypable
	}
	d.suspension = t.phrase(p.phrase)
	return func() {
		if p.name.Text != "" {
			s.definitions[p.name.Text] = d
		}
	}, nil
}

// kindOf returns the type of a term that uses some definitions, or else why it has none.
func (s *Session) kindOf(t *term, uses []token) (k *kind, err error) {
	defer source.Recover(&err)
	c := checker{s.kinds, dialect.Names[*kind]{}}
	for _, name := range uses {
		used := s.definitions[name.Text]
		if used.untypable != nil {
			return nil, used.untypable
		}
		c.names[name.Text] = used.kind
	}
	return c.term(t), nil
}

// freeNames lists the occurrences of the names that a term does not bind.
func freeNames(root *term) (names []token) {
	bound := dialect.Names[bool]{}
	var visit func(t *term)
	visit = func(t *term) {
		if t.form == leaf && t.token.Kind == dialect.Name && !bound[t.token.Text] {
			names = append(names, t.token)
		}
		for _, part := range t.parts {
			visit(part)
		}
		for _, m := range t.methods {
			unbind := bound.Bind(m.binder.Text, true)
			visit(m.body)
			unbind()
		}
	}
	visit(root)
	return names
}

// PhraseEnd returns the offset after the first ";" that is in no comment, or -1. Nor may it be
// in a string of one line, which a directive takes.
func PhraseEnd(text string) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch rest := text[i:]; {
		case strings.HasPrefix(rest, "(*"):
			depth++
			i++
		case depth > 0 && strings.HasPrefix(rest, "*)"):
			depth--
			i++
		case depth > 0:
		case rest[0] == ';':
			return i + 1
		case rest[0] == '"':
			length := strings.IndexAny(rest[1:], "\"\n")
			if length >= 0 && rest[1+length] == '"' {
				i += 1 + length
			}
		}
	}
	return -1
}

// FirstToken returns the offset of the first character of a text that is no space and in no
// comment. That is the text's length if there is none, and the comment's start if one is not closed.
func FirstToken(text string) int { return dialect.SkipSpace(text, lexicon()) }
