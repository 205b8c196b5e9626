package mll

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// What "as" binds. Most names lie at a fixed distance from the ends of the lexeme, as in
// '"' (_* as text) '"', and cost nothing to find. For the others, Omlvm_lexer runs the clause's
// nondeterministic automaton over the lexeme, and records their ends in cells.

// A binding is a name in a clause, with all of its occurrences.
type binding struct {
	name     source.Span // the first
	isChar   bool        // each names exactly one byte
	optional bool        // one of them can take no part in a match
	// start and end are OCaml expressions for offsets in the buffer, or "" if a cell is needed.
	start, end string
}

// A context is what surrounds a part of a clause's regexp.
type context struct {
	// before and after are the lengths of the rest of the lexeme, or variable.
	before, after int
	repeated      bool // inside * or +
	inChoice      bool
}

type binder struct {
	bindings []*binding
	byName   map[string]*binding
	open     map[string]bool // the names around the regexp being visited
}

// bindingsOf returns the names of a clause, from left to right.
func bindingsOf(pattern *regexp) []*binding {
	b := binder{byName: map[string]*binding{}, open: map[string]bool{}}
	b.visit(pattern, context{})
	return b.bindings
}

// visit notes the occurrences in r. It returns the names that every match of r binds, and marks
// the others as optional.
func (b *binder) visit(r *regexp, around context) (certain map[*binding]bool) {
	switch r.form {
	case sequence:
		left, right := around, around
		left.after = addLengths(around.after, r.right.length)
		right.before = addLengths(around.before, r.left.length)
		return union(b.visit(r.left, left), b.visit(r.right, right))
	case choice:
		around.inChoice = true
		return common(b.visit(r.left, around), b.visit(r.right, around))
	case star:
		around.repeated = true
		return common(b.visit(r.left, around), nil)
	case plus:
		around.repeated = true
		return b.visit(r.left, around)
	case named:
		return b.visitNamed(r, around)
	}
	return nil
}

// visitNamed ignores a name inside a regexp that has the same name.
func (b *binder) visitNamed(r *regexp, around context) map[*binding]bool {
	name := r.name.Text()
	if b.open[name] {
		return b.visit(r.left, around)
	}
	found := b.byName[name]
	if found == nil {
		found = &binding{name: r.name, isChar: true}
		b.byName[name] = found
		b.bindings = append(b.bindings, found)
		if !around.repeated && !around.inChoice {
			found.start = fixedOffset(around.before, addLengths(r.length, around.after))
			found.end = fixedOffset(addLengths(around.before, r.length), around.after)
		}
	} else {
		found.start, found.end = "", ""
	}
	found.isChar = found.isChar && r.length == 1
	b.open[name] = true
	inner := b.visit(r.left, around)
	b.open[name] = false
	return union(inner, map[*binding]bool{found: true})
}

// fixedOffset returns the expression for a point with some lengths before and after it, or "".
func fixedOffset(before, after int) string {
	switch {
	case before != variable:
		return fmt.Sprintf("(Omlvm_lexer.from_start lexbuf %d)", before)
	case after != variable:
		return fmt.Sprintf("(Omlvm_lexer.from_end lexbuf %d)", after)
	}
	return ""
}

// union adds the smaller set to the larger, so that a long sequence is not quadratic.
func union(a, b map[*binding]bool) map[*binding]bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	for member := range b {
		a[member] = true
	}
	return a
}

// common returns the names of both sides of a choice, and marks the others as optional.
func common(a, b map[*binding]bool) map[*binding]bool {
	both := map[*binding]bool{}
	for member := range a {
		if b[member] {
			both[member] = true
		} else {
			member.optional = true
		}
	}
	for member := range b {
		member.optional = member.optional || !both[member]
	}
	return both
}

// assignCells gives two cells to each name that has no fixed place, and returns the first of each.
func assignCells(bindings []*binding) map[string]int {
	cells := map[string]int{}
	for _, b := range bindings {
		if b.start == "" || b.end == "" {
			cell := 2 * len(cells)
			cells[b.name.Text()] = cell
			b.start = fmt.Sprintf("(Omlvm_lexer.cell __omlvm_cells %d)", cell)
			b.end = fmt.Sprintf("(Omlvm_lexer.cell __omlvm_cells %d)", cell+1)
		}
	}
	return cells
}

// value returns the OCaml expression for what the name stands for.
func (b *binding) value() string {
	option := ""
	if b.optional {
		option = "_opt"
	}
	if b.isChar {
		return fmt.Sprintf("Stdlib.Lexing.sub_lexeme_char%s lexbuf %s", option, b.start)
	}
	return fmt.Sprintf("Stdlib.Lexing.sub_lexeme%s lexbuf %s %s", option, b.start, b.end)
}
