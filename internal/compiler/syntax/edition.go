package syntax

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file has what the lexer and the parser need to tell the editions apart. The parser reads
// the newer forms in either edition, and refuses them in 4.13 with an error that names the flag.

// rawMark starts a raw identifier, such as \#type, which may be spelt as a keyword is.
const rawMark = `\#`

func (l *lexer) is53() bool { return l.file.Edition == source.OCaml53 }

// need53 refuses, in 4.13, the form at span. What is the subject of a sentence.
func (l *lexer) need53(span source.Span, what string) {
	if !l.is53() {
		panic(l.errorAt(int(span.Start), int(span.End), "Syntax error: %s is not in OCaml 4.13.", what).
			WithHint("OCaml 5.3 has it. The flag -ocaml 5.3 chooses that edition."))
	}
}

// classify gives the kind of a word that does not start with a capital.
func (l *lexer) classify(word string) kind {
	if word == "effect" && l.is53() {
		return tEffect
	}
	return wordKind(word, l.objective)
}

// rawNameEnd returns the end of the raw identifier at offset, or 0 if there is none.
func (l *lexer) rawNameEnd(offset int) int {
	if !strings.HasPrefix(l.text[offset:], rawMark) || !l.startsLowerName(offset+len(rawMark)) {
		return 0
	}
	end := l.wordEnd(offset + len(rawMark))
	l.need53(l.file.Span(offset, end), "a raw identifier")
	return end
}

// nameOf returns the name that an identifier stands for. In 5.3, an accent that follows
// its letter spells the same name as the accented letter.
func (l *lexer) nameOf(identifier string) string {
	name := strings.TrimPrefix(identifier, rawMark)
	if l.is53() {
		return norm.NFC.String(name)
	}
	return name
}

// Spelling returns a name as a program of 5.3 writes it: raw if it is a keyword.
func Spelling(name string) string {
	if name == "effect" || wordKind(name, false) != tLower && name != "_" {
		return rawMark + name
	}
	return name
}

// effectPattern parses "effect pattern, continuation".
func (p *parser) effectPattern() Pattern {
	start := p.take().start
	if !p.startsSimplePattern() && !p.at(tLazy) {
		panic(source.Errorf(p.from(start), `Syntax error: "effect" is a keyword in OCaml 5.3.`).
			WithHint(`As a name it is written \#effect.`))
	}
	effect := p.patternFrom(patternApplied)
	if !p.accept(tComma) {
		panic(source.Errorf(p.from(start), "Syntax error: a comma and the name of a continuation must follow this.").
			WithHint("A case for an effect is written: effect E x, k -> ..."))
	}
	return finish(p, start, &PatEffect{Pattern: effect, Continuation: p.simplePattern()})
}
