package syntax

import (
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file reads the lines that start with "#" and are not code: a first line "#!...",
// and line directives such as # 12 "lexer.mll".

// maxDirectiveLine leaves room, in 32 bits, to count on for the lines of the largest file.
const maxDirectiveLine = 1 << 30

// skipHashLine passes such a line, if the "#" at the offset starts one.
func (l *lexer) skipHashLine() bool {
	start := l.offset
	if start > 0 && l.text[start-1] != '\n' {
		return false
	}
	line, _, _ := strings.Cut(l.text[start:], "\n")
	end := start + len(line)
	if start == 0 && l.at(1) == '!' {
		l.offset = end
		return true
	}
	digits := l.skipAll(start+1, " \t")
	digitsEnd := l.skipAll(digits, "0123456789")
	quote := l.skipAll(digitsEnd, " \t")
	if digits == digitsEnd || l.at(quote) != '"' {
		return false
	}
	l.offset = end
	// The name has no escapes, so that a Windows path reads as it is.
	name, _, isClosed := strings.Cut(l.text[quote+1:end], `"`)
	number, err := strconv.Atoi(l.text[digits:digitsEnd])
	if isClosed && err == nil && number <= maxDirectiveLine {
		l.file.AddLineDirective(source.LineDirective{From: l.file.Position(start).Line + 1, Name: name, Line: number})
	}
	return true
}
