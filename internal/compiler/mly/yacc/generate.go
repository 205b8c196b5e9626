package yacc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/direct"
	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// A generator writes a grammar's code. What it adds to the actions is attributed to the first %%,
// so that a breakpoint on the line of an action stops after $1 and the rest are bound.
type generator struct {
	*weave.Template
	*Grammar
}

func (g *generator) signature() {
	g.tokenType()
	if g.exportsError() {
		g.Printf(g.mark, " exception Error")
	}
	g.Printf(g.mark, " type __omlvm_lexer := Stdlib.Lexing.lexbuf -> token")
	if g.mayBeMenhirs {
		g.ScopeOf(g.headers)
	}
	for _, s := range g.starts {
		g.Printf(s.mention, " val ")
		g.Copy(s.mention)
		g.Printf(s.mention, " : __omlvm_lexer -> Stdlib.Lexing.lexbuf -> ")
		g.Type(s.typ)
	}
}

func (g *generator) tokenType() {
	tokens := g.tokens()
	g.Printf(tokens[0].mention, "type token =")
	for _, s := range tokens {
		g.Printf(s.mention, " | ")
		g.Copy(s.mention)
		if s.hasValue() {
			g.Printf(s.mention, " of ")
			g.Type(s.typ)
		}
	}
}

// exportsError reports whether the parser has Menhir's name for the exception of a syntax error.
// Since the user did not write it, opening the parser does not let it hide another Error.
func (g *generator) exportsError() bool {
	return g.mayBeMenhirs && !strings.Contains(g.mark.File.Text, "exception Error")
}

func (g *generator) structure(numbered *lr.Grammar, table *lr.Table) {
	g.tokenType()
	g.tokenFunctions()
	g.Printf(g.mark, " open! Stdlib.Parsing let _ = parse_error")
	for _, header := range g.headers {
		g.Items(header)
	}
	g.actions()
	g.tables(table)
	g.entryPoints(g.direct(numbered, table))
	if !g.trailer.IsZero() {
		g.Items(g.trailer)
	}
	if g.exportsError() {
		g.Printf(g.mark, " exception Error = Stdlib.Parsing.Parse_error")
	}
}

// tokenFunctions come before the headers, which may hide the constructors.
func (g *generator) tokenFunctions() {
	g.Printf(g.mark, " type __omlvm_token = token let __omlvm_terminal = function")
	for _, s := range g.tokens() {
		g.Printf(g.mark, " | %s -> %d", s.pattern(), s.number)
	}
	g.Printf(g.mark, " let __omlvm_value = function")
	for _, s := range g.tokens() {
		if s.hasValue() {
			g.Printf(g.mark, " | %s x -> Stdlib.Obj.repr x", s.name)
		} else {
			g.Printf(g.mark, " | %s -> Stdlib.Obj.repr ()", s.name)
		}
	}
}

// typeVariable stands for the type of a symbol's values. The parser's stack is untyped, so these
// variables are what ties each $n to the actions that make it. A named variable has one meaning
// throughout a definition, and so all the actions are in one definition.
func typeVariable(s *symbol) string {
	return fmt.Sprintf("'of_%s_%d", strings.ReplaceAll(s.name, ".", "_"), s.number)
}

// pattern returns the pattern of a token.
func (s *symbol) pattern() string {
	if s.hasValue() {
		return s.name + " _"
	}
	return s.name
}

// entryPoints defines the function of each start symbol. It makes no tail call, so that it stands
// for the hidden functions of the automaton in backtraces and profiles.
func (g *generator) entryPoints(functions *direct.Parser) {
	isDirect := functions.IsSuitable()
	if isDirect {
		g.directForms(functions)
	}
	keyword := "let"
	for state, s := range g.starts {
		run := "Omlvm_parser.run __omlvm_parser"
		if isDirect {
			run = fmt.Sprintf("Omlvm_parser.run_fastest __omlvm_parser ~lean:__omlvm_lean%d ~placed:__omlvm_placed%[1]d", state)
		}
		g.Printf(g.mark, " %s ", keyword)
		g.Copy(s.mention)
		g.Printf(g.mark, " = fun lexer lexbuf -> (Stdlib.Sys.opaque_identity (%s %d lexer lexbuf) : ", run, state)
		g.Type(s.typ)
		g.Printf(g.mark, ")")
		keyword = "and"
	}
}

// directForms writes the functions twice. The placed ones show positions to Parsing. The lean ones
// keep none, and run if nothing in the program can ask for one. A grammar that plainly asks
// would never run those, so the placed ones stand for them.
func (g *generator) directForms(functions *direct.Parser) {
	writeEntries := func(form string) {
		for state := range g.starts {
			g.Printf(g.mark, " let __omlvm_%s%d = fun lexer lexbuf -> %s", form, state, functions.Entry(state))
		}
	}
	functions.ShowsPositions = true
	g.Printf(g.mark, "%s", functions.Functions())
	writeEntries("placed")
	if !g.mentionsPositions() {
		functions.ShowsPositions = false
		g.Printf(g.mark, "%s", functions.Functions())
	}
	writeEntries("lean")
}

func (g *generator) mentionsPositions() bool {
	isMentioned := func(name string) bool { return strings.Contains(g.mark.File.Text, name) }
	return slices.ContainsFunc([]string{"symbol_start", "symbol_end", "rhs_start", "rhs_end"}, isMentioned)
}

func (g *generator) direct(numbered *lr.Grammar, table *lr.Table) *direct.Parser {
	patterns := make([]string, g.terminals)
	for _, s := range g.tokens() {
		patterns[s.number] = s.pattern()
	}
	value := func(production int) (code, name string) {
		return fmt.Sprintf("let v = %s in", g.productions[production].call(direct.Operand)), "v"
	}
	return &direct.Parser{
		Grammar: numbered, Table: table,
		TokenType: "__omlvm_token", Patterns: patterns, Error: "Stdlib.Parsing.Parse_error", Value: value,
	}
}

func (g *generator) tables(table *lr.Table) {
	t := g.encode(table)
	g.Printf(g.mark, ` let __omlvm_parser = { Omlvm_parser.states = %s; terminals = %s; gotos = %s; productions = %s;
		terminal_count = %d; nonterminal_count = %d; eof = %d; token_names = %s;
		terminal_of = __omlvm_terminal; value_of = __omlvm_value; report = parse_error; actions = [|`,
		weave.Table(t.states), weave.Table(t.terminals), weave.Table(t.gotos), weave.Table(t.productions),
		g.terminals, len(g.symbols)-g.terminals, g.eof(), weave.Bytes([]byte(g.tokenNames())))
	for _, p := range g.productions {
		call := p.call(func(n int) string { return fmt.Sprintf("(Omlvm_parser.value stack %d)", n) })
		g.Printf(g.mark, " (fun stack -> Stdlib.Obj.repr (%s));", call)
	}
	g.Printf(g.mark, " |] } ")
}

// tokenNames has a line for each terminal, which is empty unless that is a token.
func (g *generator) tokenNames() string {
	lines := make([]string, g.terminals)
	for _, s := range g.tokens() {
		lines[s.number] = s.name
	}
	return strings.Join(lines, "\n")
}

// actions states the declared types, and defines a function for each action.
func (g *generator) actions() {
	g.Printf(g.mark, " let _ = ()")
	for _, s := range g.symbols {
		if s.hasValue() && !s.typ.IsZero() {
			g.Printf(g.mark, " and _ = fun (_ : ")
			g.Type(s.typ)
			g.Printf(g.mark, " as %s) -> ()", typeVariable(s))
		}
	}
	for _, p := range g.productions {
		g.action(p)
	}
}

// function returns the name of a production's action, which backtraces and profiles show.
func (p *production) function() string {
	name := p.left.name
	if name[0] < 'a' || strings.Contains(name, ".") {
		name = fmt.Sprintf("_%s_%d", strings.ReplaceAll(name, ".", "_"), p.left.number)
	}
	return fmt.Sprintf("%s'%d", name, p.index+1)
}

// call returns the call of a production's action, given the code for the value of the nth symbol.
func (p *production) call(operand func(n int) string) string {
	words := []string{p.function()}
	for i, s := range p.right {
		if s.hasValue() {
			words = append(words, operand(i+1))
		}
	}
	return strings.Join(words, " ") + " ()"
}

// action has the parameters _1 and so on, which is how the template spells $1.
func (g *generator) action(p *production) {
	g.Printf(p.span, " and %s = fun", p.function())
	for i, s := range p.right {
		if s.hasValue() {
			g.Printf(p.span, " (")
			g.Name(p.span, fmt.Sprintf("_%d", i+1))
			g.Printf(p.span, " : %s)", typeVariable(s))
		}
	}
	g.Printf(p.span, " () -> ((); ") // in a sequence, the action is a place for the debugger to stop at
	var values []weave.Replacement
	for _, dollar := range p.values {
		values = append(values, weave.Replacement{Span: dollar, Name: "_" + dollar.Text()[1:]})
	}
	g.Expr(p.action, values...)
	g.Printf(p.span, " : %s)", typeVariable(p.left))
}
