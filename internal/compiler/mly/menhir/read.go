package menhir

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

type reader struct {
	*weave.Reader
	*Grammar
	file    *file
	nesting int
}

// Read adds a file to the grammar:
//
//	{declaration} %% {rule} [%% trailer]
func (g *Grammar) Read(text *weave.Reader) {
	g.files = append(g.files, g.readFile(text))
}

func (g *Grammar) readFile(text *weave.Reader) *file {
	r := reader{Reader: text, Grammar: g, file: &file{rank: len(g.files), private: map[string]*rule{}}}
	for !r.At("%%") {
		r.declaration()
	}
	mark := r.Take(r.Offset + len("%%"))
	if g.mark.IsZero() {
		g.mark = mark
	}
	for !r.AtEnd() && !r.At("%%") {
		r.file.defined = append(r.file.defined, r.definition())
	}
	if r.At("%%") {
		g.trailers = append(g.trailers, r.File.Span(r.Offset+len("%%"), len(r.File.Text)))
	}
	return r.file
}

func (r *reader) declaration() {
	start := r.Offset
	switch {
	case r.At("%{"):
		r.headers = append(r.headers, r.CodeBetween("%{", "%}"))
	case r.Accept(";"):
	case r.At("%[@"):
		r.Accept("%")
		r.skipAttributes()
	case r.acceptKeyword("%parameter"):
		r.parameters = append(r.parameters, r.AngleType())
	case r.acceptKeyword("%token"):
		r.tokenDeclaration()
	case r.acceptKeyword("%start"):
		r.startDeclaration()
	case r.acceptKeyword("%type"):
		typ := r.AngleType()
		for _, subject := range r.actuals() {
			r.types = append(r.types, typeDeclaration{subject, typ, r.file})
		}
	case r.acceptKeyword("%left"):
		r.precedenceDeclaration(lr.Left)
	case r.acceptKeyword("%right"):
		r.precedenceDeclaration(lr.Right)
	case r.acceptKeyword("%nonassoc"):
		r.precedenceDeclaration(lr.NonAssociative)
	case r.acceptKeyword("%on_error_reduce"):
		r.onError = append(r.onError, onErrorDeclaration{r.actuals(), r.file})
	case r.acceptKeyword("%attribute"):
		r.actuals()
	case r.Accept("%"):
		r.Accept(r.Word())
		panic(source.Errorf(r.From(start), "Menhir has no declaration %s.", r.From(start).Text()))
	default:
		panic(r.Expected(`a declaration or "%%"`))
	}
}

// acceptKeyword consumes a word that starts with "%", if it comes next.
func (r *reader) acceptKeyword(keyword string) bool {
	return r.At(keyword) && syntax.AtomEnd(r.File, r.Offset+1) == r.Offset+len(keyword) && r.Accept(keyword)
}

func (r *reader) atName() bool   { return r.Word() != "" && r.Word() != "let" }
func (r *reader) atSymbol() bool { return r.atName() || r.At(`"`) }

func (r *reader) name(what string) source.Span {
	if !r.atName() {
		panic(r.Expected(what))
	}
	return r.Take(r.Offset + len(r.Word()))
}

// symbolName parses a name or an alias.
func (r *reader) symbolName() source.Span {
	if r.At(`"`) {
		return r.Take(syntax.AtomEnd(r.File, r.Offset))
	}
	return r.name("a symbol")
}

func (r *reader) optionalType() source.Span {
	if r.At("<") {
		return r.AngleType()
	}
	return source.Span{}
}

// tokenDeclaration parses
//
//	[<type>] {NAME ["alias"] {attribute} [,]}
func (r *reader) tokenDeclaration() {
	typ := r.optionalType()
	for r.atName() {
		name := r.name("a token")
		if !isCapitalised(name.Text()) {
			panic(source.Errorf(name, "The name of a token must start with a capital letter, since it becomes a constructor."))
		}
		token := r.terminal(name)
		if !token.isToken {
			token.isToken = true
			token.mention = name
			r.tokens = append(r.tokens, token)
		}
		token.types = nil
		if !typ.IsZero() {
			token.types = []source.Span{typ}
		}
		if r.At(`"`) {
			r.declareAlias(r.symbolName(), token)
		}
		r.skipAttributes()
		r.Accept(",")
	}
}

func isCapitalised(name string) bool { return 'A' <= name[0] && name[0] <= 'Z' }

func (r *reader) declareAlias(alias source.Span, token *symbol) {
	other := r.aliases[alias.Text()]
	if other != nil && other != token && other.isToken {
		panic(source.Errorf(alias, "%s is already the alias of %s.", alias.Text(), other.name))
	}
	if other != nil && !other.isToken { // a precedence has come first
		token.precedence = other.precedence
	}
	r.aliases[alias.Text()] = token
}

// terminal returns the terminal of a name or an alias, which it creates if need be.
func (r *reader) terminal(name source.Span) *symbol {
	table := r.terminals
	if isAlias(name.Text()) {
		table = r.aliases
	}
	if table[name.Text()] == nil {
		table[name.Text()] = &symbol{name: name.Text(), mention: name, isTerminal: true}
	}
	return table[name.Text()]
}

func isAlias(name string) bool { return strings.HasPrefix(name, `"`) }

func (r *reader) startDeclaration() {
	typ := r.optionalType()
	for r.atName() {
		name := r.name("a start symbol")
		if !r.isStart(name.Text()) {
			r.starts = append(r.starts, start{name: name})
		}
		if !typ.IsZero() {
			r.types = append(r.types, typeDeclaration{&actual{name: name.Text(), span: name}, typ, r.file})
		}
		r.Accept(",")
	}
}

func (r *reader) precedenceDeclaration(associativity lr.Associativity) {
	r.level++
	for r.atSymbol() {
		r.terminal(r.symbolName()).precedence = lr.Precedence{Level: r.level, Associativity: associativity}
		r.Accept(",")
	}
}

// actuals parses the symbols of a declaration.
func (r *reader) actuals() (actuals []*actual) {
	for r.atSymbol() {
		actuals = append(actuals, r.actual(r.argument))
		r.Accept(",")
	}
	return actuals
}

// skipAttributes passes each [@name payload]. They are meant for other tools.
func (r *reader) skipAttributes() {
	for r.At("[@") {
		at, depth := r.Offset+1, 1
		for depth > 0 {
			if at >= len(r.File.Text) {
				panic(r.Unclosed("[@"))
			}
			end := syntax.AtomEnd(r.File, at)
			switch r.File.Text[at:end] {
			case "[":
				depth++
			case "]":
				depth--
			}
			at = end
		}
		r.Take(at)
	}
}
