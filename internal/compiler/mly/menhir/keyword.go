package menhir

import (
	"slices"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// A keyword is $1, $startpos, $loc(x) or the like, in an action. It becomes a variable.
type keyword struct {
	span source.Span
	word string // such as "loc", or "" for a value
	// subject is the producer that it is about, as "x" or "$1", or "" for the whole production.
	subject string
}

// variable returns the OCaml name of a keyword, by which the debugger knows it too.
func (k keyword) variable() string {
	subject := strings.ReplaceAll(k.subject, "$", "_")
	switch {
	case k.word == "":
		return subject
	case subject == "":
		return "_" + k.word
	}
	return "_" + k.word + "_" + subject + "_"
}

// takesSubject tells, for the word of a keyword, whether a producer may follow in parentheses.
func takesSubject(word string) (takes, isKeyword bool) {
	switch word {
	case "startpos", "endpos", "startofs", "endofs", "loc":
		return true, true
	case "symbolstartpos", "symbolstartofs", "sloc":
		return false, true
	}
	return false, false
}

// FirstKeyword returns the first of Menhir's keywords for positions in an action, or else zero.
func FirstKeyword(code weave.Code) source.Span {
	for _, dollar := range code.Dollars {
		if _, isKeyword := takesSubject(dollar.Text()[1:]); isKeyword {
			return dollar
		}
	}
	return source.Span{}
}

// codeAction parses an action in braces.
func (r *reader) codeAction() *action {
	a := &action{code: r.Code()}
	a.span = a.code.Span
	end := int32(0) // of the last keyword, which may hold a dollar of its own
	for _, dollar := range a.code.Dollars {
		k, isKeyword := keywordAt(dollar)
		if isKeyword && dollar.Start >= end {
			a.keywords = append(a.keywords, k)
			end = k.span.End
		}
	}
	r.skipAttributes()
	return a
}

func keywordAt(dollar source.Span) (k keyword, isKeyword bool) {
	if weave.IsNumbered(dollar) {
		return keyword{span: dollar, subject: dollar.Text()}, true
	}
	k = keyword{span: dollar, word: dollar.Text()[1:]}
	takes, isKeyword := takesSubject(k.word)
	if !takes {
		return k, isKeyword
	}
	ahead := weave.NewReaderAt(dollar.File, int(dollar.End))
	if !ahead.Accept("(") {
		return k, true
	}
	start := ahead.Offset
	if ahead.Accept("$") {
		for ahead.AtAny("0123456789") {
			ahead.Take(ahead.Offset + 1)
		}
	} else if ahead.Word() != "" {
		ahead.Take(syntax.AtomEnd(ahead.File, start))
	}
	subject := ahead.From(start).Text()
	if subject != "" && ahead.Accept(")") {
		k.subject = subject
		k.span = ahead.From(int(dollar.Start))
	}
	return k, true
}

// subjectOf returns the index of the producer that a keyword is about. It is -1 for $0, which
// is the symbol before the production, and whose end alone is known.
func (b *branch) subjectOf(k keyword) int {
	number, isNumbered := strings.CutPrefix(k.subject, "$")
	if !isNumbered {
		i := slices.IndexFunc(b.producers, func(p producer) bool { return p.pattern != nil && p.pattern.variable == k.subject })
		if i < 0 {
			panic(source.Errorf(k.span, "This production has no value named %s.", k.subject))
		}
		return i
	}
	n, err := strconv.Atoi(number)
	isTooLow := n == 0 && !strings.HasPrefix(k.word, "end")
	if err != nil || n > len(b.producers) || isTooLow {
		panic(source.Errorf(k.span, "This production has no symbol %s: it has %d, counted from 1.", k.subject, len(b.producers)))
	}
	return n - 1
}
