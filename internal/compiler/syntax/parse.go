package syntax

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// IsObjective reports whether a file is in the .oml dialect.
func IsObjective(file *source.File) bool {
	return file.Objective || strings.HasSuffix(file.Name, ".oml")
}

// ParseImplementation parses an .ml or an .oml file. Here and below, an error
// is a *source.Diagnostic, and [IsObjective] chooses the dialect.
func ParseImplementation(file *source.File) ([]StructureItem, error) {
	return parseAll(file, (*parser).structure)
}

// ParseInterface parses an .mli file.
func ParseInterface(file *source.File) ([]SignatureItem, error) {
	return parseAll(file, (*parser).signature)
}

// ParseExpr parses a file that holds one expression.
func ParseExpr(file *source.File) (Expr, error) { return parseAll(file, (*parser).sequence) }

func parseAll[T any](file *source.File, rule func(*parser) T) (result T, err error) {
	defer source.Recover(&err)
	p := newParser(file, 0)
	p.advance()
	tree := rule(p)
	if !p.at(tEOF) {
		panic(p.stray())
	}
	return tree, nil
}

// ParsePhrase parses the toplevel phrase at an offset and returns the offset
// after its ";;". The phrase is nil if only blanks and comments are left.
//
// If more text may follow, a phrase without its ";;" gives an error that is
// marked Incomplete; otherwise the end of the file ends it. After any other
// error, next is past the ";;" that follows the fault.
func ParsePhrase(file *source.File, offset int, moreMayFollow bool) (phrase *Phrase, next int, err error) {
	p := newParser(file, offset)
	func() {
		defer source.Recover(&err)
		phrase = p.phrase(moreMayFollow)
	}()
	if err != nil {
		return nil, p.skipPhrase(), err
	}
	return phrase, int(p.tok.end), nil
}

// phrase leaves the final ";;" current, since what follows may not be typed yet.
func (p *parser) phrase(moreMayFollow bool) *Phrase {
	p.advance()
	if p.at(tEOF) {
		return nil
	}
	start, phrase := p.pos(), &Phrase{}
	if p.accept(tHash) {
		phrase.Directive = p.directive()
	} else {
		phrase.Items = p.structureRun(nil)
	}
	if p.at(tEOF) && moreMayFollow {
		panic(p.expected(`";;"`))
	}
	if !p.at(tSemiSemi) && !p.at(tEOF) {
		panic(p.stray())
	}
	phrase.Span = p.file.Span(int(start), int(p.tok.end))
	return phrase
}

// ParseScript parses a file as the toplevel reads one. Each phrase is one directive or one item.
func ParseScript(file *source.File) ([]*Phrase, error) { return parseAll(file, (*parser).script) }

func (p *parser) script() (phrases []*Phrase) {
	for mayBeExpr := true; ; mayBeExpr = false {
		for p.accept(tSemiSemi) {
			mayBeExpr = true
		}
		if p.accept(tHash) {
			d := p.directive()
			phrases = append(phrases, &Phrase{Span: d.Name.Span, Directive: d})
			continue
		}
		item := p.structureItem(mayBeExpr)
		if item == nil {
			return phrases
		}
		phrases = append(phrases, &Phrase{Span: item.Pos(), Items: []StructureItem{item}})
		p.endItem()
	}
}

func (p *parser) directive() *Directive {
	d := &Directive{Name: p.anyName("the name of a directive")}
	switch {
	case p.at(tString) || p.at(tInt):
		value := p.constant()
		d.Constant = &value
	case p.at(tTrue) || p.at(tFalse):
		d.Path = simpleName(p.takeName())
	case p.at(tUpper):
		if d.Path = p.modulePath(); p.accept(tDot) {
			d.Path = qualify(d.Path, p.valueName())
		}
	case p.at(tLower) || p.at(tLParen):
		d.Path = simpleName(p.valueName())
	}
	return d
}

// skipPhrase returns the offset after the next ";;", passing over lexical errors.
func (p *parser) skipPhrase() int {
	for !p.at(tSemiSemi) && (!p.at(tEOF) || p.offset < len(p.text)) {
		func() {
			defer source.Recover(new(error))
			p.advance()
		}()
	}
	if p.at(tEOF) {
		return len(p.text)
	}
	return int(p.tok.end)
}
