package syntax

import "github.com/omlvm/omlvm/internal/compiler/source"

// The other source languages borrow these parts of OCaml's lexical syntax. Each
// function starts at an offset in a file, and panics with a *source.Diagnostic.

// CommentEnd returns the offset after the comment that opens at offset.
func CommentEnd(file *source.File, offset int) int {
	l := &lexer{file: file, text: file.Text, offset: offset}
	l.skipComment()
	return l.offset
}

// ScanLiteral reads the number or the string that starts at offset.
func ScanLiteral(file *source.File, offset int) (value Constant, end int) {
	l := &lexer{file: file, text: file.Text, offset: offset}
	t := l.scan()
	return l.literals[t.literal], l.offset
}

// IllegalCharacter describes the character at offset.
func IllegalCharacter(file *source.File, offset int) *source.Diagnostic {
	return (&lexer{file: file, text: file.Text, offset: offset}).illegalCharacter()
}

// AtomEnd returns the offset after the comment, string, character literal or name at offset, or
// else after one byte. Stepping by it finds a delimiter that is not part of any of those.
func AtomEnd(file *source.File, offset int) int {
	l := &lexer{file: file, text: file.Text, offset: offset}
	switch c := l.at(offset); {
	case c == '(' && l.at(offset+1) == '*':
		return CommentEnd(file, offset)
	case c == '"' || c == '{':
		end := l.stringEnd(offset)
		if end < 0 {
			panic(l.unclosed(offset, offset+1, "string"))
		}
		return end
	case c == '\'':
		return max(offset+1, l.charEnd(offset))
	case isLetter(c):
		return l.wordEnd(offset)
	}
	return offset + 1
}

// ScanChar reads the character literal that starts at offset.
func ScanChar(file *source.File, offset int) (value byte, end int) {
	l := &lexer{file: file, text: file.Text, offset: offset}
	t := l.charOrQuote()
	if t.kind != tChar {
		panic(l.errorAt(offset, offset+1, "This quote does not start a character literal."))
	}
	return byte(l.literals[t.literal].Int), l.offset
}
