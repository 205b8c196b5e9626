package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

const (
	operatorChars    = "!$%&*+-./:<=>?@^|~"
	dotOperatorChars = "!$%&*+-/:=>?@^|"
	bindingOpChars   = "$&*+-/<=>@^|"
)

// lexer cuts a file into tokens, on demand. It panics with a *source.Diagnostic,
// having moved past the fault, so that the toplevel can look for the end of the phrase.
type lexer struct {
	file      *source.File
	text      string
	offset    int
	objective bool       // the .oml dialect
	literals  []Constant // values of the literal tokens

	onUnknownEscape func(offset int) // may be nil
}

func (l *lexer) errorAt(start, end int, format string, args ...any) *source.Diagnostic {
	end = min(end, len(l.text))
	l.offset = max(l.offset, end)
	return source.Errorf(l.file.Span(start, end), format, args...)
}

// unclosed reports something that opens at start and lasts to the end of the file.
func (l *lexer) unclosed(start, end int, what string) *source.Diagnostic {
	d := l.errorAt(start, end, "This %s is never closed.", what)
	d.Incomplete = true
	l.offset = len(l.text)
	return d
}

// at returns the byte at an offset, or 0 past the end.
func (l *lexer) at(offset int) byte {
	if offset < len(l.text) {
		return l.text[offset]
	}
	return 0
}

// skipAll returns the first offset from offset on whose byte is not in set.
func (l *lexer) skipAll(offset int, set string) int {
	for offset < len(l.text) && strings.IndexByte(set, l.text[offset]) >= 0 {
		offset++
	}
	return offset
}

func (l *lexer) emit(k kind, end int) token {
	t := token{kind: k, start: int32(l.offset), end: int32(end)}
	l.offset = end
	return t
}

func (l *lexer) emitLiteral(k kind, end int, value Constant) token {
	t := l.emit(k, end)
	t.literal = int32(len(l.literals))
	l.literals = append(l.literals, value)
	return t
}

// spendOnByte counts the nth byte of a long token.
func (l *lexer) spendOnByte(n int) {
	const bytesPerStep = 8
	if n%bytesPerStep == 0 {
		l.file.Budget.Spend(1)
	}
}

// TokenSteps is the cost of a token and of its part of the tree, in steps of a source.Budget.
const TokenSteps = 12

func (l *lexer) scan() token {
	l.file.Budget.SpendAt(l.file.Span(l.offset, l.offset), TokenSteps)
	l.skipSpace()
	if l.offset >= len(l.text) {
		return l.emit(tEOF, len(l.text))
	}
	switch c := l.text[l.offset]; {
	case isLetter(c) || c >= utf8.RuneSelf:
		return l.word()
	case isDigit(c):
		return l.number()
	case c == '"':
		return l.stringLiteral()
	case c == '\'':
		return l.charOrQuote()
	case c == '\\':
		if end := l.rawNameEnd(l.offset); end > 0 {
			return l.emit(tLower, end)
		}
	}
	return l.symbol()
}

func (l *lexer) skipSpace() {
	for l.offset < len(l.text) {
		switch l.text[l.offset] {
		case ' ', '\t', '\n', '\r', '\f':
			l.offset++
		case '(':
			if l.at(l.offset+1) != '*' {
				return
			}
			l.skipComment()
		case '#':
			if !l.skipHashLine() {
				return
			}
		default:
			return
		}
	}
}

// skipComment passes nested comments, and the literals in them, which may hold "*)".
func (l *lexer) skipComment() {
	start, depth := l.offset, 0
	for i, turns := start, 0; i < len(l.text); turns++ {
		l.spendOnByte(turns)
		switch c := l.text[i]; {
		case c == '(' && l.at(i+1) == '*':
			depth, i = depth+1, i+2
		case c == '*' && l.at(i+1) == ')':
			if depth, i = depth-1, i+2; depth == 0 {
				l.offset = i
				return
			}
		case c == '"' || c == '{':
			end := l.stringEnd(i)
			if end < 0 {
				panic(l.unclosed(start, start+2, "comment").WithNote(l.file.Span(i, i+1),
					"It holds a string that is never closed; quotes must pair up in comments too."))
			}
			i = end
		case c == '\'' && l.at(i+1) == '\'':
			i += 2
		case c == '\'':
			i = max(i+1, l.charEnd(i))
		case isLetter(c):
			i = l.wordEnd(i)
		default:
			i++
		}
	}
	panic(l.unclosed(start, start+2, "comment"))
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }

// wordEnd returns the end of the run of name characters at offset.
func (l *lexer) wordEnd(offset int) int {
	for offset < len(l.text) {
		c := l.text[offset]
		if isLetter(c) || isDigit(c) || c == '\'' {
			offset++
			continue
		}
		r, size := utf8.DecodeRuneInString(l.text[offset:])
		if c < utf8.RuneSelf || !unicode.IsLetter(r) && !unicode.IsMark(r) {
			break
		}
		offset += size
	}
	return offset
}

func (l *lexer) word() token {
	first, size := utf8.DecodeRuneInString(l.text[l.offset:])
	if size > 1 && !unicode.IsLetter(first) || first == utf8.RuneError {
		panic(l.illegalCharacter())
	}
	end := l.wordEnd(l.offset)
	if unicode.IsUpper(first) {
		return l.emit(tUpper, end)
	}
	k := l.classify(l.text[l.offset:end])
	if (k == tLet || k == tAnd) && strings.IndexByte(bindingOpChars, l.at(end)) >= 0 {
		if end = l.skipAll(end+1, dotOperatorChars); k == tLet {
			return l.emit(tLetOp, end)
		}
		return l.emit(tAndOp, end)
	}
	return l.emit(k, end)
}

func (l *lexer) illegalCharacter() *source.Diagnostic {
	r, size := utf8.DecodeRuneInString(l.text[l.offset:])
	name, plain := describeCharacter(r)
	d := l.errorAt(l.offset, l.offset+size, "%s cannot appear in code, outside strings and comments.", name)
	if plain != "" {
		d.AddHint("Replace it with %s.", plain)
	}
	return d
}

// describeCharacter names a stray character, and what word processors put it in place of.
func describeCharacter(r rune) (name, plain string) {
	switch r {
	case '“', '”', '„':
		name, plain = "A curly quote", `a straight quote, "`
	case '‘', '’':
		name, plain = "A curly quote", "a straight quote, '"
	case '\u00a0', '\u202f', '\u2007':
		name, plain = "A no-break space", "an ordinary space"
	case '\u200b', '\u200c', '\u200d', '\u2060', '\ufeff':
		name, plain = "An invisible character", "nothing"
	case '–', '—', '−':
		name, plain = "A typographic dash", "a hyphen, -"
	case '→':
		name, plain = "An arrow", "->"
	default:
		switch {
		case unicode.IsSpace(r):
			name, plain = "A typographic space", "an ordinary space"
		case unicode.IsPrint(r):
			name = "The character " + string(r)
		default:
			name = "A control character"
		}
	}
	return fmt.Sprintf("%s (%U)", name, r), plain
}

// prefixed emits the token if the text goes on with its spelling.
func (l *lexer) prefixed(spelling string, k kind) (token, bool) {
	if !strings.HasPrefix(l.text[l.offset:], spelling) {
		return token{}, false
	}
	return l.emit(k, l.offset+len(spelling)), true
}

type spelled struct {
	text string
	kind kind
}

// longest emits the first alternative that matches, or else a one-byte token.
func (l *lexer) longest(single kind, alternatives ...spelled) token {
	for _, a := range alternatives {
		if t, ok := l.prefixed(a.text, a.kind); ok {
			return t
		}
	}
	return l.emit(single, l.offset+1)
}

func (l *lexer) symbol() token {
	next := l.at(l.offset + 1)
	switch l.text[l.offset] {
	case '(':
		return l.emit(tLParen, l.offset+1)
	case ')':
		return l.emit(tRParen, l.offset+1)
	case ']':
		return l.emit(tRBracket, l.offset+1)
	case '}':
		return l.emit(tRBrace, l.offset+1)
	case ',':
		return l.emit(tComma, l.offset+1)
	case '`':
		return l.emit(tBackquote, l.offset+1)
	case ';':
		return l.longest(tSemi, spelled{";;", tSemiSemi})
	case '[':
		if l.objective && next == ':' {
			return l.emit(tLSum, l.offset+2)
		}
		return l.longest(tLBracket, spelled{"[|", tLArray}, spelled{"[<", tLAtMost}, spelled{"[>", tLAtLeast},
			spelled{"[@@@", tLFloatingAttr}, spelled{"[@@", tLItemAttr}, spelled{"[@", tLAttr},
			spelled{"[%%", tLItemExtension}, spelled{"[%", tLExtension})
	case '{':
		if l.objective && next == ':' {
			return l.emit(tLRow, l.offset+2)
		}
		if q, ok := l.quotedOpening(l.offset); ok {
			return l.quotedString(q)
		}
		return l.longest(tLBrace, spelled{"{<", tLOverride})
	case ':':
		if l.objective && next == '}' {
			return l.emit(tRRow, l.offset+2)
		}
		return l.longest(tColon, spelled{"::", tCons}, spelled{":=", tAssign}, spelled{":>", tCoerce})
	case '.':
		if strings.IndexByte(dotOperatorChars, next) >= 0 {
			return l.emit(tDotOp, l.skipAll(l.offset+1, operatorChars))
		}
		return l.longest(tDot, spelled{"..", tDotDot})
	}
	return l.operator()
}

func (l *lexer) operator() token {
	first := l.text[l.offset]
	end := l.skipAll(l.offset, operatorChars)
	if first == '!' || first == '~' || first == '?' || first == '#' {
		end = l.skipAll(l.offset, operatorChars+"#")
	}
	text, next := l.text[l.offset:end], l.at(end)
	switch {
	case text == "":
		panic(l.illegalCharacter())
	case text == "|" && next == ']':
		return l.emit(tRArray, end+1)
	case text == ">" && next == '}':
		return l.emit(tROverride, end+1)
	case text == "~" && l.labelEnd(end) > 0:
		return l.emit(tLabel, l.labelEnd(end))
	case text == "?" && l.labelEnd(end) > 0:
		return l.emit(tOptLabel, l.labelEnd(end))
	case !l.objective:
	case text == "<:":
		return l.emit(tCoerce, end)
	case text == "@" && next == '{':
		return l.emit(tLExtend, end+1)
	case text == "@!" && next == '{':
		return l.emit(tLStrictExtend, end+1)
	}
	return l.emit(operatorKind(text), end)
}

func (l *lexer) startsLowerName(offset int) bool {
	first, _ := utf8.DecodeRuneInString(l.text[offset:])
	return first == '_' || unicode.IsLetter(first) && !unicode.IsUpper(first)
}

// labelEnd returns the end of "name:" at offset, or 0 if that is not there.
func (l *lexer) labelEnd(offset int) int {
	if end := l.rawNameEnd(offset); end > 0 && l.at(end) == ':' {
		return end + 1
	}
	if !l.startsLowerName(offset) {
		return 0
	}
	end := l.wordEnd(offset)
	if l.at(end) != ':' {
		return 0
	}
	if name := l.text[offset:end]; name != "_" && l.classify(name) != tLower {
		panic(l.errorAt(offset-1, end+1, "%s is a keyword, so it cannot be a label.", name))
	}
	return end + 1
}
