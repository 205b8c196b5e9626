package dialect

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// The kinds of token that are not keywords or symbols.
const (
	Name         = "a name"
	Capitalised  = "a capitalised name"
	TypeVariable = "a type variable"
	Number       = "a number"
	String       = "a string"
	End          = "the end of the file"
)

// A Token is a word of the source.
type Token struct {
	// Kind is one of the constants, or the usual spelling of a keyword or symbol.
	Kind  string
	Text  string // for a string, its contents
	Value int64  // of a number
	Span  source.Span
}

// A Lexicon describes the tokens of a language.
type Lexicon struct {
	// Fixed lists the keywords and symbols, between spaces. Other spellings of one
	// follow it after backquotes.
	Fixed string
	// LineComments selects comments from // to the end of the line, in place of (* *).
	LineComments bool
	// ML selects OCaml's names, type variables, literals and comments.
	ML bool
}

type scanner struct {
	Lexicon
	file   *source.File
	offset int
	kinds  map[string]string // by spelling
}

func newScanner(file *source.File, lexicon Lexicon) *scanner {
	s := &scanner{Lexicon: lexicon, file: file, kinds: map[string]string{}}
	for entry := range strings.FieldsSeq(lexicon.Fixed) {
		spellings := strings.Split(entry, "`")
		for _, spelling := range spellings {
			s.kinds[spelling] = spellings[0]
		}
	}
	if strings.HasPrefix(file.Text, "#!") {
		s.skipLine()
	}
	return s
}

// SkipSpace returns the offset in a text of its first token, or of a comment that is not closed.
func SkipSpace(text string, lexicon Lexicon) (offset int) {
	s := &scanner{Lexicon: lexicon, file: source.NewFile("", text)}
	var err error
	func() {
		defer source.Recover(&err)
		s.skipSpace()
	}()
	if unclosed, ok := errors.AsType[*source.Diagnostic](err); ok {
		return int(unclosed.Span.Start)
	}
	return s.offset
}

func (s *scanner) rest() string { return s.file.Text[s.offset:] }

func (s *scanner) skipLine() {
	line, _, _ := strings.Cut(s.rest(), "\n")
	s.offset += len(line)
}

func (s *scanner) skipSpace() {
	for {
		s.offset = len(s.file.Text) - len(strings.TrimLeft(s.rest(), " \t\r\n\f"))
		switch {
		case s.LineComments && strings.HasPrefix(s.rest(), "//"):
			s.skipLine()
		case s.LineComments || !strings.HasPrefix(s.rest(), "(*"):
			return
		case s.ML:
			s.offset = syntax.CommentEnd(s.file, s.offset)
		default:
			s.skipComment()
		}
	}
}

// skipComment passes nested comments, in which quotes mean nothing.
func (s *scanner) skipComment() {
	start, depth := s.offset, 0
	for s.rest() != "" {
		switch {
		case strings.HasPrefix(s.rest(), "(*"):
			depth, s.offset = depth+1, s.offset+2
		case strings.HasPrefix(s.rest(), "*)"):
			if depth, s.offset = depth-1, s.offset+2; depth == 0 {
				return
			}
		default:
			s.offset++
		}
	}
	panic(source.Errorf(s.file.Span(start, start+2), "This comment is never closed."))
}

func (s *scanner) take(kind string, size int) Token {
	t := Token{Kind: kind, Text: s.rest()[:size], Span: s.file.Span(s.offset, s.offset+size)}
	s.offset += size
	return t
}

func (s *scanner) scan() Token {
	s.file.Budget.SpendAt(s.file.Span(s.offset, s.offset), syntax.TokenSteps)
	s.skipSpace()
	first, _ := utf8.DecodeRuneInString(s.rest())
	switch isDigit := '0' <= first && first <= '9'; {
	case s.rest() == "":
		return s.take(End, 0)
	case s.ML && (isDigit || first == '"'):
		return s.literal()
	case isDigit:
		return s.number()
	case s.ML && first == '\'':
		return s.take(TypeVariable, s.wordSize())
	case first != '\'' && s.inWord(first):
		return s.word(first)
	}
	const longestSymbol = 3 // bytes
	for size := min(longestSymbol, len(s.rest())); size > 0; size-- {
		if kind, ok := s.kinds[s.rest()[:size]]; ok {
			return s.take(kind, size)
		}
	}
	panic(syntax.IllegalCharacter(s.file, s.offset))
}

// inWord reports whether r may be part of a name. A Greek letter that is a symbol may not.
func (s *scanner) inWord(r rune) bool {
	isSubscript := '₀' <= r && r <= '₉'
	return r == '_' || r == '\'' || isSubscript || (unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)) && s.kinds[string(r)] == ""
}

func (s *scanner) wordSize() int {
	return len(s.rest()) - len(strings.TrimLeftFunc(s.rest(), s.inWord))
}

func (s *scanner) word(first rune) Token {
	t := s.take(Name, s.wordSize())
	if kind, ok := s.kinds[t.Text]; ok {
		t.Kind = kind
	} else if s.ML && unicode.IsUpper(first) {
		t.Kind = Capitalised
	}
	return t
}

func (s *scanner) number() Token {
	t := s.take(Number, len(s.rest())-len(strings.TrimLeft(s.rest(), "0123456789")))
	var err error
	if t.Value, err = strconv.ParseInt(t.Text, 10, 63); err != nil {
		panic(source.Errorf(t.Span, "This number does not fit in 63 bits."))
	}
	return t
}

func (s *scanner) literal() Token {
	value, end := syntax.ScanLiteral(s.file, s.offset)
	t := s.take(Number, end-s.offset)
	switch value.Kind {
	case syntax.StringConstant:
		t.Kind, t.Text = String, value.Text
	case syntax.IntConstant:
		t.Value = value.Int
	default:
		panic(source.Errorf(t.Span, "The only numbers in this language are of type int."))
	}
	return t
}
