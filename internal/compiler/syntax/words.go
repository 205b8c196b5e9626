package syntax

import "github.com/omlvm/omlvm/internal/compiler/source"

// A Word is a token, as a debugger needs it to tell what a line holds.
type Word struct {
	Span source.Span
	// IsAtom marks a name, a literal, and a bracket that may open an empty list or ().
	IsAtom bool
}

// Words lists the tokens of a file, up to the first that is malformed.
func Words(file *source.File) (words []Word) {
	var fault error
	defer source.Recover(&fault)
	l := &lexer{file: file, text: file.Text, objective: IsObjective(file)}
	previous := tEOF
	for t := l.scan(); t.kind != tEOF; t = l.scan() {
		closesNothing := previous == tLParen && t.kind == tRParen || previous == tLBracket && t.kind == tRBracket
		if closesNothing {
			words[len(words)-1].IsAtom = true
		}
		words = append(words, Word{Span: file.Span(int(t.start), int(t.end)), IsAtom: t.kind.isAtom()})
		previous = t.kind
	}
	return words
}

func (k kind) isAtom() bool {
	switch k {
	case tLower, tUpper, tInt, tFloat, tChar, tString, tTrue, tFalse:
		return true
	default:
		return false
	}
}
