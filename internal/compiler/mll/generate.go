package mll

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// A generator writes a lexer's code. What it adds to a rule is attributed to the rule's name, so
// that a breakpoint on the line of an action stops after the names are bound.
type generator struct {
	*weave.Template
	lexer     *lexer
	work      int // spent on automata
	codeCells int // of the automata that have been written as code
}

func (g *generator) unit() {
	if !g.lexer.header.IsZero() {
		g.Items(g.lexer.header)
	}
	if g.hasRefill() {
		at := g.lexer.refill.Span
		g.Printf(at, "open struct let __omlvm_refill : (Stdlib.Lexing.lexbuf -> 'a) -> Stdlib.Lexing.lexbuf -> 'a = ")
		g.Expr(g.lexer.refill)
		g.Printf(at, " end ")
	}
	var automata []*dfa
	for i, r := range g.lexer.rules {
		automaton := newDFA(r, &g.work)
		if !g.hasRefill() {
			automaton.function = g.writeCode(automaton, i, r.name)
		}
		automata = append(automata, automaton)
	}
	for i, r := range g.lexer.rules {
		if i == 0 {
			g.Printf(r.name, `let[@ocaml.warning "-39"] rec `) // no rule need call another
		} else {
			g.Printf(r.name, " and ")
		}
		g.rule(r, automata[i])
	}
	if !g.lexer.trailer.IsZero() {
		g.Items(g.lexer.trailer)
	}
}

func (g *generator) hasRefill() bool { return !g.lexer.refill.Span.IsZero() }

// rule writes
//
//	name parameters lexbuf = match Omlvm_lexer.scan TABLES lexbuf with 0 -> ACTION | ...
//
// A refill handler is given the rest of the scan as a function, so there the match is in a loop.
func (g *generator) rule(r *rule, automaton *dfa) {
	g.Copy(r.name)
	for _, parameter := range r.parameters {
		g.Printf(r.name, " ")
		g.Copy(parameter)
	}
	g.Name(r.name, " lexbuf")
	g.Printf(r.name, " = ")
	tables := fmt.Sprintf("%s %d %s", weave.Bytes(automaton.classOf[:]), automaton.width, weave.Table(automaton.rows))
	if !g.hasRefill() {
		if automaton.function == "" {
			g.Printf(r.name, "match Omlvm_lexer.scan %s lexbuf with", tables)
		} else {
			g.Printf(r.name, "match Omlvm_lexer.scan_quickly %s %s lexbuf with", automaton.function, tables)
		}
		g.clauses(r)
		return
	}
	g.Printf(r.name, "let rec __omlvm_resume __omlvm_state")
	g.Name(r.name, " lexbuf")
	g.Printf(r.name, ` = match Omlvm_lexer.resume %s __omlvm_state lexbuf with
		| __omlvm_state when Omlvm_lexer.needs_input __omlvm_state ->
		  __omlvm_refill (fun lexbuf -> Omlvm_lexer.refill lexbuf; __omlvm_resume __omlvm_state lexbuf) lexbuf`, tables)
	g.clauses(r)
	g.Printf(r.name, " in __omlvm_resume 0 lexbuf")
}

func (g *generator) clauses(r *rule) {
	for i, c := range r.clauses {
		if i < len(r.clauses)-1 {
			g.Printf(r.name, " | %d -> ", i)
		} else {
			g.Printf(r.name, " | _ -> ")
		}
		g.bindings(r.name, c.pattern)
		g.Expr(c.action)
	}
}

// bindings defines all the names at once, since one of them may be "lexbuf".
func (g *generator) bindings(at source.Span, pattern *regexp) {
	bindings := bindingsOf(pattern)
	if bindings == nil {
		return
	}
	cells := assignCells(bindings)
	if len(cells) > 0 {
		g.Printf(at, "let __omlvm_cells = Omlvm_lexer.locate %s lexbuf in ", locator(pattern, cells))
	}
	keyword := "let"
	for _, b := range bindings {
		g.Printf(at, " %s ", keyword)
		g.Copy(b.name)
		g.Printf(at, " = %s", b.value())
		keyword = "and"
	}
	g.Printf(at, " in ")
}

// locator returns the arguments with which Omlvm_lexer.locate fills the cells of a clause.
func locator(pattern *regexp, cells map[string]int) string {
	n := newNFA(cells)
	start := n.addClause(pattern, 0)
	var program []int
	for _, i := range n.program {
		program = append(program, int(i.op), i.operand, i.next)
	}
	var sets []byte
	for _, set := range n.sets {
		sets = append(sets, set[:]...)
	}
	return fmt.Sprintf("~program:%s ~sets:%s ~start:%d ~cells:%d", weave.Table(program), weave.Bytes(sets), start, 2*len(cells))
}
