package syntax

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

const (
	decimalDigits = "0123456789_"
	hexDigits     = "0123456789abcdefABCDEF_"
)

func (l *lexer) number() token {
	start := l.offset
	base, digits, exponent := 10, decimalDigits, byte('e')
	if l.text[start] == '0' {
		switch l.at(start+1) | 0x20 {
		case 'x':
			base, digits, exponent = 16, hexDigits, 'p'
		case 'o':
			base, digits = 8, "01234567_"
		case 'b':
			base, digits = 2, "01_"
		}
	}
	body := start
	if base != 10 {
		body += 2
	}
	whole := l.skipAll(body, digits)
	end := whole
	if base >= 10 {
		end = l.fractionEnd(whole, digits, exponent)
	}
	full := l.wordEnd(end)
	text, suffix := l.text[start:full], l.text[end:full]
	valid := whole > body && l.text[body] != '_'
	if valid && end > whole && suffix == "" {
		return l.emitLiteral(tFloat, end, Constant{Kind: FloatConstant, Float: floatValue(text, base), Text: text})
	}
	if !valid || end > whole || len(suffix) > 1 || !strings.Contains("lLn", suffix) {
		panic(l.errorAt(start, full, "%s is not a valid number.", abridge(text)))
	}
	value, typeName, ok := integerValue(l.text[body:whole], base, suffix)
	if !ok {
		panic(l.errorAt(start, full, "This integer is too large for the type %s.", typeName))
	}
	value.Text = text
	return l.emitLiteral(tInt, full, value)
}

// fractionEnd passes the fraction and the exponent at offset, if there are any.
func (l *lexer) fractionEnd(offset int, digits string, exponent byte) int {
	if l.at(offset) == '.' {
		offset = l.skipAll(offset+1, digits)
	}
	if l.at(offset)|0x20 == exponent {
		first := offset + 1
		if l.at(first) == '+' || l.at(first) == '-' {
			first++
		}
		if isDigit(l.at(first)) {
			return l.skipAll(first, decimalDigits)
		}
	}
	return offset
}

func floatValue(text string, base int) float64 {
	text = strings.ReplaceAll(text, "_", "")
	if base == 16 && !strings.ContainsAny(text, "pP") {
		text += "p0"
	}
	// The only possible error is overflow, and the result is then infinity, as wanted.
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

// integerValue follows OCaml: a decimal literal may reach the magnitude of the
// least integer, and one in another base may use the sign bit.
func integerValue(digits string, base int, suffix string) (value Constant, typeName string, ok bool) {
	value.Kind, typeName = IntConstant, "int"
	switch suffix {
	case "l":
		value.Kind, typeName = Int32Constant, "int32"
	case "L":
		value.Kind, typeName = Int64Constant, "int64"
	case "n":
		value.Kind, typeName = NativeintConstant, "nativeint"
	}
	limit := uint64(math.MaxUint64) >> (64 - value.Kind.bits())
	if base == 10 {
		limit = limit/2 + 1
	}
	magnitude, err := strconv.ParseUint(strings.ReplaceAll(digits, "_", ""), base, 64)
	value.Int = value.Kind.wrap(int64(magnitude))
	return value, typeName, err == nil && magnitude <= limit
}

func (k ConstantKind) bits() int {
	switch k {
	case IntConstant:
		return 63
	case Int32Constant:
		return 32
	}
	return 64
}

func (k ConstantKind) wrap(n int64) int64 { return n << (64 - k.bits()) >> (64 - k.bits()) }

// negated returns the opposite of a number.
func (c Constant) negated() Constant {
	if c.Kind == FloatConstant {
		c.Float = -c.Float
	} else {
		c.Int = c.Kind.wrap(-c.Int)
	}
	text, wasNegative := strings.CutPrefix(c.Text, "-")
	if c.Text = text; !wasNegative {
		c.Text = "-" + text
	}
	return c
}

// escape reads the escape sequence whose backslash is at offset. Its end is 0
// if there is none. The code may exceed a byte.
func (l *lexer) escape(offset int) (code, end int) {
	c := l.at(offset + 1)
	if i := strings.IndexByte("\\'\" ntbr", c); i >= 0 {
		return int("\\'\" \n\t\b\r"[i]), offset + 2
	}
	first, length, base := offset+1, 3, 10
	switch c {
	case 'x':
		first, length, base = offset+2, 2, 16
	case 'o':
		first, base = offset+2, 8
	}
	if first+length > len(l.text) {
		return 0, 0
	}
	n, err := strconv.ParseUint(l.text[first:first+length], base, 16)
	if err != nil {
		return 0, 0
	}
	return int(n), first + length
}

// byteEscape is escape, refusing codes that exceed a byte.
func (l *lexer) byteEscape(offset int) (code byte, end int) {
	n, end := l.escape(offset)
	if n > math.MaxUint8 {
		panic(l.errorAt(offset, end, "The escape %s is outside the range of characters, 0 to 255.", l.text[offset:end]))
	}
	return byte(n), end
}

// charEnd returns the end of the character literal at offset, or 0 if there is none.
func (l *lexer) charEnd(offset int) int {
	end := offset + 2
	switch l.at(offset + 1) {
	case '\'':
		return 0
	case '\\':
		_, end = l.escape(offset + 1)
	}
	if end == 0 || l.at(end) != '\'' {
		return 0
	}
	return end + 1
}

func (l *lexer) charOrQuote() token {
	start := l.offset
	if end := l.charEnd(start); end > 0 {
		code := l.text[start+1]
		if code == '\\' {
			code, _ = l.byteEscape(start + 1)
		}
		return l.emitLiteral(tChar, end, Constant{Kind: CharConstant, Int: int64(code)})
	}
	r, size := utf8.DecodeRuneInString(l.text[start+1:])
	switch end := start + size + 2; {
	case r == '\\' && l.rawNameEnd(start+1) == 0:
		panic(l.errorAt(start, start+3, "This character literal has an unknown escape, or no closing quote."))
	case size > 1 && l.at(end-1) == '\'':
		if l.file.Latin1 && r <= math.MaxUint8 {
			return l.emitLiteral(tChar, end, Constant{Kind: CharConstant, Int: int64(r)})
		}
		panic(l.errorAt(start, end, "A character is one byte, and %c takes %d in UTF-8.", r, size).
			WithHint("Write the string \"%c\".", r))
	}
	return l.emit(tQuote, start+1)
}

// stringEnd returns the end of the string, plain or quoted, that opens at
// offset; -1 if it is never closed; and offset+1 for a brace that opens none.
func (l *lexer) stringEnd(offset int) int {
	if l.text[offset] == '{' {
		q, ok := l.quotedOpening(offset)
		if !ok {
			return offset + 1
		}
		closing := "|" + q.delimiter + "}"
		if length := strings.Index(l.text[q.body:], closing); length >= 0 {
			return q.body + length + len(closing)
		}
		return -1
	}
	for i := offset + 1; i < len(l.text); i++ {
		switch l.text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return -1
}

func (l *lexer) stringLiteral() token {
	start := l.offset
	end := l.stringEnd(start)
	if end < 0 {
		panic(l.unclosed(start, start+1, "string"))
	}
	t := l.emitLiteral(tString, end, Constant{Kind: StringConstant, Text: l.text[start+1 : end-1]})
	if value := &l.literals[t.literal]; strings.Contains(value.Text, `\`) {
		value.Text = l.unescape(start+1, end-1)
	}
	return t
}

// unescape decodes the inside of a string. An unknown escape stands for itself.
func (l *lexer) unescape(offset, end int) string {
	text := make([]byte, 0, end-offset)
	for offset < end {
		l.spendOnByte(len(text))
		c, next := l.text[offset], offset+1
		switch {
		case c != '\\':
		case l.text[next] == '\n':
			offset = l.skipAll(next+1, " \t")
			continue
		case l.text[next] == 'u' && l.at(next+1) == '{':
			if last := l.skipAll(next+2, hexDigits); last > next+2 && l.at(last) == '}' {
				text, offset = utf8.AppendRune(text, l.unicodeEscape(offset, last+1)), last+1
				continue
			}
		default:
			if code, after := l.byteEscape(offset); after > 0 {
				c, next = code, after
			} else if l.onUnknownEscape != nil {
				l.onUnknownEscape(offset)
			}
		}
		text, offset = append(text, c), next
	}
	return string(text)
}

// UnknownEscapes returns the backslashes that stand for themselves, each with the byte after
// it, in the string literal at span. The span may take in parentheses around the literal.
func UnknownEscapes(span source.Span) (escapes []source.Span) {
	l := &lexer{file: span.File, text: span.File.Text[:span.End], offset: int(span.Start)}
	l.onUnknownEscape = func(offset int) { escapes = append(escapes, span.File.Span(offset, offset+2)) }
	for l.offset < len(l.text) {
		l.scan()
	}
	return escapes
}

func (l *lexer) unicodeEscape(start, end int) rune {
	const maxDigits = 6
	digits := l.text[start+len(`\u{`) : end-1]
	code, err := strconv.ParseUint(digits, 16, 31)
	if err != nil || len(digits) > maxDigits || !utf8.ValidRune(rune(code)) {
		panic(l.errorAt(start, end, "This escape is not a Unicode scalar value of at most %d digits.", maxDigits))
	}
	return rune(code)
}

// quoted is the opening of {id|text|id} or of {%name id|text|id}.
type quoted struct {
	kind      kind
	extension string
	delimiter string
	body      int // offset of the text
}

func (l *lexer) quotedOpening(offset int) (q quoted, ok bool) {
	q.kind = tString
	i := offset + 1
	if l.at(i) == '%' {
		q.kind, i = tQuotedExtension, i+1
		if l.at(i) == '%' {
			q.kind, i = tQuotedItemExtension, i+1
		}
		name := i
		for i = l.wordEnd(i); l.at(i) == '.'; {
			i = l.wordEnd(i + 1)
		}
		q.extension, i = l.text[name:i], l.skipAll(i, " \t")
	}
	bar := l.delimiterEnd(i)
	q.delimiter, q.body = l.text[i:bar], bar+1
	return q, l.at(bar) == '|' && (q.kind == tString || q.extension != "")
}

// delimiterEnd passes the id of {id|: lower-case letters, which in 5.3 need not be ASCII.
func (l *lexer) delimiterEnd(offset int) int {
	for {
		offset = l.skipAll(offset, "abcdefghijklmnopqrstuvwxyz_")
		r, size := utf8.DecodeRuneInString(l.text[offset:])
		if !l.is53() || !unicode.IsLower(r) {
			return offset
		}
		offset += size
	}
}

func (l *lexer) quotedString(q quoted) token {
	end := l.stringEnd(l.offset)
	if end < 0 {
		panic(l.unclosed(l.offset, q.body, "string"))
	}
	return l.emitLiteral(q.kind, end, Constant{Kind: StringConstant, Text: l.text[q.body : end-len(q.delimiter)-2]})
}

// abridge cuts source text that is quoted in a message.
func abridge(text string) string {
	const limit = 40
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit], "") + "..."
}
