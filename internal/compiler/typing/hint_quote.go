package typing

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// This file quotes the program's source in hints.

// textAround returns the source before and after a span, without the white space next to it.
func textAround(span source.Span) (before, after string) {
	if span.IsZero() {
		return "", ""
	}
	return strings.TrimSpace(span.File.Text[:span.Start]), strings.TrimSpace(span.File.Text[span.End:])
}

// withExample ends a sentence with some code, unless the code is too long to quote.
func withExample(sentence, code string) string {
	const maxQuoted = 60
	if len(code) > maxQuoted || code != source.Printable(code) {
		return sentence + "."
	}
	return sentence + ": " + code
}

// argumentText returns the source of e, in parentheses if an argument needs them.
func argumentText(e syntax.Expr) string {
	text := e.Pos().Text()
	if isParenthesised(text) {
		return text
	}
	switch e := e.(type) {
	case *syntax.ExprIdent, *syntax.ExprField, *syntax.ExprSend, *syntax.ExprList, *syntax.ExprArray, *syntax.ExprRecord:
		return text
	case *syntax.ExprConstant:
		if !strings.HasPrefix(text, "-") {
			return text
		}
	case *syntax.ExprConstruct:
		if e.Arg == nil {
			return text
		}
	}
	return "(" + text + ")"
}

// isParenthesised reports whether the first character of some code opens a parenthesis that the last closes.
func isParenthesised(code string) bool {
	depth := 0
	for i := range len(code) {
		switch code[i] {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 0 {
			return i > 0 && i == len(code)-1
		}
	}
	return false
}

// bareText returns the source of e, without the parentheses around a call or a literal.
func bareText(e syntax.Expr) string {
	text := plainText(e)
	switch e.(type) {
	case *syntax.ExprApply, *syntax.ExprConstant:
		if isParenthesised(text) {
			return text[1 : len(text)-1]
		}
	}
	return text
}

// joinTexts quotes each expression and joins the results.
func joinTexts(es []syntax.Expr, quote func(syntax.Expr) string, separator string) string {
	texts := make([]string, len(es))
	for i, e := range es {
		texts[i] = quote(e)
	}
	return strings.Join(texts, separator)
}

func plainText(e syntax.Expr) string { return e.Pos().Text() }
