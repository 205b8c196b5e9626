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
