package mll

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

const (
	// maxSize bounds the nodes of a rule's regexps. So its instructions, actions and names can
	// be numbered in 16 bits.
	maxSize = 60_000
	// maxNesting is how deep parentheses may nest.
	maxNesting = 1000
)

type reader struct {
	*weave.Reader
	definitions map[string]*regexp
	nesting     int
}

// read parses
//
//	[{header}] {let name = regexp} [refill {handler}] rule entry {and entry} [{trailer}]
func read(file *source.File) *lexer {
	r := reader{Reader: weave.NewReader(file, false), definitions: map[string]*regexp{}}
	l := &lexer{}
	if r.At("{") {
		l.header = r.Code().Inside()
	}
	for r.AcceptWord("let") {
		name := r.name("the name of a regular expression")
		r.Expect("=")
		r.definitions[name.Text()] = r.regexp()
	}
	if r.AcceptWord("refill") {
		l.refill = r.Code()
	}
	if !r.AcceptWord("rule") {
		panic(r.Expected(`"let" or "rule"`))
	}
	for more := true; more; more = r.AcceptWord("and") {
		l.rules = append(l.rules, r.rule())
	}
	if r.At("{") {
		l.trailer = r.Code().Inside()
	}
	if !r.AtEnd() {
		panic(r.Expected(`"|", "and" or the end of the file`))
	}
	return l
}

func (r *reader) atName() bool {
	switch r.Word() {
	case "", "_", "and", "as", "eof", "let", "parse", "refill", "rule", "shortest":
		return false
	}
	return true
}

func (r *reader) name(what string) source.Span {
	if !r.atName() {
		panic(r.Expected(what))
	}
	return r.Take(r.Offset + len(r.Word()))
}

// rule parses
//
//	name {parameter} = (parse | shortest) ["|"] regexp {action} {"|" regexp {action}}
func (r *reader) rule() *rule {
	result := &rule{name: r.name("the name of a rule")}
	for r.atName() {
		result.parameters = append(result.parameters, r.name("a parameter"))
	}
	r.Expect("=")
	result.shortest = r.AcceptWord("shortest")
	if !result.shortest && !r.AcceptWord("parse") {
		panic(r.Expected(`"parse" or "shortest"`))
	}
	r.Accept("|")
	size := 0
	for more := true; more; more = r.Accept("|") {
		pattern := r.regexp()
		size += pattern.size + 1
		if size > maxSize {
			panic(tooLarge(result.name, "This rule"))
		}
		result.clauses = append(result.clauses, clause{pattern: pattern, action: r.Code()})
	}
	return result
}

func tooLarge(span source.Span, what string) *source.Diagnostic {
	return source.Errorf(span,
		"%s is too large: the limit is %d characters and operators, with definitions expanded.", what, maxSize)
}

// The precedences of the operators, from the loosest.
const (
	precedenceAs = iota
	precedenceChoice
	precedenceSequence
	precedenceRepeat
)

func (r *reader) regexp() *regexp { return r.operators(precedenceAs) }

// operators parses a regexp whose outer operators have at least a precedence. What "as" has
// named may be the left operand of any operator, as in 'a' as x 'b'.
func (r *reader) operators(precedence int) *regexp {
	start := r.Offset
	left := r.atom()
	for {
		if left.size > maxSize {
			panic(tooLarge(r.From(start), "This regular expression"))
		}
		switch {
		case r.At("#"):
			left = r.difference(left, r.From(start))
		case r.Accept("*"):
			left = newRepetition(star, left)
		case r.Accept("+"):
			left = newRepetition(plus, left)
		case r.Accept("?"):
			left = newChoice(left, newEmpty())
		case precedence <= precedenceSequence && r.atAtom():
			left = newSequence(left, r.operators(precedenceRepeat))
		case precedence <= precedenceChoice && r.Accept("|"):
			left = newChoice(left, r.operators(precedenceSequence))
		case precedence <= precedenceAs && r.AcceptWord("as"):
			left = newNamed(left, r.name("a name"))
		default:
			return left
		}
	}
}

// difference parses "# atom".
func (r *reader) difference(left *regexp, leftSpan source.Span) *regexp {
	r.Expect("#")
	start := r.Offset
	right := r.atom()
	setOf := func(operand *regexp, span source.Span) byteSet {
		if operand.form != oneOf {
			panic(source.Errorf(span, `The operands of "#" must be sets of characters, and this is not one.`))
		}
		return operand.set
	}
	return newOneOf(setOf(left, leftSpan).without(setOf(right, r.From(start))))
}

func (r *reader) atAtom() bool {
	return r.AtAny(`'"[(`) || r.atName() || r.Word() == "_" || r.Word() == "eof"
}

func (r *reader) atom() *regexp {
	switch {
	case r.AcceptWord("_"):
		return newOneOf(allBytes())
	case r.AcceptWord("eof"):
		return newEOF()
	case r.At("'"):
		c := r.char()
		return newOneOf(byteRange(c, c))
	case r.At(`"`):
		return r.text()
	case r.Accept("["):
		return newOneOf(r.set())
	case r.At("("):
		return r.parenthesised()
	}
	name := r.name("a regular expression")
	definition := r.definitions[name.Text()]
	if definition == nil {
		d := source.Errorf(name, "The regular expression %s is not defined.", name.Text())
		d.AddSuggestion(name.Text(), slices.Sorted(maps.Keys(r.definitions)))
		panic(d)
	}
	return definition
}

func (r *reader) parenthesised() *regexp {
	opening := r.Take(r.Offset + 1)
	r.nesting++
	if r.nesting > maxNesting {
		panic(source.Errorf(opening, "This is nested too deeply: the limit is %d levels.", maxNesting))
	}
	inner := r.regexp()
	r.nesting--
	if !r.Accept(")") {
		panic(r.Expected(`")"`).WithNote(opening, `This "(" has no matching ")".`))
	}
	return inner
}

func (r *reader) char() byte {
	if !r.At("'") {
		panic(r.Expected("a character"))
	}
	// Unlike OCaml, ocamllex takes a quote that is not escaped.
	const bareQuote = "'''"
	if r.At(bareQuote) {
		r.Take(r.Offset + len(bareQuote))
		return '\''
	}
	c, end := syntax.ScanChar(r.File, r.Offset)
	r.Take(end)
	return c
}

func (r *reader) text() *regexp {
	literal, end := syntax.ScanLiteral(r.File, r.Offset)
	span := r.Take(end)
	if len(literal.Text) > maxSize {
		panic(tooLarge(span, "This string"))
	}
	result := newEmpty()
	for i, c := range []byte(literal.Text) {
		next := newOneOf(byteRange(c, c))
		if i > 0 {
			next = newSequence(result, next)
		}
		result = next
	}
	return result
}

// set parses what follows "[":
//
//	[^] char [- char] {char [- char]} "]"
func (r *reader) set() byteSet {
	isComplement := r.Accept("^")
	var set byteSet
	for more := true; more; more = r.At("'") {
		from := r.char()
		to := from
		if r.Accept("-") {
			to = r.char()
		}
		set = set.union(byteRange(from, to))
	}
	r.Expect("]")
	if isComplement {
		return allBytes().without(set)
	}
	return set
}
