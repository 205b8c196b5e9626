package menhir

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/mly/direct"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// A writer writes a grammar's code. What it adds to the actions is attributed to the first %%.
type writer struct {
	*weave.Template
	*Grammar
}

func (w *writer) printf(format string, args ...any) { w.Printf(w.mark, format, args...) }

func (w *writer) signature() {
	if w.options.onlyTokens {
		w.tokenType()
		return
	}
	w.openFunctor(": sig")
	w.tokenType()
	w.exception()
	w.printf(" type __omlvm_token := token ")
	w.ScopeOf(w.headers)
	for _, s := range w.starts {
		w.Printf(s.name, " val ")
		w.Copy(s.name)
		w.Printf(s.name, " : (Stdlib.Lexing.lexbuf -> __omlvm_token) -> Stdlib.Lexing.lexbuf -> ")
		w.Type(s.typ)
	}
	if w.options.tables {
		w.incrementalSignature()
	}
	w.closeFunctor()
}

func (w *writer) structure(p *parser) {
	w.openFunctor("= struct")
	w.printf(" module MenhirBasics = struct ")
	w.exception()
	if w.options.fixedException {
		w.printf("= Stdlib.Parsing.Parse_error ")
	}
	w.tokenType()
	w.printf(" end include MenhirBasics ")
	w.tokenSamples()
	for _, header := range w.headers {
		w.Items(header)
	}
	w.actions(p)
	w.entryPoints(p)
	if w.options.tables {
		w.incrementalModules(p)
	}
	for _, trailer := range w.trailers {
		w.Items(trailer)
	}
	w.closeFunctor()
}

// exception declares Error as if the user had, so that it hides the constructor of results.
func (w *writer) exception() { w.Name(w.mark, " exception Error ") }

// openFunctor starts the functor Make, if the grammar has a %parameter.
func (w *writer) openFunctor(opening string) {
	if len(w.parameters) == 0 {
		return
	}
	w.printf("module Make ")
	for _, parameter := range w.parameters {
		w.Type(parameter)
	}
	w.printf(" %s ", opening)
}

func (w *writer) closeFunctor() {
	if len(w.parameters) > 0 {
		w.printf(" end ")
	}
}

// tokenType has the constructors in reverse alphabetical order, which a program's comparisons see.
func (w *writer) tokenType() {
	if module := w.options.externalTokens; module != "" {
		w.printf(" type token = %s.token ", module)
		return
	}
	w.printf(" type token = ")
	if len(w.tokens) == 0 {
		w.printf("|")
	}
	tokens := slices.SortedFunc(slices.Values(w.tokens), func(a, b *symbol) int { return cmp.Compare(b.name, a.name) })
	for _, s := range tokens {
		w.Printf(s.mention, " | ")
		w.Copy(s.mention)
		if len(s.types) > 0 {
			w.Printf(s.mention, " of ")
			w.Type(s.types[0])
		}
	}
}

// constructor returns the name of a token, in a form that the headers do not hide.
func (w *writer) constructor(token *symbol) string {
	return cmp.Or(w.options.externalTokens, "MenhirBasics") + "." + token.name
}

// tokenSamples writes a token for each terminal, from which the library learns to tell them apart
// wherever their type is defined. An external type is checked against the declarations here.
func (w *writer) tokenSamples() {
	w.printf(" let __omlvm_tokens : token array = [|")
	for _, s := range w.tokens {
		if module := w.options.externalTokens; module != "" {
			w.Printf(s.mention, " %s.", module)
		}
		w.Copy(s.mention)
		if len(s.types) > 0 {
			w.Printf(s.mention, " (Stdlib.Obj.magic () : ")
			w.Type(s.types[0])
			w.Printf(s.mention, ")")
		}
		w.printf("; ")
	}
	w.printf("|] ")
}

// entryPoints defines the function of each start symbol. It makes no tail call, so that it stands
// for the hidden functions of the automaton in backtraces and profiles.
func (w *writer) entryPoints(p *parser) {
	var calls []string
	functions := w.direct(p)
	if w.options.tables || !functions.IsSuitable() {
		calls = w.parserAsTables(p, functions)
	} else {
		w.printf("%s", functions.Functions())
		for state := range p.starts {
			calls = append(calls, functions.Entry(state))
		}
	}
	keyword := "let"
	for i, s := range w.starts {
		w.printf(" %s ", keyword)
		w.Copy(s.name)
		w.printf(" = fun lexer lexbuf -> (Stdlib.Sys.opaque_identity (Stdlib.Obj.obj (%s)) : ", calls[i])
		w.Type(s.typ)
		w.printf(")")
		keyword = "and"
	}
}

func (w *writer) direct(p *parser) *direct.Parser {
	patterns := make([]string, p.numbered.Terminals)
	for _, token := range w.tokens {
		patterns[token.number] = w.constructor(token)
		if len(token.types) > 0 {
			patterns[token.number] += " _"
		}
	}
	value := func(production int) (code, name string) {
		whole := new(reducer).call(p.derivations[production])
		return whole.calls, whole.value
	}
	return &direct.Parser{
		Grammar: p.numbered, Table: p.table,
		TokenType: "MenhirBasics.token", Patterns: patterns, Error: "MenhirBasics.Error", Value: value,
	}
}
