package yacc

import (
	"fmt"
	"strings"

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

func (g *generator) structure(table *lr.Table) {
	g.tokenType()
	g.tokenFunctions()
	g.Printf(g.mark, " open! Stdlib.Parsing let _ = parse_error")
	for _, header := range g.headers {
		g.Items(header)
	}
	g.entryPoints(table)
	if !g.trailer.IsZero() {
		g.Items(g.trailer)
	}
	if g.exportsError() {
		g.Printf(g.mark, " exception Error = Stdlib.Parsing.Parse_error")
	}
}

// tokenFunctions come before the headers, which may hide the constructors.
func (g *generator) tokenFunctions() {
	g.Printf(g.mark, " let __omlvm_terminal = function")
	for _, s := range g.tokens() {
		argument := ""
		if s.hasValue() {
			argument = "_"
		}
		g.Printf(g.mark, " | %s %s -> %d", s.name, argument, s.number)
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
// throughout a definition, and so all the actions and entry points are in one definition.
func typeVariable(s *symbol) string {
	return fmt.Sprintf("'of_%s_%d", strings.ReplaceAll(s.name, ".", "_"), s.number)
}

// entryPoints writes
//
//	let start1, start2 = DECLARED TYPES let parser = { ... } in (fun ...), (fun ...)
func (g *generator) entryPoints(table *lr.Table) {
	separator := " let "
	for _, s := range g.starts {
		g.Printf(g.mark, "%s", separator)
		g.Copy(s.mention)
		separator = ", "
	}
	g.Printf(g.mark, " = ")
	for _, s := range g.symbols {
		if s.hasValue() && !s.typ.IsZero() {
			g.Printf(g.mark, "let _ = fun (_ : ")
			g.Type(s.typ)
			g.Printf(g.mark, " as %s) -> () in ", typeVariable(s))
		}
	}
	g.parser(table)
	separator = ""
	for i, s := range g.starts {
		g.Printf(g.mark, "%s(fun lexer lexbuf -> (Omlvm_parser.run __omlvm_parser %d lexer lexbuf : %s))",
			separator, i, typeVariable(s))
		separator = ", "
	}
}

func (g *generator) parser(table *lr.Table) {
	t := g.encode(table)
	g.Printf(g.mark, `let __omlvm_parser = { Omlvm_parser.states = %s; terminals = %s; gotos = %s; productions = %s;
		terminal_count = %d; nonterminal_count = %d; eof = %d; token_names = %s;
		terminal_of = __omlvm_terminal; value_of = __omlvm_value; report = parse_error; actions = [|`,
		weave.Table(t.states), weave.Table(t.terminals), weave.Table(t.gotos), weave.Table(t.productions),
		g.terminals, len(g.symbols)-g.terminals, g.eof(), weave.Bytes([]byte(g.tokenNames())))
	for _, p := range g.productions {
		g.action(p)
	}
	g.Printf(g.mark, " |] } in ")
}

// tokenNames has a line for each terminal, which is empty unless that is a token.
func (g *generator) tokenNames() string {
	lines := make([]string, g.terminals)
	for _, s := range g.tokens() {
		lines[s.number] = s.name
	}
	return strings.Join(lines, "\n")
}

// action binds _1 and so on, which is how the template spells $1.
func (g *generator) action(p *production) {
	g.Printf(g.mark, " (fun __omlvm_stack -> ")
	for i, s := range p.right {
		if s.hasValue() {
			g.Printf(g.mark, "let ")
			g.Name(p.span, fmt.Sprintf("_%d", i+1))
			g.Printf(g.mark, " = (Omlvm_parser.value __omlvm_stack %d : %s) in ", i+1, typeVariable(s))
		}
	}
	g.Printf(g.mark, "Stdlib.Obj.repr ((); ") // in a sequence, the action is a place for the debugger to stop at
	var values []weave.Replacement
	for _, dollar := range p.values {
		values = append(values, weave.Replacement{Span: dollar, Name: "_" + dollar.Text()[1:]})
	}
	g.Expr(p.action, values...)
	g.Printf(g.mark, " : %s));", typeVariable(p.left))
}
