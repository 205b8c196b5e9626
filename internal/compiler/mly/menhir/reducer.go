package menhir

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/direct"
)

// A reducer writes the calls of a production's actions, for package direct:
//
//	let v1 = ACTION OF AN INLINED PRODUCTION in
//	let v2 = ACTION v1 VALUE OF A SYMBOL () in
//
// No code of the user's is in it, so its names hide nothing.
type reducer struct {
	cells  int // how many have been passed
	values int // how many have been named
}

// An operand has the OCaml expressions for a symbol's value and positions.
type operand struct {
	value, start, stop string
	isTerminal         bool
	// calls defines the value, if that comes from an inlined action.
	calls string
}

// call returns what a derivation makes. As in Menhir, the inlined actions run from right to left.
func (r *reducer) call(d *derivation) operand {
	firstCell := r.cells + 1
	before := operand{stop: direct.Stop(r.cells)}
	var operands []operand
	for i, s := range d.right {
		if d.inlined[i] == nil {
			operands = append(operands, r.nextCell(s))
		} else {
			operands = append(operands, r.call(d.inlined[i]))
		}
	}
	// An empty symbol lies at the end of the symbol before it.
	whole := operand{start: before.stop, stop: direct.Stop(r.cells)}
	if len(operands) > 0 {
		whole.start = operands[0].start
	}

	var code strings.Builder
	for _, o := range slices.Backward(operands) {
		code.WriteString(o.calls)
	}
	r.values++
	whole.value = fmt.Sprintf("v%d", r.values)
	fmt.Fprintf(&code, "let %s = %s", whole.value, d.function())
	for i, p := range d.producers {
		if p.pattern != nil {
			fmt.Fprintf(&code, " %s", operands[i].value)
		}
	}
	for _, k := range d.action.distinctKeywords() {
		subject := whole
		switch {
		case k.subject != "" && d.subjectOf(k) < 0:
			subject = before
		case k.subject != "":
			subject = operands[d.subjectOf(k)]
		case k.word == "sloc", strings.HasPrefix(k.word, "symbol"):
			subject.start = symbolStart(operands, whole.stop)
		}
		fmt.Fprintf(&code, " %s", subject.meaningOf(k.word))
	}
	whole.calls = code.String() + " () in "
	// The action that uses this one does not see the empty inlined symbols that it begins with.
	if r.cells >= firstCell {
		whole.start = direct.Start(firstCell)
	}
	return whole
}

func (r *reducer) nextCell(s *symbol) operand {
	r.cells++
	o := operand{value: "()", start: direct.Start(r.cells), stop: direct.Stop(r.cells), isTerminal: s.isTerminal}
	if !s.isTerminal || len(s.types) > 0 {
		o.value = direct.Operand(r.cells)
	}
	return o
}

// symbolStart returns the start of the first operand that is not empty, or else stop.
func symbolStart(operands []operand, stop string) string {
	if i := slices.IndexFunc(operands, func(o operand) bool { return o.isTerminal }); i >= 0 {
		stop = operands[i].start
		operands = operands[:i]
	}
	var code strings.Builder
	for _, o := range operands {
		fmt.Fprintf(&code, "if Omlvm_cell.is_solid %s %s then %[1]s else ", o.start, o.stop)
	}
	return "(" + code.String() + stop + ")"
}

// meaningOf returns the expression for the word of a keyword that is about o.
func (o operand) meaningOf(word string) string {
	position := o.start
	if strings.HasPrefix(word, "end") {
		position = o.stop
	}
	switch {
	case word == "":
		return o.value
	case strings.HasSuffix(word, "loc"):
		return "(" + o.start + ", " + o.stop + ")"
	case strings.HasSuffix(word, "ofs"):
		return position + ".Stdlib.Lexing.pos_cnum"
	}
	return position
}
